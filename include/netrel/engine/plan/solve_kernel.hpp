#pragma once

#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/dense/subset_recurrence.hpp>
#include <netrel/engine/frontier/frontier_sweep.hpp>
#include <netrel/engine/pivotal/pivotal.hpp>
#include <netrel/engine/plan/kernel_plan.hpp>
#include <netrel/engine/planar/planar_sweep.hpp>

namespace netrel::detail {

/// The weights of success and of failure, over all outcomes in which no link is fatal.
template <ring T>
weights<T> run_engine(const kernel_plan& plan, const problem_weights<T>& all, supervisor& guard) {
  if (plan.method == engine::subsets) return subset_recurrence<T>(plan.kernel, all, guard).solve();
#ifdef NETREL_TREE_ENGINE
  if (plan.method == engine::tree) return join_to_end(plan.joins, {}, all, guard);
#endif
  if (plan.method == engine::planar) {
    return run_to_end(planar_sweep<T>(plan.steps, all, *plan.tables, guard), plan.steps, guard).result();
  }
  return with_state_for(plan.steps, guard, [&]<class State>(State) {
    return run_to_end(frontier_sweep<State, T>(plan.steps, all, guard), plan.steps, guard).result();
  });
}

template <ring T>
probability<working_t<T>> solve_kernel(const kernel_plan& plan,
                                       const buffer<outcomes<working_t<T>>>& elements, supervisor& guard) {
  using W = working_t<T>;
  if (plan.method == engine::pivotal) return solve_by_pivoting(plan.kernel, elements, guard);
  const probability<W> harmless = links_are_harmless(plan.kernel, elements);
  if constexpr (std::floating_point<T>) {
    // The engine works on chances given that no link is fatal, which cannot underflow together. Their
    // rounding makes the total mass drift from 1; dividing by it takes that error out of both sides.
    const auto convert = [&](element_id e) {
      const probability<T> p = narrow<T>(given_harmless(elements[e]));
      return weights<T>{p.up, p.down};
    };
    const weights<T> masses = run_engine(plan, weigh<T>(plan.kernel, convert), guard);
    return both(harmless, given_harmless<W>({W(masses.up), W(masses.down), W(0)}));
  } else {
    const auto convert = [&](element_id e) { return weights<T>{elements[e].up, elements[e].down}; };
    const weights<T> masses = run_engine(plan, weigh<T>(plan.kernel, convert), guard);
    return sides<T>(masses.up, masses.down + harmless.down);
  }
}

NETREL_DETAIL_PRECOMPILED(solve_kernel<double>);

}  // namespace netrel::detail
