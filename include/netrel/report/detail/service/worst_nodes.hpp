#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <netrel/report/detail/service/maps.hpp>

namespace netrel::detail {

/// The nodes that are worst served, with their cuts.
class worst_nodes_part : service_wording {
 public:
  explicit worst_nodes_part(const service_wording& words) : service_wording(words) {}

  [[nodiscard]] std::string html() const {
    const service_maps maps(*this);
    const std::string text = "<h2>Who is worst served</h2>\n" + maps.map(true, maps.are_one());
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
          {node_text(net_, node.id) + cuts_text(node.cuts), minutes(node.id) + bar_of_parts(node.id),
           part_minutes(node.id, false), part_minutes(node.id, true),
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
        html_table({"Node", "Minutes down a year",
                    has_switching(model_) ? R"(<i class="repair"></i> Waiting for a repair)" : "",
                    has_switching(model_) ? R"(<i class="switching"></i> Waiting for switching)" : "",
                    found_.served.has_frequencies ? "Outages a year" : "",
                    net_.demands.empty() ? "" : in_unit("Demand")},
                   rows),
        tied > 0 ? concat("<p>As badly served as the last: ", counted(tied, "more node"), ".</p>\n") : "",
        unranked_nodes());
  }

 private:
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

  [[nodiscard]] std::string part_minutes(vertex_id v, bool of_switching) const {
    if (!has_switching(model_)) return "";
    const outage_parts<double>& parts = found_.served.nodes[v].parts.value();
    return prose_number((of_switching ? parts.switching_unavailability() : parts.repair.unavailability) *
                        minutes_a_year);
  }

  /// To the scale of the worst node.
  [[nodiscard]] std::string bar_of_parts(vertex_id v) const {
    if (!has_switching(model_)) return "";
    const outage_parts<double>& parts = found_.served.nodes[v].parts.value();
    const auto piece = [&](const char* style, double chance) {
      return concat("<i class=\"", style, "\" style=\"width:",
                    std::round(100 * chance / found_.served.nodes[found_.worst[0].id].down), "%\"></i>");
    };
    return concat("<span class=\"bar\">", piece("repair", parts.repair.unavailability),
                  piece("switching", parts.switching_unavailability()), "</span>");
  }
};

}  // namespace netrel::detail
