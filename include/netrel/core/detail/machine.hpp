#pragma once

// What depends on the operating system or the compiler, each with a standard fallback.

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <fstream>
#include <string>

#if __has_include(<unistd.h>) && __has_include(<sys/resource.h>) && __has_include(<sys/mman.h>)
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>
#define NETREL_DETAIL_POSIX
#endif

// NETREL_PORTABLE leaves out the code that is chosen at run time.
#if defined(__GNUC__) && defined(__x86_64__) && !defined(NETREL_PORTABLE)
#define NETREL_DETAIL_AVX2
#endif

namespace netrel::detail {

/// The number after the word `key` in a file, or its first number if `key` is empty; else `fallback`.
inline double number_in_file(const std::string& path, const std::string& key, double fallback) {
  std::ifstream file(path);
  file.imbue(std::locale::classic());
  for (std::string word; !key.empty() && word != key && file >> word;) {
  }
  double value = 0;
  return file >> value ? value : fallback;
}

/// Bytes that this process may still take: the least of free memory, the container's limit and `ulimit -v`.
inline double available_memory() {
  double bytes = 4e9;
#ifdef NETREL_DETAIL_POSIX
  bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  bytes = 1024 * number_in_file("/proc/meminfo", "MemAvailable:", bytes / 1024);
  std::ifstream groups("/proc/self/cgroup");
  std::string group;
  for (std::string line; std::getline(groups, line);) {
    if (line.starts_with("0::/")) group = line.substr(3);
  }
  for (;; group.erase(group.rfind('/'))) {
    bytes = std::min(bytes, number_in_file("/sys/fs/cgroup" + group + "/memory.max", "", bytes));
    if (group.empty()) break;
  }
  bytes = std::min(bytes, number_in_file("/sys/fs/cgroup/memory/memory.limit_in_bytes", "", bytes));
  if (rlimit cap{}; getrlimit(RLIMIT_AS, &cap) == 0)
    bytes = std::min(bytes, static_cast<double>(cap.rlim_cur));
#endif
  return bytes;
}

/// Bytes that the process holds now, or 0 where the system does not say.
inline double resident_memory() { return 1024 * number_in_file("/proc/self/status", "VmRSS:", 0); }

/// Page faults and misses of the address cache cost a sweep over a large array a third of its time.
inline void prefer_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#if defined(NETREL_DETAIL_POSIX) && defined(MADV_HUGEPAGE)
  constexpr std::size_t page = std::size_t{1} << 21;
  const std::size_t skipped = (page - reinterpret_cast<std::uintptr_t>(start) % page) % page;
  if (bytes >= skipped + 2 * page) {
    madvise(static_cast<char*>(start) + skipped, (bytes - skipped) / page * page, MADV_HUGEPAGE);
  }
#endif
}

inline void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
  __builtin_prefetch(address);
#endif
}

#ifdef NETREL_DETAIL_AVX2
inline bool has_avx2() { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2"); }

template <std::invocable Kernel>
[[gnu::target("avx2,bmi,bmi2,popcnt"), gnu::flatten]] void run_with_avx2(const Kernel& kernel) {
  kernel();
}
#endif

/// Runs `kernel` as compiled for AVX2 if the processor has it. Fused multiply-add stays off, so that every
/// processor rounds alike. `Value` is what the kernel computes with: inlining all of a multiprecision type
/// would gain nothing, and take minutes to compile.
template <class Value, std::invocable Kernel>
void run_vectorised(const Kernel& kernel) {
#ifdef NETREL_DETAIL_AVX2
  if constexpr (std::is_trivially_copyable_v<Value>) {
    if (has_avx2()) return run_with_avx2(kernel);
  }
#endif
  kernel();
}

}  // namespace netrel::detail

#undef NETREL_DETAIL_POSIX
