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
