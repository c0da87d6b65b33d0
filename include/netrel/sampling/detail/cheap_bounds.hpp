#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include <netrel/core/detail/sort_stably.hpp>
#include <netrel/cuts/detail/likely_cuts.hpp>
#include <netrel/graph/detail/disjoint_sets.hpp>

// Bounds that cost less than sampling does, and that no estimate may contradict.

namespace netrel::detail {

/// Cuts that share no element fail independently, and each must hold. `likely` has the likeliest first.
inline probability<double> reliability_at_most(const std::vector<likely_cut>& likely, std::size_t elements) {
  buffer<bool> used(elements);
  probability<double> all_hold;
  for (const likely_cut& cut : likely) {
    if (std::any_of(cut.elements.begin(), cut.elements.end(), [&](std::uint32_t x) { return used[x]; }))
      continue;
    for (const std::uint32_t x : cut.elements) used[x] = true;
    all_hold = both(all_hold, sides(-std::expm1(-cut.rate), std::exp(-cut.rate)));
  }
  return all_hold;
}

/// The likeliest spanning forest is up, and every node.
inline probability<double> reliability_at_least(const problem& p,
                                                const std::vector<probability<double>>& chance) {
  std::vector<edge_id> order(p.link.size());
  std::iota(order.begin(), order.end(), 0);
  sort_stably(order, [&](edge_id a, edge_id b) { return chance[a].up > chance[b].up; });
  disjoint_sets parts(p.node.size());
  probability<double> all_up;
  for (const edge_id id : order) {
    if (parts.unite(p.structure.edges()[id].u, p.structure.edges()[id].v)) all_up = both(all_up, chance[id]);
  }
  for (std::size_t x = p.link.size(); x < chance.size(); ++x) all_up = both(all_up, chance[x]);
  return all_up;
}

}  // namespace netrel::detail
