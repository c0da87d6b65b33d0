#pragma once

#include <cstdint>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <netrel/core/detail/compiler.hpp>

#include <boost/multiprecision/cpp_int.hpp>

#include <netrel/core/detail/extended.hpp>
#include <netrel/core/number.hpp>
#include <netrel/core/probability.hpp>

namespace netrel {

/// The type of every count.
using big_int = boost::multiprecision::cpp_int;

/// Exact fractions. Keep the denominator positive: Boost 1.74 throws on `rational(1, -2)`.
using rational = boost::multiprecision::cpp_rational;

namespace detail {

template <class T>
concept multiprecision = boost::multiprecision::is_number<T>::value;

/// In decimal. Up to Boost 1.78, `str()` groups digits as the global locale does.
inline std::string to_text(const big_int& value) {
  constexpr std::size_t places = 18;
  constexpr std::uint64_t base = 1'000'000'000'000'000'000;
  std::vector<std::uint64_t> groups;  // the lowest first
  for (big_int rest = abs(value), higher, group; groups.empty() || rest != 0; rest.swap(higher)) {
    divide_qr(rest, big_int(base), higher, group);
    groups.push_back(group.convert_to<std::uint64_t>());
  }
  std::string text = (value < 0 ? "-" : "") + std::to_string(groups.back());
  for (std::size_t i = groups.size() - 1; i-- > 0;) {
    const std::string digits = std::to_string(groups[i]);
    text.append(places - digits.size(), '0').append(digits);
  }
  return text;
}

inline std::string to_text(const rational& value) {
  const std::string top = to_text(numerator(value));
  return denominator(value) == 1 ? top : top + '/' + to_text(denominator(value));
}

/// A count in any ring, which need only be constructible from `int`.
template <ring T>
T from_count(std::uint64_t count) {
  constexpr int base = 1 << 30;
  if (count < base) return T(static_cast<int>(count));
  T result(0);
  for (const int shift : {60, 30, 0}) {
    result = T(result * T(base) + T(static_cast<int>((count >> shift) % base)));
  }
  return result;
}

template <ring T>
T from_integer(const big_int& value) {
  if constexpr (multiprecision<T>) {
    return T(value);
  } else {
    constexpr int digit_bits = 30;
    std::vector<std::uint32_t> digits;
    export_bits(value, std::back_inserter(digits), digit_bits);
    T result(0);
    for (const std::uint32_t digit : digits) {
      result = T(result * T(1 << digit_bits) + T(static_cast<int>(digit)));
    }
    return value < 0 ? T(T(0) - result) : result;
  }
}

/// The numerator and the denominator, if a `double` holds both. Most in a file are that small.
inline std::optional<std::pair<double, double>> as_small_fraction(const rational& value) {
  constexpr std::int64_t most = std::int64_t{1} << 53;
  const big_int top = numerator(value);
  const big_int bottom = denominator(value);
  if (top <= -most || top >= most || bottom >= most) return std::nullopt;
  return std::pair(static_cast<double>(top.convert_to<std::int64_t>()),
                   static_cast<double>(bottom.convert_to<std::int64_t>()));
}

/// Rounds once, also where the numerator and the denominator are out of the type's range.
template <field T>
T from_rational(const rational& value) {
  if constexpr (std::same_as<T, rational>) {
    return value;
  } else {
    using W = working_t<T>;
    if constexpr (std::same_as<T, double>) {
      if (const auto small = as_small_fraction(value)) return small->first / small->second;
    }
    return static_cast<T>(W(from_integer<W>(numerator(value)) / from_integer<W>(denominator(value))));
  }
}

}  // namespace detail

/// An exact probability in another number type. Each side is rounded by itself, so that 1 - 1e-20 keeps
/// its small side, and what is possible never becomes impossible.
template <field T>
[[nodiscard]] probability<T> probability_cast(const probability<rational>& p) {
  const auto side = [](const rational& exact) {
    T rounded = detail::from_rational<T>(exact);
    if constexpr (std::floating_point<T>) {
      if (rounded == 0 && exact > 0) return std::numeric_limits<T>::denorm_min();
    }
    return rounded;
  };
  return detail::sides(side(p.up), side(p.down));
}

}  // namespace netrel
