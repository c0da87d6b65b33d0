#pragma once

#include <ostream>
#include <string>
#include <vector>

#include <netrel/core/detail/function_ref.hpp>
#include <netrel/io/detail/text/csv_cell.hpp>
#include <netrel/io/detail/text/escape.hpp>
#include <netrel/study/detail/tables/tabulation.hpp>

namespace netrel::study {

namespace detail {

/// A pipe or a file may end in a terminal too. So control characters are spelt as in JSON, which keeps names
/// apart; tabs and line breaks stay.
inline std::string with_controls_spelt(std::string_view text) {
  std::string out;
  for (std::size_t at = 0; at < text.size();) {
    const std::uint32_t code = next_utf8(text, at);
    const bool stays = code == '\t' || code == '\n' || (code == '\r' && text.substr(at).starts_with('\n'));
    is_control(code) && !stays ? append_escape(code, out) : append_utf8(out, code);
  }
  return out;
}

// NOLINTBEGIN(misc-no-recursion): a cell is nested two deep at most
inline void append_json(const value& x, std::string& out);

/// Without the brackets. A list has no `keys`.
inline void append_json_items(const std::vector<std::string>& keys, const std::vector<value>& items,
                              std::string& out) {
  for (std::size_t i = 0; i < items.size(); ++i) {
    if (i > 0) out += ',';
    if (!keys.empty()) out.append(1, '"').append(keys[i]).append("\":");
    append_json(items[i], out);
  }
}

inline void append_json(const value& x, std::string& out) {
  if (x.type() == value::kind::digits || x.type() == value::kind::text)
    return append_json_string(x.text(), out);
  if (x.type() == value::kind::list || x.type() == value::kind::record) {
    append_json_items(x.keys(), x.items(), out += x.type() == value::kind::list ? '[' : '{');
    out += x.type() == value::kind::list ? ']' : '}';
  } else {
    out += x.type() == value::kind::none ? "null" : x.text();
  }
}
// NOLINTEND(misc-no-recursion)

}  // namespace detail

[[nodiscard]] inline std::string to_json(const value& x) {
  std::string text;
  detail::append_json(x, text);
  return text;
}

/// With "?" for all that a terminal would obey. Line breaks stay.
[[nodiscard]] inline std::string for_terminal(std::string_view text) { return detail::inert(text, true); }

enum class result_format {
  text,  ///< tables for people
  json,  ///< one object for each result, one a line
  csv,   ///< the result's tables, or else its one row
  html   ///< the tables for people, as part of a page
};

/// Writes results one after another. Users' names stay text, in a terminal and in a spreadsheet. Throws
/// `input_error` if the stream cannot be written.
class result_writer {
 public:
  std::size_t top = 10;               ///< the rows of a long table that people are shown; 0 for all
  bool shortens_every_table = false;  ///< and not only those that rank every node or link
  bool is_terminal = false;           ///< if so, CSV has no line breaks in a cell either
  std::string top_hint = "";          ///< follows the heading of a table that is cut short

  result_writer(std::ostream& out, result_format format) : out_(out), format_(format) {}

  NETREL_DETAIL_OUTLINED void write(const result& found) {
    if (format_ == result_format::text || format_ == result_format::html) write_text(found);
    if (format_ == result_format::json) write_json(found);
    if (format_ == result_format::csv) write_csv(found);
    is_first_ = false;
  }

  void write_line(const std::string& line) {
    if (!(out_ << line << '\n')) detail::reject("the output cannot be written");
  }

  NETREL_DETAIL_OUTLINED void write_csv_row(const std::vector<value>& cells) {
    std::string line;
    for (const value& cell : cells) {
      if (&cell != cells.data()) line += ',';
      const bool is_name = cell.type() == value::kind::text || cell.type() == value::kind::list;
      line += is_name ? detail::csv_name(is_terminal ? detail::inert(cell.shown())
                                                     : detail::with_controls_spelt(cell.shown()))
                      : cell.text();
    }
    write_line(line);
  }

 private:
  void write_json(const result& found) {
    std::string text = "{";
    detail::append_json_items(found.figures.keys, found.figures.values, text);
    const auto open = [&](const std::string& key) -> std::string& {
      return text += (text == "{" ? "\"" : ",\"") + key + "\":";
    };
    if (!found.units.keys.empty()) detail::append_json(found.units, open("units"));
    for (const table& t : found.tables) {
      open(t.name) += '[';
      for (const std::vector<value>& row : t.rows) {
        detail::append_json_items(t.columns, row, text += &row == t.rows.data() ? "{" : ",{");
        text += '}';
        out_ << std::exchange(text, {});
      }
      text += ']';
    }
    if (!found.notices.empty())
      detail::append_json(std::vector<value>(found.notices.begin(), found.notices.end()), open("notices"));
    write_line(text + '}');
  }

  /// The header is repeated only where it changes, or where another result's table starts.
  void write_csv(const result& found) {
    std::vector<const table*> filled;
    for (const table& t : found.tables) {
      if (!t.rows.empty()) filled.push_back(&t);
    }
    const table figures = filled.empty() ? detail::as_one_table(found.figures) : table();
    if (filled.empty()) filled.push_back(&figures);
    std::vector<std::string> keys(filled.size() > 1 ? 1 : 0, "table");
    for (const table* t : filled) {
      for (const std::string& key : detail::flat_row(*t, 0).keys) {
        if (std::find(keys.begin(), keys.end(), key) == keys.end()) keys.push_back(key);
      }
    }
    if (!filled[0]->name.empty() || keys != last_header_) {
      std::string header = is_first_ || filled[0]->name == "curve" ? "" : "\n";
      for (const std::string& key : keys) header += (&key == keys.data() ? "" : ",") + key;
      write_line(header);
    }
    for (const table* t : filled) {
      for (std::size_t i = 0; i < t->rows.size(); ++i) {
        record row = detail::flat_row(*t, i);
        row.set("table", t->name);
        std::vector<value> cells(keys.size());
        for (std::size_t k = 0; k < keys.size(); ++k) {
          if (const value* const cell = row.find(keys[k])) cells[k] = *cell;
        }
        write_csv_row(cells);
      }
    }
    last_header_ = std::move(keys);
  }

  void write_text(const result& found) {
    if (!is_first_) write_line("");
    std::vector<std::vector<std::string>> figures;
    std::vector<table> lists;
    for (std::size_t k = 0; k < found.figures.keys.size(); ++k) {
      const std::string& key = found.figures.keys[k];
      const value& figure = found.figures.values[k];
      if (detail::is_long_list(figure) && !figure.items().empty()) {
        lists.push_back(detail::numbered(key, figure.items()));
      } else if (!is_end_of_interval(found.figures, key)) {
        figures.push_back({heading(key), figure_text(found, key, figure)});
      }
    }
    for (const table& t : found.tables) {
      if (t.rows.empty()) figures.push_back({heading(t.name), "none"});
    }
    write_rows(figures.size(), false, [&](std::size_t i) { return figures[i]; });
    for (const table& t : lists) {
      const std::size_t count =
          shortens_every_table && top != 0 ? std::min(top, t.rows.size()) : t.rows.size();
      write_table(count == t.rows.size()
                      ? ""
                      : detail::concat(t.columns[1], ", the first ", top, " of ", t.rows.size(), top_hint),
                  count, [&](std::size_t i) { return record{t.columns, t.rows[i]}; });
    }
    for (const table& t : found.tables) {
      for (const detail::excerpt& part :
           detail::excerpts_of(t, t.is_excerpt || shortens_every_table ? top : 0, top_hint))
        write_table(part.heading, part.rows.size(),
                    [&](std::size_t i) { return detail::row_for_people(t, part.rows[i]); });
    }
  }

  void write_table(const std::string& name, std::size_t count,
                   detail::function_ref<record(std::size_t)> row_at) {
    const bool is_html = format_ == result_format::html;
    write_line(name.empty() ? ""
               : is_html    ? "<p>" + detail::escape_markup(heading(name)) + ":</p>"
                            : '\n' + heading(name) + ':');
    write_rows(count + 1, true, [&](std::size_t i) {
      const record row = row_at(i == 0 ? 0 : i - 1);
      std::vector<std::string> cells;
      cells.reserve(row.keys.size());
      for (std::size_t k = 0; k < row.keys.size(); ++k)
        cells.push_back(i == 0 ? heading(row.keys[k]) : cell(row.values[k]));
      return cells;
    });
  }

  /// If not, its bounds are a paper's formulas, which say nothing of how well its figures are known.
  static bool may_be_inexact(const record& figures) {
    return figures.find("method") != nullptr || figures.find("converged") != nullptr;
  }

  /// Such a key stands on the line of its figure.
  static bool is_end_of_interval(const record& figures, const std::string& key) {
    if (!may_be_inexact(figures)) return false;
    for (const std::string_view end : {"_confidence_lower", "_confidence_upper", "_lower", "_upper"}) {
      if (key.ends_with(end)) return figures.find(key.substr(0, key.size() - end.size())) != nullptr;
    }
    return false;
  }

  static std::string figure_text(const result& found, const std::string& key, const value& figure) {
    const value* const unit = found.units.find(key);
    const std::string after = unit == nullptr ? "" : ' ' + cell(*unit);
    const std::optional<detail::interval> within =
        may_be_inexact(found.figures) ? detail::interval_of(found.figures, key) : std::nullopt;
    if (figure.shown().empty()) return "none";
    if (!within) return unit == nullptr ? cell(figure) : cell(detail::brief(figure)) + after;
    const int digits = detail::digits_within(*within, 15);
    if (digits > 13) return cell(figure) + after;  // a double could hardly show the two ends apart
    if (within->is_wide())
      return detail::concat(detail::range_text(*within, 2), after, within->is_guaranteed ? "" : " (95%)");
    return detail::concat(detail::nearest_text(figure.number(), digits), after,
                          within->is_guaranteed ? " (" : " (95%: ", detail::range_text(*within, digits + 1),
                          ")");
  }

  static std::string cell(const value& x) {
    return x.type() == value::kind::none ? "none" : detail::inert(x.shown());
  }

  static std::string heading(std::string key) {
    std::replace(key.begin(), key.end(), '_', ' ');
    return key;
  }

  using row_maker = detail::function_ref<std::vector<std::string>(std::size_t)>;

  void write_rows(std::size_t count, bool has_header, row_maker row_at) {
    if (format_ != result_format::html) return write_aligned(count, row_at);
    write_line("<table>");
    for (std::size_t r = 0; r < count; ++r) {
      const std::string tag = has_header && r == 0 ? "th" : "td";
      std::string line = "<tr>";
      for (const std::string& text : row_at(r))
        line += detail::concat('<', tag, R"( style="text-align: left">)", detail::escape_markup(text), "</",
                               tag, '>');
      write_line(line + "</tr>");
    }
    write_line("</table>");
  }

  /// Each row is made twice, since keeping them all would take more memory than the result does.
  void write_aligned(std::size_t count, row_maker row_at) {
    constexpr std::size_t widest = 48;
    const auto width_of = [](const std::string& text) {
      return static_cast<std::size_t>(
          std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xC0) != 0x80; }));
    };
    std::vector<std::size_t> widths;
    for (std::size_t r = 0; r < count; ++r) {
      const std::vector<std::string> row = row_at(r);
      widths.resize(std::max(widths.size(), row.size()));
      for (std::size_t i = 0; i < row.size(); ++i)
        widths[i] = std::clamp(width_of(row[i]), widths[i], widest);
    }
    for (std::size_t r = 0; r < count; ++r) {
      const std::vector<std::string> row = row_at(r);
      std::string line;
      for (std::size_t i = 0; i + 1 < row.size(); ++i)
        line.append(row[i]).append(widths[i] + 2 - std::min(widths[i], width_of(row[i])), ' ');
      line += row.back();
      write_line(line.substr(0, line.find_last_not_of(' ') + 1));
    }
  }

  std::ostream& out_;
  result_format format_;
  bool is_first_ = true;
  std::vector<std::string> last_header_;
};

/// As tables for people.
inline std::ostream& operator<<(std::ostream& out, const result& found) {
  result_writer(out, result_format::text).write(found);
  return out;
}

}  // namespace netrel::study
