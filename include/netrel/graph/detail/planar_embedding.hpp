#pragma once

#include <algorithm>
#include <optional>
#include <utility>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/function_ref.hpp>
#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/graph/detail/adjacency.hpp>

namespace netrel::detail {

/// The left-right planarity test of de Fraysseix and Rosenstiehl, as Brandes describes it, for a connected
/// simple graph. A depth-first search orients the edges; the graph is planar exactly if the back edges can
/// be put left or right of the tree so that no two on a side conflict.
/// (Boost.Graph has a test, but is no dependency of the library, and is slow to compile.)
class left_right_test {
 public:
  explicit left_right_test(const graph<>& g)
      : arcs_(g),
        height_(g.vertex_count(), none),
        parent_edge_(g.vertex_count(), none),
        out_(g.vertex_count()),
        edges_(g.edge_count()) {}

  /// The arcs of every vertex in their circular order in a plane drawing, if there is one.
  std::optional<adjacency> embed() && {
    orient();
    sort_outgoing();
    if (!assign_sides()) return std::nullopt;
    resolve_sides();
    sort_outgoing();
    draw();
    return std::move(arcs_);
  }

 private:
  struct oriented_edge {
    vertex_id from = none;
    vertex_id to = none;
    std::uint32_t low = 0;         // the lowest height that a back edge returns to from here
    std::uint32_t second_low = 0;  // and the next lowest
    std::int64_t nesting = 0;
    edge_id lowest_return = none;
    edge_id reference = none;  // `side` is relative to this edge's
    int side = 1;
    std::size_t stack_bottom = 0;
  };
  /// Back edges that share a side, chained by `reference` from the highest return to the lowest.
  struct interval {
    edge_id low = none;
    edge_id high = none;
    [[nodiscard]] bool empty() const { return high == none; }
  };
  struct conflict_pair {
    interval left;
    interval right;
  };

  [[nodiscard]] bool in_tree(edge_id e) const { return parent_edge_[edges_[e].to] == e; }

  void orient() {
    height_[0] = 0;
    buffer<std::uint32_t> next(out_.size());
    for (vertex_id v = 0; v != 0 || next[0] < arcs_[0].size();) {
      if (next[v] == arcs_[v].size()) {
        pass_lows_up(parent_edge_[v]);
        v = edges_[parent_edge_[v]].from;
        continue;
      }
      const arc a = arcs_[v][next[v]++];
      if (edges_[a.id].from != none) continue;
      edges_[a.id] = {
          .from = v, .to = a.to, .low = std::min(height_[v], height_[a.to]), .second_low = height_[v]};
      out_[v].push_back(a.id);
      if (height_[a.to] != none) {
        pass_lows_up(a.id);
        continue;
      }
      parent_edge_[a.to] = a.id;
      height_[a.to] = height_[v] + 1;
      v = a.to;
    }
  }

  void pass_lows_up(edge_id id) {
    oriented_edge& e = edges_[id];
    e.nesting = 2 * std::int64_t{e.low} + (e.second_low < height_[e.from] ? 1 : 0);
    if (e.from == 0) return;
    oriented_edge& parent = edges_[parent_edge_[e.from]];
    if (e.low == parent.low) {
      parent.second_low = std::min(parent.second_low, e.second_low);
    } else if (e.low < parent.low) {
      parent.second_low = std::min(parent.low, e.second_low);
      parent.low = e.low;
    } else {
      parent.second_low = std::min(parent.second_low, e.low);
    }
  }

  void sort_outgoing() {
    constexpr std::int64_t above_any_nesting = std::int64_t{1} << 40;
    buffer<keyed_item> sorted;
    for (buffer<edge_id>& out : out_) {
      sorted.clear();
      for (const edge_id e : out)
        sorted.push_back({static_cast<std::uint64_t>(edges_[e].nesting + above_any_nesting), e, e});
      sort_by_keys(sorted);
      for (std::size_t i = 0; i < out.size(); ++i) out[i] = sorted[i].item;
    }
  }

  /// Walks the tree in the order of `out_`, until `leave` returns false.
  NETREL_DETAIL_OUTLINED bool walk(function_ref<void(edge_id)> enter, function_ref<bool(edge_id)> leave) {
    buffer<std::uint32_t> next(out_.size());
    for (vertex_id v = 0; v != 0 || next[0] < out_[0].size();) {
      const bool returning = next[v] == out_[v].size();
      const edge_id e = returning ? parent_edge_[v] : out_[v][next[v]++];
      if (!returning) enter(e);
      if (!returning && in_tree(e)) {
        v = edges_[e].to;
      } else {
        if (!leave(e)) return false;
        v = edges_[e].from;
      }
    }
    return true;
  }

  bool assign_sides() {
    const auto enter = [this](edge_id e) {
      edges_[e].stack_bottom = stack_.size();
      if (in_tree(e)) return;
      edges_[e].lowest_return = e;
      stack_.push_back({{}, {e, e}});
    };
    const auto leave = [this](edge_id e) {
      const vertex_id v = edges_[e].from;
      if (in_tree(e)) drop_returns_to(v, e);
      if (edges_[e].low >= height_[v]) return true;
      if (e != out_[v][0]) return merge_own_returns(e) && merge_conflicting_returns(e);
      edges_[parent_edge_[v]].lowest_return = edges_[e].lowest_return;
      return true;
    };
    return walk(enter, leave);
  }

  void append_below(interval& upper, const interval& lower) {
    if (lower.empty()) return;
    (upper.empty() ? upper.high : edges_[upper.low].reference) = lower.high;
    upper.low = lower.low;
  }

  conflict_pair pop() {
    const conflict_pair top = stack_.back();
    stack_.pop_back();
    return top;
  }

  /// The back edges from behind `e` must all lie on one side.
  bool merge_own_returns(edge_id e) {
    const oriented_edge& parent = edges_[parent_edge_[edges_[e].from]];
    conflict_pair merged;
    while (stack_.size() > edges_[e].stack_bottom) {
      conflict_pair top = pop();
      if (!top.left.empty()) std::swap(top.left, top.right);
      if (!top.left.empty()) return false;
      if (edges_[top.right.low].low > parent.low) {
        append_below(merged.right, top.right);
      } else {
        edges_[top.right.low].reference = parent.lowest_return;
      }
    }
    stack_.push_back(merged);
    return true;
  }

  /// Earlier siblings' back edges that return above the lowest of `e` must lie on the other side.
  bool merge_conflicting_returns(edge_id e) {
    const auto conflicts = [&](const interval& i) {
      return !i.empty() && edges_[i.high].low > edges_[e].low;
    };
    conflict_pair merged = pop();
    while (!stack_.empty() && (conflicts(stack_.back().left) || conflicts(stack_.back().right))) {
      conflict_pair top = pop();
      if (conflicts(top.right)) std::swap(top.left, top.right);
      if (conflicts(top.right)) return false;
      append_below(merged.right, top.right);
      append_below(merged.left, top.left);
    }
    if (!merged.left.empty() || !merged.right.empty()) stack_.push_back(merged);
    return true;
  }

  /// On the way back over the tree edge `e` to `v`, the back edges into `v` are finished.
  void drop_returns_to(vertex_id v, edge_id e) {
    const auto lowest = [this](const interval& i) { return i.empty() ? none : edges_[i.low].low; };
    while (!stack_.empty() &&
           std::min(lowest(stack_.back().left), lowest(stack_.back().right)) == height_[v]) {
      if (const conflict_pair top = pop(); !top.left.empty()) edges_[top.left.low].side = -1;
    }
    if (stack_.empty()) return;
    auto& [left, right] = stack_.back();
    trim(left, right, v);
    trim(right, left, v);
    if (edges_[e].low >= height_[v]) return;
    const bool left_is_higher =
        !left.empty() && (right.empty() || edges_[left.high].low > edges_[right.high].low);
    edges_[e].reference = left_is_higher ? left.high : right.high;
  }

  void trim(interval& i, const interval& other, vertex_id v) {
    while (!i.empty() && edges_[i.high].to == v) i.high = edges_[i.high].reference;
    if (!i.empty() || i.low == none) return;
    edges_[i.low].reference = other.low;
    edges_[i.low].side = -1;
    i.low = none;
  }

  void resolve_sides() {
    buffer<edge_id> chain;
    for (edge_id e = 0; e < edges_.size(); ++e) {
      for (edge_id link = e; edges_[link].reference != none; link = edges_[link].reference)
        chain.push_back(link);
      for (; !chain.empty(); chain.pop_back()) {
        oriented_edge& link = edges_[chain.back()];
        link.side *= edges_[std::exchange(link.reference, none)].side;
      }
      edges_[e].nesting *= edges_[e].side;
    }
  }

  /// Around a vertex: the edge from its parent, then each outgoing edge between the back edges that return
  /// from behind it on its left and on its right, the latest first.
  void draw() {
    buffer<buffer<edge_id>> left(edges_.size());
    buffer<buffer<edge_id>> right(edges_.size());
    buffer<edge_id> open_branch(out_.size());
    const auto enter = [&](edge_id e) {
      open_branch[edges_[e].from] = e;
      if (!in_tree(e)) (edges_[e].side < 0 ? left : right)[open_branch[edges_[e].to]].push_back(e);
    };
    walk(enter, [](edge_id) { return true; });
    for (vertex_id v = 0; v < out_.size(); ++v) {
      arc* place = arcs_.first_arc(v);
      const auto put = [&](edge_id e) {
        *place++ = {edges_[e].from == v ? edges_[e].to : edges_[e].from, e};
      };
      if (v != 0) put(parent_edge_[v]);
      for (const edge_id e : out_[v]) {
        for (; !left[e].empty(); left[e].pop_back()) put(left[e].back());
        put(e);
        for (; !right[e].empty(); right[e].pop_back()) put(right[e].back());
      }
    }
  }

  adjacency arcs_;
  buffer<std::uint32_t> height_;
  buffer<edge_id> parent_edge_;
  buffer<buffer<edge_id>> out_;
  buffer<oriented_edge> edges_;
  buffer<conflict_pair> stack_;
};

/// For a connected simple graph, in O(m log m) time.
inline std::optional<adjacency> planar_embedding(const graph<>& g) {
  if (g.vertex_count() > 2 && g.edge_count() > 3 * g.vertex_count() - 6) return std::nullopt;
  return left_right_test(g).embed();
}

}  // namespace netrel::detail
