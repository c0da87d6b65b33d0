#pragma once

#include <algorithm>
#include <cstdint>

#include <netrel/graph/detail/adjacency.hpp>

namespace netrel::detail {

/// Places from `first` up to `end`.
struct place_range {
  std::uint32_t first = 0;
  std::uint32_t end = 0;

  [[nodiscard]] bool is_empty() const { return first == end; }
  [[nodiscard]] bool holds(place_range other) const { return first <= other.first && other.end <= end; }
};

/// A vertex *dominates* those that every path from the root reaches through it. This gives the vertices
/// places, so that those which each dominates follow it. It is Lengauer and Tarjan's method, as Georgiadis
/// simplified it, and takes nearly linear time.
class dominator_order {
 public:
  dominator_order(const graph<>& g, vertex_id root) : number_(g.vertex_count(), none) {
    search(adjacency(g, heading::forward), root);
    find_semidominators(adjacency(g, heading::backward));
    for (std::uint32_t w = 1; w < found_.size(); ++w) {
      std::uint32_t& above = found_[w].dominator;
      while (above > found_[w].semi) above = found_[above].dominator;
    }
    lay_out();
  }

  /// How many vertices the root reaches.
  [[nodiscard]] std::uint32_t reached() const { return static_cast<std::uint32_t>(found_.size()); }

  /// The places of all that it dominates, starting with its own. For a vertex that the root does not reach,
  /// the range is empty, and starts after all others.
  [[nodiscard]] place_range below(vertex_id v) const {
    return number_[v] == none ? place_range{reached(), reached()} : below_[number_[v]];
  }

 private:
  /// All of these are numbers in the order of the search.
  struct entry {
    vertex_id vertex;
    std::uint32_t dominator;  // at first the parent
    std::uint32_t ancestor;   // a short cut towards the root
    std::uint32_t semi;       // the earliest vertex with a path to it through later ones alone
    std::uint32_t least;      // of the `semi` that the short cut passes
  };

  void search(const adjacency& out, vertex_id root) {
    buffer<std::pair<vertex_id, std::uint32_t>> pending(1, {root, 0});
    while (!pending.empty()) {
      const auto [v, parent] = pending.back();
      pending.pop_back();
      if (number_[v] != none) continue;
      const std::uint32_t own = number_[v] = reached();
      found_.push_back({v, parent, parent, own, own});
      for (const arc& a : out[v]) {
        if (number_[a.to] == none) pending.push_back({a.to, own});
      }
    }
  }

  void find_semidominators(const adjacency& in) {
    for (std::uint32_t w = reached(); w-- > 1;) {
      for (const arc& a : in[found_[w].vertex]) {
        if (number_[a.to] != none) found_[w].semi = std::min(found_[w].semi, least_above(number_[a.to], w));
      }
      found_[w].least = found_[w].semi;
    }
  }

  /// The least `semi` of `v` and its ancestors, as far as those come after `w`. It shortens that path.
  std::uint32_t least_above(std::uint32_t v, std::uint32_t w) {
    if (v <= w) return v;
    for (std::uint32_t x = v; found_[x].ancestor > w; x = found_[x].ancestor) path_.push_back(x);
    for (; !path_.empty(); path_.pop_back()) {
      entry& own = found_[path_.back()];
      own.least = std::min(own.least, found_[own.ancestor].least);
      own.ancestor = found_[own.ancestor].ancestor;
    }
    return found_[v].least;
  }

  void lay_out() {
    buffer<std::uint32_t> sizes(found_.size(), 1);
    for (std::uint32_t w = reached(); w-- > 1;) sizes[found_[w].dominator] += sizes[w];
    below_.assign(found_.size(), {0, 1});
    for (std::uint32_t w = 1; w < found_.size(); ++w) {
      std::uint32_t& next = below_[found_[w].dominator].end;
      below_[w] = {next, next + 1};
      next += sizes[w];
    }
  }

  buffer<std::uint32_t> number_;
  buffer<entry> found_;
  buffer<std::uint32_t> path_;
  buffer<place_range> below_;
};

}  // namespace netrel::detail
