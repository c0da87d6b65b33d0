#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include <netrel/bounds/detail/one_sided.hpp>
#include <netrel/engine/joins/every_source.hpp>
#include <netrel/exact/reliability.hpp>

namespace netrel {

/// Two vertices and the probability that they are connected.
template <ring T>
struct pair_reliability : probability<T> {
  vertex_id s = 0;
  vertex_id t = 0;
};

namespace detail {

/// Dense graphs are better served by the subset engine, which knows nothing of each node.
template <on_demand = void>
bool one_pass_beats_pairs(question_shape asked, supervisor& guard) {
  if (guard.requested_engine() != engine::automatic) return false;
  if (!asked.risks.empty()) return true;
  supervisor quiet = guard.share(1);
  const double pass = plan_service(as_supply(asked), {}, quiet).nanoseconds();
  if (pass < 1e7) return true;
  asked.needed.resize(asked.source.size());
  asked.needed.back() = true;
  double pair = 0;
  for (const kernel_plan& kernel : make_plan(as_terminals(asked), {}, quiet).kernels)
    pair += kernel.nanoseconds;
  return pass < (pair + 1e6) * static_cast<double>(asked.g.vertex_count()) / 2;
}

}  // namespace detail

/// The least reliable pair, exactly, by one pass of `service` from each vertex. A dense graph, or a choice of
/// engine, takes one evaluation for each pair. Throws `input_error` for fewer than two vertices.
template <any_model Model>
  requires ordered_field<number_type<Model>>
[[nodiscard]] pair_reliability<number_type<Model>> worst_pair_reliability(const Model& model,
                                                                          const options& limits = {}) {
  using T = number_type<Model>;
  const network_model<T>& whole = detail::as_model(model);
  const graph<>& g = whole.topology;
  if (g.vertex_count() < 2)
    detail::reject("worst_pair_reliability: a graph of ", g.vertex_count(), " vertices has no pair");
  detail::supervisor guard(limits);
  const detail::posed_question<T> asked =
      detail::pose(detail::require_no_devices(whole, "worst_pair_reliability"), std::nullopt);
  std::vector<vertex_id> starts(g.vertex_count() - 1);
  std::iota(starts.begin(), starts.end(), 0);
  std::vector<pair_reliability<T>> worst_from(starts.size(), {{}, 0, 1});
  const auto offer = [&](vertex_id s, vertex_id t, const probability<T>& value) {
    if (detail::less_reliable<T>(value, worst_from[s])) worst_from[s] = {value, s, t};
  };
  if (detail::one_pass_beats_pairs(asked, guard)) {
    detail::serve_from_each<T>(asked, starts, guard, [&](std::size_t s, probability<T>* nodes) {
      for (vertex_id t = starts[s] + 1; t < g.vertex_count(); ++t) offer(starts[s], t, nodes[t]);
    });
  } else {
    for (const vertex_id s : starts) {
      for (vertex_id t = s + 1; t < g.vertex_count(); ++t)
        offer(s, t, reliability(whole, {.terminals = {s, t}, .ignore_sources = true}, guard.remaining()));
    }
  }
  return *std::min_element(worst_from.begin(), worst_from.end(), detail::less_reliable<T>);
}

template <failure_model Model>
  requires ordered_field<number_type<Model>>
[[nodiscard]] pair_reliability<number_type<Model>> worst_pair_reliability(const graph<>& g,
                                                                          const Model& model,
                                                                          const options& limits = {}) {
  return worst_pair_reliability(make_model(g, model), limits);
}

}  // namespace netrel
