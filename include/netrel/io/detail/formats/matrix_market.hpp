#pragma once

#include <string_view>

#include <netrel/io/detail/meaning/matrix_links.hpp>
#include <netrel/io/detail/text/records.hpp>

namespace netrel::detail {

inline bool is_matrix_market(std::string_view text) {
  return is_word(trim(text).substr(0, 14), "%%matrixmarket") || trim(text).starts_with("%MatrixMarket");
}

/// "%%MatrixMarket matrix coordinate|array FIELD SYMMETRY", the size, and then "row column value" or the
/// values column by column. With a symmetry, only the lower triangle is there.
inline void read_matrix_market(const reading& job) {
  if (!is_matrix_market(job.source.text)) job.source.fail(0, "the file does not start with %%MatrixMarket");
  const std::string banner = ' ' + lower_case(first_line_but(job.source.text, "")) + ' ';
  const bool is_array = is_one_of("array", banner);
  const bool is_triangle = !is_one_of("general", banner);
  const bool has_values = !is_one_of("pattern", banner);
  word_lines line(job.source, '%');
  if (!line.next()) job.source.fail(0, "the matrix has no size");
  const char* const size_form = is_array ? R"("rows columns")" : R"("rows columns entries")";
  const std::uint64_t n = line.whole_number(0, size_form);
  if (line.whole_number(1, size_form) != n)
    job.source.fail(line.offset(), "the matrix is not square, and so is no network: ", quote(line.line()));
  network_builder builder(job, network_builder::nodes::declared);
  builder.add_numbered_nodes(n, 1, line.offset(), job.source.text.size());
  const vertex_id skew = is_one_of("skew-symmetric", banner) ? 1 : 0;
  const std::uint64_t promised =
      !is_array ? line.whole_number(2, size_form) : (is_triangle ? n * (n + 1) / 2 - skew * n : n * n);
  matrix_links links;
  std::uint64_t count = 0;
  for (vertex_id row = skew, column = 0; line.next(); ++count) {
    if (!is_array) {
      if (line.size() < (has_values ? 3U : 2U))
        line.expected(has_values ? R"("row column value")" : R"("row column")");
      row = builder.numbered(line[0], line.offset());
      column = builder.numbered(line[1], line.offset());
    }
    const std::size_t first = is_array ? 0 : 2;
    const std::string_view value =
        !has_values ? "1"
                    : line[first + (matrix_links::is_zero(line[first]) && line.size() > first + 1 ? 1 : 0)];
    if (!starts_like_a_number(value) || line.line().find('"') != std::string_view::npos)
      line.expected("an entry of the matrix");
    if (!is_array && matrix_links::is_zero(value))
      builder.doubt(line.offset(), "an entry that is listed, but 0, is no link");
    if (count < promised) links.add(row, column, value, line.offset());
    if (!is_array || ++row < n) continue;
    ++column;
    row = is_triangle ? column + skew : 0;
  }
  if (count != promised)
    reject(job.source.name, ": the size line promises ", promised, " entries, but there are ", count);
  links.add_to(builder, is_triangle);
  job.deliver(builder);
}

}  // namespace netrel::detail
