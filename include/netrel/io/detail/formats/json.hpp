#pragma once

#include <string>
#include <string_view>

#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/meaning/owned_attributes.hpp>
#include <netrel/io/detail/text/json_scanner.hpp>

namespace netrel::detail {

/// "{" is also graph6 for 60 vertices, and "[a] [b]" a link.
inline bool is_json(std::string_view text) {
  text = trim(text);
  const std::string_view next = trim(text.substr(text.empty() ? 0 : 1));
  return (text.starts_with('{') && next.starts_with('"')) ||
         (text.starts_with('[') && next.starts_with('{') && trim(next.substr(1)).starts_with('"'));
}

/// NetworkX's node-link form: "nodes", and "links" or "edges", each an array of objects.
class json_reader {
 public:
  explicit json_reader(const reading& job)
      : job_(job), json_(job.source), builder_(job, network_builder::nodes::mentioned) {}

  void read() {
    if (json_.peek() == '{') {
      json_.for_each_member([this](std::string&& key) { read_member(key); });
    } else {
      json_.take();
    }
    json_.require_end();
    if (links_key_.empty() && !job_.part.empty())
      job_.source.fail(0, R"({.sheet} chooses between the arrays "links" and "edges", and there is no )",
                       quote(job_.part));
    if (links_key_.empty())
      job_.source.fail(0, R"(the JSON is not in node-link form: it has no array "links" or "edges")");
    if (is_simple_) doubt_repeats();
    job_.deliver(builder_);
  }

 private:
  void read_member(const std::string& key) {
    const std::size_t offset = json_.offset();
    if (key == "nodes") return read_items(key);
    if (key == "links" || key == "edges") return read_links(key, offset);
    if (key == "graph" && json_.peek() == '{') {
      return json_.for_each_member([this](std::string&& inner) {
        const bool is_text = json_.peek() != '[' && json_.peek() != '{';
        if (std::string value = json_.take(); inner == "name" && is_text)
          builder_.result().name = std::move(value);
      });
    }
    const std::string value = json_.take();
    if (key == "directed" && !is_one_of(value, " false 0 ") && !value.empty())
      way_ = builder_.declare_directed(offset);
    if (key == "declares_sources" && job_.source.is_held)
      builder_.result().sources_are_declared = value == "true";
    if (key == "multigraph") is_simple_ = value == "false";
  }

  /// Some files have the same links under both names, for old and new readers.
  void read_links(const std::string& key, std::size_t offset) {
    const bool is_second = builder_.result().topology.edge_count() > 0 && key != links_key_;
    if (job_.part.empty() ? !is_second : job_.part == key) {
      links_key_ = key;
      return read_items(key);
    }
    const std::string_view value = trim(std::string_view(job_.source.text).substr(offset));
    const bool is_empty = !value.starts_with('[') || trim(value.substr(1)).starts_with(']');
    json_.take();
    if (!is_empty && job_.part.empty())
      builder_.doubt(offset,
                     R"(the file has both "links" and "edges", and only the first is read; {.sheet} )", key,
                     " reads the other");
  }

  /// The one that is read under this name.
  std::optional<std::string> field(std::string_view name) {
    std::optional<std::string> found;
    for (const attribute& a : given_.view()) {
      const std::optional<std::string> own = renamed(a.name, job_.settings.column);
      if (own ? own == name : (a.name == name && !found)) found = a.value;
    }
    return found;
  }

  void read_items(const std::string& key) {
    const auto require = [&](char bracket) {
      if (json_.peek() != bracket)
        job_.source.fail(json_.offset(), quote(key), " must be an array of objects");
    };
    require('[');

    json_.for_each_item([&] {
      require('{');
      const std::size_t offset = json_.offset();
      given_.clear();
      json_.for_each_member([this](std::string&& name) { read_field(name); });
      key == "nodes" ? add_node(offset) : add_link(offset);
    });
  }

  /// An array is a position, a list of risks, or a node that is a tuple in Python.
  void read_field(const std::string& name) {
    const char first = json_.peek();
    const std::size_t offset = json_.offset();
    if (name == "pos" && first == '[') {
      std::size_t axis = 0;
      return json_.for_each_item(
          [&] { given_.add(++axis == 1 ? "x" : (axis == 2 ? "y" : "z"), json_.take(), offset); });
    }
    if (first == '[' &&
        is_called(renamed(name, job_.settings.column).value_or(name), job_.settings.risk_attribute))
      return json_.for_each_item([&] {
        const std::string risk = json_.take();  // as a list of one, in which a comma separates nothing
        const char mark = risk.find('"') == std::string::npos ? '"' : '\'';
        given_.add(name, concat('[', mark, risk, mark, ']'), offset);
      });
    if (std::string value = json_.take(); first != '{') given_.add(name, std::move(value), offset);
  }

  /// Without an id, a node is known by its place in the array.
  void add_node(std::size_t offset) {
    builder_.add_node(field("id").value_or(std::to_string(node_count_)), given_.view(), offset);
    builder_.set_kind(network_builder::nodes::declared);
    ++node_count_;
  }

  void add_link(std::size_t offset) {
    const std::optional<std::string> from = field("source");
    const std::optional<std::string> to = field("target");
    if (!from || !to) job_.source.fail(offset, R"(a link needs a "source" and a "target")");
    builder_.add_link(*from, *to, given_.view(), offset, way_);
  }

  void doubt_repeats() {
    const network& net = builder_.result();
    if (job_.settings.merge_opposite || job_.settings.ignore_directions || way_ == direction::one_way) return;
    const buffer<keyed_item> sorted = links_by_ends(net);
    for (std::size_t i = 1; i < sorted.size(); ++i) {
      if (sorted[i].key != sorted[i - 1].key) continue;
      builder_.doubt(
          doubts::whole_file, R"(the file says "multigraph": false, but )",
          describe_link(net, sorted[i].item),
          " repeats another; both are kept, unless they are opposite and {.merge_opposite} makes them one");
    }
  }

  const reading& job_;
  json_scanner json_;
  network_builder builder_;
  owned_attributes given_;
  std::string links_key_;
  direction way_ = direction::both_ways;
  std::size_t node_count_ = 0;

  bool is_simple_ = false;
};

inline void read_json(const reading& job) { json_reader(job).read(); }

}  // namespace netrel::detail
