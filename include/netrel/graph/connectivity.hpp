#pragma once

#include <algorithm>
#include <deque>
#include <optional>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/sort_stably.hpp>
#include <netrel/core/detail/supervisor.hpp>
#include <netrel/graph/detail/adjacency.hpp>
#include <netrel/graph/detail/disjoint_sets.hpp>
#include <netrel/graph/detail/flow_network.hpp>
#include <netrel/graph/terminals.hpp>

namespace netrel {

/// Whether the terminals are connected when nothing has failed.
[[nodiscard]] inline bool is_connected(const graph<>& g, const terminals& chosen = {}) {
  detail::disjoint_sets components(g);
  const std::vector<vertex_id> list = chosen.in(g);
  return std::all_of(list.begin(), list.end(),
                     [&](vertex_id v) { return components.find(v) == components.find(list[0]); });
}

/// Lambda: the fewest edges whose loss separates the terminals. It is 0 if they are apart already and, by
/// convention, for a single terminal. O(lambda m) time for each terminal, and usually far less.
[[nodiscard]] inline std::size_t edge_connectivity(const graph<>& g, const terminals& chosen = {}) {
  const std::vector<vertex_id> list = chosen.in(g);
  if (list.size() == 1) return 0;
  // A minimum cut parts some terminal from all earlier ones. Flow among those crosses no such cut, so it
  // can stay, and then shortens the next search.
  detail::flow_network flow(g);
  detail::buffer<bool> earlier(g.vertex_count());
  std::size_t least = g.edge_count();
  for (std::size_t i = 1; i < list.size(); ++i) {
    earlier[list[i - 1]] = true;
    least = flow.push_up_to(least, list[i], [&](vertex_id v) { return earlier[v]; });
  }
  return least;
}

namespace detail {

/// The most that a graph with as many vertices and edges, loops aside, can have of either connectivity.
inline std::size_t best_possible_connectivity(const graph<>& g) {
  const std::size_t ends = adjacency(g).arc_count();
  return g.vertex_count() < 2 || ends < 2 * (g.vertex_count() - 1) ? 0 : ends / g.vertex_count();
}

}  // namespace detail

/// Whether the graph is connected and has lambda = floor(2m / n), which no graph of its size exceeds.
[[nodiscard]] inline bool is_max_lambda(const graph<>& g) {
  return is_connected(g) && edge_connectivity(g) == detail::best_possible_connectivity(g);
}

/// The most edges on a shortest path, in O(n m) time; none if the graph is not connected.
[[nodiscard]] inline std::optional<std::size_t> diameter(const graph<>& g, const options& limits = {}) {
  if (!is_connected(g)) return std::nullopt;
  const detail::supervisor guard(limits);
  const detail::adjacency arcs(g);
  std::size_t longest = 0;
  for (vertex_id v = 0; v < g.vertex_count(); ++v) {
    guard.check();
    for (const std::uint32_t distance : detail::distances_from(arcs, v))
      longest = std::max<std::size_t>(longest, distance);
  }
  return longest;
}

namespace detail {

/// Sends one more unit from s to t at the least added length (Bellman and Ford). `head[e]` is the end that
/// edge e's unit runs to, or `none`; using an edge against its unit cancels both, and gains its length back.
inline bool add_cheapest_path(const adjacency& arcs, vertex_id s, vertex_id t, std::vector<vertex_id>& head) {
  std::vector<std::int64_t> cost(arcs.vertex_count(), INT64_MAX);
  std::vector<arc> back(arcs.vertex_count());
  buffer<bool> queued(arcs.vertex_count());
  cost[s] = 0;
  for (std::deque<vertex_id> queue{s}; !queue.empty(); queue.pop_front()) {
    const vertex_id v = queue.front();
    queued[v] = false;
    for (const arc& a : arcs[v]) {
      const std::int64_t through = cost[v] + (head[a.id] == none ? 1 : -1);
      if (head[a.id] == a.to || through >= cost[a.to]) continue;
      cost[a.to] = through;
      back[a.to] = {v, a.id};
      if (!queued[a.to]) queue.push_back(a.to);
      queued[a.to] = true;
    }
  }
  if (cost[t] == INT64_MAX) return false;
  for (vertex_id v = t; v != s; v = back[v].to) head[back[v].id] = head[back[v].id] == none ? v : none;
  return true;
}

}  // namespace detail

/// A largest family of edge-disjoint paths from s to t and, among those, one of least total length.
/// Each path lists its edges from s; the shortest comes first.
[[nodiscard]] inline std::vector<std::vector<edge_id>> edge_disjoint_paths(const graph<>& g, vertex_id s,
                                                                           vertex_id t) {
  detail::require_distinct_vertices(g, s, t);
  const detail::adjacency arcs(g);
  std::vector<vertex_id> head(g.edge_count(), detail::none);
  std::vector<std::vector<edge_id>> paths;
  while (detail::add_cheapest_path(arcs, s, t, head)) paths.emplace_back();
  for (std::vector<edge_id>& path : paths) {
    for (vertex_id v = s; v != t;) {
      path.push_back(std::find_if(arcs[v].begin(), arcs[v].end(), [&](detail::arc a) {
                       return head[a.id] == a.to;
                     })->id);
      v = std::exchange(head[path.back()], detail::none);
    }
  }
  detail::sort_stably(
      paths, [](const auto& a, const auto& b) { return a.size() != b.size() ? a.size() < b.size() : a < b; });
  return paths;
}

}  // namespace netrel
