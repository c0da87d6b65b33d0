#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/model/detail/calm.hpp>

namespace netrel::detail {

/// Which vertices do the sources reach? This holds all of the model and the question but their numbers.
///
/// The elements are the links, the nodes, the risks, and one that never fails, for what a method adds. With
/// exclusive risks there is a last one, which is up while none of them strikes.
struct question_shape {
  graph<> g;
  buffer<bool> source;
  buffer<bool> needed{};    ///< all of these must be served. If it is empty, each vertex is asked about.
  buffer<bool> can_fail{};  ///< for each element
  std::vector<buffer<std::uint32_t>> risks{};  ///< the members of each, as elements, ascending
  bool risks_are_exclusive = false;
  bool models_nodes = false;  ///< whether a measure of each element includes the nodes

  [[nodiscard]] std::uint32_t node_element(vertex_id v) const {
    return static_cast<std::uint32_t>(g.edge_count() + v);
  }
  [[nodiscard]] std::uint32_t risk_element(std::size_t risk) const {
    return static_cast<std::uint32_t>(g.edge_count() + g.vertex_count() + risk);
  }
  [[nodiscard]] std::uint32_t perfect_element() const { return risk_element(risks.size()); }
  [[nodiscard]] std::size_t element_count() const {
    return std::size_t{perfect_element()} + (risks_are_exclusive ? 2 : 1);
  }

  /// Whether each scenario is one of independent elements and two-way links, which every engine takes.
  [[nodiscard]] bool is_plain() const {
    return !g.has_one_way_edges() && (risks.empty() || risks_are_exclusive);
  }

  /// For a measure of each element, which asks what would happen if it did.
  void let_all_fail() {
    for (std::uint32_t e = 0; e < perfect_element(); ++e)
      can_fail[e] = can_fail[e] || models_nodes || e < g.edge_count() || e >= risk_element(0);
  }
};

/// A question with the chance of each element.
template <ring T>
struct posed_question : question_shape {
  std::vector<probability<T>> given{};
  T doubt_of_calm = T(0);  ///< the most that rounding has changed it

  /// That none of the exclusive risks strikes.
  [[nodiscard]] const T& calm() const { return given.back().up; }

  /// The element never fails. An exclusive risk leaves its chance to the case of none.
  void make_perfect(std::uint32_t e) {
    const T chance = std::exchange(given[e], {}).down;
    if (!risks_are_exclusive || e < risk_element(0) || e >= perfect_element()) return;
    given.back() = sides<T>(calm() + chance, T(0));
    for (std::size_t r = 0; r < risks.size(); ++r) given.back().down += given[risk_element(r)].down;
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
    std::vector<T> rises;
    rises.reserve(stakes.size());
    for (std::uint32_t e = 0; e < stakes.size(); ++e) rises.push_back(T(stakes[e] * given[e].up));
    if (!risks_are_exclusive) return rises;
    // While one strikes, those before it and those after it do not.
    T before(0);
    T after(0);
    for (std::size_t r = 0; r < risks.size(); ++r) {
      const std::uint32_t first = risk_element(r);
      const std::uint32_t last = risk_element(risks.size() - 1 - r);
      rises[first] = rises[first] - before;
      rises[last] = rises[last] - after;
      before += T(given[first].down * stakes[first]);
      after += T(given[last].down * stakes[last]);
    }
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
  sort_and_drop_repeats(members);
  return members;
}

template <ring T>
void add_risks(posed_question<T>& asked, const network_model<T>& model) {
  for (const shared_risk<T>& risk : model.risks) {
    require_probability(risk.chance.up, "risk ", asked.risks.size());
    require_probability(risk.chance.down, "risk ", asked.risks.size());
    asked.risks.push_back(members_of(asked.g, risk.links, risk.nodes));
    asked.given.push_back(risk.chance);
  }
  asked.risks_are_exclusive = model.risks_are_exclusive && !model.risks.empty();
}

/// Terminals are connected if the first serves the others.
inline sources first_of(const graph<>& g, const terminals& chosen) {
  return sources{chosen.in(require_two_way(g))[0]};
}

template <ring T>
const terminals& terminals_of(const network_model<T>& model, const question& asked) {
  return asked.terminals.are_named() ? asked.terminals : model.terminals;
}

/// None in a question of connection.
template <ring T>
std::optional<sources> sources_of(const network_model<T>& model, const question& asked) {
  if (asked.sources && asked.ignore_sources) reject("the question names sources, and ignores them");
  if (asked.sources || asked.ignore_sources || model.sources.empty() || !model.sources_are_declared)
    return asked.sources;
  return sources(model.sources);
}

inline constexpr const char* no_source =
    "there is no source; name some with {.sources}, or give {.nodes} a table with a column `source`";

/// For a measure of every node's service.
template <ring T>
sources required_sources(const network_model<T>& model, const question& asked) {
  if (asked.ignore_sources) reject("service needs sources, and so cannot honour {.ignore_sources}");
  if (asked.terminals.are_named()) reject("service is that of every node, and so takes no {.terminals}");
  if (!asked.sources && model.sources.empty()) reject(no_source);
  return asked.sources ? *asked.sources : sources(model.sources);
}

/// Without `supply`, the first of the `chosen` stands for one.
template <ring T>
posed_question<T> pose(const network_model<T>& model, const std::optional<sources>& supply,
                       const terminals& chosen = {}) {
  const graph<>& g = model.topology;
  posed_question<T> posed{{g, source_flags(g, supply ? *supply : first_of(g, chosen))}};
  for (std::size_t i = 0; supply && i < model.one_way_with_sources.size(); ++i)
    posed.g.make_one_way(model.one_way_with_sources[i]);
  posed.models_nodes = !model.nodes.empty();
  posed.given = element_chances(model);
  posed.given.reserve(posed.given.size() + model.risks.size() + 2);
  add_risks(posed, model);
  for (std::uint32_t e = 0; e < posed.given.size(); ++e) {
    const bool is_node = e >= g.edge_count() && e < posed.risk_element(0);
    posed.can_fail.push_back((posed.models_nodes || !is_node) && !is_known_zero(posed.given[e].down));
  }
  for (std::size_t r = 0; posed.risks_are_exclusive && r < posed.risks.size(); ++r) {
    for (const std::uint32_t e : posed.risks[r]) posed.can_fail[e] = true;
  }
  posed.given.emplace_back();
  if (posed.risks_are_exclusive) {
    const calm_chance<T> calm = calm_of(model);
    posed.given.push_back(calm.chance);
    posed.doubt_of_calm = calm.doubt;
  }
  posed.can_fail.resize(posed.given.size());
  return posed;
}

/// Whether each vertex is served.
template <ring T>
posed_question<T> pose_for_each_node(const network_model<T>& model, const question& asked) {
  return pose(model, required_sources(model, asked));
}

/// Whether the network works as a whole.
template <ring T>
posed_question<T> pose_for_whole(const network_model<T>& model, const question& asked) {
  posed_question<T> posed = pose(model, sources_of(model, asked), terminals_of(model, asked));
  posed.needed = terminal_flags(posed.g, terminals_of(model, asked));
  return posed;
}

/// Deals a list by element to the result's `links`, `nodes` and `risks`.
template <class Result, std::copyable Item>
  requires requires(Result result, Item item) { result.risks.push_back(item); }
Result by_kind(Result result, const question_shape& asked, const std::vector<Item>& items) {
  const auto at = [&](std::uint32_t e) { return items.begin() + static_cast<std::ptrdiff_t>(e); };
  result.links.assign(at(0), at(asked.node_element(0)));
  if (asked.models_nodes) result.nodes.assign(at(asked.node_element(0)), at(asked.risk_element(0)));
  result.risks.assign(at(asked.risk_element(0)), at(asked.perfect_element()));
  return result;
}

}  // namespace netrel::detail
