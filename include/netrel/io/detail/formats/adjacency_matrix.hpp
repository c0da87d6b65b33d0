#pragma once

#include <deque>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/meaning/matrix_links.hpp>
#include <netrel/io/detail/text/records.hpp>

namespace netrel::detail {

/// A square of numbers, with or without the nodes' names above it and beside it.
struct matrix_shape {
  char separator;
  std::vector<std::string> names;  ///< empty without any
  std::size_t size;
  std::string_view body;
  bool rows_have_names;
};

inline std::string_view skip_blank_lines(std::string_view text) {
  for (std::string_view rest = text; !rest.empty(); text = rest) {
    const std::string_view line = trim(take_line(rest));
    if (line.find_first_not_of(",;\t ") != std::string_view::npos && !is_comment(line)) break;
  }
  return text;
}

/// Whether exactly `size` rows follow, each of numbers after its own name.
inline bool fits(const matrix_shape& shape) {
  record row;
  std::string_view rest = shape.body;
  const std::size_t first = shape.rows_have_names ? 1 : 0;
  const auto is_entry = [](std::string_view cell) { return cell.empty() || starts_like_a_number(cell); };
  for (std::size_t i = 0; i < shape.size; ++i) {
    if ((rest = skip_blank_lines(rest)).empty() || row.take_row(rest, shape.separator) != record::fault::none)
      return false;
    if (row.size() != shape.size + first || (shape.rows_have_names && row[0] != shape.names[i])) return false;
    if (!std::all_of(row.cells().begin() + static_cast<std::ptrdiff_t>(first), row.cells().end(), is_entry))
      return false;
  }
  return skip_blank_lines(rest).empty();
}

inline std::optional<matrix_shape> find_matrix(const source_text& source) {
  const std::string_view text = skip_blank_lines(source.text);
  record row;
  for (const char separator : {';', '\t', ',', ' '}) {
    std::string_view rest = text;
    if (row.take_row(rest, separator) != record::fault::none || row.size() < 2) continue;
    const std::vector<std::string> names = row.copy();
    const std::vector<std::string> after_corner(names.begin() + 1, names.end());
    for (const matrix_shape& shape : {matrix_shape{separator, after_corner, after_corner.size(), rest, true},
                                      matrix_shape{separator, names, names.size(), rest, true},
                                      matrix_shape{separator, {}, names.size(), text, false},
                                      matrix_shape{separator, names, names.size(), rest, false}}) {
      const bool has_distinct_names =
          std::set(shape.names.begin(), shape.names.end()).size() == shape.names.size();
      if (shape.size > 1 && has_distinct_names && fits(shape)) return shape;
    }
  }
  return std::nullopt;
}

/// Without a corner that is empty, a few short rows are as likely to be links.
inline bool is_plainly_a_matrix(const matrix_shape& shape, const source_text& source) {
  if (shape.rows_have_names)
    return shape.size > 2 || skip_blank_lines(source.text).find_first_not_of('"') ==
                                 skip_blank_lines(source.text).find(shape.separator);
  record row;
  std::string_view rest = shape.body;
  for (std::size_t i = 0; i < shape.size; ++i) {
    row.take_row(rest = skip_blank_lines(rest), shape.separator);
    if (!matrix_links::is_zero(row[i])) return false;
  }
  return shape.size > 3;
}

/// Names that stand both above and beside the cells mean a matrix. If more is there, it must not pass for a
/// table of links, whose ends would then be 0 and 1.
inline void refuse_untidy_matrix(const source_text& source) {
  constexpr std::size_t lines_searched = 12;
  record row;
  for (const char separator : {';', '\t', ','}) {
    std::vector<std::string> beside;
    std::vector<std::pair<std::vector<std::string>, std::size_t>> lines;
    for (std::string_view rest = source.text;
         lines.size() < lines_searched && !(rest = skip_blank_lines(rest)).empty();) {
      const std::size_t offset = source.offset_of(rest);
      std::string_view line = take_line(rest);
      if (row.take_row(line, separator) != record::fault::none || row.empty()) break;
      beside.push_back(lower_case(row[0]));
      lines.emplace_back(row.copy(), offset);
    }
    for (const auto& [cells, offset] : lines) {
      if (cells.size() < 4 || starts_like_a_number(cells[0])) continue;
      const std::array above{lower_case(cells[1]), lower_case(cells[2]), lower_case(cells[3])};
      const bool are_beside =
          cells[0].empty()
              ? std::all_of(above.begin(), above.end(),
                            [&](const std::string& name) {
                              return std::count(beside.begin(), beside.end(), name) == 1;
                            })
              : std::search(beside.begin(), beside.end(), above.begin(), above.end()) != beside.end();
      if (above[0] == above[1] || above[1] == above[2] || above[0].empty() || !are_beside) continue;
      source.fail(offset,
                  "this is like an adjacency matrix, but each row must hold just its name, as it stands "
                  "above, and a number for "
                  "each node; {.skip_lines} leaves out a title, and {.ends} reads the rows as links");
    }
  }
}

inline void read_matrix(const reading& job, const matrix_shape& shape) {
  network_builder builder(job, network_builder::nodes::declared);
  if (shape.names.empty()) builder.add_numbered_nodes(shape.size, 1, 0, job.source.text.size());
  for (const std::string& name : shape.names) builder.add_node(name, {}, 0);
  matrix_links links;
  std::deque<std::string> values;  // a quoted cell does not outlast its row
  record row;
  std::string_view rest = shape.body;
  for (vertex_id i = 0; i < shape.size; ++i) {
    job.guard.check();
    const std::size_t offset = job.source.offset_of(rest = skip_blank_lines(rest));
    row.take_row(rest, shape.separator);
    for (vertex_id j = 0; j < shape.size; ++j) {
      const std::string_view cell = row[j + (shape.rows_have_names ? 1 : 0)];
      if (!matrix_links::is_zero(cell)) links.add(i, j, values.emplace_back(cell), offset);
    }
  }
  if (const std::optional<std::size_t> offset = links.first_weight();
      offset && job.settings.up_attribute.empty() && job.settings.down_attribute.empty())
    builder.doubt(*offset,
                  "each entry other than 0 is one link, whatever its value; {.up_attribute} weight or "
                  "{.down_attribute} weight reads the values as probabilities");
  links.add_to(builder, links.is_triangular());
  job.deliver(builder);
}

inline void read_adjacency_matrix(const reading& job) {
  const std::optional<matrix_shape> shape = find_matrix(job.source);
  if (!shape)
    job.source.fail(0,
                    "the file is no square of numbers, with the same names above it as beside it, or none");
  read_matrix(job, *shape);
}

}  // namespace netrel::detail
