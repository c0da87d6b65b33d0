#pragma once

#include <cstdint>
#include <utility>

#include <netrel/core/big_number.hpp>

namespace netrel::detail {

/// top / base^exponent. A long recurrence in `rational` spends nearly all its time on gcds; where every input
/// has one denominator, this ring needs none. The base must outlive the value.
class unreduced_fraction {
 public:
  unreduced_fraction() = default;
  explicit unreduced_fraction(int value) : top_(value) {}
  unreduced_fraction(const rational& value, const big_int& base)
      : top_(numerator(value) * (base / denominator(value))), base_(&base), exponent_(1) {}

  explicit operator rational() const { return {top_, top_scale(exponent_)}; }

  unreduced_fraction& operator+=(const unreduced_fraction& other) {
    if (base_ == nullptr) base_ = other.base_;
    if (exponent_ < other.exponent_) {
      top_ *= top_scale(other.exponent_ - exponent_);
      exponent_ = other.exponent_;
    }
    top_ += other.top_ * top_scale(exponent_ - other.exponent_);
    return *this;
  }
  unreduced_fraction& operator*=(const unreduced_fraction& other) {
    if (base_ == nullptr) base_ = other.base_;
    top_ *= other.top_;
    exponent_ += other.exponent_;
    return *this;
  }
  friend unreduced_fraction operator+(unreduced_fraction a, const unreduced_fraction& b) {
    return std::move(a += b);
  }
  friend unreduced_fraction operator*(unreduced_fraction a, const unreduced_fraction& b) {
    return std::move(a *= b);
  }
  friend unreduced_fraction operator-(const unreduced_fraction& a, const unreduced_fraction& b) {
    return a + b * unreduced_fraction(-1);
  }

 private:
  [[nodiscard]] big_int top_scale(std::uint64_t exponent) const {
    return exponent == 0 ? big_int(1) : power(*base_, exponent);
  }

  big_int top_;
  const big_int* base_ = nullptr;
  std::uint64_t exponent_ = 0;
};

}  // namespace netrel::detail
