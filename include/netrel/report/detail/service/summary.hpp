#pragma once

#include <string>
#include <vector>

#include <netrel/report/detail/service/wording.hpp>

namespace netrel::detail {

/// The opening of the page, and its assumptions.
class service_summary : service_wording {
 public:
  explicit service_summary(const service_wording& words) : service_wording(words) {}

  [[nodiscard]] std::string opening() const { return summary() + parts_of_saidi() + in_short() + method(); }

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

 private:
  [[nodiscard]] std::string not_supplied_card() const {
    const double unit_hours = found_.total.expected * hours_a_year;
    if (flow_unit_ != nullptr)
      return figure_card("Not supplied", prose_number(unit_hours * flow_unit_->sum_in_an_hour),
                         escape_markup(flow_unit_->sum_unit) + " a year");
    return figure_card("Not supplied", prose_number(unit_hours),
                       net_.demands.empty() ? "node-hours a year"
                                            : "hours a year of one " +
                                                  (unit_.empty() ? "unit of demand" : escape_markup(unit_)));
  }

  [[nodiscard]] std::string parts_of_saidi() const {
    if (!has_switching(model_) || !has_customers()) return "";
    const double all = std::accumulate(found_.customers.begin(), found_.customers.end(), 0.0);
    double repair = 0;
    double switching = 0;
    for (vertex_id v = 0; v < found_.customers.size(); ++v) {
      const outage_parts<double>& parts = found_.served.nodes[v].parts.value();
      repair += found_.customers[v] / all * parts.repair.unavailability;
      switching += found_.customers[v] / all * parts.sustained.unavailability;
    }
    return concat("<p>In a year, a customer waits <b>", yearly_downtime(repair), "</b> for repairs, and <b>",
                  yearly_downtime(switching), "</b> for switching.</p>\n");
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
        not_supplied_card(), index_cards(), "</dl>\n",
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
    if (!found_.new_devices.empty()) {
      const proposed_device& best = found_.new_devices[0];
      text += concat(" A new ", escape_markup(best.kind), " on <b>", link_text(best.link), "</b> at <b>",
                     node_text(net_, best.node), "</b> would save ", percent_text(best.share_saved),
                     has_customers() ? " of SAIDI." : ".");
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
};

}  // namespace netrel::detail
