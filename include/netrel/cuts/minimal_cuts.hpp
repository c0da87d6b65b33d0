#pragma once

#include <algorithm>
#include <memory>
#include <numeric>
#include <vector>

#include <netrel/cuts/detail/cut_search.hpp>
#include <netrel/graph/families.hpp>

// A cut is the set of all edges between some vertices and the rest. A minimal cut is a set of edges whose
// loss separates the terminals, while no part of it does. A minimum cut is a minimal cut of least size.

namespace netrel {

/// Every minimal cut once, as ascending edge ids, in no particular order. If the terminals are apart already,
/// the only one is the empty set; a single terminal has none. Without a size limit the delay is O(n m).
[[nodiscard]] inline edge_set_range minimal_cuts(const graph<>& g, const terminals& chosen = {},
                                                 const edge_set_options& settings = {}) {
  if (!is_connected(g, chosen))
    return edge_set_range(
        [given = false](std::vector<edge_id>&) mutable { return !std::exchange(given, true); });
  return edge_set_range([search = std::make_shared<detail::cut_search>(g, chosen, settings)](
                            std::vector<edge_id>& cut) { return search->next(cut); });
}

[[nodiscard]] inline edge_set_range minimal_cuts(const graph<>& g, const edge_set_options& settings) {
  return minimal_cuts(g, terminals(), settings);
}

/// Whether the graph is max-lambda, and every minimum cut consists of the edges at one vertex.
[[nodiscard]] inline bool is_super_lambda(const graph<>& g, const options& limits = {}) {
  if (!is_max_lambda(g)) return false;
  const detail::adjacency arcs(g);
  for (const std::vector<edge_id>& cut :
       minimal_cuts(g, {.max_size = edge_connectivity(g), .limits = limits})) {
    const auto isolates = [&](vertex_id v) {
      return std::equal(cut.begin(), cut.end(), arcs[v].begin(), arcs[v].end(),
                        [](edge_id id, detail::arc a) { return id == a.id; });
    };
    if (!isolates(g.edges()[cut[0]].u) && !isolates(g.edges()[cut[0]].v)) return false;
  }
  return true;
}

/// `is_super_lambda(circulant_graph(n, jumps))` by Boesch and Wang's theorem: every connected circulant is,
/// but for the cycles longer than a triangle and C_2m<2, 4, ..., m - 1, m> with an odd m.
[[nodiscard]] inline bool is_super_lambda_circulant(std::size_t n, const std::vector<std::size_t>& jumps) {
  detail::require_jumps(n, jumps, "is_super_lambda_circulant");
  std::size_t divisor = n;
  for (const std::size_t jump : jumps) divisor = std::gcd(divisor, jump);
  if (divisor != 1 || n <= 3) return divisor == 1;
  const bool two_cliques = n % 4 == 2 && jumps.size() == (n + 2) / 4 &&
                           std::all_of(jumps.begin(), jumps.end(),
                                       [n](std::size_t jump) { return jump % 2 == 0 || 2 * jump == n; });
  return jumps.size() > 1 && !two_cliques;
}

}  // namespace netrel
