#include <algorithm>
#include <charconv>
#include <map>
#include <set>
#include <sstream>
#include <utility>

#include <netrel/io/detail/input_stream.hpp>
#include <netrel/io/detail/text/xml_reader.hpp>

#include "archives/number_format.hpp"
#include "archives/workbook.hpp"

namespace netrel::cli {
namespace {

using detail::source_text;
using detail::xml_reader;

constexpr std::size_t most_columns = 16'384;  // the format's own limits
constexpr std::size_t most_rows = 1'048'576;

std::size_t index_in(std::string_view text) {
  std::size_t index = SIZE_MAX;
  std::from_chars(text.data(), text.data() + text.size(), index);
  return index;
}

/// A character that XML cannot hold is written as in _x000D_.
std::string unescaped(std::string text) {
  for (std::size_t at = 0; (at = text.find("_x00", at)) != std::string::npos && at + 7 <= text.size(); ++at) {
    unsigned code = 0;
    if (std::from_chars(&text[at + 2], &text[at + 6], code, 16).ptr == &text[at + 6] && text[at + 6] == '_' &&
        code < 128)
      text.replace(at, 7, 1, static_cast<char>(code));
  }
  return text;
}

/// A string is plain or in runs of one style each. Its phonetic reading is no part of it.
std::string rich_text(xml_reader& xml) {
  std::string text;
  xml.for_each_child([&] {
    if (xml.is("t")) {
      text += xml.whole_text();
    } else if (xml.is("r")) {
      xml.for_each_child([&] { text += xml.is("t") ? xml.whole_text() : ""; });
    }
  });
  return unescaped(std::move(text));
}

bool is_true(const std::optional<std::string>& property) { return property == "1" || property == "true"; }

/// What is doubted, with the first cell or row of which it is true.
using sheet_doubts = std::map<std::string, std::string>;

struct sheet {
  std::string name;
  std::string path;
  bool is_hidden;
};

class workbook {
 public:
  workbook(std::vector<packed_file> parts, options limits)
      : parts_(std::move(parts)), limits_(std::move(limits)) {
    std::map<std::string, std::string> paths;
    read("xl/_rels/workbook.xml.rels", "Relationships", [&](xml_reader& xml) {
      const std::string target = xml.required("Target");
      const std::string path = target.starts_with('/') ? target.substr(1) : "xl/" + target;
      const std::string type = xml.required("Type");
      if (type.ends_with("/worksheet")) paths[xml.required("Id")] = path;
      if (type.ends_with("/sharedStrings"))
        read(path, "sst", [&](xml_reader& item) {
          if (item.is("si")) strings_.push_back(rich_text(item));
        });
      if (type.ends_with("/styles")) read_styles(path);
    });
    read("xl/workbook.xml", "workbook", [&](xml_reader& xml) {
      if (xml.is("workbookPr")) counts_from_1904_ = is_true(xml.property("date1904"));
      if (xml.is("calcPr")) is_never_computed_ = is_true(xml.property("fullCalcOnLoad"));
      if (!xml.is("sheets")) return;
      xml.for_each_child([&] {
        if (const auto path = paths.find(xml.prefixed_property("id")); path != paths.end())
          sheets_.push_back(
              {xml.required("name"), path->second, xml.property("state").value_or("visible") != "visible"});
      });
    });
  }

  [[nodiscard]] const std::vector<sheet>& sheets() const { return sheets_; }

  [[nodiscard]] std::string as_csv(const std::string& path, sheet_doubts& doubts) const {
    detail::supervisor guard(limits_);
    const std::vector<cell> cells = cells_of(path, guard, doubts);
    const std::vector<std::size_t> places = places_of_columns(cells);
    const std::size_t width = places.empty() ? 0 : places.back() + 1;
    std::string text;
    for (std::size_t i = 0, row = 1; i < cells.size(); ++row) {
      text.append(cells[i].row - row, '\n');
      std::size_t place = 0;
      for (row = cells[i].row; i < cells.size() && cells[i].row == row; ++i) {
        text.append(places[cells[i].column] - place, ',').append(cells[i].content);
        place = places[cells[i].column];
      }
      text.append(width - 1 - place, ',') += '\n';
      if (text.size() > max_file_bytes) detail::refuse(limit::size, path, ": the sheet is too large");
      guard.require_memory(4 * static_cast<double>(text.size()), {"reading ", path});
      guard.check();
    }
    return text;
  }

 private:
  /// One that is not empty, as CSV has it. Rows and columns count from 1.
  struct cell {
    std::size_t row;
    std::size_t column;
    std::string content;
  };

  [[nodiscard]] std::vector<cell> cells_of(const std::string& path, detail::supervisor& guard,
                                           sheet_doubts& doubts) const {
    std::vector<cell> cells;
    std::vector<std::string> merged;
    std::size_t last_row = 0;
    read(path, "worksheet", [&](xml_reader& xml) {
      if (xml.is("mergeCells"))
        return xml.for_each_child([&] { merged.push_back(xml.property("ref").value_or("")); });
      if (!xml.is("sheetData")) return;
      xml.for_each_child([&] {
        const std::size_t row = index_in(xml.property("r").value_or(std::to_string(last_row + 1)));
        const bool is_hidden = is_true(xml.property("hidden"));
        const std::size_t before = cells.size();
        read_row(xml, row, cells, doubts);
        if (cells.size() > before && (row <= last_row || row > most_rows))
          detail::reject(path, ": the rows are out of order");
        if (cells.size() > before && is_hidden)
          doubts.try_emplace("is hidden, and is read all the same", "row " + std::to_string(row));
        if (row <= most_rows) last_row = std::max(last_row, row);
        guard.require_memory(3 * sizeof(cell) * static_cast<double>(cells.size()), {"reading ", path});
        guard.check();
      });
    });
    fill_merged(cells, merged, guard);
    return cells;
  }

  void read_row(xml_reader& xml, std::size_t row, std::vector<cell>& cells, sheet_doubts& doubts) const {
    std::size_t column = 0;
    xml.for_each_child([&] {
      if (!xml.is("c")) return;
      const std::size_t last_column =
          std::exchange(column, column_of(xml.property("r").value_or(""), column));
      if (column <= last_column) detail::reject("the cells of row ", row, " are out of order");
      if (std::string content = cell_content(xml, doubts); !content.empty())
        cells.push_back({row, column, std::move(content)});
    });
  }

  /// A cell that spans rows, such as "C2:C5", is seen in each of them that has anything else.
  static void fill_merged(std::vector<cell>& cells, const std::vector<std::string>& ranges,
                          detail::supervisor& guard) {
    const auto is_before = [](const cell& a, const cell& b) {
      return std::pair(a.row, a.column) < std::pair(b.row, b.column);
    };
    const auto row_of = [](std::string_view place) {
      return index_in(place.substr(std::min(place.find_first_of("0123456789"), place.size())));
    };
    std::vector<cell> added;
    auto bytes = static_cast<double>(sizeof(cell) * cells.size());
    for (const std::string_view range : ranges) {
      const cell top{row_of(range), column_of(range.substr(0, range.find(':')), 0), ""};
      const std::size_t last_row = row_of(range.substr(range.find(':') + 1));
      const auto first = std::lower_bound(cells.begin(), cells.end(), top, is_before);
      if (first == cells.end() || is_before(top, *first)) continue;
      for (auto next = first; (next = std::lower_bound(next, cells.end(), cell{next->row + 1, 0, ""},
                                                       is_before)) != cells.end() &&
                              next->row <= last_row;) {
        added.push_back({next->row, top.column, first->content});
        guard.require_memory(3 * (bytes += static_cast<double>(sizeof(cell) + first->content.size())),
                             {"reading merged cells"});
      }
      guard.check();
    }
    if (added.empty()) return;
    // What a merged cell covers may still hold a value, which nobody sees.
    added.insert(added.end(), cells.begin(), cells.end());
    std::map<std::pair<std::size_t, std::size_t>, std::string> seen;
    for (cell& each : added) seen.try_emplace({each.row, each.column}, std::move(each.content));
    cells.clear();
    for (auto& [place, content] : seen) cells.push_back({place.first, place.second, std::move(content)});
  }

  /// Where each column goes in a row of CSV. A table need not start in column A, and a note far to its right
  /// must not cost every row thousands of empty cells.
  static std::vector<std::size_t> places_of_columns(const std::vector<cell>& cells) {
    constexpr std::size_t widest_gap = 32;
    std::set<std::size_t> used;
    for (const cell& each : cells) used.insert(each.column);
    std::vector<std::size_t> places;
    for (const std::size_t column : used)
      places.resize(column + 1,
                    places.empty() ? 0 : places.back() + std::min(column + 1 - places.size(), widest_gap));
    return places;
  }

  void read(const std::string& path, const char* root,
            detail::function_ref<void(xml_reader&)> visit_child) const {
    const auto part =
        std::find_if(parts_.begin(), parts_.end(), [&](const packed_file& p) { return p.name == path; });
    if (part == parts_.end()) detail::reject("the workbook lacks its part ", detail::quote(path));
    detail::supervisor guard(limits_);
    const source_text source{
        path, detail::decode_text(detail::input_stream(*part->open(), path, guard).take_all(), path)};
    xml_reader xml(source);
    xml.enter_root(root);
    xml.for_each_child([&] { visit_child(xml); });
  }

  void read_styles(const std::string& path) {
    std::map<std::size_t, number_format> own;
    read(path, "styleSheet", [&](xml_reader& xml) {
      const bool lists_styles = xml.is("cellXfs");
      if (!lists_styles && !xml.is("numFmts")) return;
      xml.for_each_child([&] {
        const std::size_t id = index_in(xml.property("numFmtId").value_or("0"));
        if (lists_styles) {
          formats_.push_back(own.contains(id) ? own.at(id) : number_format::built_in(id));
        } else {
          constexpr std::size_t longest_code = 255;
          own.emplace(id, xml.property("formatCode").value_or("").substr(0, longest_code));
        }
      });
    });
  }

  /// A cell without a place follows the `last`.
  static std::size_t column_of(std::string_view place, std::size_t last) {
    std::size_t column = 0;
    for (const char letter : place) {
      if (letter >= 'A' && letter <= 'Z' && column <= most_columns)
        column = 26 * column + static_cast<std::size_t>(letter - 'A' + 1);
    }
    if (column == 0) column = last + 1;
    if (column > most_columns) detail::reject("a cell lies past the last column of a sheet");
    return column;
  }

  [[nodiscard]] std::string cell_content(xml_reader& xml, sheet_doubts& doubts) const {
    const std::string place = xml.property("r").value_or("?");
    const std::string type = xml.property("t").value_or("n");
    const std::size_t style = index_in(xml.property("s").value_or("0"));
    std::string text;
    bool has_formula = false;
    xml.for_each_child([&] {
      has_formula = has_formula || xml.is("f");
      if (xml.is("v")) {
        text = xml.text();
      } else if (xml.is("is")) {
        text = rich_text(xml);
      }
    });
    if (text.empty() && has_formula && type != "str")
      detail::reject("the formula in cell ", place,
                     " was saved without its value; open the workbook and save it");
    if (text == "0" && has_formula && is_never_computed_)
      doubts.try_emplace(
          "has a formula with the value 0, which may never have been computed; open the workbook and save it",
          "cell " + place);
    if (text.empty()) return text;
    if (type == "b") return text == "1" ? "true" : "false";
    if (type == "n") {
      std::string doubt;
      text =
          (style < formats_.size() ? formats_[style] : number_format()).shown(text, counts_from_1904_, doubt);
      if (!doubt.empty()) doubts.try_emplace(doubt, "cell " + place);
      return text;
    }
    if (type == "s") {
      if (index_in(text) >= strings_.size())
        detail::reject("cell ", place, " names a text that the workbook lacks");
      text = strings_[index_in(text)];
    }
    std::string quoted = "\"";
    for (const char c : text) quoted.append(c == '"' ? 2 : 1, c);
    return text.empty() ? text : quoted + '"';
  }

  std::vector<packed_file> parts_;
  options limits_;
  std::vector<sheet> sheets_;
  std::vector<std::string> strings_;
  std::vector<number_format> formats_;  // by style
  bool counts_from_1904_ = false;
  bool is_never_computed_ = false;  // as programs write a workbook, with 0 for each formula
};

}  // namespace

std::vector<packed_file> sheets_of_workbook(std::vector<packed_file> parts, const options& limits) {
  const auto book = std::make_shared<const workbook>(std::move(parts), limits);
  std::vector<packed_file> files;
  for (const sheet& each : book->sheets()) {
    const auto doubts = std::make_shared<sheet_doubts>();
    const auto open = [book, doubts, path = each.path] {
      return std::make_unique<std::istringstream>(book->as_csv(path, *doubts));
    };
    const auto notices = [doubts] {
      std::vector<std::string> texts;
      for (const auto& [doubt, place] : *doubts) texts.push_back(detail::concat(place, ' ', doubt));
      return texts;
    };
    files.push_back({each.name, open, each.is_hidden, notices});
  }
  return files;
}

}  // namespace netrel::cli
