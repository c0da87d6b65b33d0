#pragma once

#include <numeric>
#include <vector>

#include <netrel/graph/graph.hpp>

namespace netrel::detail {

/// Union-find with path halving.
class disjoint_sets {
 public:
  explicit disjoint_sets(std::size_t size) : parent_(size), count_(size) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  /// The components of `g`.
  explicit disjoint_sets(const graph<>& g) : disjoint_sets(g.vertex_count()) {
    for (const edge& e : require_two_way(g).edges()) unite(e.u, e.v);
  }

  vertex_id find(vertex_id v) {
    while (parent_[v] != v) v = parent_[v] = parent_[parent_[v]];
    return v;
  }

  /// Whether the two were apart.
  bool unite(vertex_id a, vertex_id b) {
    a = find(a);
    b = find(b);
    if (a == b) return false;
    parent_[a > b ? a : b] = a > b ? b : a;
    --count_;
    return true;
  }

  [[nodiscard]] std::size_t count() const { return count_; }

  /// For each member its set, where those are numbered in the order of their first members.
  buffer<std::uint32_t> numbered() {
    buffer<std::uint32_t> sets(parent_.size());
    for (std::uint32_t v = 0, next = 0; v < sets.size(); ++v) sets[v] = find(v) == v ? next++ : sets[find(v)];
    return sets;
  }

 private:
  std::vector<vertex_id> parent_;
  std::size_t count_;
};

}  // namespace netrel::detail
