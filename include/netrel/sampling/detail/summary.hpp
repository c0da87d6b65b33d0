#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include <netrel/core/probability.hpp>
#include <netrel/sampling/detail/sampling_rounds.hpp>

namespace netrel::detail {

inline constexpr double z_95 = 1.959963984540054;

/// What is proved about the samples before any is drawn. A kind of sample that n draws have not shown has a
/// chance of up to z^2 / n, as in Wilson's interval, so a limit on its value limits what it adds to the mean.
struct sampling_facts {
  double range = 1;  ///< no two samples differ by more
  /// A sample is also the sum of a part whose range is `listed`, and one whose mean is at most `unlisted`.
  double listed = 0;
  double unlisted = HUGE_VAL;
  reliability_bounds<double> bounds{};  ///< but for rounding

  [[nodiscard]] double unseen_by_range(double n) const { return z_95 * z_95 * range / n; }
  [[nodiscard]] double unseen_by_cuts(double n) const { return z_95 * z_95 * listed / n + unlisted; }
  [[nodiscard]] double unseen(double n) const { return std::min(unseen_by_range(n), unseen_by_cuts(n)); }
};

/// The standard error that the samples show, widened for what they have not seen. For samples of 0 and 1,
/// z times this is the longer arm of Wilson's interval.
inline double widened_error(double seen, double unseen) {
  return (unseen / 2 + std::hypot(z_95 * seen, unseen / 2)) / z_95;
}

inline estimate summarise(const sample_tally& all, const sampling_facts& known,
                          const estimate_options& settings) {
  constexpr double underflow = 1e-300;
  constexpr double rounding = 1e-9;
  const auto n = static_cast<double>(all.samples);
  const bool by_down = all.down.sum < all.up.sum;
  const moments& side = by_down ? all.down : all.up;
  const double least = (by_down ? known.bounds.upper.down : known.bounds.lower.up) * (1 - rounding);
  const double most =
      std::min(1.0, (by_down ? known.bounds.lower.down : known.bounds.upper.up) * (1 + rounding) + underflow);
  const double mean = static_cast<double>(side.sum / extended(n));
  double value = std::clamp(mean, least, most);
  double error = std::max({widened_error(side.standard_error(n), known.unseen(n)), mean * 1e-15, underflow});
  estimate_basis basis =
      known.unseen_by_cuts(n) < known.unseen_by_range(n) ? estimate_basis::cuts : estimate_basis::samples;
  const bool are_bounds_closer = settings.method != sampler::plain && most - least < 2 * z_95 * error;
  if (are_bounds_closer || std::abs(value - mean) > z_95 * error) {
    basis = estimate_basis::bounds;
    const double allowed = z_95 * settings.tolerance * least;
    if (most - least <= 2 * allowed && std::max(most - value, value - least) > allowed)
      value = (least + most) / 2;
    error = std::max({(most - value) / z_95, (value - least) / z_95, underflow});
  }
  const double low = basis == estimate_basis::bounds ? least : std::max(least, value - z_95 * error);
  const double high = basis == estimate_basis::bounds ? most : std::min(most, value + z_95 * error);
  // The other side's interval is rounded outwards, or a tiny side would leave it no width.
  const double other_low = std::nextafter(1 - high, 0.0);
  const double other_high = std::nextafter(1 - low, 1.0);
  const bool converged = error <= std::max(settings.tolerance * std::min(value, 1 - value), underflow);
  return by_down ? estimate{1 - value,   value,     error,     low,        high,
                            all.samples, converged, other_low, other_high, basis}
                 : estimate{value,       1 - value, error, other_low, other_high,
                            all.samples, converged, low,   high,      basis};
}

inline void require_sound(const estimate_options& settings, const char* caller) {
  if (!(settings.tolerance > 0)) reject(caller, ": the tolerance ", settings.tolerance, " is not positive");
  if (settings.max_samples < 100)
    reject(caller, ": ", settings.max_samples, " samples are too few for a standard error; take 100 or more");
}

}  // namespace netrel::detail
