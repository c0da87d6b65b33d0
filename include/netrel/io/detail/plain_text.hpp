#pragma once

#include <netrel/io/detail/formats/adjacency_matrix.hpp>
#include <netrel/io/detail/formats/edge_list.hpp>
#include <netrel/io/detail/formats/graph6.hpp>
#include <netrel/io/detail/formats/table.hpp>
#include <netrel/io/detail/formats/tgf.hpp>

namespace netrel::detail {

/// Text that has no signature: a table with or without a header, a matrix, or an edge list. `named` is what
/// the extension or the user says it is.
inline void read_plain_text(const reading& job, file_format named) {
  const std::vector<std::string>& ends = job.settings.ends;
  const bool renames_ends =
      std::any_of(job.settings.column.begin(), job.settings.column.end(), [](const column_renaming& one) {
        return try_parse_integer<unsigned>(one.name) &&
               is_one_of(attribute_name(one.read_as).key, " source target from to ");
      });
  const bool ends_are_numbers = renames_ends || (!ends.empty() && try_parse_integer<unsigned>(ends[0]) &&
                                                 try_parse_integer<unsigned>(ends[1]));
  const bool is_open = job.settings.format == file_format::automatic && ends.empty() && !renames_ends;
  const std::optional<matrix_shape> matrix = is_open ? find_matrix(job.source) : std::nullopt;
  if (matrix && is_plainly_a_matrix(*matrix, job.source))
    return read_matrix(job.as(file_format::adjacency_matrix), *matrix);
  if (is_open && !matrix) refuse_untidy_matrix(job.source);
  const bool may_be_tgf = is_open && named != file_format::edge_list && is_tgf(job.source.text);
  reading doubtful = job.as(file_format::csv);
  doubtful.deliver = [&](network_builder& builder) {
    if (matrix && builder.result().topology.vertex_count() <= 2)
      builder.doubt(0,
                    "the rows may be a small matrix, but are read as links; {.format} "
                    "matrix gives the other reading");
    if (may_be_tgf)
      builder.doubt(0,
                    "the lines above the \"#\" may be nodes, but are read as links; "
                    "{.format} tgf gives the other reading");
    job.deliver(builder);
  };
  if (const std::optional<table_header> header =
          ends_are_numbers ? std::nullopt
                           : find_header(job.source, named == file_format::csv, ends, job.settings.column))
    return read_table(doubtful, *header);
  if (is_open && named != file_format::edge_list && is_graph6(job.source.text))
    return read_graph6(job.as(file_format::graph6));
  if (may_be_tgf && !starts_like_links(job.source.text)) return read_tgf(job.as(file_format::tgf));
  const std::string_view body = skip_blank_lines(job.source.text);
  const std::string_view first = trim(body.substr(0, body.find('\n')));
  const char separator = separator_of(first);
  if (separator == ' ' && ends.empty() && !renames_ends)
    return edge_list_reader(doubtful.as(file_format::edge_list)).read();
  read_table_without_header(
      doubtful, first, separator == ' ' && first.find('\t') != std::string_view::npos ? '\t' : separator);
}

}  // namespace netrel::detail
