#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/supervisor.hpp>
#include <netrel/cuts/edge_set_range.hpp>
#include <netrel/graph/detail/adjacency.hpp>
#include <netrel/graph/terminals.hpp>

namespace netrel {
namespace detail {

/// Extends a path only by edges from which the target is still within reach, so no branch is barren.
class path_search {
 public:
  path_search(const graph<>& g, vertex_id s, vertex_id t, const edge_set_options& settings)
      : arcs_(g, heading::forward),
        arcs_in_(g, heading::backward),
        target_(t),
        max_size_(settings.max_size),
        guard_(settings.limits),
        choices_{{{s, none}, 0}} {}

  bool next(std::vector<edge_id>& edges) {
    while (!choices_.empty()) {
      guard_.check();
      const choice now = choices_.back();
      choices_.pop_back();
      path_.resize(now.length);
      path_.push_back(now.step);
      if (now.step.to != target_) {
        offer_extensions();
        continue;
      }
      edges.clear();
      for (std::size_t i = 1; i < path_.size(); ++i) edges.push_back(path_[i].id);
      return true;
    }
    return false;
  }

 private:
  struct choice {
    arc step;
    std::size_t length;  // of `path_` before it
  };

  void offer_extensions() {
    buffer<bool> used(arcs_.vertex_count());
    for (const arc& a : path_) used[a.to] = true;
    const buffer<std::uint32_t> distance = distances_from(arcs_in_, target_, used);
    for (const arc& a : arcs_[path_.back().to]) {
      if (distance[a.to] != none && path_.size() + distance[a.to] <= max_size_)
        choices_.push_back({a, path_.size()});
    }
  }

  adjacency arcs_;
  adjacency arcs_in_;
  vertex_id target_;
  std::size_t max_size_;
  supervisor guard_;
  std::vector<choice> choices_;
  std::vector<arc> path_;
};

}  // namespace detail

/// The minimal sets of edges that connect s and t: every path without a repeated vertex, as its edges from s.
/// A one-way edge is followed only from its first end. The delay is O(n m), with or without a size limit.
[[nodiscard]] inline edge_set_range minimal_paths(const graph<>& g, vertex_id s, vertex_id t,
                                                  const edge_set_options& settings = {}) {
  detail::require_distinct_vertices(g, s, t);
  return edge_set_range([search = std::make_shared<detail::path_search>(g, s, t, settings)](
                            std::vector<edge_id>& path) { return search->next(path); });
}

}  // namespace netrel
