#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include <netrel/exact/detail/problem.hpp>
#include <netrel/graph/detail/adjacency.hpp>
#include <netrel/graph/detail/flow_network.hpp>

namespace netrel::detail {

/// The few cuts between terminals that are likeliest to fail, where `rate[e]` is -log of edge e's chance of
/// being down. With every vertex a terminal, a cut round one vertex is left out: sampling finds those
/// unaided. This only guides the sampling, so rounding the rates to whole units of flow does no harm.
inline std::vector<std::vector<edge_id>> likely_cuts(const problem& kernel, const std::vector<double>& rate) {
  constexpr std::size_t most_cuts = 6;
  const adjacency arcs(kernel.structure);
  std::vector<double> finite;
  std::copy_if(rate.begin(), rate.end(), std::back_inserter(finite),
               [](double r) { return r > 0 && std::isfinite(r); });
  if (finite.empty()) return {};
  const double unit =
      std::accumulate(finite.begin(), finite.end(), 0.0) / static_cast<double>(4 * finite.size());
  flow_network flow(arcs.vertex_count());
  for (edge_id id = 0; id < rate.size(); ++id) {
    const auto units = static_cast<int>(std::min(std::round(rate[id] / unit), 40.0));
    flow.add(kernel.structure.edges()[id].u, kernel.structure.edges()[id].v, units, units);
  }

  std::vector<std::pair<double, std::vector<edge_id>>> found;
  std::vector<bool> inside(arcs.vertex_count());
  const auto note_cut_round = [&](std::span<const vertex_id> side) {
    auto& [total, edges] = found.emplace_back();
    for (const vertex_id v : side) inside[v] = true;
    for (const vertex_id v : side) {
      for (const arc& a : arcs[v]) {
        if (!inside[a.to]) edges.push_back(a.id);
      }
    }
    for (const vertex_id v : side) inside[v] = false;
    std::sort(edges.begin(), edges.end());
    for (const edge_id id : edges) total += rate[id];
  };
  // Each terminal against all earlier ones, as for the edge connectivity; then the first against the rest.
  std::vector<vertex_id> terminals;
  std::vector<bool> earlier(arcs.vertex_count());
  for (vertex_id v = 0; v < arcs.vertex_count(); ++v) {
    if (!kernel.terminal[v]) continue;
    note_cut_round({&v, 1});
    if (!terminals.empty()) {
      flow.push_up_to(SIZE_MAX, v, [&](vertex_id u) { return static_cast<bool>(earlier[u]); });
      note_cut_round(flow.reached());
    }
    earlier[terminals.emplace_back(v)] = true;
  }
  flow.undo_to(0);
  flow.push_up_to(SIZE_MAX, terminals[0], [&](vertex_id u) { return static_cast<bool>(kernel.terminal[u]); });
  note_cut_round(flow.reached());

  std::sort(found.begin(), found.end());
  found.erase(std::unique(found.begin(), found.end()), found.end());
  const bool all_terminal = kernel.is_all_terminal();
  std::vector<std::vector<edge_id>> cuts;
  for (auto& [total, edges] : found) {
    if (cuts.size() == most_cuts || !(total < found[0].first + 5)) break;
    const edge first = kernel.structure.edges()[edges[0]];
    const auto at = [&](vertex_id v) {
      return arcs[v].size() == edges.size() && arcs[v].back().id == edges.back();
    };
    if (!all_terminal || !(at(first.u) || at(first.v))) cuts.push_back(std::move(edges));
  }
  return cuts;
}

}  // namespace netrel::detail
