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

 private:
  std::vector<vertex_id> parent_;
  std::size_t count_;
};

}  // namespace netrel::detail
