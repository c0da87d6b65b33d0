#pragma once

#include <utility>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/plan/forecast.hpp>
#include <netrel/engine/plan/solve_kernel.hpp>

namespace netrel::detail {

/// All that is decided about a problem before it is evaluated. The chances may have steered the choice of an
/// engine, but the plan is right for any others. Several threads may evaluate it at once.
struct exact_plan {
  recipe arithmetic;
  buffer<kernel_plan> kernels;
  std::size_t costliest = 0;

  /// The costliest comes first: if a limit is going to end the computation, no other work is wasted.
  [[nodiscard]] const kernel_plan& in_turn(std::size_t turn) const {
    return kernels[(costliest + turn) % kernels.size()];
  }

  /// Estimated, for one evaluation in `double`.
  [[nodiscard]] double nanoseconds() const {
    double sum = 0;
    for (const kernel_plan& kernel : kernels)
      sum += kernel.method == engine::pivotal ? 0 : kernel.nanoseconds;
    return sum;
  }

  [[nodiscard]] bool leaves_out_states() const {
    bool any = false;
    for (const kernel_plan& kernel : kernels)
      any = any || (kernel.joins && kernel.joins->leaves_out_states());
    return any;
  }
};

/// An `element_count` of 0 stands for one element for each edge and vertex.
template <on_demand = void>
NETREL_DETAIL_COLD exact_plan make_plan(const problem& whole, const plan_purpose& purpose, supervisor& guard,
                                        std::size_t element_count = 0) {
  guard.check();
  reduction reduced =
      reduce(whole, element_count > 0 ? element_count : whole.link.size() + whole.node.size());
  exact_plan plan{std::move(reduced.arithmetic), {}};
  buffer<outcomes<extended>> known;
  const auto work_out = [&]() -> const buffer<outcomes<extended>>& {
    if (known.empty()) known = plan.arithmetic.elements<extended>(*purpose.chances, &guard);
    return known;
  };
  const elements_on_demand elements = work_out;
  for (problem& kernel : reduced.kernels) {
    plan.kernels.push_back(
        plan_kernel(std::move(kernel), purpose, guard, purpose.chances == nullptr ? nullptr : &elements));
    if (plan.kernels.back().nanoseconds > plan.kernels[plan.costliest].nanoseconds)
      plan.costliest = plan.kernels.size() - 1;
  }
  guard.announce(forecast(plan.arithmetic, plan.kernels, purpose.evaluations));
  return plan;
}

/// In `T`'s own arithmetic. `given` holds the links by id, and then the nodes.
template <ring T>
probability<T> evaluate_directly(const exact_plan& plan, const std::vector<probability<T>>& given,
                                 supervisor& guard) {
  const buffer<outcomes<working_t<T>>> elements = plan.arithmetic.elements<working_t<T>>(given, &guard);
  probability<working_t<T>> result = plan.arithmetic.required_are_up(elements, &guard);
  for (std::size_t i = 0; i < plan.kernels.size(); ++i)
    result = both(result, solve_kernel<T>(plan.in_turn(i), elements, guard));
  return narrow<T>(result);
}

NETREL_DETAIL_PRECOMPILED(make_plan<>);
NETREL_DETAIL_PRECOMPILED(evaluate_directly<double>);

}  // namespace netrel::detail
