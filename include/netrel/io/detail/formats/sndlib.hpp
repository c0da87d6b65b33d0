#pragma once

#include <string_view>
#include <vector>

#include <netrel/io/detail/meaning/network_builder.hpp>

namespace netrel::detail {

inline bool is_sndlib(std::string_view text) {
  return first_line_but(text, "#").starts_with("?SNDlib") || opens_section(text, "NODES", '(');
}

/// SNDlib's native format is a list of sections, NAME ( ... ). Two of them describe the topology:
///
///     NODES ( <id> [( <longitude> <latitude> )] ... )
///     LINKS ( <id> ( <source> <target> ) <four numbers> ( <modules> ) ... )
class sndlib_reader {
 public:
  explicit sndlib_reader(const reading& job)
      : job_(job),
        source_(job.source),
        builder_(job, network_builder::nodes::declared),
        rest_(source_.text) {}

  void read() {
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
    job_.deliver(builder_);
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
      place = {{"longitude", word(), offset}, {"latitude", word(), offset}};
      expect(")");
    }
    builder_.add_node(id, place, offset);
  }

  void read_link() {
    const std::string_view name = word();
    const attribute id{"id", name, source_.offset_of(name)};
    expect("(");
    const std::string_view from = word();
    builder_.add_link(from, word(), {&id, 1}, id.offset);
    expect(")");
    for (int cost_or_capacity = 0; cost_or_capacity < 4; ++cost_or_capacity) word();
    skip_group();
  }

  const reading& job_;
  const source_text& source_;
  network_builder builder_;
  std::string_view rest_;
  std::string_view token_;
};

inline void read_sndlib(const reading& job) { sndlib_reader(job).read(); }

}  // namespace netrel::detail
