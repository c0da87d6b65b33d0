#pragma once

#include <algorithm>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/cuts/detail/cut_space_walk.hpp>
#include <netrel/cuts/minimal_cuts.hpp>

namespace netrel {
namespace detail {

inline buffer<bool> only(vertex_id v, const graph<>& g) {
  buffer<bool> flags(g.vertex_count());
  flags[v] = true;
  return flags;
}

/// The distinct cuts that keep the marked vertices, which are connected, on one side.
inline std::vector<big_int> cuts_beside(const graph<>& g, buffer<bool> kept_near, supervisor& guard) {
  disjoint_sets components(g);
  const vertex_id home = components.find(
      static_cast<vertex_id>(std::find(kept_near.begin(), kept_near.end(), true) - kept_near.begin()));
  for (vertex_id v = 0; v < g.vertex_count(); ++v) {  // turning a whole component over changes no cut
    if (components.find(v) == v && v != home) kept_near[v] = true;
  }
  return count_splits(g, {.kept_near = std::move(kept_near), .max_index = g.edge_count()}, guard);
}

/// The splits that are minimal cuts. The graph must be connected.
inline split_query minimal_cut_query(const graph<>& g, const terminals& chosen, std::size_t max_size) {
  return {only(chosen.in(g)[0], g), 0, std::min(max_size, g.edge_count()), true, terminal_flags(g, chosen)};
}

/// Listing takes up to 2^n steps. With a size limit it takes far fewer, and is the only hope for a wide
/// graph.
inline bool listing_is_cheaper(const graph<>& g, const split_query& query, const split_order& order) {
  const double sweep = order.nanoseconds(query);
  const double every_split = std::exp2(as_real(g.vertex_count())) * 20 * as_real(g.edge_count());
  return every_split < std::min(sweep, 1e14) ||
         (query.max_index < g.edge_count() && sweep > 2e9 && order.width() > 6);
}

}  // namespace detail

// The first three functions walk the cut space, in 2^n steps, or sweep, in about 2^width for each vertex.

/// B_0, ..., B_m: the members of the cut space by size. B_0 = 1 counts the empty set.
[[nodiscard]] inline std::vector<big_int> cut_weight_distribution(const graph<>& g,
                                                                  const options& limits = {}) {
  detail::supervisor guard(limits);
  return detail::cuts_beside(g, detail::only(terminals().in(g)[0], g), guard);
}

/// A[u][v]: the sets of u vertices that have v edges to the rest.
[[nodiscard]] inline std::vector<std::vector<big_int>> input_output_weight_distribution(
    const graph<>& g, const options& limits = {}) {
  detail::supervisor guard(limits);
  const std::size_t n = g.vertex_count();
  const std::size_t stride = g.edge_count() + 1;
  guard.require_memory(3.0 * sizeof(big_int) * detail::as_real(n) * detail::as_real(stride),
                       {"the table of cut weights"});
  const std::vector<big_int> half =
      detail::count_splits(g, {detail::only(terminals().in(g)[0], g), stride, n * stride - 1}, guard);
  std::vector<std::vector<big_int>> table(n + 1, std::vector<big_int>(stride));
  for (std::size_t i = 0; i < half.size(); ++i) {
    table[i / stride][i % stride] += half[i];
    table[n - i / stride][i % stride] += half[i];
  }
  return table;
}

/// For each size from 0 to m, the cuts with terminals on both sides, minimal or not. These are the
/// "prime failure events" B_i and B_i^sd of Weichenberg, Chan and Medard.
[[nodiscard]] inline std::vector<big_int> count_cuts(const graph<>& g, const terminals& chosen = {},
                                                     const options& limits = {}) {
  detail::supervisor guard(limits);
  std::vector<big_int> counts = detail::cuts_beside(g, detail::only(chosen.in(g)[0], g), guard);
  if (!is_connected(g, chosen)) return counts;
  const std::vector<big_int> harmless = detail::cuts_beside(g, detail::terminal_flags(g, chosen), guard);
  for (std::size_t size = 0; size < counts.size(); ++size) counts[size] -= harmless[size];
  return counts;
}

[[nodiscard]] inline std::vector<big_int> count_cuts(const graph<>& g, const options& limits) {
  return count_cuts(g, terminals(), limits);
}

/// For each size from 0 to m, or to `max_size` if that is less, the number of minimal cuts. A sweep counts
/// them without listing, in about 3^width steps for each vertex; they are listed only where that is cheaper.
[[nodiscard]] inline std::vector<big_int> count_minimal_cuts(const graph<>& g, const terminals& chosen = {},
                                                             const edge_set_options& settings = {}) {
  std::vector<big_int> counts(std::min(settings.max_size, g.edge_count()) + 1);
  detail::supervisor guard(settings.limits);
  if (!is_connected(g, chosen)) {
    counts[0] = 1;
    return counts;
  }
  for (const auto& [block, inside, edges] : detail::blocks_between(g, chosen, settings.max_size)) {
    if (block.vertex_count() > 2) {
      const detail::split_query query = detail::minimal_cut_query(block, inside, settings.max_size);
      const detail::split_order order(block, guard);
      if (guard.requested_engine() == engine::frontier || !detail::listing_is_cheaper(block, query, order)) {
        const std::vector<big_int> found = detail::sweep_splits(block, query, order, guard);
        for (std::size_t size = 0; size < std::min(found.size(), counts.size()); ++size)
          counts[size] += found[size];
        continue;
      }
    }
    for (const std::vector<edge_id>& cut :
         minimal_cuts(block, inside, {settings.max_size, guard.remaining()}))
      ++counts[cut.size()];
  }
  return counts;
}

[[nodiscard]] inline std::vector<big_int> count_minimal_cuts(const graph<>& g,
                                                             const edge_set_options& settings) {
  return count_minimal_cuts(g, terminals(), settings);
}

/// The number of cuts of `edge_connectivity(g, chosen)` edges that separate the terminals.
[[nodiscard]] inline big_int count_minimum_cuts(const graph<>& g, const terminals& chosen = {},
                                                const options& limits = {}) {
  return count_minimal_cuts(g, chosen, {edge_connectivity(g, chosen), limits}).back();
}

[[nodiscard]] inline big_int count_minimum_cuts(const graph<>& g, const options& limits) {
  return count_minimum_cuts(g, terminals(), limits);
}

}  // namespace netrel
