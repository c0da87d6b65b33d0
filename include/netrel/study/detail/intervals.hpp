#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>

#include <netrel/study/result.hpp>

namespace netrel::study::detail {

using namespace netrel::detail;

/// Where a figure lies, by its bounds or its confidence interval.
struct interval {
  double lower;
  double upper;
  bool is_guaranteed = true;

  /// Whether it leaves its figure no digit.
  [[nodiscard]] bool is_wide() const { return upper > 1.3 * lower; }
};

/// A lower end so far from the upper one says next to nothing.
inline bool is_only_below(double lower, double upper) { return 100 * lower < upper; }

/// By the names that all results use.
inline std::optional<interval> interval_of(const record& all, const std::string& key) {
  for (const bool is_guaranteed : {true, false}) {
    const std::string stem = key + (is_guaranteed ? "" : "_confidence");
    const value* const lower = all.find(stem + "_lower");
    const value* const upper = all.find(stem + "_upper");
    if (lower != nullptr && upper != nullptr && lower->type() == value::kind::number)
      return interval{lower->number(), upper->type() == value::kind::none ? HUGE_VAL : upper->number(),
                      is_guaranteed};
  }
  const value* const error = all.find(key + "_error");
  if (error == nullptr) return std::nullopt;
  const double middle = all.find(key)->number();
  return interval{std::max(0.0, middle - error->number()), middle + error->number()};
}

/// Rounded away from the truth.
inline std::string limit_text(double x, int digits, bool is_upper) {
  const double unit = std::pow(10, std::floor(std::log10(x)) + 1 - digits);
  if (!std::isfinite(x / unit)) return number_text(x, digits);
  return number_text(unit * (is_upper ? std::ceil(x / unit) : std::floor(x / unit)), std::max(digits, 6));
}

/// Small whole numbers get no exponent.
inline std::string nearest_text(double x, int digits) {
  return x >= 10 && x < 1e6 ? number_text(x, std::max(digits, static_cast<int>(std::log10(x)) + 1))
                            : number_text(x, digits);
}

/// The digits that the interval leaves to the figure, and one more.
inline int digits_within(const interval& within, int most) {
  const double width = (within.upper - within.lower) / within.upper;
  return width > 0 ? std::clamp(static_cast<int>(1.3 - std::log10(width)), 2, most) : most;
}

inline std::string range_text(const interval& within, int digits) {
  if (std::isinf(within.upper)) return "over " + limit_text(within.lower, 2, false);
  if (is_only_below(within.lower, within.upper)) return "below " + limit_text(within.upper, 2, true);
  return limit_text(within.lower, digits, false) + " to " + limit_text(within.upper, digits, true);
}

/// For people: no more digits than are known, or else the interval itself.
inline std::string text_within(double x, const interval& within, int most_digits) {
  return within.is_wide() ? range_text(within, 2) : nearest_text(x, digits_within(within, most_digits));
}

}  // namespace netrel::study::detail
