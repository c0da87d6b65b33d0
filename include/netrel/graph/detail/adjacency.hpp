#pragma once

#include <numeric>
#include <span>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/graph/graph.hpp>

namespace netrel::detail {

/// An edge as seen from one of its ends.
struct arc {
  vertex_id to;
  edge_id id;
};

/// Which way one-way edges are followed.
enum class heading { forward, backward };

/// The arcs out of every vertex, in one array. Loops are left out: they never connect anything.
class adjacency {
 public:
  explicit adjacency(const graph<>& g) : adjacency(require_two_way(g), heading::forward) {}

  NETREL_DETAIL_OUTLINED adjacency(const graph<>& g, heading way) : first_(g.vertex_count() + 2) {
    for (const bool are_counted : {false, true}) {
      for (edge_id id = 0; id < g.edge_count(); ++id) {
        const edge& e = g.edges()[id];
        for (const heading own : {heading::forward, heading::backward}) {
          if (e.u == e.v || (own != way && g.is_one_way(id))) continue;
          const vertex_id from = own == heading::forward ? e.u : e.v;
          if (are_counted) arcs_[first_[from + 1]++] = {e.u ^ e.v ^ from, id};
          if (!are_counted) ++first_[from + 2];
        }
      }
      if (are_counted) break;
      std::partial_sum(first_.begin(), first_.end(), first_.begin());
      arcs_.resize(first_.back());
    }
    first_.pop_back();
  }

  [[nodiscard]] std::size_t vertex_count() const { return first_.size() - 1; }
  [[nodiscard]] std::size_t arc_count() const { return arcs_.size(); }
  [[nodiscard]] std::span<const arc> operator[](vertex_id v) const {
    return {arcs_.data() + first_[v], first_[v + 1] - first_[v]};
  }
  /// The first of the vertex's arcs, for putting them in another order.
  [[nodiscard]] arc* first_arc(vertex_id v) { return arcs_.data() + first_[v]; }

 private:
  buffer<std::uint32_t> first_;
  buffer<arc> arcs_;
};

/// The number of edges on a shortest path from `source` to every vertex; `none` where there is no path.
NETREL_DETAIL_OUTLINED inline buffer<std::uint32_t> distances_from(const adjacency& arcs, vertex_id source,
                                                                   const buffer<bool>& barred = {}) {
  buffer<std::uint32_t> distance(arcs.vertex_count(), none);
  buffer<vertex_id> queue(1, source);
  distance[source] = 0;
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const arc& a : arcs[queue[i]]) {
      if (distance[a.to] != none || (!barred.empty() && barred[a.to])) continue;
      distance[a.to] = distance[queue[i]] + 1;
      queue.push_back(a.to);
    }
  }
  return distance;
}

/// The vertices to which a path leads from any of those that are marked.
inline buffer<bool> reached_from(const adjacency& arcs, buffer<bool> marked) {
  buffer<vertex_id> queue;
  for (vertex_id v = 0; v < marked.size(); ++v) {
    if (marked[v]) queue.push_back(v);
  }
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const arc& a : arcs[queue[i]]) {
      if (!marked[a.to]) queue.push_back(a.to);
      marked[a.to] = true;
    }
  }
  return marked;
}

}  // namespace netrel::detail
