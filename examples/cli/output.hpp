#pragma once

#include <functional>
#include <initializer_list>
#include <string>
#include <vector>

#include <boost/multiprecision/cpp_bin_float.hpp>
#include <nlohmann/json.hpp>

#include <netrel/core/options.hpp>
#include <netrel/graph/network.hpp>

#include "commands.hpp"

namespace netrel::cli {

/// A command builds one of these for each graph; it is printed as a line of JSON, or as a table.
using record = nlohmann::ordered_json;

void print(const arguments& args, const record& result);
void print_csv_row(std::initializer_list<double> cells);

/// `vertices`, `edges`, and the `name` if there is one.
[[nodiscard]] record describe(const network& net);
[[nodiscard]] record describe_link(const network& net, edge e);
[[nodiscard]] record strings(const std::vector<big_int>& counts);

/// Draws a line on standard error once work has taken half a second; empty unless that is a terminal.
[[nodiscard]] std::function<void(const progress_report&)> terminal_progress();

/// For `--number N` with N up to `most_float_digits`. More digits are rounded from the exact rational.
using long_float =
    boost::multiprecision::number<boost::multiprecision::cpp_bin_float<150>, boost::multiprecision::et_off>;
inline constexpr int most_float_digits = 120;

/// Writes numbers as `--number` asks.
class number_format {
 public:
  explicit number_format(const arguments& args);

  /// Calls `use(T{})` with the type to compute in.
  template <std::invocable<double> Use>
  void with_type(const Use& use) const {
    if (is_double()) return use(0.0);
    if (asks_for_at_most(most_float_digits)) return use(long_float());
    use(rational());
  }

  [[nodiscard]] bool is_double() const { return digits_ < 0; }
  [[nodiscard]] bool asks_for_at_most(int digits) const { return digits_ > 0 && digits_ <= digits; }
  void require_double() const;

  record operator()(double value) const { return value; }
  record operator()(const long_float& value) const;
  record operator()(const rational& value) const;
  record operator()(const std::vector<rational>& values) const;

  /// A bound, which is rounded away from the truth where it is cut to digits.
  record bound(double value, bool /*is_upper*/) const { return value; }
  record bound(const long_float& value, bool is_upper) const;
  record bound(const rational& value, bool is_upper) const;

  template <ring T>
  void add_bounds(record& result, const reliability_bounds<T>& bounds,
                  const std::string& name = "unreliability") const {
    result[name + "_lower"] = bound(bounds.unreliability_lower(), false);
    result[name + "_upper"] = bound(bounds.unreliability_upper(), true);
  }

  template <ring T>
  void add_sides(record& result, const probability<T>& value) const {
    result["reliability"] = (*this)(value.up);
    result["unreliability"] = (*this)(value.down);
  }

 private:
  int digits_ = -1;  // 0 for fractions
};

}  // namespace netrel::cli
