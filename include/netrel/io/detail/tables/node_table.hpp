#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/tables/table_rows.hpp>

namespace netrel::detail {

/// The columns that may hold the nodes' ids, the likeliest first.
inline std::vector<std::size_t> id_columns(const std::vector<std::string>& names) {
  const std::vector<std::string> keys = keys_of(names);
  std::vector<std::size_t> found;
  for (const char* name :
       {" id ", " nodeid ", " node ", " busid ", " busi ", " bus ", " stationid ", " station ", " site ",
        " junction ", " name ", " vid vertexid vertex junctionid siteid substationid substation osmid uid ",
        " busnumber busno busnum nodenumber nodeno ", " busname nodename stationname sitename "}) {
    if (const std::size_t column = column_among(keys, name); column < keys.size()) found.push_back(column);
  }
  return found;
}

inline std::optional<table_header> find_node_header(const source_text& source, renamings columns) {
  return search_header(source, columns, [](table_header& header, bool) {
    for (const std::size_t column : id_columns(header.names)) {
      // One word alone is a table only if no separator splits its line.
      if (header.separator == ' ' ? column != 0 : header.names.size() < 2) continue;
      header.key = {column, column};
      return true;
    }
    return false;
  });
}

inline bool lists_demands(const source_text& start, renamings columns) {
  const std::optional<table_header> header = find_node_header(start, columns);
  return header && std::any_of(header->names.begin(), header->names.end(), [](const std::string& name) {
           return meaning_of(name, {}) == meaning::demand || loose_demand(name);
         });
}

/// A table may have its own numbers beside the names that the links use, and pandas writes the ids under no
/// name. So where the likeliest column names under half of the nodes, the one that names the most is taken.
inline void choose_id_column(table_header& header, const network& net) {
  std::vector<std::size_t> columns = id_columns(header.names);
  if (header.names[0].empty()) columns.push_back(0);
  if (columns.size() < 2 || header.names[header.key.first] != header.own[header.key.first]) return;
  const std::set<std::string_view> labels(net.labels.begin(), net.labels.end());
  std::vector<std::size_t> known(header.names.size());
  std::size_t rows = 0;
  record row;
  for (std::string_view rest = header.body;
       !rest.empty() && row.take_row(rest, header.separator) == record::fault::none; ++rows) {
    for (const std::size_t column : columns) {
      if (!row[column].empty() &&
          (net.topology.find_vertex(std::string(row[column])) || labels.contains(row[column])))
        ++known[column];
    }
  }
  if (2 * known[header.key.first] > std::min<std::size_t>(rows, net.topology.vertex_count())) return;
  for (const std::size_t column : columns) {
    if (known[column] > known[header.key.first]) header.key = {column, column};
  }
}

/// A column of sources, demands or customers replaces all of the network's own.
inline void make_way_for(const column_ledger& columns, network& net) {
  if (columns.has(meaning::source)) net.source_nodes.clear();
  if (columns.has(meaning::source)) net.sources_are_declared = true;
  if (columns.has(meaning::customers)) net.customers.clear();
  if (!columns.has(meaning::demand)) return;
  net.demands.clear();
  net.demand_unit.clear();
  std::erase_if(net.internal.account.assumptions, [](const auto& one) { return one.first == "demands"; });
}

/// Adds what a table of nodes says.
inline void read_node_table(const source_text& table, network_builder& builder) {
  std::optional<table_header> header = find_node_header(table, builder.settings().column);
  if (!header)
    table.fail(0,
               "no header has a column \"id\" for the nodes, in the first 100 lines; {.column} NAME=id names "
               "another");
  network& net = builder.result();
  choose_id_column(*header, net);
  column_ledger columns(builder.settings(), "nodes");
  header->declare_in(columns, "id");
  make_way_for(columns, net);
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
    builder.attribute_meanings().describe_node(*v, columns.admit(rows.attributes()), reader, true);
  }
  builder.attribute_meanings().account_for_nodes(columns, table);
  std::vector<std::string> unused;
  const std::vector<column_account>& all = net.internal.account.tables.back().columns;
  for (const column_account& column : all) {
    if (column.taken_for.empty() && !column.is_understood) unused.push_back(column.name);
  }
  if (!unused.empty() && unused.size() + 1 == all.size())
    builder.doubted().add(
        table, header->offset,
        "no column of the nodes has a name that netrel knows, such as demand, source, up or label; ",
        "{.column} renames ", listed_names(unused));
}

}  // namespace netrel::detail
