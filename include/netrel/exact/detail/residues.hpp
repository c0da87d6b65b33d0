#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>

namespace netrel::detail {

/// Sixteen numbers, each modulo an odd prime of its own below 2^31: a ring that fills one cache line, never
/// allocates, and runs in vector lanes. Exact rationals and polynomials are computed in it, and then rebuilt.
///
/// A ring's values carry no context, so the primes are those of the innermost `residues::scope` on the same
/// thread. Values are in Montgomery's form: x is held as x 2^32.
class alignas(64) residues {
 public:
  static constexpr std::size_t lanes = 16;
  using lane_array = std::array<std::uint32_t, lanes>;

  class scope {
   public:
    explicit scope(const lane_array& primes) : outer_(std::exchange(current(), this)), prime_(primes) {
      for (std::size_t i = 0; i < lanes; ++i) {
        const std::uint32_t p = primes[i];
        inverse_[i] = p;
        for (int doubling = 0; doubling < 4; ++doubling) inverse_[i] *= 2 - p * inverse_[i];
        one_[i] = static_cast<std::uint32_t>((std::uint64_t{1} << 32) % p);
      }
    }
    scope(const scope&) = delete;
    scope& operator=(const scope&) = delete;
    ~scope() { current() = outer_; }

   private:
    friend class residues;
    const scope* outer_;
    lane_array prime_;
    lane_array inverse_{};  // of the prime, modulo 2^32
    lane_array one_{};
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
      value_[i] = static_cast<std::uint32_t>((std::uint64_t{plain[i]} << 32) % current()->prime_[i]);
    }
  }

  [[nodiscard]] lane_array plain() const {
    residues unit{};
    unit.value_.fill(1);
    return (*this * unit).value_;
  }

  friend residues operator+(const residues& a, const residues& b) {
    const lane_array& prime = primes();
    residues sum;  // NOLINT(cppcoreguidelines-pro-type-member-init): every lane is set
    for (std::size_t i = 0; i < lanes; ++i) {
      const std::uint32_t whole = a.value_[i] + b.value_[i];
      sum.value_[i] = smaller(whole, whole - prime[i]);
    }
    return sum;
  }

  friend residues operator-(const residues& a, const residues& b) {
    const lane_array& prime = primes();
    residues difference;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    for (std::size_t i = 0; i < lanes; ++i) {
      const std::uint32_t wrapped = a.value_[i] - b.value_[i];
      difference.value_[i] = smaller(wrapped, wrapped + prime[i]);
    }
    return difference;
  }

  /// Subtracts the multiple of the prime that has the product's low word, which leaves only a high word.
  friend residues operator*(const residues& a, const residues& b) {
    const lane_array& prime = primes();
    const lane_array& inverse = inverses();
    residues product;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    for (std::size_t i = 0; i < lanes; ++i) {
      const std::uint32_t multiple = a.value_[i] * (b.value_[i] * inverse[i]);
      const std::uint32_t wrapped = high_word(a.value_[i], b.value_[i]) - high_word(multiple, prime[i]);
      product.value_[i] = smaller(wrapped, wrapped + prime[i]);
    }
    return product;
  }

  residues& operator+=(const residues& b) { return *this = *this + b; }
  residues& operator*=(const residues& b) { return *this = *this * b; }

 private:
  static const scope*& current() {
    thread_local const scope* innermost = nullptr;
    return innermost;
  }
  static const lane_array& primes() { return current()->prime_; }
  static const lane_array& inverses() { return current()->inverse_; }
  static std::uint32_t smaller(std::uint32_t a, std::uint32_t b) { return a < b ? a : b; }
  static std::uint32_t high_word(std::uint32_t a, std::uint32_t b) {
    return static_cast<std::uint32_t>((std::uint64_t{a} * b) >> 32);
  }

  lane_array value_;
};

}  // namespace netrel::detail
