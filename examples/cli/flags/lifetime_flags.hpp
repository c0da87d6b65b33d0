#pragma once

#include <functional>

#include <netrel/lifetime/lifetime_distribution.hpp>

#include "flags/command.hpp"

namespace netrel::cli {

using link_law = std::function<probability<double>(double)>;

/// Such as "weibull(2, 10)" or "exponential:0.1". The error names `place`.
[[nodiscard]] link_law parse_law(const std::string& text, const std::string& place);
/// At a rate of 0, it never fails.
[[nodiscard]] link_law exponential_law(double rate);

/// The law of a link's lifetime, and the curve that --csv prints.
class lifetime_flags {
 public:
  explicit lifetime_flags(command line);

  /// Empty if the flags name none.
  [[nodiscard]] link_law law() const;
  [[nodiscard]] const flag& rate() const { return rate_; }

  [[nodiscard]] std::size_t intervals() const;

  /// Up to --until, or else to where one in a thousand is left.
  void print_curve(const lifetime_distribution& lifetime, const char* heading) const;

 private:
  flag weibull_, gamma_, lognormal_, rate_, points_, until_;
};

}  // namespace netrel::cli
