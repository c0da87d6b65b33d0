#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include <netrel/core/detail/machine.hpp>
#include <netrel/core/detail/resources.hpp>
#include <netrel/core/detail/workers.hpp>
#include <netrel/core/error.hpp>
#include <netrel/core/options.hpp>

namespace netrel::detail {

NETREL_DETAIL_COLD inline std::string describe_bytes(double bytes) {
  constexpr std::array<const char*, 5> units{" bytes", " KiB", " MiB", " GiB", " TiB"};
  std::size_t unit = 0;
  for (; bytes >= 1024 && unit + 1 < units.size(); ++unit) bytes /= 1024;
  return bytes > 1e6 ? "over a million TiB" : concat(std::round(bytes * 10) / 10, units[unit]);
}

/// Counts work as it is done, in the nanoseconds of `work_model.hpp`. No clock is read, so the same work ends
/// at the same point on every machine.
struct work_meter {
  double allowance = 0;
  std::atomic<std::uint64_t> spent = 0;
};

/// The same limits, for at most so much counted work. Ranks would count it differently, so each works alone.
template <on_demand = void>
options with_allowance(options limits, double seconds) {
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

inline constexpr const char* memory_exhausted = "the memory is exhausted";

/// Does the work, and returns the limit that ended it, if one did. A stop request still throws.
NETREL_DETAIL_OUTLINED inline std::optional<limit_error> limit_met_by(function_ref<void()> work) {
  try {
    work();
    return std::nullopt;
  } catch (const limit_error& reached) {
    if (reached.cause() == limit::stop_request) throw;
    return reached;
  } catch (const std::bad_alloc&) {  // the system's limit, met before our own
    return limit_error(limit::memory, memory_exhausted);
  }
}

/// Enforces one call's `options`, and owns its threads.
class supervisor {
 public:
  NETREL_DETAIL_OUTLINED explicit supervisor(options limits)
      : limits_(std::move(limits)), memory_(static_cast<double>(limits_.max_memory)) {
    if (!limits_.time_limit_start) limits_.time_limit_start = std::chrono::steady_clock::now();
    if (limits_.time_limit && !(limits_.time_limit->count() >= 0)) {
      reject("options: the time limit ", limits_.time_limit->count(),
             " is not a duration of 0 seconds or more");
    }
  }

  /// For one of `ways` computations that run side by side: the same deadline, one thread, a share of memory.
  template <on_demand = void>
  [[nodiscard]] supervisor share(unsigned ways) {
    supervisor part(limits_);
    part.limits_.threads = 1;
    part.limits_.progress = nullptr;
    if (limits_.ranks) part.limits_.ranks = limits_.ranks->alone();
    if (ways > 1) {
      part.memory_ = std::max(1.0, memory_left() / ways);
      part.limits_.memory_in_use = 0;
    } else {
      part.memory_ = memory_limit();
    }
    return part;
  }

  /// The options for a public function that does part of this call's work, within the same time limit.
  [[nodiscard]] const options& remaining() const { return limits_; }

  [[nodiscard]] engine requested_engine() const {
    const bool is_only_a_result = limits_.engine == engine::reductions || limits_.engine == engine::splitting;
    return is_only_a_result ? engine::automatic : limits_.engine;
  }

  /// Throws if the time is up or a stop was requested. Any thread may call it.
  NETREL_DETAIL_OUTLINED void check() const {
    if (limits_.stop.stop_requested()) refuse(limit::stop_request, "stopped on request");
    if (limits_.ranks) limits_.ranks->check();
    if (limits_.time_limit && elapsed() >= *limits_.time_limit) {
      refuse(limit::time, "the time limit of ", limits_.time_limit->count(), " s was reached");
    }
  }

  /// Calls the progress callback, from the calling thread only. The work model's times are those of a quick
  /// server, and a slow one takes three times as long, so the user is told what lies between.
  void tell(std::string_view stage, double fraction, double expected_seconds = 0) const {
    constexpr double middling_machine = 1.4;
    if (limits_.progress)
      limits_.progress({stage, std::clamp(fraction, 0.0, 1.0), middling_machine * expected_seconds});
  }

  NETREL_DETAIL_OUTLINED void report(std::string_view stage, double fraction) const {
    check();
    tell(stage, fraction);
  }

  /// Counts work that is about to be done, from any thread, and throws if that is more than a study allows.
  NETREL_DETAIL_OUTLINED void spend(double nanoseconds) const {
    if (!limits_.meter) return;
    const auto more = static_cast<std::uint64_t>(std::min(nanoseconds, 1e16));
    if (static_cast<double>(limits_.meter->spent += more) > limits_.meter->allowance) refuse_work();
  }

  /// Tells how long a plan expects to take. That may be far off, so only a hopeless plan is refused.
  NETREL_DETAIL_OUTLINED void announce(double nanoseconds) const {
    constexpr double greatest_overestimate = 100;
    if (limits_.meter && nanoseconds > greatest_overestimate * limits_.meter->allowance) refuse_work();
    tell("planned", 1, nanoseconds * 1e-9);
  }

  /// The time for one search for an order, which must leave most of a study's allowance for the work itself.
  [[nodiscard]] double time_to_search(double wanted) const {
    return limits_.meter ? std::min(wanted, limits_.meter->allowance / 8) : wanted;
  }

  [[nodiscard]] double memory_limit() {
    if (memory_ == 0) memory_ = 0.75 * available_memory();
    return memory_;
  }

  [[nodiscard]] double memory_left() { return memory_limit() - static_cast<double>(limits_.memory_in_use); }

  /// Small needs skip the look at the machine, which would cost more than solving a small graph.
  [[nodiscard]] NETREL_DETAIL_OUTLINED bool fits(double bytes) {
    return (memory_ == 0 && bytes < 3e7) || bytes <= memory_left();
  }

  NETREL_DETAIL_OUTLINED void require_memory(double bytes, message purpose) {
    if (fits(bytes)) return;
    refuse(limit::memory, join(purpose), " needs ",
           describe_bytes(bytes + static_cast<double>(limits_.memory_in_use)),
           " or more, over the memory limit of ", describe_bytes(memory_limit()));
  }

  [[nodiscard]] unsigned threads() {
    constexpr unsigned most = 256;
    if (limits_.threads == 0) limits_.threads = available_cores();
    return std::min(limits_.threads, most);
  }

  /// Calls `body(task, worker)` for each task, with `worker < threads()`.
  NETREL_DETAIL_OUTLINED void for_each(std::size_t count, workers::task body) {
    if (count <= 1 || threads() == 1) {
      for (std::size_t i = 0; i < count; ++i) {
        if (i != 0) check();
        body(i, 0);
      }
      return;
    }
    if (!pool_) pool_ = start_threads(threads());
    pool_->run(count, [&](std::size_t i, unsigned worker) {
      check();
      body(i, worker);
    });
  }

  /// Null unless there are several.
  [[nodiscard]] workers* ranks() const {
    return limits_.ranks && limits_.ranks->rank_count() > 1 ? limits_.ranks.get() : nullptr;
  }

  /// `for_each` over the threads of all ranks. Task i writes `bytes_each` bytes, at that multiple from
  /// `results`, and every rank ends up with all of them.
  template <on_demand = void>
  void spread(std::size_t count, void* results, std::size_t bytes_each, workers::task body) {
    if (ranks() == nullptr) return for_each(count, body);
    ranks()->run(ranks()->rank_count(), [&](std::size_t rank, unsigned) {
      check();
      const std::size_t first = ranks()->first_task(static_cast<unsigned>(rank), count);
      for_each(ranks()->first_task(static_cast<unsigned>(rank) + 1, count) - first,
               [&](std::size_t i, unsigned worker) { body(first + i, worker); });
    });
    if (bytes_each > 0) ranks()->share_results(results, count, bytes_each);
  }

  /// For work that each rank does for itself. If it throws on one, it does on all.
  template <on_demand = void>
  void on_every_rank(function_ref<void()> work) {
    if (ranks() == nullptr) return work();
    ranks()->run(ranks()->rank_count(), [&](std::size_t, unsigned) { work(); });
  }

 private:
  [[noreturn]] static void refuse_work() { refuse(limit::size, "this is more work than a study allows"); }

  [[nodiscard]] std::chrono::duration<double> elapsed() const {
    return std::chrono::steady_clock::now() - *limits_.time_limit_start;
  }

  options limits_;
  double memory_;
  std::unique_ptr<workers> pool_;
};

}  // namespace netrel::detail
