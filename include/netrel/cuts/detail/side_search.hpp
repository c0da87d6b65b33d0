#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/cuts/detail/rate_network.hpp>
#include <netrel/model/detail/posed_question.hpp>

namespace netrel::detail {

/// Lists the minimal sets of links and nodes that cut one vertex off from all sources, up to a total rate.
///
/// It works against the flow, in a network that runs from the vertex to a root behind the sources. A minimal
/// cut is the arcs that leave the vertex's side, if each of them leads to a point from which the root can be
/// reached without coming back. The search decides one neighbour of that side at a time, and the flow between
/// the sides is a lower bound on every cut below.
class side_search {
  using point = rate_network::point;

 public:
  /// `rate` is by element: 0 for what is gone, and infinite for what cannot be cut.
  side_search(const question_shape& asked, const std::vector<double>& rate, const supervisor& guard)
      : link_count_(asked.g.edge_count()),
        root_(static_cast<point>(asked.g.vertex_count())),
        guard_(guard),
        reversed_(reversed(asked)),
        network_(reversed_, rates_of(asked, rate)),
        points_(network_.point_count()) {
    points_[root_].side = outside;
  }

  /// From now on, only cuts after which this vertex is served, or is itself cut.
  void spare(vertex_id v) {
    points_[network_.exit(v)].side = outside;
    spared_.push_back(network_.exit(v));
  }

  /// Calls `visit(elements, ascending)`. With `stays_up`, the vertex itself is in no cut. Returns false if it
  /// gave up, after looking at `work` arcs.
  bool list(vertex_id v, bool stays_up, double most_rate,
            function_ref<void(const std::vector<std::uint32_t>&)> visit, double& work) {
    const point start = stays_up ? network_.exit(v) : v;
    if (points_[start].side != open) return true;
    buffer<choice> choices(1, {start, inside, 0, 0, 0, 0, 0});
    for (looked_at_ = 0; !choices.empty() && looked_at_ < work;) {
      guard_.check();
      choice now = choices.back();
      choices.pop_back();
      if (!make(now, most_rate)) continue;
      const point next = open_neighbour(now.next_inner);
      if (next == none) visit(cut());
      for (const side_of to : {inside, outside}) {
        if (next != none)
          choices.push_back(
              {next, to, inner_.size(), outer_.size(), network_.push_count(), now.next_inner, now.flow});
      }
    }
    return_to({});
    work -= looked_at_;
    return choices.empty();
  }

 private:
  enum side_of : std::uint8_t { open, inside, outside };

  struct point_state {
    side_of side = open;
    std::uint32_t arc_in = none;
    std::uint64_t seen = 0;
  };

  /// A decision, and the state to return to before it is made.
  struct choice {
    point subject;
    side_of to;
    std::size_t inner, outer, pushes;
    std::size_t next_inner;  // all before it have no open neighbours
    double flow;
  };

  static problem reversed(const question_shape& asked) {
    problem p;
    for (vertex_id v = 0; v < asked.g.vertex_count(); ++v) p.add_vertex(false, 0);
    const vertex_id root = p.add_vertex(false, none);
    const auto add = [&](vertex_id from, vertex_id to, bool is_one_way) {
      p.add_edge(from, to, 0);
      if (is_one_way) p.structure.make_one_way(static_cast<edge_id>(p.link.size() - 1));
    };
    for (edge_id id = 0; id < asked.g.edge_count(); ++id)
      add(asked.g.edges()[id].v, asked.g.edges()[id].u, asked.g.is_one_way(id));
    for (vertex_id v = 0; v < root; ++v) {
      if (asked.source[v]) add(v, root, true);
    }
    return p;
  }

  [[nodiscard]] std::vector<double> rates_of(const question_shape& asked, std::vector<double> rate) const {
    rate.resize(asked.risk_element(0));
    rate.insert(rate.begin() + static_cast<std::ptrdiff_t>(link_count_), reversed_.link.size() - link_count_,
                HUGE_VAL);
    rate.push_back(HUGE_VAL);
    return rate;
  }

  void return_to(const choice& c) {
    for (; inner_.size() > c.inner; inner_.pop_back()) points_[inner_.back()].side = open;
    for (; outer_.size() > c.outer; outer_.pop_back()) points_[outer_.back()].side = open;
    network_.undo_to(c.pushes);
  }

  void assign(point p, side_of to) {
    points_[p].side = to;
    (to == inside ? inner_ : outer_).push_back(p);
  }

  /// Whether there may be a cut below.
  bool make(choice& c, double most_rate) {
    return_to(c);
    assign(c.subject, c.to);
    for (double more = 1; more > 0;) {
      c.flow += more = augment();
      if (c.flow > most_rate || std::isinf(c.flow)) return false;
    }
    return c.to == outside || absorb_what_is_cut_off(c.next_inner);
  }

  /// Pushes all that one shortest path between the sides takes, and returns that.
  double augment() {
    ++searches_;
    queue_ = inner_;
    for (const point p : inner_) points_[p] = {inside, none, searches_};
    for (std::size_t i = 0; i < queue_.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows
      for (std::uint32_t a = network_.first_arc(queue_[i]); a != none; a = network_[a].next) {
        ++looked_at_;
        point_state& next = points_[network_[a].to];
        if (network_[a].room == 0 || std::exchange(next.seen, searches_) == searches_) continue;
        next.arc_in = a;
        if (next.side == outside)
          return network_.push_along(a, [this](point p) { return points_[p].arc_in; });
        queue_.push_back(network_[a].to);
      }
    }
    return 0;
  }

  /// Every outside point must still lead to the root. A neighbour that does not can only be inside.
  bool absorb_what_is_cut_off(std::size_t next_inner) {
    queue_.assign(1, root_);
    points_[root_].seen = ++searches_;
    for (std::size_t i = 0; i < queue_.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows
      for (std::uint32_t a = network_.first_arc(queue_[i]); a != none; a = network_[a].next) {
        ++looked_at_;
        point_state& before = points_[network_[a].to];
        if (network_[a ^ 1].element != none && before.side != inside &&
            std::exchange(before.seen, searches_) != searches_)
          queue_.push_back(network_[a].to);
      }
    }
    const auto is_cut_off = [this](point p) { return points_[p].seen != searches_; };
    if (std::any_of(outer_.begin(), outer_.end(), is_cut_off) ||
        std::any_of(spared_.begin(), spared_.end(), is_cut_off))
      return false;
    for (; next_inner < inner_.size(); ++next_inner) {
      for (std::uint32_t a = network_.first_arc(inner_[next_inner]); a != none; a = network_[a].next) {
        const point p = network_[a].to;
        if (network_[a].element != none && points_[p].side == open && is_cut_off(p)) assign(p, inside);
      }
    }
    return true;
  }

  [[nodiscard]] point open_neighbour(std::size_t& next_inner) const {
    return network_.first_neighbour(inner_, next_inner, [this](point p) { return points_[p].side == open; });
  }

  [[nodiscard]] std::vector<std::uint32_t> cut() const {
    std::vector<std::uint32_t> elements;
    const auto ties = static_cast<std::uint32_t>(reversed_.link.size() - link_count_);
    for (const point p : inner_) {
      for (std::uint32_t a = network_.first_arc(p); a != none; a = network_[a].next) {
        const std::uint32_t e = network_[a].element;
        if (e != none && points_[network_[a].to].side == outside)
          elements.push_back(e < link_count_ ? e : e - ties);
      }
    }
    std::sort(elements.begin(), elements.end());
    return elements;
  }

  std::size_t link_count_;
  point root_;
  const supervisor& guard_;
  problem reversed_;
  rate_network network_;
  buffer<point_state> points_;
  std::vector<point> inner_, outer_, spared_, queue_;
  std::uint64_t searches_ = 0;
  double looked_at_ = 0;
};

}  // namespace netrel::detail
