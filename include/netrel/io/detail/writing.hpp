#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <netrel/io/detail/format_table.hpp>
#include <netrel/io/write.hpp>

namespace netrel::detail {

template <on_demand = void>
const format_row& row_for_writing(const network& net, file_format format) {
  if (net.topology.vertex_count() == 0) reject("the network has no nodes to write");
  if (format == file_format::automatic)
    format =
        first_isolated_node(net) == none && net.node_up.empty() ? file_format::edge_list : file_format::gml;
  if (row_of(format).write == nullptr)
    reject("this format can be read, but not written; write ", format_names(true));
  return row_of(format);
}

template <on_demand>
std::string network_text(const network& net, file_format format) {
  return row_for_writing(net, format).write(net);
}

template <on_demand>
std::vector<std::string> parts_not_written(const network& net, file_format format) {
  const format_row& row = row_for_writing(net, format);
  bool has_ids = false;
  bool has_labels = false;
  for (vertex_id v = 0; v < net.topology.vertex_count(); ++v) {
    const bool is_told_apart = (row.kept & keeps::labels) == 0 ||
                               starts_like_a_number(net.topology.label(v)) ||
                               net.node_name(v) != net.topology.label(v);
    has_ids = has_ids || (net.topology.label(v) != std::to_string(v) && is_told_apart);
    has_labels = has_labels || net.node_name(v) != net.topology.label(v);
  }
  const std::array<std::tuple<const char*, unsigned, bool>, 23> parts{
      {{"node ids", keeps::ids, has_ids},
       {"labels", keeps::labels, has_labels},
       {"coordinates", keeps::labels, !net.positions.empty()},
       {"the links' probabilities", keeps::chances, net.has_link_probabilities()},
       {"the nodes' probabilities", keeps::node_details, !net.node_up.empty()},
       {"the links' failure rates", keeps::link_details, !net.link_failure_rate.empty()},
       {"the nodes' failure rates", keeps::node_details, !net.node_failure_rate.empty()},
       {"link ids", keeps::link_details, !net.link_ids.empty()},
       {"link types", keeps::link_details, !net.link_types.empty()},
       {"directions", keeps::link_details, net.topology.has_one_way_edges()},
       {"node types", keeps::node_details, !net.node_types.empty()},
       {"demands", keeps::node_details, !net.demands.empty() || !net.customers.empty()},
       {"sources", keeps::node_details, !net.source_nodes.empty()},
       {"the unit of demand", 0, !net.demands.empty() && !net.demand_unit.empty()},
       {"terminals", 0, !net.terminal_nodes.empty()},
       {"lengths", net.internal.account.format == "geojson" ? keeps::routes : 0,
        !net.internal.rough_lengths.empty()},
       {"the links' routes", keeps::routes, !net.link_routes.empty()},
       {"shared risks", 0, !net.risks.empty()},
       {"devices", 0, net.devices.has_value()},
       {"lifetimes", 0, !net.link_lifetimes.empty() || !net.node_lifetimes.empty()},
       {"capacities", 0, !net.link_capacities.empty() || !net.source_capacities.empty()},
       {"units", 0, !net.units.empty()},
       {"costs", 0, !net.link_cost.empty()}}};
  std::vector<std::string> lost;
  for (const auto& [name, kind, is_there] : parts) {
    if (is_there && (row.kept & kind) == 0) lost.emplace_back(name);
  }
  return lost;
}

}  // namespace netrel::detail
