#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <netrel/core/number.hpp>

namespace netrel::detail {

/// The integers and the fractions of Boost.Multiprecision, with any backend. They are known by their
/// operations, so that a program which computes in `double` need not compile their headers.
template <class T>
concept multiprecision_integer = ring<T> && requires(const T& x) { integer_modulus(x, 3U); };

template <class T>
concept multiprecision_rational = field<T> && requires(const T& x) {
  { numerator(x) } -> multiprecision_integer;
};

/// For a modulus below 2^32.
inline std::uint64_t power_modulo(std::uint64_t base, std::uint64_t exponent, std::uint64_t modulus) {
  std::uint64_t result = 1;
  for (base %= modulus; exponent != 0; exponent /= 2, base = base * base % modulus) {
    if (exponent % 2 != 0) result = result * base % modulus;
  }
  return result;
}

inline std::uint64_t inverse_modulo(std::uint64_t x, std::uint64_t prime) {
  return power_modulo(x, prime - 2, prime);
}

/// Miller and Rabin's test, for an odd n > 61. These three bases decide every 32-bit number (Jaeschke).
inline bool is_prime(std::uint32_t n) {
  for (const std::uint64_t base : {2U, 7U, 61U}) {
    std::uint64_t exponent = n - 1;
    std::uint64_t x = power_modulo(base, exponent, n);
    while (x == 1 && exponent % 2 == 0) x = power_modulo(base, exponent /= 2, n);
    if (x != 1 && (x != n - 1 || exponent == n - 1)) return false;
  }
  return true;
}

/// The largest prime below `bound`, which is odd.
inline std::uint32_t prime_below(std::uint32_t bound) {
  std::uint32_t n = bound - 2;
  while (!is_prime(n)) n -= 2;
  return n;
}

inline constexpr std::uint32_t prime_search_start = (1U << 31) + 1;

/// Rebuilds integers from their remainders, one prime at a time (Garner's form of the Chinese remainder
/// theorem).
template <multiprecision_integer Integer>
class remainder_combiner {
 public:
  explicit remainder_combiner(std::size_t count) : values_(count) {}

  void add(std::uint32_t prime, std::span<const std::uint32_t> remainders) {
    const std::uint64_t scale = inverse_modulo(integer_modulus(modulus_, prime), prime);
    for (std::size_t i = 0; i < values_.size(); ++i) {
      const std::uint64_t missing = std::uint64_t{remainders[i]} + prime - integer_modulus(values_[i], prime);
      values_[i] += modulus_ * (missing % prime * scale % prime);
    }
    modulus_ *= prime;
  }

  /// The values are right if they are not negative, and have no more bits than this.
  [[nodiscard]] double bits() const { return static_cast<double>(msb(modulus_)); }
  [[nodiscard]] const std::vector<Integer>& values() const { return values_; }

 private:
  std::vector<Integer> values_;
  Integer modulus_ = 1;
};

/// Primes whose product exceeds `bound`, and of which none divides `coprime_to`.
template <multiprecision_integer Integer>
std::vector<std::uint32_t> primes_covering(const Integer& bound, const Integer& coprime_to = 1) {
  std::vector<std::uint32_t> primes;
  Integer product = 1;
  for (std::uint32_t prime = prime_search_start; product <= bound;) {
    prime = prime_below(prime);
    if (integer_modulus(coprime_to, prime) == 0) continue;
    primes.push_back(prime);
    product *= prime;
  }
  return primes;
}

}  // namespace netrel::detail
