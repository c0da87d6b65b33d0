#pragma once

#include <algorithm>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/order/work_model.hpp>
#include <netrel/graph/detail/adjacency.hpp>

namespace netrel::detail {

/// A vertex at the far end of `from`'s component.
inline vertex_id farthest_from(const adjacency& arcs, vertex_id from) {
  const buffer<std::uint32_t> distance = distances_from(arcs, from);
  vertex_id best = from;
  for (vertex_id v = 0; v < distance.size(); ++v) {
    if (distance[v] == none) continue;
    if (distance[v] > distance[best] || (distance[v] == distance[best] && arcs[v].size() < arcs[best].size()))
      best = v;
  }
  return best;
}

/// Always takes the vertex that leaves the narrowest boundary, in O(m log m) time for a simple graph.
/// This is all the search that a small or a long and thin graph is worth.
class greedy_search {
 public:
  /// A vertex with `hub_degree` neighbours or more is taken as soon as it is seen.
  greedy_search(const adjacency& arcs, const buffer<bool>& terminal, work_model& model,
                std::size_t hub_degree)
      : arcs_(arcs),
        terminal_(terminal),
        model_(model),
        hub_degree_(hub_degree),
        vertices_(arcs.vertex_count()) {}

  vertex_order from(vertex_id start) && {
    take(start);
    for (vertex_id unseen = 0; order_.vertices.size() < vertices_.size();) {
      if (queue_.empty()) {
        while (vertices_[unseen].taken) ++unseen;
        take(unseen);
        continue;
      }
      const vertex_id v = queue_[0].vertex;
      std::pop_heap(queue_.begin(), queue_.end());
      queue_.pop_back();
      if (!vertices_[v].taken) take(v);
    }
    return std::move(order_);
  }

 private:
  struct vertex {
    bool taken = false;
    std::uint32_t taken_neighbours = 0;
    std::uint32_t would_free = 0;  // boundary vertices that wait for this one alone
    std::uint32_t first_seen = none;
  };

  struct candidate {
    std::uint64_t merit;  // how much it narrows the boundary, and then its taken neighbours
    std::uint32_t first_seen;
    vertex_id vertex;

    bool operator<(const candidate& other) const {
      return merit < other.merit || (merit == other.merit && first_seen > other.first_seen);
    }
  };

  [[nodiscard]] std::size_t open_edges(vertex_id v) const {
    return arcs_[v].size() - vertices_[v].taken_neighbours;
  }

  /// A vertex's rank only ever improves, so its older entries in the queue do no harm.
  NETREL_DETAIL_OUTLINED void offer(vertex_id v) {
    vertex& c = vertices_[v];
    c.first_seen = std::min(c.first_seen, clock_++);
    const std::uint64_t narrowing =
        arcs_[v].size() >= hub_degree_ ? none : c.would_free + (open_edges(v) > 0 ? 0 : 1);
    queue_.push_back({narrowing << 32 | c.taken_neighbours, c.first_seen, v});
    std::push_heap(queue_.begin(), queue_.end());
  }

  NETREL_DETAIL_OUTLINED void note_if_waiting_for_one(vertex_id v) {
    if (open_edges(v) != 1) return;
    for (const arc& last : arcs_[v]) {
      if (vertices_[last.to].taken) continue;
      ++vertices_[last.to].would_free;
      return offer(last.to);
    }
  }

  void take(vertex_id v) {
    vertex& c = vertices_[v];
    c.taken = true;
    if (terminal_[v]) ++terminals_;
    order_.vertices.push_back(v);
    order_.work += model_.work(width_, c.taken_neighbours, c.would_free, terminals_);
    width_ = width_ + (open_edges(v) > 0 ? 1 : 0) - c.would_free;
    for (const arc& a : arcs_[v]) {
      ++vertices_[a.to].taken_neighbours;
      vertices_[a.to].taken ? note_if_waiting_for_one(a.to) : offer(a.to);
    }
    note_if_waiting_for_one(v);
  }

  const adjacency& arcs_;
  const buffer<bool>& terminal_;
  work_model& model_;
  std::size_t hub_degree_;
  buffer<vertex> vertices_;
  buffer<candidate> queue_;  // a heap
  vertex_order order_{{}, 0};
  std::size_t width_ = 0;
  std::size_t terminals_ = 0;
  std::uint32_t clock_ = 0;
};

}  // namespace netrel::detail
