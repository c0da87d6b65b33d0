#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <functional>

namespace netrel::detail {

/// The masses of several models, which then share all work on the states. Each lane rounds as it would alone.
struct double_lanes {
  using lane_type = double;
  static constexpr std::size_t count = 8;
  std::array<double, count> lane;

  double_lanes() = default;
  explicit double_lanes(int value) { lane.fill(value); }

  template <std::invocable<double, double> Operation>
  static double_lanes each(const double_lanes& a, const double_lanes& b, Operation operation) {
    double_lanes result;
#if defined(__GNUC__)
#pragma GCC unroll 8
#endif
    for (std::size_t i = 0; i < count; ++i) result.lane[i] = operation(a.lane[i], b.lane[i]);
    return result;
  }

  friend double_lanes operator+(const double_lanes& a, const double_lanes& b) {
    return each(a, b, std::plus<>());
  }
  friend double_lanes operator-(const double_lanes& a, const double_lanes& b) {
    return each(a, b, std::minus<>());
  }
  friend double_lanes operator*(const double_lanes& a, const double_lanes& b) {
    return each(a, b, std::multiplies<>());
  }
  double_lanes& operator+=(const double_lanes& b) { return *this = *this + b; }
  double_lanes& operator*=(const double_lanes& b) { return *this = *this * b; }
};

}  // namespace netrel::detail
