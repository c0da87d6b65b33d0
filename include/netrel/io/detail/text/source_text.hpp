#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include <netrel/io/read_options.hpp>
#include <netrel/model/detail/near_matches.hpp>

namespace netrel::detail {

/// A decoded file. Readers note places as offsets, and lines are counted only for an error.
struct source_text {
  std::string name;
  std::string text;
  std::size_t first_line = 1;
  bool is_held = false;  ///< it comes from a `held_input`

  [[nodiscard]] bool is_held_table() const { return is_held && !text.starts_with('{'); }

  [[nodiscard]] std::size_t offset_of(std::string_view part) const {
    return static_cast<std::size_t>(part.data() - text.data());
  }

  [[nodiscard]] std::string place(std::size_t offset) const {
    if (is_held) return is_held_table() ? row_at(offset) : item_at(offset);
    const std::string_view before = std::string_view(text).substr(0, offset);
    return concat(name, ":",
                  first_line + static_cast<std::size_t>(std::count(before.begin(), before.end(), '\n')));
  }

  template <printable... Parts>
  [[noreturn]] NETREL_DETAIL_TRIVIAL void fail(std::size_t offset, const Parts&... parts) const {
    reject(place(offset), ": ", parts...);
  }

  void require_depth(std::size_t depth, std::size_t offset) const {
    if (depth > max_nesting) {
      refuse(limit::size, place(offset), ": the nesting is deeper than the limit of ", max_nesting);
    }
  }

 private:
  [[nodiscard]] std::string excerpt(std::size_t start, std::size_t end, std::size_t longest) const {
    if (start >= text.size()) return "";
    const auto is_within_a_character = [this](std::size_t at) { return (text[at] & 0xC0) == 0x80; };
    if (std::min(end, text.size()) - start <= longest) return text.substr(start, end - start);
    while (is_within_a_character(start + longest)) ++longest;
    return text.substr(start, longest) + "...";
  }

  [[nodiscard]] std::string item_at(std::size_t offset) const {
    const std::size_t start = text.rfind('{', offset);
    return start == 0 ? name : concat(name, ", at ", excerpt(start, text.find('}', start) + 1, 120));
  }

  /// From 0, as a program counts its rows.
  [[nodiscard]] std::string row_at(std::size_t offset) const {
    std::size_t lines = 0;
    bool in_quotes = false;
    for (const char c : std::string_view(text).substr(0, offset)) {
      in_quotes = in_quotes != (c == '"');
      if (c == '\n' && !in_quotes) ++lines;
    }
    return lines == 0
               ? name
               : concat(name, ", row ", lines - 1, " (", excerpt(offset, text.find('\n', offset), 40), ')');
  }
};

/// Takes the first line off `rest`.
inline std::string_view take_line(std::string_view& rest) {
  const std::string_view line = rest.substr(0, rest.find('\n'));
  rest.remove_prefix(std::min(rest.size(), line.size() + 1));
  return line;
}

/// In any letter case; `word` is in small letters.
inline bool is_word(std::string_view text, std::string_view word) {
  return std::equal(text.begin(), text.end(), word.begin(), word.end(),
                    [](char a, char b) { return a == b || (a >= 'A' && a <= 'Z' && a + 32 == b); });
}

/// The first line that is neither blank nor starts with one of the `marks`, trimmed.
inline std::string_view first_line_but(std::string_view text, std::string_view marks) {
  while (!text.empty()) {
    const std::string_view line = trim(take_line(text));
    if (!line.empty() && marks.find(line[0]) == std::string_view::npos) return line;
  }
  return {};
}

/// Whether a line near the top starts with `word`, and `bracket` comes next.
inline bool opens_section(std::string_view text, std::string_view word, char bracket) {
  for (int lines = 0; lines < 100 && !text.empty(); ++lines, take_line(text)) {
    text = trim(text);
    if (text.starts_with(word) && trim(text.substr(word.size())).starts_with(bracket)) return true;
  }
  return false;
}

inline bool is_comment(std::string_view trimmed_line) {
  return trimmed_line.starts_with('#') || trimmed_line.starts_with('%') || trimmed_line.starts_with("//");
}

}  // namespace netrel::detail
