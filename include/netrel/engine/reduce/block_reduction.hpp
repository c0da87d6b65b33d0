#pragma once

#include <span>
#include <utility>

#include <netrel/engine/reduce/reduction.hpp>
#include <netrel/engine/reduce/series_parallel.hpp>
#include <netrel/graph/detail/blocks.hpp>

namespace netrel::detail {

/// The block as a problem of its own. `local` is scratch space that holds `none` for every vertex.
inline problem extract_block(const problem& whole, std::span<const edge_id> edges, const buffer<bool>& needed,
                             buffer<vertex_id>& local) {
  problem block;
  for (const edge_id id : edges) {
    const edge& e = whole.structure.edges()[id];
    for (const vertex_id v : {e.u, e.v}) {
      if (local[v] == none) local[v] = block.add_vertex(needed[v], needed[v] ? none : whole.node[v]);
    }
    block.add_edge(local[e.u], local[e.v], whole.link[id]);
  }
  for (const edge_id id : edges)
    local[whole.structure.edges()[id].u] = local[whole.structure.edges()[id].v] = none;
  return block;
}

/// Seen from one terminal, a block matters only if another terminal lies in or behind it. The cut vertex
/// that it hangs from is then needed as much as a terminal, and the blocks are independent.
template <on_demand>
reduction reduce(const problem& whole, std::size_t element_count) {
  reduction result{{.inputs = element_count}, {}};
  buffer<bool> needed = whole.terminal;
  const vertex_id root = whole.first_terminal();
  buffer<bool> reached(needed.size());
  reached[root] = true;
  buffer<vertex_id> local(needed.size(), none);

  for_each_block(adjacency(whole.structure), root, [&](vertex_id top, std::span<const edge_id> edges) {
    bool matters = false;
    for (const edge_id id : edges) {
      const edge& e = whole.structure.edges()[id];
      reached[e.u] = reached[e.v] = true;
      matters = matters || (e.u != top && needed[e.u]) || (e.v != top && needed[e.v]);
    }
    if (!matters) return;
    needed[top] = true;
    if (edges.size() == 1) {
      result.arithmetic.required.push_back(whole.link[edges[0]]);
      return;
    }
    const problem block = extract_block(whole, edges, needed, local);
    problem kernel = series_parallel_reducer(block, result.arithmetic).reduce();
    if (kernel.link.size() == 1) {
      result.arithmetic.required.push_back(kernel.link[0]);
    } else {
      result.kernels.push_back(std::move(kernel));
    }
  });

  for (vertex_id v = 0; v < needed.size(); ++v) {
    if (needed[v] && !reached[v]) return {{.inputs = element_count, .hopeless = true}, {}};
    if (needed[v] && whole.node[v] != none) result.arithmetic.required.push_back(whole.node[v]);
  }
  return result;
}

}  // namespace netrel::detail
