#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/meaning/written_attributes.hpp>
#include <netrel/io/detail/tables/first_row.hpp>
#include <netrel/io/detail/tables/table_rows.hpp>

namespace netrel::detail {

/// "From" and "To" beside "Site A" and "Site B" may be dates. Nothing outranks "source" and "target".
inline void require_one_pair_of_ends(const table_header& header, const source_text& source) {
  std::vector<std::string> others = header.names;
  others[header.key.first] = others[header.key.second] = "";
  const auto rival =
      end_columns(others, end_columns(header.names, end_names::listed) ? end_names::listed : end_names::any);
  if (!rival || attribute_name(header.names[header.key.first]).key == "source") return;
  source.fail(header.offset, "both ", quote(header.names[header.key.first]), " and ",
              quote(others[rival->first]),
              " may hold a link's first end; name the right two columns with {.ends}");
}

/// CSV, TSV and their kin: one link a row.
inline void read_rows(const reading& job, const table_header& header, network_builder& builder) {
  std::size_t type = 0;  // the column in which Gephi says "Directed"
  while (type < header.names.size() && !is_word(header.names[type], "type")) ++type;
  header.declare_in(builder.attribute_meanings().link_columns(), "first end", "second end");
  for (table_rows rows(job.source, header, builder.result().topology, builder.doubted()); rows.next();) {
    const auto way = is_word(rows[type], "directed") ? direction::one_way : direction::both_ways;
    builder.add_link(rows[header.key.first], rows[header.key.second], rows.attributes(), rows.offset(), way);
  }
}

inline void read_table(const reading& job, const table_header& header) {
  if (job.settings.ends.empty()) require_one_pair_of_ends(header, job.source);
  network_builder builder(job, network_builder::nodes::mentioned, header.separator == ';');
  read_rows(job, header, builder);
  job.deliver(builder);
}

inline void read_held_table(const reading& job) {
  const std::vector<std::string>& ends = job.settings.ends;
  if (const std::optional<table_header> header = find_header(job.source, true, ends, job.settings.column))
    return read_table(job, *header);
  std::string_view rest = job.source.text;
  job.source.fail(
      0,
      ends.empty() ? "no columns name the two ends of a link, as source and target would; {.ends} names them"
                   : concat("{.ends}: there are no columns ", quote(ends[0]), " and ", quote(ends[1])),
      ". The columns are ", take_line(rest).substr(0, 400));
}

/// What separates a line's cells: a space if the line is like a link of an edge list, or nothing else splits
/// it.
inline char separator_of(std::string_view line) {
  if (line.starts_with('(') || line.find('\t') != std::string_view::npos) return ' ';
  std::string bare;  // the line with an x for all that is in quotes
  bool in_quotes = false;
  for (const char c : line.substr(0, line.find(" {"))) {
    in_quotes = in_quotes != (c == '"');
    bare += in_quotes || c == '"' ? 'x' : c;
  }
  record words;
  words.take_words(bare);
  const bool is_link = words.size() == 2 || starts_like_a_number(words[2]);
  const std::string searched = is_link ? concat(words[0], words[1]) : bare;
  for (const char separator : std::string_view(is_link ? ";," : ";,|")) {
    if (searched.find(separator) != std::string::npos) return separator;
  }
  return ' ';
}

/// Its columns are called "1", "2" and so on. As in an edge list, the first two are the ends, and a last
/// third one is the chance of working.
inline void read_table_without_header(const reading& job, std::string_view first_line, char separator) {
  const read_options& settings = job.settings;
  const std::size_t offset = job.source.offset_of(first_line);
  record row;
  std::string_view body = std::string_view(job.source.text).substr(offset);
  table_header header{separator, {}, {0, 1}, body, offset, false};
  record::require_none(row.take_row(body, separator), job.source, offset);
  row.drop_empty_end();
  while (header.names.size() < row.size()) header.names.push_back(std::to_string(header.names.size() + 1));
  header.own = header.names;
  header.names = renamed_header(header.own, settings.column);
  network_builder builder(job, network_builder::nodes::mentioned, separator == ';');
  const std::optional<column_pair> named = end_columns(header.names, end_names::listed);
  if (named) {
    header.key = *named;
  } else if (!settings.ends.empty()) {
    const std::optional<column_pair> ends = columns_named(header.own, settings.ends[0], settings.ends[1]);
    if (!ends)
      job.source.fail(offset, "no header has the columns ", quote(settings.ends[0]), " and ",
                      quote(settings.ends[1]), "; the first line is ", quote(first_line));
    header.key = *ends;
  } else if (row.size() < 2 ||
             !std::all_of(row.cells().begin() + 2, row.cells().end(), starts_like_a_number)) {
    job.source.fail(offset,
                    "no header names the two ends of a link, such as source,target, in the first 100 lines; "
                    "give their columns with {.ends}, by name or by number: ",
                    quote(first_line));
  } else if (row.size() == 3 && header.names[2] == "3" && settings.up_attribute.empty() &&
             settings.down_attribute.empty() && !settings.down_per_length &&
             !settings.ignore_link_probabilities) {
    header.names[2] = "up";
  } else if (row.size() > 3 || (row.size() == 3 && header.names[2] == "3" &&
                                !(packed_fractions::parse_plain(row[2]) && row[2].size() > 1))) {
    builder.doubt(
        offset,
        "there is no header, so the first two columns are taken for the ends; {.ends} gives others, "
        "by number");
  }
  if (!named && settings.ends.empty() && end_columns(row.copy(), end_names::any))
    builder.doubt(offset,
                  "the first line is like a header, but is read as a link, since other rows name its ends; "
                  "{.ends} takes it for one");
  read_rows(job, header, builder);
  if (settings.ends.empty()) doubt_first_link(builder, offset);
  job.deliver(builder);
}

inline std::string table_text(const network& net) {
  require_links_alone(net, "a table of links");
  std::vector<std::string> names;
  for (edge_id id = 0; id < net.topology.edge_count(); ++id) {
    for (const written_attribute& a : link_attributes(net, id)) {
      if (std::find(names.begin(), names.end(), a.name) == names.end()) names.push_back(a.name);
    }
  }
  const auto name_cell = [](const std::string& name) {
    if (trim_cell(name) != name || inert(name, true) != name ||
        name.find("\xEF\xBB\xBF") != std::string::npos)
      reject("a table cannot hold the name ", quote(name), "; write GML or GraphML");
    return csv_name(name);
  };
  std::string text = "source,target";
  for (const std::string& name : names) text += ',' + name;
  for (edge_id id = 0; id < net.topology.edge_count(); ++id) {
    const auto [u, v] = net.topology.edges()[id];
    if (names.empty() && net.topology.label(u) == "source" && net.topology.label(v) == "target")
      reject("a table cannot hold a link that looks like its header; write GML or GraphML");
    text += '\n' + name_cell(net.topology.label(u)) + ',' + name_cell(net.topology.label(v));
    const std::vector<written_attribute> own = link_attributes(net, id);
    for (const std::string& name : names) {
      const auto found =
          std::find_if(own.begin(), own.end(), [&](const written_attribute& a) { return a.name == name; });
      text += ',' + (found == own.end() ? "" : (found->is_number ? found->value : name_cell(found->value)));
    }
  }
  return text + '\n';
}

}  // namespace netrel::detail
