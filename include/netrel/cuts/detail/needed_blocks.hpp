#pragma once

#include <algorithm>
#include <span>
#include <utility>

#include <netrel/core/detail/function_ref.hpp>
#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/graph/detail/blocks.hpp>

namespace netrel::detail {

/// One block of a network, as a network of its own. A minimal cut lies within one block, so searching each by
/// itself spares a tree-like network a walk over all of it for every cut.
struct needed_block {
  graph<> g;
  std::vector<vertex_id> vertices;  ///< their ids in the whole, ascending
  std::vector<edge_id> edges;       ///< likewise
  vertex_id top = 0;                ///< the vertex that leads to the root
  buffer<bool> carries;             ///< for each other vertex, whether a needed one hangs from it
};

/// Visits the blocks of `root`'s component in which a vertex beside the top is needed, or carries one that
/// is. Directions play no part in finding them.
inline void for_each_needed_block(const graph<>& g, vertex_id root, const buffer<bool>& needed,
                                  function_ref<void(needed_block)> visit) {
  buffer<bool> carries(g.vertex_count());
  buffer<vertex_id> renamed(g.vertex_count());
  for_each_block(adjacency(two_way(g)), root, [&](vertex_id top, std::span<const edge_id> edges) {
    needed_block block{.g = {}, .vertices = {}, .edges = {edges.begin(), edges.end()}, .carries = {}};
    for (const edge_id id : edges)
      block.vertices.insert(block.vertices.end(), {g.edges()[id].u, g.edges()[id].v});
    const auto matters = [&](vertex_id v) { return v != top && (needed[v] || carries[v]); };
    if (std::none_of(block.vertices.begin(), block.vertices.end(), matters)) return;
    sort_and_drop_repeats(block.vertices);
    sort_and_drop_repeats(block.edges);
    for (const vertex_id v : block.vertices) {
      renamed[v] = block.g.add_vertex();
      block.carries.push_back(v != top && carries[v]);
    }
    for (const edge_id id : block.edges) {
      const edge_id own = block.g.add_edge(renamed[g.edges()[id].u], renamed[g.edges()[id].v]);
      if (g.is_one_way(id)) block.g.make_one_way(own);
    }
    block.top = renamed[top];
    carries[top] = true;
    visit(std::move(block));
  });
}

}  // namespace netrel::detail
