#pragma once

#include <cmath>
#include <memory>

#include <netrel/engine/planar/cap_tables.hpp>
#include <netrel/engine/sweep/schedule.hpp>

#ifdef NETREL_TREE_ENGINE
#include <netrel/engine/tree/tree_engine.hpp>
#endif

namespace netrel::detail {

/// How one kernel is to be solved.
struct kernel_plan {
  problem kernel;
  engine method = engine::pivotal;
  double nanoseconds = HUGE_VAL;  ///< estimated, for one evaluation in `double`
  schedule steps{};               ///< for the two sweeps
  std::unique_ptr<cap_tables> tables{};
#ifdef NETREL_TREE_ENGINE
  join_plan joins{};
#endif
};

/// What the plan is for.
struct plan_purpose {
  double evaluations = 1;      ///< in units of one in `double`; more of them are worth a longer search
  bool needs_a_sweep = false;  ///< the caller works on the levels of a sweep
  double most_nanoseconds = HUGE_VAL;  ///< for one search for an order
};

/// Each engine that applies bids its estimated time, and a search for an order must beat the bids so far.
template <on_demand = void>
NETREL_DETAIL_COLD kernel_plan plan_kernel(problem kernel, const plan_purpose& purpose, supervisor& guard);

NETREL_DETAIL_PRECOMPILED(plan_kernel<>);

}  // namespace netrel::detail

#ifndef NETREL_COMPILED
#include <netrel/engine/plan/bidding.hpp>
#endif
