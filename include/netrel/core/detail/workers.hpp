#pragma once

#include <cstddef>
#include <memory>

#include <netrel/core/detail/compiler.hpp>

#include <netrel/core/detail/function_ref.hpp>

namespace netrel::detail {

/// Runs numbered tasks side by side.
class workers {
 public:
  /// Called with the task's number and the worker's; worker 0 is the calling thread.
  using task = function_ref<void(std::size_t, unsigned)>;

  virtual ~workers() = default;

  /// Returns when all tasks have ended. After an exception, no more tasks start, and it is thrown here.
  virtual void run(std::size_t count, task body) = 0;
};

/// The calling thread and as many helpers as the system grants, up to `threads` in all.
template <on_demand = void>
std::unique_ptr<workers> start_threads(unsigned threads);

NETREL_DETAIL_PRECOMPILED(start_threads<>);

}  // namespace netrel::detail

#ifndef NETREL_COMPILED
#include <netrel/core/detail/thread_pool.hpp>
#endif
