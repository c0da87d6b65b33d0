#pragma once

#include <algorithm>
#include <concepts>
#include <span>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/graph/detail/adjacency.hpp>

namespace netrel::detail {

/// Calls `visit(top, edges)` for each block (a maximal piece without a cut vertex) of `root`'s component.
/// `top` is the block's vertex nearest to `root`, and a block comes after all that hang from it.
/// This is Hopcroft and Tarjan's search, with its own stack.
template <std::invocable<vertex_id, std::span<const edge_id>> Visit>
void for_each_block(const adjacency& arcs, vertex_id root, Visit visit) {
  struct frame {
    vertex_id vertex;
    std::uint32_t next_arc;
    std::uint32_t low;         // the least depth that the subtree has an edge to
    std::uint32_t first_edge;  // where the edge from the parent stands in `open_edges`
  };
  buffer<std::uint32_t> depth(arcs.vertex_count(), none);
  buffer<edge_id> open_edges;
  buffer<frame> path(1, {root, 0, 0, none});
  depth[root] = 0;
  while (true) {
    frame& here = path.back();
    if (here.next_arc < arcs[here.vertex].size()) {
      const arc a = arcs[here.vertex][here.next_arc++];
      if (depth[a.to] == none) {
        depth[a.to] = depth[here.vertex] + 1;
        path.push_back({a.to, 0, depth[a.to], static_cast<std::uint32_t>(open_edges.size())});
        open_edges.push_back(a.id);
      } else if (depth[a.to] < depth[here.vertex] && a.id != open_edges[here.first_edge]) {
        here.low = std::min(here.low, depth[a.to]);
        open_edges.push_back(a.id);
      }
      continue;
    }
    const frame child = here;
    path.pop_back();
    if (path.empty()) return;
    frame& parent = path.back();
    parent.low = std::min(parent.low, child.low);
    if (child.low >= depth[parent.vertex]) {
      visit(parent.vertex,
            std::span<const edge_id>(&open_edges[child.first_edge], open_edges.size() - child.first_edge));
      open_edges.truncate(child.first_edge);
    }
  }
}

}  // namespace netrel::detail
