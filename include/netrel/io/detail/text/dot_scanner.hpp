#pragma once

#include <string>
#include <string_view>

#include <netrel/io/detail/text/source_text.hpp>

namespace netrel::detail {

/// The tokens of Graphviz's DOT language.
class dot_scanner {
 public:
  explicit dot_scanner(const source_text& source) : source_(source), rest_(source.text) { advance(); }

  /// Past the blanks and the comments at its start.
  static std::string_view skip_comments(std::string_view text) {
    while (true) {
      while (!text.empty() && static_cast<unsigned char>(text[0]) <= ' ') text.remove_prefix(1);
      const std::string_view end = text.starts_with("/*") ? "*/" : "\n";
      if (!text.starts_with("/*") && !text.starts_with("//") && !text.starts_with('#')) return text;
      text.remove_prefix(text.find(end, 1) == std::string_view::npos ? text.size()
                                                                     : text.find(end, 1) + end.size());
    }
  }

  [[nodiscard]] bool at_end() const { return kind_ == kind::end; }
  [[nodiscard]] bool at_name() const { return kind_ == kind::word || kind_ == kind::string; }
  [[nodiscard]] std::size_t offset() const { return offset_; }

  /// A keyword in any letter case, or punctuation.
  [[nodiscard]] bool at(std::string_view wanted) const {
    return kind_ != kind::string && is_word(token_, wanted);
  }

  bool accept(std::string_view wanted) {
    if (!at(wanted)) return false;
    advance();
    return true;
  }

  void expect(std::string_view wanted) {
    if (!accept(wanted)) unexpected(quote(wanted));
  }

  std::string take_name() {
    if (!at_name()) unexpected("a name");
    std::string name = token_;
    const bool is_string = kind_ == kind::string;
    for (advance(); is_string && accept("+"); advance()) name += token_;
    return name;
  }

  [[noreturn]] void unexpected(std::string_view wanted) const {
    source_.fail(offset_, "expected ", wanted, ", but found ",
                 at_end() ? "the end of the file" : quote(token_));
  }

 private:
  enum class kind { end, word, string, mark };

  void advance() {
    rest_ = skip_comments(rest_);
    offset_ = source_.offset_of(rest_);
    token_.clear();
    kind_ = rest_.empty() ? kind::end : kind::string;
    if (rest_.empty()) return;
    if (rest_[0] == '"') return take_string();
    if (rest_[0] == '<') return take_markup();
    const auto is_part = [](char c) {
      return c == '_' || c == '.' || is_digit(c) || (c & 0x80) != 0 || ((c | 32) >= 'a' && (c | 32) <= 'z');
    };
    const bool is_operator = rest_.starts_with("--") || rest_.starts_with("->");
    kind_ = !is_operator && (is_part(rest_[0]) || rest_[0] == '-') ? kind::word : kind::mark;
    std::size_t length = is_operator ? 2 : 1;
    while (kind_ == kind::word && length < rest_.size() && is_part(rest_[length])) ++length;
    token_ = rest_.substr(0, length);
    rest_.remove_prefix(length);
  }

  /// Only a quote and a line's end can be escaped; other backslashes stay.
  void take_string() {
    for (rest_.remove_prefix(1); !rest_.starts_with('"');) {
      if (rest_.size() < 2) source_.fail(offset_, "a string is opened and never closed");
      const std::size_t length = rest_[0] == '\\' ? 2 : 1;
      if (!rest_.starts_with("\\\n")) token_ += rest_.starts_with("\\\"") ? "\"" : rest_.substr(0, length);
      rest_.remove_prefix(length);
    }
    rest_.remove_prefix(1);
  }

  /// Keeps the text between the tags.
  void take_markup() {
    for (std::size_t depth = 0; depth > 0 || source_.offset_of(rest_) == offset_; rest_.remove_prefix(1)) {
      if (rest_.empty()) source_.fail(offset_, "a \"<\" is opened and never closed");
      if (rest_[0] == '<') {
        ++depth;
      } else if (rest_[0] == '>') {
        --depth;
      } else if (depth == 1) {
        token_ += rest_[0];
      }
    }
  }

  const source_text& source_;
  std::string_view rest_;
  std::string token_;
  kind kind_ = kind::end;
  std::size_t offset_ = 0;
};

}  // namespace netrel::detail
