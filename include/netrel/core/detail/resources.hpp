#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <thread>

#include <netrel/core/detail/compiler.hpp>

#include <netrel/core/detail/function_ref.hpp>

#if __has_include(<unistd.h>) && __has_include(<sys/resource.h>) && __has_include(<sched.h>)
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>
#define NETREL_DETAIL_POSIX
#endif

// How much of the machine this process may use. The C library reads the files, because every user compiles
// this, and streams and strings would take several times as long.

namespace netrel::detail {

/// One of the kernel's small text files, or nothing if it cannot be read.
class system_file {
 public:
  NETREL_DETAIL_COLD system_file(const char* folder, const char* name) {
    if (std::snprintf(text_.data(), text_.size(), "%s/%s", folder, name) < 0) return;
    std::FILE* const file = std::fopen(text_.data(), "r");
    text_[0] = '\n';
    text_[1 + (file == nullptr ? 0 : std::fread(&text_[1], 1, text_.size() - 2, file))] = 0;
    if (file != nullptr) std::fclose(file);
  }

  /// Each line follows a line break, the first one too.
  [[nodiscard]] const char* text() const { return text_.data(); }

  /// The whole number after the first `key`. It is `fallback` for "max" and for -1, which mean no limit.
  [[nodiscard]] NETREL_DETAIL_COLD double number(const char* key, double fallback) const {
    const char* const found = std::strstr(text(), key);
    if (found == nullptr) return fallback;
    char* end = nullptr;
    const long long value = std::strtoll(found + std::strlen(key), &end, 10);
    return end == found + std::strlen(key) || value < 0 ? fallback : static_cast<double>(value);
  }

 private:
  std::array<char, 8192> text_{};
};

/// Calls `visit(folder)` for the process's control group and each one above it, since all their limits
/// apply: in version 2, and in version 1's hierarchy for `controller`.
NETREL_DETAIL_COLD inline void for_each_control_group(const char* root, const char* controller,
                                                      function_ref<void(const char*)> visit) {
  const system_file groups(root, "proc/self/cgroup");
  for (const char* line = groups.text(); line != nullptr; line = std::strchr(line + 1, '\n')) {
    const char* const names = std::strchr(line, ':');  // a line is "number:controllers:path"
    const char* const path = names == nullptr ? nullptr : std::strchr(names + 1, ':');
    if (path == nullptr) return;
    const bool unified = path == names + 1;
    bool applies = unified;
    for (const char* name = names + 1; name < path; name += std::strcspn(name, ",:") + 1) {
      const std::size_t length = std::strcspn(name, ",:");
      applies = applies || (length == std::strlen(controller) && std::strncmp(name, controller, length) == 0);
    }
    for (auto length = static_cast<int>(std::strcspn(path + 1, "\n")); applies && length >= 0; --length) {
      if (length > 0 && std::strchr("/\n", path[1 + length]) == nullptr) continue;
      std::array<char, 4096> folder{};
      if (std::snprintf(folder.data(), folder.size(), "%s/sys/fs/cgroup/%s%.*s", root,
                        unified ? "" : controller, length, path + 1) > 0)
        visit(folder.data());
    }
  }
}

/// Bytes that this process may still take: the least that is left of the machine's memory, of each control
/// group's, and under `ulimit -v` and `ulimit -d`. Tests give a `root` of their own for the kernel's files.
NETREL_DETAIL_COLD inline double available_memory(const char* root = "") {
  double bytes = 4e9;
#ifdef NETREL_DETAIL_POSIX
  bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  const system_file status(root, "proc/self/status");
  bytes = 1024 * system_file(root, "proc/meminfo").number("\nMemAvailable:", bytes / 1024);
  const auto apply_cap = [&](auto resource, const char* in_use) {
    if (rlimit cap{}; getrlimit(resource, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY)
      bytes = std::min(bytes, static_cast<double>(cap.rlim_cur) - 1024 * status.number(in_use, 0));
  };
  if (sizeof(void*) < 8) bytes = std::min(bytes, 2e9);
  apply_cap(RLIMIT_AS, "\nVmSize:");
  apply_cap(RLIMIT_DATA, "\nVmData:");
#endif
  for_each_control_group(root, "memory", [&](const char* folder) {
    const auto first_of = [folder](const char* name, const char* older_name, double fallback) {
      return system_file(folder, name).number("\n", system_file(folder, older_name).number("\n", fallback));
    };
    // Past `memory.high` a process is not ended, but is slowed to a crawl.
    const double limit = std::min(first_of("memory.max", "memory.limit_in_bytes", HUGE_VAL),
                                  system_file(folder, "memory.high").number("\n", HUGE_VAL));
    if (limit > 1e18) return;
    // Files in the cache count as used, but make way.
    const system_file details(folder, "memory.stat");
    const double cached = details.number("\ntotal_inactive_file ", details.number("\ninactive_file ", 0)) +
                          details.number("\ntotal_active_file ", details.number("\nactive_file ", 0));
    bytes = std::min(bytes,
                     limit - std::max(0.0, first_of("memory.current", "memory.usage_in_bytes", 0) - cached));
  });
  return std::max(bytes, 1.0);
}

/// Bytes that the process holds now, or 0 where the system does not say.
NETREL_DETAIL_COLD inline double resident_memory() {
  return 1024 * system_file("", "proc/self/status").number("\nVmRSS:", 0);
}

/// The cores that this process may keep busy, by its affinity and its control groups' quotas.
NETREL_DETAIL_COLD inline unsigned available_cores(const char* root = "") {
  double cores = std::thread::hardware_concurrency();
#ifdef CPU_COUNT
  if (cpu_set_t allowed; sched_getaffinity(0, sizeof allowed, &allowed) == 0) cores = CPU_COUNT(&allowed);
#endif
  for_each_control_group(root, "cpu", [&](const char* folder) {
    const system_file both(folder, "cpu.max");
    const double quota = both.number("\n", system_file(folder, "cpu.cfs_quota_us").number("\n", HUGE_VAL));
    if (quota > 1e18) return;
    const double period = both.number(" ", system_file(folder, "cpu.cfs_period_us").number("\n", 1e5));
    cores = std::min(cores, std::ceil(quota / period));
  });
  return cores >= 1 ? static_cast<unsigned>(cores) : 1;
}

}  // namespace netrel::detail

#undef NETREL_DETAIL_POSIX
