#pragma once

#include <vector>

#include <netrel/core/detail/extended.hpp>
#include <netrel/engine/joins/scenario_passes.hpp>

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

/// For passes that leave nothing out. It tells the caller how long they are going to take.
template <on_demand = void>
service_plan plan_exact_service(supply_problem whole, double evaluations, supervisor& guard) {
  require_no_other_engine(guard);
  evaluations *= static_cast<double>(1 + whole.scenarios.struck.size());
  service_plan plan = plan_service(std::move(whole), {.evaluations = evaluations}, guard);
  guard.announce(plan.nanoseconds() * evaluations);
  double most_states = 0;
  for (const join_step& step : plan.joins.steps) most_states = std::max(most_states, step.states);
  guard.require_memory(most_states / 1000, {describe_sweep(plan.width())});
  return plan;
}

/// The chance that each of the first `count` vertices is served.
template <field T>
std::vector<probability<T>> served_nodes(const service_plan& plan, std::size_t count,
                                         const std::vector<probability<T>>& given, supervisor& guard) {
  std::vector<probability<T>> nodes;
  nodes.reserve(count);
  const service_masses<T> found = pass_there_and_back<T>(plan, {}, weights_from<T>(given), {}, guard);
  for (vertex_id v = 0; v < count; ++v) nodes.push_back(normalised(found.nodes[v]));
  return nodes;
}

}  // namespace netrel::detail
