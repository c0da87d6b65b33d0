#pragma once

#include <utility>

#include <netrel/core/error.hpp>
#include <netrel/core/number.hpp>

namespace netrel {

/// The probability that something works (`up`), together with the probability that it does not (`down`).
/// Results compute each side as a sum of positive terms, so a side of 1e-40 keeps all its digits.
template <ring T>
class probability {
 public:
  using value_type = T;

  T up;
  T down;

  /// Certainly up.
  probability() : up(1), down(0) {}

  /// For sides that were computed separately. The caller answers for their adding up to 1.
  [[nodiscard]] static probability from_sides(T up_side, T down_side) {
    return probability(std::move(up_side), std::move(down_side));
  }

  friend bool operator==(const probability& a, const probability& b)
    requires std::equality_comparable<T>
  {
    return a.up == b.up && a.down == b.down;
  }

 private:
  probability(T up_side, T down_side) : up(std::move(up_side)), down(std::move(down_side)) {}
};

/// Guaranteed limits: lower.up <= reliability <= upper.up, and upper.down <= unreliability <= lower.down.
template <ring T>
struct reliability_bounds {
  probability<T> lower = probability<T>::from_sides(T(0), T(1));
  probability<T> upper{};

  [[nodiscard]] const T& unreliability_lower() const { return upper.down; }
  [[nodiscard]] const T& unreliability_upper() const { return lower.down; }
};

/// A formula's value that is neither exact nor a bound. Far from where it applies, it may leave [0, 1].
template <ring T>
struct approximation {
  T up;
  T down;
};

namespace detail {

/// NaN fails; a type without an order, such as a polynomial, passes.
template <ring T>
bool within_unit_interval(const T& x) {
  if constexpr (interval_like<T>) {
    return x.upper() >= 0 && x.lower() <= 1;
  } else if constexpr (ordered<T>) {
    return (T(0) < x || x == T(0)) && !(T(1) < x);
  } else {
    return true;
  }
}

template <ring T, printable... Place>
void require_probability(const T& x, const Place&... place) {
  if (within_unit_interval(x)) return;
  if constexpr (printable<T> && !interval_like<T>) {
    reject(place..., ": ", x, " is not a probability between 0 and 1");
  } else {
    reject(place..., ": the value is not a probability between 0 and 1");
  }
}

template <ring T>
probability<T> sides(T up_side, T down_side) {
  return probability<T>::from_sides(std::move(up_side), std::move(down_side));
}

template <ring T>
probability<T> impossible() {
  return sides(T(0), T(1));
}

template <ring T>
probability<T> opposite(const probability<T>& p) {
  return sides(p.down, p.up);
}

/// Two independent things are both up.
template <ring T>
probability<T> both(const probability<T>& a, const probability<T>& b) {
  return sides<T>(a.up * b.up, a.down + a.up * b.down);
}

/// At least one of two independent things is up.
template <ring T>
probability<T> either(const probability<T>& a, const probability<T>& b) {
  return sides<T>(a.up + a.down * b.up, a.down * b.down);
}

/// All of `count` independent copies are up.
template <ring T>
probability<T> all_of(probability<T> each, std::uint64_t count) {
  probability<T> result;
  for (; count != 0; count /= 2) {
    if (count % 2 != 0) result = both(result, each);
    if (count > 1) each = both(each, each);
  }
  return result;
}

/// At least one of `count` independent copies is up.
template <ring T>
probability<T> any_of(const probability<T>& each, std::uint64_t count) {
  return opposite(all_of(opposite(each), count));
}

}  // namespace detail

/// Works with probability `x`. An integer becomes a `double`. Throws `input_error` outside [0, 1].
template <class X>
  requires ring<detail::number_t<X>>
[[nodiscard]] probability<detail::number_t<X>> up(const X& x) {
  using T = detail::number_t<X>;
  const auto value = static_cast<T>(x);
  detail::require_probability(value, "up");
  return detail::sides<T>(value, T(1) - value);
}

/// Fails with probability `x`. An integer becomes a `double`. Throws `input_error` outside [0, 1].
template <class X>
  requires ring<detail::number_t<X>>
[[nodiscard]] probability<detail::number_t<X>> down(const X& x) {
  using T = detail::number_t<X>;
  const auto value = static_cast<T>(x);
  detail::require_probability(value, "down");
  return detail::sides<T>(T(1) - value, value);
}

}  // namespace netrel
