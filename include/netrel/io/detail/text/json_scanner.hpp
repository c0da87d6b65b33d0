#pragma once

#include <string>
#include <string_view>
#include <utility>

#include <netrel/core/detail/function_ref.hpp>
#include <netrel/io/detail/text/source_text.hpp>

namespace netrel::detail {

/// Reads JSON in one pass. Numbers stay text, so that 0.1 is exactly one tenth; Python's NaN and Infinity
/// pass for numbers.
class json_scanner {
 public:
  explicit json_scanner(const source_text& source, std::size_t start = 0)
      : source_(source), rest_(std::string_view(source.text).substr(start)) {}

  /// The first character of the next value.
  char peek() {
    while (!rest_.empty() && static_cast<unsigned char>(rest_[0]) <= ' ') rest_.remove_prefix(1);
    return rest_.empty() ? '\0' : rest_[0];
  }

  [[nodiscard]] std::size_t offset() const { return source_.offset_of(rest_); }

  // NOLINTBEGIN(misc-no-recursion): at most `max_nesting` deep
  /// `visit(key)` must take the member's value.
  void for_each_member(function_ref<void(std::string&&)> visit) {
    for_each_in('{', '}', [&] {
      if (peek() != '"') fail("a key in quotes");
      std::string key = take_string();
      expect(':');
      visit(std::move(key));
    });
  }

  void for_each_item(function_ref<void()> visit) { for_each_in('[', ']', visit); }

  /// The next value as text. Null and an object are empty, and an array is like "(0 1)".
  std::string take() {
    std::string text;
    if (peek() == '"') return take_string();
    if (peek() == '{') {
      for_each_member([this](std::string&&) { take(); });
    } else if (peek() == '[') {
      for_each_item([&] { text.append(text.empty() ? "(" : " ").append(take()); });
      text += text.empty() ? "()" : ")";
    } else {
      text = take_word();
    }
    return text;
  }
  // NOLINTEND(misc-no-recursion)

  void require_end() {
    if (peek() != 0) fail("the end of the file");
  }

 private:
  [[noreturn]] void fail(std::string_view wanted) const {
    source_.fail(offset(), "not valid JSON: expected ", wanted, " at ",
                 rest_.empty() ? "the end" : quote(rest_.substr(0, 20)));
  }

  void expect(char wanted) {
    if (peek() != wanted) fail(concat("'", wanted, "'"));
    rest_.remove_prefix(1);
  }

  void for_each_in(char open, char close, function_ref<void()> visit) {
    source_.require_depth(++depth_, offset());
    expect(open);
    for (bool first = true; peek() != close; first = false) {
      if (!first) expect(',');
      visit();
    }
    expect(close);
    --depth_;
  }

  std::string_view take_word() {
    std::size_t end = 0;
    bool is_number = true;
    for (; end < rest_.size() && rest_[end] > ' ' && rest_[end] != ',' && rest_[end] != ']' &&
           rest_[end] != '}';
         ++end) {
      const char c = rest_[end];
      is_number = is_number &&
                  (is_digit(c) || c == '-' || (end > 0 && (c == '.' || c == 'e' || c == 'E' || c == '+')));
    }
    const std::string_view word = rest_.substr(0, end);
    if (end == 0 || !(is_number || is_one_of(word, " true false null NaN Infinity -Infinity ")))
      fail("a value");
    rest_.remove_prefix(end);
    return word == "null" ? "" : word;
  }

  std::uint32_t take_code_unit() {
    const auto unit =
        rest_.size() < 4 ? std::nullopt : try_parse_integer<std::uint32_t>(rest_.substr(0, 4), 16);
    if (!unit) fail("four hexadecimal digits");
    rest_.remove_prefix(4);
    return *unit;
  }

  std::string take_string() {
    constexpr std::string_view escapes = "\"\\/bfnrt";
    constexpr std::string_view meanings = "\"\\/\b\f\n\r\t";
    std::string text;
    for (rest_.remove_prefix(1);;) {
      std::size_t end = 0;
      while (end < rest_.size() && rest_[end] != '"' && rest_[end] != '\\' && rest_[end] != '\n') ++end;
      text += std::exchange(rest_, rest_.substr(end)).substr(0, end);
      if (rest_.starts_with('"')) break;
      if (rest_.size() < 2 || rest_[0] == '\n') fail("a closing quote");
      const char escape = std::exchange(rest_, rest_.substr(2))[1];
      if (escape != 'u') {
        if (escapes.find(escape) == std::string_view::npos) fail("an escape such as \\n");
        text += meanings[escapes.find(escape)];
        continue;
      }
      std::uint32_t code = take_code_unit();
      if (code >> 10 == 0x36 && rest_.starts_with("\\u")) {
        rest_.remove_prefix(2);
        code = 0x10000 + ((code & 0x3FF) << 10 | (take_code_unit() & 0x3FF));
      }
      append_utf8(text, code);
    }
    rest_.remove_prefix(1);
    return text;
  }

  const source_text& source_;
  std::string_view rest_;
  std::size_t depth_ = 0;
};

}  // namespace netrel::detail
