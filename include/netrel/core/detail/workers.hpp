#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>

#include <netrel/core/detail/compiler.hpp>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/function_ref.hpp>

namespace netrel::detail {

/// Bytes on their way to another rank, or the room for those that come from it.
struct parcel {
  unsigned rank;
  void* bytes;
  std::size_t size;
};

/// Runs numbered tasks side by side: on threads, or on the ranks of several processes. Ranks all make the
/// same calls in the same order, and each runs its own stretch of the tasks. Threads are one rank, and have
/// nothing to send.
class workers {
 public:
  /// Called with the task's number and the thread's; thread 0 is the caller.
  using task = function_ref<void(std::size_t, unsigned)>;

  virtual ~workers() = default;
  /// Returns when all tasks have ended. After an exception, no more tasks start, and it is thrown here, on
  /// every rank.
  virtual void run(std::size_t count, task body) = 0;

  [[nodiscard]] virtual unsigned rank() const { return 0; }
  [[nodiscard]] virtual unsigned rank_count() const { return 1; }
  /// Parcels between two ranks are matched in order, and have the same size at both ends.
  virtual void exchange(const buffer<parcel>& /*out*/, const buffer<parcel>& /*in*/) {}
  /// Throws if another rank has failed. Any thread may call it.
  virtual void check() {}
  /// This rank by itself, for work that the others do not share. It still hears of their failure.
  [[nodiscard]] virtual std::shared_ptr<workers> alone() { return nullptr; }

  [[nodiscard]] std::size_t first_task(unsigned of_rank, std::size_t count) const {
    return static_cast<std::size_t>(std::uint64_t{count} * of_rank / rank_count());
  }
  [[nodiscard]] bool owns(std::size_t number, std::size_t count) const {
    return number >= first_task(rank(), count) && number < first_task(rank() + 1, count);
  }

  /// After `run`: gives every rank the results of all tasks, which lie side by side.
  template <on_demand = void>
  void share_results(void* results, std::size_t count, std::size_t bytes_each) {
    share_results(results, count, [&](std::size_t number) { return number * bytes_each; });
  }

  /// The same for results of any size. `first_byte` is asked about each task, and about `count`.
  template <on_demand = void>
  void share_results(void* results, std::size_t count, function_ref<std::size_t(std::size_t)> first_byte) {
    const auto stretch = [&](unsigned owner, unsigned peer) {
      const std::size_t first = first_byte(first_task(owner, count));
      return parcel{peer, static_cast<char*>(results) + first,
                    first_byte(first_task(owner + 1, count)) - first};
    };
    buffer<parcel> out;
    buffer<parcel> in;
    for (unsigned peer = 0; peer < rank_count(); ++peer) {
      if (peer == rank()) continue;
      out.push_back(stretch(rank(), peer));
      in.push_back(stretch(peer, peer));
    }
    exchange(out, in);
  }

  /// Turns each of this rank's numbers into the sum over all ranks, which is taken in their order.
  template <std::copyable Number>
  NETREL_DETAIL_COLD void add_up(Number* numbers, std::size_t count) {
    buffer<Number> all(rank_count() * count, Number(0));
    std::copy_n(numbers, count, &all[rank() * count]);
    share_results(all.data(), rank_count(), count * sizeof(Number));
    std::fill_n(numbers, count, Number(0));
    for (std::size_t i = 0; i < all.size(); ++i) numbers[i % count] += all[i];
  }
};

/// The calling thread and as many helpers as the system grants, up to `threads` in all.
template <on_demand = void>
std::unique_ptr<workers> start_threads(unsigned threads);

NETREL_DETAIL_PRECOMPILED(start_threads<>);

}  // namespace netrel::detail

#ifndef NETREL_COMPILED
#include <netrel/core/detail/thread_pool.hpp>
#endif
