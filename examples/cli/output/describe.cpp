#include "output/describe.hpp"

namespace netrel::cli {

value describe(const network& net) {
  value result;
  if (!net.name.empty()) result["name"] = net.name;
  result.set("vertices", net.topology.vertex_count()).set("edges", net.topology.edge_count());
  return result;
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
