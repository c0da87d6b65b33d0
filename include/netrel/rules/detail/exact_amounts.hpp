#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <limits>
#include <locale>
#include <numeric>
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

  friend wide_integer operator*(wide_integer a, std::uint32_t factor) {
    wide_integer product;
    for (; factor != 0; factor /= 2) {
      if (factor % 2 != 0) product += a;
      if (factor > 1) a = a + a;
    }
    return product;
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

/// The plainest number that a rounded one may stand for: `digits` times 10^`exponent`, over a `divisor`. Zero
/// has no digits.
struct plainest_number {
  std::string digits;
  int exponent = 0;
  std::uint32_t divisor = 1;

  /// A decimal that needs nearly all the digits of its type may be a fraction such as 1/3.
  template <rounds T>
  explicit plainest_number(const T& x) {
    write(x);
    if constexpr (std::floating_point<T>) {
      constexpr std::uint32_t largest_divisor = 1000;
      if (std::ssize(digits) < std::numeric_limits<T>::digits10 || !(x < 1e9)) return;
      for (std::uint32_t bottom = 3; bottom <= largest_divisor && divisor == 1; ++bottom) {
        const T top = std::round(x * static_cast<T>(bottom));
        if (top / static_cast<T>(bottom) != x) continue;
        write(top);
        divisor = bottom;
      }
    }
  }

  /// The shortest decimal that rounds to it.
  template <rounds T>
  void write(const T& x) {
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

/// In a type that rounds, each stands for its `plainest_number`. They become whole multiples of their last
/// decimal place, over their common divisor.
template <ordered_field T>
  requires rounds<T>
struct exact_amounts<T> {
  using amount = wide_integer;
  std::vector<wide_integer> list;

  exact_amounts(const std::vector<T>& numbers, const char* kind) {
    constexpr int places_in_127_bits = 38;
    constexpr int exact_powers_of_ten = 22;
    constexpr std::uint64_t largest_common_divisor = 100'000;  // a fraction past that stays a decimal
    std::vector<plainest_number> plain;
    plain.reserve(numbers.size());
    std::uint32_t common = 1;
    int first = std::numeric_limits<int>::min();
    int last = 0;
    for (const T& x : numbers) {
      plainest_number& own = plain.emplace_back(x);
      if (own.digits.empty()) continue;
      if (std::lcm(std::uint64_t{common}, own.divisor) > largest_common_divisor) {
        own.write(x);
        own.divisor = 1;
      }
      common = std::lcm(common, own.divisor);
      last = first == std::numeric_limits<int>::min() ? own.exponent : std::min(last, own.exponent);
      first = std::max(first, own.exponent + static_cast<int>(own.digits.size()));
    }
    // The sum of all may stand in for each of them, and those must fit together.
    const int most_places = places_in_127_bits -
                            static_cast<int>(std::log10(2.0 * common) +
                                             2 * std::log10(1.0 + static_cast<double>(numbers.size()))) -
                            1;
    if (first > last + most_places)
      refuse(limit::size, "the ", kind, " span ", first - last, " decimal places, and only ", most_places,
             " can be added exactly; round the smallest of them, or use {.number} rational");
    for (const plainest_number& own : plain) {
      wide_integer whole;
      for (const char digit : own.digits)
        whole = whole * 10 + wide_integer(static_cast<std::uint64_t>(digit - '0'));
      for (int place = own.exponent; !own.digits.empty() && place > last; --place) whole = whole * 10;
      list.push_back(whole * (common / own.divisor));
    }
    divisor_ = T(static_cast<int>(common)) *
               power(T(10), static_cast<std::uint64_t>(std::clamp(-last, 0, exact_powers_of_ten)));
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
