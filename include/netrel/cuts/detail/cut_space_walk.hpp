#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <vector>

#include <netrel/cuts/detail/split_sweep.hpp>

namespace netrel::detail {

inline double walk_nanoseconds(const graph<>& g, const split_query& query) {
  const auto free = static_cast<double>(std::count(query.kept_near.begin(), query.kept_near.end(), false));
  return free > 48 ? HUGE_VAL : std::exp2(free) * (2 + static_cast<double>(g.edge_count()) / 100);
}

/// Visits every split in Gray code order. One vertex changes sides at a time, so the cut changes by one row
/// of the incidence matrix, and its size is a population count.
inline std::vector<big_int> walk_cut_space(const graph<>& g, const split_query& query, supervisor& guard) {
  const std::size_t words = g.edge_count() / 64 + 1;
  const adjacency arcs(g);
  std::vector<std::uint64_t> rows;
  for (vertex_id v = 0; v < g.vertex_count(); ++v) {
    if (query.kept_near[v]) continue;
    rows.resize(rows.size() + words);
    for (const arc& a : arcs[v]) rows[rows.size() - words + a.id / 64] |= std::uint64_t{1} << (a.id % 64);
  }
  const std::size_t free = rows.size() / words;
  const std::size_t walked =
      std::min<std::size_t>(free, 20);  // by one task; the other vertices' sides number the tasks
  const std::size_t tasks = std::size_t{1} << (free - walked);
  std::vector<std::vector<std::uint64_t>> tallies(tasks == 1 ? 1 : guard.threads(),
                                                  std::vector<std::uint64_t>(query.max_index + 1));
  guard.for_each(tasks, [&](std::size_t task, unsigned worker) {
    if (worker == 0)
      guard.report("walking the cut space", static_cast<double>(task) / static_cast<double>(tasks));
    run_vectorised<std::uint64_t>(
        [&rows, words, free, walked, task, stride = query.stride, tally = tallies[worker].data()] {
          std::vector<std::uint64_t> cut(words + 8);  // padded, so that threads share no cache line
          std::uint64_t far_side = 0;
          const auto flip = [&](std::size_t v) {
            far_side ^= std::uint64_t{1} << v;
            std::size_t index = stride * static_cast<std::size_t>(std::popcount(far_side));
            for (std::size_t w = 0; w < words; ++w)
              index += static_cast<std::size_t>(std::popcount(cut[w] ^= rows[v * words + w]));
            return index;
          };
          std::size_t first = 0;
          for (std::size_t v = walked; v < free; ++v) {
            if ((task >> (v - walked) & 1) != 0) first = flip(v);
          }
          ++tally[first];
          for (std::uint64_t i = 1; i >> walked == 0; ++i)
            ++tally[flip(static_cast<std::size_t>(std::countr_zero(i)))];
        });
  });
  std::vector<big_int> counts(query.max_index + 1);
  for (const std::vector<std::uint64_t>& tally : tallies) {
    for (std::size_t i = 0; i < counts.size(); ++i) counts[i] += tally[i];
  }
  return counts;
}

/// By the walk or by the sweep, whichever is cheaper. Asking for the frontier engine chooses the sweep, and
/// for the subsets engine the walk.
template <on_demand = void>
std::vector<big_int> count_splits(const graph<>& g, const split_query& query, supervisor& guard) {
  const double walk = guard.requested_engine() == engine::frontier ? HUGE_VAL : walk_nanoseconds(g, query);
  if (walk < (guard.requested_engine() == engine::subsets ? HUGE_VAL : 1e6))
    return walk_cut_space(g, query, guard);
  const split_order order(g, guard);
  return walk < order.nanoseconds(query) ? walk_cut_space(g, query, guard)
                                         : sweep_splits(g, query, order, guard);
}

NETREL_DETAIL_PRECOMPILED(count_splits<>);

}  // namespace netrel::detail
