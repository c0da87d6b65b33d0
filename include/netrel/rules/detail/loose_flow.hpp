#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/graph/detail/adjacency.hpp>
#include <netrel/rules/detail/exact_amounts.hpp>

namespace netrel::detail {

/// A flow that keeps to the links' capacities, but need not balance at the nodes. The sum of the negative
/// balances is then at least the shortfall. It equals it once no surplus can reach any of them, since the
/// nodes that no surplus reaches are then behind a full cut.
template <summable Amount>
struct loose_flow {
  std::vector<Amount> room;     ///< link e has so much more room at 2e from u to v, and at 2e + 1 back
  std::vector<Amount> balance;  ///< supply and inflow, less demand and outflow
};

/// Moves surplus to the nodes that lack it, along forests of shortest paths. Forests that grow forward, from
/// the surplus, serve many nodes at once. Those that grow backward, from the lack, stay near a few failures.
///
/// The two are mirror images. A *root* has a balance on the side where the forest starts, and a *goal* on the
/// other.
template <summable Amount, heading Way>
class flow_balancer {
 public:
  /// `arcs` has every link both ways.
  flow_balancer(const graph<>& g, const adjacency& arcs)
      : g_(g), arcs_(arcs), wanted_(g.vertex_count()), is_reached_(g.vertex_count()) {}

  void balance(loose_flow<Amount>& flow, const supervisor& guard) {
    constexpr std::size_t slow_size = 1000;  // a look at the clock costs little beside a pass over so many
    roots_.clear();
    for (vertex_id v = 0; v < wanted_.size(); ++v) {
      if (zero_ < at_root(flow.balance[v])) roots_.push_back(v);
    }
    while (grow_forest(flow)) {
      push_along_forest(flow);
      if (forest_.size() > slow_size) guard.check();
    }
  }

 private:
  struct branch {
    vertex_id to, from;
    std::uint32_t way;  // in `room`
  };

  /// Positive at a root, and negative at a goal.
  [[nodiscard]] Amount at_root(const Amount& balance) const {
    return Way == heading::forward ? balance : Amount(zero_ - balance);
  }

  /// Until the goals in it could settle all the roots. Returns whether it has any.
  bool grow_forest(const loose_flow<Amount>& flow) {
    forest_.clear();
    Amount unsettled{};
    std::erase_if(roots_, [&](vertex_id v) { return flow.balance[v] == zero_; });
    for (const vertex_id v : roots_) {
      is_reached_[v] = true;
      forest_.push_back({v, none, none});
      unsettled += at_root(flow.balance[v]);
    }
    bool has_goal = false;
    for (std::size_t i = 0; i < forest_.size() && zero_ < unsettled; ++i) {
      const vertex_id from = forest_[i].to;
      for (const arc& a : arcs_[from]) {
        if (is_reached_[a.to]) continue;
        const std::uint32_t way =
            2 * a.id + ((g_.edges()[a.id].u == from) == (Way == heading::forward) ? 0 : 1);
        if (flow.room[way] == zero_) continue;
        is_reached_[a.to] = true;
        forest_.push_back({a.to, from, way});
        unsettled += at_root(flow.balance[a.to]);
        has_goal = has_goal || !(flow.balance[a.to] == zero_);
      }
    }
    for (const branch& b : forest_) is_reached_[b.to] = false;
    return has_goal;
  }

  /// Each branch asks for as much as its subtree can settle, and gets what its parent has left.
  void push_along_forest(loose_flow<Amount>& flow) {
    for (const branch& b : forest_) wanted_[b.to] = zero_ - at_root(flow.balance[b.to]);
    for (std::size_t i = forest_.size(); i-- > roots_.size();) {
      const branch& b = forest_[i];
      if (flow.room[b.way] < wanted_[b.to]) wanted_[b.to] = flow.room[b.way];
      wanted_[b.from] += wanted_[b.to];
    }
    for (std::size_t i = roots_.size(); i < forest_.size(); ++i) {
      const branch& b = forest_[i];
      const Amount moved = std::min(wanted_[b.to], at_root(flow.balance[b.from]));
      if (!(zero_ < moved)) continue;
      flow.room[b.way] -= moved;
      flow.room[b.way ^ 1] += moved;
      flow.balance[b.from] -= at_root(moved);
      flow.balance[b.to] += at_root(moved);
    }
  }

  const graph<>& g_;
  const adjacency& arcs_;
  Amount zero_{};
  std::vector<Amount> wanted_;
  buffer<bool> is_reached_;
  std::vector<vertex_id> roots_;
  buffer<branch> forest_;
};

}  // namespace netrel::detail
