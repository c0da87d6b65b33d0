#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <netrel/engine/problem.hpp>

namespace netrel::detail {

/// -log of each chance of being down. Elements fail together with e to the minus the sum of their rates.
inline std::vector<double> birth_rates(std::span<const probability<double>> chances) {
  std::vector<double> rates;
  rates.reserve(chances.size());
  for (const probability<double>& p : chances)
    rates.push_back(p.up < p.down ? -std::log1p(-p.up) : -std::log(p.down));
  return rates;
}

/// A problem as a flow network whose capacities are its elements' rates, so that the least cut is the
/// likeliest. Elements are numbered edges first, then vertices. A vertex that can fail is two points with an
/// arc between them; any other is one point. Pushes can be undone.
class rate_network {
 public:
  using point = std::uint32_t;

  struct flow_arc {
    point to;
    std::uint32_t next;
    std::uint32_t element;  ///< `none` for an arc that is only there to take flow back
    double room;
  };

  struct change {
    std::uint32_t arc;
    double amount;
    double room;  ///< before it, and likewise that of the reverse arc
    double reverse_room;
  };

  rate_network(const problem& p, const std::vector<double>& rate)
      : exit_(p.node.size()), first_(p.node.size(), none) {
    const std::size_t m = p.link.size();
    for (vertex_id v = 0; v < exit_.size(); ++v) {
      exit_[v] = v;
      if (p.node[v] == none || std::isinf(rate[m + v])) continue;
      exit_[v] = static_cast<point>(first_.size());
      first_.push_back(none);
      add(v, exit_[v], static_cast<std::uint32_t>(m + v), rate[m + v], false);
    }
    for (edge_id id = 0; id < m; ++id) {
      const auto [u, v] = p.structure.edges()[id];
      const bool is_one_way = p.structure.is_one_way(id);
      const bool both_ways = !is_one_way && exit_[u] == u && exit_[v] == v;
      if (u != v) add(exit_[u], v, id, rate[id], both_ways);
      if (u != v && !both_ways && !is_one_way) add(exit_[v], u, id, rate[id], false);
    }
  }

  [[nodiscard]] std::size_t point_count() const { return first_.size(); }
  [[nodiscard]] std::size_t arc_count() const { return arcs_.size(); }
  /// A vertex's entry is the point with its own number.
  [[nodiscard]] point exit(vertex_id v) const { return exit_[v]; }

  /// Arc `a ^ 1` is the reverse of `a`.
  [[nodiscard]] std::uint32_t first_arc(point from) const { return first_[from]; }
  const flow_arc& operator[](std::uint32_t a) const { return arcs_[a]; }

  void push(std::uint32_t a, double amount) {
    history_.push_back({a, amount, arcs_[a].room, arcs_[a ^ 1].room});
    arcs_[a].room = arcs_[a].room - amount > 1e-12 * amount ? arcs_[a].room - amount : 0;
    arcs_[a ^ 1].room += amount;
  }

  /// Pushes all that a path takes, and returns that. It ends with the arc `last`, and `arc_into` leads back
  /// to its start. With `flip` set to 1, the flow goes the other way.
  template <std::invocable<point> ArcInto>
  double push_along(std::uint32_t last, const ArcInto& arc_into, std::uint32_t flip = 0) {
    double amount = HUGE_VAL;
    for (std::uint32_t a = last; a != none; a = arc_into(arcs_[a ^ 1].to))
      amount = std::min(amount, arcs_[a ^ flip].room);
    for (std::uint32_t a = last; a != none && amount < HUGE_VAL; a = arc_into(arcs_[a ^ 1].to))
      push(a ^ flip, amount);
    return amount;
  }

  [[nodiscard]] const buffer<change>& pushes() const { return history_; }

  void undo_to(std::size_t count) {
    for (; history_.size() > count; history_.pop_back()) {
      arcs_[history_.back().arc].room = history_.back().room;
      arcs_[history_.back().arc ^ 1].room = history_.back().reverse_room;
    }
  }

 private:
  /// An element that is never up is as good as absent.
  void add(point from, point to, std::uint32_t element, double rate, bool both_ways) {
    if (rate == 0) return;
    const auto id = static_cast<std::uint32_t>(arcs_.size());
    arcs_.push_back({to, std::exchange(first_[from], id), element, rate});
    arcs_.push_back(
        {from, std::exchange(first_[to], id + 1), both_ways ? element : none, both_ways ? rate : 0});
  }

  buffer<point> exit_;
  buffer<std::uint32_t> first_;
  buffer<flow_arc> arcs_;
  buffer<change> history_;
};

}  // namespace netrel::detail
