#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <string>
#include <vector>

#include <netrel/core/detail/function_ref.hpp>
#include <netrel/core/detail/sort_stably.hpp>
#include <netrel/io/detail/text/escape.hpp>
#include <netrel/model/detail/time_units.hpp>
#include <netrel/model/network.hpp>

// Numbers, names and lists, as markup.

namespace netrel::detail {

/// For prose, as 10,415 or 0.000067: whole numbers keep their digits, and only extremes get an exponent.
inline std::string prose_number(double value, int digits = 3) {
  const double size = std::abs(value);
  if (!(size >= 1e-6 && size < 1e15)) return number_text(value, digits);
  const int decimals = std::max(0, digits - 1 - static_cast<int>(std::floor(std::log10(size))));
  std::string text = number_text(size, decimals, std::chars_format::fixed);
  if (decimals > 0) text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  for (std::size_t end = std::min(text.find('.'), text.size()); end > 3; end -= 3) text.insert(end - 3, ",");
  return value < 0 ? "&#8722;" + text : text;
}

inline std::string percent_text(double share) {
  return share > 0 && share < 1e-6 ? "under 0.0001%" : prose_number(100 * share) + "%";
}

inline std::string counted(std::size_t count, const std::string& noun) {
  return concat(prose_number(static_cast<double>(count)), " ", noun, count == 1 ? "" : "s");
}

/// A figure that is given as "at least" or "at most" must not be rounded past the truth.
enum class side { exact, at_least, at_most };

inline double rounded_to_side(double value, double unit, side direction) {
  if (direction == side::exact || !std::isfinite(value / unit)) return value;
  return unit * (direction == side::at_most ? std::ceil(value / unit) : std::floor(value / unit));
}

inline std::string figure_text(double value, int digits, side direction) {
  return number_text(
      rounded_to_side(value, std::pow(10, std::floor(std::log10(value)) + 1 - digits), direction), digits);
}

/// The time that something is down in a year, in the unit that suits it.
inline std::string yearly_downtime(double chance_down, side direction = side::exact) {
  constexpr std::array<std::pair<double, const char*>, 4> units{
      {{86400, " days"}, {3600, " hours"}, {60, " minutes"}, {1, " seconds"}}};
  const double seconds = chance_down * 60 * minutes_a_year;
  const auto [length, name] = *std::find_if(units.begin(), units.end() - 1,
                                            [&](const auto& unit) { return seconds >= 2 * unit.first; });
  return figure_text(seconds / length, 3, direction) + name;
}

/// With the digits that follow the nines.
inline std::string availability_text(const probability<double>& value, side of_up, side of_down) {
  if (value.down > 0 && value.down < 1e-12) return "1 &#8722; " + figure_text(value.down, 3, of_down);
  const int nines = static_cast<int>(std::min(std::abs(std::log10(value.down)), 12.0));
  return figure_text(100 * value.up, 4 + nines, of_up) + "%";
}

inline std::string node_text(const network& net, vertex_id v) { return escape_markup(net.node_name(v)); }

/// With an arrow or a dash between them, as plain text.
inline std::string plain_ends(const network& net, edge e, bool is_one_way) {
  return concat(net.node_name(e.u), is_one_way ? " \xE2\x86\x92 " : " \xE2\x80\x93 ", net.node_name(e.v));
}

inline std::string ends_text(const network& net, edge e, bool is_one_way = false) {
  return escape_markup(plain_ends(net, e, is_one_way));
}

inline std::string ends_text(const network& net, edge_id id) {
  return ends_text(net, net.topology.edges()[id], net.topology.is_one_way(id));
}

/// The first few of `count` items, and how many more there are.
inline std::string some_of(std::size_t count, function_ref<std::string(std::size_t)> item) {
  const std::size_t shown = count > 4 ? 3 : count;
  std::string text;
  for (std::size_t i = 0; i < shown; ++i) text += (i == 0 ? "" : "; ") + item(i);
  return shown == count ? text
                        : concat(text, "; and ", prose_number(static_cast<double>(count - shown)), " more");
}

/// The ids of the values above 0, the highest first. Those that differ only by rounding keep their order.
inline std::vector<std::uint32_t> highest_first(std::vector<double> values) {
  std::vector<std::uint32_t> order;
  for (std::uint32_t id = 0; id < values.size(); ++id) {
    if (!(values[id] > 0)) continue;
    order.push_back(id);
    values[id] = std::round(1e9 * std::log(values[id]));
  }
  sort_stably(order, [&](std::uint32_t a, std::uint32_t b) { return values[a] > values[b]; });
  return order;
}

/// Neighbours in a ranking that share a row.
struct tied_rows {
  std::size_t first;
  std::size_t count;
};

/// Up to `most` rows for `count` items. `least` or more in turn whose `figures` read the same share one.
inline std::vector<tied_rows> rows_with_ties(std::size_t count, std::size_t most, std::size_t least,
                                             function_ref<std::string(std::size_t)> figures) {
  std::vector<tied_rows> rows;
  for (std::size_t first = 0; first < count && rows.size() < most; first += rows.back().count) {
    const std::string own = figures(first);
    std::size_t tied = 1;
    while (first + tied < count && figures(first + tied) == own) ++tied;
    rows.push_back({first, tied < least ? 1 : tied});
  }
  return rows;
}

}  // namespace netrel::detail
