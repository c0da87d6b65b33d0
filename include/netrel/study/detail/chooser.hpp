#pragma once

#include <algorithm>
#include <chrono>
#include <memory>
#include <optional>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/study/detail/choice_types.hpp>

namespace netrel::study::detail {

using namespace netrel::detail;

/// What a method has reached.
struct precision {
  bool converged = true;
  double doubt = 0;  ///< the relative width of the main figure's interval; 0 if all is exact
};

/// The ways to one answer. Each keeps its own result, and throws `limit_error` if it has none.
struct rival_methods {
  function_ref<void(const options&)> solve;
  function_ref<precision(const options&)> enclose;
  function_ref<precision(const options&, std::uint64_t most_samples)> sample;
  double sample_nanoseconds;  ///< for one; 0 if there is no sampler
};

inline double seconds_spent(const options& metered) {
  return std::min(static_cast<double>(metered.meter->spent), metered.meter->allowance) * 1e-9;
}

/// Bounds come first. The exact value is then tried for as much work as they took, and a little more; and
/// where they have not converged, so is sampling. Counted work may be off by a factor of two against the
/// clock, so in all that stays within three times the bounds, and half a second.
template <on_demand = void>
choice choose_automatically(const rival_methods& ways, const choice_options& wanted) {
  constexpr double free_seconds = 0.25;
  constexpr double last_resort_seconds = 5;        // the most for each method, once the bounds have failed
  constexpr double share_of_time_to_sample = 0.2;  // of a time limit, so that there is still an answer
  constexpr double doubt_of_an_estimate = 0.04;    // its 95% interval, at a standard error of 1%
  constexpr std::uint64_t fewest_samples = 1024;
  const options limits = supervisor(wanted.limits).remaining();
  options early = limits;
  double patience = wanted.patience;
  if (limits.time_limit) {
    const auto left = *limits.time_limit - (std::chrono::steady_clock::now() - *limits.time_limit_start);
    if (ways.sample_nanoseconds > 0 && left.count() > 0) *early.time_limit -= left * share_of_time_to_sample;
    patience = std::min(patience, 2 * limits.time_limit->count());  // for shorter searches
  }

  const options for_bounds = with_allowance(early, patience);
  std::optional<precision> bounds;
  bool do_bounds_apply = true;
  std::optional<limit_error> stopped_bounds;
  try {
    stopped_bounds = limit_met_by([&] { bounds = ways.enclose(for_bounds); });
  } catch (const hypothesis_error&) {
    do_bounds_apply = false;
  }
  const choice by_bounds{method::enclosure, bounds && bounds->converged, seconds_spent(for_bounds)};
  if (bounds && bounds->doubt == 0) return {method::exact, true, by_bounds.seconds};

  const double seconds =
      free_seconds +
      (by_bounds.converged ? by_bounds.seconds : std::min(by_bounds.seconds, last_resort_seconds));
  const options for_exact = with_allowance(early, do_bounds_apply ? seconds : patience);
  std::optional<limit_error> reached = limit_met_by([&] { ways.solve(for_exact); });
  if (!reached) return {method::exact, true, seconds_spent(for_exact)};
  if (by_bounds.converged || (bounds && bounds->doubt < doubt_of_an_estimate)) return by_bounds;

  if (ways.sample_nanoseconds > 0) {
    const double affordable = (bounds ? seconds : last_resort_seconds) * 1e9 / ways.sample_nanoseconds;
    const std::uint64_t samples =
        std::min(std::max(fewest_samples, static_cast<std::uint64_t>(affordable)), wanted.max_samples);
    precision drawn;
    reached = limit_met_by([&] { drawn = ways.sample(with_allowance(limits, wanted.patience), samples); });
    if (!reached && (!bounds || drawn.doubt < bounds->doubt))
      return {method::estimate, drawn.converged, seconds};
  }
  if (!bounds)
    throw limit_error(stopped_bounds && reached.value().cause() == limit::size ? *stopped_bounds
                                                                               : reached.value());
  return by_bounds;
}

/// The one place where a method is chosen.
template <on_demand = void>
choice choose(const rival_methods& ways, const choice_options& wanted) {
  if (wanted.method == method::automatic) return choose_automatically(ways, wanted);
  if (wanted.method == method::enclosure) return {wanted.method, ways.enclose(wanted.limits).converged};
  if (wanted.method == method::estimate)
    return {wanted.method, ways.sample(wanted.limits, wanted.max_samples).converged};
  ways.solve(wanted.limits);
  return {};
}

/// Never 0, and without a lower end as large as can be.
inline double doubt_between(double lower, double upper) {
  return lower > 0 ? std::max(1e-300, (upper - lower) / lower) : 1e300;
}

}  // namespace netrel::study::detail
