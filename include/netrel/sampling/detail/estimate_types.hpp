#pragma once

#include <cstdint>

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

/// A Monte Carlo estimate. Nothing in it is guaranteed.
struct estimate {
  double up = 0;
  double down = 0;
  double standard_error = 0;  ///< of either side; 0 only if the reductions left nothing to chance
  double unreliability_confidence_lower = 0;  ///< a 95% confidence interval for `down`
  double unreliability_confidence_upper = 1;
  std::uint64_t samples = 0;
  bool converged = false;  ///< the tolerance was met, and no bound that is cheap to find contradicts it
  double reliability_confidence_lower = 0;  ///< the same interval for `up`, with the digits of that side
  double reliability_confidence_upper = 1;
};

}  // namespace netrel
