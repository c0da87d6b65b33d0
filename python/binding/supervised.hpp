#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include <nanobind/nanobind.h>

#include <netrel/core/options.hpp>

// All long work runs on a thread of its own, while Python's thread waits without the GIL. That thread wakes
// now and then to see to signals, progress and notices, so Ctrl-C ends a call whatever the work is doing.

namespace netrel::python {

namespace nb = nanobind;

/// A Python object that any thread may copy and drop. Using it takes the GIL.
using shared_object = std::shared_ptr<const nb::object>;

[[nodiscard]] shared_object share(nb::object object);

/// What the work has to tell.
class channel {
 public:
  /// The same limits, which report here and stop on Ctrl-C.
  [[nodiscard]] options connect(options limits, std::string quicker_way = "");
  void notice(std::string text);

  /// Runs the work, and calls `watcher(notices, stage, fraction)` meanwhile. If that or a signal raises an
  /// exception, the work is stopped. It may then outlast this call, so it must own all that it uses.
  static void supervise(std::function<void(channel&)> work, nb::handle watcher);

 private:
  /// Returns whether the work has ended. It lets go of the GIL meanwhile.
  bool wait(std::chrono::milliseconds time);
  void tell(nb::handle watcher, bool has_ended);

  stop_source stop_;
  std::mutex mutex_;
  std::condition_variable ended_;
  bool has_ended_ = false;
  std::exception_ptr failure_;
  std::vector<std::string> notices_;
  std::string stage_;
  double fraction_ = 0;
};

template <std::invocable<channel&> Work>
auto supervised(Work work, nb::handle watcher = nb::none()) {
  const auto made = std::make_shared<std::invoke_result_t<Work, channel&>>();
  channel::supervise([made, work = std::move(work)](channel& line) { *made = work(line); }, watcher);
  return std::move(*made);
}

}  // namespace netrel::python
