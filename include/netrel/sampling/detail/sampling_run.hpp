#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include <netrel/sampling/detail/estimate_types.hpp>
#include <netrel/sampling/detail/samplers.hpp>
#include <netrel/sampling/detail/sampling_rounds.hpp>

namespace netrel::detail {

inline constexpr double z_95 = 1.959963984540054;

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

/// `prototype` draws one sample, and each thread gets a copy.
template <std::invocable<random_source&> Sampler>
estimate sample_until_precise(const Sampler& prototype, const sampling_facts& known,
                              std::uint64_t first_round, const estimate_options& settings,
                              supervisor& guard) {
  std::vector<Sampler> samplers(guard.threads(), prototype);
  const auto draw = [&](random_source& random, unsigned worker, sample_tally& tally,
                        std::uint32_t* /*counters*/) {
    const probability<double> x = samplers[worker](random);
    tally.up.add(x.up);
    tally.down.add(x.down);
  };
  estimate result;
  const auto is_done = [&](const sample_tally& all, const std::vector<std::uint64_t>& /*counts*/) {
    result = summarise(all.up, all.down, all.samples, known, settings);
    const double precision =
        settings.tolerance * std::min(result.up, result.down) / std::max(result.standard_error, 1e-308);
    guard.tell("sampling", precision * precision);
    const bool out_of_reach =
        result.samples >= 100'000 && result.up < result.down &&
        known.hidden_up / static_cast<double>(settings.max_samples) > 1000 * settings.tolerance * result.up;
    return out_of_reach || (result.converged && !(known.exactly_down > 0 && known.hidden_down == 0 &&
                                                  rest_is_unsettled(result, known.exactly_down)));
  };
  sample_in_rounds({first_round, 0, draw, is_done}, settings, guard);
  return result;
}

inline void require_sound(const estimate_options& settings, const char* caller) {
  if (!(settings.tolerance > 0)) reject(caller, ": the tolerance ", settings.tolerance, " is not positive");
  if (settings.max_samples < 100)
    reject(caller, ": ", settings.max_samples, " samples are too few for a standard error; take 100 or more");
}

}  // namespace netrel::detail
