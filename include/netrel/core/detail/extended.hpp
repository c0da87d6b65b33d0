#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstdint>

#include <netrel/core/detail/compiler.hpp>

#include <netrel/core/detail/double_double.hpp>
#include <netrel/core/probability.hpp>

namespace netrel::detail {

/// About 30 digits with a 64-bit exponent. Formulas in a built-in floating type run in this one, so that
/// a binomial of 1e600 may meet a power of 1e-600, and a million roundings leave the result's digits alone.
class extended {
 public:
  extended() = default;
  explicit extended(int value) : extended(double_double(value), 0) {}

  template <std::floating_point F>
  explicit extended(F value) {
    int exponent = 0;
    const F fraction = std::frexp(value, &exponent);
    const auto high = static_cast<double>(fraction);
    *this = extended(double_double(high, static_cast<double>(fraction - static_cast<F>(high))), exponent);
  }

  /// `fraction` * 2^`exponent`.
  extended(double_double fraction, std::int64_t exponent) {
    if (fraction.high == 0) return;
    const auto shift = static_cast<int>((std::bit_cast<std::uint64_t>(fraction.high) >> 52) & 0x7ff) - 1023;
    fraction_ = scaled(fraction, -shift);
    exponent_ = exponent + shift;
  }

  template <std::floating_point F>
  explicit operator F() const {
    const auto exponent = static_cast<int>(std::clamp<std::int64_t>(exponent_, -100'000, 100'000));
    return std::ldexp(static_cast<F>(fraction_.high) + static_cast<F>(fraction_.low), exponent);
  }

  explicit operator double_double() const {
    const auto exponent = static_cast<int>(std::clamp<std::int64_t>(exponent_, -100'000, 100'000));
    return {std::ldexp(fraction_.high, exponent), std::ldexp(fraction_.low, exponent)};
  }

  NETREL_DETAIL_OUTLINED friend extended operator+(const extended& a, const extended& b) {
    const bool a_leads = a.exponent_ >= b.exponent_;
    const extended& greater = a_leads ? a : b;
    const extended& lesser = a_leads ? b : a;
    const std::int64_t gap = greater.exponent_ - lesser.exponent_;
    if (gap > 120) return greater;
    return {greater.fraction_ + scaled(lesser.fraction_, -static_cast<int>(gap)), greater.exponent_};
  }
  friend extended operator-(const extended& a, extended b) {
    b.fraction_ = {-b.fraction_.high, -b.fraction_.low};
    return a + b;
  }
  NETREL_DETAIL_OUTLINED friend extended operator*(const extended& a, const extended& b) {
    return {a.fraction_ * b.fraction_, a.exponent_ + b.exponent_};
  }
  friend extended operator/(const extended& a, const extended& b) {
    return {a.fraction_ / b.fraction_, a.exponent_ - b.exponent_};
  }
  friend extended sqrt(const extended& x) {
    if (x.fraction_.high == 0) return x;
    const double_double even = scaled(x.fraction_, static_cast<int>(x.exponent_ & 1));
    const double_double guess(std::sqrt(even.high));
    return {guess + even / guess, (x.exponent_ >> 1) - 1};
  }
  extended& operator+=(const extended& b) { return *this = *this + b; }
  extended& operator*=(const extended& b) { return *this = *this * b; }
  friend bool operator==(const extended&, const extended&) = default;
  friend bool operator<(const extended& a, const extended& b) { return (a - b).fraction_.high < 0; }

 private:
  static double_double scaled(const double_double& x, int shift) {
    const auto factor = std::bit_cast<double>(static_cast<std::uint64_t>(1023 + shift) << 52);
    return {x.high * factor, x.low * factor};
  }

  double_double fraction_;                            // of magnitude in [1, 2), or zero
  std::int64_t exponent_ = -(std::int64_t{1} << 61);  // zero's is below every other
};

/// The type in which a formula over `T` is evaluated.
template <ring T>
using working_t = std::conditional_t<std::floating_point<T>, extended, T>;

/// The same probability in a more precise type. Only its smaller side is free of the rounding in 1 - x,
/// so the larger one is derived again.
template <ring Precise, ring T>
probability<Precise> widen(const probability<T>& p) {
  if constexpr (std::same_as<Precise, T>) {
    return p;
  } else {
    const bool up_is_smaller = p.up < p.down;
    const Precise smaller(up_is_smaller ? p.up : p.down);
    const Precise larger = Precise(1) - smaller;
    return up_is_smaller ? sides(smaller, larger) : sides(larger, smaller);
  }
}

template <ring T>
probability<working_t<T>> to_working(const probability<T>& p) {
  return widen<working_t<T>>(p);
}

template <ring T, ring Precise>
probability<T> narrow(const probability<Precise>& p) {
  return sides(static_cast<T>(p.up), static_cast<T>(p.down));
}

}  // namespace netrel::detail
