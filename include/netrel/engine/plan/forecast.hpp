#pragma once

#include <cmath>

#include <netrel/engine/order/crossings.hpp>
#include <netrel/engine/plan/kernel_plan.hpp>
#include <netrel/engine/reduce/recipe.hpp>

namespace netrel::detail {

/// What the user is told to expect. Bids leave out what hardly helps to choose: the fixed costs, and the
/// crossings, which slow all engines alike.
template <on_demand = void>
NETREL_DETAIL_COLD double forecast(const recipe& arithmetic, const buffer<kernel_plan>& kernels,
                                   double evaluations) {
  double once = nanoseconds::call;
  double each =
      nanoseconds::recipe_element * static_cast<double>(arithmetic.inputs + arithmetic.steps.size());
  for (const kernel_plan& plan : kernels) {
    if (plan.method == engine::pivotal) continue;
    double growth = 1;
    if (plan.method == engine::frontier) growth = growth_by_crossings(plan.kernel, plan.steps.width, false);
    if (plan.joins && !plan.joins->leaves_out_states())
      growth = growth_by_crossings(plan.joins->plan.whole, plan.steps.width, true);
    if (plan.method == engine::planar) once += nanoseconds::planar_half_word * std::exp2(plan.steps.width);
    each += nanoseconds::call + nanoseconds::sweep_step * static_cast<double>(plan.steps.steps.size()) +
            growth * plan.nanoseconds;
  }
  return once + each * evaluations;
}

}  // namespace netrel::detail
