#pragma once

#include <netrel/bounds/detail/kernel_enclosure.hpp>
#include <netrel/bounds/detail/pruned_joins.hpp>
#include <netrel/bounds/enclosure.hpp>
#include <netrel/engine/plan/question_plan.hpp>

namespace netrel::detail {

/// For one scenario. At a limit, it gives the last round's interval.
template <on_demand = void>
reliability_bounds<extended> enclose_by_joins(const join_plan& plan, const recipe& required,
                                              const std::vector<probability<double>>& chances,
                                              double tolerance, supervisor& guard) {
  const probability<extended> outside = required.required_are_up(required.elements<extended>(chances));
  reliability_bounds<extended> found{impossible<extended>(), outside};
  if (required.hopeless) return found;
  const problem_weights<double_double> all{weights_from<double_double>(chances), {}};
  pruning rule{chances};
  enclose_in_rounds(rule, [&] {
    const joined_weights<double_double> kept =
        join_to_end(plan, *make_state_tables(plan, rule, guard), all, guard);
    const auto [lower, upper] = bounds_from(kept);
    found = {both(outside, lower), both(outside, upper)};
    const auto smaller = static_cast<double>(std::min(found.lower.up, found.upper.down));
    return static_cast<double>(outside.up) * kept.left_out / (tolerance * std::max(smaller, 1e-280));
  });
  return found;
}

template <on_demand>
enclosure enclosure_of(posed_question<double> asked, const enclosure_options& settings) {
  require_strict_arithmetic();
  drop_idle_directions(asked);
  if (asked.is_plain() && asked.risks.empty())
    return enclose_problem(as_terminals(asked), asked.given, settings);
  if (!asked.is_plain() && settings.max_states != SIZE_MAX)
    throw hypothesis_error(
        "{.max_states} is for a sweep, which takes neither independent risks nor one-way links");
  supervisor guard(settings.limits);
  const join_plan plan =
      asked.is_plain() ? join_plan()
                       : plan_joins(as_supply(asked), purpose_of_rounds(settings.tolerance, guard), guard);
  const enclosure_options each{0.9 * settings.tolerance, settings.max_states, guard.remaining()};
  std::size_t states = 0;
  const auto enclose = [&](std::size_t scenario) -> reliability_bounds<extended> {
    if (!asked.is_plain())
      return enclose_by_joins(plan, required_by(asked), asked.chances_in(scenario), each.tolerance, guard);
    const enclosure found = enclose_problem(as_terminals(asked), asked.chances_in(scenario), each);
    states = std::max(states, found.states);
    return {narrow<extended>(found.lower), narrow<extended>(found.upper)};
  };
  reliability_bounds<extended> sum{sides(extended(0), extended(0)), sides(extended(0), extended(0))};
  for (std::size_t scenario = 0; scenario < asked.scenario_count(); ++scenario) {
    const double weight = asked.weight_of(scenario);
    const calm_rounding error = scenario == asked.exclusive_risks ? rounding_of_calm(asked) : calm_rounding();
    const extended least(std::max(0.0, weight * (1 - error.relative) - error.absolute));
    const extended most(weight * (1 + error.relative) + error.absolute);
    const auto [lower, upper] = enclose(scenario);
    sum = {sides(sum.lower.up + least * lower.up, sum.lower.down + most * lower.down),
           sides(sum.upper.up + most * upper.up, sum.upper.down + least * upper.down)};
  }
  enclosure result = certify(sum.lower, sum.upper, asked.given.size(), true);
  result.converged = result.relative_width <= settings.tolerance;
  result.states = states;
  return result;
}

}  // namespace netrel::detail
