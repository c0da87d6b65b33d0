#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/random_source.hpp>
#include <netrel/engine/reduce/recipe.hpp>

namespace netrel::detail {

/// Merges parallel edges and removes vertices of degree 2 in a block, in linear time.
/// Edge e has the ends 2e and 2e + 1. An end stays at its vertex for good; a reduction only pairs it with
/// another mate.
class series_parallel_reducer {
 public:
  series_parallel_reducer(const problem& block, recipe& arithmetic)
      : block_(block),
        arithmetic_(arithmetic),
        ends_(2 * block.link.size()),
        vertices_(block.structure.vertex_count()),
        edge_between_(std::bit_ceil(4 * block.link.size())) {}

  problem reduce() && {
    for (std::uint32_t end = 0; end < ends_.size(); ++end) {
      const edge& e = block_.structure.edges()[end / 2];
      const vertex_id v = end % 2 == 0 ? e.u : e.v;
      ends_[end] = {.owner = v, .next = std::exchange(vertices_[v].first_end, end)};
      ++vertices_[v].degree;
    }
    for (edge_id e = 0; e < block_.link.size(); ++e) connect(2 * e, 2 * e + 1, block_.link[e]);
    while (!pending_.empty()) {
      const vertex_id v = pending_.back();
      pending_.pop_back();
      if (vertices_[v].degree == 2) try_to_bypass(v);
    }
    return remainder();
  }

 private:
  struct edge_end {
    vertex_id owner = none;
    std::uint32_t next = none;  // at the same vertex
    std::uint32_t mate = none;  // none once the edge is gone
    element_id element = none;
  };
  struct vertex {
    std::uint32_t first_end = none;
    std::uint32_t degree = 0;
  };

  /// The place for an end of the edge between two vertices, plus one; it holds 0 if there is none. Entries
  /// are never removed: an end is taken for an edge only while it is one of its ends.
  std::uint32_t& edge_between(vertex_id u, vertex_id v) {
    const std::size_t mask = edge_between_.size() - 1;
    for (std::uint64_t i = scramble(std::uint64_t{std::min(u, v)} << 32 | std::max(u, v));; ++i) {
      std::uint32_t& place = edge_between_[i & mask];
      if (place == 0) return place;
      const edge_end& end = ends_[place - 1];
      if (end.mate != none && (end.owner == u || end.owner == v) &&
          (end.owner ^ ends_[end.mate].owner) == (u ^ v))
        return place;
    }
  }

  void connect(std::uint32_t a, std::uint32_t b, element_id element) {
    const vertex_id u = ends_[a].owner;
    const vertex_id v = ends_[b].owner;
    std::uint32_t& twin = edge_between(u, v);
    const bool is_new = twin == 0;
    if (is_new) twin = a + 1;
    ends_[a].mate = is_new ? b : none;
    ends_[b].mate = is_new ? a : none;
    edge_end& kept = ends_[twin - 1];
    if (!is_new) {
      element = arithmetic_.add(junction::parallel, kept.element, element);
      --vertices_[u].degree;
      --vertices_[v].degree;
    }
    kept.element = ends_[kept.mate].element = element;
    for (const vertex_id changed : {u, v}) {
      if (vertices_[changed].degree == 2) pending_.push_back(changed);
    }
  }

  /// Unlinks the dead ends on the way, so that a former hub is not searched twice.
  std::array<std::uint32_t, 2> live_ends(vertex_id v) {
    std::array<std::uint32_t, 2> found{};
    std::uint32_t* link = &vertices_[v].first_end;
    for (std::uint32_t& end : found) {
      while (ends_[*link].mate == none) *link = ends_[*link].next;
      end = *link;
      link = &ends_[end].next;
    }
    return found;
  }

  void try_to_bypass(vertex_id v) {
    const auto [a, b] = live_ends(v);
    const std::uint32_t far_a = ends_[a].mate;
    const std::uint32_t far_b = ends_[b].mate;
    const bool terminal = block_.terminal[v];
    // A terminal that hangs on one neighbour is safe only if that neighbour must be connected anyway.
    if (terminal && !(block_.terminal[ends_[far_a].owner] && block_.terminal[ends_[far_b].owner])) return;
    element_id chain = ends_[a].element;
    if (block_.node[v] != none) chain = arithmetic_.add(junction::series, chain, block_.node[v]);
    chain =
        arithmetic_.add(terminal ? junction::series_at_terminal : junction::series, chain, ends_[b].element);
    ends_[a].mate = ends_[b].mate = none;
    vertices_[v].degree = 0;
    connect(far_a, far_b, chain);
  }

  [[nodiscard]] problem remainder() const {
    problem kernel;
    buffer<vertex_id> renamed(vertices_.size());
    for (vertex_id v = 0; v < vertices_.size(); ++v) {
      if (vertices_[v].degree != 0) renamed[v] = kernel.add_vertex(block_.terminal[v], block_.node[v]);
    }
    for (std::uint32_t end = 0; end < ends_.size(); ++end) {
      const edge_end& e = ends_[end];
      if (e.mate < end) kernel.add_edge(renamed[ends_[e.mate].owner], renamed[e.owner], e.element);
    }
    return kernel;
  }

  const problem& block_;
  recipe& arithmetic_;
  buffer<edge_end> ends_;
  buffer<vertex> vertices_;
  buffer<std::uint32_t> edge_between_;  // open addressing; each edge adds at most two entries
  buffer<vertex_id> pending_;
};

}  // namespace netrel::detail
