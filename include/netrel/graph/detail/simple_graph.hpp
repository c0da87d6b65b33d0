#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <netrel/graph/graph.hpp>

namespace netrel::detail {

/// As (higher end, lower end), ascending: the same for any order of the edges.
inline std::vector<std::pair<vertex_id, vertex_id>> sorted_edges(const graph<>& g) {
  std::vector<std::pair<vertex_id, vertex_id>> pairs;
  pairs.reserve(g.edge_count());
  for (const edge& e : require_two_way(g).edges()) pairs.emplace_back(std::max(e.u, e.v), std::min(e.u, e.v));
  std::sort(pairs.begin(), pairs.end());
  return pairs;
}

/// Without loops, and with one edge for each set of parallel ones.
inline graph<> simplified(const graph<>& g) {
  graph<> simple(g.vertex_count());
  for (const auto& [v, u] : sorted_edges(g)) {
    if (u != v && (simple.edge_count() == 0 || simple.edges().back() != edge{u, v})) simple.add_edge(u, v);
  }
  return simple;
}

inline bool is_simple(const graph<>& g) { return simplified(g).edge_count() == g.edge_count(); }

}  // namespace netrel::detail
