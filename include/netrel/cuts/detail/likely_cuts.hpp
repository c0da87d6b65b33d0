#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <set>
#include <vector>

#include <netrel/core/detail/random_source.hpp>
#include <netrel/cuts/detail/side_search.hpp>
#include <netrel/graph/detail/adjacency.hpp>

namespace netrel::detail {

/// Elements whose joint failure parts the terminals.
struct likely_cut {
  double rate;                          ///< it fails with e^-rate
  std::vector<std::uint32_t> elements;  ///< ascending: edges, and then vertices after the last edge

  bool operator<(const likely_cut& other) const {
    return rate < other.rate || (rate == other.rate && elements < other.elements);
  }
};

struct likely_cuts {
  std::vector<likely_cut> cuts;  ///< the likeliest first. A few may hold others.
  double total_rate = HUGE_VAL;  ///< their chances add up to e^-total_rate
  double unlisted = HUGE_VAL;    ///< at most the chance that the terminals are apart while all of these hold
};

/// How far to go on for a guaranteed bound on the cuts that are not listed.
struct unlisted_goal {
  double share = 0;  ///< of the listed cuts' sum
  double work = 0;   ///< in arcs
};

/// Lists every cut that has a given share of the sum of the chances of all found, and each cut round one
/// terminal.
///
/// Take the terminals in any order. Each cut has a first terminal on the other side from those before it, so
/// it is found from that one. In a random order an earlier terminal is usually close by, so all the searches
/// together take little more than linear time.
class likely_cut_search {
 public:
  likely_cut_search(const problem& p, const std::vector<double>& rate, const supervisor& guard)
      : problem_(p), rate_(rate), fresh_(p, rate, guard) {
    for (vertex_id v = 0; v < p.node.size(); ++v) {
      if (p.terminal[v]) terminals_.push_back(v);
    }
    random_source(1).shuffle(terminals_);
    for (const vertex_id v : terminals_) {
      if (terminals_.size() > 1) note(fresh_.cut_round({&v, 1}));
      if (terminals_.size() > 1 && fresh_.exit(v) != v)
        note(fresh_.cut_round(std::vector{v, fresh_.exit(v)}));
    }
  }

  /// Adds the cuts of this share. Once it has looked at `work` arcs, it adds only each terminal's likeliest
  /// cut, and returns false.
  bool list(double share, double work) {
    side_search search = fresh_;
    return list_by(search, terminals_, share, work);
  }

  /// Lists ever less likely cuts, until the goal is met or its work is spent. Short paths give the best
  /// bound, and those of the spine are short. But round a long ring only a random order keeps them so.
  void bound_unlisted(double share, const unlisted_goal& goal) {
    if (!bound_in_order(spine(), share, {goal.share, goal.work * 2 / 3}))
      bound_in_order(terminals_, share, {goal.share, goal.work / 3});
  }

  [[nodiscard]] likely_cuts result() const {
    return {{found_.begin(), found_.end()}, total_rate_, unlisted_};
  }

 private:
  /// A tree that joins the terminals, each vertex after its parent. Every minimal cut crosses it, and so is
  /// found from a first vertex on the other side, as it is from a first terminal. That does not hold for a
  /// cut of nodes, so where nodes fail, only the terminals are given.
  [[nodiscard]] std::vector<vertex_id> spine() const {
    const adjacency arcs(problem_.structure);
    std::vector<vertex_id> parent(arcs.vertex_count(), none);
    std::vector<vertex_id> order{parent[terminals_[0]] = terminals_[0]};
    for (std::size_t i = 0; i < order.size(); ++i) {
      for (const arc& a : arcs[order[i]]) {
        if (parent[a.to] != none || rate_[a.id] == 0) continue;
        parent[a.to] = order[i];
        order.push_back(a.to);
      }
    }
    if (std::any_of(terminals_.begin(), terminals_.end(), [&](vertex_id v) { return parent[v] == none; }))
      return terminals_;
    buffer<bool> is_kept = problem_.terminal;
    for (std::size_t i = problem_.has_failing_nodes() ? 0 : order.size(); i-- > 0;)
      is_kept[parent[order[i]]] = is_kept[parent[order[i]]] || is_kept[order[i]];
    std::erase_if(order, [&](vertex_id v) { return !is_kept[v]; });
    return order;
  }

  bool bound_in_order(const std::vector<vertex_id>& order, double share, unlisted_goal goal) {
    constexpr std::size_t most_cuts = 100'000;
    while (share > 1e-100) {
      side_search search = fresh_;
      search.bound_what_is_passed_over(problem_, rate_);
      if (!list_by(search, order, share, goal.work, most_cuts)) break;
      unlisted_ = std::min(unlisted_, search.passed_over());
      const double allowed = goal.share * std::exp(-total_rate_);
      if (unlisted_ <= allowed) return true;
      share *= std::clamp(allowed / search.passed_over() / 3, 0.01, 0.2);
    }
    return false;
  }

  bool list_by(side_search& search, const std::vector<vertex_id>& order, double share, double& work,
               std::size_t most_cuts = SIZE_MAX) {
    double most_rate = total_rate_ - std::log(share);
    const auto visit = [&](std::vector<std::uint32_t> elements) {
      if (found_.size() < most_cuts) note(std::move(elements));
      most_rate = total_rate_ - std::log(share);
    };
    for (std::size_t i = 1;
         i < order.size() && (most_cuts == SIZE_MAX || (work > 0 && found_.size() < most_cuts)); ++i) {
      search.put_outside(search.exit(order[i - 1]));
      search.list(order[i], most_rate, visit, work);
    }
    return work > 0 && found_.size() < most_cuts;
  }

  void note(std::vector<std::uint32_t> elements) {
    double rate = 0;
    for (const std::uint32_t x : elements) rate += rate_[x];
    if (std::isinf(rate) || !found_.insert({rate, std::move(elements)}).second) return;
    total_rate_ = std::min(total_rate_, rate) - std::log1p(std::exp(-std::abs(total_rate_ - rate)));
  }

  const problem& problem_;
  const std::vector<double>& rate_;
  side_search fresh_;  // with nothing outside
  std::vector<vertex_id> terminals_;
  double total_rate_ = HUGE_VAL;
  double unlisted_ = HUGE_VAL;
  std::set<likely_cut> found_;
};

/// Down to a share of `least_share`, as far as a little more than linear time allows, and further for the
/// `goal`. `rate` holds the `birth_rates` of the edges, and then of the vertices.
template <on_demand = void>
likely_cuts find_likely_cuts(const problem& p, const std::vector<double>& rate, double least_share,
                             const supervisor& guard, const unlisted_goal& goal = {}) {
  const double work = 2e7 + 1000 * static_cast<double>(p.link.size());
  likely_cut_search search(p, rate, guard);
  if (search.list(std::sqrt(least_share), work) && search.list(least_share, work) && goal.work > 0)
    search.bound_unlisted(std::min(least_share, goal.share), goal);
  return search.result();
}

NETREL_DETAIL_PRECOMPILED(find_likely_cuts<>);

}  // namespace netrel::detail
