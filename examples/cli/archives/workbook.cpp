#include <algorithm>
#include <array>
#include <charconv>
#include <map>
#include <sstream>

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
    std::vector<std::vector<std::string>> rows;
    std::size_t width = 0;
    read(path, "worksheet", [&](xml_reader& xml) {
      if (!xml.is("sheetData")) return;
      xml.for_each_child([&] {
        const std::size_t number = index_in(xml.property("r").value_or(std::to_string(rows.size() + 1)));
        if (number <= rows.size() || number > most_rows) detail::reject(path, ": the rows are out of order");
        rows.resize(number);
        xml.for_each_child([&] { add_cell(xml, rows.back()); });
        width = std::max(width, rows.back().size());
        if (rows.size() * width > max_file_bytes / 16)
          detail::refuse(limit::size, path, ": the sheet is too large");
      });
    });
    std::size_t margin = width;  // a table need not start in column A
    for (const std::vector<std::string>& row : rows) {
      for (std::size_t i = 0; i < std::min(margin, row.size()); ++i) margin = row[i].empty() ? margin : i;
    }
    std::string text;
    for (const std::vector<std::string>& row : rows) {
      for (std::size_t i = margin; i < width && !row.empty(); ++i)
        text.append(i > margin ? "," : "").append(i < row.size() ? row[i] : "");
      text += '\n';
    }
    return text;
  }

 private:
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

  void add_cell(xml_reader& xml, std::vector<std::string>& row) const {
    if (!xml.is("c")) return;
    std::size_t column = 0;
    for (const char letter : xml.property("r").value_or("")) {
      if (letter >= 'A' && letter <= 'Z' && column <= most_columns)
        column = 26 * column + static_cast<std::size_t>(letter - 'A' + 1);
    }
    const bool has_place = column > 0;
    if (!has_place) column = row.size() + 1;
    if (column > most_columns) detail::reject("a cell lies past the last column of a sheet");
    const std::string content = cell_content(xml);
    if (content.empty() && has_place) return;
    row.resize(std::max(row.size(), column));
    row[column - 1] = content;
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
