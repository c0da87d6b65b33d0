#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/report/detail/drawings.hpp>

namespace netrel::detail {

/// The policy forbids scripts and every fetch, whatever a name in the file may hold.
inline constexpr std::string_view report_head = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<style>
:root { color-scheme: light dark; --ink: #1c2430; --soft: #5b6675; --paper: #fff; --card: #f3f5f8; --rule: #d9dee6;
  --blue: #1f66c1; --green: #0c8a5f; --c0: #b9c2cf; --c1: #e9c46a; --c2: #f09a3e; --c3: #dd5429; --c4: #96102b; }
@media (prefers-color-scheme: dark) { :root { --ink: #e6eaf0; --soft: #9aa6b5; --paper: #14181f; --card: #1e252f;
  --rule: #323c4a; --blue: #6aa9f5; --green: #3ecf9b; --c0: #46505e; --c1: #8a7437; --c2: #cf8531; --c3: #f26a3d; --c4: #ff4d6d; } }
body { font: 16px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--paper); max-width: 60rem;
  margin: 0 auto; padding: 1.5rem; overflow-wrap: anywhere; }
h1 { margin: 0; } h2 { margin: 2.2rem 0 .3rem; font-size: 1.25rem; } p { margin: .4rem 0; color: var(--soft); }
.figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(12rem, 1fr)); gap: .8rem; margin: 1.2rem 0; }
.figures div { background: var(--card); border-radius: .5rem; padding: .7rem 1rem; }
dt { color: var(--soft); font-size: .9rem; } dd { margin: 0; font-size: 1.3rem; font-weight: 600; }
.notice { border-left: .25rem solid var(--c2); background: var(--card); padding: .6rem 1rem; color: var(--ink); }
table { border-collapse: collapse; width: 100%; } th { text-align: left; color: var(--soft); font-weight: 500; }
th, td { padding: .3rem .6rem .3rem 0; border-bottom: 1px solid var(--rule); }
th + th, td + td { text-align: right; font-variant-numeric: tabular-nums; overflow-wrap: normal; }
svg { width: 100%; } svg path, polyline { fill: none; stroke-linecap: round; }
text { text-anchor: middle; fill: var(--soft); font-size: 14px; }
.map text { font-size: 11px; fill: var(--ink); stroke: var(--paper); stroke-width: 3; paint-order: stroke; pointer-events: none; }
.c0 { color: var(--c0); stroke-width: 1.2; } .c1 { color: var(--c1); stroke-width: 1.6; } .c2 { color: var(--c2); stroke-width: 2; }
.c3 { color: var(--c3); stroke-width: 2.8; } .c4 { color: var(--c4); stroke-width: 4; } .link, .new { stroke: currentColor; }
.new { color: var(--green); stroke-width: 3; stroke-dasharray: 1 6; } .node { fill: var(--ink); } .terminal, .value + .here { fill: var(--blue); }
.key span { white-space: nowrap; margin-right: 1rem; }
.key i { display: inline-block; width: 1.4rem; border-top: 4px solid; vertical-align: middle; } .key .new { border-top-style: dotted; }
.grid { stroke: var(--rule); } .band { fill: var(--blue); opacity: .16; } .value { stroke: var(--blue); stroke-width: 2.5; }
</style>
)";

inline std::string counted(std::size_t count, const char* noun) {
  return concat(count, " ", noun, count == 1 ? "" : "s");
}

/// A figure that is given as "at least" or "at most" must not be rounded past the truth.
enum class side { exact, at_least, at_most };

inline double rounded_to_side(double value, double unit, side direction) {
  if (direction == side::exact || !std::isfinite(value / unit)) return value;
  return unit * (direction == side::at_most ? std::ceil(value / unit) : std::floor(value / unit));
}

inline std::string figure_text(double value, int digits, side direction) {
  return number_text(
      rounded_to_side(value, std::pow(10, std::floor(std::log10(value)) + 1 - digits), direction), digits);
}

/// The time that something is down in a year of 365.25 days, in the unit that suits it.
inline std::string yearly_downtime(double chance_down, side direction) {
  constexpr std::array<std::pair<double, const char*>, 4> units{
      {{86400, " days"}, {3600, " hours"}, {60, " minutes"}, {1, " seconds"}}};
  const double seconds = chance_down * 365.25 * 86400;
  const auto [length, name] = *std::find_if(units.begin(), units.end() - 1,
                                            [&](const auto& unit) { return seconds >= 2 * unit.first; });
  return figure_text(seconds / length, 3, direction) + name;
}

/// Words the findings. Every name from the file passes through `escape_markup`.
class report_page {
 public:
  report_page(const network& net, const std::vector<probability<double>>& given, buffer<bool> terminal,
              const report_findings& found)
      : net_(net), given_(given), terminal_(std::move(terminal)), found_(found) {}

  [[nodiscard]] std::string html() const {
    const std::string title =
        net_.name.empty() ? "Network reliability" : "Reliability of " + escape_markup(net_.name);
    return concat(report_head, "<title>", title, "</title></head><body>\n<h1>", title, "</h1>\n", summary(),
                  weak_links(), curve(), cuts(), additions(), "</body></html>\n");
  }

 private:
  static constexpr std::size_t most_rows = 10;
  static constexpr double least_double = 1e-300;  // below this, digits underflow

  static std::string row(std::initializer_list<std::string> cells, const std::string& tag = "td") {
    std::string text = "<tr>";
    for (const std::string& cell : cells) text += concat('<', tag, '>', cell, "</", tag, '>');
    return text + "</tr>\n";
  }

  [[nodiscard]] side if_enclosed(side direction) const { return found_.exact ? side::exact : direction; }

  /// An unreliability, and the downtime that it means.
  [[nodiscard]] std::array<std::string, 2> downside(double chance_down) const {
    if (found_.can_fail && chance_down < least_double) return {"under 1e-300", "under 1e-290 seconds"};
    const std::string sign = found_.exact ? "" : "&#8804; ";
    return {sign + figure_text(chance_down, 5, if_enclosed(side::at_most)),
            sign + yearly_downtime(chance_down, if_enclosed(side::at_most))};
  }

  [[nodiscard]] std::size_t link_count() const { return net_.topology.edge_count(); }
  [[nodiscard]] bool links_are_alike() const {
    return link_count() > 0 &&
           std::all_of(given_.begin(), given_.begin() + static_cast<std::ptrdiff_t>(link_count()),
                       [&](const auto& p) { return p == given_[0]; });
  }
  [[nodiscard]] bool nodes_fail() const {
    return std::any_of(given_.begin() + static_cast<std::ptrdiff_t>(link_count()), given_.end(),
                       [](const auto& p) { return p.down != 0; });
  }

  [[nodiscard]] std::string nines_text() const {
    if (found_.value.down < least_double) return found_.can_fail ? "over 300" : "&#8734;";
    const double nines =
        rounded_to_side(std::abs(std::log10(found_.value.down)), 0.01, if_enclosed(side::at_least));
    return (found_.exact ? "" : "&#8805; ") + number_text(nines, 2, std::chars_format::fixed);
  }

  [[nodiscard]] std::string reliability_text() const {
    const auto [up_side, down_side] = found_.value;
    const std::string sign = found_.exact ? "" : "&#8805; ";
    if (found_.can_fail && down_side < least_double) return "over 1 &#8722; 1e-300";
    if (found_.exact && found_.can_work && up_side < least_double) return "under 1e-300";
    if (down_side > 0 && down_side < 1e-12)
      return sign + "1 &#8722; " + figure_text(down_side, 3, if_enclosed(side::at_most));
    const int nines = static_cast<int>(std::min(std::abs(std::log10(down_side)), 12.0));
    return sign + figure_text(100 * up_side, 4 + nines, if_enclosed(side::at_least)) + "%";
  }

  [[nodiscard]] std::string summary() const {
    const probability<double>& value = found_.value;
    const auto terminals = static_cast<std::size_t>(std::count(terminal_.begin(), terminal_.end(), true));
    const auto figure = [](const char* name, const std::string& text) {
      return concat("<div><dt>", name, "</dt><dd>", text, "</dd></div>");
    };
    std::string text = concat(
        "<p>", counted(terminal_.size(), "node"), " and ", counted(link_count(), "link"), ". ",
        links_are_alike() ? "Each link is down with probability " + number_text(given_[0].down, 6)
                          : "Each link has its own probability",
        nodes_fail() ? ", and nodes fail too. " : ", and nodes never fail. ", "The network works while ",
        terminals == terminal_.size() ? "all its nodes" : "the terminals, marked in blue,",
        " are connected.</p>\n<dl class=\"figures\">", figure("Reliability", reliability_text()),
        figure("Nines", nines_text()), figure("Downtime a year", downside(value.down)[1]),
        figure("Unreliability", downside(value.down)[0]), "</dl>\n");
    if (found_.exact) return text + "<p>These figures are exact, for failures that are independent.</p>\n";
    return text +
           "<p class=\"notice\">This network is too wide for an exact report, so the figures come from a "
           "certified enclosure: the "
           "unreliability lies between " +
           figure_text(found_.interval.unreliability_lower(), 10, side::at_least) + " and " +
           figure_text(found_.interval.unreliability_upper(), 10, side::at_most) + "." + sampled() +
           " Criticality is estimated from the smallest and the likeliest cuts.</p>\n";
  }

  [[nodiscard]] std::string sampled() const {
    if (!found_.sampled) return "";
    return concat(" Sampling, which guarantees nothing, puts it at ", number_text(found_.sampled->down, 3),
                  found_.sampled->converged
                      ? ", with a standard error of " + number_text(found_.sampled->standard_error, 1)
                      : ", roughly",
                  ".");
  }

  [[nodiscard]] std::string weak_links() const {
    const std::vector<edge_id> order = found_.by_criticality();
    const double highest = order.empty() ? 0 : found_.criticality[order[0]];
    std::string text = concat(
        "<h2>Weak links</h2>\n<p>A link's criticality is the share of the downtime that would go if it never "
        "failed. ",
        has_map(net_) ? "Nodes stand at the file's coordinates."
                      : "The file has no coordinates, so the layout is schematic.",
        "</p>\n", map_drawing(net_, found_).svg(terminal_), "<p class=\"key\">");
    for (std::size_t i = 0; i < map_drawing::class_floors.size() && highest > 0; ++i) {
      text += concat("<span><i class=\"c", 4 - i, "\"></i> over ",
                     number_text(100 * highest * map_drawing::class_floors[i], 2), "%</span> ");
    }
    text += R"(<span><i class="c0"></i> less</span> <span><i class="new"></i> worth adding</span></p>)";
    if (highest == 0)
      return text + (found_.exact ? "\n<p>Making any one link perfect would change nothing.</p>\n"
                                  : "\n<p>No link was found to stand out.</p>\n");
    text += "\n<table>" + row({"Link", "Down", "Criticality"}, "th");
    for (const edge_id id : std::span(order).first(std::min(order.size(), most_rows))) {
      text += row({link_name(net_, net_.topology.edges()[id]), number_text(given_[id].down, 4),
                   number_text(100 * found_.criticality[id], 3) + "%"});
    }
    return text + "</table>\n";
  }

  [[nodiscard]] std::string curve() const {
    const bool on_curve = links_are_alike() && !nodes_fail();
    return concat(
        "<h2>With better or worse links</h2>\n<p>All links alike, and perfect nodes. ",
        found_.exact
            ? "The line is exact, and the band lies between the tightest bounds from cuts and spanning trees."
            : "The band is a certified enclosure, and the line is its middle.",
        on_curve ? " The dot is this network." : "", "</p>\n",
        curve_drawing(found_.curve,
                      on_curve ? std::optional(position{given_[0].down, found_.value.down}) : std::nullopt));
  }

  [[nodiscard]] std::string cuts() const {
    const std::string heading = "<h2>Smallest cuts</h2>\n";
    if (found_.cuts.empty()) {
      return heading + (std::count(terminal_.begin(), terminal_.end(), true) == 1
                            ? "<p>A single terminal cannot be cut off.</p>\n"
                            : "<p>The network is disconnected even with every link up.</p>\n");
    }
    const auto least = std::count_if(found_.cuts.begin(), found_.cuts.end(), [&](const listed_cut& c) {
      return c.links.size() == found_.edge_connectivity;
    });
    const bool all_counted =
        found_.cuts_are_complete || found_.cuts.back().links.size() > found_.edge_connectivity;
    std::string text =
        concat(heading, "<p>It takes the loss of ", counted(found_.edge_connectivity, "link"),
               " to disconnect the network, which can happen in ", all_counted ? "" : "over ",
               counted(static_cast<std::size_t>(least), "way"), ".</p>\n", cut_table(found_.cuts));
    if (found_.larger_cuts.empty()) return text;
    return text + "<p>These have more links, but are among the likeliest to fail.</p>\n" +
           cut_table(found_.larger_cuts);
  }

  [[nodiscard]] std::string cut_table(std::span<const listed_cut> cuts) const {
    std::string text = "<table>" + row({"Links that fail together", "Chance"}, "th");
    for (const listed_cut& cut : cuts.first(std::min(cuts.size(), 2 * most_rows))) {
      std::string names;
      for (const edge_id id : cut.links)
        names += (names.empty() ? "" : ", <em>and</em> ") + link_name(net_, net_.topology.edges()[id]);
      text += row({names, number_text(cut.chance, 3)});
    }
    return text + "</table>\n";
  }

  [[nodiscard]] std::string additions() const {
    const std::string heading = "<h2>Links worth adding</h2>\n";
    if (found_.additions.empty()) return heading + "<p>None was found that would help by itself.</p>\n";
    std::string text = concat(heading, "<p>Chosen greedily from ", found_.candidates.size(),
                              " short links across the weakest cuts, each as reliable as ",
                              "the median link. Each row includes those above it.</p>\n<table>",
                              row({"New link", "Unreliability", "Downtime a year"}, "th"));
    for (const auto& [candidate, value] : found_.additions) {
      text += row({link_name(net_, {found_.candidates[candidate].u, found_.candidates[candidate].v}),
                   downside(value.down)[0], downside(value.down)[1]});
    }
    return text + "</table>\n";
  }

  const network& net_;
  const std::vector<probability<double>>& given_;
  buffer<bool> terminal_;
  const report_findings& found_;
};

}  // namespace netrel::detail
