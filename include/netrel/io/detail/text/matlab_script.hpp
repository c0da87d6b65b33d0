#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/core/detail/function_ref.hpp>
#include <netrel/io/detail/text/source_text.hpp>

namespace netrel::detail {

/// Splits a MATLAB or Octave script into statements, and a matrix into rows. It runs nothing.
class matlab_script {
 public:
  struct statement {
    std::string_view whole;
    std::string_view target;  ///< left of the "="; empty if it assigns nothing
    std::string_view value;
    bool is_conditional;  ///< inside an `if`, a loop or the like
  };

  /// Comments become blanks, so an offset here is one in the file.
  explicit matlab_script(const source_text& source) : source_(source), text_(source.text) {
    blank_comments();
  }

  [[nodiscard]] std::size_t offset_of(std::string_view part) const {
    return static_cast<std::size_t>(part.data() - text_.data());
  }

  /// Those of the first function alone, up to where it returns.
  void for_each_statement(function_ref<void(const statement&)> visit) const {
    std::size_t depth = 0;
    bool has_begun = false;
    for (std::string_view rest = text_; !(rest = trim(rest)).empty(); has_begun = true) {
      statement next = take_statement(rest);
      const std::string_view word = next.whole.substr(0, next.whole.find_first_of(" \t("));
      if ((word == "function" && has_begun) || (word == "return" && depth == 0)) return;
      if (is_one_of(word, " if for while switch try parfor ") && next.target != word) ++depth;
      if (is_one_of(word, " end endif endfor endwhile endswitch end_try_catch ") && depth > 0) --depth;
      next.is_conditional = depth > 0;
      visit(next);
    }
  }

  /// The cells of each row between a pair of brackets. A text has its quotes.
  void for_each_row(std::string_view matrix,
                    function_ref<void(const std::vector<std::string_view>&)> visit) const {
    std::vector<std::string_view> row;
    for (std::size_t at = 1, end = 0; at < matrix.size(); at = std::max(end, at + 1)) {
      const char c = matrix[at];
      if (c == ';' || c == '\n' || at + 1 == matrix.size()) {
        if (!row.empty()) visit(row);
        row.clear();
      } else if (c != ' ' && c != '\t' && c != ',') {
        end = opens_text(matrix, at) ? end_of_text(matrix, at) : matrix.find_first_of(" \t,;\n", at);
        end = std::min(end, matrix.size() - 1);
        row.push_back(matrix.substr(at, end - at));
      }
    }
  }

  /// A doubled quote stands for one.
  static std::string unquoted(std::string_view cell) {
    if (cell.size() < 2 || (cell[0] != '\'' && cell[0] != '"')) return std::string(cell);
    std::string plain;
    for (std::size_t i = 1; i + 1 < cell.size(); i += cell[i] == cell[0] ? 2 : 1) plain += cell[i];
    return plain;
  }

 private:
  /// After a value, an apostrophe transposes it.
  static bool opens_text(std::string_view text, std::size_t at) {
    return text[at] == '"' ||
           (text[at] == '\'' &&
            (at == 0 || std::string_view(" \t\n,;=([{").find(text[at - 1]) != std::string_view::npos));
  }

  /// One past the closing quote, or else the line's end.
  static std::size_t end_of_text(std::string_view text, std::size_t open) {
    std::size_t at = open + 1;
    for (; at < text.size() && text[at] != '\n'; ++at) {
      if (text[at] == text[open] && (++at == text.size() || text[at] != text[open])) break;
    }
    return at;
  }

  void blank_comments() {
    std::size_t blocks = 0;
    for (std::string_view rest = source_.text; !rest.empty();) {
      const std::string_view line = take_line(rest);
      const std::string_view bare = trim(line);
      if (bare == "%{" || bare == "#{") ++blocks;
      std::size_t at = 0;
      while (blocks == 0 && at < line.size() && line[at] != '%' && line[at] != '#' &&
             !line.substr(at).starts_with("..."))
        at = opens_text(line, at) ? end_of_text(line, at) : at + 1;
      const bool continues = blocks == 0 && line.substr(at).starts_with('.') && !rest.empty();
      const std::size_t count = line.size() - at + (continues ? 1 : 0);
      text_.replace(source_.offset_of(line) + at, count, count, ' ');
      if ((bare == "%}" || bare == "#}") && blocks > 0) --blocks;
    }
  }

  statement take_statement(std::string_view& rest) const {
    std::size_t depth = 0;
    std::size_t at = 0;
    std::optional<std::size_t> equals;
    for (; at < rest.size(); at = opens_text(rest, at) ? end_of_text(rest, at) : at + 1) {
      const char c = rest[at];
      if (c == '(' || c == '[' || c == '{') ++depth;
      if ((c == ')' || c == ']' || c == '}') && depth > 0) --depth;
      if (depth > 0) continue;
      if (c == ';' || c == ',' || c == '\n') break;
      if (c == '=' && !equals) equals = at;
    }
    const std::string_view whole = rest.substr(0, at);
    const std::string_view target = trim(whole.substr(0, equals.value_or(0)));
    if (depth > 0)
      source_.fail(offset_of(whole), "a bracket is never closed", target.empty() ? "" : " in the matrix ",
                   inert(target));
    rest.remove_prefix(std::min(at + 1, rest.size()));
    return {trim(whole), target, trim(whole.substr(equals ? *equals + 1 : at)), false};
  }

  const source_text& source_;
  std::string text_;
};

}  // namespace netrel::detail
