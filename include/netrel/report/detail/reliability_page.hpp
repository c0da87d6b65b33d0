#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/report/detail/curve_drawing.hpp>
#include <netrel/report/detail/shared_parts.hpp>

namespace netrel::detail {

/// Words the findings. Every name from the file passes through `escape_markup`.
class reliability_page {
 public:
  reliability_page(const network& net, const network_model<>& model, buffer<bool> terminal,
                   const reliability_findings& found, const spelling& spell)
      : net_(net),
        model_(model),
        terminal_(std::move(terminal)),
        found_(found),
        spell_(spell),
        is_exact_(found.headline.method == study::method::exact) {}

  [[nodiscard]] std::string html() const {
    const std::string title =
        net_.name.empty() ? "Network reliability" : "Reliability of " + escape_markup(net_.name);
    return document_text(net_, title,
                         concat(summary(), dead_ends(), weak_links(), risks(), curve(), cuts(), additions()),
                         facts());
  }

 private:
  static constexpr std::size_t most_rows = 10;
  static constexpr std::size_t least_tied = 5;
  static constexpr double least_double = 1e-300;  // below this, digits underflow

  [[nodiscard]] side if_enclosed(side direction) const { return is_exact_ ? side::exact : direction; }

  /// An unreliability, and the downtime that it means.
  [[nodiscard]] std::array<std::string, 2> downside(double chance_down, bool is_exact) const {
    if (found_.can_fail && chance_down < least_double) return {"under 1e-300", "under 1e-290 seconds"};
    const std::string sign = is_exact ? "" : "&#8804; ";
    const side direction = is_exact ? side::exact : side::at_most;
    return {sign + figure_text(chance_down, 5, direction), sign + yearly_downtime(chance_down, direction)};
  }

  [[nodiscard]] std::size_t link_count() const { return net_.topology.edge_count(); }

  /// The links whose loss alone parts the terminals.
  [[nodiscard]] buffer<bool> bridges() const {
    buffer<bool> is_bridge(link_count());
    for (const service_cut& cut : found_.cuts) {
      if (cut.links.size() == 1) is_bridge[cut.links[0]] = true;
    }
    return is_bridge;
  }

  [[nodiscard]] std::string nines_text() const {
    if (found_.value.down < least_double) return found_.can_fail ? "over 300" : "&#8734;";
    const double nines =
        rounded_to_side(std::abs(std::log10(found_.value.down)), 0.01, if_enclosed(side::at_least));
    return (is_exact_ ? "" : "&#8805; ") + number_text(nines, 2, std::chars_format::fixed);
  }

  [[nodiscard]] std::string reliability_text() const {
    const auto [up_side, down_side] = found_.value;
    const std::string sign = is_exact_ ? "" : "&#8805; ";
    if (found_.can_fail && down_side < least_double) return "over 1 &#8722; 1e-300";
    if (is_exact_ && found_.can_work && up_side < least_double) return "under 1e-300";
    return sign + availability_text(found_.value, if_enclosed(side::at_least), if_enclosed(side::at_most));
  }

  [[nodiscard]] std::string summary() const {
    const probability<double>& value = found_.value;
    std::string text =
        concat("<p>", counted(terminal_.size(), "node"), " and ", counted(link_count(), "link"), ". ",
               chances_text(model_.links, model_.nodes), " ", "The network works while ",
               terminals_are_all() ? "all its nodes" : "the terminals, marked in blue,", " are connected.",
               pointer_to_notices(net_), "</p>\n<dl class=\"figures\">",
               figure_card("Reliability", reliability_text()), figure_card("Nines", nines_text()),
               figure_card("Downtime a year", downside(value.down, is_exact_)[1]),
               figure_card("Unreliability", downside(value.down, is_exact_)[0]), "</dl>\n");
    const std::string rough = " Criticality is estimated from the smallest and the likeliest cuts.";
    if (is_exact_)
      return concat(text, "<p>These figures are exact, for failures that are independent",
                    model_.risks.empty() ? "." : " but for the shared risks.",
                    found_.details_are_exact ? "" : rough, "</p>\n");
    const enclosure interval = found_.whole.bounds.value_or(enclosure());
    return text + notice_box(concat("This network is too wide for an exact report, so the figures come from "
                                    "a certified enclosure: the unreliability lies between ",
                                    figure_text(interval.unreliability_lower(), 10, side::at_least), " and ",
                                    figure_text(interval.unreliability_upper(), 10, side::at_most), ".",
                                    sampled(), rough));
  }

  [[nodiscard]] std::string sampled() const {
    if (!found_.whole.sampled) return "";
    return concat(" Sampling, which guarantees nothing, puts it at ",
                  number_text(found_.whole.sampled->down, 3),
                  found_.whole.sampled->converged
                      ? ", with a standard error of " + number_text(found_.whole.sampled->standard_error, 1)
                      : ", roughly",
                  ".");
  }

  /// Where many bridges explain most of the figure, it measures their number and little else.
  [[nodiscard]] std::string dead_ends() const {
    constexpr std::size_t many = 5;
    std::size_t count = 0;
    double log_all_up = 0;
    for (const service_cut& cut : found_.cuts) {
      if (cut.links.size() > 1 || cut.chance == 0) continue;
      ++count;
      log_all_up += std::log1p(-cut.chance);
    }
    const double share = -std::expm1(log_all_up) / found_.whole.value.down;
    if (count < many || !(share > 0.5) || !terminals_are_all()) return "";
    return notice_box(
        concat("<b>This figure is ruled by dead ends.</b> The network has ", counted(count, "bridge"),
               ": links that are the only way to some node. One of them is down for ",
               is_exact_ ? "" : "about ", percent_text(std::min(share, 1.0)),
               advice(" of the downtime, and one small node cut off counts as much as the whole network. To "
                      "ask who loses service, for how long and why, name the nodes that supply the others "
                      "with {.sources}, or give {.nodes} a table of sources and demands. To ask only about "
                      "the nodes that matter, name them with {.terminals}.",
                      spell_)));
  }

  [[nodiscard]] bool terminals_are_all() const {
    return std::find(terminal_.begin(), terminal_.end(), false) == terminal_.end();
  }

  [[nodiscard]] std::string map() const {
    map_content content{.links = colour_scale::of_shares("Criticality", found_.criticality)};
    for (vertex_id v = 0, count = terminals_are_all() ? 0 : static_cast<vertex_id>(terminal_.size());
         v < count; ++v) {
      if (terminal_[v]) content.terminals.push_back(v);
    }
    content.named = content.terminals;
    content.at_risk = members_at_risk(net_, model_, found_.risk_criticality);
    add_links_to_map(content, net_, found_);
    return map_drawing(net_, found_.places, std::move(content))
        .figure("The network, with its links coloured by criticality");
  }

  [[nodiscard]] std::string weak_links() const {
    const std::vector<edge_id> order = highest_first(found_.criticality);
    const std::string text =
        "<h2>Weak links</h2>\n<p>A link's criticality is the share of the downtime that would go if it never "
        "failed.</p>\n" +
        map();
    if (order.empty())
      return text + (found_.details_are_exact ? "<p>Making any one link perfect would change nothing.</p>\n"
                                              : "<p>No link was found to stand out.</p>\n");
    const buffer<bool> is_bridge = bridges();
    const auto chance = [&](std::size_t i) { return number_text(model_.links[order[i]].down, 4); };
    const auto share = [&](std::size_t i) { return percent_text(found_.criticality[order[i]]); };
    const auto kind = [&](std::size_t i) { return is_bridge[order[i]] ? "bridge" : "link"; };
    std::string rows;
    for (const tied_rows& run : rows_with_ties(order.size(), most_rows, least_tied, [&](std::size_t i) {
           return concat(chance(i), kind(i), share(i));
         })) {
      if (!rows.empty() && found_.criticality[order[run.first]] < 1e-6) break;
      const std::string names =
          some_of(run.count, [&](std::size_t i) { return ends_text(net_, order[run.first + i]); });
      rows += html_row({run.count == 1 ? names
                                       : concat(counted(run.count, kind(run.first)), ", each ",
                                                share(run.first), small_print(names)),
                        chance(run.first), share(run.first)});
    }
    return text + html_table({"Link", "Down", "Criticality"}, rows);
  }

  [[nodiscard]] std::string risks() const {
    if (model_.risks.empty()) return "";
    std::vector<std::uint32_t> order = highest_first(found_.risk_criticality);
    order.resize(std::min(order.size(), most_rows));
    std::string rows;
    for (const std::uint32_t r : order) {
      const shared_risk<double>& risk = model_.risks[r];
      rows += html_row({escape_markup(plain_risk_name(net_, model_, r)) +
                            small_print("It takes down: " + members_text(net_, risk.links, risk.nodes)),
                        number_text(risk.chance.down, 4), percent_text(found_.risk_criticality[r])});
    }
    return concat(
        "<h2>Risks that matter</h2>\n<p>A shared risk takes its members down together. The model has ",
        counted(model_.risks.size(), "risk"),
        model_.risks_are_exclusive ? ", of which at most one strikes" : "", ".",
        rows.empty() ? " None was found to matter.</p>\n" : "</p>\n",
        rows.empty() ? "" : html_table({"Risk", "Strikes", "Criticality"}, rows));
  }

  [[nodiscard]] explorer_facts facts() const {
    using kind = explorer_facts::kind;
    explorer_facts all = named_things(net_, model_);
    for (const auto& [of, shares] :
         {std::pair(kind::link, &found_.criticality), {kind::risk, &found_.risk_criticality}}) {
      all.kinds[of].headings.emplace_back(found_.details_are_exact ? "Criticality" : "Criticality, roughly");
      all.kinds[of].cut_title = "Likely cuts that it is part of:";
      for (std::size_t i = 0; i < shares->size(); ++i)
        all.kinds[of].things[i].figures.push_back(percent_text((*shares)[i]));
    }
    all.kinds[kind::node].cut_title = "Likely cuts among its links:";
    std::vector<service_cut> cuts = found_.cuts;
    for (const auto* more : {&found_.larger_cuts, &found_.risk_cuts})
      cuts.insert(cuts.end(), more->begin(), more->end());
    sort_stably(cuts, [](const service_cut& a, const service_cut& b) { return a.chance > b.chance; });
    for (const service_cut& cut : cuts) {
      for (const vertex_id v : ends_of_links(net_, cut.links)) {
        std::vector<std::size_t>& own = all.kinds[kind::node].things[v].cuts;
        if (own.size() < explorer_facts::most_cuts_shown && (own.empty() || own.back() != all.cuts.size()))
          own.push_back(all.cuts.size());
      }
      all.add_cut(explorer_facts::members_of(cut.links, {}, cut.risks),
                  "for " + yearly_downtime(cut.chance) + " a year", [](kind) { return true; });
    }
    return all;
  }

  [[nodiscard]] std::string curve() const {
    const bool on_curve = are_alike(model_.links) && !any_can_fail(model_.nodes) && model_.risks.empty();
    const bool with_band = !found_.details_are_exact || band_is_telling(found_.curve);
    return concat(
        "<h2>With better or worse links</h2>\n<p>All links alike, and perfect nodes",
        model_.risks.empty() ? ". " : ", without the risks. ",
        !found_.details_are_exact ? "The band is a certified enclosure, and the line is its middle."
        : with_band
            ? "The line is exact, and the band lies between the tightest bounds from cuts and spanning trees."
            : "The line is exact.",
        on_curve ? " The dot is this network." : "", "</p>\n",
        curve_drawing(
            found_.curve, with_band,
            on_curve ? std::optional(position{model_.links[0].down, found_.value.down}) : std::nullopt));
  }

  [[nodiscard]] std::string cuts() const {
    const std::string heading = "<h2>Smallest cuts</h2>\n";
    if (found_.cuts.empty()) {
      return heading + (std::count(terminal_.begin(), terminal_.end(), true) == 1
                            ? "<p>A single terminal cannot be cut off.</p>\n"
                            : "<p>The network is disconnected even with every link up.</p>\n");
    }
    const auto least = std::count_if(found_.cuts.begin(), found_.cuts.end(), [&](const service_cut& c) {
      return c.links.size() == found_.edge_connectivity;
    });
    const bool all_counted =
        found_.cuts_are_complete || found_.cuts.back().links.size() > found_.edge_connectivity;
    std::string text =
        concat(heading, "<p>It takes the loss of ", counted(found_.edge_connectivity, "link"),
               " to disconnect the network, which can happen in ", all_counted ? "" : "over ",
               counted(static_cast<std::size_t>(least), "way"), ".</p>\n", cut_table(found_.cuts));
    if (!found_.larger_cuts.empty())
      text += "<p>These have more links, but are among the likeliest to fail.</p>\n" +
              cut_table(found_.larger_cuts);
    if (!found_.risk_cuts.empty())
      text += "<p>These are shared risks, alone or with one link.</p>\n" + cut_table(found_.risk_cuts);
    return text;
  }

  [[nodiscard]] std::string cut_table(std::span<const service_cut> cuts) const {
    const auto chance = [&](std::size_t i) { return number_text(cuts[i].chance, 3); };
    const auto names = [&](std::size_t i) {
      std::string text =
          cuts[i].risks.empty() ? "" : escape_markup(plain_risk_name(net_, model_, cuts[i].risks[0]));
      for (const edge_id id : cuts[i].links)
        text += (text.empty() ? "" : ", <em>and</em> ") + ends_text(net_, id);
      return text;
    };
    std::string rows;
    for (const tied_rows& run : rows_with_ties(cuts.size(), 2 * most_rows, least_tied, [&](std::size_t i) {
           return concat(cuts[i].links.size(), " ", chance(i));
         })) {
      const std::string some = some_of(run.count, [&](std::size_t i) { return names(run.first + i); });
      const bool may_be_more = cuts[run.first].risks.empty() && !found_.cuts_are_complete &&
                               cuts[run.first].links.size() == found_.cuts.back().links.size();
      const std::size_t links = cuts[run.first].links.size();
      const std::string size = cuts[run.first].risks.empty() ? counted(links, "link")
                               : links == 0                  ? "a risk"
                                                             : "a risk and a link";
      rows += html_row({run.count == 1 ? some
                                       : concat(may_be_more ? "At least " : "", counted(run.count, "cut"),
                                                " of ", size, ", each", small_print(some)),
                        chance(run.first)});
    }
    return html_table({cuts[0].risks.empty() ? "Links that fail together" : "What fails together", "Chance"},
                      rows);
  }

  [[nodiscard]] std::string additions() const {
    std::string rows;
    for (const auto& [candidate, value] : found_.additions) {
      const auto [chance, time] = downside(value.down, found_.additions_are_exact);
      rows += html_row({new_link_text(net_, found_.candidates[candidate]), chance, time});
    }
    return additions_text(net_, found_, spell_,
                          html_table({"New link", "Unreliability", "Downtime a year"}, rows));
  }

  const network& net_;
  const network_model<>& model_;
  buffer<bool> terminal_;
  const reliability_findings& found_;
  const spelling& spell_;
  bool is_exact_;
};

}  // namespace netrel::detail
