#pragma once

#include <vector>

#include <netrel/service/detail/switching.hpp>

namespace netrel {

/// Links and nodes that no device divides. All of it is down while any of it is.
template <ring T = double>
struct section {
  std::vector<edge_id> links{};
  std::vector<vertex_id> nodes{};
  std::vector<std::size_t> devices{};  ///< those that close it off, by their place in the model
  T demand_lost =
      T(0);  ///< while it alone is out and all ties may be used: its own, and that of all it cuts off
  T customers_lost = T(0);
};

namespace detail {

/// By section, for each list of amounts by vertex: what is served, but not while that section is out.
template <field T>
std::vector<std::vector<T>> lost_with_each_section(const question_shape& own, const section_map& map,
                                                   std::size_t devices,
                                                   const std::vector<std::vector<T>>& amounts,
                                                   const supervisor& guard) {
  part_graph parts(own, map, buffer<device_action>(devices, {}));
  parts.risks.clear();
  const switching_stage switched(parts, 0);
  const restorations repaired(parts, switched, nullptr, guard);
  std::vector<std::vector<T>> lost;
  for (const std::vector<T>& by_vertex : amounts) {
    const std::vector<T> by_fault = repaired.by_fault(in_each_part(map, by_vertex));
    std::vector<T>& by_section = lost.emplace_back();
    for (std::uint32_t e = 0; e < map.element_count(); ++e) {
      if (map.section_of(e) == by_section.size())
        by_section.push_back(by_fault[repaired.fault_in(map.part_of(e))]);
    }
  }
  return lost;
}

/// Without what they lose.
template <ring T>
std::vector<section<T>> listed_sections(const graph<>& g, const section_map& map) {
  std::vector<section<T>> all(map.section_count());
  for (vertex_id v = 0; v < g.vertex_count(); ++v)
    all[map.section_of(map.node_element(v))].nodes.push_back(v);
  for (edge_id id = 0; id < g.edge_count(); ++id) {
    const auto [u, v] = g.edges()[id];
    section<T>& own = all[map.section_of(id)];
    own.links.push_back(id);
    for (unsigned end = 0; end < (u == v ? 1U : 2U); ++end) {
      section<T>& other = all[map.section_of(map.node_element(end == 0 ? u : v))];
      if (&other == &own) continue;
      own.devices.push_back(map.device_at(id, end));
      other.devices.push_back(map.device_at(id, end));
    }
  }
  return all;
}

}  // namespace detail

/// The sections that the model's devices make, in the order of their first links, and then those of a node
/// alone. Without sources, each loses only its own demand and customers. It takes nearly linear time, and
/// needs no probabilities of a `network`. Throws `input_error` if the model has no list of devices.
template <any_model Model>
  requires field<number_type<Model>>
[[nodiscard]] std::vector<section<number_type<Model>>> sections(const Model& model,
                                                                const question& asked = {},
                                                                const options& limits = {}) {
  using T = number_type<Model>;
  if constexpr (!std::same_as<Model, network_model<T>>) {
    return sections(model.template model<T>({.links = probability<T>()}), asked, limits);
  } else {
    if (!model.devices)
      detail::reject("there are no devices, and so no sections; give {.devices} or {.valves}");
    const detail::section_map map(model.topology, *model.devices);
    std::vector<section<T>> all = detail::listed_sections<T>(model.topology, map);
    const bool has_sources = !asked.ignore_sources && (asked.sources || !model.sources.empty());
    detail::posed_question<T> own =
        detail::pose_own_elements(model, has_sources ? detail::required_sources(model, asked) : sources{0});
    if (!has_sources) own.source.assign(own.source.size(), true);
    const std::vector<std::vector<T>> lost = detail::lost_with_each_section<T>(
        own, map, model.devices->size(), {detail::demands_of(model), detail::customers_of(model)},
        detail::supervisor(limits));
    for (std::size_t i = 0; i < all.size(); ++i) {
      all[i].demand_lost = lost[0][i];
      all[i].customers_lost = lost[1][i];
    }
    return all;
  }
}

}  // namespace netrel
