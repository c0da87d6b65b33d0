#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/order/boundary.hpp>
#include <netrel/engine/sweep/schedule.hpp>

namespace netrel::detail {

/// The planar sweep's steps, for an order from a circular beam search. A slot is a position on the
/// boundary's curve, so a join is always between neighbours: `slot` and the next, round the circle. A
/// terminal gets its mark as late as it can, since each mark multiplies the states.
class planar_scheduler {
 public:
  planar_scheduler(const adjacency& embedding, const problem& kernel)
      : arcs_(embedding),
        terminal_(kernel.terminal),
        open_edges_(embedding.vertex_count()),
        plan_{kernel.is_all_terminal() ? goal::all_vertices : goal::terminals} {}

  schedule follow(const buffer<vertex_id>& order) && {
    buffer<crossing> boundary;
    for (const vertex_id v : order) {
      if (boundary.empty()) {
        curve_.push_back(v);
      } else {
        take(v, {boundary.data(), boundary.size()});
      }
      buffer<crossing> next;
      cross_vertex({boundary.data(), boundary.size()}, v, arcs_, true, next);
      boundary = std::move(next);
      for (const crossing& c : boundary) open_edges_[v] += c.inner == v ? 1 : 0;
      if (open_edges_[v] == 0 && !boundary.empty()) retire(v);
    }
    mark(order.back());
    return std::move(plan_);
  }

 private:
  [[nodiscard]] NETREL_DETAIL_OUTLINED std::uint32_t position(vertex_id v) const {
    std::uint32_t place = 0;
    while (curve_[place] != v) ++place;
    return place;
  }

  [[nodiscard]] edge_id edge_between(vertex_id v, vertex_id u) const {
    const arc* a = arcs_[v].data();
    while (a->to != u) ++a;
    return a->id;
  }

  void mark(vertex_id v) {
    if (plan_.aim != goal::terminals || !terminal_[v]) return;
    plan_.last_mark = plan_.steps.size();
    plan_.steps.push_back({action::mark, position(v), 0, v});
  }

  void retire(vertex_id v) {
    mark(v);
    plan_.steps.push_back({action::retire, position(v), 0, v});
    curve_.erase(position(v));
  }

  void take(vertex_id v, std::span<const crossing> boundary) {
    const std::size_t start = start_of_run(boundary, v);
    buffer<vertex_id> run;  // v's neighbours on the curve, in order; all but the two outermost leave
    for (std::size_t i = start; run.size() < boundary.size() && boundary[i].outer == v;
         i = (i + 1) % boundary.size()) {
      run.push_back(boundary[i].inner);
    }
    std::size_t split = 0;
    while (split < run.size() && open_edges_[run[split]] != 1) ++split;
    if (split < run.size()) {
      mark(run[split]);
      plan_.steps.push_back({action::hand_over, position(run[split]), 0, edge_between(v, run[split])});
      curve_[position(run[split])] = v;
      run.erase(split);
    } else {
      const bool after_first = curve_.size() == 1 || boundary[(start + 1) % boundary.size()].inner != run[0];
      const std::uint32_t place = position(run[0]) + (after_first ? 1 : 0);
      plan_.steps.push_back({action::open, place, 0, v});
      curve_.insert(place, v);
      plan_.width = std::max(plan_.width, curve_.size());
      split = after_first ? 1 : 0;
    }
    for (std::size_t i = split; i < run.size(); ++i) join(v, run[i], position(v));
    if (split != 0) join(v, run[0], position(run[0]));
  }

  NETREL_DETAIL_OUTLINED void join(vertex_id v, vertex_id u, std::uint32_t left) {
    plan_.steps.push_back({action::join, left, 0, edge_between(v, u)});
    if (--open_edges_[u] == 0) retire(u);
  }

  const adjacency& arcs_;
  const buffer<bool>& terminal_;
  buffer<std::size_t> open_edges_;
  buffer<vertex_id> curve_;
  schedule plan_;
};

}  // namespace netrel::detail
