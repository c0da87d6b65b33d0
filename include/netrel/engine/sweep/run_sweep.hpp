#pragma once

#include <cstddef>
#include <string>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/engine/sweep/schedule.hpp>

namespace netrel::detail {

inline std::string describe_sweep(std::size_t width) {
  return concat("an exact sweep with a boundary of ", width, " vertices");
}

/// Runs any sweep from its first step to its last.
template <class Sweep>
  requires requires(Sweep sweep) { sweep.start(); }
auto run_to_end(Sweep sweep, const schedule& plan, supervisor& guard) -> typename Sweep::level {
  typename Sweep::level now = sweep.start();
  for (std::size_t i = 0; i < plan.steps.size(); ++i) {
    guard.report("sweeping", static_cast<double>(i) / static_cast<double>(plan.steps.size()));
    sweep.advance(now, i);
  }
  return now;
}

}  // namespace netrel::detail
