#pragma once

#include <netrel/model/detail/posing.hpp>
#include <netrel/sampling/detail/estimate_types.hpp>

namespace netrel {
namespace detail {

template <on_demand = void>
estimate estimate_of(posed_question<double> asked, const estimate_options& settings);
NETREL_DETAIL_PRECOMPILED(estimate_of<>);

}  // namespace detail

/// An estimate for a network of any width, in time near linear in its size for each sample. It stops at the
/// tolerance, at `max_samples` or at the time limit; a seed gives the same result on any number of threads.
/// Throws `limit_error` only on a stop request, or if the time is up before the first 64 samples.
///
/// It converges only where what the samples have not seen is proved to be little, and `rests_on` says how.
/// Where an enclosure meets the tolerance sooner, the interval is that of the enclosure.
///
/// What happens once a risk has struck, or among one-way links once anything is down, is drawn plainly.
/// Failures that are rare even then take many samples.
template <any_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] estimate estimate_reliability(const Model& model, const question& asked = {},
                                            const estimate_options& settings = {}) {
  return detail::estimate_of(detail::pose_for_whole(detail::as_model(model), asked), settings);
}

template <any_failure_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] estimate estimate_reliability(const graph<>& g, const Model& model,
                                            const terminals& chosen = {},
                                            const estimate_options& settings = {}) {
  return estimate_reliability(make_model(g, model), {chosen}, settings);
}

template <any_failure_model Model, std::same_as<sources> Sources>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] estimate estimate_reliability(const graph<>& g, const Model& model, const Sources& supply,
                                            const terminals& chosen = {},
                                            const estimate_options& settings = {}) {
  return estimate_reliability(make_model(g, model), {chosen, supply}, settings);
}

template <failure_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] estimate estimate_reliability(const graph<>& g, const Model& model,
                                            const estimate_options& settings) {
  return estimate_reliability(g, model, terminals(), settings);
}

}  // namespace netrel

#ifndef NETREL_COMPILED
#include <netrel/sampling/detail/question_sampling.hpp>
#endif
