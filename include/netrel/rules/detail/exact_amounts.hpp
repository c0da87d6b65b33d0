#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <limits>
#include <locale>
#include <sstream>
#include <string>
#include <vector>

#include <netrel/core/error.hpp>
#include <netrel/core/number.hpp>

// Whether a path is short enough, or a supply is enough, often turns on a tie: 0.1 + 0.2 against 0.3. So
// lengths and capacities are added without rounding.

namespace netrel::detail {

/// Its default is zero.
template <class Amount>
concept summable = std::regular<Amount> && requires(Amount& a, const Amount& b) {
  a += b;
  a -= b;
  { a < b } -> std::convertible_to<bool>;
};

/// A signed integer of 128 bits, on every compiler, with only what sums of amounts need.
class wide_integer {
 public:
  wide_integer() = default;
  explicit wide_integer(std::uint64_t value) : low_(value) {}

  wide_integer& operator+=(const wide_integer& other) {
    const std::uint64_t low = low_ + other.low_;
    high_ += other.high_ + (low < low_ ? 1 : 0);
    low_ = low;
    return *this;
  }
  wide_integer& operator-=(const wide_integer& other) {
    high_ -= other.high_ + (low_ < other.low_ ? 1 : 0);
    low_ -= other.low_;
    return *this;
  }
  friend wide_integer operator+(wide_integer a, const wide_integer& b) { return a += b; }
  friend wide_integer operator-(wide_integer a, const wide_integer& b) { return a -= b; }
  friend bool operator==(const wide_integer&, const wide_integer&) = default;
  friend bool operator<(const wide_integer& a, const wide_integer& b) {
    return a.high_ < b.high_ + (a.low_ < b.low_ ? 1 : 0);
  }

  void append_digit(int digit) {
    const wide_integer twice = *this + *this;
    *this = twice + twice + twice + twice + twice + wide_integer(static_cast<std::uint64_t>(digit));
  }

  /// It must not be negative.
  template <ring T>
  [[nodiscard]] T as() const {
    const T half_word(0x1p32);
    const auto of_word = [&](std::uint64_t word) {
      return T(T(static_cast<double>(word >> 32)) * half_word + T(static_cast<double>(word & 0xffffffff)));
    };
    return high_ == 0 ? of_word(low_)
                      : T(of_word(static_cast<std::uint64_t>(high_)) * half_word * half_word + of_word(low_));
  }

 private:
  std::int64_t high_ = 0;
  std::uint64_t low_ = 0;
};

/// The decimal that a rounded number stands for: `digits` times 10^`exponent`. Zero has no digits.
struct written_decimal {
  std::string digits;
  int exponent = 0;

  template <rounds T>
  explicit written_decimal(const T& x) {
    if (x == T(0)) return;
    if constexpr (std::floating_point<T>) {
      std::array<char, 64> room{};
      digits.assign(
          room.data(),
          std::to_chars(room.data(), room.data() + room.size(), x, std::chars_format::scientific).ptr);
    } else {
      std::ostringstream out;
      out.imbue(std::locale::classic());
      out.precision(std::numeric_limits<T>::digits10 - 1);
      out << std::scientific << x;
      digits = out.str();
    }
    const std::size_t mark = digits.find('e');
    exponent = std::stoi(digits.substr(mark + 1)) + 1;
    digits.erase(mark);
    std::erase(digits, '.');
    digits.erase(digits.find_last_not_of('0') + 1);
    exponent -= static_cast<int>(digits.size());
  }
};

/// Some numbers of 0 or more, as amounts that add without rounding. In an exact type they stay as they are.
template <ordered_field T>
struct exact_amounts {
  using amount = T;
  std::vector<T> list;

  exact_amounts(std::vector<T> numbers, const char* /*kind*/) : list(std::move(numbers)) {}
  [[nodiscard]] T value_of(const T& x) const { return x; }
  [[nodiscard]] double roughly(const T& /*x*/) const { return HUGE_VAL; }
};

/// In a type that rounds, each stands for the shortest decimal that rounds to it, and becomes a multiple of
/// the last decimal place that any of them has.
template <ordered_field T>
  requires rounds<T>
struct exact_amounts<T> {
  using amount = wide_integer;
  std::vector<wide_integer> list;

  exact_amounts(const std::vector<T>& numbers, const char* kind) {
    constexpr int places_in_127_bits = 38;
    constexpr int exact_powers_of_ten = 22;
    std::vector<written_decimal> decimals;
    decimals.reserve(numbers.size());
    int first = std::numeric_limits<int>::min();
    int last = 0;
    for (const T& x : numbers) {
      const written_decimal& own = decimals.emplace_back(x);
      if (own.digits.empty()) continue;
      last = first == std::numeric_limits<int>::min() ? own.exponent : std::min(last, own.exponent);
      first = std::max(first, own.exponent + static_cast<int>(own.digits.size()));
    }
    // There must be room for twice the sum of all.
    const int most_places = places_in_127_bits - static_cast<int>(std::to_string(2 * numbers.size()).size());
    if (first > last + most_places)
      refuse(limit::size, "the ", kind, " span ", first - last, " decimal places, and only ", most_places,
             " can be added exactly; round the smallest of them, or use {.number} rational");
    for (const written_decimal& own : decimals) {
      wide_integer& whole = list.emplace_back();
      for (const char digit : own.digits) whole.append_digit(digit - '0');
      for (int place = own.exponent; !own.digits.empty() && place > last; --place) whole.append_digit(0);
    }
    divisor_ = power(T(10), static_cast<std::uint64_t>(std::clamp(-last, 0, exact_powers_of_ten)));
    factor_ = last > 0 ? power(T(10), static_cast<std::uint64_t>(last))
                       : power(T(T(1) / T(10)),
                               static_cast<std::uint64_t>(std::max(0, -last - exact_powers_of_ten)));
  }

  [[nodiscard]] T value_of(const wide_integer& x) const { return x.as<T>() / divisor_ * factor_; }

  /// For the bounds, which are in `double` alone.
  [[nodiscard]] double roughly([[maybe_unused]] const wide_integer& x) const {
    if constexpr (std::same_as<T, double>) return value_of(x);
    return HUGE_VAL;
  }

 private:
  T divisor_;
  T factor_;
};

}  // namespace netrel::detail
