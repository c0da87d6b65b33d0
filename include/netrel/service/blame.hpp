#pragma once

#include <algorithm>
#include <vector>

#include <netrel/bounds/detail/pruned_joins.hpp>
#include <netrel/service/enclosure.hpp>

namespace netrel {

/// What one link or node does to the expected unserved demand.
template <ring T>
struct element_blame {
  T avoidable;      ///< so much would go if it never failed
  T added_if_down;  ///< so much more comes while it is out; with devices, once all have acted
};

template <ring T>
struct blame_result {
  T expected_unserved_demand;
  std::vector<element_blame<T>> links{};  ///< by edge id
  std::vector<element_blame<T>> nodes{};  ///< by vertex id, if the model has chances for the nodes
  std::vector<element_blame<T>> risks{};  ///< in the model's order
  /// With devices, in the order of `sections`. What is avoidable is the sum over the section's links and
  /// nodes.
  std::vector<element_blame<T>> sections{};
};

struct blame_enclosure : blame_result<double> {
  double error = 0;  ///< no figure is further than this from the truth
  bool converged = false;
};

namespace detail {

/// Blame is a difference of two totals, so a built-in type is too short for it.
template <field T>
using blaming_t = std::conditional_t<std::floating_point<T>, double_double, T>;

/// All that blame needs of a model.
template <field T>
struct blame_question : posed_question<T> {
  std::vector<T> demands;
  switching_effects<T> switching;

  blame_question(const network_model<T>& model, const question& asked, const supervisor& guard)
      : posed_question<T>(pose_for_each_node(model, asked)),
        demands(demands_of(model)),
        switching(switching_of(model, asked, guard, demands)) {
    this->let_all_fail();
    for (const std::uint32_t e : this->carrier) this->can_fail[e] = true;
  }
};

/// From the blame of each element. While one member of a section is down, so are all.
template <field T>
std::vector<element_blame<T>> blame_by_section(const question_shape& asked,
                                               const std::vector<element_blame<T>>& all) {
  std::vector<element_blame<T>> sections;
  buffer<std::uint32_t> section_of(asked.carrier.empty() ? 0 : asked.element_count(), none);
  for (std::size_t e = 0; e < asked.carrier.size(); ++e) {
    std::uint32_t& own = section_of[asked.carrier[e]];
    if (own != none) sections[own].avoidable += all[e].avoidable;
    if (own != none) continue;
    own = static_cast<std::uint32_t>(sections.size());
    sections.push_back(all[e]);
  }
  return sections;
}

/// `left_out` gets the sum over the parts of their demand times the probability that they left out.
template <field T>
blame_result<T> blame_by_plan(const service_plan& plan, const pruning& rule, const blame_question<T>& asked,
                              supervisor& guard, double* left_out = nullptr) {
  const std::vector<T>& demands = asked.demands;
  const std::vector<probability<T>>& given = asked.given;
  using W = blaming_t<T>;
  using input = std::conditional_t<std::floating_point<T>, double, T>;
  std::vector<probability<input>> chances;
  chances.reserve(given.size());
  for (const probability<T>& p : given) chances.push_back(narrow<input>(p));
  buffer<W> amounts;
  for (const T& demand : demands) amounts.push_back(W(static_cast<input>(demand)));
  const service_masses<W> found =
      pass_there_and_back<W>(plan, rule, weights_from<W>(chances), amounts, guard);
  const auto plain = [](const W& x) { return static_cast<T>(static_cast<input>(x)); };
  W total(0);
  for (vertex_id v = 0; v < amounts.size(); ++v) {
    total += W(amounts[v] * found.nodes[v].down);
    if constexpr (std::same_as<T, double>) {
      if (left_out != nullptr) *left_out += demands[v] * found.left_out[v];
    }
  }
  std::vector<T> stakes;
  for (const W& found_stake : found.at_stake) {
    T& stake = stakes.emplace_back(plain(found_stake));
    if constexpr (rounds<T>) {  // what is lost in the rounding of the totals is given as 0
      const T epsilon = std::floating_point<T> ? T(1e-31) : std::numeric_limits<T>::epsilon();
      if (stake < T(plain(total) * epsilon * T(100'000))) stake = T(0);
    }
  }
  stakes = asked.own_stakes(stakes);
  const std::vector<T> rises = asked.rises_when_down(stakes);
  const auto& [switched, unserved_by] = asked.switching;
  std::vector<element_blame<T>> all;
  all.reserve(stakes.size());
  for (std::size_t e = 0; e < stakes.size(); ++e)
    all.push_back(
        {T(stakes[e] * asked.own_chance(e).down + (unserved_by.empty() ? T(0) : unserved_by[e])), rises[e]});
  blame_result<T> result{.expected_unserved_demand = plain(total), .sections = blame_by_section(asked, all)};
  for (vertex_id v = 0; v < switched.size(); ++v)
    result.expected_unserved_demand += T(
        demands[v] * lesser_of(switched[v].switching_unavailability(), T(T(1) - plain(found.nodes[v].down))));
  return by_kind(std::move(result), asked, all);
}

/// An element's two cases are both of interest, however unlikely one is. So patterns are left out by chances
/// that are raised to a floor, and what is left out given either case is at most the whole over that floor.
template <on_demand = void>
blame_enclosure enclose_blame_of(const network_model<>& model, const question& wanted,
                                 const service_options& settings) {
  supervisor guard(settings.limits);
  const blame_question<double> asked(model, wanted, guard);
  const std::vector<probability<double>>& given = asked.given;
  const service_plan plan =
      plan_service(as_supply(asked), purpose_of_rounds(settings.tolerance, guard), guard);
  const double least = std::min(1e-4, 1 / static_cast<double>(given.size()));
  pruning rule;
  double inflation = 2;
  for (const probability<double>& p : given) {
    rule.chances.push_back(sides(std::max(p.up, least), std::max(p.down, least)));
    inflation *= rule.chances.back().up + rule.chances.back().down;
  }
  double all_demand = 0;
  for (const double demand : asked.demands) all_demand += demand;
  std::optional<blame_enclosure> best;
  const std::optional<limit_error> reached = enclose_in_rounds(rule, [&] {
    double left_out = 0;
    blame_enclosure& found = *(best = blame_enclosure{blame_by_plan(plan, rule, asked, guard, &left_out)});
    const double allowed =
        settings.tolerance * std::max(found.expected_unserved_demand, settings.floor * all_demand);
    found.error = left_out * inflation / least;
    found.converged = found.error <= allowed;
    return found.converged ? 0 : found.error / allowed;
  });
  if (!best) throw limit_error(reached.value());
  return std::move(*best);
}

NETREL_DETAIL_PRECOMPILED(blame_by_plan<double>);
NETREL_DETAIL_PRECOMPILED(enclose_blame_of<>);

}  // namespace detail

/// The blame of every link, exactly, from one pass forward and one back. For that of the nodes too, give the
/// model chances for them, with `up(1)` for perfect ones.
///
/// In built-in floating types, a figure's error is about 1e-28 times the expected unserved demand, and those
/// below 1e-26 times it are given as 0. It throws as `service` does.
template <any_model Model>
  requires field<number_type<Model>>
[[nodiscard]] blame_result<number_type<Model>> blame(const Model& model, const question& asked = {},
                                                     const options& limits = {}) {
  using T = number_type<Model>;
  detail::supervisor guard(limits);
  const detail::blame_question<T> posed(detail::as_model(model), asked, guard);
  const detail::service_plan plan =
      detail::plan_exact_service(posed, detail::cost_of_demands * detail::pass_cost<T>, guard);
  return detail::blame_by_plan(plan, {}, posed, guard);
}

template <any_failure_model Model>
  requires field<number_type<Model>>
[[nodiscard]] blame_result<number_type<Model>> blame(const graph<>& g, const Model& model,
                                                     const sources& supply,
                                                     const std::vector<number_type<Model>>& demands = {},
                                                     const options& limits = {}) {
  return blame(detail::make_model_with(g, model, demands), {.sources = supply}, limits);
}

/// The same for a wider network. Here the tolerance is relative to the expected unserved demand. It ends as
/// `enclose_service` does.
template <any_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] blame_enclosure enclose_blame(const Model& model, const question& asked = {},
                                            const service_options& settings = {}) {
  return detail::enclose_blame_of(detail::as_model(model), asked, settings);
}

template <any_failure_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] blame_enclosure enclose_blame(const graph<>& g, const Model& model, const sources& supply,
                                            const std::vector<double>& demands = {},
                                            const service_options& settings = {}) {
  return enclose_blame(detail::make_model_with(g, model, demands), {.sources = supply}, settings);
}

}  // namespace netrel
