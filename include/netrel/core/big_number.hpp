#pragma once

#include <cstdint>
#include <iterator>
#include <vector>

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

/// Rounds once, also where the numerator and the denominator are out of the type's range.
template <field T>
T from_rational(const rational& value) {
  if constexpr (std::same_as<T, rational>) {
    return value;
  } else {
    using W = working_t<T>;
    return static_cast<T>(W(from_integer<W>(numerator(value)) / from_integer<W>(denominator(value))));
  }
}

}  // namespace detail

/// An exact probability in another number type. Each side is rounded by itself, so that 1 - 1e-20 keeps
/// its small side.
template <field T>
[[nodiscard]] probability<T> probability_cast(const probability<rational>& p) {
  return detail::sides(detail::from_rational<T>(p.up), detail::from_rational<T>(p.down));
}

}  // namespace netrel
