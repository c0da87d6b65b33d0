#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/io/detail/meaning/attributes.hpp>
#include <netrel/io/detail/text/escape.hpp>
#include <netrel/model/network.hpp>

namespace netrel::detail {

/// An attribute as it is written, under a name that the readers know.
struct written_attribute {
  std::string name;
  std::string value;
  bool is_number = false;  ///< a fraction is none
};

inline void add_text(std::vector<written_attribute>& all, const char* name, const std::string& text) {
  if (!text.empty()) all.push_back({name, text});
}

inline void add_number(std::vector<written_attribute>& all, std::string name,
                       const std::optional<rational>& number) {
  if (!number) return;
  std::string text = *number < 0 ? '-' + exact_text(-*number) : exact_text(*number);
  const bool is_decimal = text.find('/') == std::string::npos;
  all.push_back({std::move(name), std::move(text), is_decimal});
}

inline std::string failure_rate_name(const network& net) {
  return find_time_unit(net.time_unit) == nullptr ? "failure_rate" : "failure_rate_per_" + net.time_unit;
}

inline std::optional<rational> link_up_of(const network& net, edge_id id) {
  return net.link_up.empty() ? net.internal.link_up[id] : entry_or_empty(net.link_up, id);
}

inline std::vector<written_attribute> link_attributes(const network& net, edge_id id) {
  std::vector<written_attribute> all;
  add_number(all, "reliability", link_up_of(net, id));
  add_number(all, failure_rate_name(net), entry_or_empty(net.link_failure_rate, id));
  add_text(all, "name", entry_or_empty(net.link_ids, id));
  add_text(all, "type", entry_or_empty(net.link_types, id));
  if (net.topology.is_one_way(id)) all.push_back({"directed", "1", true});
  return all;
}

/// For each node, all but its label and its position.
inline std::vector<std::vector<written_attribute>> node_attributes(const network& net) {
  std::vector<std::vector<written_attribute>> all(net.topology.vertex_count());
  for (vertex_id v = 0; v < all.size(); ++v) {
    add_number(all[v], "reliability", entry_or_empty(net.node_up, v));
    add_number(all[v], failure_rate_name(net), entry_or_empty(net.node_failure_rate, v));
    add_number(all[v], "demand", entry_or_empty(net.demands, v));
    add_number(all[v], "customers", entry_or_empty(net.customers, v));
    add_text(all[v], "type", entry_or_empty(net.node_types, v));
  }
  for (const vertex_id v : net.source_nodes) all.at(v).push_back({"is_source", "1", true});
  return all;
}

/// The first node without a link, or `none`.
inline vertex_id first_isolated_node(const graph<>& g) {
  buffer<bool> linked(g.vertex_count());
  for (const edge& e : g.edges()) linked[e.u] = linked[e.v] = true;
  const auto found = std::find(linked.begin(), linked.end(), false);
  return found == linked.end() ? none : static_cast<vertex_id>(found - linked.begin());
}

/// For a format that has nothing but links.
inline void require_links_alone(const network& net, const char* format) {
  if (const vertex_id v = first_isolated_node(net); v != none)
    reject(format, " cannot hold the node ", quote(net.node_name(v)),
           ", which has no link; write GML or GraphML");
  if (!net.node_up.empty()) reject(format, " cannot hold the probabilities of nodes; write GML or GraphML");
}

}  // namespace netrel::detail
