#pragma once

#include <algorithm>
#include <limits>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/extended.hpp>
#include <netrel/core/detail/fixed_point.hpp>
#include <netrel/engine/problem.hpp>

// A state's outlook is its chance of success over the steps still to come. An element matters where its two
// outcomes lead to different outlooks, in proportion to the mass that gets there. That difference is the only
// place where digits cancel, so outlooks may need more digits than masses do.

namespace netrel::detail {

/// What one element means for a kernel.
template <ring T>
struct sensitivity {
  T gain = T(0);     ///< the chance of success with the element up, less that with it down
  T if_down = T(0);  ///< the latter
  T terms = T(0);    ///< the gain's rounding error is in proportion to this

  void operator+=(const sensitivity& other) {
    gain += other.gain;
    if_down += other.if_down;
    terms += other.terms;
  }
};

template <ring T>
sensitivity<T> total_of(const buffer<sensitivity<T>>& parts) {
  sensitivity<T> total;
  for (const sensitivity<T>& part : parts) total += part;
  return total;
}

/// `Outlook::element` is made from weights that add up to 1. Its `decide` gives the outlook before the
/// element is decided, and adds to a sensitivity what the element means for that mass.
template <class Outlook>
concept outlook = requires(const Outlook& o, const typename Outlook::element& e,
                           sensitivity<typename Outlook::value_type>& found) {
  { Outlook::success() } -> std::same_as<Outlook>;
  { Outlook::failure() } -> std::same_as<Outlook>;
  { e.decide(o.up, o, o, found) } -> std::same_as<Outlook>;
};

/// In the masses' own type. The difference is taken on whichever side is the smaller.
template <ring T>
struct plain_outlook {
  using value_type = T;
  static constexpr std::size_t digits = 0;
  T up;
  T down;

  static plain_outlook success() { return {T(1), T(0)}; }
  static plain_outlook failure() { return {T(0), T(1)}; }

  /// A gain's error, over its `terms`.
  static extended rounding(std::size_t /*steps*/) { return extended(4 * std::numeric_limits<T>::epsilon()); }

  class element {
   public:
    explicit element(const weights<T>& w) : w_(w) {}

    plain_outlook decide(const T& mass, const plain_outlook& if_up, const plain_outlook& if_down,
                         sensitivity<T>& found) const {
      bool by_failure = true;
      if constexpr (ordered<T>) by_failure = if_down.down < if_up.up;
      const T& larger = by_failure ? if_down.down : if_up.up;
      found.gain += T(mass * T(larger - (by_failure ? if_up.down : if_down.up)));
      found.if_down += T(mass * if_down.up);
      found.terms += T(mass * larger);
      return {T(w_.up * if_up.up + w_.down * if_down.up), T(w_.up * if_up.down + w_.down * if_down.down)};
    }

   private:
    weights<T> w_;
  };
};

/// Also in fixed point, where differences are exact and each step adds an error of a known size.
template <std::floating_point T, std::size_t Digits>
struct precise_outlook {
  using value_type = T;
  static constexpr std::size_t digits = Digits;
  T up;
  fixed_point<Digits> precise_up;

  static precise_outlook success() { return {1, fixed_point<Digits>().complement()}; }
  static precise_outlook failure() { return {0, {}}; }

  static extended rounding(std::size_t steps) {
    return {double_double(4 * static_cast<double>(steps)), -digit_bits * static_cast<int>(Digits)};
  }

  class element {
   public:
    explicit element(const weights<T>& w) : w_(w), smaller_(std::min(w.up, w.down)) {}

    /// The mean starts from the likelier outcome, so that the two weights add up to exactly 1.
    precise_outlook decide(const T& mass, const precise_outlook& if_up, const precise_outlook& if_down,
                           sensitivity<T>& found) const {
      const fixed_point<Digits> gain = if_up.precise_up.excess_over(if_down.precise_up);
      found.gain += mass * static_cast<T>(gain);
      found.if_down += mass * if_down.up;
      found.terms += mass;
      return {w_.up * if_up.up + w_.down * if_down.up,
              w_.up < w_.down ? if_down.precise_up.plus(smaller_, gain)
                              : if_up.precise_up.complement().plus(smaller_, gain).complement()};
    }

   private:
    weights<T> w_;
    short_fraction smaller_;
  };
};

}  // namespace netrel::detail
