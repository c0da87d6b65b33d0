#pragma once

#include <concepts>
#include <cstdint>
#include <span>
#include <vector>

#include <netrel/graph/graph.hpp>

namespace netrel::detail {

/// Flow in units, by shortest augmenting paths. A search costs only what it visits, and pushes can be
/// undone, which suits many small and related flow problems on one graph.
class flow_network {
 public:
  explicit flow_network(std::size_t vertices) : first_(vertices, none), visit_(vertices) {}

  /// Each edge carries one unit, either way.
  explicit flow_network(const graph<>& g) : flow_network(g.vertex_count()) {
    for (const edge& e : require_two_way(g).edges()) add(e.u, e.v, 1, 1);
  }

  /// The i-th call makes the arcs 2i and 2i + 1.
  void add(vertex_id from, vertex_id to, int forward, int backward) {
    arcs_.push_back({to, std::exchange(first_[from], static_cast<std::uint32_t>(arcs_.size())), forward});
    arcs_.push_back({from, std::exchange(first_[to], static_cast<std::uint32_t>(arcs_.size())), backward});
  }

  [[nodiscard]] int& capacity(std::size_t arc_id) { return arcs_[arc_id].room; }

  /// Pushes one unit from any of `starts` to any goal, or with `backwards` from a goal to a start.
  /// If that is impossible, `reached()` is the starts' side of a minimum cut.
  template <std::predicate<vertex_id> Goal>
  bool augment(std::span<const vertex_id> starts, const Goal& is_goal, bool backwards = false) {
    ++search_;
    queue_.assign(starts.begin(), starts.end());
    for (const vertex_id v : starts) visit_[v] = {search_, none};
    const std::uint32_t flip = backwards ? 1 : 0;
    for (std::size_t i = 0; i < queue_.size(); ++i) {
      for (std::uint32_t a = first_[queue_[i]]; a != none; a = arcs_[a].next) {
        const vertex_id to = arcs_[a].to;
        if (arcs_[a ^ flip].room == 0 || visit_[to].search == search_) continue;
        visit_[to] = {search_, a};
        queue_.push_back(to);
        if (!is_goal(to)) continue;
        for (std::uint32_t on = a; on != none; on = visit_[arcs_[on ^ 1].to].arc_in) push(on ^ flip);
        return true;
      }
    }
    return false;
  }

  /// Pushes up to `most` units, and returns how many.
  template <std::predicate<vertex_id> Goal>
  std::size_t push_up_to(std::size_t most, vertex_id start, const Goal& is_goal) {
    std::size_t pushed = 0;
    while (pushed < most && augment({&start, 1}, is_goal)) ++pushed;
    return pushed;
  }

  [[nodiscard]] std::span<const vertex_id> reached() const { return queue_; }

  /// The arcs pushed along so far, in order.
  [[nodiscard]] std::span<const std::uint32_t> pushes() const { return pushes_; }

  void undo_to(std::size_t count) {
    for (; pushes_.size() > count; pushes_.pop_back()) {
      ++arcs_[pushes_.back()].room;
      --arcs_[pushes_.back() ^ 1].room;
    }
  }

 private:
  struct residual_arc {
    vertex_id to;
    std::uint32_t next;
    int room;
  };
  struct visit {
    std::uint64_t search = 0;
    std::uint32_t arc_in = none;
  };

  void push(std::uint32_t a) {
    --arcs_[a].room;
    ++arcs_[a ^ 1].room;
    pushes_.push_back(a);
  }

  std::vector<std::uint32_t> first_;
  std::vector<residual_arc> arcs_;
  std::vector<visit> visit_;
  std::vector<vertex_id> queue_;
  std::vector<std::uint32_t> pushes_;
  std::uint64_t search_ = 0;
};

}  // namespace netrel::detail
