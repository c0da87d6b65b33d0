#pragma once

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include <boost/multiprecision/cpp_bin_float.hpp>

#include <netrel/exact/detail/level_replay.hpp>
#include <netrel/exact/detail/sweep_adjoint.hpp>

namespace netrel::detail {

template <ring T>
struct kernel_sensitivities {
  weights<T> result;
  std::vector<std::pair<element_id, sensitivity<T>>> elements;
};

template <class Adjoint, ring T>
  requires std::same_as<typename Adjoint::sweep::value_type, T>
kernel_sensitivities<T> sweep_there_and_back(typename Adjoint::sweep sweep, const kernel_plan& plan,
                                             const problem_weights<T>& all, supervisor& guard) {
  level_replay levels(std::move(sweep), plan.steps, guard);
  auto last = levels.forward();
  kernel_sensitivities<T> found{last.result(), {}};
  Adjoint adjoint(plan, all, guard, std::move(last));
  for (std::size_t i = plan.steps.steps.size(); i-- > 0;) {
    sensitivity<T> s = adjoint.step_back(levels.before(i), i);
    const sweep_step& step = plan.steps.steps[i];
    if (!transition(plan.steps, i).decides_an_element()) continue;
    found.elements.emplace_back(
        (step.kind == action::fail ? plan.kernel.node : plan.kernel.link)[step.subject], std::move(s));
  }
  return found;
}

template <ring T>
kernel_sensitivities<T> sensitivities_of(const kernel_plan& plan, const problem_weights<T>& all,
                                         supervisor& guard) {
  if (plan.method == engine::planar)
    return sweep_there_and_back<planar_adjoint<T>>({plan.steps, all, *plan.tables, guard}, plan, all, guard);
  return with_state_for(plan.steps, guard, [&]<class State>(State) {
    return sweep_there_and_back<frontier_adjoint<State, T>>({plan.steps, all, guard}, plan, all, guard);
  });
}

/// The last resort, for a gain more than 1e20 times smaller than the terms that it is the difference of.
using very_precise =
    boost::multiprecision::number<boost::multiprecision::cpp_bin_float<150>, boost::multiprecision::et_off>;

/// The sensitivities of a built-in floating type `T`, computed in `P`. A gain is a difference; if any has
/// kept fewer digits than ten, or than half of `T`'s, the kernel is done again in a more precise type.
template <std::floating_point T, ring P = T>
kernel_sensitivities<extended> precise_sensitivities(const kernel_plan& plan,
                                                     const std::vector<outcomes<extended>>& elements,
                                                     supervisor& guard) {
  using plain = std::conditional_t<std::floating_point<P>, P, double>;
  const auto convert = [&](element_id e) {
    const probability<P> p = widen<P>(narrow<plain>(given_harmless(elements[e])));
    return weights<P>{p.up, p.down};
  };
  const kernel_sensitivities<P> found = sensitivities_of(plan, weigh<P>(plan.kernel, convert), guard);
  const auto value = [](const P& x) { return extended(static_cast<plain>(x)); };
  kernel_sensitivities<extended> result{{value(found.result.up), value(found.result.down)}, {}};
  const extended rounding(std::floating_point<P> ? 4 * std::numeric_limits<plain>::epsilon() : 1e-30);
  const extended tolerance(std::same_as<T, float> ? 1e-4 : 1e-10);
  bool resolved = true;
  for (const auto& [e, s] : found.elements) {
    resolved = resolved && !(value(s.gain) * tolerance < value(s.terms) * rounding);
    result.elements.push_back({e, {std::max(value(s.gain), extended(0)), value(s.if_down), extended(0)}});
  }
  if constexpr (!std::same_as<P, very_precise>) {
    if (!resolved)
      return precise_sensitivities<T,
                                   std::conditional_t<std::floating_point<P>, double_double, very_precise>>(
          plan, elements, guard);
  }
  return result;
}

/// Given that no link is fatal.
template <field T>
kernel_sensitivities<working_t<T>> kernel_importance(const kernel_plan& plan,
                                                     const std::vector<outcomes<working_t<T>>>& elements,
                                                     supervisor& guard) {
  if constexpr (std::floating_point<T>) {
    return precise_sensitivities<T>(plan, elements, guard);
  } else {
    const auto convert = [&](element_id e) {
      const probability<T> p = given_harmless(elements[e]);
      return weights<T>{p.up, p.down};
    };
    return sensitivities_of(plan, weigh<T>(plan.kernel, convert), guard);
  }
}

}  // namespace netrel::detail
