#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <netrel/engine/residues/lane_arithmetic.hpp>

namespace netrel::detail {

/// Sixteen numbers, each modulo an odd prime of its own below 2^31: a ring that fills one cache line, never
/// allocates, and runs in vector lanes. Exact rationals and polynomials are computed in it, and then rebuilt.
///
/// A ring's values carry no context, so the primes are those of the innermost `residues::scope` on the same
/// thread. Values are in Montgomery's form: x is held as x 2^32.
class residues {
 public:
  static constexpr std::size_t lanes = std::tuple_size_v<lane_array>;

  class scope {
   public:
    explicit scope(const lane_array& primes) : moduli_(primes), outer_(std::exchange(current(), this)) {
      for (std::size_t i = 0; i < lanes; ++i)
        one_[i] = static_cast<std::uint32_t>((std::uint64_t{1} << 32) % primes[i]);
    }
    scope(const scope&) = delete;
    scope& operator=(const scope&) = delete;
    ~scope() { current() = outer_; }

   private:
    friend class residues;
    lane_moduli moduli_;
    lane_array one_{};
    const scope* outer_;
  };

  residues() = default;

  /// For a value that is not negative.
  explicit residues(int value) : value_{} {
    if (value == 1) value_ = current()->one_;
    if (value <= 1) return;
    lane_array plain{};
    plain.fill(static_cast<std::uint32_t>(value));
    *this = residues(plain);
  }

  explicit residues(const lane_array& plain) : value_{} {
    for (std::size_t i = 0; i < lanes; ++i) {
      value_[i] = static_cast<std::uint32_t>((std::uint64_t{plain[i]} << 32) % moduli().prime[i]);
    }
  }

  [[nodiscard]] lane_array plain() const {
    residues unit{};
    unit.value_.fill(1);
    return (*this * unit).value_;
  }

  residues& operator+=(const residues& b) {
    add_lanes(value_, b.value_, moduli(), value_);
    return *this;
  }
  residues& operator*=(const residues& b) {
    multiply_lanes(value_, b.value_, moduli(), value_);
    return *this;
  }
  friend residues operator+(const residues& a, const residues& b) { return residues(a) += b; }
  friend residues operator*(const residues& a, const residues& b) { return residues(a) *= b; }
  friend residues operator-(const residues& a, const residues& b) {
    residues negated = b;
    for (std::size_t i = 0; i < lanes; ++i) negated.value_[i] = moduli().prime[i] - b.value_[i];
    return negated += a;
  }

 private:
  static const scope*& current() {
    thread_local const scope* innermost = nullptr;
    return innermost;
  }
  static const lane_moduli& moduli() { return current()->moduli_; }

  lane_array value_;
};

}  // namespace netrel::detail
