#pragma once

#include <map>
#include <string>
#include <string_view>

#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/meaning/owned_attributes.hpp>
#include <netrel/io/detail/meaning/written_attributes.hpp>
#include <netrel/io/detail/text/xml_reader.hpp>

namespace netrel::detail {

inline bool is_graphml(std::string_view text) { return xml_reader::root_name(text) == "graphml"; }

/// Keys, nodes and edges may come in any order, so each kind has a pass of its own unless they are in that
/// one. In yEd's files, a node that holds a graph is a box round its nodes.
class graphml_reader {
 public:
  explicit graphml_reader(const reading& job)
      : job_(job), source_(job.source), xml_(source_), keys_(source_, job.settings) {}

  void read() {
    xml_.enter_root("graphml");
    const std::size_t root = xml_.offset();
    const std::string_view text = source_.text;
    const bool keys_come_first = text.find("key ", text.find("</graph>")) == std::string_view::npos &&
                                 text.find("</graph>") != std::string_view::npos;
    if (!keys_come_first) read_and_return([this] { xml_.for_each_child([this] { declare_if_key(); }); });
    bool found = false;
    xml_.for_each_child([&] {
      if (!xml_.is("graph")) return keys_come_first ? declare_if_key() : void();
      found = true;
      read_network();
    });
    if (!found) source_.fail(root, "the file has no <graph>");
  }

 private:
  enum class pass { both, nodes, edges };

  void read_and_return(function_ref<void()> read_ahead) {
    const xml_reader before = xml_;
    read_ahead();
    xml_ = before;
  }

  void declare_if_key() {
    if (!xml_.is("key")) return;
    const std::size_t offset = xml_.offset();
    const std::string id = xml_.required("id");
    const std::string domain = xml_.property("for").value_or("all");
    const std::string name = xml_.property("attr.name").value_or(id);
    std::string fallback;
    xml_.for_each_child([&] {
      if (xml_.is("default")) fallback = xml_.text();
    });
    keys_.declare(id, domain, name, fallback, offset);
  }

  void read_network() {
    network_builder builder(job_, network_builder::nodes::declared);
    const std::string_view rest = std::string_view(source_.text).substr(xml_.offset());
    const std::string_view own = rest.substr(0, rest.find("</graph>"));
    const bool is_in_order = own.size() < rest.size() && own.find("<graph ") == std::string_view::npos &&
                             own.find("<graph>") == std::string_view::npos &&
                             own.find("node ", own.find("<edge")) == std::string_view::npos;
    if (!is_in_order) read_and_return([&] { read_graph(builder, pass::nodes, true); });
    read_graph(builder, is_in_order ? pass::both : pass::edges, true);
    job_.deliver(builder);
  }

  // NOLINTBEGIN(misc-no-recursion): at most `max_nesting` deep
  void read_graph(network_builder& builder, pass wanted, bool is_outermost) {
    const bool is_directed = xml_.property("edgedefault") == "directed";
    owned_attributes given;
    xml_.for_each_child([&] {
      given.clear();
      if (xml_.is("node")) return read_node(builder, wanted, given);
      if (xml_.is("edge") && wanted != pass::nodes) return read_edge(builder, is_directed, given);
      if (xml_.is("hyperedge")) source_.fail(xml_.offset(), "hyperedges are not supported");
      if (!xml_.is("data") || !is_outermost) return;
      read_data("graph", given);
      if (const std::string* name = given.find(given.find("name") != nullptr ? "name" : "label"))
        builder.result().name = *name;
    });
  }

  void read_node(network_builder& builder, pass wanted, owned_attributes& given) {
    const std::size_t offset = xml_.offset();
    const std::string id = xml_.required("id");
    const bool is_folder = xml_.property("yfiles.foldertype").has_value();
    bool is_group = false;
    xml_.for_each_child([&] {
      if (xml_.is("data") && wanted != pass::edges) return read_data("node", given);
      if (!xml_.is("graph")) return;
      if (!is_folder && source_.text.find("yworks.com") > offset)
        source_.fail(xml_.offset(), "nested graphs are supported only as yEd's groups");
      is_group = true;
      read_graph(builder, wanted, false);
    });
    if (wanted == pass::edges) return;
    if (is_group) return builder.add_group(id);
    keys_.add_defaults("node", given);
    builder.add_node(id, given.view(), offset);
  }

  /// yEd keeps a label as the text of <y:NodeLabel>; its newer kin in <y:Label Text="..."> or <y:Label.Text>.
  void read_labels(owned_attributes& given) {
    const std::size_t offset = xml_.offset();
    if (xml_.name() == "NodeLabel" || xml_.name() == "Label.Text")
      return given.add("label", xml_.text(), offset);
    if (const std::optional<std::string> text = xml_.name() == "Label" ? xml_.property("Text") : std::nullopt)
      given.add("label", *text, offset);
    xml_.for_each_child([&] { read_labels(given); });
  }
  // NOLINTEND(misc-no-recursion)

  void read_edge(network_builder& builder, bool directed_by_default, owned_attributes& given) {
    const std::size_t offset = xml_.offset();
    const std::string from = xml_.required("source");
    const std::string to = xml_.required("target");
    const std::optional<std::string> directed = xml_.property("directed");
    const std::optional<std::string> id = xml_.property("id");
    xml_.for_each_child([&] {
      if (xml_.is("graph")) source_.fail(xml_.offset(), "nested graphs are supported only as yEd's groups");
      if (xml_.is("data")) read_data("edge", given);
    });
    if (id) given.add("id", *id, offset);
    keys_.add_defaults("edge", given);
    const bool is_arc = directed ? directed == "true" || directed == "1" : directed_by_default;
    builder.add_link(from, to, given.view(), offset, is_arc ? direction::one_way : direction::both_ways);
  }

  void read_data(const std::string& domain, owned_attributes& given) {
    const std::size_t offset = xml_.offset();
    const std::string& name = keys_.name_of(xml_.required("key"), domain, offset);
    given.add(name, xml_.text([&] { read_labels(given); }), offset);
  }

  const reading& job_;
  const source_text& source_;
  xml_reader xml_;
  declared_attributes keys_;
};

inline void read_graphml(const reading& job) { graphml_reader(job).read(); }

inline std::string graphml_text(const network& net) {
  struct key {
    std::string domain, name;
    bool is_number;
  };
  std::map<std::string, key> keys;
  const auto data = [&](const std::string& domain, const std::vector<written_attribute>& all) {
    std::string text;
    for (const auto& [name, value, is_number] : all) {
      const std::string id = name == "reliability" ? (domain == "node" ? "node_up" : "link_up")
                                                   : (domain == "edge" ? "link_" : "") + name;
      keys.try_emplace(id, key{domain, name, true}).first->second.is_number &= is_number;
      text += "<data key=\"" + id + "\">" + escape_markup_exactly(value) + "</data>";
    }
    return text;
  };
  std::string body = net.name.empty() ? "" : "    " + data("graph", {{"name", net.name}}) + '\n';
  const std::vector<std::vector<written_attribute>> nodes = node_attributes(net);
  for (vertex_id v = 0; v < nodes.size(); ++v) {
    std::vector<written_attribute> own;
    add_text(own, "label", entry_or_empty(net.labels, v));
    if (const std::optional<position>& at = entry_or_empty(net.positions, v))
      own.insert(own.end(), {{"x", real_text(at->x), true}, {"y", real_text(at->y), true}});
    own.insert(own.end(), nodes[v].begin(), nodes[v].end());
    body += "    <node id=\"" + escape_markup_exactly(net.topology.label(v)) + "\">" + data("node", own) +
            "</node>\n";
  }
  for (edge_id id = 0; id < net.topology.edge_count(); ++id) {
    const edge& e = net.topology.edges()[id];
    body += "    <edge source=\"" + escape_markup_exactly(net.topology.label(e.u)) + "\" target=\"" +
            escape_markup_exactly(net.topology.label(e.v)) + "\">" + data("edge", link_attributes(net, id)) +
            "</edge>\n";
  }
  std::string text =
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<graphml "
      "xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
  for (const auto& [id, k] : keys)
    text += concat("  <key id=\"", id, "\" for=\"", k.domain, "\" attr.name=\"", k.name, "\" attr.type=\"",
                   k.is_number ? "double" : "string", "\"/>\n");
  return text + "  <graph edgedefault=\"undirected\">\n" + body + "  </graph>\n</graphml>\n";
}

}  // namespace netrel::detail
