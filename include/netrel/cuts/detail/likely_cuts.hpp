#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <set>
#include <vector>

#include <netrel/core/detail/random_source.hpp>
#include <netrel/cuts/detail/side_search.hpp>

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
  double missed_share = 1;       ///< no other minimal cut has more than this share of that sum

  /// Where cuts just above the threshold carry weight, those below it may carry far more. Sampling meets them
  /// soon if they are of links, but seldom if they are of nodes.
  [[nodiscard]] bool may_hide_cuts_of_nodes(const problem& p) const {
    double marginal = 0;
    for (const likely_cut& cut : cuts) {
      const double share = std::exp(total_rate - cut.rate);
      if (share < 3 * missed_share && !cut.elements.empty() && cut.elements.back() >= p.link.size())
        marginal += share;
    }
    return marginal > 0.2;
  }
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
      : rate_(rate), fresh_(p, rate, guard) {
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
    double most_rate = total_rate_ - std::log(share);
    const auto visit = [&](std::vector<std::uint32_t> elements) {
      note(std::move(elements));
      most_rate = total_rate_ - std::log(share);
    };
    for (std::size_t i = 1; i < terminals_.size(); ++i) {
      search.put_outside(search.exit(terminals_[i - 1]));
      search.list(terminals_[i], most_rate, visit, work);
    }
    if (work > 0) missed_share_ = std::min(missed_share_, share);
    return work > 0;
  }

  [[nodiscard]] likely_cuts result() const {
    return {{found_.begin(), found_.end()}, total_rate_, missed_share_};
  }

 private:
  void note(std::vector<std::uint32_t> elements) {
    double rate = 0;
    for (const std::uint32_t x : elements) rate += rate_[x];
    if (std::isinf(rate) || !found_.insert({rate, std::move(elements)}).second) return;
    total_rate_ = std::min(total_rate_, rate) - std::log1p(std::exp(-std::abs(total_rate_ - rate)));
  }

  const std::vector<double>& rate_;
  side_search fresh_;  // with nothing outside
  std::vector<vertex_id> terminals_;
  double total_rate_ = HUGE_VAL;
  double missed_share_ = 1;
  std::set<likely_cut> found_;
};

/// Down to a share of `least_share`, and further if that hides cuts of nodes, as far as a little more than
/// linear time allows. `rate` holds the `birth_rates` of the edges, and then of the vertices.
template <on_demand = void>
likely_cuts find_likely_cuts(const problem& p, const std::vector<double>& rate, double least_share,
                             const supervisor& guard) {
  const double work = 2e7 + 1000 * static_cast<double>(p.link.size());
  likely_cut_search search(p, rate, guard);
  bool is_whole = search.list(std::sqrt(least_share), work) && search.list(least_share, work);
  while (is_whole && search.result().may_hide_cuts_of_nodes(p))
    is_whole = search.list(least_share /= 8, work);
  return search.result();
}

NETREL_DETAIL_PRECOMPILED(find_likely_cuts<>);

}  // namespace netrel::detail
