#pragma once

#include <netrel/core/options.hpp>

#include "flags/command.hpp"

namespace netrel::cli {

/// --threads, --max-memory and --time-limit.
class limit_flags {
 public:
  explicit limit_flags(command line);

  /// The time limit is for the whole run. `chosen_engine` comes from `engine_flag`.
  [[nodiscard]] options operator()(flag chosen_engine = {}) const;

 private:
  flag threads_;
  flag max_memory_;
  flag time_limit_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

[[nodiscard]] flag engine_flag(command line);

}  // namespace netrel::cli
