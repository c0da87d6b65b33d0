#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/graph/graph.hpp>

namespace netrel {
namespace detail {

inline void require_at_least(std::size_t value, std::size_t least, const char* function, const char* what) {
  if (value < least) reject(function, ": ", what, " must be at least ", least, ", not ", value);
}

/// A graph under construction, refused at once if it is going to be too large.
class family_builder {
 public:
  family_builder(double vertices, double edges) {
    require_graph_size(vertices, "vertices");
    require_graph_size(edges, "edges");
    graph_ = graph<>(static_cast<std::size_t>(vertices));
  }
  void join(std::size_t u, std::size_t v) {
    graph_.add_edge(static_cast<vertex_id>(u), static_cast<vertex_id>(v));
  }
  graph<> finish() { return std::move(graph_); }

 private:
  graph<> graph_;
};

inline double as_real(std::size_t count) { return static_cast<double>(count); }

inline void require_jumps(std::size_t n, const std::vector<std::size_t>& jumps, const char* function) {
  require_at_least(n, 1, function, "the number of vertices");
  buffer<keyed_item> sorted;
  for (const std::size_t jump : jumps) sorted.push_back({jump, 0, 0});
  sort_by_keys(sorted);
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    const std::uint64_t jump = sorted[i].key;
    if (jump == 0 || jump > n / 2) reject(function, ": the jump ", jump, " is not between 1 and ", n / 2);
    if (i > 0 && jump == sorted[i - 1].key) reject(function, ": the jump ", jump, " is given twice");
  }
}

inline void require_harary(std::size_t n, std::size_t degree, const char* function) {
  if (degree == 0 || degree >= n) {
    reject(function, ": the degree ", degree, " must be at least 1 and less than the ", n, " vertices");
  }
}

/// 1, ..., degree / 2, and for an odd degree the diameter n / 2: a Harary graph's, if n or the degree is
/// even.
inline std::vector<std::size_t> harary_jumps(std::size_t n, std::size_t degree) {
  std::vector<std::size_t> jumps;
  for (std::size_t jump = 1; jump <= degree / 2; ++jump) jumps.push_back(jump);
  if (degree % 2 != 0) jumps.push_back(n / 2);
  return jumps;
}

}  // namespace detail

// Each family throws `input_error` for parameters that define no graph, and `limit_error` past
// `max_graph_size`.

/// Vertex `r * columns + c` is in row r and column c.
[[nodiscard]] inline graph<> grid_graph(std::size_t rows, std::size_t columns) {
  detail::require_at_least(std::min(rows, columns), 1, "grid_graph", "each side");
  const double n = detail::as_real(rows) * detail::as_real(columns);
  detail::family_builder g(n, 2 * n - detail::as_real(rows) - detail::as_real(columns));
  for (std::size_t v = 0; v < rows * columns; ++v) {
    if ((v + 1) % columns != 0) g.join(v, v + 1);
    if (v + columns < rows * columns) g.join(v, v + columns);
  }
  return g.finish();
}

/// The grid with its opposite sides joined.
[[nodiscard]] inline graph<> torus_graph(std::size_t rows, std::size_t columns) {
  detail::require_at_least(std::min(rows, columns), 3, "torus_graph", "each side");
  const double n = detail::as_real(rows) * detail::as_real(columns);
  detail::family_builder g(n, 2 * n);
  for (std::size_t v = 0; v < rows * columns; ++v) {
    g.join(v, v - v % columns + (v + 1) % columns);
    g.join(v, (v + columns) % (rows * columns));
  }
  return g.finish();
}

[[nodiscard]] inline graph<> path_graph(std::size_t n) {
  detail::require_at_least(n, 1, "path_graph", "the number of vertices");
  return grid_graph(1, n);
}

[[nodiscard]] inline graph<> cycle_graph(std::size_t n) {
  detail::require_at_least(n, 3, "cycle_graph", "the number of vertices");
  graph<> g = path_graph(n);
  g.add_edge(static_cast<vertex_id>(n - 1), 0);
  return g;
}

/// The edges are in lexical order.
[[nodiscard]] inline graph<> complete_graph(std::size_t n) {
  detail::require_at_least(n, 1, "complete_graph", "the number of vertices");
  detail::family_builder g(detail::as_real(n), detail::as_real(n) * detail::as_real(n - 1) / 2);
  for (std::size_t u = 0; u < n; ++u) {
    for (std::size_t v = u + 1; v < n; ++v) g.join(u, v);
  }
  return g.finish();
}

/// The first `a` vertices are one side.
[[nodiscard]] inline graph<> complete_bipartite_graph(std::size_t a, std::size_t b) {
  detail::require_at_least(std::min(a, b), 1, "complete_bipartite_graph", "each side");
  detail::family_builder g(detail::as_real(a) + detail::as_real(b), detail::as_real(a) * detail::as_real(b));
  for (std::size_t u = 0; u < a; ++u) {
    for (std::size_t v = 0; v < b; ++v) g.join(u, a + v);
  }
  return g.finish();
}

/// Vertices are adjacent when their numbers differ in one bit.
[[nodiscard]] inline graph<> hypercube_graph(std::size_t dimension) {
  const double n = std::exp2(detail::as_real(dimension));
  detail::family_builder g(n, n * detail::as_real(dimension) / 2);
  for (std::size_t v = 0; v < std::size_t{1} << dimension; ++v) {
    for (std::size_t bit = 1; bit < std::size_t{1} << dimension; bit *= 2) {
      if ((v & bit) == 0) g.join(v, v | bit);
    }
  }
  return g.finish();
}

/// A cycle of n - 1 vertices, each joined to the hub, which is the last vertex.
[[nodiscard]] inline graph<> wheel_graph(std::size_t n) {
  detail::require_at_least(n, 4, "wheel_graph", "the number of vertices");
  detail::family_builder g(detail::as_real(n), 2 * detail::as_real(n - 1));
  for (std::size_t v = 0; v + 1 < n; ++v) {
    g.join(v, (v + 1) % (n - 1));
    g.join(v, n - 1);
  }
  return g.finish();
}

[[nodiscard]] inline graph<> petersen_graph() {
  graph<> g(10);
  for (vertex_id v = 0; v < 5; ++v) {
    g.add_edge(v, (v + 1) % 5);
    g.add_edge(v, v + 5);
    g.add_edge(v + 5, (v + 2) % 5 + 5);
  }
  return g;
}

/// Vertex v is joined to v + jump (mod n), for distinct jumps from 1 to n / 2. The jump n / 2 of an even n
/// gives single edges, and so an odd degree.
[[nodiscard]] inline graph<> circulant_graph(std::size_t n, const std::vector<std::size_t>& jumps) {
  detail::require_jumps(n, jumps, "circulant_graph");
  detail::family_builder g(detail::as_real(n), detail::as_real(n) * (detail::as_real(jumps.size()) - 0.5));
  for (const std::size_t jump : jumps) {
    for (std::size_t v = 0; v < (2 * jump == n ? jump : n); ++v) g.join(v, (v + jump) % n);
  }
  return g.finish();
}

/// H(n, degree): connectivity `degree` with the fewest edges, ceil(n degree / 2). Each vertex is joined to
/// its degree / 2 nearest on either side of a circle and, for an odd degree, to one across it.
/// Degree 1 is the path.
[[nodiscard]] inline graph<> harary_graph(std::size_t n, std::size_t degree) {
  detail::require_harary(n, degree, "harary_graph");
  if (degree == 1) return path_graph(n);
  detail::require_graph_size(detail::as_real(n) * detail::as_real(degree) / 2, "edges");
  graph<> g = circulant_graph(n, detail::harary_jumps(n, degree - degree % 2));
  if (degree % 2 != 0) {
    for (vertex_id v = 0; v < (n + 1) / 2; ++v) g.add_edge(v, static_cast<vertex_id>(v + n / 2));
  }
  return g;
}

}  // namespace netrel
