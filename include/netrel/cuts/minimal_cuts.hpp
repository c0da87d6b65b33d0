#pragma once

#include <algorithm>
#include <memory>
#include <numeric>
#include <optional>
#include <vector>

#include <netrel/cuts/detail/cut_search.hpp>
#include <netrel/cuts/detail/needed_blocks.hpp>
#include <netrel/graph/families.hpp>

// A cut is the set of all edges between some vertices and the rest. A minimal cut is a set of edges whose
// loss separates the terminals, while no part of it does. A minimum cut is a minimal cut of least size.

namespace netrel {

namespace detail {

/// A block, with the vertices in it that must stay connected for the terminals to.
struct block_of_terminals {
  graph<> g;
  terminals chosen;
  std::vector<edge_id> edges;
};

/// The terminals must be connected.
inline std::vector<block_of_terminals> blocks_between(const graph<>& g, const terminals& chosen,
                                                      std::size_t max_size) {
  const buffer<bool> needed = terminal_flags(require_two_way(g), chosen);
  std::vector<block_of_terminals> blocks;
  for_each_needed_block(g, chosen.in(g)[0], needed, [&](needed_block block) {
    if (max_size < std::min<std::size_t>(block.edges.size(), 2)) return;
    std::vector<vertex_id> list{block.top};
    for (vertex_id v = 0; v < block.vertices.size(); ++v) {
      if (v != block.top && (needed[block.vertices[v]] || block.carries[v])) list.push_back(v);
    }
    blocks.push_back({std::move(block.g), terminals(std::move(list)), std::move(block.edges)});
  });
  return blocks;
}

}  // namespace detail

/// Every minimal cut once, as ascending edge ids, in no particular order. If the terminals are apart already,
/// the only one is the empty set; a single terminal has none. Without a size limit the delay is O(n m).
[[nodiscard]] inline edge_set_range minimal_cuts(const graph<>& g, const terminals& chosen = {},
                                                 const edge_set_options& settings = {}) {
  if (!is_connected(g, chosen))
    return edge_set_range(
        [given = false](std::vector<edge_id>&) mutable { return !std::exchange(given, true); });
  struct progress {
    std::vector<detail::block_of_terminals> blocks;
    edge_set_options settings;
    std::optional<detail::cut_search> search{};
  };
  const auto state = std::make_shared<progress>(
      progress{detail::blocks_between(g, chosen, settings.max_size),
               {settings.max_size, detail::supervisor(settings.limits).remaining()}});
  return edge_set_range([state](std::vector<edge_id>& cut) {
    for (auto& [blocks, shared, search] = *state; !blocks.empty(); blocks.pop_back(), search.reset()) {
      if (!search) search.emplace(blocks.back().g, blocks.back().chosen, shared);
      if (!search->next(cut)) continue;
      for (edge_id& id : cut) id = blocks.back().edges[id];
      return true;
    }
    return false;
  });
}

[[nodiscard]] inline edge_set_range minimal_cuts(const graph<>& g, const edge_set_options& settings) {
  return minimal_cuts(g, terminals(), settings);
}

/// Whether the graph is max-lambda, and every minimum cut consists of the edges at one vertex.
[[nodiscard]] inline bool is_super_lambda(const graph<>& g, const options& limits = {}) {
  if (!is_max_lambda(g)) return false;
  const detail::adjacency arcs(g);
  for (const std::vector<edge_id>& cut :
       minimal_cuts(g, {.max_size = edge_connectivity(g), .limits = limits})) {
    const auto isolates = [&](vertex_id v) {
      return std::equal(cut.begin(), cut.end(), arcs[v].begin(), arcs[v].end(),
                        [](edge_id id, detail::arc a) { return id == a.id; });
    };
    if (!isolates(g.edges()[cut[0]].u) && !isolates(g.edges()[cut[0]].v)) return false;
  }
  return true;
}

/// `is_super_lambda(circulant_graph(n, jumps))` by Boesch and Wang's theorem: every connected circulant is,
/// but for the cycles longer than a triangle and C_2m<2, 4, ..., m - 1, m> with an odd m.
[[nodiscard]] inline bool is_super_lambda_circulant(std::size_t n, const std::vector<std::size_t>& jumps) {
  detail::require_jumps(n, jumps, "is_super_lambda_circulant");
  std::size_t divisor = n;
  for (const std::size_t jump : jumps) divisor = std::gcd(divisor, jump);
  if (divisor != 1 || n <= 3) return divisor == 1;
  const bool two_cliques = n % 4 == 2 && jumps.size() == (n + 2) / 4 &&
                           std::all_of(jumps.begin(), jumps.end(),
                                       [n](std::size_t jump) { return jump % 2 == 0 || 2 * jump == n; });
  return jumps.size() > 1 && !two_cliques;
}

}  // namespace netrel
