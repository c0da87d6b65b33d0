#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/tables/table_rows.hpp>

namespace netrel::detail {

inline std::optional<table_header> find_node_header(const source_text& source) {
  return search_header(source, [](table_header& header, bool) {
    const std::vector<std::string> keys = keys_of(header.names);
    for (const char* name : {"id", "nodeid", "node", "busid", "busi", "bus", "stationid", "station", "site",
                             "junction", "name"}) {
      const std::optional<column_pair> found = columns_named(keys, name, name);
      // One word alone is a table only if no separator splits its line.
      const bool is_whole = keys.size() > 1 || header.separator == ' ';
      if (!found || !is_whole || (header.separator == ' ' && found->first != 0)) continue;
      header.key = *found;
      return true;
    }
    return false;
  });
}

/// Adds what a table of nodes says. A column of sources, demands or customers replaces all of the network's
/// own.
inline void read_node_table(const source_text& table, network_builder& builder) {
  const std::optional<table_header> header = find_node_header(table);
  if (!header) table.fail(0, "no header has a column \"id\" for the nodes, in the first 100 lines");
  network& net = builder.result();
  bool has_meaning = false;
  for (const std::string& name : header->names) {
    const meaning meant = meaning_of(name, {});
    if (meant == meaning::source) net.source_nodes.clear();
    if (meant == meaning::source) net.sources_are_declared = true;
    if (meant == meaning::customers) net.customers.clear();
    if (meant == meaning::demand) net.demands.clear();
    if (meant == meaning::demand) net.demand_unit.clear();
    const std::string key = attribute_name(name).key;
    if (meant == meaning::none &&
        (key.find("demand") != std::string::npos || key.find("customer") != std::string::npos))
      builder.doubted().add(
          table, header->offset,
          "a column is not used unless it is called just demand or customers, with any unit in brackets: ",
          quote(name));
    has_meaning = has_meaning || (meant != meaning::none && name != header->names[header->key.first]);
  }
  if (!has_meaning && header->names.size() > 1)
    builder.doubted().add(
        table, header->offset,
        "no column of the nodes has a name that netrel knows, such as demand, source, up or label");
  std::map<std::string, vertex_id, std::less<>> by_label;  // `none` where several share it
  for (vertex_id v = 0; v < net.labels.size(); ++v) {
    if (!by_label.emplace(net.labels[v], v).second) by_label[net.labels[v]] = none;
  }
  chance_reader reader = builder.attribute_meanings().reader_for(table, header->separator == ';');
  std::vector<bool> is_listed;
  for (table_rows rows(table, *header, net.topology, builder.doubted()); rows.next();) {
    const std::string_view id = rows[header->key.first];
    if (id.empty()) table.fail(rows.offset(), "a node's id is empty");
    std::optional<vertex_id> v = builder.find_node(id);
    if (const auto labelled = by_label.find(id); !v && labelled != by_label.end()) v = labelled->second;
    if (v == none)
      table.fail(rows.offset(), "several nodes have the label ", quote(id), "; name one by its id");
    if (!v)
      builder.doubted().add(
          table, rows.offset(),
          "a node of the table has no link, and is added as one that is cut off: ", quote(id));
    if (!v) v = builder.mention(id, 0);
    is_listed.resize(net.topology.vertex_count());
    if (is_listed[*v]) table.fail(rows.offset(), "the node ", quote(id), " is listed twice");
    is_listed[*v] = true;
    builder.attribute_meanings().describe_node(*v, rows.attributes(), reader, true);
  }
}

}  // namespace netrel::detail
