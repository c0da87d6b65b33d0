#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include <netrel/engine/residues/double_lanes.hpp>
#include <netrel/engine/residues/modular_passes.hpp>

namespace netrel::detail {

/// `evaluate_directly` for up to one model a lane.
template <on_demand = void>
void evaluate_in_lanes(const exact_plan& plan, std::span<const std::vector<probability<double>>> models,
                       probability<double>* values, supervisor& guard) {
  std::vector<buffer<outcomes<extended>>> elements;
  std::vector<probability<extended>> products;
  for (const std::vector<probability<double>>& given : models)
    products.push_back(
        plan.arithmetic.required_are_up(elements.emplace_back(plan.arithmetic.elements<extended>(given))));
  for (std::size_t turn = 0; turn < plan.kernels.size(); ++turn) {
    const kernel_plan& kernel = plan.in_turn(turn);
    const problem_weights<double_lanes> all = weigh<double_lanes>(kernel.kernel, [&](element_id e) {
      weights<double_lanes> w{double_lanes(0), double_lanes(0)};
      for (std::size_t i = 0; i < models.size(); ++i) {
        const probability<double> p = narrow<double>(given_harmless(elements[i][e]));
        w.up.lane[i] = p.up;
        w.down.lane[i] = p.down;
      }
      return w;
    });
    const weights<double_lanes> masses = run_engine(kernel, all, guard);
    for (std::size_t i = 0; i < models.size(); ++i)
      products[i] = both(products[i],
                         kernel_value<double>(kernel, elements[i], {masses.up.lane[i], masses.down.lane[i]}));
  }
  for (std::size_t i = 0; i < models.size(); ++i) values[i] = narrow<double>(products[i]);
}

/// Groups of models run side by side. One that needs much memory takes all threads and ranks itself.
template <on_demand = void>
void evaluate_models(const exact_plan& plan, std::span<const std::vector<probability<double>>> models,
                     std::vector<probability<double>>& values, supervisor& guard) {
  const double bytes = plan.kernels.empty() ? 0 : bytes_to_solve(plan.in_turn(0), sizeof(double_lanes));
  const bool has_lanes = models.size() > 2 && !plan.leaves_out_states() &&
                         guard.requested_engine() != engine::pivotal && bytes < 4e9 && guard.fits(2 * bytes);
  const std::size_t group = has_lanes ? double_lanes::count : 1;
  const auto evaluate = [&](std::size_t i, probability<double>* found, supervisor& own) {
    const auto some = models.subspan(i * group, std::min(group, models.size() - i * group));
    if (has_lanes) return evaluate_in_lanes(plan, some, found, own);
    *found = evaluate_directly(plan, some[0], own);
  };
  const auto take = [&](std::size_t i, probability<double>* found) {
    values.insert(values.end(), found, found + std::min(group, models.size() - i * group));
  };
  const std::size_t groups = (models.size() + group - 1) / group;
  if (groups > 1 && has_lanes && bytes < 1e9)
    return for_each_result<probability<double>>({"evaluating", groups, group, 2 * bytes}, guard, evaluate,
                                                take);
  std::array<probability<double>, double_lanes::count> found;
  for (std::size_t i = 0; i < groups; ++i) {
    evaluate(i, found.data(), guard);
    take(i, found.data());
  }
}
NETREL_DETAIL_PRECOMPILED(evaluate_models<>);

/// The plan's value at each of `count` sets of chances, which are asked for on the calling thread.
template <ring T>
std::vector<probability<T>> evaluate_each(const exact_plan& plan, std::size_t count, supervisor& guard,
                                          function_ref<std::vector<probability<T>>(std::size_t)> chances) {
  std::vector<probability<T>> values;
  values.reserve(count);
  while (values.size() < count) {
    if constexpr (std::same_as<T, double>) {
      const std::size_t at_once = double_lanes::count * (2 + 250'000 / plan.arithmetic.inputs);
      std::vector<std::vector<probability<T>>> models(std::min(at_once, count - values.size()));
      for (std::size_t i = 0; i < models.size(); ++i) models[i] = chances(values.size() + i);
      evaluate_models(plan, models, values, guard);
    } else {
      values.push_back(evaluate_plan(plan, chances(values.size()), guard));
    }
  }
  return values;
}

}  // namespace netrel::detail
