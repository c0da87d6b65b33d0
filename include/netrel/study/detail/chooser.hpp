#pragma once

#include <algorithm>
#include <chrono>
#include <memory>
#include <optional>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/study/method.hpp>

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

/// The same limits, for at most so much counted work. Ranks would count different shares of it, so each works
/// alone.
inline options with_allowance(options limits, double seconds) {
  limits.meter = std::make_shared<work_meter>();
  limits.meter->allowance = seconds * 1e9;
  if (limits.ranks) limits.ranks = limits.ranks->alone();
  if (!limits.progress) return limits;
  limits.progress = [show = std::move(limits.progress)](progress_report report) {
    report.expected_seconds = 0;  // it will not be let run for so long
    show(report);
  };
  return limits;
}

inline double seconds_spent(const options& metered) {
  return std::min(static_cast<double>(metered.meter->spent), metered.meter->allowance) * 1e-9;
}

/// Bounds come first. The exact value is then tried for as much work as they took, and a little more; and
/// where they have not converged, so is sampling. Counted work may be off by a factor of two against the
/// clock, so in all that stays within three times the bounds, and half a second.
template <on_demand = void>
choice choose_automatically(const rival_methods& ways, const choice_options& wanted) {
  constexpr double free_seconds = 0.25;
  constexpr double seconds_to_sample_alone = 5;     // where there are no bounds at all
  constexpr double share_of_time_for_bounds = 0.8;  // of a time limit, so that sampling still gives an answer
  constexpr std::uint64_t fewest_samples = 1024;
  const options limits = supervisor(wanted.limits).remaining();
  const bool has_deadline = limits.time_limit.has_value();

  options for_bounds = with_allowance(
      limits, has_deadline ? std::min(wanted.patience, 2 * limits.time_limit->count()) : wanted.patience);
  if (has_deadline && ways.sample_nanoseconds > 0) {
    const auto used = std::chrono::steady_clock::now() - *limits.time_limit_start;
    *for_bounds.time_limit -= (*limits.time_limit - used) * (1 - share_of_time_for_bounds);
  }
  std::optional<precision> bounds;
  std::optional<limit_error> reached;
  double allowance = wanted.patience;
  try {
    reached = limit_met_by([&] { bounds = ways.enclose(for_bounds); });
    allowance = seconds_spent(for_bounds) + free_seconds;
  } catch (
      const hypothesis_error&) {  // NOLINT(bugprone-empty-catch): no bounds apply, but the other methods may
  }
  const choice by_bounds{method::enclosure, bounds && bounds->converged, seconds_spent(for_bounds)};
  if (bounds && bounds->doubt == 0) return {method::exact, true, by_bounds.seconds};

  // Bounds leave out states only where that saves work, so a limit that has stopped them would stop this too.
  if (by_bounds.converged || !reached) {
    const options for_exact = with_allowance(limits, bounds && !bounds->converged ? free_seconds : allowance);
    reached = limit_met_by([&] { ways.solve(for_exact); });
    if (!reached) return {method::exact, true, seconds_spent(for_exact)};
    if (by_bounds.converged) return by_bounds;
  }

  if (ways.sample_nanoseconds > 0) {
    const double seconds = bounds ? allowance : seconds_to_sample_alone;
    const auto samples =
        std::max(fewest_samples, static_cast<std::uint64_t>(seconds * 1e9 / ways.sample_nanoseconds));
    precision drawn;
    reached = limit_met_by([&] {
      drawn = ways.sample(with_allowance(limits, wanted.patience), std::min(samples, wanted.max_samples));
    });
    if (!reached && (!bounds || drawn.doubt < bounds->doubt))
      return {method::estimate, drawn.converged, seconds};
  }
  if (!bounds) throw limit_error(reached.value());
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
