#pragma once

#include <netrel/bounds/enclosure.hpp>
#include <netrel/exact/risk_worth.hpp>
#include <netrel/sampling/estimate.hpp>
#include <netrel/service/detail/rooted.hpp>
#include <netrel/service/frequency.hpp>

// The methods for one probability, where working means that every terminal is served. Each is as its namesake
// without sources in all else. The type of the sources is deduced, so that a list in braces still means
// terminals.

namespace netrel {
namespace detail {

/// `measure(graph, model, terminals)` returns lists of `links` and `nodes`, from which what was added is
/// dropped.
template <failure_model Model, class Measure>
  requires std::invocable<Measure, const graph<>&, const std::vector<probability<number_type<Model>>>&,
                          const terminals&>
auto measure_elements(const graph<>& g, const Model& model, const sources& supply, const terminals& chosen,
                      const Measure& measure)
    -> std::invoke_result_t<Measure, const graph<>&, const std::vector<probability<number_type<Model>>>&,
                            const terminals&> {
  const auto asked = rooted(g, model, supply, chosen,
                            probability_source<Model> ? perfect_sources::merged : perfect_sources::kept);
  auto found = probability_source<Model> ? measure(asked.g, asked.model.links, asked.chosen)
                                         : measure(asked.g, asked.model, asked.chosen);
  found.links.resize(g.edge_count());
  if (!found.nodes.empty()) found.nodes.resize(g.vertex_count());
  return found;
}

}  // namespace detail

template <failure_model Model, std::same_as<sources> Sources>
[[nodiscard]] exact_probability<number_type<Model>> reliability(const graph<>& g, const Model& model,
                                                                const Sources& supply,
                                                                const terminals& chosen = {},
                                                                const options& limits = {}) {
  const auto asked = detail::rooted(g, model, supply, chosen, detail::perfect_sources::merged);
  return reliability(asked.g, asked.model, asked.chosen, limits);
}

template <failure_model Model, std::same_as<sources> Sources>
  requires field<number_type<Model>>
[[nodiscard]] importance_result<number_type<Model>> importance(const graph<>& g, const Model& model,
                                                               const Sources& supply,
                                                               const terminals& chosen = {},
                                                               const options& limits = {}) {
  return detail::measure_elements(
      g, model, supply, chosen,
      [&](const graph<>& whole, const failure_model auto& chances, const terminals& ends) {
        return importance(whole, chances, ends, limits);
      });
}

template <failure_model Model, std::same_as<sources> Sources>
  requires field<number_type<Model>>
[[nodiscard]] risk_result<number_type<Model>> risk_worths(const graph<>& g, const Model& model,
                                                          const Sources& supply, const terminals& chosen = {},
                                                          const options& limits = {}) {
  return detail::measure_elements(
      g, model, supply, chosen,
      [&](const graph<>& whole, const failure_model auto& chances, const terminals& ends) {
        return risk_worths(whole, chances, ends, limits);
      });
}

template <failure_model Model, std::same_as<sources> Sources>
  requires field<number_type<Model>>
[[nodiscard]] outages<number_type<Model>> network_outages(const graph<>& g, const Model& model,
                                                          failure_rates<number_type<Model>> rates,
                                                          const Sources& supply, const terminals& chosen = {},
                                                          const options& limits = {}) {
  using T = number_type<Model>;
  static_cast<void>(
      detail::element_frequencies(g, detail::element_probabilities(g, model), rates));  // checks them
  const auto asked =
      detail::rooted(g, model, supply, chosen,
                     rates.nodes.empty() ? detail::perfect_sources::merged : detail::perfect_sources::kept);
  rates.links.resize(asked.g.edge_count(), T(0));
  rates.nodes.resize(asked.g.vertex_count(), T(0));
  return network_outages(asked.g, asked.model, rates, asked.chosen, limits);
}

template <failure_model Model, std::same_as<sources> Sources>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] enclosure enclose_reliability(const graph<>& g, const Model& model, const Sources& supply,
                                            const terminals& chosen = {},
                                            const enclosure_options& settings = {}) {
  const auto asked = detail::rooted(g, model, supply, chosen, detail::perfect_sources::merged);
  return enclose_reliability(asked.g, asked.model, asked.chosen, settings);
}

template <failure_model Model, std::same_as<sources> Sources>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] estimate estimate_reliability(const graph<>& g, const Model& model, const Sources& supply,
                                            const terminals& chosen = {},
                                            const estimate_options& settings = {}) {
  const auto asked = detail::rooted(g, model, supply, chosen, detail::perfect_sources::merged);
  return estimate_reliability(asked.g, asked.model, asked.chosen, settings);
}

}  // namespace netrel
