#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include <netrel/design/improve.hpp>
#include <netrel/report/detail/layout.hpp>
#include <netrel/report/detail/link_proposals.hpp>
#include <netrel/study/choice.hpp>

namespace netrel::detail {

/// What both kinds of report say, before any of it is worded.
struct findings {
  study::choice headline;  ///< how the main figures were found
  std::vector<position> places;
  std::vector<link_candidate<double>> candidates;
  std::vector<link_addition<double>> additions;
  bool additions_are_exact = true;
  bool all_candidates_were_tried = true;
};

/// What both kinds of report do. Each part gets an allowance of counted work, so that a page takes about a
/// minute at most, and is the same on every machine.
class analysis {
 protected:
  static constexpr double seconds_for_a_part = 15;

  analysis(const network& net, const network_model<>& model, const question& asked, const options& limits)
      : net_(net), model_(model), asked_(asked), guard_(limits) {}

  [[nodiscard]] study::choice_options automatically(double tolerance) const {
    return {.tolerance = tolerance, .patience = seconds_for_a_part, .limits = guard_.remaining()};
  }

  [[nodiscard]] options for_seconds(double seconds) const {
    return with_allowance(guard_.remaining(), seconds);
  }

  /// Whether it ended within the report's own limits. The caller's time limit and stop request still throw.
  bool attempt(function_ref<void()> work) const {
    const bool has_ended = !limit_met_by(work);
    guard_.check();
    return has_ended;
  }

  using evaluation = function_ref<probability<double>(const network_model<>&, const study::choice_options&)>;

  /// Weighs new links on the rings with the highest stakes, to raise the probability that is `now`. A link
  /// must gain `least_share` of its smaller side.
  void suggest_links(findings& found, const sources& supply, const ring_stakes& stakes,
                     const probability<double>& now, double least_share, evaluation evaluate) const {
    constexpr double quick_seconds = 0.3;  // for one evaluation, of which there are up to a hundred
    if (model_.links.empty()) return;
    link_candidate<double> usual = median_link();
    const bool is_quick = found.headline.seconds < quick_seconds;
    found.additions_are_exact &= is_quick && found.headline.method == study::method::exact;
    // Where evaluations are dear, none is spent on a second way round the same links.
    const bool is_cheap = found.additions_are_exact && model_.links.size() <= 300;
    const std::size_t pool = is_cheap ? 24 : is_quick ? 12 : 5;
    const std::vector<edge> nearby =
        nearby_pairs(net_, has_map(net_) ? found.places : std::vector<position>());
    for (const edge& e : supply_forest(net_, supply, stakes).best_of(nearby, pool, is_cheap ? 0.5 : 0)) {
      usual.u = e.u;
      usual.v = e.v;
      found.candidates.push_back(usual);
    }
    const study::method way = found.additions_are_exact ? study::method::exact : study::method::enclosure;
    const options limits = for_seconds(2 * seconds_for_a_part);
    const auto weigh = [&](const network_model<>& larger) {
      probability<double> after = impossible<double>();  // so that a candidate which takes too long loses
      found.all_candidates_were_tried &= attempt([&] {
        supervisor(limits).spend(0);
        after = evaluate(larger, {.method = way, .tolerance = 1e-3, .limits = limits});
      });
      return after;
    };
    found.additions =
        add_links_greedily<double>(model_, found.candidates, is_quick ? 5 : 3, now, least_share, weigh);
  }

  /// In a network with ties, it is one too, and as slow as the slowest.
  [[nodiscard]] link_candidate<double> median_link() const {
    std::vector<edge_id> order(model_.links.size());
    std::iota(order.begin(), order.end(), 0);
    sort_stably(order,
                [this](edge_id a, edge_id b) { return less_reliable(model_.links[a], model_.links[b]); });
    const edge_id middle = order[order.size() / 2];
    link_candidate<double> link{.chance = model_.links[middle],
                                .failure_rate = entry_or_empty(model_.rates.links, middle)};
    for (const device<>& one : model_.devices.value_or(std::vector<device<>>())) {
      if (one.is_tie) link.tie_time = std::max(link.tie_time.value_or(0), one.switching_time);
    }
    return link;
  }

  const network& net_;
  const network_model<>& model_;
  const question& asked_;
  supervisor guard_;
};

}  // namespace netrel::detail
