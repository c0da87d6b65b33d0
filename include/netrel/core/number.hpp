#pragma once

#include <cmath>
#include <concepts>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>

namespace netrel {

/// A commutative ring: all that exact reliability needs. Built-in integers are shut out, because they
/// overflow and truncate silently.
template <class T>
concept ring = !std::integral<T> && std::copyable<T> && std::default_initializable<T> &&
               std::constructible_from<T, int> && requires(T& target, const T& a, const T& b) {
                 { a + b } -> std::convertible_to<T>;
                 { a - b } -> std::convertible_to<T>;
                 { a* b } -> std::convertible_to<T>;
                 target += a;
                 target *= a;
               };

/// A ring with division.
template <class T>
concept field = ring<T> && !std::numeric_limits<T>::is_integer && requires(const T& a, const T& b) {
  { a / b } -> std::convertible_to<T>;
};

namespace detail {

template <class T>
concept interval_like = requires(const T& x) {
  x.lower();
  x.upper();
};

/// Intervals compare only partly, and throw when they overlap.
template <class T>
concept ordered = !interval_like<T> && requires(const T& a, const T& b) {
  { a < b } -> std::convertible_to<bool>;
  { a == b } -> std::convertible_to<bool>;
};

template <class T>
concept rounds = ordered<T> && std::numeric_limits<T>::is_specialized && !std::numeric_limits<T>::is_exact;

namespace lookup {
using std::exp;
using std::log;
using std::sqrt;
template <class T>
concept transcendental = requires(const T& x) {
  { exp(x) } -> std::convertible_to<T>;
  { log(x) } -> std::convertible_to<T>;
  { sqrt(x) } -> std::convertible_to<T>;
};
}  // namespace lookup

}  // namespace detail

/// A field whose values can be compared, as bounds need.
template <class T>
concept ordered_field = field<T> && detail::ordered<T>;

/// An ordered field with `exp`, `log` and `sqrt`: floating point of any precision.
template <class T>
concept real = ordered_field<T> && !std::numeric_limits<T>::is_exact && detail::lookup::transcendental<T>;

namespace detail {

template <class T>
struct number_of {
  using type = T;
};
template <std::integral T>
struct number_of<T> {
  using type = double;
};
template <class T>
  requires requires { typename T::result_type; }
struct number_of<T> {
  using type = typename T::result_type;
};

/// The type that holds an argument's value: `double` for an integer, and the result of an expression
/// template, which would dangle if it were kept.
template <class T>
using number_t = typename number_of<std::remove_cvref_t<T>>::type;

template <ring T>
T power(T base, std::uint64_t exponent) {
  T result(1);
  for (; exponent != 0; exponent /= 2) {
    if (exponent % 2 != 0) result *= base;
    if (exponent > 1) base = T(base * base);
  }
  return result;
}

/// False where the type cannot tell.
template <ring T>
bool is_known_zero(const T& x) {
  if constexpr (ordered<T>) {
    return x == T(0);
  } else {
    return false;
  }
}

}  // namespace detail
}  // namespace netrel
