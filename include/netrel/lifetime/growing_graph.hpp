#pragma once

#include <utility>
#include <vector>

#include <netrel/exact/reliability_polynomial.hpp>
#include <netrel/lifetime/k_out_of_n.hpp>

namespace netrel {

/// Grows a connected graph from one vertex, and keeps its all-terminal failure distribution up to date by
/// Theorems 4.3 to 4.5. They are recurrences for D_k, the sets of k edges whose loss disconnects the graph.
/// A call that throws changes nothing.
class growing_graph {
 public:
  /// Joins a new vertex to `at`, and returns it. Either the new edge is lost, or the old graph falls apart.
  vertex_id add_pendant(vertex_id at) {
    detail::require_vertex(graph_, at, "add_pendant: vertex");
    const std::vector<big_int> any = detail::binomial_row(graph_.edge_count(), graph_.edge_count());
    disconnecting_.emplace_back(0);
    for (std::size_t k = 1; k < disconnecting_.size(); ++k) disconnecting_[k] += any[k - 1];
    const vertex_id added = graph_.add_vertex();
    graph_.add_edge(at, added);
    return added;
  }

  /// Theorem 4.4's n_k, for k from 0 to the number of edges: the sets of k edges whose loss leaves exactly
  /// two components, with u and v apart. Those disconnect the graph, but not the graph with u and v merged,
  /// so one polynomial from the exact engine gives them all.
  template <detail::on_demand = void>
  [[nodiscard]] std::vector<big_int> mended_by_chord(vertex_id u, vertex_id v,
                                                     const options& limits = {}) const {
    detail::require_vertex(graph_, std::max(u, v), "mended_by_chord: vertex");
    const auto renamed = [u, v](vertex_id x) {
      if (x == std::max(u, v)) return std::min(u, v);
      return x > std::max(u, v) && u != v ? x - 1 : x;
    };
    graph<> merged(graph_.vertex_count() - (u == v ? 0 : 1));
    for (const edge& e : graph_.edges()) merged.add_edge(renamed(e.u), renamed(e.v));
    std::vector<big_int> mended = reliability_polynomial(merged, limits).c_form();
    for (std::size_t k = 0; k < mended.size(); ++k) mended[k] = disconnecting_[k] - mended[k];
    return mended;
  }

  /// Joins two vertices: D_k becomes D_k + D_(k-1) - n_k.
  template <detail::on_demand = void>
  edge_id add_chord(vertex_id u, vertex_id v, const options& limits = {}) {
    detail::require_vertex(graph_, std::max(u, v), "add_chord: vertex");
    const std::vector<big_int> mended = mended_by_chord(u, v, limits);
    std::vector<big_int> next(disconnecting_.size() + 1);
    for (std::size_t k = 0; k < mended.size(); ++k) {
      next[k] += disconnecting_[k] - mended[k];
      next[k + 1] = disconnecting_[k];
    }
    disconnecting_ = std::move(next);
    return graph_.add_edge(u, v);
  }

  [[nodiscard]] const graph<>& topology() const { return graph_; }

  [[nodiscard]] k_out_of_n_system system() const {
    std::vector<big_int> working = detail::binomial_row(graph_.edge_count(), graph_.edge_count());
    for (std::size_t k = 0; k < working.size(); ++k) working[k] -= disconnecting_[k];
    return k_out_of_n_system(network_polynomial(std::move(working)));
  }

 private:
  graph<> graph_ = graph<>(1);
  std::vector<big_int> disconnecting_{0};
};

}  // namespace netrel
