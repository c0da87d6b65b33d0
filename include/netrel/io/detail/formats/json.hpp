#pragma once

#include <algorithm>
#include <iterator>
#include <string>
#include <string_view>
#include <vector>

#include <boost/property_tree/json_parser/detail/narrow_encoding.hpp>

// Boost 1.74's parser includes a header that would print a deprecation note in every user's build.
#ifdef BOOST_BIND_GLOBAL_PLACEHOLDERS
#include <boost/property_tree/json_parser/detail/parser.hpp>
#else
#define BOOST_BIND_GLOBAL_PLACEHOLDERS
#include <boost/property_tree/json_parser/detail/parser.hpp>
#undef BOOST_BIND_GLOBAL_PLACEHOLDERS
#endif

#include <netrel/io/detail/network_builder.hpp>

namespace netrel::detail {

/// Python writes NaN, Infinity and -Infinity, which JSON lacks. As strings they pass the parser, and are an
/// error only in an attribute that is used.
inline std::string quote_python_constants(std::string_view json) {
  std::string result;
  for (bool in_string = false; !json.empty();) {
    std::size_t length = in_string && json[0] == '\\' ? std::min<std::size_t>(2, json.size()) : 1;
    in_string = in_string != (json[0] == '"');
    std::string_view mark;
    for (const std::string_view constant : {"NaN", "Infinity", "-Infinity"}) {
      if (in_string || !json.starts_with(constant)) continue;
      length = constant.size();
      mark = "\"";
    }
    result.append(mark).append(json.substr(0, length)).append(mark);
    json.remove_prefix(length);
  }
  return result;
}

/// Reads NetworkX's node-link JSON from the events of Boost.PropertyTree's parser. No tree is built, and
/// numbers arrive as text, so 0.1 stays exactly one tenth.
template <on_demand = void>
class json_reader {
  /// Tells the reader how far the parser has come.
  struct cursor {
    using iterator_category = std::forward_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;
    const char* at;
    const char** furthest;
    reference operator*() const { return *at; }
    cursor& operator++() {
      *furthest = ++at;
      return *this;
    }
    bool operator==(const cursor& other) const { return at == other.at; }
  };

 public:
  using char_type = char;

  json_reader(const source_text& source, const read_options& settings)
      : source_(source), builder_(source, settings), furthest_(source.text.data()) {}

  network read() && {
    namespace json = boost::property_tree::json_parser;
    json::detail::utf8_utf8_encoding encoding;
    json::detail::parser<json_reader, json::detail::utf8_utf8_encoding, cursor, cursor> parser(*this,
                                                                                               encoding);
    struct {
      cursor first, last;
      [[nodiscard]] cursor begin() const { return first; }
      [[nodiscard]] cursor end() const { return last; }
    } const input{{source_.text.data(), &furthest_}, {source_.text.data() + source_.text.size(), &furthest_}};
    try {
      parser.set_input(source_.name, input);
      parser.parse_value();
      parser.finish();
    } catch (const json::json_parser_error& problem) {
      source_.fail(offset(), "not valid JSON: ", problem.message(), " at ",
                   quote(std::string_view(source_.text).substr(offset(), 20)));
    }
    if (!has_links_)
      source_.fail(0, R"(the JSON is not in node-link form: it has no array "links" or "edges")");
    return std::move(builder_).finish(node_count_ > 0);
  }

  // The parser's callbacks.
  void on_null() { on_value({}); }
  void on_boolean(bool value) { on_value(value ? "true" : "false"); }
  template <class Range>
  void on_number(const Range& digits) {
    on_value({digits.begin().at, digits.end().at});
  }
  void on_begin_string() { string_.clear(); }
  template <class Range>
  void on_code_units(const Range& units) {
    string_.append(units.begin().at, units.end().at);
  }
  void on_code_unit(char unit) { string_ += unit; }
  void on_end_string() {
    if (!open_.empty() && open_.back().expects_key) {
      open_.back() = {.key = string_, .is_object = true};
    } else {
      on_value(string_);
    }
  }
  void on_begin_array() {
    if (open_.size() == 1) has_links_ = has_links_ || is_section("links") || is_section("edges");
    open(false);
  }
  void on_end_array() { close(); }
  void on_begin_object() { open(true); }
  void on_end_object() { close(); }

 private:
  struct container {
    std::string key{};
    bool is_object = false;
    bool expects_key = false;
  };
  struct field {
    std::string name;
    std::string value;
    std::size_t offset;
  };
  static constexpr std::size_t item_depth = 3;  // the document, a section's array, and one node or link

  [[nodiscard]] std::size_t offset() const {
    return static_cast<std::size_t>(furthest_ - source_.text.data());
  }
  [[nodiscard]] bool is_section(std::string_view name) const {
    return !open_.empty() && open_[0].key == name;
  }
  [[nodiscard]] bool in_item_section() const {
    return is_section("nodes") || is_section("links") || is_section("edges");
  }

  void open(bool is_object) {
    source_.require_depth(open_.size() + 1, offset());
    if (in_item_section() && open_.size() < item_depth && is_object != (open_.size() == 2)) refuse_shape();
    if (open_.size() == item_depth - 1) {
      fields_.clear();
      item_offset_ = offset();
    }
    if (open_.size() == item_depth) list_.clear();
    open_.push_back({.is_object = is_object, .expects_key = is_object});
  }

  void close() {
    const bool was_object = open_.back().is_object;
    open_.pop_back();
    if (in_item_section() && open_.size() == item_depth - 1) finish_item();
    if (in_item_section() && open_.size() == item_depth && !was_object) finish_list();
    if (!open_.empty()) open_.back().expects_key = open_.back().is_object;
  }

  [[noreturn]] void refuse_shape() const {
    source_.fail(offset(), quote(open_[0].key), " must be an array of objects");
  }

  void on_value(std::string_view value) {
    if (open_.empty()) return;
    if (in_item_section()) {
      if (open_.size() < item_depth) refuse_shape();
      if (open_.size() == item_depth) fields_.push_back({open_.back().key, std::string(value), offset()});
      if (open_.size() > item_depth) list_.emplace_back(value);
    } else if (open_.size() == 1 && is_section("directed") && value != "false" && value != "0" &&
               !value.empty()) {
      builder_.note_directed(offset());
    } else if (open_.size() == 2 && is_section("graph") && open_[1].key == "name") {
      builder_.set_name(value);
    }
    open_.back().expects_key = open_.back().is_object;
  }

  /// A list is a position, or a node that is a tuple in Python.
  void finish_list() {
    if (open_.back().key == "pos" && list_.size() >= 2) {
      fields_.push_back({"x", list_[0], offset()});
      fields_.push_back({"y", list_[1], offset()});
      return;
    }
    std::string tuple = "(";
    for (const std::string& part : list_) tuple.append(tuple.size() > 1 ? " " : "").append(part);
    fields_.push_back({open_.back().key, tuple + ")", offset()});
  }

  void finish_item() {
    std::vector<attribute> attributes;
    attributes.reserve(fields_.size());
    for (const field& f : fields_) attributes.push_back({f.name, f.value, f.offset});
    const auto value_of = [&](std::string_view name) -> const std::string* {
      const auto found =
          std::find_if(fields_.begin(), fields_.end(), [&](const field& f) { return f.name == name; });
      return found == fields_.end() ? nullptr : &found->value;
    };
    if (is_section("nodes")) {  // without an id, a node is known by its place in the array
      const std::string* const id = value_of("id");
      builder_.add_node(id != nullptr ? *id : std::to_string(node_count_), attributes, item_offset_);
      ++node_count_;
      return;
    }
    const std::string* const from = value_of("source");
    const std::string* const to = value_of("target");
    if (from == nullptr || to == nullptr)
      source_.fail(item_offset_, R"(a link needs a "source" and a "target")");
    builder_.add_link(*from, *to, attributes, item_offset_);
  }

  const source_text& source_;
  network_builder builder_;
  const char* furthest_;
  std::vector<container> open_;
  std::string string_;
  std::vector<field> fields_;
  std::vector<std::string> list_;
  std::size_t item_offset_ = 0;
  std::size_t node_count_ = 0;
  bool has_links_ = false;
};

template <on_demand Unused = void>
network read_json(const source_text& source, const read_options& settings) {
  if (source.text.find("NaN") == std::string::npos && source.text.find("Infinity") == std::string::npos)
    return json_reader<Unused>(source, settings).read();
  const source_text quoted{source.name, quote_python_constants(source.text), source.first_line};
  return json_reader<Unused>(quoted, settings).read();
}

}  // namespace netrel::detail
