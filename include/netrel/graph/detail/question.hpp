#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <vector>

#include <netrel/graph/shared_risks.hpp>
#include <netrel/graph/sources.hpp>

namespace netrel::detail {

/// Which vertices do the sources reach? This holds all of the model and the question but their numbers.
///
/// The elements are the links, the nodes, the risks, and last one that never fails, for what a method adds.
struct question {
  graph<> g;
  buffer<bool> source;
  buffer<bool> needed{};    ///< all of these must be served. If it is empty, each vertex is asked about.
  buffer<bool> can_fail{};  ///< for each element
  std::vector<buffer<std::uint32_t>> risks{};  ///< the members of each, as elements, ascending
  bool risks_are_exclusive = false;

  [[nodiscard]] std::uint32_t node_element(vertex_id v) const {
    return static_cast<std::uint32_t>(g.edge_count() + v);
  }
  [[nodiscard]] std::uint32_t risk_element(std::size_t risk) const {
    return static_cast<std::uint32_t>(g.edge_count() + g.vertex_count() + risk);
  }
  [[nodiscard]] std::uint32_t perfect_element() const { return risk_element(risks.size()); }
  [[nodiscard]] std::size_t element_count() const { return std::size_t{perfect_element()} + 1; }

  /// Whether each scenario is one of independent elements and two-way links, which every engine takes.
  [[nodiscard]] bool is_plain() const {
    return !g.has_one_way_edges() && (risks.empty() || risks_are_exclusive);
  }

  /// For a measure of each element, which asks what would happen if it did.
  void let_all_fail(bool nodes_too) {
    for (std::uint32_t e = 0; e < perfect_element(); ++e)
      can_fail[e] = can_fail[e] || nodes_too || e < g.edge_count() || e >= risk_element(0);
  }
};

/// A question with the chance of each element.
template <ring T>
struct posed_question : question {
  std::vector<probability<T>> given{};

  /// That none of the exclusive risks strikes.
  [[nodiscard]] T calm() const {
    T sum(0);
    for (std::size_t r = 0; r < risks.size(); ++r) sum += given[risk_element(r)].down;
    if constexpr (ordered<T>) {
      if (T(1) < sum) return T(0);
    }
    return T(1) - sum;
  }

  /// Exclusive risks are answered one by one, and then the case of none. Otherwise there is just one case.
  [[nodiscard]] std::size_t scenario_count() const { return risks_are_exclusive ? risks.size() + 1 : 1; }

  [[nodiscard]] T weight_of(std::size_t scenario) const {
    if (!risks_are_exclusive) return T(1);
    return scenario < risks.size() ? given[risk_element(scenario)].down : calm();
  }

  [[nodiscard]] std::vector<probability<T>> chances_in(std::size_t scenario) const {
    std::vector<probability<T>> chances = given;
    if (risks_are_exclusive && scenario < risks.size()) {
      for (const std::uint32_t e : risks[scenario]) chances[e] = impossible<T>();
    }
    return chances;
  }

  /// From how much worse each element makes a measure when it is down than when it is up: how much worse
  /// than on average.
  [[nodiscard]] std::vector<T> rises_when_down(const std::vector<T>& stakes) const {
    T by_risks(0);
    for (std::uint32_t e = risk_element(0); e < perfect_element(); ++e)
      by_risks += T(given[e].down * stakes[e]);
    std::vector<T> rises;
    rises.reserve(stakes.size());
    for (std::uint32_t e = 0; e < stakes.size(); ++e)
      rises.push_back(risks_are_exclusive && e >= risk_element(0) ? T(stakes[e] - by_risks)
                                                                  : T(stakes[e] * given[e].up));
    return rises;
  }
};

inline buffer<std::uint32_t> members_of(const graph<>& g, const std::vector<edge_id>& links,
                                        const std::vector<vertex_id>& nodes) {
  buffer<std::uint32_t> members;
  for (const edge_id id : links) {
    if (id >= g.edge_count())
      reject("a risk's link ", id, " is not one of the graph's ", g.edge_count(), " edges");
    members.push_back(id);
  }
  for (const vertex_id v : nodes) {
    require_vertex(g, v, "a risk's node");
    members.push_back(static_cast<std::uint32_t>(g.edge_count() + v));
  }
  std::sort(members.begin(), members.end());
  members.truncate(static_cast<std::size_t>(std::unique(members.begin(), members.end()) - members.begin()));
  return members;
}

template <ring T>
void add_risks(posed_question<T>& asked, const std::vector<shared_risk<T>>& risks, bool are_exclusive) {
  T sum(0);
  for (const shared_risk<T>& risk : risks) {
    require_probability(risk.chance.up, "risk ", asked.risks.size());
    require_probability(risk.chance.down, "risk ", asked.risks.size());
    asked.risks.push_back(members_of(asked.g, risk.links, risk.nodes));
    asked.given.push_back(risk.chance);
    sum += risk.chance.down;
  }
  asked.risks_are_exclusive = are_exclusive && !risks.empty();
  T most(1);
  if constexpr (rounds<T>) most += T(std::numeric_limits<T>::epsilon() * T(static_cast<int>(risks.size())));
  if constexpr (ordered<T>) {
    if (are_exclusive && most < sum) reject("the chances of the exclusive risks add up to more than 1");
  }
}

/// Of each vertex by itself.
template <any_failure_model Model>
posed_question<number_of_model<Model>> pose(const graph<>& g, const Model& model, const sources& supply) {
  posed_question<number_of_model<Model>> asked{{g, source_flags(g, supply)}};
  if constexpr (failure_model<Model>) {
    asked.given = element_probabilities(g, model);
  } else {
    asked.given = element_probabilities(g, model.alone);
    add_risks(asked, model.risks, model.are_exclusive);
  }
  for (std::uint32_t e = 0; e < asked.given.size(); ++e) {
    const bool is_node = e >= g.edge_count() && e < asked.risk_element(0);
    asked.can_fail.push_back((models_nodes<Model> || !is_node) && !is_known_zero(asked.given[e].down));
  }
  for (std::size_t r = 0; asked.risks_are_exclusive && r < asked.risks.size(); ++r) {
    for (const std::uint32_t e : asked.risks[r]) asked.can_fail[e] = true;
  }
  asked.given.emplace_back();
  asked.can_fail.push_back(false);
  return asked;
}

/// Whether every terminal is served.
template <any_failure_model Model>
posed_question<number_of_model<Model>> pose(const graph<>& g, const Model& model, const sources& supply,
                                            const terminals& chosen) {
  posed_question<number_of_model<Model>> asked = pose(g, model, supply);
  asked.needed = terminal_flags(g, chosen);
  return asked;
}

/// Deals a list by element to the result's `links`, `nodes` and `risks`.
template <class Result, std::copyable Item>
  requires requires(Result result, Item item) { result.risks.push_back(item); }
Result by_kind(Result result, const question& asked, const std::vector<Item>& items, bool with_nodes) {
  const auto at = [&](std::uint32_t e) { return items.begin() + static_cast<std::ptrdiff_t>(e); };
  result.links.assign(at(0), at(asked.node_element(0)));
  if (with_nodes) result.nodes.assign(at(asked.node_element(0)), at(asked.risk_element(0)));
  result.risks.assign(at(asked.risk_element(0)), at(asked.perfect_element()));
  return result;
}

/// Terminals are connected if the first serves the others.
inline sources first_of(const graph<>& g, const terminals& chosen) {
  return sources{chosen.in(require_two_way(g))[0]};
}

}  // namespace netrel::detail
