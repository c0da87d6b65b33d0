#pragma once

#include <string>
#include <vector>

#include <netrel/cuts/element_cuts.hpp>
#include <netrel/study/detail/number_format.hpp>

// How every result names nodes and links: by the user's own ids.

namespace netrel::study::detail {

inline value node_id(const network& net, vertex_id v) {
  return value::named(net.topology.label(v), value::sense::node);
}

inline record& add_ends(record& row, const network& net, edge e) {
  row.set("source", node_id(net, e.u)).set("target", node_id(net, e.v));
  return net.labels.empty()
             ? row
             : row.set("source_label", net.node_name(e.u)).set("target_label", net.node_name(e.v));
}

/// Adds its id if the file gives links any, and its ends.
inline record& add_link(record& row, const network& net, edge_id id) {
  if (!net.link_ids.empty())
    row.set("id", value::named(entry_or_empty(net.link_ids, id), value::sense::link));
  return add_ends(row, net, net.topology.edges()[id]);
}

/// Adds its id, and its label on request or if the file gives nodes any.
inline record& add_node(record& row, const network& net, vertex_id v, bool labels_all = false) {
  row.set("id", node_id(net, v));
  return net.labels.empty() && !labels_all ? row : row.set("label", net.node_name(v));
}

/// For people: its id, or else its ends.
inline std::string link_name(const network& net, edge_id id) {
  const std::string& own = entry_or_empty(net.link_ids, id);
  const auto [u, v] = net.topology.edges()[id];
  return own.empty() ? net.node_name(u) + '-' + net.node_name(v) : own;
}

/// Adds its `links` and `nodes`, which people see by name.
inline record& add_cut(record& row, const network& net, const element_cut& cut) {
  const value links = list_of(cut.links, [&](edge_id id) {
    return value(add_link(record().set("link", id), net, id)).shown_as(link_name(net, id));
  });
  const value nodes =
      list_of(cut.nodes, [&](vertex_id v) { return node_id(net, v).shown_as(net.node_name(v)); });
  return row.set("links", in_one_cell(links)).set("nodes", in_one_cell(nodes));
}

/// Adds tables of the links, and of the risks and the nodes if there are any. `fill(row, item)` adds the
/// figures of one, and returns its badness.
template <class ByComponent, class Fill>
  requires requires(ByComponent found, Fill fill, record row) { fill(row, found.risks[0]); }
void add_component_tables(result& to, const network& net, const ByComponent& found, bool labels_all,
                          const Fill& fill) {
  const auto add = [&](const char* name, const auto& list, function_ref<void(record&, std::uint32_t)> start) {
    table& rows = to.tables.emplace_back(table{name});
    for (std::uint32_t i = 0; i < list.size(); ++i) {
      record row;
      start(row, i);
      rows.badness.push_back(static_cast<double>(fill(row, list[i])));
      rows.add(std::move(row));
    }
  };
  add("links", found.links, [&](record& row, edge_id id) { add_link(row, net, id); });
  if (!found.risks.empty())
    add("risks", found.risks, [&](record& row, std::uint32_t r) { row.set("id", net.risks[r].name); });
  if (!found.nodes.empty())
    add("nodes", found.nodes, [&](record& row, vertex_id v) { add_node(row, net, v, labels_all); });
}

template <field T>
record& add_frequency(record& row, const outages<T>& found, const number_format<>& number) {
  return row.set("failure_frequency", number(found.failure_frequency))
      .set("mean_up_time", number(found.mean_up_time()))
      .set("mean_down_time", number(found.mean_down_time()));
}

/// For a message: the first few names, and how many more there are.
inline std::string some_names(const network& net, const std::vector<vertex_id>& nodes) {
  constexpr std::size_t most = 6;
  std::string text;
  for (std::size_t i = 0; i < std::min(nodes.size(), most); ++i)
    text += (i > 0 ? ", " : "") + quote(net.node_name(nodes[i]));
  return nodes.size() > most ? concat(text, " and ", nodes.size() - most, " more") : text;
}

}  // namespace netrel::study::detail
