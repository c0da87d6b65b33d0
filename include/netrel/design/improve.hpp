#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include <netrel/core/detail/compiler.hpp>

#include <boost/math/tools/toms748_solve.hpp>

#include <netrel/bounds/detail/one_sided.hpp>
#include <netrel/exact/importance.hpp>
#include <netrel/service/service.hpp>

namespace netrel {

/// A link that could be built.
template <ring T>
struct link_candidate {
  vertex_id u = 0;
  vertex_id v = 0;
  probability<T> chance{};
  T cost = T(1);
  T failure_rate = T(0);  ///< only switching times need it
  /// With devices, it is a section of its own, which valves close off at once. With this, the one at `u` is a
  /// tie that acts so late.
  std::optional<T> tie_time{};
};

template <ring T>
struct link_addition {
  std::size_t candidate = 0;     ///< its place in the list
  probability<T> reliability{};  ///< with this link and those chosen before it
};

namespace detail {

/// The share of a side by which two evaluations of one value may differ.
template <ordered_field T>
T rounding_share() {
  if constexpr (rounds<T>) return T(std::numeric_limits<T>::epsilon() * T(1000));
  return T(0);
}

/// `evaluate` gives the probability to be raised, which is `now` without any new link. A gain of no more than
/// `least_share` of its smaller side is none. Of those that only rounding tells apart, the first wins.
template <ordered_field T>
std::vector<link_addition<T>> add_links_greedily(
    network_model<T> model, const std::vector<link_candidate<T>>& candidates, std::size_t count,
    probability<T> now, const T& least_share,
    function_ref<probability<T>(const network_model<T>&)> evaluate) {
  const auto with = [&](const link_candidate<T>& link) {
    network_model<T> larger = model;
    const edge_id id = larger.topology.add_edge(link.u, link.v);
    if (!larger.rates.links.empty() || larger.links.empty()) larger.rates.links.push_back(link.failure_rate);
    larger.links.push_back(link.chance);
    if (!larger.devices && link.tie_time) reject("a candidate can be a tie only in a network with devices");
    if (larger.devices)
      larger.devices->push_back({id, link.u, link.tie_time.value_or(T(0)), link.tie_time.has_value()});
    if (larger.devices && link.u != link.v) larger.devices->push_back({id, link.v});
    return larger;
  };
  for (std::size_t i = 0; i < candidates.size(); ++i) {
    require_vertex(model.topology, std::max(candidates[i].u, candidates[i].v), "a candidate's end");
    if (!(T(0) < candidates[i].cost)) reject("candidate ", i, ": the cost is not positive");
  }
  std::vector<link_addition<T>> chosen;
  for (; chosen.size() < count; now = chosen.back().reliability) {
    std::optional<link_addition<T>> best;
    T best_merit(0);
    const T smaller = now.down < now.up ? now.down : now.up;
    const T rounding = rounding_share<T>() * smaller;
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      if (std::any_of(chosen.begin(), chosen.end(),
                      [i](const link_addition<T>& a) { return a.candidate == i; }))
        continue;
      const probability<T> after = evaluate(with(candidates[i]));
      const T gain = now.down < now.up ? T(now.down - after.down) : T(after.up - now.up);

      if (!(T(least_share * smaller) < gain && best_merit < T(T(gain - rounding) / candidates[i].cost)))
        continue;
      best = {i, after};
      best_merit = gain / candidates[i].cost;
    }
    if (!best) break;
    model = with(candidates[chosen.emplace_back(*best).candidate]);
  }
  return chosen;
}

}  // namespace detail

/// Up to `count` links, chosen greedily: each is the candidate that lowers the exact unreliability most for
/// its cost, given those before it. The set need not be the best one. It ends early when no single link
/// helps by more than rounding could. Each choice takes one evaluation for each candidate. A new link works
/// both ways, and is in no risk.
template <any_model Model>
  requires ordered_field<number_type<Model>>
[[nodiscard]] std::vector<link_addition<number_type<Model>>> greedy_link_additions(
    const Model& model, const std::vector<link_candidate<number_type<Model>>>& candidates, std::size_t count,
    const question& asked = {}, const options& limits = {}) {
  using T = number_type<Model>;
  const detail::supervisor guard(limits);
  const auto evaluate = [&](const network_model<T>& one) -> probability<T> {
    return reliability(one, asked, guard.remaining());
  };
  const network_model<T>& whole = detail::as_model(model);
  return detail::add_links_greedily<T>(whole, candidates, count, evaluate(whole), T(0), evaluate);
}

template <any_failure_model Model>
  requires ordered_field<number_type<Model>>
[[nodiscard]] std::vector<link_addition<number_type<Model>>> greedy_link_additions(
    const graph<>& g, const Model& model, const std::vector<link_candidate<number_type<Model>>>& candidates,
    std::size_t count, const terminals& chosen = {}, const options& limits = {}) {
  return greedy_link_additions(make_model(g, model), candidates, count, {chosen}, limits);
}

template <any_failure_model Model, std::same_as<sources> Sources>
  requires ordered_field<number_type<Model>>
[[nodiscard]] std::vector<link_addition<number_type<Model>>> greedy_link_additions(
    const graph<>& g, const Model& model, const std::vector<link_candidate<number_type<Model>>>& candidates,
    std::size_t count, const Sources& supply, const terminals& chosen = {}, const options& limits = {}) {
  return greedy_link_additions(make_model(g, model), candidates, count, {chosen, supply}, limits);
}

template <failure_model Model>
  requires ordered_field<number_type<Model>>
[[nodiscard]] std::vector<link_addition<number_type<Model>>> greedy_link_additions(
    const graph<>& g, const Model& model, const std::vector<link_candidate<number_type<Model>>>& candidates,
    std::size_t count, const options& limits) {
  return greedy_link_additions(g, model, candidates, count, terminals(), limits);
}

/// The same, where each is the candidate that lowers the expected unserved demand most for its cost. An
/// addition's `reliability` is then the share of demand that is served.
template <any_model Model>
  requires ordered_field<number_type<Model>>
[[nodiscard]] std::vector<link_addition<number_type<Model>>> greedy_service_additions(
    const Model& model, const std::vector<link_candidate<number_type<Model>>>& candidates, std::size_t count,
    const question& asked = {}, const options& limits = {}) {
  using T = number_type<Model>;
  const detail::supervisor guard(limits);
  const auto evaluate = [&](const network_model<T>& one) {
    return unserved(service(one, asked, guard.remaining()).nodes, one.demands).share;
  };
  const network_model<T>& whole = detail::as_model(model);
  return detail::add_links_greedily<T>(whole, candidates, count, evaluate(whole), T(0), evaluate);
}

template <any_failure_model Model>
  requires ordered_field<number_type<Model>>
[[nodiscard]] std::vector<link_addition<number_type<Model>>> greedy_service_additions(
    const graph<>& g, const Model& model, const std::vector<link_candidate<number_type<Model>>>& candidates,
    std::size_t count, const sources& supply, const std::vector<number_type<Model>>& demands = {},
    const options& limits = {}) {
  return greedy_service_additions(detail::make_model_with(g, model, demands), candidates, count,
                                  {.sources = supply}, limits);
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
