#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/random_source.hpp>
#include <netrel/graph/detail/adjacency.hpp>
#include <netrel/model/network.hpp>

namespace netrel::detail {

/// Moves pairs of vertices towards their distance in the graph, in ever smaller steps (Zheng, Pawar and
/// Goodman). The pairs are the edges, and each vertex with each of up to 200 pivots.
inline std::vector<position> stress_layout(const graph<>& g) {
  struct spring {
    vertex_id u;
    vertex_id v;
    double length;
  };
  const adjacency arcs(g);
  const std::size_t n = g.vertex_count();
  random_source random(1);
  std::vector<spring> springs;
  for (const edge& e : g.edges()) springs.push_back({e.u, e.v, 1});
  const std::size_t pivots = std::min<std::size_t>(n, 200);
  double longest = 1;
  for (std::size_t i = 0; i < pivots; ++i) {
    const auto pivot = static_cast<vertex_id>(i * n / pivots);
    const buffer<std::uint32_t> distance = distances_from(arcs, pivot);
    for (vertex_id v = 0; v < n; ++v) {
      springs.push_back(
          {pivot, v, distance[v] == none ? 1 + std::sqrt(static_cast<double>(n)) : distance[v]});
      longest = std::max(longest, springs.back().length);
    }
  }
  std::erase_if(springs, [](const spring& s) { return s.u == s.v; });
  std::vector<position> at(n);
  for (position& p : at) p = {random.uniform(), random.uniform()};
  constexpr int rounds = 40;
  for (int round = 0; round < rounds; ++round) {
    const double step = longest * longest * std::pow(0.02 / (longest * longest), round / (rounds - 1.0));
    random.shuffle(springs);
    for (const auto& [u, v, length] : springs) {
      const position gap{at[u].x - at[v].x, at[u].y - at[v].y};
      const double now = std::max(std::hypot(gap.x, gap.y), 1e-9);
      const double pull = std::min(1.0, step / (length * length)) * (now - length) / (2 * now);
      at[u] = {at[u].x - pull * gap.x, at[u].y - pull * gap.y};
      at[v] = {at[v].x + pull * gap.x, at[v].y + pull * gap.y};
    }
  }
  return at;
}

/// Whether the file places enough of the nodes, and not all at one point, to draw a map.
inline bool has_map(const network& net) {
  std::vector<position> given;
  for (const std::optional<position>& p : net.positions) {
    if (p) given.push_back(*p);
  }
  return 2 * given.size() > net.topology.vertex_count() &&
         std::adjacent_find(given.begin(), given.end(), std::not_equal_to<>()) != given.end();
}

/// The file's coordinates, with each node that has none among its neighbours; or else a drawing of the graph.
inline std::vector<position> layout(const network& net) {
  if (!has_map(net)) return stress_layout(two_way(net));
  const std::size_t n = net.topology.vertex_count();
  std::vector<position> at(n);
  position centre;
  double known = 0;
  bool geographic = true;
  for (vertex_id v = 0; v < n; ++v) {
    if (const std::optional<position>& p = entry_or_empty(net.positions, v)) {
      at[v] = {std::clamp(p->x, -1e100, 1e100), std::clamp(p->y, -1e100, 1e100)};
      ++known;
      centre = {centre.x + (at[v].x - centre.x) / known, centre.y + (at[v].y - centre.y) / known};
      geographic = geographic && std::abs(p->x) <= 180 && std::abs(p->y) <= 90;
    }
  }
  const adjacency arcs(two_way(net));
  for (int round = 0; round < 100; ++round) {
    for (vertex_id v = 0; v < n; ++v) {
      if (entry_or_empty(net.positions, v)) continue;
      position sum;
      for (const arc& a : arcs[v]) sum = {sum.x + at[a.to].x, sum.y + at[a.to].y};
      const auto degree = static_cast<double>(arcs[v].size());
      at[v] = round == 0 || degree == 0 ? centre : position{sum.x / degree, sum.y / degree};
    }
  }
  // A degree of longitude is shorter than one of latitude.
  for (position& p : at) p.x *= geographic ? std::max(0.4, std::cos(centre.y * std::numbers::pi / 180)) : 1;
  return at;
}

}  // namespace netrel::detail
