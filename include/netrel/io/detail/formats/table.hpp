#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <netrel/io/detail/table_header.hpp>

namespace netrel::detail {

/// "From" and "To" beside "Site A" and "Site B" may be dates. Nothing outranks "source" and "target".
inline void require_one_pair_of_ends(const table_header& header, const source_text& source) {
  std::vector<std::string> others = header.names;
  others[header.from] = others[header.to] = "";
  const auto rival = end_columns(others, true);
  if (!rival || attribute_name(header.names[header.from]).key == "source") return;
  source.fail(header.offset, "both ", quote(header.names[header.from]), " and ", quote(others[rival->first]),
              " may hold a link's first end; call the right two columns source and target");
}

/// CSV, TSV and their kin: one link a row.
inline void read_table(const source_text& source, const std::optional<table_header>& header,
                       const read_options& settings, const network_sink& sink) {
  if (!header) {
    source.fail(
        0,
        "no header names the two ends of a link, such as source,target or from,to, in the first 100 lines");
  }
  require_one_pair_of_ends(*header, source);
  network_builder builder(source, settings, header->separator == ';');
  std::size_t type = 0;  // the column in which Gephi says "Directed"
  while (type < header->names.size() && lower_case(header->names[type]) != "type") ++type;
  std::vector<std::string_view> doubtful_comments;
  std::vector<std::string> cells;
  std::vector<attribute> attributes;
  for (std::string_view rest = header->body; !rest.empty();) {
    const std::size_t offset = source.offset_of(rest);
    std::string_view after_line = rest;
    const std::string_view line = trim(take_line(after_line));
    const bool has_all_cells =
        static_cast<std::size_t>(std::count(line.begin(), line.end(), header->separator)) + 1 >=
        header->names.size();
    if (is_comment(line)) {
      if (has_all_cells && header->separator != ' ') doubtful_comments.push_back(line);
      rest = after_line;
      continue;
    }
    take_record(rest, header->separator, source, cells);
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    if (cells.empty() || cells == header->names) continue;
    if (cells.size() > header->names.size() ||
        (header->names[cells.size() - 1].empty() && header->separator == ',')) {
      source.fail(offset, quote(line),
                  " has more cells than the header has names; put a decimal comma, or a name with the "
                  "separator, in quotes");
    }
    if (cells.size() <= std::max(header->from, header->to))
      source.fail(offset, quote(line), " does not name both ends of a link");
    attributes.clear();
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (i != header->from && i != header->to) attributes.push_back({header->names[i], cells[i], offset});
    }
    if (type < cells.size() && lower_case(cells[type]) == "directed") builder.note_directed(offset);
    builder.add_link(cells[header->from], cells[header->to], attributes, offset);
  }
  // A first cell such as "#1", or one that names a node, would silently lose its link.
  for (const std::string_view line : doubtful_comments) {
    if (!(line.size() > 1 && is_digit(line[1])) &&
        !builder.has_node(trim(line.substr(0, line.find(header->separator)))))
      continue;
    source.fail(source.offset_of(line), quote(line),
                " may be a comment or a row; put its first cell in quotes, or a space after the mark");
  }
  sink(std::move(builder).finish(false));
}

}  // namespace netrel::detail
