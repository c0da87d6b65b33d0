#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <set>
#include <sstream>
#include <utility>

#include <netrel/io/detail/input_stream.hpp>
#include <netrel/io/detail/text/xml_reader.hpp>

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

/// A cell holds a binary number. Its 15 digits are those that were typed, and that the spreadsheet shows.
std::string shown_number(const std::string& stored, double scale) {
  double number = 0;
  const auto [end, problem] = std::from_chars(stored.data(), stored.data() + stored.size(), number);
  if (problem != std::errc() || end != stored.data() + stored.size()) return stored;
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number * scale,
                                       std::chars_format::general, 15)
                             .ptr};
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
      if (!xml.is("sheets")) return;
      xml.for_each_child([&] {
        if (const auto path = paths.find(xml.prefixed_property("id")); path != paths.end())
          sheets_.emplace_back(xml.required("name"), path->second);
      });
    });
  }

  /// The name and the path of each.
  [[nodiscard]] const std::vector<std::pair<std::string, std::string>>& sheets() const { return sheets_; }

  [[nodiscard]] std::string as_csv(const std::string& path) const {
    detail::supervisor guard(limits_);
    const std::vector<cell> cells = cells_of(path, guard);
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

  [[nodiscard]] std::vector<cell> cells_of(const std::string& path, detail::supervisor& guard) const {
    std::vector<cell> cells;
    std::size_t last_row = 0;
    read(path, "worksheet", [&](xml_reader& xml) {
      if (!xml.is("sheetData")) return;
      xml.for_each_child([&] {
        const std::size_t row = index_in(xml.property("r").value_or(std::to_string(last_row + 1)));
        if (row <= std::exchange(last_row, row) || row > most_rows)
          detail::reject(path, ": the rows are out of order");
        std::size_t column = 0;
        xml.for_each_child([&] {
          if (!xml.is("c")) return;
          const std::size_t last_column = std::exchange(column, column_of(xml, column));
          if (column <= last_column) detail::reject(path, ": the cells of row ", row, " are out of order");
          if (std::string content = cell_content(xml); !content.empty())
            cells.push_back({row, column, std::move(content)});
        });
        guard.require_memory(3 * sizeof(cell) * static_cast<double>(cells.size()), {"reading ", path});
        guard.check();
      });
    });
    return cells;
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

  /// Only percentages matter: under the heading "availability %", 0.999 that shows as 99.9% is not 0.999%.
  void read_styles(const std::string& path) {
    std::vector<std::string> percent_formats{"9", "10"};
    read(path, "styleSheet", [&](xml_reader& xml) {
      const bool lists_styles = xml.is("cellXfs");
      if (!lists_styles && !xml.is("numFmts")) return;
      xml.for_each_child([&] {
        const std::string id = xml.property("numFmtId").value_or("0");
        const std::string code = xml.property("formatCode").value_or("");
        if (lists_styles) {
          is_percent_.push_back(std::count(percent_formats.begin(), percent_formats.end(), id) > 0);
        } else if (code.ends_with('%') && !code.ends_with("\\%")) {
          percent_formats.push_back(id);
        }
      });
    });
  }

  /// A cell without a place follows the `last`.
  static std::size_t column_of(xml_reader& xml, std::size_t last) {
    std::size_t column = 0;
    for (const char letter : xml.property("r").value_or("")) {
      if (letter >= 'A' && letter <= 'Z' && column <= most_columns)
        column = 26 * column + static_cast<std::size_t>(letter - 'A' + 1);
    }
    if (column == 0) column = last + 1;
    if (column > most_columns) detail::reject("a cell lies past the last column of a sheet");
    return column;
  }

  [[nodiscard]] std::string cell_content(xml_reader& xml) const {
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
    if (text.empty()) return text;
    if (type == "b") return text == "1" ? "true" : "false";
    if (type == "n") {
      const bool is_percent = style < is_percent_.size() && is_percent_[style];
      return is_percent ? shown_number(text, 100) + '%' : shown_number(text, 1);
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
  std::vector<std::pair<std::string, std::string>> sheets_;
  std::vector<std::string> strings_;
  std::vector<bool> is_percent_;  // by style
};

}  // namespace

std::vector<packed_file> sheets_of_workbook(std::vector<packed_file> parts, const options& limits) {
  const auto book = std::make_shared<const workbook>(std::move(parts), limits);
  std::vector<packed_file> files;
  for (const auto& [name, path] : book->sheets())
    files.push_back(
        {name, [book, part = path] { return std::make_unique<std::istringstream>(book->as_csv(part)); }});
  return files;
}

}  // namespace netrel::cli
