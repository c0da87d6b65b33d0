#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <netrel/io/detail/meaning/chance_reader.hpp>
#include <netrel/io/detail/tables/table_rows.hpp>

namespace netrel::detail {

inline bool is_about_times(const std::string& name) {
  attribute_name parsed(name);
  return timed_meaning(parsed) != meaning::none;
}

/// Its first column is the attribute by which a link finds its row.
inline std::optional<table_header> find_rate_header(const source_text& source) {
  return search_header(source, [](table_header& header, bool) {
    return header.names.size() > 1 && !header.names[0].empty() && !is_about_times(header.names[0]) &&
           std::any_of(header.names.begin(), header.names.end(), is_about_times);
  });
}

inline times_by_kind read_rate_table(const source_text& table, doubts& doubted) {
  const std::optional<table_header> header = find_rate_header(table);
  if (!header)
    table.fail(0,
               "no header has a first column such as \"type\", and then one such as \"failure rate "
               "(1/km/year)\", in the first 100 lines");
  for (std::size_t i = 1; i < header->names.size(); ++i) {
    if (!is_about_times(header->names[i]))
      doubted.add(
          table, header->offset,
          "a column is neither a failure rate nor a repair time, and is not used: ", quote(header->names[i]));
  }
  times_by_kind all{table.name, header->names[0]};
  std::optional<std::string> time_unit;
  const read_options usual;
  chance_reader reader(table, header->separator == ';', time_unit, usual.time_unit, doubted);
  meaning_cache meanings(usual);
  const graph<std::string> no_nodes;
  for (table_rows rows(table, *header, no_nodes, doubted); rows.next();) {
    if (rows[0].empty()) table.fail(rows.offset(), "the row's ", inert(all.attribute), " is empty");
    if (!all.rows
             .emplace(times_by_kind::key_of(rows[0]),
                      reader.times_in(reader.sort_out(rows.attributes(), meanings, false)))
             .second)
      table.fail(rows.offset(), "the ", inert(all.attribute), " ", quote(rows[0]), " is listed twice");
  }
  return all;
}

}  // namespace netrel::detail
