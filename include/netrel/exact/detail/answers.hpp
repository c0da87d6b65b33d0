#pragma once

#include <vector>

#include <netrel/engine/plan/question_plan.hpp>
#include <netrel/exact/importance.hpp>

// The exact measures of whether all needed vertices are served. With exclusive risks, each is a mean over the
// scenarios, which share one plan.

namespace netrel::detail {

template <ring T>
probability<T> mean_over_scenarios(const posed_question<T>& asked,
                                   const std::vector<probability<T>>& values) {
  if (values.size() == 1) return values[0];
  probability<working_t<T>> sum = sides(working_t<T>(0), working_t<T>(0));
  for (std::size_t i = 0; i < values.size(); ++i) {
    const working_t<T> weight(asked.weight_of(i));
    sum.up += working_t<T>(weight * working_t<T>(values[i].up));
    sum.down += working_t<T>(weight * working_t<T>(values[i].down));
  }
  return narrow<T>(sum);
}

template <ring T>
exact_probability<T> reliability_of(posed_question<T> asked, const options& limits) {
  supervisor guard(limits);
  drop_idle_directions(asked);
  const std::size_t count = asked.scenario_count();
  const std::size_t edges = asked.g.edge_count();
  const exact_plan plan =
      plan_question(asked, count == 1 ? purpose_of(asked.given, edges) : purpose_of<T>(count, edges), guard);
  if (count == 1) return found_by(plan, evaluate_plan(plan, asked.given, guard));
  return found_by(plan,
                  mean_over_scenarios(asked, evaluate_each<T>(plan, count, guard, [&](std::size_t scenario) {
                                        return asked.chances_in(scenario);
                                      })));
}

/// What a scenario has taken down does not matter in it. An exclusive risk matters by what it adds to the
/// case of none.
template <field T>
importance_result<T> importance_over_scenarios(const exact_plan& plan, const posed_question<T>& asked,
                                               supervisor& guard) {
  std::vector<T> gains(asked.given.size(), T(0));
  std::vector<probability<T>> values;
  for (std::size_t scenario = 0; scenario < asked.scenario_count(); ++scenario) {
    importance_result<T> found = importance_by_plan(plan, asked.chances_in(scenario), gains.size(), guard);
    for (std::size_t i = 0; scenario < asked.risks.size() && i < asked.risks[scenario].size(); ++i)
      found.links[asked.risks[scenario][i]].birnbaum = T(0);
    const T weight = asked.weight_of(scenario);
    for (std::size_t e = 0; e < gains.size(); ++e) gains[e] += T(weight * found.links[e].birnbaum);
    values.push_back(std::move(found.reliability));
  }
  for (std::size_t r = 0; r < asked.risks.size(); ++r) {
    T& gain = gains[asked.risk_element(r)] = values[r].down - values.back().down;
    if constexpr (rounds<T>) {
      if (values.back().up < values[r].down) gain = values.back().up - values[r].up;
      if (gain < T(0)) gain = T(0);
    }
  }
  importance_result<T> result{mean_over_scenarios(asked, values)};
  for (std::size_t e = 0; e < gains.size(); ++e) {
    const T potential = gains[e] * asked.given[e].down;
    const T& whole = result.reliability.down;
    result.links.push_back({gains[e], is_known_zero(whole) ? T(0) : T(potential / whole), potential});
  }
  return result;
}

/// `links` holds all elements. Those that cannot fail have no meaningful figures.
template <field T>
importance_result<T> importance_of(const posed_question<T>& asked, const options& limits) {
  supervisor guard(limits);
  const double evaluations = (std::floating_point<T> ? 5 : 200) * static_cast<double>(asked.scenario_count());
  const exact_plan plan = plan_question(asked, {.evaluations = evaluations, .goes_back = true}, guard);
  return asked.risks_are_exclusive ? importance_over_scenarios(plan, asked, guard)
                                   : importance_by_plan(plan, asked.given, asked.given.size(), guard);
}

NETREL_DETAIL_PRECOMPILED(reliability_of<double>);
NETREL_DETAIL_PRECOMPILED(importance_of<double>);

}  // namespace netrel::detail
