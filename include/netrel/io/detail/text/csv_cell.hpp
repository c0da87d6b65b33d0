#pragma once

#include <string>
#include <string_view>

#include <netrel/core/parse.hpp>

namespace netrel::detail {

/// Whether a spreadsheet would run the text as a formula, or turn it into another number or a date.
inline bool needs_text_mark(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of('\''), text.size()));
  if (text.empty()) return false;
  if (std::string_view("=+-@\t\r").find(text[0]) != std::string_view::npos) return true;
  const bool is_plain_integer = text.size() < 12 &&
                                text.find_first_not_of("0123456789") == std::string_view::npos &&
                                (text[0] != '0' || text.size() == 1);
  return !is_plain_integer && is_digit(text[0]) &&
         text.find_first_not_of("0123456789.,-/:%eE") == std::string_view::npos;
}

/// A name in quotes, and after an apostrophe where a spreadsheet would not take it for text.
inline std::string csv_name(std::string_view name) {
  if (name.empty()) return "";
  std::string cell = needs_text_mark(name) ? "\"'" : "\"";
  for (const char c : name) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

inline std::string_view without_text_mark(std::string_view cell) {
  return cell.starts_with('\'') && needs_text_mark(cell) ? cell.substr(1) : cell;
}

}  // namespace netrel::detail
