#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/sampling/detail/samplers.hpp>
#include <netrel/sampling/estimate.hpp>

namespace netrel::detail {

inline constexpr double z_95 = 1.959963984540054;

/// Thirty digits and an unlimited exponent make the textbook formula for the variance safe.
struct moments {
  extended sum;
  extended squares;

  void add(double x) {
    sum += extended(x);
    squares += extended(x) * extended(x);
  }
  void operator+=(const moments& other) {
    sum += other.sum;
    squares += other.squares;
  }

  /// Of the mean of `n` samples.
  [[nodiscard]] double standard_error(double n) const {
    const extended spread = std::max(extended(0), squares - sum * sum / extended(n));
    return static_cast<double>(sqrt(spread / extended(n * std::max(1.0, n - 1))));
  }
};

inline estimate summarise(const moments& up_side, const moments& down_side, std::uint64_t samples,
                          const sampling_facts& known, const estimate_options& settings) {
  constexpr double z = z_95;
  constexpr double underflow = 1e-300;
  const auto n = static_cast<double>(samples);
  const bool by_down = down_side.sum < up_side.sum;
  const moments& side = by_down ? down_side : up_side;
  const double mean = std::clamp(static_cast<double>(side.sum / extended(n)), 0.0, 1.0);
  double error = side.standard_error(n);
  double centre = mean;
  if (settings.method ==
      sampler::plain) {  // Agresti and Coull's interval, which has a width even if nothing failed
    centre = (mean * n + z * z / 2) / (n + z * z);
    error = std::sqrt(centre * (1 - centre) / (n + z * z));
  } else {
    // What n samples have not shown has a chance of up to about 3 / n.
    error =
        std::max({error, mean * 1e-15, (known.hidden_down + (by_down ? 0 : known.hidden_up)) / n, underflow});
  }
  constexpr double rounding = 1e-9;
  const double least = (by_down ? known.bounds.upper.down : known.bounds.lower.up) * (1 - rounding);
  const double most =
      std::min(1.0, (by_down ? known.bounds.lower.down : known.bounds.upper.up) * (1 + rounding) + underflow);
  const double value = std::clamp(mean, least, most);
  const bool contradicted = std::abs(value - mean) > z * error;
  if (contradicted) error = std::max(error, value);
  const double low = contradicted ? least : std::clamp(centre - z * error, least, value);
  const double high = contradicted ? most : std::clamp(centre + z * error, value, most);
  // The other side's interval is rounded outwards, or a tiny side would leave it no width.
  const double other_low = std::nextafter(1 - high, 0.0);
  const double other_high = std::nextafter(1 - low, 1.0);
  const bool converged = !contradicted && error <= std::max(settings.tolerance * value, underflow);
  return by_down ? estimate{1 - value, value, error, low, high, samples, converged, other_low, other_high}
                 : estimate{value, 1 - value, error, other_low, other_high, samples, converged, low, high};
}

/// Where failures that are known exactly dominate, the tolerance is met long before the sampled rest has
/// shown its rare large values, and its standard error is too small. So that rest gets a while to settle too.
inline bool rest_is_unsettled(const estimate& e, double exactly_down) {
  return e.samples < 100'000 && e.standard_error > std::max(0.05 * (e.down - exactly_down), 1e-14 * e.down);
}

struct sampled_batch {
  moments up;
  moments down;
  bool has_ended = false;
};

/// Samples come in numbered batches, each with its own stream of random numbers, and are added in order. So
/// the number of threads changes nothing.
inline estimate sample_until_precise(const sample_function& prototype, const sampling_facts& known,
                                     std::uint64_t first_round, const estimate_options& settings,
                                     supervisor& guard) {
  constexpr std::uint64_t batch = 64;
  std::vector<sample_function> samplers(guard.threads(), prototype);
  moments up_side;
  moments down_side;
  estimate result;
  const auto is_done = [&] {
    const bool out_of_reach =
        result.samples >= 100'000 && result.up < result.down &&
        known.hidden_up / static_cast<double>(settings.max_samples) > 1000 * settings.tolerance * result.up;
    return out_of_reach || (result.converged && !(known.exactly_down > 0 && known.hidden_down == 0 &&
                                                  rest_is_unsettled(result, known.exactly_down)));
  };
  for (std::uint64_t wanted = first_round; !is_done() && result.samples < settings.max_samples;) {
    const std::uint64_t count = std::min(wanted, settings.max_samples - result.samples);
    std::vector<sampled_batch> parts((count + batch - 1) / batch);
    bool out_of_time = false;
    try {
      guard.spread(parts.size(), parts.data(), sizeof(sampled_batch), [&](std::size_t i, unsigned worker) {
        random_source random(settings.seed, result.samples / batch + i);
        for (std::uint64_t k = i * batch; k < std::min(count, (i + 1) * batch); ++k) {
          guard.check();
          const probability<double> x = samplers[worker](random);
          parts[i].up.add(x.up);
          parts[i].down.add(x.down);
        }
        parts[i].has_ended = true;
      });
    } catch (const limit_error& reached) {
      if (guard.ranks() != nullptr) parts[0].has_ended = false;  // each has only its own
      if (reached.cause() != limit::time || (result.samples == 0 && !parts[0].has_ended)) throw;
      out_of_time = true;
    }
    std::uint64_t samples = result.samples;
    for (std::size_t i = 0; i < parts.size() && parts[i].has_ended; ++i) {
      up_side += parts[i].up;
      down_side += parts[i].down;
      samples += std::min(batch, count - i * batch);
    }
    result = summarise(up_side, down_side, samples, known, settings);
    if (out_of_time) break;
    const double precision =
        settings.tolerance * std::min(result.up, result.down) / std::max(result.standard_error, 1e-308);
    guard.tell("sampling", precision * precision);
    wanted = std::min<std::uint64_t>(samples / 4 / batch * batch, 1 << 20);
  }
  return result;
}

inline void require_sound(const estimate_options& settings, const char* caller) {
  if (!(settings.tolerance > 0)) reject(caller, ": the tolerance ", settings.tolerance, " is not positive");
  if (settings.max_samples < 100)
    reject(caller, ": ", settings.max_samples, " samples are too few for a standard error; take 100 or more");
}

template <on_demand = void>
estimate estimate_problem(const problem& whole, const std::vector<probability<double>>& given,
                          const estimate_options& settings) {
  require_sound(settings, "estimate_reliability");
  supervisor guard(settings.limits);
  const reduction reduced = reduce(whole, given.size());
  const merge_sampler merging(reduced, given, guard);
  if (settings.method == sampler::plain)
    return sample_until_precise(plain_sampler(whole, given), {.bounds = merging.bounds}, 4096, settings,
                                guard);
  const probability<double>& exact = merging.exact;
  if (reduced.kernels.empty())
    return {exact.up, exact.down, 0, exact.down, exact.down, 0, true, exact.up, exact.up};
  // In a large network, the likely cuts and not the first samples answer for weak places.
  const sampling_facts known = merging.facts();
  return sample_until_precise(
      merging, known, known.hidden_down > 0 && whole.link.size() > 10'000 ? 1024 : 4096, settings, guard);
}

}  // namespace netrel::detail
