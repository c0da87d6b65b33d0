#include <algorithm>
#include <iostream>
#include <utility>

#include <netrel/core/error.hpp>

#include "output/print.hpp"
#include "output/terminal.hpp"

namespace netrel::cli {
namespace {

using table = std::vector<std::vector<std::string>>;

std::string cell_text(const value& cell) {
  if (cell.type() == value::kind::none) return "none";
  return detail::inert(cell.shown());
}

std::string heading_text(std::string key) {
  std::replace(key.begin(), key.end(), '_', ' ');
  return key;
}

void print_aligned(const table& rows) {
  constexpr std::size_t widest = 48;
  const auto width_of = [](const std::string& text) {
    return static_cast<std::size_t>(
        std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; }));
  };
  std::vector<std::size_t> widths;
  for (const std::vector<std::string>& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::clamp(width_of(row[i]), widths[i], widest);
  }
  for (const std::vector<std::string>& row : rows) {
    std::string line;
    for (std::size_t i = 0; i + 1 < row.size(); ++i)
      line.append(row[i]).append(widths[i] + 2 - std::min(widths[i], width_of(row[i])), ' ');
    line += row.back();
    print_line(line.substr(0, line.find_last_not_of(' ') + 1));
  }
}

/// Records become rows under their keys. Other items are numbered, and the zeros at either end left out.
void print_list(const value& list) {
  const std::vector<value>& items = list.items();
  table rows(1);
  print_line("");
  if (items[0].type() == value::kind::record) {
    for (const value& field : items[0].items()) rows[0].push_back(heading_text(field.key()));
    for (const value& item : items) {
      rows.emplace_back();
      for (const value& field : item.items()) rows.back().push_back(cell_text(field));
    }
    print_line(heading_text(list.key()) + ':');
  } else {
    rows[0] = {"i", heading_text(list.key())};
    const auto is_zero = [](const value& item) { return item.text() == "0" || item.text() == "0.0"; };
    const auto end =
        static_cast<std::size_t>(items.rend() - std::find_if_not(items.rbegin(), items.rend(), is_zero));
    const std::size_t first_number = list.key() == "signature" ? 1 : 0;
    for (std::size_t i = 0; i < std::max<std::size_t>(end, 1); ++i) {
      if (rows.size() > 1 || !is_zero(items[i]) || end == 0)
        rows.push_back({std::to_string(i + first_number), cell_text(items[i])});
    }
  }
  print_aligned(rows);
}

}  // namespace

void print_tables(const value& result) {
  static bool is_first = true;
  if (!std::exchange(is_first, false)) print_line("");
  const auto is_table = [](const value& field) { return !field.items().empty() && field.shown().empty(); };
  table rows;
  for (const value& field : result.items()) {
    if (!is_table(field))
      rows.push_back({heading_text(field.key()), field.shown().empty() ? "none" : cell_text(field)});
  }
  print_aligned(rows);
  for (const value& field : result.items()) {
    if (is_table(field)) print_list(field);
  }
}

void print_line(const std::string& line) {
  clear_progress();
  if (!(std::cout << line << '\n')) throw input_error("the output cannot be written");
}

}  // namespace netrel::cli
