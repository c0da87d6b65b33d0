#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <netrel/engine/plan/solve_kernel.hpp>

namespace netrel::detail {

/// All that can be decided about a problem before its probabilities are known. It serves any number of
/// evaluations, in any number types, also from several threads.
struct exact_plan {
  recipe arithmetic;
  std::vector<kernel_plan> kernels;

  exact_plan(const problem& whole, const plan_purpose& purpose, supervisor& guard) {
    guard.check();
    reduction reduced = reduce(whole, whole.link.size() + whole.node.size());
    arithmetic = std::move(reduced.arithmetic);
    for (problem& kernel : reduced.kernels) kernels.push_back(plan_kernel(std::move(kernel), purpose, guard));
    // The costliest first: if a limit is going to end the computation, no other work is wasted.
    const auto costliest = std::max_element(
        kernels.begin(), kernels.end(),
        [](const kernel_plan& a, const kernel_plan& b) { return a.nanoseconds < b.nanoseconds; });
    if (costliest != kernels.begin()) std::iter_swap(kernels.begin(), costliest);
  }

  /// `given` holds the links by id, and then the nodes.
  template <ring T>
  [[nodiscard]] probability<T> evaluate(const std::vector<probability<T>>& given, supervisor& guard) const {
    const std::vector<outcomes<working_t<T>>> elements = arithmetic.elements<working_t<T>>(given, &guard);
    probability<working_t<T>> result = arithmetic.required_are_up(elements, &guard);
    for (const kernel_plan& kernel : kernels) result = both(result, solve_kernel<T>(kernel, elements, guard));
    return narrow<T>(result);
  }
};

}  // namespace netrel::detail
