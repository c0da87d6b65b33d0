#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include <netrel/graph/detail/adjacency.hpp>
#include <netrel/rules/detail/exact_amounts.hpp>
#include <netrel/rules/detail/judge.hpp>

namespace netrel::detail {

/// What holds of short paths while all is up. For a limit on hops alone, each link has length 1.
template <summable Length>
struct short_paths {
  const space_shape& space;
  std::vector<Length> lengths;
  Length longest;
  std::optional<std::uint64_t> most_hops;  ///< beside a limit on the length
  adjacency arcs{space.g, heading::forward};
  std::vector<std::optional<Length>> to_go = distances(adjacency(space.g, heading::backward), space.needed);

  /// Whether each link lies on some walk from a source to a terminal that is not too long.
  [[nodiscard]] buffer<bool> useful_links() const {
    const std::vector<std::optional<Length>> gone = distances(arcs, space.source);
    buffer<bool> is_useful(lengths.size());
    for (vertex_id v = 0; v < gone.size(); ++v) {
      for (const arc& a : arcs[v]) {
        const std::optional<Length>& before = gone[v];
        const std::optional<Length>& after = to_go[a.to];
        if (before && after && !(longest < Length(*before + lengths[a.id] + *after))) is_useful[a.id] = true;
      }
    }
    return is_useful;
  }

  /// False if no path along the useful links can break the limit.
  [[nodiscard]] bool can_bind(const buffer<bool>& is_useful) const {
    buffer<bool> is_touched(to_go.size());
    std::vector<Length> own;
    for (edge_id id = 0; id < lengths.size(); ++id) {
      if (!is_useful[id]) continue;
      own.push_back(lengths[id]);
      is_touched[space.g.edges()[id].u] = is_touched[space.g.edges()[id].v] = true;
    }
    const auto nodes = static_cast<std::size_t>(std::count(is_touched.begin(), is_touched.end(), true));
    const std::size_t hops = own.empty() ? 0 : std::min(own.size(), nodes - 1);
    std::make_heap(own.begin(), own.end());
    Length sum{};
    for (std::size_t i = 0; i < hops; ++i, own.pop_back()) {
      std::pop_heap(own.begin(), own.end());
      sum += own.back();
    }
    return longest < sum || hops > most_hops.value_or(hops);
  }

  /// From the nearest of the marked vertices; none beyond the limit.
  [[nodiscard]] std::vector<std::optional<Length>> distances(const adjacency& ways,
                                                             const buffer<bool>& is_start) const {
    std::vector<std::optional<Length>> found(is_start.size());
    std::vector<std::pair<Length, vertex_id>> heap;
    const auto is_later = [](const auto& a, const auto& b) { return b.first < a.first; };
    for (vertex_id v = 0; v < found.size(); ++v) {
      if (is_start[v]) heap.emplace_back(Length{}, v);
    }
    while (!heap.empty()) {
      std::pop_heap(heap.begin(), heap.end(), is_later);
      const auto [length, v] = heap.back();
      heap.pop_back();
      if (found[v] || longest < length) continue;
      found[v] = length;
      for (const arc& a : ways[v]) {
        heap.emplace_back(length + lengths[a.id], a.to);
        std::push_heap(heap.begin(), heap.end(), is_later);
      }
    }
    return found;
  }
};

/// A state works if a short path reaches every terminal, and the witness is those paths, from the sources on.
///
/// It is A* over walks. With a limit on hops too, a longer walk to a node is kept if it has fewer hops. Of
/// equal walks it takes that with fewer links which may fail, since it leaves fewer boxes.
template <summable Length>
class path_judge {
 public:
  explicit path_judge(const short_paths<Length>& paths)
      : paths_(paths),
        space_(paths.space),
        terminals_(static_cast<std::size_t>(std::count(space_.needed.begin(), space_.needed.end(), true))) {}

  bool works(const state_box& box, reliances& witness) {
    space_.mark_down(box, is_down_);
    fewest_hops_.assign(space_.needed.size(), none);
    walks_.clear();
    heap_.clear();
    arrivals_.clear();
    for (vertex_id v = 0; v < space_.source.size(); ++v) {
      if (space_.source[v]) offer({Length{}, v, none, none, 0, 0});
    }
    while (!heap_.empty() && arrivals_.size() < terminals_) extend_best(box);
    if (arrivals_.size() < terminals_) return false;
    for (const std::uint32_t arrival : arrivals_) rely_on(arrival, witness);
    return true;
  }

 private:
  struct walk {
    Length length;
    vertex_id end;
    edge_id last_link;
    std::uint32_t before;  // the walk without that link
    std::uint32_t hops;    // 0 if they have no limit of their own
    std::uint32_t doubtful_links;
    bool is_relied_on = false;
  };

  struct waiting {
    Length at_least;     // the whole way to a terminal
    std::uint64_t rank;  // the doubtful links, and then the walk's number
    /// The heap gives the greatest first.
    friend bool operator<(const waiting& a, const waiting& b) {
      return a.at_least == b.at_least ? b.rank < a.rank : b.at_least < a.at_least;
    }
  };

  void offer(walk next) {
    const std::optional<Length>& rest = paths_.to_go[next.end];
    if (!rest || next.hops >= fewest_hops_[next.end] || is_down_[space_.node_element(next.end)]) return;
    Length at_least = next.length + *rest;
    if (paths_.longest < at_least) return;
    heap_.push_back({std::move(at_least), std::uint64_t{next.doubtful_links} << 32 | walks_.size()});
    std::push_heap(heap_.begin(), heap_.end());
    walks_.push_back(std::move(next));
  }

  void extend_best(const state_box& box) {
    std::pop_heap(heap_.begin(), heap_.end());
    const auto id = static_cast<std::uint32_t>(heap_.back().rank);
    heap_.pop_back();
    const walk best = walks_[id];
    if (best.hops >= fewest_hops_[best.end]) return;
    if (fewest_hops_[best.end] == none && space_.needed[best.end]) arrivals_.push_back(id);
    fewest_hops_[best.end] = best.hops;
    if (best.hops == paths_.most_hops) return;
    for (const arc& a : paths_.arcs[best.end]) {
      if (is_down_[a.id]) continue;
      offer({best.length + paths_.lengths[a.id], a.to, a.id, id, paths_.most_hops ? best.hops + 1 : 0,
             best.doubtful_links + (box[a.id].is_free() ? 1 : 0)});
    }
  }

  void rely_on(std::uint32_t arrival, reliances& witness) {
    for (std::uint32_t id = arrival; id != none && !walks_[id].is_relied_on; id = walks_[id].before) {
      walks_[id].is_relied_on = true;
      backwards_.push_back(id);
    }
    for (; !backwards_.empty(); backwards_.pop_back()) {
      const walk& step = walks_[backwards_.back()];
      if (step.last_link != none) witness.add_with_risks(step.last_link);
      witness.add_with_risks(space_.node_element(step.end));
    }
  }

  const short_paths<Length>& paths_;
  const space_shape& space_;
  std::size_t terminals_;
  buffer<bool> is_down_;
  buffer<std::uint32_t> fewest_hops_;  // of the walks that were extended from each node
  buffer<walk> walks_;
  buffer<waiting> heap_;
  buffer<std::uint32_t> arrivals_;  // the first walk to each terminal
  buffer<std::uint32_t> backwards_;
};

}  // namespace netrel::detail
