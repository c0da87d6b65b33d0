#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <vector>

#include <netrel/core/detail/function_ref.hpp>
#include <netrel/model/network.hpp>

namespace netrel::detail {

struct bounding_box {
  position low, high;

  [[nodiscard]] bounding_box with(position p) const {
    return {{std::min(low.x, p.x), std::min(low.y, p.y)}, {std::max(high.x, p.x), std::max(high.y, p.y)}};
  }

  /// Whether the segment may come within `margin` of it, along each axis.
  [[nodiscard]] bool is_near(position a, position b, position margin) const {
    const position from{low.x - margin.x, low.y - margin.y};
    const position to{high.x + margin.x, high.y + margin.y};
    if (std::max(a.x, b.x) < from.x || std::min(a.x, b.x) > to.x || std::max(a.y, b.y) < from.y ||
        std::min(a.y, b.y) > to.y)
      return false;
    const auto side = [&](double x, double y) { return (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x); };
    const auto [least, most] =
        std::minmax({side(from.x, from.y), side(from.x, to.y), side(to.x, from.y), side(to.x, to.y)});
    return least <= 0 && most >= 0;
  }
};

/// A k-d tree. A search may take points out, so that a crowd of them is not met again and again.
class point_tree {
 public:
  explicit point_tree(const std::vector<position>& points) : nodes_(points.size()) {
    for (std::uint32_t id = 0; id < points.size(); ++id)
      nodes_[id] = {{points[id], points[id]}, points[id], id};
    build(0, nodes_.size());
  }

  /// Calls `take(id)` for at least those within `margin` of the segment, and takes out each for which it says
  /// so.
  void search(position a, position b, position margin, function_ref<bool(std::uint32_t)> take) {
    search(0, nodes_.size(), {a, b, margin, take});
  }

 private:
  /// The middle one of a range stands for all of it.
  struct node {
    bounding_box bounds;
    position place;
    std::uint32_t id;
    bool is_there = true;
    bool has_any = true;
  };
  struct query {
    position a, b, margin;
    function_ref<bool(std::uint32_t)> take;
  };

  // NOLINTBEGIN(misc-no-recursion): each call halves its range
  void build(std::size_t first, std::size_t end) {
    if (first == end) return;
    bounding_box all = nodes_[first].bounds;
    for (std::size_t i = first; i < end; ++i) all = all.with(nodes_[i].place);
    const bool is_wide = all.high.x - all.low.x > all.high.y - all.low.y;
    const std::size_t middle = std::midpoint(first, end);
    std::nth_element(nodes_.data() + first, nodes_.data() + middle, nodes_.data() + end,
                     [is_wide](const node& p, const node& q) {
                       return is_wide ? p.place.x < q.place.x : p.place.y < q.place.y;
                     });
    build(first, middle);
    build(middle + 1, end);
    nodes_[middle].bounds = all;
  }

  /// Returns whether the range still has any.
  bool search(std::size_t first, std::size_t end, const query& asked) {
    if (first == end) return false;
    const std::size_t middle = std::midpoint(first, end);
    node& own = nodes_[middle];
    if (!own.has_any || !own.bounds.is_near(asked.a, asked.b, asked.margin)) return own.has_any;
    if (own.is_there && bounding_box{own.place, own.place}.is_near(asked.a, asked.b, asked.margin))
      own.is_there = !asked.take(own.id);
    const bool has_left = search(first, middle, asked);
    const bool has_right = search(middle + 1, end, asked);
    return own.has_any = own.is_there || has_left || has_right;
  }
  // NOLINTEND(misc-no-recursion)

  std::vector<node> nodes_;
};

}  // namespace netrel::detail
