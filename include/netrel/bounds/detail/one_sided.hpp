#pragma once

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <limits>

#include <netrel/bounds/detail/enclosure_types.hpp>
#include <netrel/core/detail/extended.hpp>

// Bounds are computed in the working type, and become guarantees here: they are cut to [0, 1], and a
// floating type is rounded away from the truth.

namespace netrel::detail {

/// Guarantees need each operation to round as IEEE 754 says. Not every option that breaks this has a macro,
/// so it also tries a sum whose rounding error a compiler that reassociates would take to be zero.
inline bool has_strict_arithmetic() {
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || defined(_M_FP_FAST) || FLT_EVAL_METHOD == 2
  return false;
#else
  const volatile double tiny = 1e-30;
  return (double_double(1 + tiny) + double_double(tiny)).low != 0;
#endif
}

inline void require_strict_arithmetic() {
  if (!has_strict_arithmetic()) {
    throw hypothesis_error(
        "guaranteed bounds need IEEE 754 arithmetic; compile without -ffast-math, -Ofast or /fp:fast, and on "
        "x86 with SSE2");
  }
}

/// More than the relative error of any formula here in the working type. A power multiplies the error of its
/// base by the exponent, which may be the number of links.
template <rounds T>
working_t<T> rounding_margin(bool upwards) {
  if constexpr (std::floating_point<T>) {
    return extended(upwards ? 1e-24 : -1e-24);
  } else {
    return std::numeric_limits<T>::epsilon() * T(upwards ? 1'000'000'000 : -1'000'000'000);
  }
}

template <ring T>
T rounded(const working_t<T>& x, bool upwards) {
  if constexpr (std::floating_point<T>) {
    require_strict_arithmetic();
    return std::clamp(std::nextafter(static_cast<T>(x), upwards ? T(2) : T(-1)), T(0), T(1));
  } else if constexpr (rounds<T>) {
    return std::clamp(T(x + x * rounding_margin<T>(upwards)), T(0), T(1));
  } else if constexpr (ordered<T>) {
    return x < T(0) ? T(0) : std::min(x, T(1));
  } else {
    return x;
  }
}

/// One side of a bound, with the other derived from it. The subtraction may have lost all that the working
/// type holds, so it gets a margin of that size.
template <ring T>
probability<working_t<T>> complete_up(const working_t<T>& up_side, bool is_upper_bound) {
  using W = working_t<T>;
  W down_side = W(1) - up_side;
  if constexpr (rounds<T>) down_side += rounding_margin<T>(!is_upper_bound);
  return sides(up_side, down_side);
}

template <ring T>
reliability_bounds<T> at_least(const probability<working_t<T>>& p) {
  return {.lower = sides(rounded<T>(p.up, false), rounded<T>(p.down, true))};
}

template <ring T>
reliability_bounds<T> at_most(const probability<working_t<T>>& p) {
  return {.upper = sides(rounded<T>(p.up, true), rounded<T>(p.down, false))};
}

template <ring T>
reliability_bounds<T> up_at_least(const working_t<T>& x) {
  return at_least<T>(complete_up<T>(x, false));
}

template <ring T>
reliability_bounds<T> up_at_most(const working_t<T>& x) {
  return at_most<T>(complete_up<T>(x, true));
}

template <ring T>
reliability_bounds<T> down_at_least(const working_t<T>& x) {
  return at_most<T>(opposite(complete_up<T>(x, false)));
}

template <ring T>
reliability_bounds<T> down_at_most(const working_t<T>& x) {
  return at_least<T>(opposite(complete_up<T>(x, true)));
}

/// A `double` such as 0.1 stands for any number that rounds to it. A more reliable link makes a more reliable
/// network, so a lower bound is taken at the worse neighbour, and an upper one at the better.
template <ring T>
probability<T> rounded_link(const probability<T>& link, bool upwards) {
  if constexpr (std::floating_point<T>) {
    if (link.up == 0 || link.down == 0) return link;
    const T towards(upwards ? 1 : 0);
    return link.up < link.down ? up(std::nextafter(link.up, towards))
                               : down(std::nextafter(link.down, 1 - towards));
  } else {
    return link;
  }
}

/// For a lower bound on reliability.
template <ring T>
probability<working_t<T>> worse_link(const probability<T>& link) {
  return to_working(rounded_link(link, false));
}

/// For an upper one.
template <ring T>
probability<working_t<T>> better_link(const probability<T>& link) {
  return to_working(rounded_link(link, true));
}

/// Each side is a positive sum of products with one factor for each element. So if each input was rounded
/// once, as 0.01 is, the side is off by at most as many roundings; underflow adds less than 1e-290.
inline enclosure certify(const probability<extended>& lower, const probability<extended>& upper,
                         std::size_t elements, bool may_underflow) {
  const extended margin(static_cast<double>(elements + 8) * 0x1p-52);
  const extended floor(may_underflow ? 1e-290 : 0);
  const auto below = [&](const extended& x) { return rounded<double>(x - x * margin - floor, false); };
  const auto above = [&](const extended& x) {
    return x + floor == extended(0) ? 0 : rounded<double>(x + x * margin + floor, true);
  };
  enclosure result{{sides(below(lower.up), above(lower.down)), sides(above(upper.up), below(upper.down))}};
  const bool by_down = result.lower.down < result.upper.up;
  const double least = by_down ? result.upper.down : result.lower.up;
  const double most = by_down ? result.lower.down : result.upper.up;
  if (least > 0) result.relative_width = (most - least) / least;
  if (least == 0 && most < 3e-290) result.relative_width = 0;
  return result;
}

/// Keeps the closer of each two ends.
inline void intersect(reliability_bounds<double>& bounds, const reliability_bounds<double>& other) {
  bounds = {sides(std::max(bounds.lower.up, other.lower.up), std::min(bounds.lower.down, other.lower.down)),
            sides(std::min(bounds.upper.up, other.upper.up), std::max(bounds.upper.down, other.upper.down))};
}

template <ring T>
approximation<T> approximate_down(const working_t<T>& x) {
  return {static_cast<T>(working_t<T>(working_t<T>(1) - x)), static_cast<T>(x)};
}

/// Whether `a` is less reliable than `b`, judged on the side that has the digits.
template <ordered_field T>
bool less_reliable(const probability<T>& a, const probability<T>& b) {
  return a.up < a.down || b.up < b.down ? a.up < b.up : b.down < a.down;
}

}  // namespace netrel::detail
