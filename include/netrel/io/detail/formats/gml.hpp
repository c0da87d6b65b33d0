#pragma once

#include <deque>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/graph/detail/simple_graph.hpp>
#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/meaning/written_attributes.hpp>
#include <netrel/io/detail/text/entities.hpp>
#include <netrel/io/detail/text/records.hpp>

namespace netrel::detail {

inline bool is_gml(std::string_view text) {
  return first_line_but(text, "#").starts_with("Creator \"") || opens_section(text, "graph", '[');
}

/// GML is a list of pairs of a key and a value, which is a number, a string or a list in brackets.
class gml_reader {
 public:
  explicit gml_reader(const reading& job) : job_(job), source_(job.source), rest_(source_.text) {}

  void read() {
    bool found = false;
    while (const std::optional<pair> next = next_pair()) {
      if (next->is_list && is_key(next->item, "graph")) {
        read_graph();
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

  static bool is_key(const attribute& a, std::string_view key) { return is_word(a.name, key); }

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
    if (starts_like_a_number(key) || key[0] == '[' || key[0] == ']' || key[0] == '"')
      source_.fail(offset, "expected a key, but found ", quote(key));
    std::string_view value = next_token();
    if (value.empty() || value == "]") source_.fail(offset, "the key ", quote(key), " has no value");
    const bool is_list = value == "[";
    if (is_list) opened_at_.push_back(offset);
    source_.require_depth(opened_at_.size(), offset);
    const bool is_string = value[0] == '"';
    if (is_string) value = value.substr(1, value.size() - 2);
    if (is_string && value.find('&') != std::string_view::npos)
      value = decoded_.emplace_back(decode_entities(value));
    return pair{{key, value, offset}, is_list};
  }

  void skip_list() {
    for (const std::size_t depth = opened_at_.size(); opened_at_.size() >= depth;) next_pair();
  }

  /// A node's or an edge's attributes. Drawing programs keep a node's position in a list "graphics".
  void read_attributes() {
    attributes_.clear();
    if (!decoded_.empty()) decoded_.clear();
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
    if (!found->value.empty() && found->value[0] != '0' && found->value[0] != '+' && found->value[0] != '-')
      return std::string(found->value);
    const bool is_string =
        source_.text[source_.text.find_first_not_of(" \t\n", found->offset + key.size())] == '"';
    const auto number =
        is_string
            ? std::nullopt
            : try_parse_integer<std::int64_t>(found->value.substr(found->value.starts_with('+') ? 1 : 0));
    return number ? std::to_string(*number) : std::string(found->value);
  }

  void read_graph() {
    network_builder builder(job_, network_builder::nodes::declared);
    auto way = direction::both_ways;
    while (const std::optional<pair> next = next_pair()) {
      if (!next->is_list) {
        if (is_key(next->item, "directed") && next->item.value != "0")
          way = builder.declare_directed(next->item.offset);
        if (is_key(next->item, "name") || is_key(next->item, "label"))
          builder.result().name = next->item.value;
      } else if (is_key(next->item, "node")) {
        read_attributes();
        // yEd's groups are boxes round nodes.
        const auto is_group = [](const attribute& a) { return a.name == "isGroup" && a.value == "1"; };
        const std::string id = required_id("id", next->item);
        if (std::any_of(attributes_.begin(), attributes_.end(), is_group)) {
          builder.add_group(id);
        } else {
          builder.add_node(id, attributes_, next->item.offset);
        }
      } else if (is_key(next->item, "edge")) {
        read_attributes();
        const std::string from = required_id("source", next->item);
        builder.add_link(from, required_id("target", next->item), attributes_, next->item.offset, way);
      } else {
        skip_list();
      }
    }
    job_.deliver(builder);
  }

  const reading& job_;
  const source_text& source_;
  std::string_view rest_;
  std::vector<std::size_t> opened_at_;
  std::vector<attribute> attributes_;
  std::deque<std::string> decoded_;  // the strings with entities, which attributes point into
};

inline void read_gml(const reading& job) { gml_reader(job).read(); }

inline bool has_parallel_edges(const graph<>& g) {
  const std::vector<std::pair<vertex_id, vertex_id>> pairs = sorted_edges(g);
  return std::adjacent_find(pairs.begin(), pairs.end()) != pairs.end();
}

/// GML's ids are integers, and NetworkX knows nodes by their labels, which must be distinct. Where the labels
/// will not do, the label is the id, and the label goes into "name".
inline std::string gml_text(const network& net) {
  const auto n = static_cast<vertex_id>(net.topology.vertex_count());
  bool ids_are_integers = true;
  std::set<std::string_view> names;
  for (vertex_id v = 0; v < n; ++v) {
    const std::optional<int> number = try_parse_integer<int>(net.topology.label(v));
    ids_are_integers = ids_are_integers && number && std::to_string(*number) == net.topology.label(v);
    names.insert(net.node_name(v));
  }
  // A new id must not be another node's name, which it would hide from `network::node`.
  std::vector<std::string> ids;
  ids.reserve(n);
  for (std::size_t next = 0; ids.size() < n; ++next) {
    std::string id =
        ids_are_integers ? net.topology.label(static_cast<vertex_id>(next)) : std::to_string(next);
    if (ids_are_integers || !net.topology.find_vertex(id)) ids.push_back(std::move(id));
  }
  const auto string = [](const std::string& key, std::string_view value) {
    return ' ' + key + " \"" + escape_markup_exactly(value) + '"';
  };
  const auto listed = [&](const std::vector<written_attribute>& all) {
    std::string pairs;
    for (const written_attribute& a : all)
      pairs += a.is_number ? ' ' + a.name + ' ' + a.value : string(a.name, a.value);
    return pairs + " ]\n";
  };
  const std::vector<std::vector<written_attribute>> nodes = node_attributes(net);
  std::string text = "graph [\n";
  if (!net.name.empty()) text += ' ' + string("name", net.name) + '\n';
  if (has_parallel_edges(net)) text += "  multigraph 1\n";
  for (vertex_id v = 0; v < n; ++v) {
    const std::string& label =
        ids_are_integers && names.size() == n ? net.node_name(v) : net.topology.label(v);
    text += "  node [ id " + ids[v] + string("label", label);
    if (label != net.node_name(v)) text += string("name", net.node_name(v));
    if (const std::optional<position>& at = entry_or_empty(net.positions, v))
      text += " x " + real_text(at->x) + " y " + real_text(at->y);
    text += listed(nodes[v]);
  }
  for (edge_id id = 0; id < net.topology.edge_count(); ++id) {
    const edge& e = net.topology.edges()[id];
    text += "  edge [ source " + ids[e.u] + " target " + ids[e.v] + listed(link_attributes(net, id));
  }
  return text + "]\n";
}

}  // namespace netrel::detail
