#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/options.hpp>
#include <netrel/engine/plan/question_plan.hpp>
#include <netrel/engine/residues/many_models.hpp>
#include <netrel/graph/terminals.hpp>
#include <netrel/model/failure_model.hpp>

namespace netrel {

/// An exact probability, and how its hardest part was found.
template <ring T>
struct exact_probability : probability<T> {
  netrel::engine engine = engine::reductions;
  std::size_t width = 0;  ///< the most vertices on a sweep's boundary; 0 for the other engines
};

namespace detail {

template <ring T>
exact_probability<T> found_by(const exact_plan& plan, probability<T> value) {
  if (plan.kernels.empty()) return {std::move(value)};
  return {std::move(value), plan.in_turn(0).method, plan.in_turn(0).steps.width};
}

/// With exclusive risks, each measure is a mean over the scenarios, which share one plan.
template <ring T>
probability<T> mean_over_scenarios(const question_shape& asked, const std::vector<probability<T>>& given,
                                   std::span<const probability<T>> values) {
  if (values.size() == 1) return values[0];
  probability<working_t<T>> sum = sides(working_t<T>(0), working_t<T>(0));
  for (std::size_t i = 0; i < values.size(); ++i) {
    const working_t<T> weight(asked.weight_of(i, given));
    sum.up += working_t<T>(weight * working_t<T>(values[i].up));
    sum.down += working_t<T>(weight * working_t<T>(values[i].down));
  }
  return narrow<T>(sum);
}

/// For independent failures of two-way links. It stands apart so that the shortest programs compile no more.
template <ring T>
exact_probability<T> plain_reliability(const posed_question<T>& asked, const options& limits) {
  supervisor guard(limits);
  const exact_plan plan = make_plan(as_terminals(asked), purpose_of(asked.given, asked.g.edge_count()), guard,
                                    asked.element_count());
  return found_by(plan, evaluate_plan(plan, asked.given, guard));
}

template <ring T>
exact_probability<T> reliability_of(posed_question<T> asked, const options& limits) {
  drop_idle_directions(asked);
  if (asked.is_plain() && asked.risks.empty()) return plain_reliability(asked, limits);
  supervisor guard(limits);
  const std::size_t count = asked.scenario_count();
  const std::size_t edges = asked.g.edge_count();
  const exact_plan plan =
      plan_question(asked, count == 1 ? purpose_of(asked.given, edges) : purpose_of<T>(count, edges), guard);
  if (count == 1) return found_by(plan, evaluate_plan(plan, asked.given, guard));
  return found_by(plan,
                  mean_over_scenarios<T>(asked, asked.given,
                                         evaluate_each<T>(plan, count, guard, [&](std::size_t scenario) {
                                           return asked.chances_in(scenario);
                                         })));
}

NETREL_DETAIL_PRECOMPILED(plain_reliability<double>);
NETREL_DETAIL_PRECOMPILED(reliability_of<double>);

}  // namespace detail

/// The probability that every terminal is up, and is served or, without sources, connected to the others.
///
/// For exact results, include <netrel/core/big_number.hpp> and pass a `rational`.
/// Time and memory are linear in the graph's size, times about 4^width for a sparse graph. In floating
/// point, each side has a relative error of a few units in the last place for each link that the reductions
/// leave; see docs/reference/accuracy.md. Throws `input_error` for a bad terminal or probability, and
/// `limit_error`.
template <any_model Model>
[[nodiscard]] exact_probability<number_type<Model>> reliability(const Model& model,
                                                                const question& asked = {},
                                                                const options& limits = {}) {
  return detail::reliability_of(detail::pose_for_whole(detail::as_model(model), asked), limits);
}

// The short forms, for a graph and its chances. Wherever they take sources, their type is deduced, so that a
// list in braces still means terminals.

template <any_failure_model Model>
[[nodiscard]] exact_probability<number_type<Model>> reliability(const graph<>& g, const Model& model,
                                                                const terminals& chosen = {},
                                                                const options& limits = {}) {
  if constexpr (failure_model<Model>) {
    return detail::plain_reliability(detail::pose_for_whole(make_model(g, model), {chosen}), limits);
  } else {
    return reliability(make_model(g, model), {chosen}, limits);
  }
}

template <any_failure_model Model, std::same_as<sources> Sources>
[[nodiscard]] exact_probability<number_type<Model>> reliability(const graph<>& g, const Model& model,
                                                                const Sources& supply,
                                                                const terminals& chosen = {},
                                                                const options& limits = {}) {
  return reliability(make_model(g, model), {chosen, supply}, limits);
}

template <failure_model Model>
[[nodiscard]] exact_probability<number_type<Model>> reliability(const graph<>& g, const Model& model,
                                                                const options& limits) {
  return reliability(g, model, terminals(), limits);
}

/// The literature writes p for either side, so a bare number is refused.
template <class Number, class... Rest>
  requires ring<detail::number_t<Number>>
exact_probability<detail::number_t<Number>> reliability(const graph<>& /*g*/, const Number& /*bare*/,
                                                        const Rest&... /*rest*/) {
  static_assert(sizeof(Number) == 0,
                "say which side the number is, with up() or down(): up(0.99), down(0.01)");
  return {};
}

/// `reliability` for each of several failure models of one graph. They share the reductions and the search
/// for an order, and in `double` also the work on the states.
template <failure_model Model>
[[nodiscard]] std::vector<probability<number_type<Model>>> reliability_curve(const graph<>& g,
                                                                             const std::vector<Model>& models,
                                                                             const terminals& chosen = {},
                                                                             const options& limits = {}) {
  using T = number_type<Model>;
  detail::supervisor guard(limits);
  detail::buffer<bool> fallible(g.vertex_count());
  for (const Model& model : models) {
    const std::vector<probability<T>> nodes = make_model(g, model).nodes;
    for (vertex_id v = 0; v < nodes.size(); ++v)
      fallible[v] = fallible[v] || !detail::is_known_zero(nodes[v].down);
  }
  const detail::exact_plan plan =
      detail::make_plan(detail::make_problem(g, detail::terminal_flags(g, chosen), fallible),
                        detail::purpose_of<T>(models.size(), g.edge_count()), guard);
  return detail::evaluate_each<T>(plan, models.size(), guard, [&](std::size_t i) {
    return detail::element_chances(make_model(g, models[i]));
  });
}

template <failure_model Model>
[[nodiscard]] std::vector<probability<number_type<Model>>> reliability_curve(const graph<>& g,
                                                                             const std::vector<Model>& models,
                                                                             const options& limits) {
  return reliability_curve(g, models, terminals(), limits);
}

}  // namespace netrel
