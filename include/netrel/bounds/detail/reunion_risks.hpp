#pragma once

#include <algorithm>
#include <cmath>
#include <queue>
#include <tuple>
#include <vector>

#include <netrel/core/detail/double_double.hpp>
#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/core/detail/sort_stably.hpp>
#include <netrel/engine/sweep/schedule.hpp>
#include <netrel/graph/detail/adjacency.hpp>

namespace netrel::detail {

/// An upper bound on the chance that the part of the graph still to be swept does not connect two slots.
struct reunion_risk {
  double chance;
  std::uint32_t slot;
  std::uint32_t other;
};

/// Follows a sweep's steps, and bounds the risks between its boundary's vertices by disjoint paths: the two
/// stay apart only if every path fails, and a path fails only if one of its elements does.
class reunion_risks {
  using slot_pair = std::pair<std::uint32_t, std::uint32_t>;

 public:
  reunion_risks(const problem& kernel, const schedule& plan, const problem_weights<double_double>& all)
      : kernel_(kernel),
        weights_(all),
        arcs_(kernel.structure),
        holder_(plan.width, none),
        nearest_(plan.width),
        slot_(kernel.node.size(), none),
        edge_mark_(kernel.link.size()),
        vertices_(kernel.node.size()) {}

  void follow(const sweep_step& step) {
    if (step.kind == action::join || step.kind == action::hand_over) edge_mark_[step.subject] = decided;
    if (step.kind == action::retire) seat(step.slot, none);
    if (step.kind == action::fail || step.kind == action::mark) seat(step.slot, step.subject);
    if (step.kind != action::join && step.kind != action::hand_over) return;
    const auto [u, v] = kernel_.structure.edges()[step.subject];
    const vertex_id known = holder_[step.kind == action::join ? step.other : step.slot];
    seat(step.slot, known == u ? v : u);
  }

  void seat(std::uint32_t slot, vertex_id v) {
    if (holder_[slot] != none) slot_[holder_[slot]] = none;
    holder_[slot] = v;
    if (v != none) slot_[v] = slot;
  }

  /// For each slot and the few nearest to it, the safest first.
  std::vector<reunion_risk> safest_pairs() {
    std::vector<slot_pair> pairs;
    for (std::uint32_t slot = 0; slot < holder_.size(); ++slot) {
      if (holder_[slot] == none) continue;
      for (const vertex_id v : nearest_to(slot)) pairs.emplace_back(std::minmax(slot, slot_[v]));
    }
    sort_and_drop_repeats(pairs);
    std::vector<reunion_risk> risks;
    risks.reserve(pairs.size());
    std::vector<detours> still_of_use;
    still_of_use.reserve(pairs.size());
    auto known = detours_.begin();
    for (const auto& pair : pairs) {
      const edge ends{holder_[pair.first], holder_[pair.second]};
      while (known != detours_.end() && known->slots < pair) ++known;
      const bool was_known = known != detours_.end() && known->slots == pair;
      const bool is_known = was_known && still_serve(*known, ends);
      if (was_known && !is_known) nearest_[pair.first].of = nearest_[pair.second].of = none;
      still_of_use.push_back(is_known ? std::move(*known++) : detours_between(pair, ends));
      risks.push_back({still_of_use.back().risk, pair.first, pair.second});
    }
    detours_ = std::move(still_of_use);
    sort_stably(risks, [](const reunion_risk& a, const reunion_risk& b) { return a.chance < b.chance; });
    return risks;
  }

 private:
  static constexpr std::uint64_t decided = UINT64_MAX;

  struct vertex {
    std::uint64_t search = 0;  // in which `risk` and `back` were set
    std::uint64_t spent = 0;   // the round whose paths have used it, if it can fail
    double risk = 0;
    arc back{};
  };

  /// Disjoint paths between two slots. A step changes few of them, so they are kept until it does.
  struct detours {
    slot_pair slots;
    edge ends;
    double risk = 1;
    std::vector<arc> arcs{};
  };

  /// Boundary vertices that were the nearest to one. Any would do, so they are kept until something near
  /// changes.
  struct neighbours {
    vertex_id of = none;
    std::vector<vertex_id> vertices{};
  };

  const std::vector<vertex_id>& nearest_to(std::uint32_t slot) {
    constexpr std::size_t partners = 3;
    neighbours& known = nearest_[slot];
    if (known.of == holder_[slot] && std::none_of(known.vertices.begin(), known.vertices.end(),
                                                  [&](vertex_id v) { return slot_[v] == none; }))
      return known.vertices;
    known = {holder_[slot]};
    ++round_;
    search(known.of, [&](vertex_id v) {
      if (slot_[v] != none) known.vertices.push_back(v);
      return known.vertices.size() == partners;
    });
    return known.vertices;
  }

  [[nodiscard]] bool still_serve(const detours& known, edge ends) const {
    return known.ends == ends && std::none_of(known.arcs.begin(), known.arcs.end(), [&](const arc& a) {
             return edge_mark_[a.id] == decided ||
                    (a.to != ends.u && kernel_.node[a.to] != none && slot_[a.to] != none);
           });
  }

  /// Dijkstra's search by the sum of the chances of failure, among the nearest vertices. It avoids the edges
  /// of this round's paths, and does not pass a boundary vertex that may be down already.
  template <std::predicate<vertex_id> Done>
  bool search(vertex_id from, const Done& done) {
    constexpr int horizon = 150;
    std::priority_queue<std::pair<double, vertex_id>> queue;
    vertices_[from].search = ++search_;
    queue.emplace(vertices_[from].risk = 0, from);
    for (int settled = 0; !queue.empty() && settled < horizon;) {
      const auto [negated, v] = queue.top();
      queue.pop();
      if (-negated > vertices_[v].risk) continue;
      ++settled;
      if (v != from && done(v)) return true;
      if (v != from && kernel_.node[v] != none && (slot_[v] != none || vertices_[v].spent == round_))
        continue;
      for (const arc& a : arcs_[v]) {
        vertex& next = vertices_[a.to];
        const double risk = vertices_[v].risk + weights_.link[a.id].down.high +
                            (slot_[a.to] == none ? weights_.node[a.to].down.high : 0);
        if (edge_mark_[a.id] >= round_ || risk >= 1 || (next.search == search_ && next.risk <= risk))
          continue;
        next = {search_, next.spent, risk, {v, a.id}};
        queue.emplace(-risk, a.to);
      }
    }
    return false;
  }

  detours detours_between(slot_pair slots, edge ends) {
    constexpr double above_rounding = 1 + 1e-12;
    ++round_;
    detours found{slots, ends};
    while (search(ends.u, [&](vertex_id v) { return v == ends.v; })) {
      found.risk *= vertices_[ends.v].risk * above_rounding;
      for (vertex_id v = ends.v; v != ends.u; v = vertices_[v].back.to) {
        edge_mark_[vertices_[v].back.id] = vertices_[v].spent = round_;
        found.arcs.push_back(vertices_[v].back);
      }
    }
    return found;
  }

  const problem& kernel_;
  const problem_weights<double_double>& weights_;
  adjacency arcs_;
  std::vector<vertex_id> holder_;
  std::vector<neighbours> nearest_;
  std::vector<std::uint32_t> slot_;
  std::vector<std::uint64_t> edge_mark_;  // the last round whose paths have used it
  std::vector<vertex> vertices_;
  std::vector<detours> detours_;  // in the order of their slots
  std::uint64_t round_ = 0;
  std::uint64_t search_ = 0;
};

}  // namespace netrel::detail
