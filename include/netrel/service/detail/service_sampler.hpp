#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include <netrel/sampling/detail/network_draws.hpp>
#include <netrel/sampling/detail/sampling_run.hpp>
#include <netrel/service/estimate.hpp>

namespace netrel::detail {

/// What some samples showed.
struct service_tally {
  std::vector<std::uint64_t> times_cut_off;
  moments unserved{};
  std::uint64_t samples = 0;

  [[nodiscard]] service_estimate summary(double all_demand, bool is_certain, double tolerance) const {
    const auto n = static_cast<double>(samples);
    service_estimate result{.expected_unserved_demand = static_cast<double>(unserved.sum) / n,
                            .samples = samples};
    // A failure of everything that n samples have not shown may still have a chance of about 1 / n.
    result.standard_error = std::max(unserved.standard_error(n), is_certain ? 0 : all_demand / n);
    result.confidence_lower = std::max(0.0, result.expected_unserved_demand - z_95 * result.standard_error);
    result.confidence_upper =
        std::min(all_demand, result.expected_unserved_demand + z_95 * result.standard_error);
    result.converged = result.standard_error <= tolerance * result.expected_unserved_demand;
    for (const std::uint64_t count : times_cut_off) {
      const extended down_count(static_cast<double>(count));
      const extended up_count(static_cast<double>(samples - count));
      result.nodes.push_back(summarise({up_count, up_count}, {down_count, down_count}, samples, {},
                                       {.tolerance = tolerance, .method = sampler::plain}));
    }
    return result;
  }
};

/// Batches have their own streams of random numbers and are added in order, so threads change nothing.
template <on_demand>
service_estimate sample_service(const posed_question<double>& asked, const std::vector<double>& demands,
                                const service_estimate_options& settings) {
  require_sound({settings.tolerance, settings.seed, settings.max_samples}, "estimate_service");
  constexpr std::uint64_t batches = 16;
  supervisor guard(settings.limits);
  const double all_demand = std::accumulate(demands.begin(), demands.end(), 0.0);
  const bool is_certain = std::all_of(asked.given.begin(), asked.given.end(),
                                      [](const probability<double>& p) { return p.up == 0 || p.down == 0; });
  const std::size_t n = demands.size();
  service_tally all{std::vector<std::uint64_t>(n)};
  service_estimate result;
  for (std::uint64_t round = 0; !result.converged && all.samples < settings.max_samples; ++round) {
    const std::uint64_t count =
        std::min(std::max<std::uint64_t>(1024, all.samples / 4), settings.max_samples - all.samples);
    std::vector<moments> unserved(batches);
    std::vector<std::uint64_t> times_cut_off(batches * n);
    try {
      guard.spread(batches, unserved.data(), sizeof(moments), [&](std::size_t i, unsigned) {
        random_source random(settings.seed, round * batches + i);
        network_draws draws(asked, false);
        for (std::uint64_t k = i; k < count; k += batches) {
          guard.check();
          const buffer<bool>& is_served = draws.draw(random, false);
          double lost = 0;
          for (vertex_id v = 0; v < n; ++v) {
            times_cut_off[i * n + v] += is_served[v] ? 0 : 1;
            lost += is_served[v] ? 0 : demands[v];
          }
          unserved[i].add(lost);
        }
      });
    } catch (const limit_error& reached) {
      if (reached.cause() != limit::time || all.samples == 0) throw;
      break;
    }
    if (guard.ranks() != nullptr)
      guard.ranks()->share_results(times_cut_off.data(), batches, n * sizeof(std::uint64_t));
    for (std::size_t i = 0; i < times_cut_off.size(); ++i) all.times_cut_off[i % n] += times_cut_off[i];
    for (const moments& part : unserved) all.unserved += part;
    all.samples += count;
    result = all.summary(all_demand, is_certain, settings.tolerance);
    guard.tell("sampling", settings.tolerance * result.expected_unserved_demand /
                               std::max(result.standard_error, 1e-308));
  }
  return result;
}

}  // namespace netrel::detail
