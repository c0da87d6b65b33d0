#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/tables/member_columns.hpp>

namespace netrel::detail {

inline constexpr member_columns::names unit_places{"", " node nodeid bus busid "};

inline std::size_t capacity_column(const table_header& header) {
  return static_cast<std::size_t>(std::find_if(header.names.begin(), header.names.end(), names_a_capacity) -
                                  header.names.begin());
}

inline std::optional<table_header> find_unit_header(const source_text& source, renamings columns) {
  return search_header(source, columns, [](table_header& header, bool) {
    const std::size_t node = column_among(keys_of(header.names), unit_places.node);
    header.key = {node, node};
    return std::max(node, capacity_column(header)) < header.names.size();
  });
}

/// Reads a table with a row for each generator or pump, or for several that are identical.
class unit_reader {
 public:
  unit_reader(const source_text& table, network_builder& builder)
      : table_(table),
        builder_(builder),
        net_(builder.result()),
        header_(header_of(table, builder.settings().column)),
        keys_(keys_of(header_.names)),
        members_(table, keys_, unit_places, net_),
        reader_(builder.attribute_meanings().reader_for(table, header_.separator == ';')) {
    usual_.column = builder.settings().column;
    if (const std::size_t rate = column_among(keys_, " for forcedoutagerate "); rate < keys_.size())
      header_.names[rate].replace(0, header_.names[rate].find_first_of("([%"), "down ");
    header_.declare_in(columns_, "node");
    for (const auto& [column, use] : {std::pair(name_, "id"), {count_, "count"}}) {
      if (column < keys_.size()) columns_.take(header_.own[column], use);
    }
  }

  void read() {
    for (table_rows rows(table_, header_, net_.topology, builder_.doubted()); rows.next();) read_row(rows);
    net_.internal.account.tables.push_back(columns_.account(table_.name));
    if (net_.units.empty()) reject(table_.name, ": the table lists no unit");
    if (const std::vector<std::string> names =
            spare_columns(net_.internal.account.tables, "units", sought::circuits);
        count_ == keys_.size() && !names.empty())
      builder_.doubted().add(table_, doubts::whole_file, "each row counts as one unit",
                             offer_of(names, "count"));
    if (builder_.format() == file_format::matpower) replace_generators();
  }

 private:
  static table_header header_of(const source_text& table, renamings columns) {
    if (std::optional<table_header> header = find_unit_header(table, columns)) return std::move(*header);
    table.fail(
        0,
        R"(no header has the columns "node" and "capacity", in the first 100 lines; {.column} renames others)");
  }

  void read_row(table_rows& row) {
    const std::size_t offset = row.offset();
    const std::span<const attribute> given = columns_.admit(row.attributes());
    const by_meaning found = reader_.sort_out(given);
    if (const attribute* mark = service_mark(found)) {
      const std::optional<bool> serves = says_in_service(*mark);
      if (!serves) table_.fail(offset, inert(mark->name), " ", quote(mark->value), " is neither yes nor no");
      if (!*serves)
        return builder_.doubted().add(table_, offset, "a unit that is out of service is left out");
    }
    const vertex_id node = members_.node_in(row, members_.node);
    const std::optional<rational> capacity =
        builder_.attribute_meanings().limits().capacity_in(given, reader_.numbers(), table_);
    if (!capacity) table_.fail(offset, "the unit has no capacity; a supply without a limit is a source");
    const stated_failure failure = reader_.read(found);
    if (!failure.up)
      table_.fail(offset, "the unit has no probability; give it ", any_failure_figure, ", or a `down` of 0");
    net_.units.insert(net_.units.end(), count_in(row),
                      {{node, *capacity, up(*failure.up)}, std::string(row[name_])});
  }

  [[nodiscard]] std::size_t count_in(const table_rows& row) const {
    constexpr std::size_t most_units = 10'000;
    const std::optional<rational> count = row[count_].empty() ? 1 : try_parse_rational(row[count_]);
    if (!count || *count < 0 || denominator(*count) != 1)
      table_.fail(row.offset(), "the count ", quote(row[count_]), " is not a whole number of 0 or more");
    if (*count + net_.units.size() > most_units)
      refuse(limit::size, table_.place(row.offset()), ": there are more than ", most_units, " units");
    return count->convert_to<std::size_t>();
  }

  /// The table describes the same machines as the case does, so they must not count twice.
  void replace_generators() {
    for (const named_unit& unit : net_.units) {
      if (std::erase(net_.source_nodes, unit.node) == 0) continue;
      if (unit.node < net_.source_capacities.size()) net_.source_capacities[unit.node].reset();
      builder_.doubted().add(table_, doubts::whole_file,
                             "units take the place of the case's generators: at bus ",
                             net_.topology.label(unit.node));
    }
  }

  const source_text& table_;
  network_builder& builder_;
  network& net_;
  table_header header_;
  std::vector<std::string> keys_;
  member_columns members_;
  chance_reader reader_;
  std::size_t name_ = column_among(keys_, " id name unit unitid label ");
  std::size_t count_ =
      column_among(keys_, " count quantity qty parallel units numberofunits noofunits no.ofunits nunits ");
  read_options usual_{.capacities = true};
  column_ledger columns_{usual_, "units"};
};

}  // namespace netrel::detail
