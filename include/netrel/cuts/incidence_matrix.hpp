#pragma once

#include <cstddef>
#include <vector>

#include <netrel/core/detail/compiler.hpp>

#include <boost/dynamic_bitset.hpp>

#include <netrel/graph/detail/adjacency.hpp>
#include <netrel/graph/detail/disjoint_sets.hpp>
#include <netrel/graph/terminals.hpp>

namespace netrel {

/// A vector over F2: a set of vertices or of edges, by id.
using bit_vector = boost::dynamic_bitset<>;

/// A graph's incidence matrix M over F2, with a row for each vertex and a column for each edge. A loop's
/// column is zero. The matrix is kept as the graph, so each product takes linear time.
class incidence_matrix {
 public:
  explicit incidence_matrix(graph<> g) : graph_(std::move(g)) { detail::require_two_way(graph_); }

  [[nodiscard]] std::size_t row_count() const { return graph_.vertex_count(); }
  [[nodiscard]] std::size_t column_count() const { return graph_.edge_count(); }

  /// The edges at v.
  [[nodiscard]] bit_vector row(vertex_id v) const {
    detail::require_vertex(graph_, v, "incidence_matrix: row");
    return bit_vector(row_count()).set(v) * *this;
  }

  /// x M: the cut between a set of vertices and the rest.
  friend bit_vector operator*(const bit_vector& vertices, const incidence_matrix& m) {
    require_length(vertices, m.row_count(), "rows");
    bit_vector cut(m.column_count());
    for (edge_id id = 0; id < cut.size(); ++id)
      cut[id] = vertices[m.graph_.edges()[id].u] != vertices[m.graph_.edges()[id].v];
    return cut;
  }

  /// M y: the vertices at which an odd number of the edges end.
  friend bit_vector operator*(const incidence_matrix& m, const bit_vector& edges) {
    require_length(edges, m.column_count(), "columns");
    bit_vector odd(m.row_count());
    for (edge_id id = 0; id < edges.size(); ++id) {
      if (edges[id]) odd.flip(m.graph_.edges()[id].u).flip(m.graph_.edges()[id].v);
    }
    return odd;
  }

  /// The vertices less the components.
  [[nodiscard]] std::size_t rank() const { return row_count() - detail::disjoint_sets(graph_).count(); }

  /// A basis of the row space, whose members are the cuts: every row but the first of each component.
  [[nodiscard]] std::vector<bit_vector> cut_space_basis() const {
    detail::disjoint_sets components(graph_);
    std::vector<bit_vector> basis;
    for (vertex_id v = 0; v < row_count(); ++v) {
      if (components.find(v) != v) basis.push_back(row(v));
    }
    return basis;
  }

  /// A basis of the null space: the cycle that each edge outside a spanning forest closes.
  [[nodiscard]] std::vector<bit_vector> cycle_space_basis() const {
    const std::vector<detail::arc> parent = spanning_forest();
    std::vector<bit_vector> basis;
    for (edge_id id = 0; id < column_count(); ++id) {
      const edge& e = graph_.edges()[id];
      if (parent[e.u].id == id || parent[e.v].id == id) continue;
      bit_vector& cycle = basis.emplace_back(column_count()).set(id);
      for (vertex_id v : {e.u, e.v}) {
        for (; parent[v].to != v; v = parent[v].to) cycle.flip(parent[v].id);
      }
    }
    return basis;
  }

 private:
  static void require_length(const bit_vector& x, std::size_t length, const char* what) {
    if (x.size() != length)
      detail::reject("incidence_matrix: a vector of ", x.size(), " bits does not fit ", length, " ", what);
  }

  /// Each vertex's arc to its parent; a root's leads to itself.
  [[nodiscard]] std::vector<detail::arc> spanning_forest() const {
    const detail::adjacency arcs(graph_);
    std::vector<detail::arc> parent(row_count(), {detail::none, detail::none});
    for (vertex_id root = 0; root < row_count(); ++root) {
      if (parent[root].to != detail::none) continue;
      parent[root].to = root;
      std::vector<vertex_id> queue{root};
      for (std::size_t i = 0; i < queue.size(); ++i) {
        for (const detail::arc& a : arcs[queue[i]]) {
          if (parent[a.to].to != detail::none) continue;
          parent[a.to] = {queue[i], a.id};
          queue.push_back(a.to);
        }
      }
    }
    return parent;
  }

  graph<> graph_;
};

}  // namespace netrel
