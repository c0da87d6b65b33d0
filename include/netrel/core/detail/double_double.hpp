#pragma once

#include <cmath>

namespace netrel::detail {

/// An unevaluated sum of two doubles. Short of underflow, each operation has a relative error below
/// 2^-100 (Joldes, Muller and Popescu, 2017). Boost 1.74 has no such type, and its `cpp_bin_float`
/// is too slow for the inner loops that use this one.
struct double_double {
  double high = 0;
  double low = 0;

  double_double() = default;
  explicit double_double(double value) : high(value) {}
  double_double(double high_part, double low_part) : high(high_part), low(low_part) {}
  explicit operator double() const { return high; }

  friend double_double operator+(const double_double& a, const double_double& b) {
    const double_double highs = exact_sum(a.high, b.high);
    const double_double lows = exact_sum(a.low, b.low);
    const double_double partial = exact_ordered_sum(highs.high, highs.low + lows.high);
    return exact_ordered_sum(partial.high, partial.low + lows.low);
  }
  friend double_double operator-(const double_double& a, const double_double& b) {
    return a + double_double(-b.high, -b.low);
  }
  friend double_double operator*(const double_double& a, const double_double& b) {
    const double product = a.high * b.high;
    return exact_ordered_sum(product, std::fma(a.high, b.high, -product) + (a.high * b.low + a.low * b.high));
  }
  friend double_double operator/(const double_double& a, const double_double& b) {
    const double first = a.high / b.high;
    return exact_ordered_sum(first, (a - b * double_double(first)).high / b.high);
  }
  double_double& operator+=(const double_double& b) { return *this = *this + b; }
  double_double& operator*=(const double_double& b) { return *this = *this * b; }
  friend bool operator==(const double_double&, const double_double&) = default;
  friend bool operator<(const double_double& a, const double_double& b) {
    return a.high < b.high || (a.high == b.high && a.low < b.low);
  }

 private:
  static double_double exact_sum(double a, double b) {
    const double sum = a + b;
    const double b_share = sum - a;
    return {sum, (a - (sum - b_share)) + (b - b_share)};
  }
  static double_double exact_ordered_sum(double larger, double smaller) {
    const double sum = larger + smaller;
    return {sum, smaller - (sum - larger)};
  }
};

}  // namespace netrel::detail
