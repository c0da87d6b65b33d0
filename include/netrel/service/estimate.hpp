#pragma once

#include <cstdint>
#include <vector>

#include <netrel/sampling/estimate.hpp>
#include <netrel/service/service.hpp>

namespace netrel {

struct service_estimate_options {
  double tolerance = 0.01;  ///< the standard error of the expected unserved demand, relative to that
  std::uint64_t seed = 1;
  std::uint64_t max_samples = 100'000'000;
  options limits{};
};

/// Nothing in it is guaranteed. The intervals are 95% confidence intervals.
struct service_estimate {
  std::vector<estimate>
      nodes{};  ///< by vertex id. A node that was never seen cut off still has a wide interval.
  double expected_unserved_demand = 0;
  double standard_error = 0;
  double confidence_lower = 0;
  double confidence_upper = 0;
  std::uint64_t samples = 0;
  bool converged = false;
  std::vector<outage_parts<double>> parts{};  ///< if the model has devices. Only the repair part is sampled.
};

namespace detail {

template <on_demand = void>
service_estimate sample_service(const network_model<>& model, const question& asked,
                                const service_estimate_options& settings);

NETREL_DETAIL_PRECOMPILED(sample_service<>);

}  // namespace detail

/// `service` for a network of any width, by plain sampling: it resolves unavailabilities down to about 100 /
/// samples. It stops as `estimate_reliability` does.
template <any_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] service_estimate estimate_service(const Model& model, const question& asked = {},
                                                const service_estimate_options& settings = {}) {
  return detail::sample_service(detail::as_model(model), asked, settings);
}

template <any_failure_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] service_estimate estimate_service(const graph<>& g, const Model& model, const sources& supply,
                                                const std::vector<double>& demands = {},
                                                const service_estimate_options& settings = {}) {
  return estimate_service(detail::make_model_with(g, model, demands), {.sources = supply}, settings);
}

}  // namespace netrel

#ifndef NETREL_COMPILED
#include <netrel/service/detail/service_sampler.hpp>
#endif
