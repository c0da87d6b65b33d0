#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <vector>

#include <netrel/engine/problem.hpp>
#include <netrel/graph/detail/adjacency.hpp>

namespace netrel::detail {

/// A kernel whose elements come up one after another, until the terminals are connected. Elements are
/// numbered edges first, then vertices. A birth is a stage only if it could matter: an edge whose ends are
/// connected already is ignored, and so is a vertex whose neighbours are, with its edges.
class birth_history {
 public:
  explicit birth_history(const problem& kernel) : kernel_(kernel), arcs_(kernel.structure) {}

  /// `time[x]` is when element x is born: 0 if it never fails, infinity if it never works.
  /// Returns whether the terminals were ever connected.
  bool run(const std::vector<double>& time) {
    const std::size_t m = kernel_.link.size();
    sort_by(time);
    stages_ = 0;
    born_at_.assign(time.size(), none);
    sets_.resize(arcs_.vertex_count());
    groups_ = 0;
    for (vertex_id v = 0; v < sets_.size(); ++v) {
      sets_[v] = {v, 1, none, kernel_.terminal[v]};
      groups_ += kernel_.terminal[v] ? 1 : 0;
      if (time[m + v] == 0) born_at_[m + v] = 0;
    }
    for (const auto& [when, x] : order_) {
      if (!could_matter(x)) continue;
      if (when > 0) ++stages_;
      born_at_[x] = stages_;
      if (x < m) {
        use_edge(x);
      } else {
        for (const arc& a : arcs_[static_cast<vertex_id>(x - m)]) use_edge(a.id);
      }
      if (groups_ == 1) return true;
    }
    return false;
  }

  [[nodiscard]] std::size_t stage_count() const { return stages_; }

  /// The number of stages up to the first birth among the elements, or more than all.
  [[nodiscard]] std::uint32_t stages_until_any(const std::vector<std::uint32_t>& elements) const {
    std::uint32_t first = none;
    for (const std::uint32_t x : elements) first = std::min(first, born_at_[x]);
    return first;
  }

  /// The number of stages, from the first, in which the element could have been the next birth.
  [[nodiscard]] std::uint32_t stages_in_play(std::uint32_t x) const {
    std::uint32_t count = std::min(born_at_[x], stages_);
    const std::size_t m = kernel_.link.size();
    if (x >= m) return stages_until_bypassed(static_cast<vertex_id>(x - m), count);
    const auto [u, v] = kernel_.structure.edges()[x];
    return stages_until_bypassed(u, stages_until_bypassed(v, stages_until_joined(u, v, count)));
  }

 private:
  struct set_member {
    vertex_id parent;
    std::uint32_t size;
    std::uint32_t joined_at;  // the stage that gave it its parent
    bool has_terminal;
  };

  /// Deals the times into buckets, so that the sort that follows has little to do.
  void sort_by(const std::vector<double>& time) {
    const std::size_t m = kernel_.link.size();
    const auto takes_part = [&](std::uint32_t x) { return time[x] < HUGE_VAL && (x < m || time[x] > 0); };
    const auto bucket = [&](std::uint32_t x) {
      return static_cast<std::size_t>(time[x] / (time[x] + typical_) * static_cast<double>(2 * m));
    };
    first_.assign(2 * m + 3, 0);
    for (std::uint32_t x = 0; x < time.size(); ++x) {
      if (takes_part(x)) ++first_[bucket(x) + 2];
    }
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    order_.resize(first_.back());
    for (std::uint32_t x = 0; x < time.size(); ++x) {
      if (takes_part(x)) order_[first_[bucket(x) + 1]++] = {time[x], x};
    }
    for (std::size_t b = 0; b <= 2 * m; ++b) {
      if (first_[b + 1] - first_[b] > 1)
        std::sort(order_.begin() + first_[b], order_.begin() + first_[b + 1]);
    }
    if (!order_.empty() && order_[order_.size() / 2].first > 0) typical_ = order_[order_.size() / 2].first;
  }

  [[nodiscard]] vertex_id root(vertex_id v) const {
    while (sets_[v].parent != v) v = sets_[v].parent;
    return v;
  }

  [[nodiscard]] bool is_bypassed(vertex_id v) const {
    if (born_at_[kernel_.link.size() + v] != none || kernel_.terminal[v]) return false;
    const vertex_id home = root(arcs_[v].front().to);
    return std::all_of(arcs_[v].begin(), arcs_[v].end(), [&](const arc& a) { return root(a.to) == home; });
  }

  [[nodiscard]] bool could_matter(std::uint32_t x) const {
    if (x >= kernel_.link.size()) return !is_bypassed(static_cast<vertex_id>(x - kernel_.link.size()));
    const auto [u, v] = kernel_.structure.edges()[x];
    return root(u) != root(v) && !is_bypassed(u) && !is_bypassed(v);
  }

  /// At most `most`. Paths are never compressed, so they tell when each two vertices met.
  [[nodiscard]] std::uint32_t stages_until_joined(vertex_id u, vertex_id v, std::uint32_t most) const {
    std::uint32_t met = 0;
    while (u != v && met < most) {
      if (sets_[u].joined_at > sets_[v].joined_at ||
          (sets_[u].joined_at == sets_[v].joined_at && sets_[u].size > sets_[v].size))
        std::swap(u, v);
      met = sets_[u].joined_at;
      u = sets_[u].parent;
    }
    return std::min(most, met);
  }

  /// At most `most`, which is also the answer for a vertex that was born in time.
  [[nodiscard]] std::uint32_t stages_until_bypassed(vertex_id v, std::uint32_t most) const {
    if (born_at_[kernel_.link.size() + v] != none || kernel_.terminal[v]) return most;
    std::uint32_t met = 0;
    for (const arc& a : arcs_[v]) met = std::max(met, stages_until_joined(arcs_[v].front().to, a.to, most));
    return met;
  }

  void use_edge(edge_id id) {
    const auto [u, v] = kernel_.structure.edges()[id];
    const std::size_t m = kernel_.link.size();
    if (born_at_[id] == none || born_at_[m + u] == none || born_at_[m + v] == none) return;
    vertex_id lesser = root(u);
    vertex_id greater = root(v);
    if (lesser == greater) return;
    if (sets_[lesser].size > sets_[greater].size) std::swap(lesser, greater);
    if (sets_[lesser].has_terminal && sets_[greater].has_terminal) --groups_;
    sets_[greater].has_terminal = sets_[greater].has_terminal || sets_[lesser].has_terminal;
    sets_[greater].size += sets_[lesser].size;
    sets_[lesser].parent = greater;
    sets_[lesser].joined_at = stages_;
  }

  const problem& kernel_;
  adjacency arcs_;
  double typical_ = 1;
  std::vector<std::uint32_t> first_;
  std::vector<std::pair<double, std::uint32_t>> order_;
  std::uint32_t stages_ = 0;
  std::vector<std::uint32_t> born_at_;
  std::vector<set_member> sets_;
  std::size_t groups_ = 0;  // of terminals
};

}  // namespace netrel::detail
