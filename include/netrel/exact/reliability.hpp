#pragma once

#include <cstddef>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/options.hpp>
#include <netrel/engine/residues/many_models.hpp>
#include <netrel/graph/failure_model.hpp>
#include <netrel/graph/terminals.hpp>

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

}  // namespace detail

/// The probability that every terminal is up and all are connected to each other.
///
/// For exact results, include <netrel/core/big_number.hpp> and pass a `rational`.
/// Time and memory are linear in the graph's size, times about 4^width for a sparse graph. In floating
/// point, each side has a relative error of a few units in the last place for each link that the reductions
/// leave; see docs/accuracy.md. Throws `input_error` for a bad terminal or probability, and `limit_error`.
template <failure_model Model>
[[nodiscard]] exact_probability<number_type<Model>> reliability(const graph<>& g, const Model& model,
                                                                const terminals& chosen = {},
                                                                const options& limits = {}) {
  using T = number_type<Model>;
  detail::supervisor guard(limits);
  const std::vector<probability<T>> elements = detail::element_probabilities(g, model);
  const detail::exact_plan plan = detail::make_plan(
      detail::make_problem(g, detail::terminal_flags(g, chosen), detail::fallible_nodes<Model>(g, elements)),
      detail::purpose_of(elements, g.edge_count()), guard);
  return detail::found_by(plan, detail::evaluate_plan(plan, elements, guard));
}

template <failure_model Model>
[[nodiscard]] exact_probability<number_type<Model>> reliability(const graph<>& g, const Model& model,
                                                                const options& limits) {
  return reliability(g, model, terminals(), limits);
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
    const detail::buffer<bool> here =
        detail::fallible_nodes<Model>(g, detail::element_probabilities(g, model));
    for (vertex_id v = 0; v < here.size(); ++v) fallible[v] = fallible[v] || here[v];
  }
  const detail::exact_plan plan =
      detail::make_plan(detail::make_problem(g, detail::terminal_flags(g, chosen), fallible),
                        detail::purpose_of<T>(models.size(), g.edge_count()), guard);
  return detail::evaluate_each<T>(plan, models.size(), guard,
                                  [&](std::size_t i) { return detail::element_probabilities(g, models[i]); });
}

template <failure_model Model>
[[nodiscard]] std::vector<probability<number_type<Model>>> reliability_curve(const graph<>& g,
                                                                             const std::vector<Model>& models,
                                                                             const options& limits) {
  return reliability_curve(g, models, terminals(), limits);
}

}  // namespace netrel
