#pragma once

#include <algorithm>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/text/source_text.hpp>

namespace netrel::detail {

inline bool starts_like_a_number(std::string_view word) {
  return !word.empty() && (is_digit(word[0]) || word[0] == '.' || word[0] == '+' || word[0] == '-');
}

/// Also drops the spaces that do not break, which come with text pasted from a page.
inline std::string_view trim_cell(std::string_view cell) {
  constexpr std::string_view no_break_space = "\xC2\xA0";
  while ((cell = trim(cell)).starts_with(no_break_space)) cell.remove_prefix(2);
  while ((cell = trim(cell)).ends_with(no_break_space)) cell.remove_suffix(2);
  return cell;
}

/// The cells of one row of a table, or the words of one line. They point into the text where they can, and
/// last until the next row is taken.
class record {
 public:
  enum class fault { none, open_quote, stray_quote };

  [[nodiscard]] std::size_t size() const { return cells_.size(); }
  [[nodiscard]] bool empty() const { return cells_.empty(); }
  /// Empty past the end.
  std::string_view operator[](std::size_t i) const {
    return i < cells_.size() ? cells_[i] : std::string_view();
  }
  [[nodiscard]] const std::vector<std::string_view>& cells() const { return cells_; }
  [[nodiscard]] std::vector<std::string> copy() const { return {cells_.begin(), cells_.end()}; }

  /// What `take_words` left of its line.
  [[nodiscard]] std::string_view remainder() const { return remainder_; }
  /// The most separators in a quoted cell that spans lines.
  [[nodiscard]] std::size_t swallowed_separators() const { return swallowed_; }

  void drop_empty_end() {
    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
  }

  /// Takes a row off `rest`, as RFC 4180 defines it but for any separator; a space stands for any run of
  /// blanks.
  fault take_row(std::string_view& rest, char separator) {
    if (separator == ' ') return take_words(take_line(rest));
    clear();
    for (bool more = true; more;) {
      while (rest.starts_with(' ')) rest.remove_prefix(1);
      const bool is_quoted = rest.starts_with('"');
      const std::optional<std::string_view> quoted = is_quoted ? take_quoted(rest) : std::string_view();
      if (!quoted) return fault::open_quote;
      std::size_t end = 0;
      while (end < rest.size() && rest[end] != separator && rest[end] != '\n') ++end;
      std::string_view cell = rest.substr(0, end);
      if (is_quoted && quoted->find('\n') != std::string_view::npos) {
        if (!trim(cell).empty()) return fault::stray_quote;
        swallowed_ = std::max(
            swallowed_, static_cast<std::size_t>(std::count(quoted->begin(), quoted->end(), separator)));
      }
      if (is_quoted) cell = cell.empty() ? *quoted : owned_.emplace_back(*quoted).append(cell);
      cells_.push_back(trim_cell(cell));
      more = end < rest.size() && rest[end] == separator;
      rest.remove_prefix(std::min(end + 1, rest.size()));
    }
    return fault::none;
  }

  /// Splits at blanks, or at tabs alone. It stops at a `comment`, and at the dictionary that NetworkX appends
  /// to a link.
  fault take_words(std::string_view line, char comment = '#', bool tabs_only = false) {
    clear();
    const auto separates = [tabs_only](char c) {
      return c == '\t' || (!tabs_only && (c == ' ' || c == '\v' || c == '\f'));
    };
    while (!(line = trim(line)).empty() && line[0] != comment && !(cells_.size() == 2 && line[0] == '{')) {
      if (line[0] == '"') {
        const std::optional<std::string_view> quoted = take_quoted(line);
        if (!quoted) return fault::open_quote;
        cells_.push_back(*quoted);
        continue;
      }
      // NetworkX writes a node that is a tuple as (0, 1).
      std::size_t end = line[0] == '(' ? std::min(line.find(')'), line.size()) : 0;
      while (end < line.size() && !separates(line[end]) && (comment == '#' || line[end] != comment)) ++end;
      cells_.push_back(trim(line.substr(0, end)));
      line.remove_prefix(end);
    }
    remainder_ = line;
    return fault::none;
  }

  static void require_none(fault found, const source_text& source, std::size_t offset) {
    if (found == fault::open_quote) source.fail(offset, "a quote is opened and never closed");
    if (found == fault::stray_quote)
      source.fail(offset,
                  "a quote is opened here, and the next one is in the middle of a later row's cell; close "
                  "it, or remove it");
  }

 private:
  void clear() {
    cells_.clear();
    if (!owned_.empty()) owned_.clear();
    swallowed_ = 0;
    remainder_ = {};
  }

  /// `rest` starts with the quote. A doubled quote stands for one.
  std::optional<std::string_view> take_quoted(std::string_view& rest) {
    std::string* joined = nullptr;
    while (true) {
      const std::size_t close = rest.find('"', 1);
      if (close == std::string_view::npos) return std::nullopt;
      const std::string_view part = rest.substr(1, close - 1);
      rest.remove_prefix(close + 1);
      if (!rest.starts_with('"')) return joined == nullptr ? part : joined->append(part);
      if (joined == nullptr) joined = &owned_.emplace_back();
      joined->append(part) += '"';
    }
  }

  std::vector<std::string_view> cells_;
  std::deque<std::string> owned_;
  std::string_view remainder_;
  std::size_t swallowed_ = 0;
};

/// The lines of a format that has words separated by blanks, but for those that are empty.
class word_lines {
 public:
  word_lines(const source_text& source, char comment)
      : source_(source), rest_(source.text), comment_(comment) {}

  /// False at the end. `is_prose` lines may hold any quote.
  bool next(bool is_prose = false) {
    while (!rest_.empty()) {
      line_ = trim(take_line(rest_));
      const record::fault found = words_.take_words(line_, comment_);
      if (!is_prose) record::require_none(found, source_, offset());
      if (!words_.empty()) return true;
    }
    return false;
  }

  [[nodiscard]] std::string_view line() const { return line_; }
  [[nodiscard]] std::size_t offset() const { return source_.offset_of(line_); }
  [[nodiscard]] std::size_t size() const { return words_.size(); }
  std::string_view operator[](std::size_t i) const { return words_[i]; }

  /// Refuses the line, which should have been like `form`.
  [[noreturn]] void expected(std::string_view form) const {
    source_.fail(offset(), quote(line_), " is not ", form);
  }

  [[nodiscard]] std::uint64_t whole_number(std::size_t i, std::string_view form) const {
    if (const auto value = try_parse_integer<std::uint64_t>(words_[i])) return *value;
    expected(form);
  }

 private:
  const source_text& source_;
  std::string_view rest_;
  char comment_;
  std::string_view line_;
  record words_;
};

}  // namespace netrel::detail
