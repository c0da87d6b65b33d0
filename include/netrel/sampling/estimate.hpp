#pragma once

#include <cstdint>

#include <netrel/core/options.hpp>
#include <netrel/model/detail/posed_question.hpp>

namespace netrel {

enum class sampler {
  merge_process,  ///< its relative error stays bounded as failures become rare
  plain           ///< draws every link and node; needs about 1 / (tolerance^2 unreliability) samples
};

struct estimate_options {
  double tolerance = 0.01;  ///< the standard error, relative to the smaller of the two sides
  std::uint64_t seed = 1;
  std::uint64_t max_samples = 100'000'000;
  sampler method = sampler::merge_process;
  options limits{};
};

/// A Monte Carlo estimate. Nothing in it is guaranteed.
struct estimate {
  double up = 0;
  double down = 0;
  double standard_error = 0;  ///< of either side; 0 only if the reductions left nothing to chance
  double unreliability_confidence_lower = 0;  ///< a 95% confidence interval for `down`
  double unreliability_confidence_upper = 1;
  std::uint64_t samples = 0;
  bool converged =
      false;  ///< whether the tolerance was met, and no bound that is cheap to find contradicts it
  double reliability_confidence_lower = 0;  ///< the same interval for `up`, with the digits of that side
  double reliability_confidence_upper = 1;
};

namespace detail {

template <on_demand = void>
estimate estimate_of(posed_question<double> asked, const estimate_options& settings);
NETREL_DETAIL_PRECOMPILED(estimate_of<>);

}  // namespace detail

/// An estimate for a network of any width, in time near linear in its size for each sample. It stops at the
/// tolerance, at `max_samples` or at the time limit; a seed gives the same result on any number of threads.
/// Throws `limit_error` only on a stop request, or if the time is up before the first 64 samples.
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
