#pragma once

#include <vector>

#include <netrel/core/detail/extended.hpp>
#include <netrel/engine/joins/likely_states.hpp>
#include <netrel/engine/joins/scenario_passes.hpp>
#include <netrel/engine/order/crossings.hpp>
#include <netrel/engine/tree/lowering.hpp>

namespace netrel::detail {

/// In `W`, which is `T` or a more precise type.
template <ring W, ring T>
buffer<weights<W>> weights_from(const std::vector<probability<T>>& given) {
  buffer<weights<W>> all;
  all.reserve(given.size());
  for (const probability<T>& p : given) {
    const probability<W> precise = widen<W>(p);
    all.push_back({precise.up, precise.down});
  }
  return all;
}

/// Dividing by the sum takes out the rounding that both sides share, which is nearly all of it.
template <field T>
probability<T> normalised(const weights<T>& masses) {
  return given_harmless<T>({masses.up, masses.down, T(0)});
}

inline void require_no_other_engine(const supervisor& guard) {
  if (guard.requested_engine() != engine::automatic && guard.requested_engine() != engine::tree)
    throw hypothesis_error(concat("service needs joins of tables, and cannot use the ",
                                  to_string(guard.requested_engine()), " engine"));
}

/// The greatest of all vertices.
inline double excess_left_out(const service_masses<double>& found) {
  double most = 0;
  for (std::size_t v = 0; v < found.left_out.size(); ++v)
    most = std::max(most, excess_left_out(found.left_out[v], found.nodes[v]));
  return most;
}

/// Lets the plan leave out the states that change no bit at these chances, if trials show that to be quicker.
template <on_demand = void>
NETREL_DETAIL_COLD void consider_likely_service(service_plan& plan, const question_shape& asked,
                                                const std::vector<probability<double>>& given,
                                                supervisor& guard) {
  const double typical = failures_for_each_link(given, asked.g.edge_count());
  if (typical >= tuning::rare_failure || !plan.joins.is_possible() ||
      plan.joins.nanoseconds < least_rival_of_likely_joins(plan.joins.whole.link.size()))
    return;
  const auto pass = [&](double threshold) -> likely_trials::outcome {
    const service_masses<double> found =
        pass_there_and_back<double>(plan, {given, threshold}, weights_from<double>(given), {}, guard);
    return {excess_left_out(found), found.pairs};
  };
  constexpr double there_and_back = 1.5;  // the pairs are chosen only once
  const auto [threshold, time] =
      likely_trials{plan.joins, typical, pass, there_and_back, plan.joins.pairs}.against(
          [&](double) { return plan.joins.nanoseconds; });
  plan.threshold = threshold;
  if (threshold > 0) plan.joins.nanoseconds = time;
}
NETREL_DETAIL_PRECOMPILED(consider_likely_service<>);

/// For passes that are exact. It tells the caller how long they are going to take. `chances` are those of the
/// only pass, if that is in `double`.
template <on_demand = void>
service_plan plan_exact_service(const question_shape& asked, double evaluations, supervisor& guard,
                                const std::vector<probability<double>>* chances = nullptr) {
  require_no_other_engine(guard);
  evaluations *= static_cast<double>(asked.scenario_count());
  service_plan plan = plan_service(as_supply(asked), {.evaluations = evaluations}, guard);
  if (plan.joins.is_possible()) {
    const double growth = growth_by_crossings(plan.joins.whole, plan.width(), true);
    plan.joins.nanoseconds = std::min(never / 2, growth * plan.joins.nanoseconds);
    plan.joins.pairs *= growth;
  }
  // A study that counts its work has bounds already, and trials would use up its allowance.
  if (chances != nullptr && !guard.remaining().meter) consider_likely_service(plan, asked, *chances, guard);
  guard.announce(nanoseconds::call + plan.nanoseconds() * evaluations);
  double most_states = 0;
  for (const join_step& step : plan.joins.steps) most_states = std::max(most_states, step.states);
  if (plan.threshold == 0) guard.require_memory(most_states / 1000, {describe_sweep(plan.width())});
  return plan;
}

/// For `served_nodes` at these chances alone.
template <field T>
service_plan plan_one_service(const question_shape& asked, const std::vector<probability<T>>& given,
                              supervisor& guard) {
  if constexpr (std::same_as<T, double>) {
    return plan_exact_service(asked, 1, guard, &given);
  } else {
    return plan_exact_service(asked, pass_cost<T>, guard);
  }
}

/// The chance that each of the first `count` vertices is served.
template <field T>
std::vector<probability<T>> served_nodes(const service_plan& plan, std::size_t count,
                                         const std::vector<probability<T>>& given, supervisor& guard) {
  service_masses<T> found;
  const auto pass = [&](const pruning& rule) {
    found = pass_there_and_back<T>(plan, rule, weights_from<T>(given), {}, guard);
  };
  bool is_exact = false;
  if constexpr (std::same_as<T, double>) {
    pruning rule = plan.threshold > 0 ? pruning{given, plan.threshold} : pruning();
    is_exact = narrow_in_rounds(rule, 1e-30, [&] {
      pass(rule);
      return excess_left_out(found);
    });
  }
  if (!is_exact) pass({});
  std::vector<probability<T>> nodes;
  nodes.reserve(count);
  for (vertex_id v = 0; v < count; ++v) nodes.push_back(normalised(found.nodes[v]));
  return nodes;
}

}  // namespace netrel::detail
