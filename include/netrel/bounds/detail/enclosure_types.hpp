#pragma once

#include <cmath>
#include <cstdint>

#include <netrel/core/options.hpp>
#include <netrel/core/probability.hpp>

namespace netrel {

struct enclosure_options {
  double tolerance = 1e-6;            ///< the interval's width, relative to the smaller of the two sides
  std::size_t max_states = SIZE_MAX;  ///< a limit that, unlike time, gives the same result on every machine
  options limits{};
};

/// An interval that is certain to hold the truth, rounding included.
struct enclosure : reliability_bounds<double> {
  double relative_width = HUGE_VAL;  ///< of the smaller side; 0 if that has underflowed
  bool converged = false;            ///< whether that is within the tolerance
  std::size_t states = 0;            ///< the budget of the last round that ended
};

}  // namespace netrel
