#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <netrel/core/detail/function_ref.hpp>
#include <netrel/io/detail/text/entities.hpp>
#include <netrel/io/detail/text/source_text.hpp>

namespace netrel::detail {

/// Reads XML in one pass and builds no tree, which would take several times the memory of the network.
/// Entities that a document declares are refused, so they can neither be misread nor explode.
class xml_reader {
 public:
  explicit xml_reader(const source_text& source) : source_(&source), rest_(source.text) {}

  /// The name of the root element without its prefix, or nothing if the text does not start like XML.
  static std::string_view root_name(std::string_view text) {
    while ((text = trim(text)).starts_with("<?") || text.starts_with("<!")) {
      const bool declares = text.substr(0, text.find('>')).find('[') != std::string_view::npos;
      if (declares && text.starts_with("<!DOCTYPE"))
        text.remove_prefix(std::min(text.find(']'), text.size()));
      const std::string_view end = text.starts_with("<!--") ? "-->" : ">";
      if (text.find(end) == std::string_view::npos) return "";
      text.remove_prefix(text.find(end) + end.size());
    }
    return text.starts_with('<') ? without_prefix(text.substr(1, text.find_first_of(" \t\n/>") - 1)) : "";
  }

  /// Enters the root element, whose namespace is then the document's own.
  void enter_root(std::string_view wanted) {
    if (!next_tag(nullptr) || name() != wanted)
      source_->fail(0, "the XML has no root element <", wanted, ">");
    own_space_ = space_of(open_.back().tag);
  }

  /// Calls `visit()` inside each child of the element that was last entered, and leaves that element. What
  /// `visit` does not read of a child is skipped.
  void for_each_child(function_ref<void()> visit) {
    for (const std::size_t depth = open_.size(); next_tag(nullptr);) {
      visit();
      while (open_.size() > depth) next_tag(nullptr);
    }
  }

  /// The element's own text, whole and trimmed; then leaves it. `visit` sees its children.
  std::string text(function_ref<void()> visit = [] {}) { return decode_entities(trim(raw_text(visit))); }

  /// Likewise, with the spaces at its ends.
  std::string whole_text() {
    return decode_entities(raw_text([] {}));
  }

  // These are about the element that was entered last.
  [[nodiscard]] std::string_view name() const { return without_prefix(open_.back().tag); }
  [[nodiscard]] std::size_t offset() const { return source_->offset_of(open_.back().tag); }

  /// Whether it has this name, in the document's own namespace or in none.
  [[nodiscard]] bool is(std::string_view wanted) const {
    if (name() != wanted) return false;
    const std::string_view space = space_of(open_.back().tag);
    return space.empty() || space == own_space_;
  }

  /// An attribute, until a child is entered.
  [[nodiscard]] std::optional<std::string> property(std::string_view wanted) const {
    for (const auto& [key, value] : properties_) {
      if (key == wanted) return decode_entities(value);
    }
    return std::nullopt;
  }

  /// An attribute of another namespace, whatever its prefix; empty if there is none.
  [[nodiscard]] std::string prefixed_property(std::string_view wanted) const {
    for (const auto& [key, value] : properties_) {
      if (key != wanted && without_prefix(key) == wanted) return decode_entities(value);
    }
    return "";
  }

  [[nodiscard]] std::string required(std::string_view wanted) const {
    if (std::optional<std::string> value = property(wanted)) return std::move(*value);
    source_->fail(offset(), "the <", name(), "> has no ", wanted);
  }

 private:
  struct open_element {
    std::string_view tag;
    std::size_t outer_spaces;
  };
  using pair = std::pair<std::string_view, std::string_view>;

  static std::string_view without_prefix(std::string_view tag) { return tag.substr(tag.find(':') + 1); }

  std::string raw_text(function_ref<void()> visit) {
    std::string all;
    for (const std::size_t depth = open_.size(); next_tag(&all);) {
      visit();
      while (open_.size() > depth) next_tag(nullptr);
    }
    return all;
  }

  [[noreturn]] void fail(std::string_view what) const {
    source_->fail(source_->offset_of(rest_), "not well-formed XML: ", what);
  }

  /// A prefix that was never declared stands for itself.
  [[nodiscard]] std::string_view space_of(std::string_view tag) const {
    const std::string_view prefix =
        tag.find(':') == std::string_view::npos ? "" : tag.substr(0, tag.find(':'));
    for (std::size_t i = spaces_.size(); i-- > 0;) {
      if (spaces_[i].first == prefix) return spaces_[i].second;
    }
    return prefix;
  }

  void skip_blanks() {
    while (!rest_.empty() && static_cast<unsigned char>(rest_[0]) <= ' ') rest_.remove_prefix(1);
  }

  std::string_view take_until(std::string_view end) {
    const std::size_t at = end.size() == 1 ? rest_.find(end[0]) : rest_.find(end);
    if (at == std::string_view::npos) fail(concat("the file ends before ", end));
    return std::exchange(rest_, rest_.substr(at + end.size())).substr(0, at);
  }

  std::string_view take_name() {
    std::size_t end = 0;
    while (end < rest_.size() && static_cast<unsigned char>(rest_[end]) > ' ' && rest_[end] != '/' &&
           rest_[end] != '>' && rest_[end] != '=')
      ++end;
    if (end == 0) fail(rest_.empty() ? "the file ends inside a tag" : "a name is missing");
    return std::exchange(rest_, rest_.substr(end)).substr(0, end);
  }

  /// Enters a child and returns true, or leaves the element. Text on the way goes to `text`, with its
  /// entities.
  bool next_tag(std::string* text) {
    while (!std::exchange(is_empty_, false)) {
      if (open_.empty() && rest_.find('<') == std::string_view::npos) return false;
      const std::string_view characters = take_until("<");
      if (text != nullptr) *text += characters;
      if (rest_.starts_with('/')) {
        rest_.remove_prefix(1);
        if (const std::string_view tag = trim(take_until(">")); open_.empty() || tag != open_.back().tag)
          fail(concat("the end tag ", quote(tag), " does not match its start"));
        break;
      }
      if (!rest_.starts_with('!') && !rest_.starts_with('?')) return enter();
      skip_markup(text);
    }
    spaces_.resize(open_.back().outer_spaces);
    open_.pop_back();
    return false;
  }

  void skip_markup(std::string* text) {
    if (rest_.starts_with("![CDATA[")) {
      const std::string_view verbatim = take_until("]]>").substr(8);
      for (std::size_t i = 0; text != nullptr && i < verbatim.size(); ++i)
        *text += verbatim[i] == '&' ? "&amp;" : verbatim.substr(i, 1);
    } else if (rest_.starts_with("!--") || rest_.starts_with('?')) {
      take_until(rest_[0] == '?' ? "?>" : "-->");
    } else if (const std::size_t start = source_->offset_of(rest_);
               take_until(">").find('[') != std::string_view::npos) {
      source_->fail(start, "a DOCTYPE with its own entities or declarations is not accepted");
    }
  }

  bool enter() {
    open_.push_back({take_name(), spaces_.size()});
    source_->require_depth(open_.size(), offset());
    properties_.clear();
    for (skip_blanks(); !rest_.starts_with('>') && !rest_.starts_with("/>"); skip_blanks()) {
      const std::string_view key = take_name();
      if (!trim(take_until("=")).empty()) fail("an attribute has no value");
      skip_blanks();
      if (!rest_.starts_with('"') && !rest_.starts_with('\'')) fail("an attribute's value has no quotes");
      const std::string_view mark = std::exchange(rest_, rest_.substr(1)).substr(0, 1);
      properties_.emplace_back(key, take_until(mark));
      if (!key.starts_with("xmlns")) continue;
      spaces_.emplace_back(key.substr(std::min<std::size_t>(6, key.size())), properties_.back().second);
      source_->require_depth(spaces_.size(), offset());
    }
    is_empty_ = rest_[0] == '/';
    rest_.remove_prefix(is_empty_ ? 2 : 1);
    return true;
  }

  const source_text* source_;
  std::string_view rest_;
  std::vector<open_element> open_;
  std::vector<pair> spaces_;  // prefix and name, the innermost last
  std::vector<pair> properties_;
  std::string_view own_space_;
  bool is_empty_ = false;  // the element that was entered last has ended itself
};

}  // namespace netrel::detail
