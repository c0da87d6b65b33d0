#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <ranges>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/cuts/edge_set_range.hpp>
#include <netrel/graph/connectivity.hpp>

namespace netrel::detail {

/// Lists the minimal cuts of connected terminals. They are the splits of the terminals' component into two
/// connected sides, near and far, with a terminal in each; the first terminal is near.
///
/// The search decides one neighbour of the near side at a time (after Provan and Shier). A partial choice has
/// a completion exactly if its far vertices share a component with a terminal once the near ones are removed,
/// so no branch is barren and the delay is O(n m). With a size limit, the flow between the sides is a lower
/// bound on every cut below, and prunes.
class cut_search {
 public:
  cut_search(const graph<>& g, const terminals& chosen, const edge_set_options& settings)
      : graph_(g),
        arcs_(g),
        terminal_(terminal_flags(g, chosen)),
        max_size_(settings.max_size),
        guard_(settings.limits),
        flow_(g),
        side_(g.vertex_count(), open),
        seen_(g.vertex_count()) {
    const std::vector<vertex_id> list = chosen.in(g);
    if (list.size() == 2) assign(list[1], far_side);
    if (list.size() > 1) choices_.push_back({list[0], near_side, {0, members_[far_side].size()}, 0, 0});
  }

  bool next(std::vector<edge_id>& cut) {
    while (!choices_.empty()) {
      guard_.check();
      const choice now = choices_.back();
      choices_.pop_back();
      if (!make(now)) continue;
      const vertex_id v = undecided_neighbour();
      if (v == none) {
        collect(cut);
        if (!cut.empty()) return true;
        continue;
      }
      for (const side s : {near_side, far_side})
        choices_.push_back(
            {v, s, {members_[near_side].size(), members_[far_side].size()}, flow_.pushes().size(), size_});
    }
    return false;
  }

 private:
  enum side : std::uint8_t { near_side, far_side, open };

  /// A decision, and the state to return to before it is made.
  struct choice {
    vertex_id vertex;
    side to;
    std::array<std::size_t, 2> members;
    std::size_t pushes;
    std::size_t size;
  };

  void assign(vertex_id v, side s) {
    if (side_[v] != open) return;
    side_[v] = s;
    members_[s].push_back(v);
  }

  bool make(const choice& c) {
    for (const side s : {near_side, far_side}) {
      for (; members_[s].size() > c.members[s]; members_[s].pop_back()) side_[members_[s].back()] = open;
    }
    flow_.undo_to(c.pushes);
    size_ = c.size;
    assign(c.vertex, c.to);
    if (members_[far_side].empty()) return true;
    if (max_size_ >= graph_.edge_count()) return absorb_what_is_cut_off();
    return stays_small(c.vertex) && absorb_what_is_cut_off();
  }

  /// Raises the flow now that `v` has a side. At the limit, every cut below is a minimum cut between the
  /// sides, so whatever a side reaches in the residual network belongs to it.
  bool stays_small(vertex_id v) {
    const auto augment = [this](std::span<const vertex_id> starts, side from) {
      return flow_.augment(
          starts, [&](vertex_id u) { return side_[u] == (from == near_side ? far_side : near_side); },
          from == far_side);
    };
    while (augment({&v, 1}, side_[v])) {
      if (++size_ > max_size_) return false;
    }
    if (size_ < max_size_) return true;
    for (const side s : {near_side, far_side}) {
      augment(members_[s], s);
      for (const vertex_id u : flow_.reached()) assign(u, s);
    }
    return true;
  }

  /// Whatever the near side cuts off from the far one must be near too.
  bool absorb_what_is_cut_off() {
    queue_.assign(1, members_[far_side].front());
    seen_[queue_[0]] = ++search_;
    std::size_t far_count = 0;
    bool has_terminal = false;
    for (std::size_t i = 0; i < queue_.size(); ++i) {
      far_count += side_[queue_[i]] == far_side ? 1 : 0;
      has_terminal = has_terminal || terminal_[queue_[i]];
      for (const arc& a : arcs_[queue_[i]]) {
        if (side_[a.to] != near_side && std::exchange(seen_[a.to], search_) != search_)
          queue_.push_back(a.to);
      }
    }
    if (far_count < members_[far_side].size() || !has_terminal) return false;
    for (vertex_id v = 0; v < side_.size(); ++v) {
      if (seen_[v] != search_) assign(v, near_side);
    }
    return true;
  }

  [[nodiscard]] vertex_id undecided_neighbour() const {
    for (const vertex_id v : std::views::reverse(members_[near_side])) {
      for (const arc& a : arcs_[v]) {
        if (side_[a.to] == open) return a.to;
      }
    }
    return none;
  }

  void collect(std::vector<edge_id>& cut) const {
    cut.clear();
    for (const vertex_id v : members_[far_side]) {
      for (const arc& a : arcs_[v]) {
        if (side_[a.to] == near_side) cut.push_back(a.id);
      }
    }
    std::sort(cut.begin(), cut.end());
  }

  graph<> graph_;
  adjacency arcs_;
  buffer<bool> terminal_;
  std::size_t max_size_;
  supervisor guard_;
  flow_network flow_;
  std::size_t size_ = 0;  // of the flow
  std::vector<side> side_;
  std::array<std::vector<vertex_id>, 2> members_;
  std::vector<choice> choices_;
  std::vector<std::uint64_t> seen_;
  std::uint64_t search_ = 0;
  std::vector<vertex_id> queue_;
};

}  // namespace netrel::detail
