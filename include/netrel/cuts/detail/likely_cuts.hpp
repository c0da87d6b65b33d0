#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <set>
#include <vector>

#include <netrel/core/detail/random_source.hpp>
#include <netrel/core/detail/supervisor.hpp>
#include <netrel/cuts/detail/rate_network.hpp>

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
/// it is found from that one: the search grows its side, deciding one neighbour at a time. The flow between
/// the sides is a lower bound on the rate of every cut below, and prunes. In a random order an earlier
/// terminal is usually close by, so all the flows together take little more than linear time.
class likely_cut_search {
  using point = rate_network::point;

 public:
  likely_cut_search(const problem& p, const std::vector<double>& rate, const supervisor& guard)
      : rate_(rate), guard_(guard), network_(p, rate), points_(network_.point_count()) {
    for (vertex_id v = 0; v < p.node.size(); ++v) {
      if (p.terminal[v]) terminals_.push_back(v);
    }
    random_source(1).shuffle(terminals_);
    for (const vertex_id v : terminals_) {
      if (terminals_.size() > 1) note_cut_round({&v, 1});
      if (terminals_.size() > 1 && network_.exit(v) != v) note_cut_round(std::vector{v, network_.exit(v)});
    }
  }

  /// Adds the cuts of this share. Once it has looked at `work` arcs, it adds only each terminal's likeliest
  /// cut, and returns false.
  bool list(double share, double work) {
    slack_ = -std::log(share);
    work_left_ = work;
    for (std::size_t i = 1; i < terminals_.size(); ++i) {
      points_[network_.exit(terminals_[i - 1])].side = outside;
      search_from(terminals_[i]);
    }
    for (point_state& p : points_) p.side = open;
    if (work_left_ > 0) missed_share_ = std::min(missed_share_, share);
    return work_left_ > 0;
  }

  [[nodiscard]] std::size_t size() const { return found_.size(); }
  [[nodiscard]] likely_cuts result() const {
    return {{found_.begin(), found_.end()}, total_rate_, missed_share_};
  }

 private:
  enum side_of : std::uint8_t { open, inside, outside };

  struct point_state {
    side_of side = open;
    std::uint32_t arc_in = none;
    std::uint64_t seen = 0;       // by this search
    std::uint64_t exhausted = 0;  // in this epoch, no more flow leaves from here
  };

  /// A decision, and the state to return to before it is made.
  struct choice {
    point subject;
    side_of to;
    std::size_t inner, outer, pushes;
    std::size_t next_inner;  // all before it have no open neighbours
    std::uint64_t epoch;     // lasts until another point is put outside
    double flow;
  };

  [[nodiscard]] double most_rate() const { return std::min(total_rate_, least_flow_) + slack_; }

  void search_from(vertex_id terminal) {
    guard_.check();
    buffer<choice> choices(1, {terminal, inside, 0, 0, 0, 0, ++epochs_, 0});
    while (!choices.empty()) {
      choice now = choices.back();
      choices.pop_back();
      if (!make(now)) continue;
      if (now.inner == 0) {
        least_flow_ = std::min(least_flow_, now.flow);
        note_cut_round(queue_);
      }
      if (work_left_ <= 0) break;
      const point next = network_.first_neighbour(inner_, now.next_inner,
                                                  [this](point p) { return points_[p].side == open; });
      if (next == none) {
        guard_.check();
        note_cut_round(inner_);
        continue;
      }
      for (const side_of to : {inside, outside}) {
        choices.push_back({next, to, inner_.size(), outer_.size(), network_.push_count(), now.next_inner,
                           to == inside ? now.epoch : ++epochs_, now.flow});
      }
    }
    return_to({});
  }

  void return_to(const choice& c) {
    for (; inner_.size() > c.inner; inner_.pop_back()) points_[inner_.back()].side = open;
    for (; outer_.size() > c.outer; outer_.pop_back()) points_[outer_.back()].side = open;
    network_.undo_to(c.pushes);
  }

  /// Whether a cut below may be likely enough.
  bool make(choice& c) {
    constexpr std::size_t few = 32;
    return_to(c);
    points_[c.subject].side = c.to;
    (c.to == inside ? inner_ : outer_).push_back(c.subject);
    // A search that fails visits all that it can reach, so it starts on the smaller side.
    const bool backwards = c.to == outside && inner_.size() > few;
    while (c.flow <= most_rate() && c.flow < HUGE_VAL) {
      const double more = c.to == inside || backwards ? augment({&c.subject, 1}, backwards, c.epoch)
                                                      : augment(inner_, false, c.epoch);
      if (more == 0) return true;
      c.flow += more;
    }
    return false;
  }

  /// Pushes all that one shortest path between the sides takes, and returns that. If there is none, `queue_`
  /// holds what was reached.
  double augment(std::span<const point> starts, bool backwards, std::uint64_t epoch) {
    const std::uint32_t flip = backwards ? 1 : 0;
    queue_.assign(starts.begin(), starts.end());
    ++searches_;
    for (const point p : starts) points_[p] = {points_[p].side, none, searches_, points_[p].exhausted};
    for (std::size_t i = 0; i < queue_.size(); ++i) {
      for (std::uint32_t a = network_.first_arc(queue_[i]); a != none; a = network_[a].next) {
        --work_left_;
        point_state& next = points_[network_[a].to];
        if (network_[a ^ flip].room == 0 || next.seen == searches_ || next.exhausted == epoch) continue;
        next.seen = searches_;
        next.arc_in = a;
        if (next.side == open) queue_.push_back(network_[a].to);
        if (next.side == (backwards ? inside : outside))
          return network_.push_along(a, [this](point p) { return points_[p].arc_in; }, flip);
      }
    }
    for (std::size_t i = 0; !backwards && i < queue_.size(); ++i) points_[queue_[i]].exhausted = epoch;
    return 0;
  }

  void note_cut_round(std::span<const point> side) {
    ++searches_;
    for (const point p : side) points_[p].seen = searches_;
    likely_cut cut{0, {}};
    for (const point p : side) {
      for (std::uint32_t a = network_.first_arc(p); a != none; a = network_[a].next) {
        --work_left_;
        if (network_[a].element != none && points_[network_[a].to].seen != searches_)
          cut.elements.push_back(network_[a].element);
      }
    }
    std::sort(cut.elements.begin(), cut.elements.end());
    cut.elements.erase(std::unique(cut.elements.begin(), cut.elements.end()), cut.elements.end());
    for (const std::uint32_t x : cut.elements) cut.rate += rate_[x];
    const double rate = cut.rate;
    if (std::isinf(rate) || !found_.insert(std::move(cut)).second) return;
    total_rate_ = std::min(total_rate_, rate) - std::log1p(std::exp(-std::abs(total_rate_ - rate)));
  }

  const std::vector<double>& rate_;
  const supervisor& guard_;
  rate_network network_;
  buffer<point_state> points_;
  std::vector<vertex_id> terminals_;
  std::vector<point> inner_, outer_, queue_;
  std::uint64_t searches_ = 0;
  std::uint64_t epochs_ = 0;
  double slack_ = 0;
  double work_left_ = 0;
  double least_flow_ = HUGE_VAL;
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
