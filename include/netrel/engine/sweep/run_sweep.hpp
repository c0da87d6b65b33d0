#pragma once

#include <cstddef>
#include <ostream>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/engine/sweep/schedule.hpp>

namespace netrel::detail {

/// Names a sweep in a message.
struct describe_sweep {
  explicit describe_sweep(std::size_t boundary) : width(boundary) {}
  std::size_t width;

  friend std::ostream& operator<<(std::ostream& out, const describe_sweep& sweep) {
    return out << "an exact sweep with a boundary of " << sweep.width << " vertices";
  }
};

/// Runs any sweep from its first step to its last.
template <class Sweep>
  requires requires(Sweep sweep) { sweep.start(); }
auto run_to_end(Sweep&& sweep, const schedule& plan, supervisor& guard) -> decltype(sweep.start()) {
  auto now = sweep.start();
  for (std::size_t i = 0; i < plan.steps.size(); ++i) {
    guard.report("sweeping", static_cast<double>(i) / static_cast<double>(plan.steps.size()));
    sweep.advance(now, i);
  }
  return now;
}

}  // namespace netrel::detail
