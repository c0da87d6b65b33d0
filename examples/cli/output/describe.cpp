#include "output/describe.hpp"

namespace netrel::cli {

value describe(const network& net) {
  value result;
  if (!net.name.empty()) result["name"] = net.name;
  result.set("vertices", net.topology.vertex_count()).set("edges", net.topology.edge_count());
  return result;
}

value& add_model(value& result, const network& net, const std::optional<sources>& supply) {
  if (supply) result["sources"] = supply->list().size();
  if (!net.risks.empty()) result["shared_risks"] = net.risks.size();
  std::size_t one_way = 0;
  for (edge_id id = 0; net.topology.has_one_way_edges() && id < net.topology.edge_count(); ++id)
    one_way += net.topology.is_one_way(id) ? 1 : 0;
  return one_way == 0 ? result : result.set("one_way_links", one_way);
}

value& add_ends(value& result, const network& net, edge e) {
  result.set("source", net.topology.label(e.u)).set("target", net.topology.label(e.v));
  if (!net.labels.empty())
    result.set("source_label", net.node_name(e.u)).set("target_label", net.node_name(e.v));
  return result;
}

value& add_link(value& result, const network& net, edge_id id) {
  if (!net.link_ids.empty()) result["id"] = detail::entry_or_empty(net.link_ids, id);
  return add_ends(result, net, net.topology.edges()[id]);
}

value& add_node(value& result, const network& net, vertex_id v) {
  result["id"] = net.topology.label(v);
  return net.labels.empty() ? result : result.set("label", net.node_name(v));
}

std::string link_name(const network& net, edge_id id) {
  const std::string& own = detail::entry_or_empty(net.link_ids, id);
  return own.empty()
             ? net.node_name(net.topology.edges()[id].u) + '-' + net.node_name(net.topology.edges()[id].v)
             : own;
}

value& add_cut(value& result, const network& net, const std::vector<edge_id>& links,
               const std::vector<vertex_id>& nodes) {
  value link_list = value::list();
  value node_list = value::list();
  std::string link_names;
  std::string node_names;
  for (const edge_id id : links) {
    add_link(link_list.push_back({}).set("link", id), net, id);
    link_names += (link_names.empty() ? "" : ", ") + link_name(net, id);
  }
  for (const vertex_id v : nodes) {
    node_list.push_back(net.topology.label(v));
    node_names += (node_names.empty() ? "" : ", ") + net.node_name(v);
  }
  return result.set("links", std::move(link_list).shown_as(link_names))
      .set("nodes", std::move(node_list).shown_as(node_names));
}

value in_one_cell(value list, const char* separator) {
  std::string text;
  for (const value& item : list.items()) text += (text.empty() ? "" : separator) + item.shown();
  return std::move(list).shown_as(std::move(text));
}

std::string some_names(const network& net, const std::vector<vertex_id>& nodes) {
  constexpr std::size_t most = 6;
  std::string text;
  for (std::size_t i = 0; i < std::min(nodes.size(), most); ++i)
    text += (i > 0 ? ", " : "") + detail::quote(net.node_name(nodes[i]));
  return nodes.size() > most ? detail::concat(text, " and ", nodes.size() - most, " more") : text;
}

value describe(const big_int& count) {
  return value::digits(count >= 0 && count <= UINT64_MAX ? std::to_string(count.convert_to<std::uint64_t>())
                                                         : count.str());
}

value describe(const std::vector<big_int>& counts) {
  value list = value::list();
  for (const big_int& count : counts) list.push_back(describe(count));
  return list;
}

value describe_jumps(const std::vector<std::size_t>& jumps) {
  value list = value::list();
  std::string line;
  for (const std::size_t jump : jumps) line += (line.empty() ? "" : " ") + list.push_back(jump).text();
  return std::move(list).shown_as(line);
}

}  // namespace netrel::cli
