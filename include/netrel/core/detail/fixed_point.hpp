#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include <netrel/core/detail/machine.hpp>

namespace netrel::detail {

/// The digits below are in base 2^62, so that a sum of two products and a carry fits a `double_word`.
inline constexpr int digit_bits = 62;

/// A floating-point number in [0, 1) as two digits, after some that are zero.
struct short_fraction {
  std::size_t zeros = 0;
  std::uint64_t high = 0;
  std::uint64_t low = 0;

  template <std::floating_point F>
  explicit short_fraction(F value) {
    value = std::ldexp(value, digit_bits);
    for (; value != 0 && value < 1; ++zeros) value = std::ldexp(value, digit_bits);
    high = static_cast<std::uint64_t>(value);
    low = static_cast<std::uint64_t>(std::ldexp(value - static_cast<F>(high), digit_bits));
  }
};

/// A number in [0, 1) with a fixed number of digits. It does only what sums of probabilities need, and that
/// many times faster than a general multiprecision type. Every result is rounded down.
template <std::size_t Digits>
class fixed_point {
  static constexpr std::uint64_t largest_digit = (std::uint64_t{1} << digit_bits) - 1;

 public:
  fixed_point() = default;
  /// 0, or for 1 the largest number there is.
  explicit fixed_point(int value) { digits_.fill(value == 0 ? 0 : largest_digit); }

  /// The sum must be below 1.
  fixed_point& operator+=(const fixed_point& other) {
    std::uint64_t sum = 0;
    for (std::size_t i = 0; i < Digits; ++i) {
      sum = (sum >> digit_bits) + digits_[i] + other.digits_[i];
      digits_[i] = sum & largest_digit;
    }
    return *this;
  }
  friend fixed_point operator+(fixed_point a, const fixed_point& b) { return a += b; }
  friend fixed_point operator-(const fixed_point& a, const fixed_point& b) { return a.excess_over(b); }

  /// Short by less than `Digits` + 1 units in the last place.
  friend fixed_point operator*(const fixed_point& a, const fixed_point& b) {
    fixed_point product;
    for (std::size_t i = 0; i < Digits; ++i) {
      double_word sum = double_word(a.digits_[i]) * b.digits_[Digits - 1 - i];
      for (std::size_t k = 0; k <= i; ++k) {
        sum = (sum >> digit_bits) + product.digits_[k] + double_word(a.digits_[i]) * b.digit(Digits - i + k);
        product.digits_[k] = static_cast<std::uint64_t>(sum & largest_digit);
      }
      if (i + 1 < Digits) product.digits_[i + 1] = static_cast<std::uint64_t>(sum >> digit_bits);
    }
    return product;
  }
  fixed_point& operator*=(const fixed_point& other) { return *this = *this * other; }

  /// 1 - x, less one unit in the last place.
  [[nodiscard]] fixed_point complement() const {
    fixed_point result;
    for (std::size_t i = 0; i < Digits; ++i) result.digits_[i] = digits_[i] ^ largest_digit;
    return result;
  }

  /// x - `other` exactly, or 0 if that is negative.
  [[nodiscard]] fixed_point excess_over(const fixed_point& other) const {
    fixed_point result;
    std::uint64_t borrow = 0;
    for (std::size_t i = 0; i < Digits; ++i) {
      const std::uint64_t difference = digits_[i] - other.digits_[i] - borrow;
      result.digits_[i] = difference & largest_digit;
      borrow = difference >> 63;
    }
    return borrow == 0 ? result : fixed_point{};
  }

  /// x + `share` * `whole`, which must be below 1. It is short by less than two units in the last place.
  [[nodiscard]] fixed_point plus(const short_fraction& share, const fixed_point& whole) const {
    const auto product = [&](std::size_t i) -> double_word {
      return double_word(whole.digit(i + share.zeros)) * share.high +
             double_word(whole.digit(i + share.zeros + 1)) * share.low;
    };
    fixed_point result;
    double_word sum = product(0);
    for (std::size_t i = 0; i < Digits; ++i) {
      sum = (sum >> digit_bits) + digits_[i] + product(i + 1);
      result.digits_[i] = static_cast<std::uint64_t>(sum & largest_digit);
    }
    return result;
  }

  template <std::floating_point F>
  explicit operator F() const {
    F value = 0;
    for (const std::uint64_t d : digits_)
      value = (value + static_cast<F>(static_cast<std::int64_t>(d))) / static_cast<F>(largest_digit + 1);
    return value;
  }

 private:
  [[nodiscard]] std::uint64_t digit(std::size_t i) const { return i < Digits ? digits_[i] : 0; }

  std::array<std::uint64_t, Digits> digits_{};  // the lowest first
};

}  // namespace netrel::detail
