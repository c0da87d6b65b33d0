#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/engine/order/work_model.hpp>
#include <netrel/graph/detail/disjoint_sets.hpp>
#include <netrel/graph/detail/planar_embedding.hpp>

namespace netrel::detail {

/// How many times more states than the work model's a boundary of this width has, where paths can cross. With
/// `has_root`, the problem's terminals that cannot fail are one vertex, and ties to it cross nearly all.
template <on_demand = void>
NETREL_DETAIL_COLD double growth_by_crossings(const problem& p, std::size_t width, bool has_root) {
  constexpr std::size_t narrow = 6;  // up to which few partitions cross
  // Shares of the way from the number of non-crossing partitions to that of all, as real networks have them.
  constexpr double with_crossings = 0.4;
  constexpr double with_many_ties = 0.85;
  constexpr double many_ties_for_a_slot = 3;
  if (width <= narrow) return 1;
  graph<> simple(1);
  buffer<vertex_id> renamed(p.node.size(), none);
  const auto name_of = [&](vertex_id v) {
    if (renamed[v] == none)
      renamed[v] = has_root && p.terminal[v] && p.node[v] == none ? 0 : simple.add_vertex();
    return renamed[v];
  };
  std::vector<std::pair<vertex_id, vertex_id>> links;
  for (const auto [u, v] : p.structure.edges()) {
    const vertex_id first = name_of(u);
    const vertex_id second = name_of(v);
    if (first != second) links.emplace_back(std::minmax(first, second));
  }
  if (!has_root) links.emplace_back(0, 1);
  sort_and_drop_repeats(links);
  double ties = 0;
  for (const auto& [u, v] : links) {
    simple.add_edge(u, v);
    ties += u == 0 ? 1 : 0;
  }
  if (disjoint_sets(simple).count() == 1 && planar_embedding(simple)) return 1;
  const double share_of_many = std::min(1.0, ties / many_ties_for_a_slot / static_cast<double>(width));
  return work_model(p).growth_towards_all(width,
                                          with_crossings + (with_many_ties - with_crossings) * share_of_many);
}
NETREL_DETAIL_PRECOMPILED(growth_by_crossings<>);

}  // namespace netrel::detail
