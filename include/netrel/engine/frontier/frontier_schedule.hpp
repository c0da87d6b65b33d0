#pragma once

#include <cstdint>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/sweep/schedule.hpp>
#include <netrel/graph/detail/adjacency.hpp>

namespace netrel::detail {

/// A vertex's edges to the vertices before it. Those that free a slot come first, so that the others meet
/// fewer states. `open_edges` counts each vertex's undecided edges, and is `none` until it is reached.
NETREL_DETAIL_OUTLINED inline buffer<arc> backward_arcs(const adjacency& arcs, vertex_id v,
                                                        const buffer<std::uint32_t>& open_edges) {
  buffer<arc> result;
  for (const bool frees_a_slot : {true, false}) {
    for (const arc& a : arcs[v]) {
      if (open_edges[a.to] != none && (open_edges[a.to] == 1) == frees_a_slot) result.push_back(a);
    }
  }
  return result;
}

/// The frontier sweep's steps for a simple graph. A vertex keeps its slot until it leaves.
inline schedule frontier_schedule(const problem& p, const adjacency& arcs, const buffer<vertex_id>& order,
                                  goal aim) {
  schedule plan{aim};
  buffer<std::uint32_t> open_edges(order.size(), none);
  buffer<std::uint32_t> slot(order.size());
  buffer<std::uint32_t> vacant;
  const auto retire = [&](vertex_id v) {
    plan.steps.push_back({action::retire, slot[v], 0, v});
    vacant.push_back(slot[v]);
  };
  for (const vertex_id v : order) {
    const buffer<arc> backward = backward_arcs(arcs, v, open_edges);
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
    for (std::size_t i = inherits ? 1 : 0; i < backward.size(); ++i) {
      const arc a = backward[i];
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

}  // namespace netrel::detail
