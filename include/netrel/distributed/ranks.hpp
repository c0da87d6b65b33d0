#pragma once

#include <algorithm>
#include <concepts>
#include <exception>
#include <memory>
#include <optional>
#include <thread>
#include <type_traits>
#include <variant>

#include <netrel/core/detail/resources.hpp>
#include <netrel/core/options.hpp>
#include <netrel/distributed/detail/rank_pool.hpp>

// The only part of netrel that needs MPI. <netrel/netrel.hpp> leaves it out.

namespace netrel {
namespace detail {

/// Ranks that share a machine share its cores and its memory. All get the same limit of memory, the least, so
/// that they decide alike.
inline options with_rank_defaults(MPI_Comm communicator, options limits) {
  MPI_Comm machine = MPI_COMM_NULL;
  require_success(MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine));
  int neighbours = 1;
  MPI_Comm_size(machine, &neighbours);
  MPI_Comm_free(&machine);
  int level = MPI_THREAD_SINGLE;
  MPI_Query_thread(&level);
  if (limits.threads == 0)
    limits.threads = std::clamp(std::thread::hardware_concurrency() / static_cast<unsigned>(neighbours), 1U,
                                available_cores());
  if (level == MPI_THREAD_SINGLE) limits.threads = 1;
  double memory =
      limits.max_memory > 0 ? static_cast<double>(limits.max_memory) : 0.75 * available_memory() / neighbours;
  require_success(MPI_Allreduce(MPI_IN_PLACE, &memory, 1, MPI_DOUBLE, MPI_MIN, communicator));
  limits.max_memory = static_cast<std::size_t>(std::clamp(memory, 1.0, static_cast<double>(SIZE_MAX / 2)));
  return limits;
}

}  // namespace detail

/// Calls `work(options)` on every rank of the communicator, and returns its result. All ranks must call this
/// together, and within `work` make the same calls of netrel, with the same arguments and those options. The
/// calls then share their work, and give every rank the bits that one process would get.
///
/// If `work` throws on any rank, it soon ends on all, and all throw: one the exception itself, and the others
/// netrel's exception of that kind, with its message. The limits are for each rank. MPI must be initialised,
/// with at least MPI_THREAD_FUNNELED if a rank is to use threads.
template <std::invocable<const options&> Work>
std::invoke_result_t<Work, const options&> on_ranks(MPI_Comm communicator, Work work,
                                                    const options& limits = {}) {
  using result = std::invoke_result_t<Work, const options&>;
  int has_started = 0;
  int has_ended = 0;
  MPI_Initialized(&has_started);
  MPI_Finalized(&has_ended);
  if (has_started == 0 || has_ended != 0)
    detail::reject("on_ranks: MPI is not running; call MPI_Init_thread first");
  if (communicator == MPI_COMM_NULL) detail::reject("on_ranks: this rank is not in the communicator");
  options shared = detail::with_rank_defaults(communicator, limits);
  const auto pool = std::make_shared<detail::rank_pool>(communicator);
  shared.ranks = pool;
  std::optional<std::conditional_t<std::is_void_v<result>, std::monostate, result>> found;
  std::exception_ptr failure;
  try {
    if constexpr (std::is_void_v<result>) {
      work(std::as_const(shared));
    } else {
      found.emplace(work(std::as_const(shared)));
    }
  } catch (...) {
    failure = std::current_exception();
  }
  pool->leave(failure);
  if constexpr (!std::is_void_v<result>) return std::move(found).value();
}

}  // namespace netrel
