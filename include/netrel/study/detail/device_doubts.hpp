#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <netrel/graph/detail/adjacency.hpp>
#include <netrel/model/detail/section_map.hpp>
#include <netrel/study/detail/names.hpp>

// Signs that a table of devices is not what its author meant.

namespace netrel::study::detail {

inline constexpr const char* usual_time_is_idle =
    "{.switching_time} changes nothing, since it is only for switches and ties that have no time";

inline bool any_takes_time(const std::vector<named_device>& devices) {
  return std::any_of(devices.begin(), devices.end(),
                     [](const named_device& one) { return one.switching_time != 0; });
}

inline bool has_switching_times(const network& net) { return net.devices && any_takes_time(*net.devices); }

/// Empty unless one section holds over half of the links.
inline std::string about_a_huge_section(const network& net, const section_map& map) {
  std::vector<std::size_t> links(map.section_count());
  edge_id example = none;
  for (edge_id id = 0; id < net.topology.edge_count(); ++id) {
    const std::size_t count = ++links[map.section_of(id)];
    if (example == none && count >= 2 && 2 * count > net.topology.edge_count()) example = id;
  }
  if (example == none) return "";
  return concat("one section holds over half of the network, so any of its faults takes out all its ",
                links[map.section_of(example)], " links, such as ", quote(link_name(net, example)),
                "; {sections} lists them");
}

/// Empty unless some node that the sources reach in `g` needs a tie for that.
inline std::string about_nodes_behind_ties(const network& net, const graph<>& g, const buffer<bool>& source) {
  buffer<bool> is_open(g.edge_count());
  for (const named_device& one : net.devices.value()) is_open[one.link] |= one.is_tie;
  graph<> closed(g.vertex_count());
  for (edge_id id = 0; id < g.edge_count(); ++id) {
    const auto [u, v] = g.edges()[id];
    closed.add_edge(u, is_open[id] ? u : v);
    if (g.is_one_way(id)) closed.make_one_way(id);
  }
  const buffer<bool> is_served = reached_from(adjacency(closed, heading::forward), source);
  const buffer<bool> is_reached = reached_from(adjacency(g, heading::forward), source);
  std::vector<vertex_id> nodes;
  for (vertex_id v = 0; v < g.vertex_count(); ++v) {
    if (is_reached[v] && !is_served[v]) nodes.push_back(v);
  }
  return nodes.empty() ? ""
                       : "only a tie can reach these nodes, so they count as served, and as interrupted by "
                         "every fault until it acts: " +
                             some_names(net, nodes);
}

}  // namespace netrel::study::detail
