#pragma once

#include <algorithm>
#include <bit>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/graph/detail/simple_graph.hpp>
#include <netrel/io/detail/escape.hpp>
#include <netrel/io/detail/table_header.hpp>
#include <netrel/io/write.hpp>

// Each writer returns the whole text, so that a network which a format cannot hold leaves nothing behind.

namespace netrel::detail {

/// The first node without a link, or `none`.
inline vertex_id first_isolated_node(const graph<>& g) {
  buffer<bool> linked(g.vertex_count());
  for (const edge& e : g.edges()) linked[e.u] = linked[e.v] = true;
  const auto found = std::find(linked.begin(), linked.end(), false);
  return found == linked.end() ? none : static_cast<vertex_id>(found - linked.begin());
}

inline bool has_parallel_edges(const graph<>& g) {
  const std::vector<std::pair<vertex_id, vertex_id>> pairs = sorted_edges(g);
  return std::adjacent_find(pairs.begin(), pairs.end()) != pairs.end();
}

inline std::string edge_list_word(const std::string& id) {
  // Decoding would drop a byte-order mark, and may take control characters for another kind of file.
  const auto is_control = [](char c) { return static_cast<unsigned char>(c) < ' ' && c != '\t'; };
  if (std::any_of(id.begin(), id.end(), is_control) || id.find("\xEF\xBB\xBF") != std::string::npos)
    reject("an edge list cannot hold the node id ", quote(id), "; write GML or GraphML");
  if (!is_comment(id) && id.find_first_of(" \t\"#{}[]<>()?,;|") == std::string::npos) return id;
  std::string word = "\"";
  for (const char c : id) word.append(c == '"' ? 2 : 1, c);
  return word + '"';
}

inline std::string edge_list_text(const network& net) {
  if (const vertex_id v = first_isolated_node(net); v != none) {
    reject("an edge list cannot hold the node ", quote(net.node_name(v)),
           ", which has no link; write GML or GraphML");
  }
  if (!net.node_up.empty())
    reject("an edge list cannot hold the probabilities of nodes; write GML or GraphML");
  std::string text;
  for (edge_id id = 0; id < net.topology.edge_count(); ++id) {
    const edge& e = net.topology.edges()[id];
    text += edge_list_word(net.topology.label(e.u)) + ' ' + edge_list_word(net.topology.label(e.v));
    if (const std::optional<rational>& p = entry_or_empty(net.link_up, id)) text += ' ' + exact_text(*p);
    text += '\n';
  }
  // A link between nodes called "from" and "to" would be read as a header.
  if (find_header({"", text.substr(0, text.rfind('\n', 1 << 16))}, false))
    reject("an edge list cannot hold a link that looks like a header; write GML or GraphML");
  return text;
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
  const auto string = [](const char* key, std::string_view value) {
    return std::string(" ") + key + " \"" + escape_markup_exactly(value) + '"';
  };
  const auto reliability = [&](const std::optional<rational>& p) -> std::string {
    if (!p) return "";
    const std::string value = exact_text(*p);
    return value.find('/') == std::string::npos ? " reliability " + value : string("reliability", value);
  };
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
    text += reliability(entry_or_empty(net.node_up, v)) + " ]\n";
  }
  for (edge_id id = 0; id < net.topology.edge_count(); ++id) {
    const edge& e = net.topology.edges()[id];
    text += "  edge [ source " + ids[e.u] + " target " + ids[e.v] +
            reliability(entry_or_empty(net.link_up, id)) + " ]\n";
  }
  return text + "]\n";
}

inline std::string graphml_text(const network& net) {
  const auto data = [](const std::string& key, std::string_view value) {
    return "<data key=\"" + key + "\">" + escape_markup_exactly(value) + "</data>";
  };
  bool has_fraction = false;
  const auto reliability = [&](const char* key, const std::optional<rational>& p) -> std::string {
    if (!p) return "";
    const std::string value = exact_text(*p);
    has_fraction = has_fraction || value.find('/') != std::string::npos;
    return data(key, value);
  };
  std::string body = net.name.empty() ? "" : "    " + data("name", net.name) + '\n';
  for (vertex_id v = 0; v < net.topology.vertex_count(); ++v) {
    body += "    <node id=\"" + escape_markup_exactly(net.topology.label(v)) + "\">";
    if (const std::string& label = entry_or_empty(net.labels, v); !label.empty())
      body += data("label", label);
    if (const std::optional<position>& at = entry_or_empty(net.positions, v))
      body += data("x", real_text(at->x)) + data("y", real_text(at->y));
    body += reliability("node_up", entry_or_empty(net.node_up, v)) + "</node>\n";
  }
  for (edge_id id = 0; id < net.topology.edge_count(); ++id) {
    const edge& e = net.topology.edges()[id];
    body += "    <edge source=\"" + escape_markup_exactly(net.topology.label(e.u)) + "\" target=\"" +
            escape_markup_exactly(net.topology.label(e.v)) + "\">" +
            reliability("link_up", entry_or_empty(net.link_up, id)) + "</edge>\n";
  }
  const auto key = [](const char* id, const char* domain, const char* name, const char* type) {
    return concat("  <key id=\"", id, "\" for=\"", domain, "\" attr.name=\"", name, "\" attr.type=\"", type,
                  "\"/>\n");
  };
  const char* const number = has_fraction ? "string" : "double";
  return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
         "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n" +
         key("name", "graph", "name", "string") + key("label", "node", "label", "string") +
         key("x", "node", "x", "double") + key("y", "node", "y", "double") +
         key("node_up", "node", "reliability", number) + key("link_up", "edge", "reliability", number) +
         "  <graph edgedefault=\"undirected\">\n" + body + "  </graph>\n</graphml>\n";
}

/// Collects the bits of graph6 and sparse6, starting with the number of vertices.
class six_bit_writer {
 public:
  explicit six_bit_writer(std::uint64_t n) {
    constexpr std::uint64_t longest_in_18_bits = 258'047;
    if (n > 62) put(63, 6);
    if (n > longest_in_18_bits) put(63, 6);
    put(n, n > longest_in_18_bits ? 36 : (n > 62 ? 18 : 6));
  }

  void put(std::uint64_t value, unsigned count) {
    for (; count > 0; --count) {
      if (room_ == 0) text_ += '?';
      room_ = (room_ + 5) % 6;
      text_.back() =
          static_cast<char>(text_.back() + static_cast<char>((value >> (count - 1) & 1U) << room_));
    }
  }
  [[nodiscard]] unsigned room() const { return room_; }
  [[nodiscard]] std::string line() const { return text_ + '\n'; }

 private:
  std::string text_;
  unsigned room_ = 0;
};

inline std::string graph6_text(const graph<>& g) {
  const std::vector<std::pair<vertex_id, vertex_id>> pairs = sorted_edges(g);
  if (!is_simple(g)) {
    reject("graph6 cannot hold parallel links or loops; write sparse6");
  }
  if (g.vertex_count() > 100'000)
    throw limit_error(limit::size, "graph6 is past its limit of 100000 vertices; write sparse6");
  six_bit_writer bits(g.vertex_count());
  auto next = pairs.begin();
  for (vertex_id v = 0; v < g.vertex_count(); ++v) {
    for (vertex_id u = 0; u < v; ++u) {
      const bool present = next != pairs.end() && *next == std::pair(v, u);
      bits.put(present ? 1 : 0, 1);
      if (present) ++next;
    }
  }
  return bits.line();
}

inline std::string sparse6_text(const graph<>& g) {
  const std::size_t n = g.vertex_count();
  const auto width = static_cast<unsigned>(std::bit_width(n - 1));
  six_bit_writer bits(n);
  vertex_id current = 0;
  for (const auto& [v, u] : sorted_edges(g)) {
    bits.put(v > current ? 1 : 0, 1);
    if (v > current + 1) bits.put(std::uint64_t{v} << 1, width + 1);
    bits.put(u, width);
    current = v;
  }
  // Padding with ones alone would here read as a loop at the last vertex.
  if (std::has_single_bit(n) && current + 2 == n && bits.room() > width) bits.put(0, 1);
  bits.put(63, bits.room());
  return ':' + bits.line();
}

inline std::string dot_text(const network& net) {
  std::string text = "graph \"" + escape_dot(net.name) + "\" {\n";
  for (vertex_id v = 0; v < net.topology.vertex_count(); ++v) {
    text += "  " + std::to_string(v) + " [label=\"" + escape_dot(net.node_name(v)) + '"';
    if (const std::optional<position>& at = entry_or_empty(net.positions, v))
      text += ", pos=\"" + real_text(at->x) + ',' + real_text(at->y) + '"';
    if (const std::optional<rational>& p = entry_or_empty(net.node_up, v))
      text += ", reliability=\"" + exact_text(*p) + '"';
    text += "];\n";
  }
  for (edge_id id = 0; id < net.topology.edge_count(); ++id) {
    const edge& e = net.topology.edges()[id];
    text += "  " + std::to_string(e.u) + " -- " + std::to_string(e.v);
    if (const std::optional<rational>& p = entry_or_empty(net.link_up, id))
      text += " [reliability=\"" + exact_text(*p) + "\"]";
    text += ";\n";
  }
  return text + "}\n";
}

template <on_demand>
std::string network_text(const network& net, file_format format) {
  if (net.topology.vertex_count() == 0) reject("the network has no nodes to write");
  if (format == file_format::automatic) {
    format =
        first_isolated_node(net) == none && net.node_up.empty() ? file_format::edge_list : file_format::gml;
  }
  switch (format) {
    case file_format::edge_list:
      return edge_list_text(net);
    case file_format::gml:
      return gml_text(net);
    case file_format::graphml:
      return graphml_text(net);
    case file_format::graph6:
      return graph6_text(net);
    case file_format::sparse6:
      return sparse6_text(net);
    case file_format::dot:
      return dot_text(net);
    default:
      reject("this format can be read, but not written; write edges, gml, graphml, graph6, sparse6 or dot");
  }
}

}  // namespace netrel::detail
