#pragma once

#include <map>
#include <span>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include <netrel/io/detail/tables/table_rows.hpp>
#include <netrel/model/network.hpp>

namespace netrel::detail {

/// The columns in which a table names a network's links and nodes. A link has an id, or two ends.
class member_columns {
 public:
  const std::size_t link, from, to, node;  ///< past the last, for those that it lacks

  /// The keys that a table may have for them, each between spaces.
  struct names {
    std::string_view link;
    std::string_view node;
  };

  member_columns(const source_text& table, const std::vector<std::string>& keys, const names& usual,
                 const network& net)
      : link(column_among(keys, usual.link)),
        from(column_among(keys, " source from ")),
        to(column_among(keys, " target to ")),
        node(column_among(keys, usual.node)),
        table_(table),
        net_(net) {}

  [[nodiscard]] vertex_id node_in(const table_rows& row, std::size_t column) const {
    try {
      return net_.node(std::string(row[column]));
    } catch (const input_error& problem) {
      table_.fail(row.offset(), problem.what());
    }
  }

  void take_in(column_ledger& columns, const table_header& header) const {
    for (const auto& [column, use] :
         {std::pair(link, "link"), {from, "first end"}, {to, "second end"}, {node, "node"}}) {
      if (column < header.own.size() && column != header.key.first) columns.take(header.own[column], use);
    }
  }

  /// Such a row has nothing to act on.
  bool names_a_link_left_out(const table_rows& row) {
    if (!net_.internal.account.left_out.contains(row[link])) return false;
    index_ids();
    return !by_id_.contains(row[link]);
  }

  /// All that fit; none only if the row names none.
  std::span<const edge_id> links_in(const table_rows& row) {
    if (!row[link].empty()) return with_id(row);
    return row[from].empty() && row[to].empty() ? std::span<const edge_id>() : between(row);
  }

 private:
  void index_ids() {
    for (edge_id id = 0, count = by_id_.empty() ? static_cast<edge_id>(net_.link_ids.size()) : 0; id < count;
         ++id)
      by_id_[net_.link_ids[id]].push_back(id);
  }

  std::span<const edge_id> with_id(const table_rows& row) {
    index_ids();
    const auto found = by_id_.find(row[link]);
    if (found != by_id_.end()) return found->second;
    table_.fail(row.offset(), "no link has the id ", quote(row[link]),
                by_id_.empty() ? "; the links have none, so name each by the columns source and target" : "");
  }

  /// A one-way link counts only in its own direction.
  std::span<const edge_id> between(const table_rows& row) {
    for (edge_id id = 0, count = by_ends_.empty() ? static_cast<edge_id>(net_.topology.edge_count()) : 0;
         id < count; ++id) {
      const auto [u, v] = net_.topology.edges()[id];
      by_ends_[{u, v}].push_back(id);
      if (u != v && !net_.topology.is_one_way(id)) by_ends_[{v, u}].push_back(id);
    }
    const auto found = by_ends_.find({node_in(row, from), node_in(row, to)});
    if (found != by_ends_.end()) return found->second;
    table_.fail(row.offset(), "no link runs from ", quote(row[from]), " to ", quote(row[to]));
  }

  const source_text& table_;
  const network& net_;
  std::unordered_map<std::string_view, std::vector<edge_id>> by_id_;
  std::map<std::pair<vertex_id, vertex_id>, std::vector<edge_id>> by_ends_;
};

}  // namespace netrel::detail
