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

/// A number in [0, 1) with a fixed number of digits. It does only what a weighted mean needs, and that many
/// times faster than a general multiprecision type.
template <std::size_t Digits>
class fixed_point {
  static constexpr std::uint64_t largest_digit = (std::uint64_t{1} << digit_bits) - 1;

 public:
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
