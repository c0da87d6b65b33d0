#pragma once

#include <cstdint>
#include <string_view>

#include <netrel/core/options.hpp>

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

/// What limits the share of an estimate that its samples have not seen.
enum class estimate_basis {
  samples,  ///< no sample can be large, so any kind that was never drawn adds little
  cuts,     ///< the likely cuts are listed and sampled, and all others together are proved to be unlikely
  bounds    ///< guaranteed bounds are closer than the samples, and the interval is theirs
};

[[nodiscard]] constexpr std::string_view to_string(estimate_basis basis) {
  return basis == estimate_basis::samples ? "samples" : basis == estimate_basis::cuts ? "cuts" : "bounds";
}

/// A Monte Carlo estimate. Its error and its intervals allow for all that the samples may have missed, so
/// they are wide until that is known to be little.
struct estimate {
  double up = 0;
  double down = 0;
  double standard_error = 0;  ///< of either side; 0 only if the reductions left nothing to chance
  double unreliability_confidence_lower = 0;  ///< a 95% confidence interval for `down`
  double unreliability_confidence_upper = 1;
  std::uint64_t samples = 0;
  bool converged = false;                   ///< the standard error meets the tolerance
  double reliability_confidence_lower = 0;  ///< the same interval for `up`, with the digits of that side
  double reliability_confidence_upper = 1;
  estimate_basis rests_on = estimate_basis::samples;
};

}  // namespace netrel
