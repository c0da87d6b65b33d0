#pragma once

#include <utility>
#include <vector>

#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/model/detail/posed_question.hpp>
#include <netrel/model/detail/section_map.hpp>

// Repairs with devices are a question about the graph of sections. It is posed on the same vertices and
// links, so that no method needs to know of it. The first node of each part is its *hub*, and all links of
// the part move there. The other nodes hang from the hub by links that never fail, and so are served just
// when it is.
//
//     x--a---b---c--x      becomes      x--a--x      where a fails for a, b, c and the four links,
//                                         / \        and each x is a device
//                                        b   c
//
// So one element is the *carrier* of a section's chance: its hub; its link, if it has no node; or a new
// shared risk, if it has several hubs.

namespace netrel::detail {

/// For each vertex.
inline buffer<vertex_id> hubs_of(const graph<>& g, const section_map& map) {
  buffer<vertex_id> first(map.part_count(), none);
  buffer<vertex_id> hubs;
  for (vertex_id v = 0; v < g.vertex_count(); ++v) {
    vertex_id& hub = first[map.part_of(map.node_element(v))];
    if (hub == none) hub = v;
    hubs.push_back(hub);
  }
  return hubs;
}

/// A part of k nodes has at least k - 1 links within it. Those that no node needs become loops.
inline graph<> moved_to_hubs(const graph<>& g, const section_map& map, const buffer<vertex_id>& hubs) {
  buffer<vertex_id> next_to_hang(hubs.size(), none);  // a list from each hub
  for (vertex_id v = 0; v < hubs.size(); ++v) {
    if (hubs[v] != v) next_to_hang[v] = std::exchange(next_to_hang[hubs[v]], v);
  }
  graph<> moved(g.vertex_count());
  for (edge_id id = 0; id < g.edge_count(); ++id) {
    const vertex_id u = hubs[g.edges()[id].u];
    vertex_id v = hubs[g.edges()[id].v];
    if (u == v && map.part_of(id) == map.part_of(map.node_element(u)) && next_to_hang[u] != none) {
      v = next_to_hang[u];
      next_to_hang[u] = next_to_hang[v];
    }
    moved.add_edge(u, v);
    if (g.is_one_way(id) && hubs[v] != u) moved.make_one_way(id);
  }
  return moved;
}

/// Sets the carriers, and moves the risks' members to what stands for their sections.
inline void choose_carriers(question_shape& asked, const section_map& map, const buffer<vertex_id>& hubs) {
  std::vector<buffer<std::uint32_t>> stand_ins(map.section_count());
  for (vertex_id v = 0; v < hubs.size(); ++v) {
    if (hubs[v] == v) stand_ins[map.section_of(asked.node_element(v))].push_back(asked.node_element(v));
  }
  for (edge_id id = 0; id < asked.g.edge_count(); ++id) {
    if (stand_ins[map.section_of(id)].empty()) stand_ins[map.section_of(id)].push_back(id);
  }
  for (buffer<std::uint32_t>& members : asked.risks) {
    for (std::uint32_t& e : members) e = map.section_of(e);
    sort_and_drop_repeats(members);
    for (const std::uint32_t section : std::exchange(members, {})) {
      for (const std::uint32_t e : stand_ins[section]) members.push_back(e);
    }
    sort_and_drop_repeats(members);
  }
  buffer<std::uint32_t> carriers;
  for (const buffer<std::uint32_t>& own : stand_ins) {
    carriers.push_back(own.size() == 1 ? own[0] : asked.perfect_element());
    if (own.size() > 1) asked.risks.push_back(own);
  }
  for (std::uint32_t e = 0; e < map.element_count(); ++e)
    asked.carrier.push_back(carriers[map.section_of(e)]);
}

template <on_demand = void>
NETREL_DETAIL_COLD void fold_shape(question_shape& asked, const section_map& map) {
  const buffer<vertex_id> hubs = hubs_of(asked.g, map);
  choose_carriers(asked, map, hubs);
  asked.g = moved_to_hubs(asked.g, map, hubs);
  for (vertex_id v = 0; v < hubs.size(); ++v) {
    if (std::exchange(asked.source[v], false)) asked.source[hubs[v]] = true;
    if (!asked.needed.empty() && std::exchange(asked.needed[v], false)) asked.needed[hubs[v]] = true;
  }
}

/// `asked.given` ends with the model's risks.
template <ring T>
void fold_into_sections(posed_question<T>& asked, const std::vector<device<T>>& devices) {
  fold_shape(asked, section_map(asked.g, devices));
  asked.alone.assign(asked.given.begin(), asked.given.begin() + asked.risk_element(0));
  asked.given.resize(asked.perfect_element());
  asked.weigh_sections();
}
NETREL_DETAIL_PRECOMPILED(fold_into_sections<double>);

}  // namespace netrel::detail
