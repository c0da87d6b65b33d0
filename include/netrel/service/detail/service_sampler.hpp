#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include <netrel/sampling/detail/network_draws.hpp>
#include <netrel/sampling/detail/summary.hpp>
#include <netrel/service/estimate.hpp>

namespace netrel::detail {

/// The tally's `down` is of the unserved demand.
inline service_estimate summarise_service(const sample_tally& all,
                                          const std::vector<std::uint64_t>& times_cut_off, double all_demand,
                                          bool is_certain, double tolerance) {
  const auto n = static_cast<double>(all.samples);
  service_estimate result{.expected_unserved_demand = static_cast<double>(all.down.sum) / n,
                          .samples = all.samples};
  const sampling_facts known{.range = is_certain ? 0 : all_demand};
  result.standard_error = widened_error(all.down.standard_error(n), known.unseen(n));
  result.confidence_lower = std::max(0.0, result.expected_unserved_demand - z_95 * result.standard_error);
  result.confidence_upper =
      std::min(all_demand, result.expected_unserved_demand + z_95 * result.standard_error);
  for (const std::uint64_t count : times_cut_off) {
    const extended down_count(static_cast<double>(count));
    const extended up_count(static_cast<double>(all.samples - count));
    result.nodes.push_back(summarise({{up_count, up_count}, {down_count, down_count}, all.samples}, {},
                                     {.tolerance = tolerance, .method = sampler::plain}));
  }
  return result;
}

/// Returns how much that adds to the node's unavailability.
inline double add_switching(estimate& node, outage_parts<double>& parts) {
  const double more = parts.switching_unavailability();
  probability<double> value = sides(node.up, node.down);
  add_switching(value, parts);
  const probability<double> worst =
      with_more_down(sides(node.reliability_confidence_lower, node.unreliability_confidence_upper), more);
  const probability<double> best =
      with_more_down(sides(node.reliability_confidence_upper, node.unreliability_confidence_lower), more);
  node = {value.up,
          value.down,
          node.standard_error,
          best.down,
          std::min(1.0, worst.down),
          node.samples,
          node.converged,
          worst.up,
          best.up,
          node.rests_on};
  return parts.switching_unavailability();
}

inline void add_switching(service_estimate& found, const std::vector<outage_parts<double>>& parts,
                          const std::vector<double>& demands) {
  found.parts = parts;
  double more = 0;
  for (vertex_id v = 0; v < parts.size(); ++v)
    more += demands[v] * add_switching(found.nodes[v], found.parts[v]);
  for (double* total : {&found.expected_unserved_demand, &found.confidence_lower, &found.confidence_upper})
    *total += more;
}

template <on_demand>
service_estimate sample_service(const network_model<>& model, const question& asked,
                                const service_estimate_options& settings) {
  const posed_question<double> posed = pose_for_each_node(model, asked);
  const std::vector<double> demands = demands_of(model);
  const estimate_options sampling{settings.tolerance, settings.seed, settings.max_samples};
  require_sound(sampling, "estimate_service");
  supervisor guard(settings.limits);
  const std::vector<outage_parts<double>> parts = switching_of(model, asked, guard).nodes;
  const double all_demand = std::accumulate(demands.begin(), demands.end(), 0.0);
  const bool is_certain = std::all_of(posed.given.begin(), posed.given.end(),
                                      [](const probability<double>& p) { return p.up == 0 || p.down == 0; });
  std::vector<std::optional<network_draws>> draws(guard.threads());
  const auto draw = [&](random_source& random, unsigned worker, sample_tally& tally,
                        std::uint32_t* times_cut_off) {
    if (!draws[worker]) draws[worker].emplace(posed, false);
    const buffer<bool>& is_served = draws[worker]->draw(random, false);
    double lost = 0;
    for (vertex_id v = 0; v < demands.size(); ++v) {
      times_cut_off[v] += is_served[v] ? 0 : 1;
      lost += is_served[v] ? 0 : demands[v];
    }
    tally.down.add(lost);
  };
  service_estimate result;
  const auto is_done = [&](const sample_tally& all, const std::vector<std::uint64_t>& times_cut_off) {
    result = summarise_service(all, times_cut_off, all_demand, is_certain, settings.tolerance);
    add_switching(result, parts, demands);
    result.converged = result.standard_error <= settings.tolerance * result.expected_unserved_demand;
    guard.tell("sampling", settings.tolerance * result.expected_unserved_demand /
                               std::max(result.standard_error, 1e-308));
    return result.converged;
  };
  sample_in_rounds({1024, demands.size(), draw, is_done}, sampling, guard);
  return result;
}

}  // namespace netrel::detail
