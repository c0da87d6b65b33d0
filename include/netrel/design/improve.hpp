#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include <netrel/core/detail/compiler.hpp>

#include <boost/math/tools/toms748_solve.hpp>

#include <netrel/bounds/detail/one_sided.hpp>
#include <netrel/exact/detail/answers.hpp>
#include <netrel/service/service.hpp>

namespace netrel {

/// A link that could be built.
template <ring T>
struct link_candidate {
  vertex_id u = 0;
  vertex_id v = 0;
  probability<T> chance{};
  T cost = T(1);
};

template <ring T>
struct link_addition {
  std::size_t candidate = 0;     ///< its place in the list
  probability<T> reliability{};  ///< with this link and those chosen before it
};

namespace detail {

/// `evaluate` gives the probability to be raised.
template <ordered_field T>
std::vector<link_addition<T>> add_links_greedily(
    graph<> g, listed_model<T> model, const std::vector<link_candidate<T>>& candidates, std::size_t count,
    function_ref<probability<T>(const graph<>&, const listed_model<T>&)> evaluate) {
  std::vector<probability<T>>& links = model.links;
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    require_vertex(g, std::max(candidates[i].u, candidates[i].v), "a candidate's end");
    if (!(T(0) < candidates[i].cost)) reject("candidate ", i, ": the cost is not positive");
  }
  std::vector<link_addition<T>> chosen;
  for (probability<T> now = evaluate(g, model); chosen.size() < count; now = chosen.back().reliability) {
    std::optional<link_addition<T>> best;
    T best_merit(0);
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      if (std::any_of(chosen.begin(), chosen.end(),
                      [i](const link_addition<T>& a) { return a.candidate == i; }))
        continue;
      graph<> larger = g;
      larger.add_edge(candidates[i].u, candidates[i].v);
      links.push_back(candidates[i].chance);
      const probability<T> after = evaluate(larger, model);
      links.pop_back();
      const T merit =
          (now.down < now.up ? T(now.down - after.down) : T(after.up - now.up)) / candidates[i].cost;
      if (!(best_merit < merit)) continue;
      best = {i, after};
      best_merit = merit;
    }
    if (!best) break;
    const link_candidate<T>& built = candidates[chosen.emplace_back(*best).candidate];
    g.add_edge(built.u, built.v);
    links.push_back(built.chance);
  }
  return chosen;
}

}  // namespace detail

/// Up to `count` links, chosen greedily: each is the candidate that lowers the exact unreliability most for
/// its cost, given those before it. The set need not be the best one. It ends early when no single link
/// helps. Each choice takes one evaluation for each candidate.
template <failure_model Model>
  requires ordered_field<number_type<Model>>
[[nodiscard]] std::vector<link_addition<number_type<Model>>> greedy_link_additions(
    const graph<>& g, const Model& model, const std::vector<link_candidate<number_type<Model>>>& candidates,
    std::size_t count, const terminals& chosen = {}, const options& limits = {}) {
  using T = number_type<Model>;
  const detail::supervisor guard(limits);
  return detail::add_links_greedily<T>(
      g, detail::as_lists(g, detail::element_probabilities(g, model)), candidates, count,
      [&](const graph<>& larger, const detail::listed_model<T>& chances) -> probability<T> {
        return reliability(larger, chances, chosen, guard.remaining());
      });
}

/// The same for every terminal being served, also with shared risks and one-way links. A new link works both
/// ways, and is in no risk.
template <any_failure_model Model, std::same_as<sources> Sources>
  requires ordered_field<detail::number_of_model<Model>>
[[nodiscard]] std::vector<link_addition<detail::number_of_model<Model>>> greedy_link_additions(
    const graph<>& g, const Model& model,
    const std::vector<link_candidate<detail::number_of_model<Model>>>& candidates, std::size_t count,
    const Sources& supply, const terminals& chosen = {}, const options& limits = {}) {
  using T = detail::number_of_model<Model>;
  const detail::supervisor guard(limits);
  const model_with_risks<detail::listed_model<T>> whole = detail::listed_with_risks(g, model);
  return detail::add_links_greedily<T>(
      g, whole.alone, candidates, count,
      [&](const graph<>& larger, const detail::listed_model<T>& chances) -> probability<T> {
        const model_with_risks<detail::listed_model<T>> changed{chances, whole.risks, whole.are_exclusive};
        return detail::reliability_of(detail::pose(larger, changed, supply, chosen), guard.remaining());
      });
}

/// The same, where each is the candidate that lowers the expected unserved demand most for its cost. An
/// addition's `reliability` is then the share of demand that is served. Without `demands`, each node has 1.
template <any_failure_model Model>
  requires ordered_field<detail::number_of_model<Model>>
[[nodiscard]] std::vector<link_addition<detail::number_of_model<Model>>> greedy_service_additions(
    const graph<>& g, const Model& model,
    const std::vector<link_candidate<detail::number_of_model<Model>>>& candidates, std::size_t count,
    const sources& supply, const std::vector<detail::number_of_model<Model>>& demands = {},
    const options& limits = {}) {
  using T = detail::number_of_model<Model>;
  const detail::supervisor guard(limits);
  const model_with_risks<detail::listed_model<T>> whole = detail::listed_with_risks(g, model);
  return detail::add_links_greedily<T>(
      g, whole.alone, candidates, count, [&](const graph<>& larger, const detail::listed_model<T>& chances) {
        const model_with_risks<detail::listed_model<T>> changed{chances, whole.risks, whole.are_exclusive};
        return unserved(service(larger, changed, supply, guard.remaining()).nodes, demands).share;
      });
}

template <failure_model Model>
  requires ordered_field<number_type<Model>>
[[nodiscard]] std::vector<link_addition<number_type<Model>>> greedy_link_additions(
    const graph<>& g, const Model& model, const std::vector<link_candidate<number_type<Model>>>& candidates,
    std::size_t count, const options& limits) {
  return greedy_link_additions(g, model, candidates, count, terminals(), limits);
}

/// The least probability that all links must have for the terminals to meet the target, to twelve digits on
/// its smaller side; none if the terminals are apart. Nodes are perfect.
template <detail::on_demand = void>
[[nodiscard]] std::optional<probability<double>> required_link_probability(const graph<>& g,
                                                                           const probability<double>& target,
                                                                           const terminals& chosen = {},
                                                                           const options& limits = {}) {
  detail::supervisor guard(limits);
  const detail::exact_plan plan =
      detail::make_plan(detail::make_problem(g, detail::terminal_flags(g, chosen)),
                        {.evaluations = 30, .is_repeated = true}, guard);
  if (target.up == 0 || chosen.in(g).size() == 1) return up(0);
  if (plan.arithmetic.hopeless) return std::nullopt;
  if (target.down == 0) return up(1);
  // In logarithms of the odds the curve is nearly straight, and both ends keep their digits.
  constexpr double farthest = 700;
  const auto link_at = [](double odds) {
    return detail::sides(1 / (1 + std::exp(-odds)), 1 / (1 + std::exp(odds)));
  };
  const auto odds_of = [](const probability<double>& p) {
    return std::clamp(std::log(p.up) - std::log(p.down), -2 * farthest, 2 * farthest);
  };
  const auto surplus = [&](double odds) {
    std::vector<probability<double>> elements(g.edge_count(), link_at(odds));
    elements.resize(plan.arithmetic.inputs);
    return odds_of(evaluate_directly(plan, elements, guard)) - odds_of(target);
  };
  double reach = 4;
  while (reach < farthest && !(surplus(-reach) < 0 && surplus(reach) > 0))
    reach = std::min(4 * reach, farthest);
  if (surplus(reach) < 0) return up(1);
  if (surplus(-reach) > 0) return link_at(-reach);
  std::uintmax_t steps = 200;
  const auto close = [](double a, double b) { return b - a < 3e-13; };
  return link_at(boost::math::tools::toms748_solve(surplus, -reach, reach, close, steps).second);
}

template <detail::on_demand = void>
[[nodiscard]] std::optional<probability<double>> required_link_probability(const graph<>& g,
                                                                           const probability<double>& target,
                                                                           const options& limits) {
  return required_link_probability(g, target, terminals(), limits);
}

}  // namespace netrel
