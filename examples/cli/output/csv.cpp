#include <algorithm>
#include <utility>

#include <netrel/io/detail/text/csv_cell.hpp>

#include "output/csv.hpp"
#include "output/print.hpp"
#include "output/terminal.hpp"

namespace netrel::cli {
namespace {

bool is_list_of_rows(const value& field) {
  return field.type() == value::kind::list && field.shown().empty();
}

std::string csv_cell(const value& cell) {
  static const bool is_watched = is_terminal(1);
  if (cell.type() == value::kind::list) return detail::csv_name(cell.shown());
  if (cell.type() == value::kind::text)
    return detail::csv_name(is_watched ? detail::inert(cell.text()) : cell.text());
  return cell.text();
}

/// Lists of records follow each other, and lists of numbers stand side by side.
std::vector<value> rows_of(const value& result) {
  std::vector<value> rows;
  const auto has_records = [](const value& field) {
    return is_list_of_rows(field) && !field.items().empty() && field.items()[0].type() == value::kind::record;
  };
  const auto tables = std::count_if(result.items().begin(), result.items().end(), has_records);
  for (const value& list : result.items()) {
    if (tables > 0 ? !has_records(list) : !is_list_of_rows(list)) continue;
    for (std::size_t i = 0; i < list.items().size(); ++i) {
      if (tables == 0) {
        if (i == rows.size()) rows.emplace_back().set("i", list.key() == "signature" ? i + 1 : i);
        rows[i][list.key()] = list.items()[i];
        continue;
      }
      value& row = rows.emplace_back();
      if (tables > 1) row["table"] = list.key();
      for (const value& field : list.items()[i].items()) row[field.key()] = field;
    }
  }
  return rows;
}

}  // namespace

void print_csv_row(const std::vector<value>& cells) {
  std::string line;
  for (const value& cell : cells) line += csv_cell(cell) + ',';
  line.pop_back();
  print_line(line);
}

void print_csv(const value& result) {
  static std::string last_header;
  std::vector<value> rows = rows_of(result);
  const bool is_one_row = rows.empty();
  if (is_one_row) rows.push_back(result);
  std::vector<std::string> keys;
  std::string header;
  for (const value& row : rows) {
    for (const value& field : row.items()) {
      if (is_list_of_rows(field) || std::find(keys.begin(), keys.end(), field.key()) != keys.end()) continue;
      header += (keys.empty() ? "" : ",") + field.key();
      keys.push_back(field.key());
    }
  }
  if (!is_one_row || header != last_header) print_line((last_header.empty() ? "" : "\n") + header);
  last_header = header;
  for (value& row : rows) {
    std::vector<value> cells;
    cells.reserve(keys.size());
    for (const std::string& key : keys) cells.push_back(std::move(row[key]));
    print_csv_row(cells);
  }
}

}  // namespace netrel::cli
