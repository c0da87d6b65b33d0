#pragma once

#include <utility>

#include <netrel/core/number.hpp>

namespace netrel::detail {

/// A value with its derivative in one direction. Sums of products carry it along.
template <ring T>
struct dual {
  using lane_type = T;  ///< its two parts are added as that is

  T value = T(0);
  T slope = T(0);

  dual() = default;
  explicit dual(int constant) : value(constant) {}
  dual(T at, T derivative) : value(std::move(at)), slope(std::move(derivative)) {}

  explicit operator T() const { return value; }

  friend dual operator+(const dual& a, const dual& b) { return {T(a.value + b.value), T(a.slope + b.slope)}; }
  friend dual operator-(const dual& a, const dual& b) { return {T(a.value - b.value), T(a.slope - b.slope)}; }
  friend dual operator*(const dual& a, const dual& b) {
    return {T(a.value * b.value), T(a.value * b.slope + a.slope * b.value)};
  }
  dual& operator+=(const dual& b) {
    value += b.value;
    slope += b.slope;
    return *this;
  }
  dual& operator*=(const dual& b) { return *this = *this * b; }
};

}  // namespace netrel::detail
