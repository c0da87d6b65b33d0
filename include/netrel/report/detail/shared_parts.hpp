#pragma once

#include <algorithm>
#include <functional>
#include <string>

#include <netrel/report/detail/analysis.hpp>
#include <netrel/report/detail/document.hpp>
#include <netrel/report/detail/map_drawing.hpp>

namespace netrel::detail {

using spelling = std::function<std::string(const std::string&)>;

/// Markup of our own that names options or studies, as the front end spells them.
inline std::string advice(std::string markup, const spelling& spell) {
  for (std::size_t at = 0; (at = markup.find('{', at)) != std::string::npos;) {
    const std::string mark = markup.substr(at, markup.find('}', at) + 1 - at);
    std::string name = spell ? spell(mark) : mark;
    std::erase(name, '`');
    name = "<code>" + escape_markup(name) + "</code>";
    markup.replace(at, mark.size(), name);
    at += name.size();
  }
  return markup;
}

/// The file's name for it, or else its ends, as plain text. A mere number would say nothing to the reader.
inline std::string plain_link_name(const network& net, edge_id id) {
  const std::string& name = entry_or_empty(net.link_ids, id);
  if (name.empty()) return plain_ends(net, net.topology.edges()[id], net.topology.is_one_way(id));
  return (name.find_first_not_of("0123456789") == std::string::npos ? "link " : "") + name;
}

/// The file's name, if the model's risk is the file's.
inline std::string plain_risk_name(const network& net, const network_model<>& model, std::size_t r) {
  const named_risk& own = entry_or_empty(net.risks, r);
  const bool is_same = own.links == model.risks[r].links && own.nodes == model.risks[r].nodes;
  return is_same && !own.name.empty() ? own.name : concat("risk ", r + 1);
}

inline std::string members_text(const network& net, const std::vector<edge_id>& links,
                                const std::vector<vertex_id>& nodes) {
  return some_of(links.size() + nodes.size(), [&](std::size_t i) {
    return i < links.size() ? escape_markup(plain_link_name(net, links[i]))
                            : "node " + node_text(net, nodes[i - links.size()]);
  });
}

/// The members of each risk that has a share of a hundredth. A node is a loop.
inline std::vector<edge> members_at_risk(const network& net, const network_model<>& model,
                                         const std::vector<double>& shares) {
  std::vector<edge> members;
  for (std::size_t r = 0; r < shares.size(); ++r) {
    if (shares[r] < 0.01) continue;
    for (const edge_id id : model.risks[r].links) members.push_back(net.topology.edges()[id]);
    for (const vertex_id v : model.risks[r].nodes) members.push_back({v, v});
  }
  return members;
}

/// The nodes, links and risks, each with its name and its own downtime.
inline explorer_facts named_things(const network& net, const network_model<>& model) {
  explorer_facts facts;
  auto& [nodes, links, risks, sections] = facts.kinds;
  const auto downtime = [](const probability<double>& chance) {
    return chance.down > 0 ? yearly_downtime(chance.down) : "";
  };
  nodes.headings = links.headings = {"Broken a year"};
  risks.headings = {"In force a year"};
  for (vertex_id v = 0; v < net.topology.vertex_count(); ++v) {
    const std::string& id = net.topology.label(v);
    nodes.things.push_back({net.node_name(v), id == net.node_name(v) ? "" : id, {downtime(model.nodes[v])}});
  }
  for (edge_id id = 0; id < net.topology.edge_count(); ++id)
    links.things.push_back({plain_link_name(net, id),
                            entry_or_empty(net.link_ids, id).empty()
                                ? ""
                                : plain_ends(net, net.topology.edges()[id], net.topology.is_one_way(id)),
                            {downtime(model.links[id])}});
  for (std::size_t r = 0; r < model.risks.size(); ++r) {
    const shared_risk<double>& risk = model.risks[r];
    risks.things.push_back({plain_risk_name(net, model, r),
                            "",
                            {downtime(risk.chance)},
                            explorer_facts::members_of(risk.links, risk.nodes)});
  }
  return facts;
}

/// The new links are drawn, and their ends are named before those of the links that weigh most.
inline void add_links_to_map(map_content& content, const network& net, const findings& found) {
  for (const link_addition<double>& addition : found.additions) {
    const link_candidate<double>& link = found.candidates[addition.candidate];
    content.new_links.push_back({link.u, link.v});
    content.named.insert(content.named.end(), {link.u, link.v});
  }
  for (const vertex_id v : ends_of_links(net, highest_first(content.links.values())))
    content.named.push_back(v);
}

inline std::string new_link_text(const network& net, const link_candidate<double>& link) {
  const std::span<const edge> old = net.topology.edges();
  const bool doubles = std::any_of(
      old.begin(), old.end(), [&](edge e) { return e == edge{link.u, link.v} || e == edge{link.v, link.u}; });
  return ends_text(net, edge{link.u, link.v}) + small_print(doubles ? "A second link between them" : "");
}

/// The section that holds the `table` of the new links, if there are any.
inline std::string additions_text(const network& net, const findings& found, const spelling& spell,
                                  const std::string& table) {
  const std::string heading = "<h2>Links worth adding</h2>\n";
  const std::string haste =
      found.all_candidates_were_tried ? "" : " Not all candidates could be weighed in the time of a report.";
  if (found.additions.empty())
    return concat(heading, "<p>No short link was found that would save 0.1% by itself.", haste, "</p>\n");
  return concat(
      heading, "<p>Chosen greedily from ", counted(found.candidates.size(), "promising link"),
      has_map(net) ? " between nearby nodes"
                   : concat(" between nodes at most ", most_hops_of_a_new_link, " links apart"),
      ", each two-way, in no shared risk, and as reliable as the median link. Each row assumes those above "
      "it.",
      found.additions_are_exact ? ""
                                : " The savings come from bounds, and are good to about 0.1% of the total.",
      haste,
      advice(" Cost and terrain are not considered: {design_links} weighs your own candidates.</p>\n", spell),
      table);
}

}  // namespace netrel::detail
