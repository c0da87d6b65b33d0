#pragma once

#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/graph/detail/adjacency.hpp>
#include <netrel/model/network.hpp>
#include <netrel/model/sources.hpp>

// Which new links are worth evaluating? Take a forest of paths from the sources. A new link closes a ring
// with it, and can save at most about the blame of the links on that ring: for bridges, just that.

namespace netrel::detail {

/// Without a map, a new link joins nodes that are at most so many links apart.
inline constexpr std::uint32_t most_hops_of_a_new_link = 4;

/// For each node, the nearest few, the shortest pairs first. With `places`, no pair is further apart than the
/// 95th percentile of the links' lengths. The ends of a link are always a pair, since it could be doubled.
inline std::vector<edge> nearby_pairs(const graph<>& g, const std::vector<position>& places) {
  constexpr std::size_t most_each = 32;
  const auto length = [&](edge e) {
    const position gap{places[e.u].x - places[e.v].x, places[e.u].y - places[e.v].y};
    return gap.x * gap.x + gap.y * gap.y;
  };
  std::vector<std::pair<double, std::pair<vertex_id, vertex_id>>> all;
  for (const edge& e : g.edges()) {
    if (e.u != e.v) all.emplace_back(places.empty() ? 1 : length(e), std::minmax(e.u, e.v));
  }
  if (all.empty()) return {};
  std::sort(all.begin(), all.end());
  const double longest = places.empty() ? most_hops_of_a_new_link : all[all.size() * 19 / 20].first;
  const adjacency arcs(two_way(g));
  for (vertex_id u = 0; u < g.vertex_count(); ++u) {
    const buffer<std::uint32_t> hops = places.empty() ? distances_from(arcs, u) : buffer<std::uint32_t>();
    const auto start = static_cast<std::ptrdiff_t>(all.size());
    for (vertex_id v = 0; v < g.vertex_count(); ++v) {
      const double apart = places.empty() ? hops[v] : length({u, v});
      if (v != u && apart <= longest) all.emplace_back(apart, std::minmax(u, v));
    }
    std::sort(all.begin() + start, all.end());
    all.resize(std::min(all.size(), static_cast<std::size_t>(start) + most_each));
  }
  sort_and_drop_repeats(all);
  std::vector<edge> pairs;
  pairs.reserve(all.size());
  for (const auto& [apart, ends] : all) pairs.push_back({ends.first, ends.second});
  return pairs;
}

/// What a ring could save, by id.
struct ring_stakes {
  std::vector<double> links;
  std::vector<double> nodes;  ///< the others' loss by this node; for one that no source reaches, its own
};

class supply_forest {
 public:
  supply_forest(const graph<>& g, const sources& supply, const ring_stakes& stakes)
      : parent_(g.vertex_count(), none), depth_(g.vertex_count(), 1), stake_(stakes.nodes) {
    const adjacency arcs(g, heading::forward);
    buffer<bool> is_reached = source_flags(g, supply);
    // Each node is reached over the least that is at stake, so that no weak place lies on the way to others.
    std::set<std::tuple<double, std::uint32_t, vertex_id, vertex_id, edge_id>> ways;
    const auto leave = [&](vertex_id u, double so_far) {
      for (const arc& a : arcs[u]) ways.emplace(so_far + stakes.links[a.id], depth_[u], a.to, u, a.id);
    };
    for (const vertex_id source : supply.list()) leave(source, 0);
    while (!ways.empty()) {
      const auto [sum, depth, v, from, id] = ways.extract(ways.begin()).value();
      if (std::exchange(is_reached[v], true)) continue;
      parent_[v] = from;
      depth_[v] = depth + 1;
      stake_[v] += stakes.links[id];
      leave(v, sum);
    }
  }

  /// Up to `count` of the pairs, by the stakes on their rings. Each that is taken leaves only the share
  /// `kept` of those, so that the next lies elsewhere.
  [[nodiscard]] std::vector<edge> best_of(std::vector<edge> pairs, std::size_t count, double kept) && {
    std::vector<edge> taken;
    while (taken.size() < count) {
      auto best = pairs.end();
      double highest = 0;
      for (auto pair = pairs.begin(); pair != pairs.end(); ++pair) {
        if (const double sum = scale_ring(*pair, 1); sum > highest * (1 + 1e-3)) {
          best = pair;
          highest = sum;
        }
      }
      if (best == pairs.end()) break;
      scale_ring(taken.emplace_back(*best), kept);
      pairs.erase(best);
    }
    return taken;
  }

 private:
  /// Returns the sum of the ring's stakes before that. The roots count as joined.
  double scale_ring(edge e, double factor) {
    const auto depth = [this](vertex_id v) { return v == none ? 0 : depth_[v]; };
    double sum = 0;
    while (e.u != e.v) {
      vertex_id& deeper = depth(e.u) > depth(e.v) ? e.u : e.v;
      sum += stake_[deeper];
      stake_[deeper] *= factor;
      deeper = parent_[deeper];
    }
    return sum;
  }

  std::vector<vertex_id> parent_;
  std::vector<std::uint32_t> depth_;
  std::vector<double> stake_;  // of a node and the link to its parent
};

}  // namespace netrel::detail
