#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include <netrel/engine/order/boundary.hpp>
#include <netrel/engine/sweep/schedule.hpp>

namespace netrel::detail {

/// The planar sweep's steps, for an order from a circular beam search. A slot is a position on the
/// boundary's curve, so a join is always between neighbours: `slot` and the next, round the circle.
class planar_scheduler {
 public:
  explicit planar_scheduler(const adjacency& embedding)
      : arcs_(embedding), open_edges_(embedding.vertex_count()) {}

  schedule follow(std::span<const vertex_id> order) && {
    std::vector<crossing> boundary;
    for (const vertex_id v : order) {
      boundary.empty() ? curve_.push_back(v) : take(v, boundary);
      std::vector<crossing> next;
      cross_vertex(boundary, v, arcs_, true, next);
      boundary = std::move(next);
      open_edges_[v] = static_cast<std::size_t>(
          std::count_if(boundary.begin(), boundary.end(), [&](crossing c) { return c.inner == v; }));
      if (open_edges_[v] == 0 && !boundary.empty()) retire(v);
    }
    return std::move(plan_);
  }

 private:
  [[nodiscard]] std::uint32_t position(vertex_id v) const {
    return static_cast<std::uint32_t>(std::find(curve_.begin(), curve_.end(), v) - curve_.begin());
  }

  [[nodiscard]] edge_id edge_between(vertex_id v, vertex_id u) const {
    return std::find_if(arcs_[v].begin(), arcs_[v].end(), [u](arc a) { return a.to == u; })->id;
  }

  void retire(vertex_id v) {
    plan_.steps.push_back({action::retire, position(v), 0, v});
    curve_.erase(curve_.begin() + position(v));
  }

  void take(vertex_id v, std::span<const crossing> boundary) {
    const std::size_t start = start_of_run(boundary, v);
    std::vector<vertex_id> run;  // v's neighbours on the curve, in order; all but the two outermost leave
    for (std::size_t i = start; run.size() < boundary.size() && boundary[i].outer == v;
         i = (i + 1) % boundary.size()) {
      run.push_back(boundary[i].inner);
    }
    const auto leaves = [this](vertex_id u) { return open_edges_[u] == 1; };
    auto split = std::find_if(run.begin(), run.end(), leaves);
    if (split != run.end()) {
      plan_.steps.push_back({action::hand_over, position(*split), 0, edge_between(v, *split)});
      curve_[position(*split)] = v;
      split = run.erase(split);
    } else {
      const bool after_first = curve_.size() == 1 || boundary[(start + 1) % boundary.size()].inner != run[0];
      const std::uint32_t place = position(run[0]) + (after_first ? 1 : 0);
      plan_.steps.push_back({action::open, place, 0, v});
      curve_.insert(curve_.begin() + place, v);
      plan_.width = std::max(plan_.width, curve_.size());
      split = run.begin() + (after_first ? 1 : 0);
    }
    for (auto u = split; u != run.end(); ++u) join(v, *u, position(v));
    if (split != run.begin()) join(v, run.front(), position(run.front()));
  }

  void join(vertex_id v, vertex_id u, std::uint32_t left) {
    plan_.steps.push_back({action::join, left, 0, edge_between(v, u)});
    if (--open_edges_[u] == 0) retire(u);
  }

  const adjacency& arcs_;
  std::vector<std::size_t> open_edges_;
  std::vector<vertex_id> curve_;
  schedule plan_;
};

}  // namespace netrel::detail
