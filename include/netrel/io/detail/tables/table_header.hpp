#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <netrel/core/detail/function_ref.hpp>
#include <netrel/io/detail/columns/column_ledger.hpp>
#include <netrel/io/detail/text/records.hpp>

namespace netrel::detail {

using column_pair = std::pair<std::size_t, std::size_t>;

struct table_header {
  char separator;
  std::vector<std::string> names;
  column_pair key;  ///< the columns of a link's ends, or twice that of a node's id
  std::string_view body;
  std::size_t offset;
  bool is_written = true;              ///< else the names are just the columns' numbers
  std::vector<std::string> written{};  ///< the names as the file has them
  std::vector<std::string> own{};      ///< the same, with any units from the row below

  /// Enters all columns, and takes those of the key for the two uses.
  void declare_in(column_ledger& ledger, std::string_view first_use, std::string_view second_use = "") const {
    record first;
    std::string_view rest = body;
    first.take_row(rest, separator);
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (i != key.first && i != key.second) ledger.declare(own[i], names[i]);
      if (i == key.first || i == key.second)
        ledger.declare_key(own[i], names[i], i == key.first ? first_use : second_use, first[i]);
    }
  }
};

/// How readily two words are taken for the names of a link's ends. In an edge list, "a b" is a link.
enum class end_names { unmistakable, listed, any };

inline std::vector<std::string> keys_of(const std::vector<std::string>& names) {
  std::vector<std::string> keys;
  keys.reserve(names.size());
  for (const std::string& name : names) keys.push_back(attribute_name(name).key);
  return keys;
}

/// The first whose key is one of the `names`, each between spaces; else one past the last.
inline std::size_t column_among(const std::vector<std::string>& keys, std::string_view names) {
  const auto is_meant = [&](const std::string& key) { return is_one_of(key, names); };
  return static_cast<std::size_t>(std::find_if(keys.begin(), keys.end(), is_meant) - keys.begin());
}

inline std::optional<column_pair> columns_named(const std::vector<std::string>& keys, std::string_view first,
                                                std::string_view second) {
  const auto column = [&](std::string_view key) {
    return static_cast<std::size_t>(std::find(keys.begin(), keys.end(), key) - keys.begin());
  };
  return std::max(column(first), column(second)) < keys.size()
             ? std::optional(column_pair(column(first), column(second)))
             : std::nullopt;
}

/// Such as bus0 and bus1, fbus and tbus, or "from station" and "to station".
inline std::optional<column_pair> columns_with_affixes(const std::vector<std::string>& keys) {
  constexpr std::string_view stems =
      " id vid name node nodeid nodename bus busid busname busnumber station stationid stationname "
      "substation "
      "site siteid vertex "
      "junction stop stopid city router switch pop end endpoint point terminal location device host "
      "vertexid ";
  constexpr std::array<std::array<std::string_view, 2>, 17> affixes{{{"from", "to"},
                                                                     {"source", "target"},
                                                                     {"source", "destination"},
                                                                     {"source", "dest"},
                                                                     {"src", "dst"},
                                                                     {"start", "end"},
                                                                     {"start", "finish"},
                                                                     {"hv", "lv"},
                                                                     {"init", "term"},
                                                                     {"f", "t"},
                                                                     {"fr", "to"},
                                                                     {"0", "1"},
                                                                     {"1", "2"},
                                                                     {"a", "b"},
                                                                     {"a", "z"},
                                                                     {"i", "j"},
                                                                     {"u", "v"}}};
  for (const auto& [first, second] : affixes) {
    for (const std::string& key : keys) {
      if (key == first && is_digit(key[0])) continue;  // the row 1,2 is a link
      const std::size_t length = key.size() - std::min(key.size(), first.size());
      std::optional<column_pair> found;
      if (key.starts_with(first) && is_one_of(key.substr(first.size()), stems))
        found = columns_named(keys, key, concat(second, key.substr(first.size())));
      if (!found && key.ends_with(first) && is_one_of(key.substr(0, length), stems))
        found = columns_named(keys, key, concat(key.substr(0, length), second));
      if (found) return found;
    }
  }
  return std::nullopt;
}

inline std::optional<column_pair> end_columns(const std::vector<std::string>& names, end_names accepted) {
  constexpr std::size_t unmistakable = 7;
  constexpr std::array<std::array<std::string_view, 2>, 16> pairs{{{"source", "target"},
                                                                   {"from", "to"},
                                                                   {"src", "dst"},
                                                                   {"source", "destination"},
                                                                   {"fromnode", "tonode"},
                                                                   {"sourcenode", "targetnode"},
                                                                   {"origin", "destination"},
                                                                   {"node1", "node2"},
                                                                   {"nodea", "nodeb"},
                                                                   {"sitea", "siteb"},
                                                                   {"aend", "zend"},
                                                                   {"aend", "bend"},
                                                                   {"frombus", "tobus"},
                                                                   {"start", "end"},
                                                                   {"u", "v"},
                                                                   {"a", "b"}}};
  if (names.size() < 2) return std::nullopt;
  const std::vector<std::string> keys = keys_of(names);
  for (std::size_t i = 0; i < (accepted == end_names::unmistakable ? unmistakable : pairs.size()); ++i) {
    if (const std::optional<column_pair> found = columns_named(keys, pairs[i][0], pairs[i][1])) return found;
  }
  return accepted == end_names::any ? columns_with_affixes(keys) : std::nullopt;
}

/// `wanted` are their names, if the user gave them.
inline std::optional<column_pair> end_columns(const std::vector<std::string>& names, end_names accepted,
                                              const std::vector<std::string>& wanted) {
  return wanted.empty()
             ? end_columns(names, accepted)
             : columns_named(keys_of(names), attribute_name(wanted[0]).key, attribute_name(wanted[1]).key);
}

/// Whether a cell is a unit and nothing else, such as "[km]", "1/yr" or "MW".
inline bool is_a_unit(std::string_view cell) {
  const std::string unit = attribute_name(concat('(', cell)).unit;
  if (unit.empty() || unit.find_first_not_of("0123456789.,") == std::string::npos) return false;
  const std::optional<mean_time> rate = rate_in(unit, 0, "");
  return (rate &&
          (unit.find('/') != std::string::npos || unit.find("per") != std::string::npos || unit == "fit")) ||
         find_time_unit(unit) != nullptr || (!is_digit(unit[0]) && kilometres_in(unit)) ||
         is_one_of(unit, units_of_demand) ||
         is_one_of(unit, " % kv v mm in pu p.u. ohm mvar kvar l/s m3/h m3/d deg ");
}

/// Moves a row of units under the header into its names. Such a row has no id, or one like "-", and some
/// units.
inline bool take_units(table_header& header) {
  record row;
  std::string_view rest = header.body;
  if (header.separator == ' ' || row.take_row(rest, header.separator) != record::fault::none ||
      row.size() > header.names.size())
    return false;
  const auto is_blank = [](std::string_view cell) {
    return cell.empty() ||
           is_one_of(lower_case(cell), " - -- [-] (-) [] () \xE2\x80\x93 unit units [text] text ");
  };
  const auto is_bracketed = [](std::string_view cell) {
    return cell.size() > 2 &&
           ((cell[0] == '[' && cell.back() == ']') || (cell[0] == '(' && cell.back() == ')'));
  };
  const auto is_unit = [&](std::string_view cell) {
    return !is_blank(cell) && (is_bracketed(cell) || is_a_unit(cell));
  };
  std::vector<std::string_view> cells = row.cells();
  cells.resize(header.names.size());
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i] == header.written[i]) cells[i] = {};  // a name in a cell that spans both rows
  }
  const bool has_no_units =
      !row.empty() && row[header.key.first].empty() && std::all_of(cells.begin(), cells.end(), is_blank);
  const std::string_view first = cells[header.key.first], second = cells[header.key.second];
  if (!is_blank(first) || !is_blank(second) || (first != second && !first.empty() && !second.empty()) ||
      !(has_no_units || std::any_of(cells.begin(), cells.end(), is_unit)) ||
      std::any_of(cells.begin(), cells.end(),
                  [](std::string_view cell) { return whole_decimal(cell) && cell != "1"; }))
    return false;
  header.body = rest;
  for (std::size_t i = 0; i < row.size(); ++i) {
    if (is_blank(cells[i]) || row[i] == "1" || header.names[i].find_first_of("([%") != std::string::npos)
      continue;
    const std::string unit = is_bracketed(row[i]) ? concat(' ', row[i]) : concat(" (", row[i], ')');
    header.names[i] += unit;
    header.own[i] += unit;
  }
  return true;
}

/// East Asian keyboards give full-width ones.
inline std::vector<std::string> with_plain_brackets(std::vector<std::string> names) {
  for (std::string& name : names) {
    for (const auto& [wide, plain] :
         {std::pair("\xEF\xBC\x88", "("), {"\xEF\xBC\x89", ")"}, {"\xEF\xBC\x85", "%"}}) {
      if (const std::size_t at = name.find(wide); at != std::string::npos) name.replace(at, 3, plain);
    }
  }
  return names;
}

/// Offers each way to split each of the first lines, until `accept` returns true. Titles and notes may stand
/// above a header. It may also look like a comment, but any other header comes first.
inline std::optional<table_header> search_header(const source_text& source, renamings columns,
                                                 function_ref<bool(table_header&, bool)> accept) {
  constexpr std::size_t longest_header = 1 << 16;
  record row;
  const auto header_of = [&](char separator, std::string_view line, std::string_view unread) {
    return table_header{separator,
                        renamed_header(with_plain_brackets(row.copy()), columns),
                        {},
                        std::string_view(source.text).substr(source.offset_of(unread)),
                        source.offset_of(line),
                        true,
                        row.copy(),
                        with_plain_brackets(row.copy())};
  };
  if (std::string_view unread = source.text; source.is_held_table()) {
    row.take_row(unread, ',');
    table_header header = header_of(',', source.text, unread);
    return accept(header, true) ? std::optional(header) : std::nullopt;
  }
  for (const bool in_comments : {false, true}) {
    std::string_view rest = source.text;
    bool is_first = true;
    for (int lines = 0; lines < 100 && !rest.empty(); ++lines) {
      const std::string_view ahead = rest.substr(0, longest_header);  // a quoted name may span lines
      const std::string_view line = take_line(rest);
      if (is_comment(trim(line)) != in_comments || line.size() >= longest_header || trim(line).empty())
        continue;
      for (const char separator : std::string_view(in_comments ? ",;|\t" : ",;\t| #")) {
        std::string_view unread =
            ahead.substr(in_comments ? ahead.find_first_not_of(" #%/") % ahead.size() : 0);
        if (in_comments && separator == '\t' && !unread.starts_with('\t')) continue;
        if (row.take_row(unread, separator) != record::fault::none) continue;
        if (separator == '#' && (row.size() < 2 || line.find(" #") != std::string_view::npos ||
                                 line.find('"') != std::string_view::npos))
          continue;
        table_header header = header_of(separator, line, unread);
        if (!accept(header, is_first)) continue;
        if (take_units(header)) take_units(header);  // an empty row may come first
        return header;
      }
      is_first = false;
    }
  }
  return std::nullopt;
}

/// Whether the header might be a link itself: other rows have its ends as nodes, and any more cells are
/// numbers.
inline bool may_be_a_link(const table_header& header, const source_text& source) {
  const auto [from, to] = header.key;
  for (std::size_t i = 0; i < header.names.size(); ++i) {
    if (i != from && i != to && !header.names[i].empty() && !starts_like_a_number(header.names[i]))
      return false;
  }
  record row;
  for (std::string_view rest = source.text; !rest.empty();) {
    std::string_view line = take_line(rest);
    if (line.find(header.names[from]) == std::string_view::npos &&
        line.find(header.names[to]) == std::string_view::npos)
      continue;
    if (is_comment(line) || row.take_row(line, header.separator) != record::fault::none ||
        row.copy() == header.written)
      continue;
    if (row.size() <= std::max(from, to) || row.size() > header.names.size() + 1) continue;
    for (const std::size_t end : {from, to}) {
      if (row[from] == header.names[end] || row[to] == header.names[end]) return true;
    }
  }
  return false;
}

/// The header of a table of links. `wanted` are the names of its ends, if the user gave them.
inline std::optional<table_header> find_header(const source_text& source, bool known_table,
                                               const std::vector<std::string>& wanted = {},
                                               renamings columns = {}) {
  bool has_met_a_link = false;
  return search_header(source, columns, [&](table_header& header, bool is_first) {
    const std::vector<std::string>& names = header.names;
    // Between blanks, words such as node1 and node2 may well be the first link of an edge list.
    const bool has_blanks = header.separator == ' ' || (header.separator == '\t' && !known_table);
    const bool is_like_a_link = names.size() == 2 || (names.size() > 2 && starts_like_a_number(names[2]));
    const bool is_open = !has_blanks || (is_first && !is_like_a_link);
    const std::optional<column_pair> ends =
        end_columns(names, is_open ? end_names::any : end_names::unmistakable, wanted);
    if (!ends || has_met_a_link) return false;
    header.key = *ends;
    if (source.is_held_table() || !wanted.empty() || names[ends->first] != header.own[ends->first])
      return true;
    // "Links from Bonn to Ulm" is a title.
    if (header.separator == ' ' && *ends != column_pair(0, 1)) return false;
    if (!has_blanks && is_first && end_columns(names, end_names::unmistakable)) return true;
    has_met_a_link = may_be_a_link(header, source);
    return !has_met_a_link;
  });
}

}  // namespace netrel::detail
