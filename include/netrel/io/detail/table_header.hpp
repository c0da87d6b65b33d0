#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <netrel/io/detail/formats/edge_list.hpp>

namespace netrel::detail {

/// Also drops the spaces that do not break, which come with text pasted from a page.
inline std::string_view trim_cell(std::string_view cell) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  while ((cell = trim(cell)).starts_with(no_break_space)) cell.remove_prefix(2);
  while ((cell = trim(cell)).ends_with(no_break_space)) cell.remove_suffix(2);
  return cell;
}

/// Takes one record off `rest`, as RFC 4180 defines it but for any separator; a space stands for any run of
/// blanks. A quoted cell may span lines.
inline void take_record(std::string_view& rest, char separator, const source_text& source,
                        std::vector<std::string>& cells) {
  if (separator == ' ') {
    split_words(take_line(rest), " \t", source, cells);
    return;
  }
  cells.clear();
  const std::array<char, 2> ends{separator, '\n'};
  for (bool more = true; more;) {
    while (rest.starts_with(' ')) rest.remove_prefix(1);
    std::string cell = rest.starts_with('"') ? take_quoted(rest, source) : "";
    const std::size_t end = std::min(rest.find_first_of(ends.data(), 0, ends.size()), rest.size());
    cell += rest.substr(0, end);
    cells.emplace_back(trim_cell(cell));
    more = end < rest.size() && rest[end] == separator;
    rest.remove_prefix(std::min(end + 1, rest.size()));
  }
}

/// False for a stray quote.
inline bool try_take_record(std::string_view& rest, char separator, const source_text& source,
                            std::vector<std::string>& cells) {
  try {
    take_record(rest, separator, source, cells);
    return true;
  } catch (const input_error&) {
    return false;
  }
}

struct table_header {
  char separator;
  std::vector<std::string> names;
  std::size_t from;
  std::size_t to;
  std::string_view body;
  std::size_t offset;
};

/// The columns of a link's two ends. Short names count only in a file that is known to be a table: in an
/// edge list, "a b" is a link.
inline std::optional<std::pair<std::size_t, std::size_t>> end_columns(const std::vector<std::string>& names,
                                                                      bool known_table) {
  constexpr std::size_t long_names = 7;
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
  std::vector<std::string> keys;
  keys.reserve(names.size());
  for (const std::string& name : names) keys.push_back(attribute_name(name).key);
  const auto column = [&](std::string_view key) {
    return static_cast<std::size_t>(std::find(keys.begin(), keys.end(), key) - keys.begin());
  };
  for (std::size_t i = 0; i < (known_table ? pairs.size() : long_names); ++i) {
    if (std::max(column(pairs[i][0]), column(pairs[i][1])) < keys.size())
      return std::pair(column(pairs[i][0]), column(pairs[i][1]));
  }
  return std::nullopt;
}

/// Whether the header might be a link itself: other rows have its ends as nodes, and any more cells are
/// numbers.
inline bool may_be_a_link(const table_header& header, const source_text& source) {
  for (std::size_t i = 0; i < header.names.size(); ++i) {
    const std::string& name = header.names[i];
    if (i != header.from && i != header.to && !name.empty() && !starts_like_a_number(name)) return false;
  }
  const std::array<std::string, 2> ends{header.names[header.from], header.names[header.to]};
  std::vector<std::string> cells;
  for (std::string_view rest = source.text; !rest.empty();) {
    std::string_view line = take_line(rest);
    if (line.find(ends[0]) == std::string_view::npos && line.find(ends[1]) == std::string_view::npos)
      continue;
    if (std::count(line.begin(), line.end(), '"') % 2 != 0)
      continue;  // an error would count the lines each time
    if (!try_take_record(line, header.separator, source, cells) || cells == header.names) continue;
    if (cells.size() <= std::max(header.from, header.to) || cells.size() > header.names.size() + 1) continue;
    for (const std::string& end : ends) {
      if (cells[header.from] == end || cells[header.to] == end) return true;
    }
  }
  return false;
}

/// Titles and notes may stand above the header, which also tells the separator.
inline std::optional<table_header> find_header(const source_text& source, bool known_table) {
  constexpr std::size_t longest_header = 1 << 16;
  std::string_view rest = source.text;
  bool is_first = true;
  for (int lines = 0; lines < 100 && !rest.empty(); ++lines) {
    const std::string_view ahead = rest.substr(0, longest_header);  // a quoted name may span lines
    const std::string_view line = take_line(rest);
    if (is_comment(trim(line)) || line.size() >= longest_header) continue;
    for (const char separator : {',', ';', '\t', '|', ' '}) {
      std::vector<std::string> names;
      std::string_view unread = ahead;
      if (!try_take_record(unread, separator, source, names)) continue;
      const auto ends = end_columns(names, known_table && separator != ' ');
      // "Links from Bonn to Ulm" is a title.
      if (!ends || (separator == ' ' && (ends->first != 0 || ends->second != 1))) continue;
      const std::string_view body = std::string_view(source.text).substr(source.offset_of(unread));
      table_header header{separator, std::move(names),      ends->first, ends->second,
                          body,      source.offset_of(line)};
      const bool may_be_edge_list = !known_table && (separator == ' ' || separator == '\t');
      const bool plainly_header = !may_be_edge_list && is_first && end_columns(header.names, false);
      if (plainly_header || !may_be_a_link(header, source)) return header;
      if (may_be_edge_list) return std::nullopt;
      source.fail(header.offset, quote(line),
                  " may be the header or a link; start the file with a header such as source,target");
    }
    is_first = is_first && trim(line).empty();
  }
  return std::nullopt;
}

}  // namespace netrel::detail
