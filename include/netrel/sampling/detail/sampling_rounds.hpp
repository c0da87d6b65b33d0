#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <netrel/core/detail/extended.hpp>
#include <netrel/core/detail/random_source.hpp>
#include <netrel/core/detail/supervisor.hpp>
#include <netrel/sampling/detail/estimate_types.hpp>

namespace netrel::detail {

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

/// What some samples showed.
struct sample_tally {
  moments up{};
  moments down{};
  std::uint64_t samples = 0;
};

struct sampling_task {
  std::uint64_t first_round;  ///< samples
  std::size_t counters;       ///< of events that a sample may count, beside its value
  /// Draws one sample on the numbered thread, and adds it to the sums and the counters.
  function_ref<void(random_source&, unsigned, sample_tally&, std::uint32_t*)> draw;
  /// Is given all that was seen, after each round. Returns whether that is enough.
  function_ref<bool(const sample_tally&, const std::vector<std::uint64_t>&)> is_done;
};

/// Samples come in numbered batches, each with its own stream of random numbers, and are added in order. So
/// the number of threads and ranks changes nothing. The time limit throws only if it leaves no sample at all.
inline void sample_in_rounds(const sampling_task& task, const estimate_options& settings, supervisor& guard) {
  constexpr std::uint64_t batch = 64;
  constexpr std::uint64_t longest_round = 1 << 20;
  constexpr std::uint64_t most_parts_with_counters = 16;  // each has its own
  sample_tally all;
  std::vector<std::uint64_t> counts(task.counters);
  for (std::uint64_t wanted = task.first_round; all.samples < settings.max_samples;) {
    const std::uint64_t count = std::min(wanted, settings.max_samples - all.samples);
    const std::uint64_t each =
        batch * (task.counters == 0 ? 1 : (count - 1) / batch / most_parts_with_counters + 1);
    std::vector<sample_tally> parts(static_cast<std::size_t>((count - 1) / each + 1));
    std::vector<std::uint32_t> counted(parts.size() * task.counters);
    const std::optional<limit_error> reached = limit_met_by([&] {
      guard.spread(parts.size(), parts.data(), sizeof(sample_tally), [&](std::size_t i, unsigned worker) {
        const std::uint64_t end = std::min(count, (i + 1) * each);
        random_source random(0);
        for (std::uint64_t k = i * each; k < end; ++k) {
          guard.check();
          if (k % batch == 0) random = random_source(settings.seed, (all.samples + k) / batch);
          task.draw(random, worker, parts[i], counted.data() + i * task.counters);
        }
        parts[i].samples = end - i * each;
      });
    });
    if (guard.ranks() != nullptr && reached) parts.clear();  // each has only its own
    if (guard.ranks() != nullptr && !reached && !counted.empty())
      guard.ranks()->share_results(counted.data(), parts.size(), task.counters * sizeof(std::uint32_t));
    for (std::size_t i = 0; i < parts.size() && parts[i].samples > 0; ++i) {
      all.up += parts[i].up;
      all.down += parts[i].down;
      all.samples += parts[i].samples;
      for (std::size_t c = 0; c < counts.size(); ++c) counts[c] += counted[i * task.counters + c];
    }
    if (reached && (reached->cause() != limit::time || all.samples == 0)) throw limit_error(*reached);
    if (task.is_done(all, counts) || reached) return;
    wanted = std::clamp(all.samples / 4 / batch * batch, batch, longest_round);
  }
}

}  // namespace netrel::detail
