#pragma once

#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/dense/subset_recurrence.hpp>
#include <netrel/engine/frontier/frontier_sweep.hpp>
#include <netrel/engine/pivotal/pivotal.hpp>
#include <netrel/engine/plan/kernel_plan.hpp>
#include <netrel/engine/planar/marked_sweep.hpp>

namespace netrel::detail {

/// The weights of success and of failure, over all outcomes in which no link is fatal.
template <ring T>
weights<T> run_engine(const kernel_plan& plan, const problem_weights<T>& all, supervisor& guard) {
  // These two know their work beforehand, and the others count it as they go.
  if (plan.method == engine::subsets || plan.method == engine::planar) guard.spend(plan.nanoseconds);
  if (plan.method == engine::subsets) return subset_recurrence<T>(plan.kernel, all, guard).solve();
  if (plan.method == engine::tree) {
    if constexpr (std::same_as<T, double>) {
      return plan.joins->solve(all, guard);
    } else {
      return join_to_end(plan.joins->plan, *plan.joins->shapes(false, guard), all, guard);
    }
  }
  if (plan.method == engine::planar && plan.steps.aim == goal::terminals)
    return run_to_end(marked_sweep<T>(plan.steps, all, *plan.tables, guard), plan.steps, guard).result();
  if (plan.method == engine::planar) {
    return run_to_end(planar_sweep<T>(plan.steps, all, *plan.tables, guard), plan.steps, guard).result();
  }
  return with_state_for(plan.steps, guard, [&]<class State>(State) {
    constexpr double worth_sharding = 2e7;  // in nanoseconds; each rank does less by itself
    frontier_sweep<State, T> sweep(plan.steps, all, guard,
                                   plan.nanoseconds < worth_sharding ? nullptr : guard.ranks());
    return sweep.result_of(run_to_end(sweep, plan.steps, guard));
  });
}

/// From the masses at `weigh_given_harmless`. Rounding makes their total drift from 1; dividing by it takes
/// that error out of both sides.
template <std::floating_point T>
probability<extended> kernel_value(const kernel_plan& plan, const buffer<outcomes<extended>>& elements,
                                   const weights<T>& masses) {
  return both(links_are_harmless(plan.kernel, elements),
              given_harmless<extended>({extended(masses.up), extended(masses.down), extended(0)}));
}

template <ring T>
probability<working_t<T>> solve_kernel(const kernel_plan& plan,
                                       const buffer<outcomes<working_t<T>>>& elements, supervisor& guard) {
  if (plan.method == engine::pivotal) return solve_by_pivoting(plan.kernel, elements, guard);
  if constexpr (std::floating_point<T>) {
    return kernel_value(plan, elements,
                        run_engine(plan, weigh_given_harmless<T>(plan.kernel, elements), guard));
  } else {
    const auto convert = [&](element_id e) { return weights<T>{elements[e].up, elements[e].down}; };
    const weights<T> masses = run_engine(plan, weigh<T>(plan.kernel, convert), guard);
    return sides<T>(masses.up, masses.down + links_are_harmless(plan.kernel, elements).down);
  }
}

NETREL_DETAIL_PRECOMPILED(solve_kernel<double>);

}  // namespace netrel::detail
