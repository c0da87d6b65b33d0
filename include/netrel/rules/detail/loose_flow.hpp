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

/// Moves surplus to the nodes that lack it.
template <summable Amount>
class flow_balancer {
 public:
  /// `arcs` has every link both ways.
  flow_balancer(const graph<>& g, const adjacency& arcs) : g_(g), arcs_(arcs), wanted_(g.vertex_count()) {}

  void balance(loose_flow<Amount>& flow, const supervisor& guard) {
    constexpr std::size_t slow_size = 1000;  // a look at the clock costs little beside a pass over so many
    while (grow_forest(flow) && push_along_forest(flow)) {
      if (wanted_.size() > slow_size) guard.check();
    }
  }

 private:
  struct branch {
    vertex_id to, from;
    std::uint32_t way;  // in `room`
  };

  /// Shortest paths from all nodes with a surplus. Returns whether any other node is reached.
  bool grow_forest(const loose_flow<Amount>& flow) {
    forest_.clear();
    is_reached_.assign(wanted_.size(), false);
    std::size_t lacking = 0;
    for (vertex_id v = 0; v < wanted_.size(); ++v) {
      if (flow.balance[v] < zero_) ++lacking;
      if (!(zero_ < flow.balance[v])) continue;
      is_reached_[v] = true;
      forest_.push_back({v, none, none});
    }
    roots_ = forest_.size();
    for (std::size_t i = 0; i < forest_.size() && lacking > 0; ++i) {
      const vertex_id from = forest_[i].to;
      for (const arc& a : arcs_[from]) {
        if (is_reached_[a.to]) continue;
        const std::uint32_t way = 2 * a.id + (g_.edges()[a.id].u == from ? 0 : 1);
        if (flow.room[way] == zero_) continue;
        is_reached_[a.to] = true;
        forest_.push_back({a.to, from, way});
        if (flow.balance[a.to] < zero_) --lacking;
      }
    }
    return forest_.size() > roots_;
  }

  /// Each branch asks for what its subtree lacks, and gets what its parent can spare. Returns whether any
  /// did.
  bool push_along_forest(loose_flow<Amount>& flow) {
    for (const branch& b : forest_)
      wanted_[b.to] = flow.balance[b.to] < zero_ ? Amount(zero_ - flow.balance[b.to]) : zero_;
    for (std::size_t i = forest_.size(); i-- > roots_;) {
      const branch& b = forest_[i];
      if (flow.room[b.way] < wanted_[b.to]) wanted_[b.to] = flow.room[b.way];
      wanted_[b.from] += wanted_[b.to];
    }
    bool has_moved = false;
    for (std::size_t i = roots_; i < forest_.size(); ++i) {
      const branch& b = forest_[i];
      const Amount moved = std::min(wanted_[b.to], flow.balance[b.from]);
      if (!(zero_ < moved)) continue;
      flow.room[b.way] -= moved;
      flow.room[b.way ^ 1] += moved;
      flow.balance[b.from] -= moved;
      flow.balance[b.to] += moved;
      has_moved = true;
    }
    return has_moved;
  }

  const graph<>& g_;
  const adjacency& arcs_;
  Amount zero_{};
  std::vector<Amount> wanted_;
  buffer<branch> forest_;
  buffer<bool> is_reached_;
  std::size_t roots_ = 0;
};

}  // namespace netrel::detail
