#pragma once

#include <algorithm>
#include <limits>
#include <optional>
#include <utility>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/adjoint/frontier_adjoint.hpp>
#include <netrel/engine/adjoint/join_adjoint.hpp>
#include <netrel/engine/adjoint/level_replay.hpp>
#include <netrel/engine/adjoint/planar_adjoint.hpp>
#include <netrel/engine/plan/solve_kernel.hpp>

namespace netrel::detail {

template <ring T>
struct kernel_sensitivities {
  weights<T> result;
  buffer<std::pair<element_id, sensitivity<T>>> elements;
};

/// Gives up at the first sensitivity that is not `resolved`.
template <class Adjoint, ring T, std::predicate<const sensitivity<T>&> Resolved>
  requires std::same_as<typename Adjoint::sweep::value_type, T>
std::optional<kernel_sensitivities<T>> sweep_there_and_back(typename Adjoint::sweep sweep,
                                                            const kernel_plan& plan,
                                                            const problem_weights<T>& all,
                                                            const Resolved& resolved, supervisor& guard) {
  level_replay levels(std::move(sweep), plan.steps, Adjoint::storage_in_levels, guard);
  auto last = levels.forward();
  kernel_sensitivities<T> found{last.result(), {}};
  Adjoint adjoint(plan, all, guard, std::move(last));
  for (std::size_t i = plan.steps.steps.size(); i-- > 0;) {
    sensitivity<T> s = adjoint.step_back(levels.before(i), i);
    const sweep_step& step = plan.steps.steps[i];
    if (!transition(plan.steps, i).decides_an_element()) continue;
    if (!resolved(s)) return std::nullopt;
    found.elements.push_back(
        {(step.kind == action::fail ? plan.kernel.node : plan.kernel.link)[step.subject], std::move(s)});
  }
  return found;
}

template <outlook Outlook, ring T, std::predicate<const sensitivity<T>&> Resolved>
std::optional<kernel_sensitivities<T>> sensitivities_of(const kernel_plan& plan,
                                                        const problem_weights<T>& all,
                                                        const Resolved& resolved, supervisor& guard) {
  if (plan.method == engine::tree) {
    const auto [result, by_element] = join_sensitivities<Outlook>(*plan.joins, all, guard);
    kernel_sensitivities<T> found{result, {}};
    const std::size_t links = plan.kernel.link.size();
    for (std::size_t i = 0; i < by_element.size(); ++i) {
      const element_id e = i < links ? plan.kernel.link[i] : plan.kernel.node[i - links];
      if (!resolved(by_element[i])) return std::nullopt;
      if (e != none) found.elements.push_back({e, by_element[i]});
    }
    return found;
  }
  if (plan.method == engine::planar) {
    guard.spend(plan.nanoseconds);
    return sweep_there_and_back<planar_adjoint<Outlook>>({plan.steps, all, *plan.tables, guard}, plan, all,
                                                         resolved, guard);
  }
  return with_state_for(plan.steps, guard, [&]<class State>(State) {
    return sweep_there_and_back<frontier_adjoint<State, Outlook>>({plan.steps, all, guard}, plan, all,
                                                                  resolved, guard);
  });
}

/// Tries plain outlooks first, and then ever more `Digits`, until every gain keeps ten decimal digits, or
/// half of `T`'s. The last try resolves the smallest number that `T` can hold.
template <std::floating_point T, std::size_t Digits = 0>
kernel_sensitivities<T> resolved_sensitivities(const kernel_plan& plan, const problem_weights<T>& all,
                                               supervisor& guard) {
  using Outlook = std::conditional_t<Digits == 0, plain_outlook<T>, precise_outlook<T, Digits>>;
  constexpr std::size_t most_digits = (80 - std::numeric_limits<T>::min_exponent) / digit_bits + 1;
  const extended tolerance(std::same_as<T, float> ? 1e-4 : 1e-10);
  const extended rounding = Outlook::rounding(plan.steps.steps.size() + 1);
  const auto resolved = [&](const sensitivity<T>& s) {
    return Digits == most_digits || !(extended(s.gain) * tolerance < extended(s.terms) * rounding);
  };
  std::optional<kernel_sensitivities<T>> found = sensitivities_of<Outlook>(plan, all, resolved, guard);
  if constexpr (Digits < most_digits) {
    if (!found)
      return resolved_sensitivities<T, std::clamp<std::size_t>(Digits * 8 / 3, 3, most_digits)>(plan, all,
                                                                                                guard);
  }
  return std::move(found).value();
}

template <field T>
bool keeps_half_its_digits(const sensitivity<T>& s) {
  if constexpr (rounds<T>) {
    return !(s.gain < T(0) || T(s.gain * s.gain) < T(s.terms * s.terms * std::numeric_limits<T>::epsilon()));
  } else {
    return true;
  }
}

/// Given that no link is fatal.
template <field T>
kernel_sensitivities<working_t<T>> kernel_importance(const kernel_plan& plan,
                                                     const buffer<outcomes<working_t<T>>>& elements,
                                                     supervisor& guard) {
  const problem_weights<T> all = weigh_given_harmless<T>(plan.kernel, elements);
  if constexpr (std::floating_point<T>) {
    const kernel_sensitivities<T> found = resolved_sensitivities(plan, all, guard);
    kernel_sensitivities<extended> result{{extended(found.result.up), extended(found.result.down)}, {}};
    for (const auto& [e, s] : found.elements)
      result.elements.push_back({e, {extended(s.gain), extended(s.if_down)}});
    return result;
  } else {
    auto found = sensitivities_of<plain_outlook<T>>(plan, all, keeps_half_its_digits<T>, guard);
    if (found) return std::move(*found);
    throw limit_error(
        limit::size,
        "importance: a link matters so little that over half of the number type's digits cancel; "
        "use double, a longer type or rational");
  }
}

NETREL_DETAIL_PRECOMPILED(kernel_importance<double>);

}  // namespace netrel::detail
