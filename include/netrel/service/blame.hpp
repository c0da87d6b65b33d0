#pragma once

#include <algorithm>
#include <vector>

#include <netrel/service/detail/narrowing.hpp>
#include <netrel/service/enclosure.hpp>

namespace netrel {

/// What one link or node does to the expected unserved demand.
template <ring T>
struct element_blame {
  T avoidable;  ///< so much would go if it never failed
  T at_risk;    ///< so much more comes while it is out
};

template <ring T>
struct blame_result {
  T expected_unserved_demand;
  std::vector<element_blame<T>> links{};  ///< by edge id
  std::vector<element_blame<T>> nodes{};  ///< by vertex id, if the model is `links_and_nodes`
};

struct blame_enclosure : blame_result<double> {
  double error = 0;  ///< no figure is further than this from the truth
  bool converged = false;
};

namespace detail {

/// Blame is a difference of two totals, so a built-in type is too short for it.
template <field T>
using blaming_t = std::conditional_t<std::floating_point<T>, double_double, T>;

template <failure_model Model>
problem blame_problem(const graph<>& g, const sources& supply) {
  return make_problem(g, source_flags(g, supply), buffer<bool>(g.vertex_count(), !probability_source<Model>));
}

/// `left_out` gets the sum over the parts of their demand times the probability that they left out.
template <field T>
blame_result<T> blame_by_plan(const join_plan& plan, const pruning& rule,
                              const std::vector<probability<T>>& given, const std::vector<T>& demands,
                              supervisor& guard, double* left_out = nullptr) {
  using W = blaming_t<T>;
  using input = std::conditional_t<std::floating_point<T>, double, T>;
  std::vector<probability<input>> chances;
  chances.reserve(given.size());
  for (const probability<T>& p : given) chances.push_back(narrow<input>(p));
  buffer<W> amounts;
  for (const T& demand : demands) amounts.push_back(W(static_cast<input>(demand)));
  const pass_result<W> found = pass_there_and_back<W>(plan, rule, weights_from<W>(chances), amounts, guard);
  const auto plain = [](const W& x) { return static_cast<T>(static_cast<input>(x)); };
  W total(0);
  for (vertex_id v = 0; v < amounts.size(); ++v) {
    total += W(amounts[v] * found.nodes[v].down);
    if constexpr (std::same_as<T, double>) {
      if (left_out != nullptr && plan.is_eliminated(v))
        *left_out += demands[v] * found.left_out[plan.part_of[v]];
    }
  }
  blame_result<T> result{plain(total)};
  const std::size_t link_count = plan.whole.link.size();
  for (std::size_t e = 0; e < (plan.whole.has_failing_nodes() ? given.size() : link_count); ++e) {
    T stake = plain(found.at_stake[e]);
    if constexpr (rounds<T>) {  // what is lost in the rounding of the totals is given as 0
      const T epsilon = std::floating_point<T> ? T(1e-31) : std::numeric_limits<T>::epsilon();
      if (stake < T(result.expected_unserved_demand * epsilon * T(100'000))) stake = T(0);
    }
    (e < link_count ? result.links : result.nodes)
        .push_back({T(stake * given[e].down), T(stake * given[e].up)});
  }
  return result;
}

/// An element's two cases are both of interest, however unlikely one is. So patterns are left out by chances
/// that are raised to a floor, and what is left out given either case is at most the whole over that floor.
template <on_demand = void>
blame_enclosure enclose_blame_of(const problem& whole, const std::vector<probability<double>>& given,
                                 const std::vector<double>& demands, const service_options& settings) {
  supervisor guard(settings.limits);
  const join_plan plan = plan_pruned_joins(whole, settings.tolerance, guard);
  const double least = std::min(1e-4, 1 / static_cast<double>(given.size()));
  pruning rule;
  double inflation = 2;
  for (const probability<double>& p : given) {
    rule.chances.push_back(sides(std::max(p.up, least), std::max(p.down, least)));
    inflation *= rule.chances.back().up + rule.chances.back().down;
  }
  double all_demand = 0;
  for (const double demand : demands) all_demand += demand;
  blame_enclosure found;
  narrow_in_rounds(rule, [&] {
    double left_out = 0;
    found = {blame_by_plan(plan, rule, given, demands, guard, &left_out)};
    const double allowed =
        settings.tolerance * std::max(found.expected_unserved_demand, settings.floor * all_demand);
    found.error = left_out * inflation / least;
    found.converged = found.error <= allowed;
    return found.converged ? 0 : found.error / allowed;
  });
  return found;
}

NETREL_DETAIL_PRECOMPILED(blame_by_plan<double>);
NETREL_DETAIL_PRECOMPILED(enclose_blame_of<>);

}  // namespace detail

/// The blame of every link, exactly, from one pass forward and one back. For that of the nodes too, pass
/// `links_and_nodes`, with `up(1)` for perfect ones. Without `demands`, each node has 1.
///
/// In built-in floating types, a figure's error is about 1e-28 times the expected unserved demand, and those
/// below 1e-26 times it are given as 0. It throws as `service` does.
template <failure_model Model>
  requires field<number_type<Model>>
[[nodiscard]] blame_result<number_type<Model>> blame(const graph<>& g, const Model& model,
                                                     const sources& supply,
                                                     const std::vector<number_type<Model>>& demands = {},
                                                     const options& limits = {}) {
  using T = number_type<Model>;
  detail::supervisor guard(limits);
  const std::vector<probability<T>> given = detail::element_probabilities(g, model);
  const std::vector<T> amounts = detail::checked_amounts(demands, g.vertex_count(), "demand");
  return detail::blame_by_plan(
      detail::plan_exact_joins(detail::blame_problem<Model>(g, supply), 8 * detail::pass_cost<T>, guard), {},
      given, amounts, guard);
}

/// The same for a wider network. Here the tolerance is relative to the expected unserved demand. It ends as
/// `enclose_service` does.
template <failure_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] blame_enclosure enclose_blame(const graph<>& g, const Model& model, const sources& supply,
                                            const std::vector<double>& demands = {},
                                            const service_options& settings = {}) {
  return detail::enclose_blame_of(detail::blame_problem<Model>(g, supply),
                                  detail::element_probabilities(g, model),
                                  detail::checked_amounts(demands, g.vertex_count(), "demand"), settings);
}

}  // namespace netrel
