#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <set>
#include <vector>

#include <netrel/bounds/enclosure.hpp>
#include <netrel/bounds/tightest_bounds.hpp>
#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/sort_stably.hpp>
#include <netrel/cuts/detail/likely_cuts.hpp>
#include <netrel/design/improve.hpp>
#include <netrel/exact/importance.hpp>
#include <netrel/report/detail/layout.hpp>
#include <netrel/sampling/estimate.hpp>

namespace netrel::detail {

struct listed_cut {
  std::vector<edge_id> links;
  double chance;  ///< that all of them are down
};

struct curve_point {
  double link_down;
  double unreliability;  ///< exact, or the middle of an enclosure
  double lower;
  double upper;
};

/// All that a report of reliability says, before any of it is worded.
struct reliability_findings {
  bool exact = true;
  bool can_work = true;  ///< these two tell a true 0 from one that has underflowed
  bool can_fail = true;
  probability<double> value;        ///< exact, or the enclosure's cautious end
  enclosure interval;               ///< if not exact
  std::optional<estimate> sampled;  ///< if the interval is wide
  std::vector<position> places;
  std::vector<double> criticality;  ///< for each link; from the cuts below if not exact
  std::size_t edge_connectivity = 0;
  std::vector<listed_cut> cuts;         ///< the smallest, and of those the likeliest, first
  bool cuts_are_complete = true;        ///< up to the size of the largest listed
  std::vector<listed_cut> larger_cuts;  ///< that are among the likeliest all the same, the likeliest first
  std::vector<curve_point> curve;
  std::vector<link_candidate<double>> candidates;
  std::vector<link_addition<double>> additions;
};

template <on_demand = void>
class reliability_analysis {
 public:
  reliability_analysis(const network& net, const network_model<>& model, const terminals& chosen,
                       const options& limits)
      : net_(net),
        graph_(require_two_way(net)),
        links_(model.links),
        nodes_(model.nodes),
        chosen_(chosen),
        guard_(limits) {}

  reliability_findings run() && {
    found_.places = layout(net_);
    found_.can_work = works_with([](const probability<double>& p) { return p.up > 0; });
    found_.can_fail = !works_with([](const probability<double>& p) { return p.down == 0; });
    list_cuts();
    list_larger_cuts();
    try {
      solve_exactly();
    } catch (const std::bad_alloc&) {
      solve_by_enclosure();
    } catch (const limit_error& reached) {
      if (reached.cause() != limit::memory && reached.cause() != limit::size) throw;
      solve_by_enclosure();
    }
    // Worse links never help, so a lower bound holds for all that come after it.
    for (std::size_t i = 1; i < found_.curve.size(); ++i)
      found_.curve[i].lower = std::max(found_.curve[i].lower, found_.curve[i - 1].lower);
    suggest_links();
    return std::move(found_);
  }

 private:
  /// A report takes about a hundred evaluations, so each must be quick.
  static constexpr double most_nanoseconds = 2.5e8;
  static constexpr std::size_t most_cuts = 20'000;

  [[nodiscard]] bool works_with(bool (*is_up)(const probability<double>&)) const {
    graph<> rest(graph_.vertex_count());
    for (edge_id id = 0; id < links_.size(); ++id) {
      const auto [u, v] = graph_.edges()[id];
      if (is_up(links_[id]) && is_up(nodes_[u]) && is_up(nodes_[v])) rest.add_edge(u, v);
    }
    return is_up(nodes_[chosen_.in(graph_)[0]]) && is_connected(rest, chosen_);
  }

  [[nodiscard]] std::vector<double> curve_range() const {
    double least = 1e-6;
    for (const probability<double>& link : links_)
      least = link.down > 0 ? std::min(least, std::max(link.down, 1e-15)) : least;
    const double first = std::floor(std::log10(least));
    const int points = found_.exact ? 25 : 21;
    std::vector<double> range;
    range.reserve(static_cast<std::size_t>(points));
    for (int i = 0; i < points; ++i)
      range.push_back(
          std::pow(10, first + (std::log10(found_.exact ? 0.5 : 0.1) - first) * i / (points - 1)));
    return range;
  }

  void solve_exactly() {
    buffer<bool> fallible;
    fallible.reserve(nodes_.size());
    for (const probability<double>& node : nodes_) fallible.push_back(node.down != 0);
    const exact_plan plan = make_plan(make_problem(graph_, terminal_flags(graph_, chosen_), fallible),
                                      {.goes_back = true, .most_nanoseconds = 5e8}, guard_);
    if (!plan.kernels.empty() && plan.in_turn(0).nanoseconds > most_nanoseconds)
      throw limit_error(limit::size, "too wide for a report");
    const importance_result<double> result = importance_by_plan(plan, with_nodes(links_), guard_);
    found_.value = result.reliability;
    for (edge_id id = 0; id < links_.size(); ++id) found_.criticality.push_back(result.links[id].criticality);
    const bound_catalogue<double> catalogue(graph_, chosen_, guard_.remaining());
    for (const double q : curve_range()) {
      std::vector<probability<double>> equal(links_.size(), down(q));
      equal.resize(links_.size() + nodes_.size());
      const combined_bounds<double> bounds = catalogue(down(q));
      found_.curve.push_back({q, evaluate_directly(plan, equal, guard_).down, bounds.unreliability_lower(),
                              bounds.unreliability_upper()});
    }
  }

  void solve_by_enclosure() {
    found_.exact = false;
    found_.interval = enclose_reliability(graph_, links_and_nodes(links_, nodes_), chosen_,
                                          {1e-4, 30'000, guard_.remaining()});
    found_.value = found_.interval.lower;
    if (!(found_.interval.relative_width < 0.1)) {
      found_.sampled =
          estimate_reliability(graph_, links_and_nodes(links_, nodes_), chosen_,
                               {.tolerance = 0.02, .max_samples = 10'000, .limits = guard_.remaining()});
    }
    estimate_criticality();
    found_.curve.clear();
    for (const double q : curve_range()) {
      const enclosure e = enclose_reliability(graph_, down(q), chosen_, {0.02, 2000, guard_.remaining()});
      guard_.check();
      found_.curve.push_back({q, std::sqrt(e.unreliability_lower() * e.unreliability_upper()),
                              e.unreliability_lower(), e.unreliability_upper()});
    }
  }

  [[nodiscard]] std::vector<const listed_cut*> all_cuts() const {
    std::vector<const listed_cut*> all;
    for (const auto* list : {&found_.cuts, &found_.larger_cuts}) {
      for (const listed_cut& cut : *list) all.push_back(&cut);
    }
    return all;
  }

  /// As if the cuts failed independently: one is the only one down with the network's chance of being up,
  /// times its own odds.
  void estimate_criticality() {
    const probability<double> whole =
        found_.sampled ? sides(found_.sampled->up, found_.sampled->down) : found_.value;
    found_.criticality.assign(links_.size(), 0);
    for (const listed_cut* cut : all_cuts()) {
      if (cut->chance == 0 || cut->chance == 1 || whole.down == 0) continue;
      const double share = whole.up * cut->chance / (1 - cut->chance) / whole.down;
      for (const edge_id id : cut->links)
        found_.criticality[id] = std::min(1.0, found_.criticality[id] + share);
    }
  }

  [[nodiscard]] std::vector<probability<double>> with_nodes(std::vector<probability<double>> links) const {
    links.insert(links.end(), nodes_.begin(), nodes_.end());
    return links;
  }

  [[nodiscard]] listed_cut with_chance(std::vector<edge_id> links) const {
    listed_cut cut{std::move(links), 1};
    for (const edge_id id : cut.links) cut.chance *= links_[id].down;
    return cut;
  }

  /// Among unequal links, many bad ones may be likelier to fail together than a few good ones.
  void list_larger_cuts() {
    if (found_.cuts.empty() ||
        std::adjacent_find(links_.begin(), links_.end(), std::not_equal_to<>()) == links_.end())
      return;
    std::vector<probability<double>> elements = links_;
    elements.resize(links_.size() + nodes_.size());
    const std::vector<double> rates = birth_rates(elements);
    const problem whole = make_problem(graph_, terminal_flags(graph_, chosen_));
    const double to_beat =
        std::max_element(found_.cuts.begin(), found_.cuts.end(),
                         [](const listed_cut& a, const listed_cut& b) { return a.chance < b.chance; })
            ->chance /
        10;
    std::vector<listed_cut>& larger = found_.larger_cuts;
    for (likely_cut& likely : find_likely_cuts(whole, rates, 1e-3, guard_).cuts) {
      const listed_cut cut = with_chance(std::move(likely.elements));
      if (cut.chance <= to_beat || larger.size() == 16) break;
      const auto is_within = [&](const listed_cut* other) {
        return std::includes(cut.links.begin(), cut.links.end(), other->links.begin(), other->links.end());
      };
      const std::vector<const listed_cut*> known = all_cuts();
      if (cut.links.size() > found_.edge_connectivity + 1 &&
          std::none_of(known.begin(), known.end(), is_within))
        larger.push_back(cut);
    }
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
    sort_stably(found_.cuts, [](const listed_cut& a, const listed_cut& b) {
      return a.links.size() != b.links.size() ? a.links.size() < b.links.size() : a.chance > b.chance;
    });
  }

  /// The nearest two nodes on different sides that have no link yet; `side` holds `none` for the far one.
  [[nodiscard]] std::optional<edge> shortest_bypass(
      const buffer<std::uint32_t>& side, const std::set<std::pair<vertex_id, vertex_id>>& linked) const {
    std::array<std::vector<vertex_id>, 2> members;
    for (vertex_id v = 0; v < side.size(); ++v) members[side[v] == none ? 1 : 0].push_back(v);
    std::optional<edge> best;
    double shortest = HUGE_VAL;
    for (const vertex_id u : members[0]) {
      for (const vertex_id v : members[1]) {
        const double length = std::pow(found_.places[u].x - found_.places[v].x, 2) +
                              std::pow(found_.places[u].y - found_.places[v].y, 2);
        if (length >= shortest || linked.contains(std::minmax(u, v))) continue;
        shortest = length;
        best = {u, v};
      }
    }
    return best;
  }

  /// The candidates are the shortest new links across cuts, spread over those with the most critical links.
  void suggest_links() {
    if (links_.empty()) return;
    std::vector<probability<double>> sorted = links_;
    std::sort(sorted.begin(), sorted.end(), less_reliable<double>);
    std::set<std::pair<vertex_id, vertex_id>> linked;
    for (const edge& e : graph_.edges()) linked.emplace(std::minmax(e.u, e.v));
    std::vector<std::pair<double, const listed_cut*>> ranked;
    for (const listed_cut* cut : all_cuts()) {
      ranked.emplace_back(1, cut);
      for (const edge_id id : cut->links)
        ranked.back().first = std::min(ranked.back().first, found_.criticality[id]);
    }
    sort_stably(ranked, [](const auto& a, const auto& b) { return a.first > b.first; });
    ranked.resize(std::min<std::size_t>(ranked.size(), found_.exact ? 24 : 8));
    for (const auto& [weight, cut] : ranked) {
      graph<> rest(graph_.vertex_count());
      for (edge_id id = 0; id < links_.size(); ++id) {
        if (!std::binary_search(cut->links.begin(), cut->links.end(), id))
          rest.add_edge(graph_.edges()[id].u, graph_.edges()[id].v);
      }
      if (const std::optional<edge> bypass =
              shortest_bypass(distances_from(adjacency(rest), graph_.edges()[cut->links[0]].u), linked)) {
        linked.emplace(std::minmax(bypass->u, bypass->v));
        found_.candidates.push_back({bypass->u, bypass->v, sorted[sorted.size() / 2]});
      }
    }
    const auto evaluate = [&](const network_model<>& model) -> probability<double> {
      guard_.check();
      if (!found_.exact) return enclose_reliability(model, {chosen_}, {1e-3, 2000, guard_.remaining()}).lower;
      return narrow<double>(reliability(model, {chosen_}, guard_.remaining()));
    };
    found_.additions = add_links_greedily<double>({graph_, links_, nodes_}, found_.candidates, 3, evaluate);
    // An enclosure with a small budget may be wider than the gain.
    if (!found_.additions.empty() && !less_reliable(found_.value, found_.additions[0].reliability))
      found_.additions.clear();
  }

  const network& net_;
  const graph<>& graph_;
  std::vector<probability<double>> links_;
  std::vector<probability<double>> nodes_;
  const terminals& chosen_;
  supervisor guard_;
  reliability_findings found_;
};

}  // namespace netrel::detail
