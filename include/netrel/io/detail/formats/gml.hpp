#pragma once

#include <array>
#include <deque>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/encoding.hpp>
#include <netrel/io/detail/network_builder.hpp>

namespace netrel::detail {

/// The character that "&name;" stands for: a number, or one of the names of ISO 8859-1 that GML allows.
inline std::optional<std::uint32_t> gml_entity(std::string_view name) {
  if (name.starts_with('#')) {
    const bool hexadecimal = name.starts_with("#x") || name.starts_with("#X");
    const std::optional<std::uint32_t> code =
        try_parse_integer<std::uint32_t>(name.substr(hexadecimal ? 2 : 1), hexadecimal ? 16 : 10);
    return code == 0U ? std::nullopt : code;
  }
  constexpr std::array<std::pair<std::string_view, std::uint32_t>, 5> ascii{
      {{"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}}};
  for (const auto& [known, code] : ascii) {
    if (name == known) return code;
  }
  std::string_view from_0xa0 =
      "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 "
      "sup3 "
      "acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde "
      "Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute "
      "Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde "
      "auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute "
      "ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml ";
  for (std::uint32_t code = 0xA0; !from_0xa0.empty();
       ++code, from_0xa0.remove_prefix(from_0xa0.find(' ') + 1)) {
    if (name == from_0xa0.substr(0, from_0xa0.find(' '))) return code;
  }
  return std::nullopt;
}

/// An "&" that starts no entity stays, as in "AT&T".
inline std::string decode_gml_string(std::string_view text) {
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t length = text[at] == '&' ? text.substr(at + 1, 10).find(';') : std::string_view::npos;
    const auto code =
        length == std::string_view::npos ? std::nullopt : gml_entity(text.substr(at + 1, length));
    if (code) {
      append_utf8(result, *code);
      at += length + 1;
    } else {
      result += text[at];
    }
  }
  return result;
}

/// GML is a list of pairs of a key and a value, which is a number, a string or a list in brackets.
class gml_reader {
 public:
  gml_reader(const source_text& source, const read_options& settings)
      : source_(source), settings_(settings), rest_(source.text) {}

  void read(const network_sink& sink) {
    bool found = false;
    while (const std::optional<pair> next = next_pair()) {
      if (next->is_list && is_key(next->item, "graph")) {
        sink(read_graph());
        found = true;
      } else if (next->is_list) {
        skip_list();
      }
    }
    if (!found) source_.fail(0, "the file has no \"graph [ ... ]\", and so is not GML");
  }

 private:
  struct pair {
    attribute item;
    bool is_list;
  };

  static bool is_key(const attribute& a, std::string_view key) {
    return a.name.size() == key.size() && (a.name == key || lower_case(a.name) == key);
  }

  std::string_view next_token() {
    while (true) {
      while (!rest_.empty() && static_cast<unsigned char>(rest_[0]) <= ' ') rest_.remove_prefix(1);
      if (!rest_.starts_with('#')) break;
      take_line(rest_);
    }
    std::size_t length = 0;
    if (rest_.starts_with('"')) {
      length = rest_.find('"', 1) + 1;
      if (length == 0) source_.fail(source_.offset_of(rest_), "a string is opened and never closed");
    } else if (rest_.starts_with('[') || rest_.starts_with(']')) {
      length = 1;
    } else {
      const auto continues = [](char c) {
        return static_cast<unsigned char>(c) > ' ' && c != '[' && c != ']' && c != '"';
      };
      while (length < rest_.size() && continues(rest_[length])) ++length;
    }
    const std::string_view token = rest_.substr(0, length);
    rest_.remove_prefix(length);
    return token;
  }

  /// The next pair of the current list; none at its end.
  std::optional<pair> next_pair() {
    const std::string_view key = next_token();
    const std::size_t offset = source_.offset_of(key);
    if (key.empty() && !opened_at_.empty())
      source_.fail(opened_at_.back(), "a bracket is opened and never closed");
    if (key.empty()) return std::nullopt;
    if (key == "]" && !opened_at_.empty()) {
      opened_at_.pop_back();
      return std::nullopt;
    }
    if (key.find_first_of("[]\"0123456789+-.") == 0)
      source_.fail(offset, "expected a key, but found ", quote(key));
    std::string_view value = next_token();
    if (value.empty() || value == "]") source_.fail(offset, "the key ", quote(key), " has no value");
    const bool is_list = value == "[";
    if (is_list) opened_at_.push_back(offset);
    source_.require_depth(opened_at_.size(), offset);
    if (value[0] == '"') value = value.substr(1, value.size() - 2);
    if (value.find('&') != std::string_view::npos) value = decoded_.emplace_back(decode_gml_string(value));
    return pair{{key, value, offset}, is_list};
  }

  void skip_list() {
    for (const std::size_t depth = opened_at_.size(); opened_at_.size() >= depth;) next_pair();
  }

  /// A node's or an edge's attributes. Drawing programs keep a node's position in a list "graphics".
  void read_attributes() {
    attributes_.clear();
    decoded_.clear();
    while (const std::optional<pair> next = next_pair()) {
      if (!next->is_list) {
        attributes_.push_back(next->item);
      } else if (!is_key(next->item, "graphics")) {
        skip_list();
      } else {
        while (const std::optional<pair> inner = next_pair()) {
          if (inner->is_list) skip_list();
          if (!inner->is_list && inner->item.name.size() == 1) attributes_.push_back(inner->item);
        }
      }
    }
  }

  /// Ids are integers, so 007 and 7 are the same node.
  [[nodiscard]] std::string required_id(std::string_view key, const attribute& owner) const {
    const auto found = std::find_if(attributes_.begin(), attributes_.end(),
                                    [&](const attribute& a) { return is_key(a, key); });
    if (found == attributes_.end()) source_.fail(owner.offset, "the ", owner.name, " has no ", key);
    const bool is_string =
        source_.text[source_.text.find_first_not_of(" \t\n", found->offset + key.size())] == '"';
    const auto number =
        is_string
            ? std::nullopt
            : try_parse_integer<std::int64_t>(found->value.substr(found->value.starts_with('+') ? 1 : 0));
    return number ? std::to_string(*number) : std::string(found->value);
  }

  network read_graph() {
    network_builder builder(source_, settings_);
    while (const std::optional<pair> next = next_pair()) {
      if (!next->is_list) {
        if (is_key(next->item, "directed") && next->item.value != "0")
          builder.note_directed(next->item.offset);
        if (is_key(next->item, "name") || is_key(next->item, "label")) builder.set_name(next->item.value);
      } else if (is_key(next->item, "node")) {
        read_attributes();
        // yEd's groups are boxes round nodes.
        const auto is_group = [](const attribute& a) { return a.name == "isGroup" && a.value == "1"; };
        if (std::any_of(attributes_.begin(), attributes_.end(), is_group)) continue;
        builder.add_node(required_id("id", next->item), attributes_, next->item.offset);
      } else if (is_key(next->item, "edge")) {
        read_attributes();
        const std::string from = required_id("source", next->item);
        builder.add_link(from, required_id("target", next->item), attributes_, next->item.offset);
      } else {
        skip_list();
      }
    }
    return std::move(builder).finish(true);
  }

  const source_text& source_;
  const read_options& settings_;
  std::string_view rest_;
  std::vector<std::size_t> opened_at_;
  std::vector<attribute> attributes_;
  std::deque<std::string> decoded_;  // the strings with entities, which attributes point into
};

}  // namespace netrel::detail
