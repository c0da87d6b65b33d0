#pragma once

#include <algorithm>
#include <atomic>
#include <string_view>
#include <type_traits>

#include <netrel/core/detail/supervisor.hpp>

namespace netrel::detail {

/// Computations that need nothing of each other.
struct independent_work {
  std::string_view stage;
  std::size_t count;
  std::size_t length = 1;  ///< of each one's result
  double bytes_each = 0;   ///< of memory, roughly
};

/// Runs the computations from `first` on, each with one thread and a share of the memory. They go to other
/// ranks too if `result_bytes` is not 0.
template <on_demand = void>
void run_side_by_side(const independent_work& work, std::size_t first, std::size_t count, void* results,
                      std::size_t result_bytes, supervisor& guard,
                      function_ref<void(std::size_t, supervisor&)> compute) {
  const auto ways =
      static_cast<unsigned>(std::clamp(count == 1 ? 1 : guard.memory_left() / (work.bytes_each + 1), 1.0,
                                       static_cast<double>(std::min<std::size_t>(guard.threads(), count))));
  buffer<supervisor> shares;
  shares.reserve(ways);
  for (unsigned i = 0; i < ways; ++i) shares.push_back(guard.share(ways));
  workers* const ranks = result_bytes == 0 ? nullptr : guard.ranks();
  const std::size_t start = ranks == nullptr ? 0 : ranks->first_task(ranks->rank(), count);
  const std::size_t end = ranks == nullptr ? count : ranks->first_task(ranks->rank() + 1, count);
  std::atomic<std::size_t> next = start;
  const auto take_turns = [&](std::size_t way, unsigned worker) {
    for (std::size_t i = next++; i < end; i = next++) {
      const double share = static_cast<double>(i - start) / static_cast<double>(end - start);
      const double done = static_cast<double>(first) + share * static_cast<double>(count);
      worker == 0 ? guard.report(work.stage, done / static_cast<double>(work.count)) : guard.check();
      try {
        compute(i, shares[way % ways]);
      } catch (...) {
        next = end;
        throw;
      }
    }
  };
  if (ranks == nullptr) return guard.for_each(ways, take_turns);
  guard.spread(std::size_t{ways} * ranks->rank_count(), nullptr, 0, take_turns);
  ranks->share_results(results, count, result_bytes);
}
NETREL_DETAIL_PRECOMPILED(run_side_by_side<>);

/// `compute(i, result, own supervisor)` runs on any thread, and for a plain number type on any rank. Then
/// `take(i, result)` runs in order on the calling thread of every rank, so no sum depends on their number.
template <std::default_initializable T>
void for_each_result(const independent_work& work, supervisor& guard,
                     function_ref<void(std::size_t, T*, supervisor&)> compute,
                     function_ref<void(std::size_t, T*)> take) {
  const std::size_t bytes = std::max<std::size_t>(1, work.length) * sizeof(T);
  const std::size_t at_once = std::min(work.count, std::max<std::size_t>(64, (std::size_t{1} << 24) / bytes));
  buffer<T> results(at_once * work.length);
  for (std::size_t first = 0; first < work.count; first += at_once) {
    const std::size_t count = std::min(at_once, work.count - first);
    run_side_by_side(
        work, first, count, results.data(), std::is_trivially_copyable_v<T> ? work.length * sizeof(T) : 0,
        guard, [&](std::size_t i, supervisor& own) { compute(first + i, &results[i * work.length], own); });
    for (std::size_t i = 0; i < count; ++i) take(first + i, &results[i * work.length]);
  }
}

}  // namespace netrel::detail
