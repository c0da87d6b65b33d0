#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <netrel/io/detail/meaning/chance_reader.hpp>
#include <netrel/io/detail/tables/table_rows.hpp>

namespace netrel::detail {

/// In this table, what water and power utilities call failures can be nothing else.
inline std::string as_failure_rate(const std::string& name) {
  for (const std::string_view word :
       {"break rate", "burst rate", "fault rate", "breaks", "bursts", "faults"}) {
    if (lower_case(name).starts_with(word))
      return (word.ends_with('s') ? "failures" : "failure rate") + name.substr(word.size());
  }
  return name;
}

inline bool is_about_times(const std::string& name) {
  attribute_name parsed(name);
  return timed_meaning(parsed) != meaning::none;
}

/// Its key, the first other column, is the attribute by which a link finds its row.
inline std::optional<table_header> find_rate_header(const source_text& source, renamings columns) {
  return search_header(source, columns, [](table_header& header, bool) {
    std::vector<std::string>& names = header.names;
    std::transform(names.begin(), names.end(), names.begin(), as_failure_rate);
    const auto key = std::find_if(names.begin(), names.end(), [](const std::string& name) {
      return !attribute_name(name).key.empty() && !is_about_times(name);
    });
    header.key.first = header.key.second = static_cast<std::size_t>(key - names.begin());
    return key != names.end() && std::any_of(names.begin(), names.end(), is_about_times);
  });
}

inline times_by_kind read_rate_table(const source_text& table, renamings renaming, doubts& doubted) {
  const std::optional<table_header> header = find_rate_header(table, renaming);
  if (!header)
    table.fail(0,
               "no header has a column such as \"type\" beside one such as \"failure rate (1/km/year)\", in "
               "the first 100 lines");
  const std::size_t key = header->key.first;
  for (std::size_t i = key + 1; i < header->names.size(); ++i) {
    if (!is_about_times(header->names[i]) && !header->names[i].starts_with('('))
      doubted.add(
          table, header->offset,
          "a column is neither a failure rate nor a repair time, and is not used: ", quote(header->names[i]));
  }
  times_by_kind all{table.name, header->names[key]};
  std::optional<std::string> time_unit;
  read_options usual;
  usual.column.assign(renaming.begin(), renaming.end());
  chance_reader reader(table, header->separator == ';', time_unit, usual.time_unit, doubted);
  column_ledger columns(usual, "rates");
  header->declare_in(columns, "what a link looks up");
  const graph<std::string> no_nodes;
  for (table_rows rows(table, *header, no_nodes, doubted); rows.next();) {
    if (rows[key].empty()) table.fail(rows.offset(), "the row's ", inert(all.attribute), " is empty");
    if (!all.rows
             .emplace(times_by_kind::key_of(rows[key]),
                      reader.times_in(reader.sort_out(columns.admit(rows.attributes()))))
             .second)
      table.fail(rows.offset(), "the ", inert(all.attribute), " ", quote(rows[key]), " is listed twice");
  }
  all.account = columns.account(table.name);
  return all;
}

}  // namespace netrel::detail
