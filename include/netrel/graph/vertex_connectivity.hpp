#pragma once

#include <algorithm>
#include <vector>

#include <netrel/graph/connectivity.hpp>
#include <netrel/graph/detail/simple_graph.hpp>

namespace netrel {
namespace detail {

/// Paths that share no inner vertex, as a flow: vertex v is the arc from 2v to 2v + 1, with room for one.
class vertex_flow {
 public:
  explicit vertex_flow(const graph<>& g) : flow_(2 * g.vertex_count()), vertices_(g.vertex_count()) {
    for (vertex_id v = 0; v < vertices_; ++v) flow_.add(2 * v, 2 * v + 1, 1, 0);
    for (const edge& e : require_two_way(g).edges()) {
      flow_.add(2 * e.u + 1, 2 * e.v, 1, 0);
      flow_.add(2 * e.v + 1, 2 * e.u, 1, 0);
    }
  }

  /// How many paths there are, up to `most`. `inner`, if given, gets the vertices that they pass.
  std::size_t paths(vertex_id s, vertex_id t, std::size_t most, std::vector<vertex_id>* inner = nullptr) {
    const std::size_t count = flow_.push_up_to(most, 2 * s + 1, [t](vertex_id v) { return v == 2 * t; });
    for (vertex_id v = 0; inner != nullptr && v < vertices_; ++v) {
      if (flow_.capacity(2 * std::size_t{v} + 1) > 0) inner->push_back(v);
    }
    flow_.undo_to(0);
    return count;
  }

  void set_removed(vertex_id v, bool removed) { flow_.capacity(2 * std::size_t{v}) = removed ? 0 : 1; }

 private:
  flow_network flow_;
  std::size_t vertices_;
};

/// Pairs of which every minimum vertex cut of a simple graph separates one. The cut misses a vertex of least
/// degree, and parts it from another; or holds it, and parts two of its neighbours (Esfahanian and Hakimi).
inline std::vector<edge> critical_pairs(const adjacency& arcs) {
  vertex_id x = 0;
  for (vertex_id v = 0; v < arcs.vertex_count(); ++v) x = arcs[v].size() < arcs[x].size() ? v : x;
  std::vector<edge> pairs;
  const auto add_if_apart = [&](vertex_id u, vertex_id v) {
    if (u != v && std::none_of(arcs[u].begin(), arcs[u].end(), [v](arc a) { return a.to == v; }))
      pairs.push_back({u, v});
  };
  for (vertex_id v = 0; v < arcs.vertex_count(); ++v) add_if_apart(x, v);
  for (const arc& a : arcs[x]) {
    for (const arc& b : arcs[x]) {
      if (a.to < b.to) add_if_apart(a.to, b.to);
    }
  }
  return pairs;
}

/// Whether every set of `size` vertices that separates the pair holds all neighbours of some vertex. Such a
/// set has one vertex of each of `size` disjoint paths, so it is built from the vertices of a flow.
inline bool separators_isolate(vertex_flow& flow, const adjacency& arcs, edge pair, std::size_t size,
                               const supervisor& guard) {
  std::vector<std::vector<vertex_id>> unfinished{{}};  // each ascending, so that no set comes twice
  while (!unfinished.empty()) {
    guard.check();
    const std::vector<vertex_id> removed = std::move(unfinished.back());
    unfinished.pop_back();
    const std::size_t missing = size - removed.size();
    std::vector<vertex_id> inner;
    for (const vertex_id v : removed) flow.set_removed(v, true);
    const bool completes = flow.paths(pair.u, pair.v, missing + 1, &inner) == missing;
    for (const vertex_id v : removed) flow.set_removed(v, false);
    if (!completes) continue;
    const auto is_removed = [&](arc a) { return std::binary_search(removed.begin(), removed.end(), a.to); };
    const auto is_isolated = [&](arc a) {
      return !is_removed(a) && std::all_of(arcs[a.to].begin(), arcs[a.to].end(), is_removed);
    };
    if (missing == 0 && std::none_of(arcs[removed[0]].begin(), arcs[removed[0]].end(), is_isolated))
      return false;
    for (std::size_t i = 0; i + missing <= inner.size() && missing > 0; ++i) {
      if (removed.empty() || inner[i] > removed.back()) unfinished.emplace_back(removed).push_back(inner[i]);
    }
  }
  return true;
}

}  // namespace detail

/// Chi: the fewest vertices whose loss disconnects the rest; n - 1 if all are adjacent. O(chi n m) time.
[[nodiscard]] inline std::size_t vertex_connectivity(const graph<>& g, const options& limits = {}) {
  if (!is_connected(g)) return 0;
  const detail::supervisor guard(limits);
  const graph<> simple = detail::simplified(g);
  detail::vertex_flow flow(simple);
  std::size_t least = g.vertex_count() - 1;
  for (const edge& pair : detail::critical_pairs(detail::adjacency(simple))) {
    guard.check();
    if (least > 1) least = flow.paths(pair.u, pair.v, least);
  }
  return least;
}

/// The most paths from s to t that share no other vertex. An edge from s to t is such a path; without one,
/// this is also the fewest vertices whose loss separates the two.
[[nodiscard]] inline std::size_t vertex_connectivity(const graph<>& g, vertex_id s, vertex_id t) {
  detail::require_distinct_vertices(g, s, t);
  return detail::vertex_flow(g).paths(s, t, g.edge_count());
}

/// Whether the graph is connected and has chi = floor(2m / n), or n - 1 if that is less.
[[nodiscard]] inline bool is_max_chi(const graph<>& g, const options& limits = {}) {
  return is_connected(g) && vertex_connectivity(g, limits) ==
                                std::min(detail::best_possible_connectivity(g), g.vertex_count() - 1);
}

/// Whether the graph is max-chi, and the loss of any chi vertices that disconnect it isolates a vertex.
/// Meant for graphs of up to some hundreds of vertices, and of chi up to about 15.
[[nodiscard]] inline bool is_super_chi(const graph<>& g, const options& limits = {}) {
  const detail::supervisor guard(limits);
  if (!is_max_chi(g, limits)) return false;
  const graph<> simple = detail::simplified(g);
  const detail::adjacency arcs(simple);
  detail::vertex_flow flow(simple);
  const std::vector<edge> pairs = detail::critical_pairs(arcs);
  return std::all_of(pairs.begin(), pairs.end(), [&, chi = detail::best_possible_connectivity(g)](edge pair) {
    return detail::separators_isolate(flow, arcs, pair, chi, guard);
  });
}

}  // namespace netrel
