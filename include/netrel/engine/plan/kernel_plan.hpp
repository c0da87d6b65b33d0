#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include <netrel/core/detail/extended.hpp>
#include <netrel/engine/joins/tree_engine.hpp>
#include <netrel/engine/planar/cap_tables.hpp>
#include <netrel/engine/sweep/schedule.hpp>

namespace netrel::detail {

/// How one kernel is to be solved.
struct kernel_plan {
  problem kernel;
  engine method = engine::pivotal;
  double nanoseconds = HUGE_VAL;  ///< estimated, for one evaluation in `double`
  schedule steps{};               ///< for the two sweeps
  std::unique_ptr<cap_tables> tables{};
  std::shared_ptr<const kernel_joins<>> joins{};
};

/// The engines work on chances given that no link is fatal, which cannot underflow together.
template <ring T>
problem_weights<T> weigh_given_harmless(const problem& kernel,
                                        const buffer<outcomes<working_t<T>>>& elements) {
  return weigh<T>(kernel, [&](element_id e) {
    const probability<T> p = narrow<T>(given_harmless(elements[e]));
    return weights<T>{p.up, p.down};
  });
}

/// What the plan is for.
struct plan_purpose {
  double evaluations = 1;  ///< in units of one in `double`; more of them are worth a longer search
  bool goes_back = false;  ///< the caller walks the steps backwards too, which sweeps and joins allow
  double most_nanoseconds = HUGE_VAL;  ///< for one search for an order
  bool is_repeated = false;            ///< the evaluations are separate ones, and not one in a slow type
  /// The chances of the elements, if the plan is for one evaluation in `double`.
  const std::vector<probability<double>>* chances = nullptr;
};

/// The elements at the purpose's chances. They are worked out only if a bid asks for them.
using elements_on_demand = function_ref<const buffer<outcomes<extended>>&()>;

/// Each engine that applies bids its estimated time, and a search for an order must beat the bids so far.
template <on_demand = void>
NETREL_DETAIL_COLD kernel_plan plan_kernel(problem kernel, const plan_purpose& purpose, supervisor& guard,
                                           const elements_on_demand* elements = nullptr);

NETREL_DETAIL_PRECOMPILED(plan_kernel<>);

}  // namespace netrel::detail

#ifndef NETREL_COMPILED
#include <netrel/engine/plan/bidding.hpp>
#endif
