#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/model/detail/calm.hpp>
#include <netrel/model/detail/section_folding.hpp>

// From a model and a question to what the methods take.

namespace netrel::detail {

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
  asked.own_risks = model.risks.size();
  asked.exclusive_risks = model.risks_are_exclusive ? model.risks.size() : 0;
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

/// The model's own graph, risks and chances, before any devices are taken into account.
template <ring T>
posed_question<T> pose_own_elements(const network_model<T>& model, const sources& supply,
                                    bool has_sources = true) {
  posed_question<T> posed{{model.topology, source_flags(model.topology, supply)}};
  for (std::size_t i = 0; has_sources && i < model.one_way_with_sources.size(); ++i)
    posed.g.make_one_way(model.one_way_with_sources[i]);
  posed.models_nodes = !model.nodes.empty();
  posed.given = element_chances(model);
  posed.given.reserve(posed.given.size() + model.risks.size() + 2);
  add_risks(posed, model);
  return posed;
}

/// With `chosen`, all of those are needed. Without `supply`, the first terminal stands for one.
template <ring T>
posed_question<T> pose(const network_model<T>& model, const std::optional<sources>& supply,
                       const terminals* chosen = nullptr) {
  posed_question<T> posed = pose_own_elements(
      model, supply ? *supply : first_of(model.topology, chosen != nullptr ? *chosen : terminals()),
      supply.has_value());
  if (chosen != nullptr) posed.needed = terminal_flags(posed.g, *chosen);
  if (model.devices) fold_into_sections(posed, *model.devices);
  posed.can_fail.resize(posed.element_count());
  for (std::uint32_t e = 0; e < posed.own_elements(); ++e) {
    const bool is_node = e >= posed.node_element(0) && e < posed.risk_element(0);
    if ((posed.models_nodes || !is_node) && !is_known_zero(posed.own_chance(e).down))
      posed.can_fail[posed.carrier_of(e)] = true;
  }
  for (std::size_t r = 0; r < posed.exclusive_risks; ++r) {
    for (const std::uint32_t e : posed.risks[r]) posed.can_fail[e] = true;
  }
  posed.given.emplace_back();
  if (posed.exclusive_risks > 0) {
    const calm_chance<T> calm = calm_of(model);
    posed.given.push_back(calm.chance);
    posed.doubt_of_calm = calm.doubt;
  }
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
  return pose(model, sources_of(model, asked), &terminals_of(model, asked));
}

}  // namespace netrel::detail
