#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include <netrel/core/big_number.hpp>
#include <netrel/graph/connectivity.hpp>
#include <netrel/graph/detail/sparse_elimination.hpp>
#include <netrel/graph/families.hpp>

namespace netrel {
namespace detail {

/// An upper bound on log2 of the number of spanning trees: each vertex picks the edge to its parent, and a
/// tree leaves out m - n + 1 edges.
inline double spanning_tree_bits(const graph<>& g) {
  const adjacency arcs(g);
  double by_parents = 0;
  for (vertex_id v = 1; v < g.vertex_count(); ++v) by_parents += std::log2(as_real(arcs[v].size()));
  return 2 + std::min(by_parents, as_real(g.edge_count() + 1 - g.vertex_count()) *
                                      std::log2(as_real(g.edge_count() + 1)));
}

/// Theorem 3 of Weichenberg, Chan and Medard, modulo a prime that has n-th roots of unity:
/// n t = the product over the roots w other than 1 of the sum over the jumps of 2 - w^jump - w^-jump.
inline std::uint32_t circulant_trees_modulo(std::size_t n, const std::vector<std::size_t>& jumps,
                                            std::uint32_t prime) {
  std::vector<std::uint64_t> roots;
  for (std::uint64_t base = 2; roots.size() != n; ++base) {
    const std::uint64_t root = power_modulo(base, (prime - 1) / n, prime);
    roots.assign(1, 1);
    for (std::uint64_t next = root; next != 1; next = next * root % prime) roots.push_back(next);
  }
  std::uint64_t product = inverse_modulo(n, prime);
  for (std::size_t i = 1; i < n; ++i) {
    std::uint64_t eigenvalue = 0;
    for (const std::size_t jump : jumps) {
      const std::size_t turn = i * jump % n;
      eigenvalue += prime + 1 - roots[turn];
      if (2 * jump != n) eigenvalue += prime + 1 - roots[turn == 0 ? 0 : n - turn];
    }
    product = product * (eigenvalue % prime) % prime;
  }
  return static_cast<std::uint32_t>(product);
}

}  // namespace detail

/// The number of spanning trees, by Kirchhoff's determinant modulo enough primes; 0 if there is none.
[[nodiscard]] inline big_int count_spanning_trees(const graph<>& g, const options& limits = {}) {
  if (!is_connected(g)) return 0;
  detail::supervisor guard(limits);
  const detail::laplacian_elimination elimination(g, guard);
  const double bits = detail::spanning_tree_bits(g);
  detail::remainder_combiner<big_int> combiner(1);
  for (std::uint32_t prime = detail::prime_search_start; combiner.bits() < bits;) {
    guard.report("counting spanning trees", combiner.bits() / bits);
    prime = detail::prime_below(prime);
    if (const std::optional<std::uint32_t> remainder = elimination.determinant(prime))
      combiner.add(prime, {&*remainder, 1});
  }
  return combiner.values()[0];
}

/// The same for `circulant_graph(n, jumps)`, by the closed form, in O(n^2) time. The product of sines is
/// evaluated exactly, in finite fields; their supply ends beyond n = 15,000 or so, with a `limit_error`.
[[nodiscard]] inline big_int count_circulant_spanning_trees(std::size_t n,
                                                            const std::vector<std::size_t>& jumps) {
  detail::require_jumps(n, jumps, "count_circulant_spanning_trees");
  const double bits = 2 + detail::as_real(n) * std::log2(2 * detail::as_real(jumps.size()) + 1);
  const auto too_large = [n] {
    return limit_error(limit::size, detail::concat("the closed form for spanning trees does not reach ", n,
                                                   " vertices at this degree"));
  };
  if (bits * detail::as_real(n) > 2e10) throw too_large();
  detail::remainder_combiner<big_int> combiner(1);
  for (std::size_t multiple = UINT32_MAX / (2 * n) - 1; combiner.bits() < bits; --multiple) {
    const auto prime = static_cast<std::uint32_t>(2 * n * multiple + 1);
    if (prime < 64) throw too_large();
    if (!detail::is_prime(prime)) continue;
    const std::uint32_t remainder = detail::circulant_trees_modulo(n, jumps, prime);
    combiner.add(prime, {&remainder, 1});
  }
  return combiner.values()[0];
}

/// The same for `harary_graph(n, degree)`. With both odd it is no circulant, and the determinant is used.
[[nodiscard]] inline big_int count_harary_spanning_trees(std::size_t n, std::size_t degree) {
  detail::require_harary(n, degree, "count_harary_spanning_trees");
  if (degree == 1) return 1;
  if (n % 2 != 0 && degree % 2 != 0) return count_spanning_trees(harary_graph(n, degree));
  return count_circulant_spanning_trees(n, detail::harary_jumps(n, degree));
}

}  // namespace netrel
