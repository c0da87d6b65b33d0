#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

#include "flags/ranking_flag.hpp"

namespace netrel::cli {

ranking_flag::ranking_flag(command line, const result_flags& output)
    : output_(&output),
      top_(line.count("--top", "N", "The rows of each table; 10 by default, and 0 for all")
               .excludes({"--json", "--csv"})) {}

void ranking_flag::add_rows(value& result, const std::string& key, const std::vector<double>& badness,
                            const std::function<void(value&, std::size_t)>& fill) const {
  std::vector<std::size_t> order(badness.size());
  std::iota(order.begin(), order.end(), 0);
  if (output_->is_table()) {
    std::sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
      return std::pair(badness[b], a) < std::pair(badness[a], b);
    });
    if (top_.count(10) != 0) order.resize(std::min<std::uint64_t>(order.size(), top_.count(10)));
  }
  value list = value::list();
  for (const std::size_t i : order) {
    value& row = list.push_back({});
    fill(row, i);
    for (std::size_t k = 0; output_->is_table() && k < row.items().size(); ++k)
      row[row.items()[k].key()] = brief(row.items()[k]);
  }
  result[order.size() == badness.size() ? key
                                        : detail::concat(key, ", the worst ", order.size(), " of ",
                                                         badness.size(), " (--top 0 lists all)")] =
      std::move(list);
}

void add_down_time(value& row, double unavailability, value exactly) {
  constexpr double minutes_in_a_year = 365 * 24 * 60;
  row["unavailability"] = std::move(exactly);
  row["nines"] = unavailability > 0 ? value(std::floor(-10 * std::log10(unavailability) + 1e-9) / 10 + 0.0)
                                    : value("all");
  row["minutes_a_year"] = unavailability * minutes_in_a_year;
}

value brief(value number) {
  if (number.type() != value::kind::number || number.text().size() < 9) return number;
  const double x = parse_rational(number.text()).convert_to<double>();
  std::array<char, 32> digits{};
  char* const end =
      std::to_chars(digits.data(), digits.data() + digits.size(), x, std::chars_format::general, 6).ptr;
  return std::move(number).shown_as({digits.data(), end});
}

}  // namespace netrel::cli
