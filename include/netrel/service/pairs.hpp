#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include <netrel/engine/joins/every_source.hpp>

namespace netrel {

/// For each pair, the chance that both of its nodes are up and connected, exactly. It takes one pass of
/// `service` for each source, and the sources are chosen so that there are few. It throws as `service` does.
template <any_model Model>
  requires field<number_type<Model>>
[[nodiscard]] std::vector<probability<number_type<Model>>> pair_availability(const Model& model,
                                                                             const std::vector<edge>& pairs,
                                                                             const options& limits = {}) {
  using T = number_type<Model>;
  detail::supervisor guard(limits);
  const detail::posed_question<T> asked =
      detail::pose(detail::require_no_devices(detail::as_model(model), "pair_availability"), std::nullopt);
  const graph<>& g = asked.g;
  std::vector<std::size_t> mentions(g.vertex_count());
  for (const edge& pair : pairs) {
    detail::require_vertex(g, std::max(pair.u, pair.v), "a pair's node");
    ++mentions[pair.u];
    ++mentions[pair.v];
  }
  std::vector<std::vector<std::size_t>> pairs_from(g.vertex_count());
  std::vector<vertex_id> starts;
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const vertex_id start = mentions[pairs[i].v] > mentions[pairs[i].u] ? pairs[i].v : pairs[i].u;
    if (pairs_from[start].empty()) starts.push_back(start);
    pairs_from[start].push_back(i);
  }
  std::vector<probability<T>> result(pairs.size());
  detail::serve_from_each<T>(asked, starts, guard, [&](std::size_t k, probability<T>* nodes) {
    for (const std::size_t i : pairs_from[starts[k]])
      result[i] = nodes[pairs[i].u == starts[k] ? pairs[i].v : pairs[i].u];
  });
  return result;
}

template <any_failure_model Model>
  requires field<number_type<Model>>
[[nodiscard]] std::vector<probability<number_type<Model>>> pair_availability(const graph<>& g,
                                                                             const Model& model,
                                                                             const std::vector<edge>& pairs,
                                                                             const options& limits = {}) {
  return pair_availability(make_model(g, model), pairs, limits);
}

/// Every two of so many vertices: (0, 1), (0, 2), ..., (1, 2) and so on. Throws `limit_error` past 10^8
/// pairs.
[[nodiscard]] inline std::vector<edge> all_pairs(std::size_t vertex_count) {
  if (vertex_count > 14'142)
    detail::refuse(limit::size, vertex_count, " nodes make over 10^8 pairs; list those that matter");
  std::vector<edge> pairs;
  for (vertex_id u = 0; u < vertex_count; ++u) {
    for (vertex_id v = u + 1; v < vertex_count; ++v) pairs.push_back({u, v});
  }
  return pairs;
}

}  // namespace netrel
