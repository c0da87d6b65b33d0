#pragma once

#include <array>
#include <chrono>
#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string_view>

#include <netrel/core/stop_token.hpp>

namespace netrel {

/// The exact method for what is left of a graph after its reductions.
enum class engine {
  automatic,   ///< the cheapest by an estimate of work
  frontier,    ///< a sweep over hashed partitions of the boundary; any problem
  planar,      ///< a sweep over ranked non-crossing partitions; planar graphs only
  subsets,     ///< a recurrence over sets of vertices, in 3^n steps; for small dense graphs
  pivotal,     ///< deletion and contraction; slow, and needs almost no memory
  reductions,  ///< as a result: nothing was left to solve. As a request: the same as `automatic`
  tree,        ///< joins of tables along a tree; any problem
  splitting    ///< as a result: the states were split, as for a limit on paths. As a request: `automatic`
};

[[nodiscard]] constexpr std::string_view to_string(engine e) {
  constexpr std::array<std::string_view, 8> names{"automatic", "frontier",   "planar", "subsets",
                                                  "pivotal",   "reductions", "tree",   "splitting"};
  return names.at(static_cast<std::size_t>(e));
}

/// What a progress callback is told.
struct progress_report {
  std::string_view stage;
  double fraction = 0;  ///< of this stage, from 0 to 1
  /// Above 0 only while an exact plan is made: a rough time for its work on one core, by the best plan so
  /// far.
  double expected_seconds = 0;
};

namespace detail {
class workers;
struct work_meter;
}  // namespace detail

/// Limits and controls, for designated initialisers: `{.threads = 2, .time_limit = 10s}`.
/// Meeting a limit throws `limit_error`, unless the function says otherwise.
struct options {
  unsigned threads = 0;  ///< 0: one for each core that the process may use. Results do not depend on it.
  std::size_t max_memory = 0;  ///< bytes of working storage; 0: three quarters of what is available
  std::optional<std::chrono::duration<double>> time_limit{};
  stop_token stop{};                                       ///< `std::stop_token`, where there is one
  std::function<void(const progress_report&)> progress{};  ///< called on the calling thread
  netrel::engine engine = engine::automatic;
  /// When the time limit began to run, for one limit on several calls. By default it begins with the call.
  std::optional<std::chrono::steady_clock::time_point> time_limit_start{};
  std::shared_ptr<detail::workers> ranks{};     ///< set by `on_ranks`, in <netrel/distributed/ranks.hpp>
  std::shared_ptr<detail::work_meter> meter{};  ///< set by a study, which counts the work of each method
  /// Bytes of `max_memory` that the caller holds already, as a study does for its model.
  std::size_t memory_in_use = 0;
};

}  // namespace netrel
