#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/io/detail/geometry/point_tree.hpp>
#include <netrel/io/detail/geometry/surface.hpp>

// How drawn lines become a graph, and where a drawing looks joined but is not.

namespace netrel::detail {

using polyline = std::vector<position>;

/// Parts that follow on from each other, in either direction, become one.
inline std::vector<polyline> chained(std::vector<polyline> parts, const surface& ground, double snap) {
  std::vector<polyline> chains;
  const auto meet = [&](position a, position b) { return ground.distance(a, b) <= snap; };
  for (polyline& part : parts) {
    if (!chains.empty()) {
      polyline& last = chains.back();
      const auto touches = [&](position end) { return meet(end, part.front()) || meet(end, part.back()); };
      if (!touches(last.back()) && touches(last.front())) std::reverse(last.begin(), last.end());
      if (touches(last.back())) {
        if (!meet(last.back(), part.front())) std::reverse(part.begin(), part.end());
        last.insert(last.end(), part.begin() + (last.back() == part.front() ? 1 : 0), part.end());
        continue;
      }
    }
    chains.push_back(std::move(part));
  }
  return chains;
}

/// A node for each place, numbered in the order of their first places. Two within `snap` metres share one.
inline std::vector<vertex_id> nodes_of_places(const std::vector<position>& places, const surface& ground,
                                              double snap, supervisor& guard) {
  std::vector<vertex_id> nodes(places.size(), none);
  point_tree tree(places);
  std::vector<std::uint32_t> waiting;
  vertex_id count = 0;
  for (std::uint32_t first = 0; first < places.size(); ++first) {
    if (nodes[first] != none) continue;
    for (waiting.push_back(first), nodes[first] = count; !waiting.empty();) {
      const position at = places[waiting.back()];
      waiting.pop_back();
      const auto join = [&](std::uint32_t other) {
        if (nodes[other] != none) return true;
        if (at != places[other] && ground.distance(at, places[other]) > snap) return false;
        nodes[other] = count;
        waiting.push_back(other);
        return true;
      };
      const position margin = ground.margin(at, snap);
      tree.search(at, at, margin, join);
      if (const position across{at.x - std::copysign(360, at.x), at.y};
          ground.is_globe && std::abs(at.x) + margin.x >= 180)
        tree.search(across, across, margin, join);
    }
    if (++count % 4096 == 0) guard.check();
  }
  return nodes;
}

/// Finds the places where a drawing is nearly joined.
class near_miss_finder {
 public:
  /// `lines` are those of the `links`, in their order.
  near_miss_finder(const std::vector<position>& nodes, std::span<const edge> links,
                   std::span<const polyline> lines, const surface& ground, supervisor& guard)
      : nodes_(nodes),
        links_(links),
        lines_(lines),
        ground_(ground),
        guard_(guard),
        degrees_(nodes.size()),
        shortest_(nodes.size(), std::numeric_limits<double>::infinity()) {
    for (std::size_t i = 0; i < links.size(); ++i) {
      const auto [u, v] = links[i];
      neighbours_.emplace_back(std::min(u, v), std::max(u, v));
      const double length = ground.length(lines[i]);
      for (const vertex_id end : {u, v}) {
        ++degrees_[end];
        shortest_[end] = std::min(shortest_[end], length);
      }
    }
    std::sort(neighbours_.begin(), neighbours_.end());
  }

  /// `visit(u, v, metres)` for nodes that no link joins. A gap is near if it is small beside the node's own
  /// links, since a pipe in a street and a line across a country are not drawn equally well.
  void for_each_gap(function_ref<void(vertex_id, vertex_id, double)> visit) const {
    constexpr double share_of_a_link = 0.05, widest = 100;
    point_tree tree(nodes_);
    std::vector<bool> is_told(nodes_.size());
    for (vertex_id v = 0; v < nodes_.size(); ++v) {
      if (is_told[v] || degrees_[v] == 0) continue;
      const double reach = std::max(std::min(share_of_a_link * shortest_[v], widest), slack_of(v));
      tree.search(nodes_[v], nodes_[v], ground_.margin(nodes_[v], reach), [&](vertex_id other) {
        if (other == v) return bool{is_told[v]};
        const double gap = ground_.distance(nodes_[v], nodes_[other]);
        if (is_told[other] || gap > reach ||
            std::binary_search(neighbours_.begin(), neighbours_.end(),
                               std::pair(std::min(v, other), std::max(v, other))))
          return bool{is_told[other]};
        visit(v, other, gap);
        is_told[v] = is_told[other] = true;
        return true;
      });
      if (v % 4096 == 0) guard_.check();
    }
  }

  /// `visit(v, line)` for each node that lies on a line, away from the line's ends.
  void for_each_tee(double snap, function_ref<void(vertex_id, std::size_t)> visit) const {
    point_tree tree(nodes_);
    for (std::size_t i = 0; i < lines_.size(); ++i) {
      const polyline& line = lines_[i];
      for (std::size_t k = 1; k < line.size(); ++k) {
        const position a = line[k - 1], b = line[k];
        const position margin =
            ground_.margin(std::abs(a.y) > std::abs(b.y) ? a : b, std::max(snap, most_slack));
        tree.search(a, b, margin, [&](vertex_id v) {
          if (v == links_[i].u || v == links_[i].v) return false;
          const double reach = std::max(snap, slack_of(v));
          if (ground_.distance_to_segment(nodes_[v], a, b) > reach ||
              ground_.distance(nodes_[v], line.front()) <= 2 * reach ||
              ground_.distance(nodes_[v], line.back()) <= 2 * reach)
            return false;
          visit(v, i);
          return true;
        });
      }
      if (i % 1024 == 0) guard_.check();
    }
  }

 private:
  static constexpr double most_slack = 1;

  /// A dead end within a metre of something was probably meant to reach it.
  [[nodiscard]] double slack_of(vertex_id v) const {
    return degrees_[v] > 1 ? 0 : std::min(most_slack, shortest_[v] / 2);
  }

  const std::vector<position>& nodes_;
  std::span<const edge> links_;
  std::span<const polyline> lines_;
  const surface& ground_;
  supervisor& guard_;
  std::vector<std::uint32_t> degrees_;
  std::vector<double> shortest_;
  std::vector<std::pair<vertex_id, vertex_id>> neighbours_;
};

}  // namespace netrel::detail
