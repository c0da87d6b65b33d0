#pragma once

#include <numeric>

#include <netrel/engine/joins/tree_engine.hpp>
#include <netrel/engine/plan/exact_plan.hpp>
#include <netrel/engine/tree/lowering.hpp>

namespace netrel::detail {

/// What must be up for the needed vertices to be served, whatever the joins find: those vertices themselves.
inline recipe required_by(const question_shape& asked) {
  recipe arithmetic{.inputs = asked.element_count()};
  const buffer<bool> is_reached = reached_from(adjacency(asked.g, heading::forward), asked.source);
  for (vertex_id v = 0; v < is_reached.size(); ++v) {
    if (asked.needed[v] && !is_reached[v]) return {.inputs = asked.element_count(), .hopeless = true};
    if (asked.needed[v] && asked.can_fail[asked.node_element(v)])
      arithmetic.required.push_back(asked.node_element(v));
  }
  return arithmetic;
}

/// One kernel, which is solved by joins. It has no graph, and lists all elements as its links.
template <on_demand = void>
NETREL_DETAIL_COLD exact_plan plan_by_joins(const question_shape& asked, const plan_purpose& purpose,
                                            supervisor& guard) {
  if (guard.requested_engine() != engine::automatic && guard.requested_engine() != engine::tree)
    throw hypothesis_error(concat("shared risks and one-way links need joins of tables, and cannot use the ",
                                  to_string(guard.requested_engine()), " engine"));
  exact_plan plan{required_by(asked), {}};
  if (plan.arithmetic.hopeless) return plan;
  kernel_plan kernel{.kernel = {}, .method = engine::tree};
  kernel.kernel.link.resize(asked.element_count());
  std::iota(kernel.kernel.link.begin(), kernel.kernel.link.end(), 0);
  const supply_problem whole = as_supply(asked);
  const bool is_repeated = purpose.is_repeated || purpose.goes_back;
  const auto search = [&](double most) {
    return offer_joins(whole, {.evaluations = purpose.evaluations, .most_nanoseconds = most}, is_repeated,
                       guard);
  };
  join_offer best = purpose.chances == nullptr ? join_offer() : search(short_search);
  join_offer likely;
  if (best.joins && best.nanoseconds > least_rival_of_likely_joins(whole.link.size())) {
    const problem_weights<double> all =
        weigh_given_harmless<double>(kernel.kernel, plan.arithmetic.elements<extended>(*purpose.chances));
    const auto rival = [&](double) { return best.nanoseconds; };
    if (may_have_unlikely_states(all)) likely = offer_likely_joins(whole, all, rival, {}, guard);
  }
  if (!best.joins || best.nanoseconds > 1e6)
    best = search(std::min({purpose.most_nanoseconds, likely.nanoseconds / 4, long_search}));
  if (likely.nanoseconds < best.nanoseconds) best = std::move(likely);
  kernel.nanoseconds = best.nanoseconds;
  kernel.steps.width = best.joins->plan.width();
  kernel.joins = std::move(best.joins);
  plan.kernels.push_back(std::move(kernel));
  guard.announce(forecast(plan.arithmetic, plan.kernels, purpose.evaluations));
  return plan;
}
NETREL_DETAIL_PRECOMPILED(plan_by_joins<>);

/// For whether all the needed vertices are served, in one scenario at a time.
template <on_demand = void>
exact_plan plan_question(const question_shape& asked, const plan_purpose& purpose, supervisor& guard) {
  return asked.is_plain() ? make_plan(as_terminals(asked), purpose, guard, asked.element_count())
                          : plan_by_joins(asked, purpose, guard);
}

}  // namespace netrel::detail
