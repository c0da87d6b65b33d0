#pragma once

#include <algorithm>
#include <numeric>
#include <string>
#include <vector>

#include <netrel/report/detail/service_findings.hpp>
#include <netrel/report/detail/shared_parts.hpp>

namespace netrel::detail {

/// Words the findings. Every text from the file passes through `escape_markup`.
class service_page {
 public:
  service_page(const network& net, const network_model<>& model, const sources& supply,
               const service_findings& found, const spelling& spell)
      : net_(net),
        model_(model),
        supply_(supply),
        found_(found),
        spell_(spell),
        unit_(net.demands.empty() ? "nodes" : escape_markup(net.demand_unit)),
        has_one_map_(found.served.nodes.size() <= most_nodes_of_a_small_map || !found.blamed) {}

  [[nodiscard]] std::string html() const {
    return document_text(net_,
                         net_.name.empty() ? "Network service" : "Service in " + escape_markup(net_.name),
                         concat(summary(), in_short(), method(), worst_nodes(), blamed_links(),
                                blamed_sections(), risks(), additions(), assumptions()));
  }

 private:
  [[nodiscard]] std::string amount(double demand) const {
    return prose_number(demand) + (unit_.empty() ? "" : " " + unit_);
  }
  [[nodiscard]] std::string in_unit(const std::string& heading) const { return heading + small_print(unit_); }
  [[nodiscard]] double share_of(double demand) const {
    return found_.total.expected > 0 ? demand / found_.total.expected : 0;
  }
  [[nodiscard]] double all_demand() const {
    return std::accumulate(found_.demands.begin(), found_.demands.end(), 0.0);
  }

  /// The file's name for it, or else its ends. A mere number would say nothing to the reader.
  [[nodiscard]] std::string link_text(edge_id id) const {
    const std::string& name = entry_or_empty(net_.link_ids, id);
    if (name.empty()) return ends_text(net_, id);
    return (name.find_first_not_of("0123456789") == std::string::npos ? "link " : "") + escape_markup(name);
  }

  /// The file's name, if the model's risk is the file's.
  [[nodiscard]] std::string risk_text(std::size_t r) const {
    const named_risk& own = entry_or_empty(net_.risks, r);
    const bool is_same = own.links == model_.risks[r].links && own.nodes == model_.risks[r].nodes;
    return is_same && !own.name.empty() ? escape_markup(own.name) : concat("risk ", r + 1);
  }

  [[nodiscard]] bool has_customers() const {
    return std::any_of(found_.customers.begin(), found_.customers.end(),
                       [](double count) { return count > 0; });
  }

  [[nodiscard]] std::string index_cards() const {
    if (!has_customers()) return "";
    const supply_indices<double> indices =
        indices_of(found_.served.nodes, 1, found_.demands, found_.customers);
    std::string text =
        figure_card("SAIDI", yearly_downtime(indices.saidi), "without service, for a customer a year");
    if (found_.served.has_frequencies)
      text += figure_card("SAIFI", prose_number(indices.saifi), "interruptions for a customer a year");
    if (found_.served.has_frequencies && indices.caidi)
      text += figure_card("CAIDI", yearly_downtime(*indices.caidi), "for an interruption");
    if (found_.served.has_frequencies && indices.maifi > 0)
      text +=
          figure_card("MAIFI", prose_number(indices.maifi), "momentary interruptions for a customer a year");
    return text + figure_card("ASAI", availability_text(indices.asai, side::exact, side::exact),
                              "of customers' time with service");
  }

  [[nodiscard]] std::string summary() const {
    const graph<>& g = net_;
    const std::size_t one_way = count_one_way(g) + model_.one_way_with_sources.size();
    const std::vector<vertex_id>& lost = found_.never_served;
    return concat(
        "<p>", counted(g.vertex_count(), "node"), ", ", counted(g.edge_count(), "link"),
        one_way > 0 ? concat(" (", one_way, " one-way)") : "", " and ",
        counted(supply_.list().size(), "source"), ". A node is served while a working source reaches it. ",
        model_.devices
            ? concat("With ", counted(model_.devices->size(), "device"),
                     ", a fault takes out everything up to the nearest ones.")
            : "No breakers, switches or valves are given, so a fault takes out only its own link or node.",
        pointer_to_notices(net_), "</p>\n<dl class=\"figures\">",
        figure_card(
            "Unserved demand", amount(found_.total.expected),
            concat("on average: ", percent_text(found_.total.share.down), " of ", amount(all_demand()))),
        figure_card("Not supplied", prose_number(found_.total.expected * hours_a_year),
                    (unit_.empty() ? "demand" : unit_) + " &#215; hours a year"),
        index_cards(), "</dl>\n",
        lost.empty()
            ? ""
            : notice_box(concat(counted(lost.size(), "node"),
                                found_.served.sampled ? " had service in no sample" : " can never be served",
                                ", which counts in full above: ",
                                some_of(lost.size(), [&](std::size_t i) { return node_text(net_, lost[i]); }),
                                ".")));
  }

  /// The first row of each table.
  [[nodiscard]] std::string in_short() const {
    if (all_demand() == 0)
      return notice_box(
          "The file gives every node a demand of 0, so none goes unserved, and nothing is to blame.");
    if (found_.worst.empty()) return "";
    const vertex_id worst = found_.worst[0].id;
    std::string text = concat("<p>Worst served is <b>", node_text(net_, worst), "</b>, without service for ",
                              yearly_downtime(found_.served.nodes[worst].down), " a year.");
    std::string culprit;
    double highest = 0;
    const auto consider = [&](const std::vector<element_blame<double>>& list,
                              function_ref<std::string(std::uint32_t)> name) {
      for (std::uint32_t id = 0; id < list.size(); ++id) {
        if (!(list[id].avoidable > highest * (1 + 1e-9))) continue;
        highest = list[id].avoidable;
        culprit = name(id);
      }
    };
    if (found_.blamed) {
      consider(found_.blamed->links, [&](edge_id id) { return link_text(id); });
      consider(found_.blamed->nodes, [&](vertex_id v) { return "node " + node_text(net_, v); });
      consider(found_.blamed->risks, [&](std::uint32_t r) { return risk_text(r); });
    }
    if (highest > 0)
      text += concat(" Most to blame is <b>", culprit, "</b>, for ", percent_text(share_of(highest)),
                     " of the unserved demand.");
    if (!found_.additions.empty()) {
      const link_candidate<double>& link = found_.candidates[found_.additions[0].candidate];
      text += concat(" A new link <b>", ends_text(net_, edge{link.u, link.v}), "</b> would save ",
                     percent_text(1 - found_.additions[0].reliability.down / found_.total.share.down), ".");
    }
    return text + "</p>\n";
  }

  [[nodiscard]] std::string index_limits(const service_enclosure& enclosed) const {
    if (!has_customers()) return "";
    const auto [lower, upper] = indices_bounds(enclosed, 1, found_.demands, found_.customers);
    return concat(", SAIDI between ", yearly_downtime(lower.saidi, side::at_least), " and ",
                  yearly_downtime(upper.saidi, side::at_most),
                  found_.served.has_frequencies
                      ? concat(", and SAIFI between ", figure_text(lower.saifi, 4, side::at_least), " and ",
                               figure_text(upper.saifi, 4, side::at_most))
                      : "");
  }

  [[nodiscard]] std::string method() const {
    if (const std::optional<service_estimate>& drawn = found_.served.sampled) {
      return notice_box(
          concat("This network is too wide for exact figures or close bounds, so these are estimates from ",
                 counted(drawn->samples, "sample"),
                 ", and nothing is guaranteed. With 95% confidence the unserved demand lies between ",
                 figure_text(drawn->confidence_lower, 3, side::at_least), " and ",
                 figure_text(drawn->confidence_upper, 3, side::at_most), ". A node's figure is rough below ",
                 prose_number(std::min(1.0, 100 / static_cast<double>(drawn->samples)) * minutes_a_year, 1),
                 " minutes a year, and so is the order of the nodes."));
    }
    if (!found_.served.bounds) return "<p>These figures are exact.</p>\n";
    const demand_bounds total = unserved_bounds(*found_.served.bounds, found_.demands);
    return concat(
        "<p>This network is too wide for a quick exact answer, so the figures come from guaranteed bounds: "
        "the unserved "
        "demand lies between ",
        figure_text(total.lower, 6, side::at_least), " and ", figure_text(total.upper, 6, side::at_most),
        index_limits(*found_.served.bounds), ". No node's interval is wider than ",
        percent_text(found_.served.bounds->relative_width), " of its value, or of ",
        yearly_downtime(service_options().floor), " a year if that is more.</p>\n");
  }

  [[nodiscard]] std::vector<double> shares_of(const std::vector<element_blame<double>>& list) const {
    std::vector<double> shares;
    shares.reserve(list.size());
    for (const element_blame<double>& element : list) shares.push_back(share_of(element.avoidable));
    return shares;
  }

  /// The members of each risk that has a hundredth of the blame.
  [[nodiscard]] std::vector<edge> at_risk(const std::vector<element_blame<double>>& risks) const {
    std::vector<edge> members;
    for (std::size_t r = 0; r < risks.size(); ++r) {
      if (share_of(risks[r].avoidable) < 0.01) continue;
      for (const edge_id id : model_.risks[r].links) members.push_back(net_.topology.edges()[id]);
      for (const vertex_id v : model_.risks[r].nodes) members.push_back({v, v});
    }
    return members;
  }

  [[nodiscard]] std::string map(bool of_nodes, bool of_links) const {
    map_content content{.sources = supply_.list()};
    if (of_nodes) {
      std::vector<double> chances;
      chances.reserve(found_.served.nodes.size());
      for (vertex_id v = 0; v < found_.served.nodes.size(); ++v)
        chances.push_back(found_.served.is_only_below(v) ? 0 : found_.served.nodes[v].down);
      content.nodes = colour_scale::of_minutes("Minutes down a year", chances);
      for (vertex_id v = 0; v < chances.size(); ++v) {
        if (found_.served.is_only_below(v))
          content.nodes.set_limit(v, found_.served.interval_of(v).unreliability_upper());
      }
      content.named = found_.never_served;
      content.named.insert(content.named.end(), found_.ranking.begin(), found_.ranking.end());
    }
    if (of_links && found_.blamed) {
      content.links = colour_scale::of_shares("Share of the blame", shares_of(found_.blamed->links));
      content.at_risk = at_risk(found_.blamed->risks);
      add_links_to_map(content, net_, found_);
    }
    return map_drawing(net_, found_.places, std::move(content))
        .figure(of_nodes ? "The network, with its nodes coloured by their time without service"
                         : "The network, with its links coloured by their blame");
  }

  [[nodiscard]] std::string cut_text(const service_cut& cut) const {
    std::string text;
    const auto add = [&](const std::string& name) { text += (text.empty() ? "" : " <em>and</em> ") + name; };
    for (const std::size_t r : cut.risks) add(risk_text(r));
    for (const vertex_id v : cut.nodes) add("node " + node_text(net_, v));
    for (const edge_id id : cut.links) add(link_text(id));
    return text;
  }

  [[nodiscard]] std::string cuts_text(const std::vector<service_cut>& cuts) const {
    if (cuts.empty()) return small_print("No cut was found in the time allowed.");
    const auto size = [&](std::size_t i) {
      return cuts[i].links.size() + cuts[i].nodes.size() + cuts[i].risks.size();
    };
    const auto chance = [&](std::size_t i) { return prose_number(cuts[i].chance * minutes_a_year) + " min"; };
    std::string text;
    for (const tied_rows& run :
         rows_with_ties(cuts.size(), 3, 2, [&](std::size_t i) { return concat(size(i), " ", chance(i)); })) {
      if (cuts[run.first].chance < cuts[0].chance / 100) break;
      const std::string names =
          some_of(run.count, [&](std::size_t i) { return cut_text(cuts[run.first + i]); });
      const bool may_be_more = run.first + run.count == most_cuts_of_a_node;
      text += small_print(run.count == 1
                              ? concat(names, ": ", chance(run.first))
                              : concat(may_be_more ? "At least " : "",
                                       counted(run.count, size(run.first) == 1 ? "single failure" : "cut"),
                                       ", each ", chance(run.first), ": ", names));
    }
    return text;
  }

  [[nodiscard]] std::string unranked_nodes() const {
    const std::vector<vertex_id>& nodes = found_.unranked;
    if (nodes.empty()) return "";
    double most = 0;
    for (const vertex_id v : nodes) most = std::max(most, found_.served.interval_of(v).unreliability_upper());
    return concat("<p>Not ranked: ", counted(nodes.size(), "node"), ", known only to be down for less than ",
                  yearly_downtime(most, side::at_most), " a year: ",
                  some_of(nodes.size(), [&](std::size_t i) { return node_text(net_, nodes[i]); }), ".</p>\n");
  }

  [[nodiscard]] std::string switching_minutes(vertex_id v) const {
    if (!has_switching(model_)) return "";
    return prose_number(switching_unavailability(found_.served.nodes[v].parts.value()) * minutes_a_year);
  }

  [[nodiscard]] std::string worst_nodes() const {
    const std::string text = "<h2>Who is worst served</h2>\n" + map(true, has_one_map_);
    if (found_.worst.empty())
      return text +
             (found_.unranked.empty()
                  ? "<p>No node with a demand and a supply is down with a chance of 1e-300 or more.</p>\n"
                  : unranked_nodes());
    const auto minutes = [&](vertex_id v) {
      return prose_number(found_.served.nodes[v].down * minutes_a_year);
    };
    std::string rows;
    for (const badly_served_node& node : found_.worst) {
      rows += html_row(
          {node_text(net_, node.id) + cuts_text(node.cuts), minutes(node.id), switching_minutes(node.id),
           found_.served.has_frequencies ? prose_number(found_.served.nodes[node.id].failure_frequency) : "",
           net_.demands.empty() ? "" : prose_number(found_.demands[node.id])});
    }
    const std::string last = minutes(found_.worst.back().id);
    std::size_t tied = 0;
    for (std::size_t i = found_.worst.size(); i < found_.ranking.size() && minutes(found_.ranking[i]) == last;
         ++i)
      ++tied;
    return concat(
        text, "<p>Under each node are its likeliest cuts: what cuts it off, and for how many minutes a year.",
        has_switching(model_) ? " Those are the faults after which it waits for the repair." : "", "</p>\n",
        html_table({"Node", "Minutes down a year", has_switching(model_) ? "Of those, switching" : "",
                    found_.served.has_frequencies ? "Outages a year" : "",
                    net_.demands.empty() ? "" : in_unit("Demand")},
                   rows),
        tied > 0 ? concat("<p>As badly served as the last: ", counted(tied, "more node"), ".</p>\n") : "",
        unranked_nodes());
  }

  /// Empty if none of them is to blame. `detail` is the small print under one's name.
  [[nodiscard]] std::string blame_table(const std::string& heading, const std::string& noun,
                                        const std::vector<element_blame<double>>& list,
                                        function_ref<std::string(std::uint32_t)> name,
                                        function_ref<std::string(std::uint32_t)> detail) const {
    const std::vector<double> shares = shares_of(list);
    std::vector<std::uint32_t> order = highest_first(shares);
    std::erase_if(order, [&](std::uint32_t id) { return shares[id] < 1e-4; });
    const auto figures = [&](std::size_t i) {
      return percent_text(shares[order[i]]) + prose_number(list[order[i]].added_if_down);
    };
    std::string rows;
    for (const tied_rows& run : rows_with_ties(order.size(), 10, 3, figures)) {
      const std::uint32_t id = order[run.first];
      rows += html_row(
          {run.count == 1
               ? name(id) + small_print(detail(id))
               : concat(counted(run.count, noun), ", each",
                        small_print(
                            some_of(run.count, [&](std::size_t i) { return name(order[run.first + i]); }))),
           percent_text(shares[id]), prose_number(list[id].avoidable), prose_number(list[id].added_if_down)});
    }
    return rows.empty() ? ""
                        : html_table({heading, "Share", in_unit("Blame"), in_unit("Added while down")}, rows);
  }

  [[nodiscard]] std::string blamed_links() const {
    const std::string heading = "<h2>What is to blame</h2>\n";
    if (!found_.blamed)
      return heading +
             "<p>The network is too wide to share out the blame, or to weigh risks and new links, in the "
             "time of a report.</p>\n";
    const study::chosen_blame& blamed = *found_.blamed;
    const std::string tables =
        blame_table(
            "Link", "link", blamed.links, [&](edge_id id) { return link_text(id); },
            [&](edge_id id) {
              return entry_or_empty(net_.link_ids, id).empty() ? "" : ends_text(net_, id);
            }) +
        blame_table(
            "Node", "node", blamed.nodes, [&](vertex_id v) { return node_text(net_, v); },
            [](vertex_id) { return std::string(); });
    return concat(heading,
                  "<p>The blame of a link, node or risk is the unserved demand that would go if it never "
                  "failed. Those that fail "
                  "together each get that blame, so shares can add up to over 100%.",
                  blamed.error > 0 ? concat(" No amount is off by more than ",
                                            figure_text(blamed.error, 1, side::at_most), ".")
                                   : "",
                  "</p>\n", has_one_map_ ? "" : map(false, true),
                  tables.empty() ? "<p>No link or node has 0.01% of the blame.</p>\n" : tables);
  }

  [[nodiscard]] std::string members_text(const std::vector<edge_id>& links,
                                         const std::vector<vertex_id>& nodes) const {
    return some_of(links.size() + nodes.size(), [&](std::size_t i) {
      return i < links.size() ? link_text(links[i]) : "node " + node_text(net_, nodes[i - links.size()]);
    });
  }

  [[nodiscard]] std::string blamed_sections() const {
    if (found_.sections.empty() || !found_.blamed) return "";
    return concat(
        "<h2>Sections that matter</h2>\n<p>A section is all that the devices cannot divide, and stays out "
        "until its fault is repaired. "
        "Its blame is that of its links and nodes together. The network has ",
        counted(found_.sections.size(), "section"), ".</p>\n",
        blame_table(
            "Section", "section", found_.blamed->sections,
            [](std::uint32_t i) { return concat("section ", i + 1); },
            [&](std::uint32_t i) {
              return members_text(found_.sections[i].links, found_.sections[i].nodes);
            }));
  }

  [[nodiscard]] std::string risks() const {
    if (model_.risks.empty() || !found_.blamed) return "";
    const auto members = [&](std::uint32_t r) {
      const shared_risk<double>& risk = model_.risks[r];
      return concat("For ", yearly_downtime(risk.chance.down),
                    " a year it takes down: ", members_text(risk.links, risk.nodes));
    };
    const std::string table = blame_table(
        "Risk", "risk", found_.blamed->risks, [&](std::uint32_t r) { return risk_text(r); }, members);
    return concat(
        "<h2>Risks that matter</h2>\n<p>A shared risk takes its members down together. The model has ",
        counted(model_.risks.size(), "risk"), table.empty() ? ", and none with 0.01% of the blame" : "",
        ".</p>\n", table);
  }

  [[nodiscard]] std::string additions() const {
    if (!found_.blamed) return "";
    std::string rows;
    double before = found_.total.expected;
    for (const link_addition<double>& addition : found_.additions) {
      const double after = addition.reliability.down * all_demand();
      const double saved = std::exchange(before, after) - after;
      rows += html_row({new_link_text(net_, found_.candidates[addition.candidate]),
                        percent_text(share_of(saved)), prose_number(saved), prose_number(after)});
    }
    return additions_text(
        net_, found_, spell_,
        html_table({"New link", "Share saved", in_unit("Saves"), in_unit("Left unserved")}, rows));
  }

  [[nodiscard]] std::string device_assumptions() const {
    if (!model_.devices)
      return advice(
          "<li>SAIDI and SAIFI are too low wherever a fault trips a breaker or closes valves; {.devices} "
          "names those.</li>\n",
          spell_);
    const bool adds_ties = !found_.candidates.empty() && found_.candidates[0].tie_time;
    return concat(
        "<li>Devices never fail. ",
        has_switching(model_)
            ? "Repairs may overlap, and switching takes one fault at a time. What switching ends within five "
              "minutes counts in "
              "MAIFI, and not in SAIFI or SAIDI. What is added while something is down is for its repair. "
            : "",
        adds_ties ? "A new link is a tie, which takes as long to close as the slowest tie that there is."
                  : "A new link has a valve at each end.",
        "</li>\n");
  }

  [[nodiscard]] std::string assumptions() const {
    return concat(
        "<h2>What this assumes</h2>\n<ul><li>Connectivity alone: a source has no limit, a tank never runs "
        "dry, and a link carries any "
        "load. Real shortfalls are at least as large.</li>\n<li>",
        chances_text(model_.links, model_.nodes), " Failures are independent",
        model_.risks.empty()         ? ""
        : model_.risks_are_exclusive ? ", but for the shared risks, of which at most one strikes"
                                     : ", but for the shared risks",
        ". A year has 8,760 hours.</li>\n", device_assumptions(),
        net_.demands.empty() ? "<li>The file gives no demands, so each node has 1.</li>\n" : "",
        net_.customers.empty() ? "<li>Each node with a demand counts as one customer.</li>\n" : "",
        "<li>Nodes with neither demand nor customers are on the map, but not among the worst served.</li>\n",
        found_.served.has_frequencies ? ""
        : found_.served.sampled
            ? "<li>Sampling gives no frequencies, and so no SAIFI or CAIDI.</li>\n"
            : advice("<li>SAIFI and CAIDI need a failure rate and a repair time, with their unit, for all "
                     "that can fail: from the file, or from {.mtbf} and {.mttr}.</li>\n",
                     spell_),
        "</ul>\n");
  }

  const network& net_;
  const network_model<>& model_;
  const sources& supply_;
  const service_findings& found_;
  const spelling& spell_;
  std::string unit_;
  bool has_one_map_;  // a crowded one cannot show the colours of both nodes and links
};

}  // namespace netrel::detail
