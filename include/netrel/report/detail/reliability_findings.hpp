#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <netrel/bounds/tightest_bounds.hpp>
#include <netrel/core/detail/sort_stably.hpp>
#include <netrel/cuts/detail/likely_cuts.hpp>
#include <netrel/exact/importance.hpp>
#include <netrel/model/detail/served_vertices.hpp>
#include <netrel/report/detail/analysis.hpp>
#include <netrel/service/likeliest_cuts.hpp>

namespace netrel::detail {

struct curve_point {
  double link_down;
  double unreliability;  ///< exact, or the middle of an enclosure
  double lower;
  double upper;
};

/// All that a report of reliability says, before any of it is worded.
struct reliability_findings : findings {
  study::chosen_reliability whole;
  probability<double> value;  ///< exact, or the enclosure's cautious end
  bool can_work = true;       ///< these two tell a true 0 from one that has underflowed
  bool can_fail = true;
  bool details_are_exact = false;        ///< the criticality and the curve
  std::vector<double> criticality;       ///< for each link; from the cuts below if not exact
  std::vector<double> risk_criticality;  ///< likewise
  std::size_t edge_connectivity = 0;
  std::vector<service_cut> cuts;         ///< the smallest, and of those the likeliest, first
  bool cuts_are_complete = true;         ///< up to the size of the largest listed
  std::vector<service_cut> larger_cuts;  ///< that are among the likeliest all the same, the likeliest first
  std::vector<service_cut> risk_cuts;    ///< a risk alone or with one link, the likeliest first
  std::vector<curve_point> curve;
};

template <on_demand = void>
class reliability_analysis : analysis {
 public:
  reliability_analysis(const network& net, const network_model<>& model, const question& asked,
                       const options& limits)
      : analysis(net, model, asked, limits),
        posed_(pose_for_whole(model, asked)),
        graph_(net),
        links_(model.links),
        chosen_(asked.terminals) {}

  reliability_findings run() && {
    found_.places = layout(net_);
    found_.can_work = can_work(posed_);
    found_.can_fail = can_fail(posed_);
    list_cuts();
    list_larger_cuts();
    list_risk_cuts();
    found_.headline = found_.whole = study::best_reliability(model_, asked_, automatically(1e-4));
    const bool is_exact = found_.headline.method == study::method::exact;
    found_.value = is_exact ? found_.whole.value : found_.whole.bounds.value_or(enclosure()).lower;
    found_.details_are_exact = is_exact && attempt([this] { add_exact_details(); });
    found_.additions_are_exact = found_.details_are_exact;
    if (!found_.details_are_exact) add_rough_details();
    // Worse links never help, so a lower bound holds for all that come after it.
    for (std::size_t i = 1; i < found_.curve.size(); ++i)
      found_.curve[i].lower = std::max(found_.curve[i].lower, found_.curve[i - 1].lower);
    if (found_.whole.sampled) return std::move(found_);
    suggest_links(found_, first_of(graph_, chosen_), stakes(), found_.value, 1e-6,
                  [this](const network_model<>& larger, const study::choice_options& how) {
                    return study::best_reliability(larger, asked_, how).value;
                  });
    return std::move(found_);
  }

 private:
  static constexpr std::size_t most_cuts = 20'000;

  /// Links that are all alike, from the best of the network's up to this chance of being down.
  [[nodiscard]] std::vector<probability<double>> curve_range(int points, double worst) const {
    double least = 1e-6;
    for (const probability<double>& link : links_)
      least = link.down > 0 ? std::min(least, std::max(link.down, 1e-15)) : least;
    const double first = std::floor(std::log10(least));
    std::vector<probability<double>> range;
    range.reserve(static_cast<std::size_t>(points));
    for (int i = 0; i < points; ++i)
      range.push_back(down(std::pow(10, first + (std::log10(worst) - first) * i / (points - 1))));
    return range;
  }

  void add_exact_details() {
    const options limits = for_seconds(seconds_for_a_part / 3);
    const importance_result<double> ranked = importance_of(posed_, limits);
    const std::vector<probability<double>> range = curve_range(25, 0.5);
    const std::vector<probability<double>> values = reliability_curve(graph_, range, chosen_, limits);
    const bound_catalogue<double> catalogue(graph_, chosen_, guard_.remaining());
    for (edge_id id = 0; id < links_.size(); ++id) found_.criticality.push_back(ranked.links[id].criticality);
    for (std::size_t r = 0; r < model_.risks.size(); ++r)
      found_.risk_criticality.push_back(ranked.links[posed_.risk_element(r)].criticality);
    for (std::size_t i = 0; i < range.size(); ++i) {
      const combined_bounds<double> bounds = catalogue(range[i]);
      found_.curve.push_back(
          {range[i].down, values[i].down, bounds.unreliability_lower(), bounds.unreliability_upper()});
    }
  }

  void add_rough_details() {
    estimate_criticality();
    for (const probability<double>& link : curve_range(21, 0.1)) {
      const enclosure e = enclose_reliability(graph_, link, chosen_, {0.02, 2000, guard_.remaining()});
      guard_.check();
      found_.curve.push_back({link.down, std::sqrt(e.unreliability_lower() * e.unreliability_upper()),
                              e.unreliability_lower(), e.unreliability_upper()});
    }
  }

  /// A terminal that no link reaches has all at stake.
  [[nodiscard]] ring_stakes stakes() const {
    ring_stakes all{found_.criticality, std::vector<double>(graph_.vertex_count())};
    const std::vector<vertex_id> ends = chosen_.in(graph_);
    const buffer<std::uint32_t> hops = distances_from(adjacency(graph_), ends[0]);
    for (const vertex_id v : ends) all.nodes[v] = hops[v] == none ? 1 : 0;
    for (std::size_t r = 0; r < model_.risks.size(); ++r) {
      for (const edge_id id : model_.risks[r].links) all.links[id] += found_.risk_criticality[r];
    }
    return all;
  }

  [[nodiscard]] std::vector<const service_cut*> all_cuts() const {
    std::vector<const service_cut*> all;
    for (const auto* list : {&found_.cuts, &found_.larger_cuts, &found_.risk_cuts}) {
      for (const service_cut& cut : *list) all.push_back(&cut);
    }
    return all;
  }

  /// As if the cuts failed independently: one is the only one down with the network's chance of being up,
  /// times its own odds.
  void estimate_criticality() {
    const probability<double>& whole = found_.whole.value;
    found_.criticality.assign(links_.size(), 0);
    found_.risk_criticality.assign(model_.risks.size(), 0);
    for (const service_cut* cut : all_cuts()) {
      if (cut->chance == 0 || cut->chance == 1 || whole.down == 0) continue;
      const double share = whole.up * cut->chance / (1 - cut->chance) / whole.down;
      for (const edge_id id : cut->links)
        found_.criticality[id] = std::min(1.0, found_.criticality[id] + share);
      for (const std::size_t r : cut->risks)
        found_.risk_criticality[r] = std::min(1.0, found_.risk_criticality[r] + share);
    }
  }

  [[nodiscard]] service_cut with_chance(std::vector<edge_id> links) const {
    service_cut cut{{std::move(links)}};
    for (const edge_id id : cut.links) cut.chance *= links_[id].down;
    return cut;
  }

  /// Among unequal links, many bad ones may be likelier to fail together than a few good ones.
  void list_larger_cuts() {
    if (found_.cuts.empty() || are_alike(links_)) return;
    std::vector<probability<double>> elements = links_;
    elements.resize(links_.size() + model_.nodes.size());
    const std::vector<double> rates = birth_rates(elements);
    const problem whole = make_problem(graph_, terminal_flags(graph_, chosen_));
    const double to_beat =
        std::max_element(found_.cuts.begin(), found_.cuts.end(),
                         [](const service_cut& a, const service_cut& b) { return a.chance < b.chance; })
            ->chance /
        10;
    std::vector<service_cut>& larger = found_.larger_cuts;
    for (likely_cut& likely : find_likely_cuts(whole, rates, 1e-3, guard_).cuts) {
      const service_cut cut = with_chance(std::move(likely.elements));
      if (cut.chance <= to_beat || larger.size() == 16) break;
      const auto is_within = [&](const service_cut* other) {
        return std::includes(cut.links.begin(), cut.links.end(), other->links.begin(), other->links.end());
      };
      const std::vector<const service_cut*> known = all_cuts();
      if (cut.links.size() > found_.edge_connectivity + 1 &&
          std::none_of(known.begin(), known.end(), is_within))
        larger.push_back(cut);
    }
  }

  /// Each risk that parts the terminals by itself, or with one link that does not.
  void list_risk_cuts() {
    if (found_.cuts.empty() && chosen_.in(graph_).size() > 1) return;  // they are apart already
    buffer<bool> is_bridge(links_.size());
    for (const service_cut& cut : found_.cuts)
      is_bridge[cut.links[0]] = is_bridge[cut.links[0]] || cut.links.size() == 1;
    for (std::size_t r = 0; r < model_.risks.size() && found_.risk_cuts.size() < most_cuts; ++r) {
      guard_.check();
      const auto add = [&](std::vector<edge_id> links) {
        service_cut& cut = found_.risk_cuts.emplace_back(with_chance(std::move(links)));
        cut.risks = {r};
        cut.chance *= model_.risks[r].chance.down;
      };
      buffer<bool> is_struck(posed_.element_count());
      for (const std::uint32_t e : posed_.risks[r]) is_struck[e] = true;
      if (!serves_all(posed_, served_vertices(posed_).without(is_struck))) {
        add({});
        continue;
      }
      graph<> rest(graph_.vertex_count());
      std::vector<edge_id> ids;
      for (edge_id id = 0; id < links_.size(); ++id) {
        const auto [u, v] = graph_.edges()[id];
        if (is_struck[id] || is_struck[posed_.node_element(u)] || is_struck[posed_.node_element(v)]) continue;
        rest.add_edge(u, v);
        ids.push_back(id);
      }
      for (const std::vector<edge_id>& cut : minimal_cuts(rest, chosen_, {1, guard_.remaining()})) {
        if (!is_bridge[ids[cut[0]]]) add({ids[cut[0]]});
      }
    }
    sort_stably(found_.risk_cuts,
                [](const service_cut& a, const service_cut& b) { return a.chance > b.chance; });
  }

  /// The minimum cuts, and those one link larger.
  void list_cuts() {
    found_.edge_connectivity = edge_connectivity(graph_, chosen_);
    for (const std::size_t size : {found_.edge_connectivity, found_.edge_connectivity + 1}) {
      for (const std::vector<edge_id>& cut : minimal_cuts(graph_, chosen_, {size, guard_.remaining()})) {
        if (cut.size() != size || cut.empty()) continue;
        found_.cuts_are_complete = found_.cuts.size() < most_cuts;
        if (!found_.cuts_are_complete) break;
        found_.cuts.push_back(with_chance(cut));
      }
    }
    sort_stably(found_.cuts, [](const service_cut& a, const service_cut& b) {
      return a.links.size() != b.links.size() ? a.links.size() < b.links.size() : a.chance > b.chance;
    });
  }

  posed_question<double> posed_;
  const graph<>& graph_;
  const std::vector<probability<double>>& links_;
  const terminals& chosen_;
  reliability_findings found_{};
};

}  // namespace netrel::detail
