#pragma once

#include <string_view>
#include <vector>

#include <netrel/io/detail/network_builder.hpp>

namespace netrel::detail {

/// SNDlib's native format is a list of sections, NAME ( ... ). Two of them describe the topology:
///
///     NODES ( <id> [( <longitude> <latitude> )] ... )
///     LINKS ( <id> ( <source> <target> ) <four numbers> ( <modules> ) ... )
class sndlib_reader {
 public:
  sndlib_reader(const source_text& source, const read_options& settings)
      : source_(source), builder_(source, settings), rest_(source.text) {}

  network read() && {
    for (advance(); !token_.empty();) {
      const std::string_view section = word();
      if (section != "NODES" && section != "LINKS") {
        skip_group();
        continue;
      }
      expect("(");
      while (token_ != ")") section == "NODES" ? read_node() : read_link();
      advance();
    }
    return std::move(builder_).finish(true);
  }

 private:
  void advance() {
    while ((rest_ = trim(rest_)).starts_with('#') || rest_.starts_with("?SNDlib")) take_line(rest_);
    token_ = rest_.substr(0, std::max<std::size_t>(1, rest_.find_first_of(" \t\n()#")));
    rest_.remove_prefix(token_.size());
  }

  [[noreturn]] void unexpected(std::string_view wanted) const {
    source_.fail(source_.offset_of(token_), "expected ", wanted, ", but found ",
                 token_.empty() ? "the end of the file" : quote(token_));
  }

  void expect(std::string_view bracket) {
    if (token_ != bracket) unexpected(quote(bracket));
    advance();
  }

  std::string_view word() {
    const std::string_view found = token_;
    if (found.empty() || found == "(" || found == ")") unexpected("a name or a number");
    advance();
    return found;
  }

  void skip_group() {
    expect("(");
    for (std::size_t depth = 1; depth > 0; advance()) {
      if (token_.empty()) unexpected(quote(")"));
      if (token_ == "(") source_.require_depth(++depth, source_.offset_of(token_));
      if (token_ == ")") --depth;
    }
  }

  void read_node() {
    const std::string_view id = word();
    const std::size_t offset = source_.offset_of(id);
    std::vector<attribute> place;
    if (token_ == "(") {
      advance();
      place = {{"x", word(), offset}, {"y", word(), offset}};
      expect(")");
    }
    builder_.add_node(id, place, offset);
  }

  void read_link() {
    const std::size_t offset = source_.offset_of(word());
    expect("(");
    const std::string_view from = word();
    builder_.add_link(from, word(), {}, offset);
    expect(")");
    for (int cost_or_capacity = 0; cost_or_capacity < 4; ++cost_or_capacity) word();
    skip_group();
  }

  const source_text& source_;
  network_builder builder_;
  std::string_view rest_;
  std::string_view token_;
};

}  // namespace netrel::detail
