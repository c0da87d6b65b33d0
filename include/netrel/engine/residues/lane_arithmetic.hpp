#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>

#include <netrel/core/detail/machine.hpp>

namespace netrel::detail {

using lane_array = std::array<std::uint32_t, 16>;

/// An odd prime below 2^31 for each lane.
struct lane_moduli {
  lane_array prime;
  lane_array inverse;  ///< modulo 2^32

  explicit lane_moduli(const lane_array& primes) : prime(primes), inverse(primes) {
    for (std::size_t i = 0; i < prime.size(); ++i) {
      for (int doubling = 0; doubling < 4; ++doubling) inverse[i] *= 2 - prime[i] * inverse[i];
    }
  }
};

#ifdef NETREL_DETAIL_AVX2
/// The two functions below, eight lanes at a time: compilers do not find the widening products unaided. This
/// uses vector types and one builtin, because <immintrin.h> would add half a second to every compilation.
namespace avx2 {

using words [[gnu::vector_size(32)]] = std::uint32_t;
using pairs [[gnu::vector_size(32)]] = std::uint64_t;
using signed_words [[gnu::vector_size(32)]] = int;

[[gnu::target("avx2")]] inline words load(const lane_array& from, std::size_t first) {
  words result;
  std::memcpy(&result, &from[first], sizeof result);
  return result;
}

[[gnu::target("avx2")]] inline void store_smaller(words a, words b, lane_array& to, std::size_t first) {
  const words smaller = a < b ? a : b;
  std::memcpy(&to[first], &smaller, sizeof smaller);
}

/// The whole products of the pairs' low words.
[[gnu::target("avx2")]] inline pairs times(pairs a, pairs b) {
  return reinterpret_cast<pairs>(
      __builtin_ia32_pmuludq256(reinterpret_cast<signed_words>(a), reinterpret_cast<signed_words>(b)));
}

[[gnu::target("avx2")]] inline void add(const lane_array& a, const lane_array& b, const lane_moduli& m,
                                        lane_array& sum) {
#pragma GCC unroll 2
  for (std::size_t i = 0; i < a.size(); i += 8) {
    const words whole = load(a, i) + load(b, i);
    store_smaller(whole, whole - load(m.prime, i), sum, i);
  }
}

[[gnu::target("avx2")]] inline void multiply(const lane_array& a, const lane_array& b, const lane_moduli& m,
                                             lane_array& product) {
#pragma GCC unroll 2
  for (std::size_t i = 0; i < a.size(); i += 8) {
    const auto x = reinterpret_cast<pairs>(load(a, i));
    const auto y = reinterpret_cast<pairs>(load(b, i));
    const auto prime = reinterpret_cast<pairs>(load(m.prime, i));
    const auto inverse = reinterpret_cast<pairs>(load(m.inverse, i));
    pairs even = times(x, y);
    pairs odd = times(x >> 32, y >> 32);
    even -= times(times(even, inverse), prime);
    odd -= times(times(odd, inverse >> 32), prime >> 32);
    const auto wrapped = reinterpret_cast<words>(even >> 32 | odd);
    store_smaller(wrapped, wrapped + reinterpret_cast<words>(prime), product, i);
  }
}

}  // namespace avx2
#endif

/// Of a value and that value less the prime, the one in range is the smaller, because the other wraps round.
inline void add_lanes(const lane_array& a, const lane_array& b, const lane_moduli& m, lane_array& sum) {
#ifdef NETREL_DETAIL_AVX2
  if (has_avx2()) [[likely]]
    return avx2::add(a, b, m, sum);
#endif
  for (std::size_t i = 0; i < a.size(); ++i) sum[i] = std::min(a[i] + b[i], a[i] + b[i] - m.prime[i]);
}

/// a b / 2^32, after Montgomery: subtracting the multiple of the prime that has the product's low word leaves
/// only a high word.
inline void multiply_lanes(const lane_array& a, const lane_array& b, const lane_moduli& m,
                           lane_array& product) {
#ifdef NETREL_DETAIL_AVX2
  if (has_avx2()) [[likely]]
    return avx2::multiply(a, b, m, product);
#endif
  for (std::size_t i = 0; i < a.size(); ++i) {
    const std::uint64_t whole = std::uint64_t{a[i]} * b[i];
    const std::uint32_t multiple = static_cast<std::uint32_t>(whole) * m.inverse[i];
    const auto wrapped = static_cast<std::uint32_t>((whole - std::uint64_t{multiple} * m.prime[i]) >> 32);
    product[i] = std::min(wrapped, wrapped + m.prime[i]);
  }
}

}  // namespace netrel::detail
