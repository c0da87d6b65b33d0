#pragma once

#include <algorithm>
#include <string_view>
#include <utility>
#include <vector>

#include <netrel/graph/graph.hpp>
#include <netrel/io/detail/meaning/doubts.hpp>
#include <netrel/io/detail/tables/table_header.hpp>
#include <netrel/io/detail/text/csv_cell.hpp>

namespace netrel::detail {

/// Walks the rows under a header. Each is read, refused or noticed: none vanishes.
class table_rows {
 public:
  table_rows(const source_text& source, const table_header& header, const graph<std::string>& nodes,
             doubts& doubted)
      : source_(source), header_(header), nodes_(nodes), doubted_(doubted), rest_(header.body) {}

  /// False at the end.
  bool next() {
    while (!rest_.empty()) {
      offset_ = source_.offset_of(rest_);
      if (skips_comment()) continue;
      record::require_none(row_.take_row(rest_, header_.separator), source_, offset_);
      row_.drop_empty_end();
      const bool repeats_header =
          header_.is_written && std::equal(row_.cells().begin(), row_.cells().end(), header_.written.begin(),
                                           header_.written.end());
      if (row_.empty() || (repeats_header && !source_.is_held_table())) continue;
      require_key();
      if (!source_.is_held_table()) check_shape();
      return true;
    }
    judge_comments();
    return false;
  }

  [[nodiscard]] std::size_t offset() const { return offset_; }
  std::string_view operator[](std::size_t column) const {
    return source_.is_held_table() ? row_[column] : without_text_mark(row_[column]);
  }

  /// All cells but those of the header's key, for a `column_ledger` to admit.
  const std::vector<attribute>& attributes() {
    attributes_.clear();
    for (std::size_t i = 0; i < row_.size(); ++i) {
      if (i != header_.key.first && i != header_.key.second)
        attributes_.push_back({header_.own[i], (*this)[i], offset_});
    }
    return attributes_;
  }

 private:
  static bool is_spreadsheet_error(std::string_view cell) {
    return cell.starts_with('#') &&
           is_one_of(cell, " #N/A #NV #REF! #VALUE! #NAME? #DIV/0! #NUM! #NULL! #SPILL! ");
  }

  [[nodiscard]] std::string_view line() const {
    std::string_view from_here = std::string_view(source_.text).substr(offset_);
    return trim(take_line(from_here));
  }

  /// A row whose own number or name is like "#1" or "#N/A" is no comment.
  bool skips_comment() {
    if (const char first = rest_[0];
        first != '#' && first != '%' && first != '/' && first != ' ' && first != '\t')
      return false;
    std::string_view text = line();
    if (!is_comment(text)) return false;
    const bool has_cells = header_.separator != ' ' &&
                           row_.take_row(text, header_.separator) == record::fault::none &&
                           !row_[header_.key.first].empty() && !row_[header_.key.second].empty() &&
                           row_.size() <= header_.names.size();
    const bool is_numbered =
        has_cells && ((row_[0].size() > 1 && is_digit(row_[0][1])) || is_spreadsheet_error(row_[0]));
    if (has_cells && !starts_with_key() && is_numbered) return false;
    if (has_cells) comments_.push_back({offset_, row_.copy(), is_numbered});
    take_line(rest_);
    return true;
  }

  [[nodiscard]] bool starts_with_key() const { return std::min(header_.key.first, header_.key.second) == 0; }

  void require_key() const {
    if (row_.size() <= std::max(header_.key.first, header_.key.second))
      source_.fail(
          offset_, quote(line()),
          header_.key.first == header_.key.second ? " has no id" : " does not name both ends of a link");
  }

  void check_shape() {
    if (row_.size() > header_.names.size() ||
        (row_.size() > 1 && header_.names[row_.size() - 1].empty() && header_.separator == ','))
      source_.fail(offset_, quote(line()),
                   " has more cells than the header has names; put a decimal comma, or a name with the "
                   "separator, in quotes, or leave out the upper of two rows of names with {.skip_lines}");

    if (row_.swallowed_separators() + 1 >= std::max<std::size_t>(header_.names.size(), 2))
      doubt(offset_,
            "a quoted cell runs over the next line, and may have swallowed a row; if the quote is a ditto "
            "mark or a stray, remove it");
    for (const std::size_t column : {header_.key.first, header_.key.second}) {
      if (is_spreadsheet_error(row_[column]))
        doubt(offset_, "a spreadsheet's error is taken for a node's name: ", quote(row_[column]));
    }
  }

  void judge_comments() {
    for (const auto& [offset, cells, is_numbered] : std::exchange(comments_, {})) {
      offset_ = offset;
      if (cells.size() == header_.names.size() && starts_with_key() &&
          (is_numbered || nodes_.find_vertex(cells[0])))
        source_.fail(offset, quote(line()),
                     " may be a comment or a row; put its first cell in quotes, or a space after the mark");
      const bool names_a_node =
          nodes_.find_vertex(cells[header_.key.first]) || nodes_.find_vertex(cells[header_.key.second]);
      if (names_a_node || cells[0].find(' ') == std::string::npos)
        doubt(offset,
              "a line like a row is taken for a comment; if it is a row, put its first cell in quotes: ",
              quote(line()));
    }
  }

  template <printable... Parts>
  NETREL_DETAIL_TRIVIAL void doubt(std::size_t offset, const char* kind, const Parts&... parts) {
    doubted_.add(source_, offset, kind, parts...);
  }

  struct comment {
    std::size_t offset;
    std::vector<std::string> cells;
    bool is_numbered;
  };

  const source_text& source_;
  const table_header& header_;
  const graph<std::string>& nodes_;
  doubts& doubted_;
  std::string_view rest_;
  std::size_t offset_ = 0;
  record row_;
  std::vector<attribute> attributes_;
  std::vector<comment> comments_;
};

}  // namespace netrel::detail
