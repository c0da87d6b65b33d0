#pragma once

#include <functional>
#include <memory>

#include <netrel/io/read_options.hpp>

#include "archives/unpack.hpp"

namespace netrel::cli {

/// What the commands need to know of the processes that run them. This is netrel's one; netrel-mpi has its
/// own.
class process_group {
 public:
  process_group() = default;
  process_group(const process_group&) = delete;
  process_group& operator=(const process_group&) = delete;
  virtual ~process_group() = default;

  /// Whether this process is the one that writes files.
  [[nodiscard]] virtual bool writes() const { return true; }
  /// The flags' limits, made to hold for this process among the others.
  [[nodiscard]] virtual options within(options limits) { return limits; }
  /// Empty for the file system's own way.
  [[nodiscard]] virtual decltype(read_options::open) file_opener() { return {}; }
  /// Calls `read`, which answers for each graph of a file and prints that.
  virtual void read_each_graph(read_options settings, const std::function<void(const read_options&)>& read) {
    read(settings);
  }
};

/// Parses the line, runs its command in these processes, and flushes what it printed. It throws what that
/// does.
void run_commands(int argc, char** argv, process_group& processes, archive_lister list);

/// All of the program, in one process. Returns its exit status.
[[nodiscard]] int run_program(int argc, char** argv, archive_lister list);

/// Within a handler: tells of the exception, and returns the exit status for it.
[[nodiscard]] int report_failure();

}  // namespace netrel::cli
