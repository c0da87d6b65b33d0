#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdlib>
#include <new>

#include <netrel/core/detail/supervisor.hpp>

#include "memory_ceiling.hpp"

namespace netrel::cli {
namespace {

double limit_bytes = 0;  // both are set before any thread starts
double ceiling_bytes = 0;
std::atomic<bool> has_refused = false;

}  // namespace

void hold_memory_to(const options& limits) {
  limit_bytes = detail::supervisor(limits).memory_limit();
  ceiling_bytes = std::max(1.15 * limit_bytes, detail::resident_memory() + limit_bytes);
}

double memory_limit_met() { return has_refused ? limit_bytes : 0; }

}  // namespace netrel::cli

#ifdef __has_feature
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define NETREL_CLI_SANITIZED
#endif
#endif

// Only Linux tells the resident memory, and a sanitizer brings an allocator of its own.
#if defined(__GLIBC__) && !defined(NETREL_CLI_SANITIZED) && !defined(__SANITIZE_ADDRESS__) && \
    !defined(__SANITIZE_THREAD__)

#include <malloc.h>

namespace netrel::cli {
namespace {

/// Asking the system takes as long as a thousand allocations, so a thread asks only after it has taken a
/// share of the limit. What has been freed may still be resident, and is given back before anything is
/// refused.
void* allocate(std::size_t bytes, std::size_t alignment) {
  thread_local double unchecked = 0;
  if (ceiling_bytes > 0 && (unchecked += static_cast<double>(bytes)) > ceiling_bytes / 100) {
    unchecked = 0;
    const auto fits = [bytes] {
      return detail::resident_memory() + static_cast<double>(bytes) <= ceiling_bytes;
    };
    if (!fits() && (malloc_trim(0) == 0 || !fits())) {
      has_refused = true;
      throw std::bad_alloc();
    }
  }
  void* memory = nullptr;
  if (posix_memalign(&memory, std::max(alignment, sizeof memory), bytes) != 0) throw std::bad_alloc();
  return memory;
}

}  // namespace
}  // namespace netrel::cli

// The standard library's other forms call these, and its `delete` calls `free`.
// NOLINTBEGIN(misc-new-delete-overloads)
void* operator new(std::size_t bytes) { return netrel::cli::allocate(bytes, alignof(std::max_align_t)); }
void* operator new(std::size_t bytes, std::align_val_t alignment) {
  return netrel::cli::allocate(bytes, static_cast<std::size_t>(alignment));
}
// NOLINTEND(misc-new-delete-overloads)

#endif
