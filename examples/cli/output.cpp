#include <algorithm>
#include <chrono>
#include <cmath>
#include <iostream>

#include "output.hpp"

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

namespace netrel::cli {
namespace {

bool& progress_is_shown() {
  static bool shown = false;
  return shown;
}

std::string json_text(const record& value) {
  return value.dump(-1, ' ', false, record::error_handler_t::replace);
}

/// Control characters in a name must not reach the terminal.
std::string cell_text(const record& value) {
  std::string text;
  if (value.is_array()) {
    for (const record& item : value)
      text += (text.empty() ? "" : " ") + (item.is_string() ? item.get<std::string>() : json_text(item));
  } else if (value.is_boolean()) {
    text = value.get<bool>() ? "yes" : "no";
  } else if (value.is_null() || (value.is_number_float() && !std::isfinite(value.get<double>()))) {
    text = "none";
  } else {
    text = value.is_string() ? value.get<std::string>() : json_text(value);
  }
  std::replace_if(text.begin(), text.end(), [](unsigned char c) { return c < ' ' || c == 127; }, '?');
  return text;
}

std::string heading_text(std::string key) {
  std::replace(key.begin(), key.end(), '_', ' ');
  return key;
}

void print_aligned(const std::vector<std::vector<std::string>>& rows) {
  constexpr std::size_t widest = 48;
  const auto width_of = [](const std::string& text) {
    return static_cast<std::size_t>(
        std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; }));
  };
  std::vector<std::size_t> widths;
  for (const std::vector<std::string>& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::clamp(width_of(row[i]), widths[i], widest);
  }
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t i = 0; i + 1 < row.size(); ++i)
      std::cout << row[i] << std::string(widths[i] + 2 - std::min(widths[i], width_of(row[i])), ' ');
    std::cout << row.back() << '\n';
  }
}

/// Records become rows under their keys. Other items are numbered, and the zeros at either end left out.
void print_list(const std::string& key, const record& items) {
  std::vector<std::vector<std::string>> rows(1);
  if (items[0].is_object()) {
    for (const auto& field : items[0].items()) rows[0].push_back(heading_text(field.key()));
    for (const record& item : items) {
      rows.emplace_back();
      for (const record& value : item) rows.back().push_back(cell_text(value));
    }
    std::cout << '\n' << heading_text(key) << ":\n";
  } else {
    rows[0] = {"i", heading_text(key)};
    const auto is_zero = [](const record& item) { return item == "0" || item == 0; };
    const auto end =
        static_cast<std::size_t>(items.rend() - std::find_if_not(items.rbegin(), items.rend(), is_zero));
    const std::size_t first_number = key == "signature" ? 1 : 0;
    for (std::size_t i = 0; i < std::max<std::size_t>(end, 1); ++i) {
      if (rows.size() > 1 || !is_zero(items[i]) || end == 0)
        rows.push_back({std::to_string(i + first_number), cell_text(items[i])});
    }
    std::cout << '\n';
  }
  print_aligned(rows);
}

enum class rounding { down, nearest, up };

/// Such as 9.72e-01, for a value that is not negative.
std::string scientific_text(const rational& value, int digits, rounding direction) {
  if (value == 0) return "0";
  const auto ten_to = [](long exponent) {
    return big_int(pow(big_int(10), static_cast<unsigned>(std::max(0L, exponent))));
  };
  const double bits =
      static_cast<double>(msb(numerator(value))) - static_cast<double>(msb(denominator(value)));
  for (auto exponent = static_cast<long>(std::floor((bits - 1) * std::log10(2.0)));; ++exponent) {
    const big_int top = numerator(value) * ten_to(digits - 1 - exponent);
    const big_int bottom = denominator(value) * ten_to(exponent + 1 - digits);
    big_int offset = 0;
    if (direction != rounding::down)
      offset = direction == rounding::up ? big_int(bottom - 1) : big_int(bottom / 2);
    std::string text = big_int((top + offset) / bottom).str();
    if (text.size() > static_cast<std::size_t>(digits)) continue;
    if (digits > 1) text.insert(1, ".");
    return text + (exponent < 0 ? "e-" : "e+") + (std::abs(exponent) < 10 ? "0" : "") +
           std::to_string(std::abs(exponent));
  }
}

}  // namespace

void clear_progress() {
  if (std::exchange(progress_is_shown(), false)) std::cerr << "\r\033[K" << std::flush;
}

std::function<void(const progress_report&)> terminal_progress() {
#if __has_include(<unistd.h>)
  static const bool is_terminal = isatty(STDERR_FILENO) != 0;
#else
  constexpr bool is_terminal = false;
#endif
  if (!is_terminal) return {};
  using clock = std::chrono::steady_clock;
  return [due = clock::now() + std::chrono::milliseconds(500)](const progress_report& report) mutable {
    if (clock::now() < due) return;
    due = clock::now() + std::chrono::milliseconds(100);
    progress_is_shown() = true;
    std::cerr << "\r\033[K" << report.stage << ": " << static_cast<int>(100 * report.fraction) << '%'
              << std::flush;
  };
}

void print(const arguments& args, const record& result) {
  clear_progress();
  if (args.json) {
    std::cout << json_text(result) << '\n';
  } else {
    static bool is_first = true;
    if (!std::exchange(is_first, false)) std::cout << '\n';
    const auto is_list = [](const std::string& key, const record& value) {
      return value.is_array() && !value.empty() && key != "jumps";
    };
    std::vector<std::vector<std::string>> rows;
    for (const auto& field : result.items()) {
      if (!is_list(field.key(), field.value()))
        rows.push_back(
            {heading_text(field.key()), field.value().empty() ? "none" : cell_text(field.value())});
    }
    print_aligned(rows);
    for (const auto& field : result.items()) {
      if (is_list(field.key(), field.value())) print_list(field.key(), field.value());
    }
  }
  if (!std::cout) throw input_error("the output cannot be written");
}

void print_csv_row(std::initializer_list<double> cells) {
  clear_progress();
  std::string line;
  for (const double cell : cells) line += (std::isfinite(cell) ? json_text(cell) : "") + ',';
  line.back() = '\n';
  std::cout << line;
}

record describe(const network& net) {
  record result;
  if (!net.name.empty()) result["name"] = net.name;
  result["vertices"] = net.topology.vertex_count();
  result["edges"] = net.topology.edge_count();
  return result;
}

record describe_link(const network& net, edge e) {
  record result{{"source", net.topology.label(e.u)}, {"target", net.topology.label(e.v)}};
  if (!net.labels.empty()) {
    result["source_label"] = net.node_name(e.u);
    result["target_label"] = net.node_name(e.v);
  }
  return result;
}

record strings(const std::vector<big_int>& counts) {
  record list = record::array();
  for (const big_int& count : counts)
    list.push_back(count >= 0 && count <= UINT64_MAX ? std::to_string(count.convert_to<std::uint64_t>())
                                                     : count.str());
  return list;
}

number_format::number_format(const arguments& args) {
  if (args.number == "double") return;
  const bool is_count = !args.number.empty() && args.number.size() <= 5 &&
                        args.number.find_first_not_of("0123456789") == std::string::npos;
  digits_ = is_count ? std::stoi(args.number) : 0;
  if (args.number != "rational" && (digits_ == 0 || digits_ > 10'000)) {
    throw input_error("--number: \"" + args.number +
                      "\" is not double, rational or a count of digits from 1 to 10000");
  }
}

void number_format::require_double() const {
  if (!is_double()) throw input_error("--number: this computation works in double only");
}

record number_format::operator()(const long_float& value) const {
  if (value == 0 || digits_ == 1)
    return (*this)(value.convert_to<rational>());  // to Boost, no decimals means all of them
  return value.str(digits_ - 1, std::ios::scientific);
}

record number_format::operator()(const rational& value) const {
  if (is_double()) return value.convert_to<double>();
  if (digits_ == 0) return value.str();
  return (value < 0 ? "-" : "") + scientific_text(abs(value), digits_, rounding::nearest);
}

record number_format::operator()(const std::vector<rational>& values) const {
  record list = record::array();
  for (const rational& value : values) list.push_back((*this)(value));
  return list;
}

record number_format::bound(const long_float& value, bool is_upper) const {
  if (value < ldexp(long_float(1), -1'000'000)) return is_upper && value != 0 ? "1e-300000" : "0";
  return bound(value.convert_to<rational>(), is_upper);
}

record number_format::bound(const rational& value, bool is_upper) const {
  return digits_ == 0 ? value.str()
                      : scientific_text(value, digits_, is_upper ? rounding::up : rounding::down);
}

}  // namespace netrel::cli
