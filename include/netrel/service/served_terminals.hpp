#pragma once

#include <netrel/exact/risk_worth.hpp>
#include <netrel/service/detail/wide_answers.hpp>
#include <netrel/service/frequency.hpp>

// The methods for one probability, with sources or with shared risks. With sources, working means that every
// terminal is served, and links may be one-way. Each is as its namesake in all else. The type of the sources
// is deduced, so that a list in braces still means terminals.

namespace netrel {

template <ring T>
struct importance_with_risks : importance_result<T> {
  std::vector<element_importance<T>> risks{};  ///< in the model's order
};

template <any_failure_model Model, std::same_as<sources> Sources>
[[nodiscard]] exact_probability<detail::number_of_model<Model>> reliability(const graph<>& g,
                                                                            const Model& model,
                                                                            const Sources& supply,
                                                                            const terminals& chosen = {},
                                                                            const options& limits = {}) {
  return detail::reliability_of(detail::pose(g, model, supply, chosen), limits);
}

template <any_failure_model Model, std::same_as<sources> Sources>
  requires field<detail::number_of_model<Model>>
[[nodiscard]] importance_with_risks<detail::number_of_model<Model>> importance(const graph<>& g,
                                                                               const Model& model,
                                                                               const Sources& supply,
                                                                               const terminals& chosen = {},
                                                                               const options& limits = {}) {
  using T = detail::number_of_model<Model>;
  detail::posed_question<T> asked = detail::pose(g, model, supply, chosen);
  asked.let_all_fail(detail::models_nodes<Model>);
  const importance_result<T> found = detail::importance_of(asked, limits);
  return detail::by_kind(importance_with_risks<T>{{found.reliability}}, asked, found.links,
                         detail::models_nodes<Model>);
}

template <any_failure_model Model, std::same_as<sources> Sources>
  requires field<detail::number_of_model<Model>>
[[nodiscard]] worth_result<detail::number_of_model<Model>> risk_worths(const graph<>& g, const Model& model,
                                                                       const Sources& supply,
                                                                       const terminals& chosen = {},
                                                                       const options& limits = {}) {
  return detail::worths_of(detail::pose(g, model, supply, chosen), detail::models_nodes<Model>, limits);
}

template <any_failure_model Model, std::same_as<sources> Sources>
  requires field<detail::number_of_model<Model>>
[[nodiscard]] outages<detail::number_of_model<Model>> network_outages(
    const graph<>& g, const Model& model, const failure_rates<detail::number_of_model<Model>>& rates,
    const Sources& supply, const terminals& chosen = {}, const options& limits = {}) {
  return detail::outages_of(detail::pose(g, model, supply, chosen), rates, limits);
}

/// With independent risks or one-way links, joins do all the work: there is no `max_states`, and a boundary
/// of about 60 is the most.
template <any_failure_model Model, std::same_as<sources> Sources>
  requires std::same_as<detail::number_of_model<Model>, double>
[[nodiscard]] enclosure enclose_reliability(const graph<>& g, const Model& model, const Sources& supply,
                                            const terminals& chosen = {},
                                            const enclosure_options& settings = {}) {
  return detail::enclosure_of(detail::pose(g, model, supply, chosen), settings);
}

/// What happens once a risk has struck, or among one-way links once anything is down, is drawn plainly.
/// Failures that are rare even then take many samples.
template <any_failure_model Model, std::same_as<sources> Sources>
  requires std::same_as<detail::number_of_model<Model>, double>
[[nodiscard]] estimate estimate_reliability(const graph<>& g, const Model& model, const Sources& supply,
                                            const terminals& chosen = {},
                                            const estimate_options& settings = {}) {
  return detail::estimate_of(detail::pose(g, model, supply, chosen), settings);
}

template <failure_model Model>
[[nodiscard]] exact_probability<number_type<Model>> reliability(const graph<>& g,
                                                                const model_with_risks<Model>& model,
                                                                const terminals& chosen = {},
                                                                const options& limits = {}) {
  return reliability(g, model, detail::first_of(g, chosen), chosen, limits);
}

template <failure_model Model>
  requires field<number_type<Model>>
[[nodiscard]] importance_with_risks<number_type<Model>> importance(const graph<>& g,
                                                                   const model_with_risks<Model>& model,
                                                                   const terminals& chosen = {},
                                                                   const options& limits = {}) {
  return importance(g, model, detail::first_of(g, chosen), chosen, limits);
}

template <failure_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] enclosure enclose_reliability(const graph<>& g, const model_with_risks<Model>& model,
                                            const terminals& chosen = {},
                                            const enclosure_options& settings = {}) {
  return enclose_reliability(g, model, detail::first_of(g, chosen), chosen, settings);
}

template <failure_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] estimate estimate_reliability(const graph<>& g, const model_with_risks<Model>& model,
                                            const terminals& chosen = {},
                                            const estimate_options& settings = {}) {
  return estimate_reliability(g, model, detail::first_of(g, chosen), chosen, settings);
}

}  // namespace netrel
