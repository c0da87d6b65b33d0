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
  return search_header(source, columns, [&](table_header& header, bool) {
    for (const std::size_t column : id_columns(header.names)) {
      // One word alone is a table only if no separator splits its line.
      if (header.separator == ' ' ? column != 0 : header.names.size() < 2) continue;
      header.key = {column, column};
      return true;
    }
    return source.is_held_table() && header.names[0].empty();
  });
}

/// Notes the sheet if it is a table of nodes with demands, or with figures of failure.
inline void note_unread_nodes(const source_text& start, renamings columns, unread_sheets& unread) {
  const std::optional<table_header> header = find_node_header(start, columns);
  for (std::size_t i = 0; header && i < header->names.size(); ++i) {
    const meaning meant = meaning_of(header->names[i], {});
    if (meant == meaning::demand || loose_demand(header->names[i])) unread.with_demands = start.name;
    if (is_about_failure(meant)) unread.with_chances = start.name;
  }
}

/// A table may have its own numbers beside the names that the links use, and pandas writes the ids under no
/// name. Another column than the likeliest is taken only where it names far more of the nodes.
inline void choose_id_column(table_header& header, const source_text& table, network_builder& builder) {
  const network& net = builder.result();
  std::vector<std::size_t> columns = id_columns(header.names);
  // A held table always has labels of its rows, which may be mere numbers.
  const auto is_a_name = [&](std::size_t column) {
    return attribute_name(header.names[column]).key == "name";
  };
  if (header.names[0].empty() &&
      (!table.is_held_table() || std::all_of(columns.begin(), columns.end(), is_a_name)))
    columns.push_back(0);
  const bool has_only_row_labels = columns.size() == 1 && header.names[0].empty();
  for (std::size_t i = 1; has_only_row_labels && i < header.names.size(); ++i) {
    if (meaning_of(header.names[i], builder.settings()) == meaning::none &&
        !loose_name_of_nodes(header.names[i]))
      columns.push_back(i);
  }
  const std::size_t first = header.key.first;
  if (columns.size() < 2 || header.names[first] != header.own[first]) return;
  const std::set<std::string_view> labels(net.labels.begin(), net.labels.end());
  std::vector<std::size_t> known(header.names.size());
  std::vector<bool> disagrees(header.names.size());
  std::size_t rows = 0;
  record row;
  for (std::string_view rest = header.body;
       !rest.empty() && row.take_row(rest, header.separator) == record::fault::none;) {
    rows += row[first].empty() ? 0U : 1U;
    const std::optional<vertex_id> own = builder.find_node(row[first]);
    for (const std::size_t column : columns) {
      const std::optional<vertex_id> v = builder.find_node(row[column]);
      if (v || (!row[column].empty() && labels.contains(row[column]))) ++known[column];
      if (v && own && v != own && net.node_name(*own) != row[column]) disagrees[column] = true;
    }
  }
  const bool is_poor = 2 * known[first] <= std::min<std::size_t>(rows, net.topology.vertex_count());
  const auto title = [&](std::size_t column) {
    if (!header.own[column].empty()) return quote(header.own[column]);
    return std::string(table.is_held_table() ? "the index" : "the first column");
  };
  std::size_t best = first;
  for (const std::size_t column : columns) {
    if (known[column] > known[best] && (is_poor || (has_only_row_labels && known[column] >= rows) ||
                                        (is_a_name(first) && known[column] >= rows)))
      best = column;
  }
  header.key = {best, best};
  for (const std::size_t column : columns) {
    const bool is_rival = best == first ? disagrees[column] && known[column] >= known[first] &&
                                              (is_a_name(first) || !header.own[column].empty())
                                        : column == first && !is_poor;
    if (is_rival)
      builder.doubted().add(table, header.offset, "two columns may hold the nodes' ids; ", title(best),
                            " is taken, not ", title(column), ", and {.column} NAME=id or NAME= chooses");
  }
}

/// A column of sources, capacities, demands or customers replaces all of the network's own.
inline void make_way_for(const column_ledger& columns, network& net) {
  if (columns.has(meaning::source)) net.source_nodes.clear();
  if (columns.has(meaning::source)) net.sources_are_declared = true;
  if (columns.has(meaning::capacity)) net.source_capacities.clear();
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
  choose_id_column(*header, table, builder);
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
          "a node of the table has no link, and is added as one that is cut off: ", quote(id),
          builder.format() == file_format::geojson ? "; only points in GeoJSON are matched by their place"
                                                   : "");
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
