#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/core/detail/supervisor.hpp>
#include <netrel/cuts/detail/flow_paths.hpp>
#include <netrel/engine/order/work_model.hpp>

namespace netrel::detail {

/// Lists the cuts between one point of a flow network and those that are put outside, up to a total rate.
///
/// A cut is the arcs that leave the point's side. The search grows that side, and decides one neighbour at a
/// time. The flow between the sides is a lower bound on the rate of every cut below, and prunes.
///
/// With a `root`, which is outside, only minimal cuts are listed: those of which each arc leads to a point
/// that reaches the root without coming back. Without one, a cut may hold another, but the search stays
/// local.
class side_search {
 public:
  using point = rate_network::point;
  using cut_sink = function_ref<void(std::vector<std::uint32_t>)>;

  side_search(const problem& p, const std::vector<double>& rate, const supervisor& guard, point root = none)
      : guard_(guard), network_(p, rate), points_(network_.point_count()), root_(root) {
    if (root != none) put_outside(root);
  }

  [[nodiscard]] point exit(vertex_id v) const { return network_.exit(v); }

  /// For all later searches.
  void put_outside(point p) { assign(p, outside); }

  /// From now on, a search goes past its rate until all that it passes over at once is as unlikely as one cut
  /// of that rate. It grows whichever side is smaller, and visits only the cuts that part the terminals. The
  /// arguments are those of the constructor.
  void bound_what_is_passed_over(const problem& p, const std::vector<double>& rate) {
    paths_.emplace(rate);
    for (vertex_id v = 0; v < p.node.size(); ++v) points_[v].is_terminal = p.terminal[v];
    terminal_count_ = std::count(p.terminal.begin(), p.terminal.end(), true);
  }

  /// Since then: at most the chance that any of the cuts fails which the searches have passed over.
  [[nodiscard]] double passed_over() const { return passed_over_; }

  /// Visits the elements of each cut. `most_rate` may fall meanwhile. It counts the arcs that it looks at off
  /// `work`, and returns false if that ran out; without a root it has then still visited the likeliest cut.
  bool list(point start, const double& most_rate, cut_sink visit, double& work) {
    if (points_[start].side != open) return true;
    const choice first{start, inside, 0, outer_.size(), 0, {0, 0}, ++epochs_, 0};
    buffer<choice> choices(1, first);
    for (work_left_ = work; !choices.empty();) {
      guard_.check();
      choice now = choices.back();
      choices.pop_back();
      if (!make(now, most_rate)) continue;
      if (root_ == none && now.inner == 0 && parts_terminals(queue_, 0)) visit(cut_round(queue_));
      if (work_left_ <= 0) break;
      const std::uint32_t flip = paths_ && outer_.size() < inner_.size() ? 1 : 0;
      const std::vector<point>& growing = flip == 0 ? inner_ : outer_;
      const point next = open_neighbour(growing, flip, now.closed[flip]);
      if (next == none) {
        if (parts_terminals(growing, flip)) visit(cut_round(growing, flip));
        continue;
      }
      for (const side_of to : {inside, outside})
        choices.push_back({next, to, inner_.size(), outer_.size(), network_.pushes().size(), now.closed,
                           to == inside ? now.epoch : ++epochs_, now.flow});
    }
    return_to(first);
    guard_.spend((work - work_left_ < HUGE_VAL ? work - work_left_ : 0) * nanoseconds::search_arc);
    return (work = work_left_) > 0;
  }

  /// The elements on the arcs that leave these points, ascending. With `flip` set to 1, on those that enter.
  std::vector<std::uint32_t> cut_round(std::span<const point> side, std::uint32_t flip = 0) {
    ++searches_;
    for (const point p : side) points_[p].seen = searches_;
    std::vector<std::uint32_t> elements;
    for (const point p : side) {
      for (std::uint32_t a = network_.first_arc(p); a != none; a = network_[a].next) {
        --work_left_;
        if (network_[a ^ flip].element != none && points_[network_[a].to].seen != searches_)
          elements.push_back(network_[a ^ flip].element);
      }
    }
    sort_and_drop_repeats(elements);
    return elements;
  }

 private:
  using side_of = flow_paths::side;
  static constexpr side_of open = flow_paths::open, inside = flow_paths::inside,
                           outside = flow_paths::outside;

  struct point_state {
    side_of side = open;
    bool is_terminal = false;
    std::uint32_t arc_in = none;
    std::uint64_t seen = 0;       // by this search
    std::uint64_t exhausted = 0;  // in this epoch, no more flow leaves from here
  };

  /// A decision, and the state to return to before it is made.
  struct choice {
    point subject;
    side_of to;
    std::size_t inner, outer, pushes;
    std::array<std::size_t, 2> closed;  // so many inner points, and outer ones, have no open neighbours
    std::uint64_t epoch;                // lasts until another point is put outside
    double flow;
  };

  void return_to(const choice& c) {
    for (; inner_.size() > c.inner; inner_.pop_back()) points_[inner_.back()].side = open;
    for (; outer_.size() > c.outer; outer_.pop_back()) points_[outer_.back()].side = open;
    network_.undo_to(c.pushes);
  }

  void assign(point p, side_of to) {
    points_[p].side = to;
    (to == inside ? inner_ : outer_).push_back(p);
  }

  /// Moves `closed` past the side's points that have none.
  [[nodiscard]] point open_neighbour(const std::vector<point>& side, std::uint32_t flip,
                                     std::size_t& closed) const {
    for (; closed < side.size(); ++closed) {
      for (std::uint32_t a = network_.first_arc(side[closed]); a != none; a = network_[a].next) {
        if (network_[a ^ flip].element != none && points_[network_[a].to].side == open) return network_[a].to;
      }
    }
    return none;
  }

  /// The outside always has one.
  [[nodiscard]] bool parts_terminals(const std::vector<point>& side, std::uint32_t flip) const {
    if (!paths_) return true;
    const auto count =
        std::count_if(side.begin(), side.end(), [this](point p) { return points_[p].is_terminal; });
    return flip == 0 ? count > 0 : count < terminal_count_;
  }

  bool passes_over(double flow, double most_rate) {
    if (flow == HUGE_VAL) return true;
    if (flow <= most_rate || !paths_) return flow > most_rate;
    const double chance =
        paths_->chance_all_fail(network_, [this](point p) { return points_[p].side; }, work_left_);
    if (chance > std::exp(-most_rate)) return false;
    passed_over_ += chance;
    return true;
  }

  /// Whether there may be a cut below.
  bool make(choice& c, double most_rate) {
    constexpr std::size_t few = 32;
    return_to(c);
    assign(c.subject, c.to);
    // A search that fails visits all that it can reach, so it starts on the smaller side.
    const bool backwards = c.to == outside && inner_.size() > few;
    while (!passes_over(c.flow, most_rate)) {
      const double more = c.to == inside || backwards ? augment({&c.subject, 1}, backwards, c.epoch)
                                                      : augment(inner_, false, c.epoch);
      if (more == 0) return root_ == none || c.to == outside || absorb_what_is_cut_off(c.closed[0]);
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
    for (const point p : starts) std::tie(points_[p].arc_in, points_[p].seen) = std::pair(none, searches_);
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

  /// Every outside point must still lead to the root. A neighbour that does not can only be inside.
  bool absorb_what_is_cut_off(std::size_t next_inner) {
    queue_.assign(1, root_);
    points_[root_].seen = ++searches_;
    for (std::size_t i = 0; i < queue_.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows
      for (std::uint32_t a = network_.first_arc(queue_[i]); a != none; a = network_[a].next) {
        --work_left_;
        point_state& before = points_[network_[a].to];
        if (network_[a ^ 1].element != none && before.side != inside &&
            std::exchange(before.seen, searches_) != searches_)
          queue_.push_back(network_[a].to);
      }
    }
    const auto is_cut_off = [this](point p) { return points_[p].seen != searches_; };
    if (std::any_of(outer_.begin(), outer_.end(), is_cut_off)) return false;
    for (; next_inner < inner_.size(); ++next_inner) {
      for (std::uint32_t a = network_.first_arc(inner_[next_inner]); a != none; a = network_[a].next) {
        const point p = network_[a].to;
        if (network_[a].element != none && points_[p].side == open && is_cut_off(p)) assign(p, inside);
      }
    }
    return true;
  }

  const supervisor& guard_;
  rate_network network_;
  buffer<point_state> points_;
  point root_;
  std::vector<point> inner_, outer_, queue_;
  std::uint64_t searches_ = 0;
  std::uint64_t epochs_ = 0;
  double work_left_ = 0;
  std::optional<flow_paths> paths_;
  double passed_over_ = 0;
  std::ptrdiff_t terminal_count_ = 0;
};

}  // namespace netrel::detail
