#pragma once

#include <netrel/bounds/detail/one_sided.hpp>
#include <netrel/exact/reliability.hpp>

namespace netrel {

/// Two vertices and the probability that they are connected.
template <ring T>
struct pair_reliability : probability<T> {
  vertex_id s = 0;
  vertex_id t = 0;
};

/// The least reliable pair, exactly, by n (n - 1) / 2 evaluations. Throws `input_error` for fewer than two
/// vertices.
template <failure_model Model>
  requires ordered_field<number_type<Model>>
[[nodiscard]] pair_reliability<number_type<Model>> worst_pair_reliability(const graph<>& g,
                                                                          const Model& model,
                                                                          const options& limits = {}) {
  using T = number_type<Model>;
  if (g.vertex_count() < 2)
    detail::reject("worst_pair_reliability: a graph of ", g.vertex_count(), " vertices has no pair");
  const detail::supervisor guard(limits);
  pair_reliability<T> worst{{}, 0, 1};
  for (vertex_id s = 0; s < g.vertex_count(); ++s) {
    for (vertex_id t = s + 1; t < g.vertex_count(); ++t) {
      const exact_probability<T> value = reliability(g, model, terminals{s, t}, guard.remaining());
      if (detail::less_reliable<T>(value, worst)) worst = {detail::sides(value.up, value.down), s, t};
    }
  }
  return worst;
}

}  // namespace netrel
