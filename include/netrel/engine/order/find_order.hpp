#pragma once

#include <cmath>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/engine/order/work_model.hpp>
#include <netrel/graph/detail/adjacency.hpp>

namespace netrel::detail {

/// What an order is worth to the sweep that will use it.
struct search_economy {
  double nanoseconds_per_state;  ///< over all the evaluations that the plan will serve
  double most_nanoseconds = HUGE_VAL;
  double work_bound = HUGE_VAL;  ///< what another engine has offered already
  bool must_succeed = false;
  bool is_exact =
      true;  ///< past a week of work no order will help, and a long search only delays the refusal
};

/// For any simple graph, in O(m log m) time.
template <on_demand = void>
vertex_order greedy_order(const problem& p, const adjacency& arcs);

/// Searches with ever wider beams, until the search has cost a fair share of the best sweep found, or a fifth
/// of that and has long stopped paying. The attempts of a round run side by side, and their number is fixed,
/// so threads do not change the result.
template <on_demand = void>
NETREL_DETAIL_COLD vertex_order search_order(const adjacency& arcs, const problem& kernel, bool circular,
                                             vertex_order best, const search_economy& economy,
                                             supervisor& guard);

/// An order for any simple graph, connected or not.
template <on_demand = void>
vertex_order find_order(const problem& p, const adjacency& arcs, double nanoseconds_per_state,
                        double most_nanoseconds, supervisor& guard);

NETREL_DETAIL_PRECOMPILED(greedy_order<>);
NETREL_DETAIL_PRECOMPILED(search_order<>);
NETREL_DETAIL_PRECOMPILED(find_order<>);

}  // namespace netrel::detail

#ifndef NETREL_COMPILED
#include <netrel/engine/order/order_search.hpp>
#endif
