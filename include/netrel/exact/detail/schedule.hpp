#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include <netrel/exact/detail/boundary.hpp>
#include <netrel/exact/detail/problem.hpp>

namespace netrel::detail {

/// A sweep holds the boundary's vertices in numbered slots, and a state says which of them the swept part
/// connects. A step decides one element: with one outcome every state is kept, with the other it is changed.
enum class action : std::uint8_t {
  join,       ///< a link between two slots. Up: their blocks merge.
  hand_over,  ///< a vertex's last link, to a new vertex that takes its slot. Down: the slot leaves its block.
  fail,       ///< a new vertex. Down: its slot leaves its block, and is absent.
  // These decide nothing, and change every state.
  mark,    ///< the slot holds a terminal, unless it is absent
  revive,  ///< an absent slot becomes a block of its own, ready to be handed over
  retire,  ///< the slot's vertex has no links left
  open     ///< planar sweep only: a new slot, as a block of its own, shifts the later ones
};

struct sweep_step {
  action kind;
  std::uint32_t slot;
  std::uint32_t other = 0;       ///< the second slot of a join
  std::uint32_t subject = none;  ///< the edge of a join or a hand-over; otherwise the vertex
};

/// What the sweep asks.
enum class goal {
  all_vertices,  ///< every vertex is a terminal, so no block needs a mark
  terminals,     ///< the marked blocks must become one
  survivors      ///< the vertices that are up are the terminals
};

struct schedule {
  goal aim = goal::all_vertices;
  std::vector<sweep_step> steps{};
  std::size_t width = 0;      ///< the most slots in use at once
  std::size_t last_mark = 0;  ///< from this step on, no terminal is still to come
};

template <ring T>
const weights<T>& weights_of(const sweep_step& step, const problem_weights<T>& all) {
  return step.kind == action::fail ? all.node[step.subject] : all.link[step.subject];
}

/// A vertex's edges to the vertices before it. Those that free a slot come first, so that the others meet
/// fewer states. `open_edges` counts each vertex's undecided edges, and is `none` until it is reached.
inline std::vector<arc> backward_arcs(const adjacency& arcs, vertex_id v,
                                      const std::vector<std::uint32_t>& open_edges) {
  std::vector<arc> result;
  for (const bool frees_a_slot : {true, false}) {
    for (const arc& a : arcs[v]) {
      if (open_edges[a.to] != none && (open_edges[a.to] == 1) == frees_a_slot) result.push_back(a);
    }
  }
  return result;
}

/// The frontier sweep's steps for a simple graph. A vertex keeps its slot until it leaves.
inline schedule frontier_schedule(const problem& p, const adjacency& arcs, std::span<const vertex_id> order,
                                  goal aim) {
  schedule plan{aim};
  std::vector<std::uint32_t> open_edges(order.size(), none);
  std::vector<std::uint32_t> slot(order.size());
  std::vector<std::uint32_t> vacant;
  const auto retire = [&](vertex_id v) {
    plan.steps.push_back({action::retire, slot[v], 0, v});
    vacant.push_back(slot[v]);
  };
  for (const vertex_id v : order) {
    const std::vector<arc> backward = backward_arcs(arcs, v, open_edges);
    const bool inherits = !backward.empty() && open_edges[backward[0].to] == 1;
    if (inherits) {
      slot[v] = slot[backward[0].to];
      if (p.node[backward[0].to] != none) plan.steps.push_back({action::revive, slot[v], 0, backward[0].to});
      plan.steps.push_back({action::hand_over, slot[v], 0, backward[0].id});
    } else {
      if (vacant.empty()) vacant.push_back(static_cast<std::uint32_t>(plan.width++));
      slot[v] = vacant.back();
      vacant.pop_back();
    }
    if (p.node[v] != none) plan.steps.push_back({action::fail, slot[v], 0, v});
    if (p.terminal[v] && aim != goal::all_vertices) {
      plan.last_mark = plan.steps.size();
      plan.steps.push_back({action::mark, slot[v], 0, v});
    }
    for (const arc& a : std::span(backward).subspan(inherits ? 1 : 0)) {
      plan.steps.push_back({action::join, slot[v], slot[a.to], a.id});
      if (--open_edges[a.to] == 0) retire(a.to);
    }
    open_edges[v] = static_cast<std::uint32_t>(arcs[v].size() - backward.size());
    if (open_edges[v] == 0) retire(v);
  }
  // The last vertex cuts nothing off by leaving: what reaches it has succeeded.
  if (aim == goal::all_vertices) plan.steps.pop_back();
  return plan;
}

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
