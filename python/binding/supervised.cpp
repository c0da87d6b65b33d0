#include <thread>
#include <utility>

#include <nanobind/stl/string.h>
#include <nanobind/stl/vector.h>

#include "supervised.hpp"
#include "terminal.hpp"

namespace netrel::python {

shared_object share(nb::object object) {
  return {new nb::object(std::move(object)), [](const nb::object* last) {
            if (!nb::is_alive()) return;
            const nb::gil_scoped_acquire gil;
            delete last;
          }};
}

options channel::connect(options limits, std::string quicker_way) {
  limits.stop = stop_.get_token();
  limits.progress = [this, start = std::chrono::steady_clock::now(), quicker_way = std::move(quicker_way),
                     has_warned = std::make_shared<bool>()](const progress_report& report) {
    if (const std::string text = cli::about_a_long_plan(report, start, quicker_way);
        !text.empty() && !std::exchange(*has_warned, true))
      notice(text);
    const std::scoped_lock lock(mutex_);
    stage_ = report.stage;
    fraction_ = report.fraction;
  };
  return limits;
}

void channel::notice(std::string text) {
  const std::scoped_lock lock(mutex_);
  notices_.push_back(std::move(text));
}

void channel::supervise(std::function<void(channel&)> work, nb::handle watcher) {
  using namespace std::chrono_literals;
  const auto line = std::make_shared<channel>();
  std::thread worker([line, work = std::move(work)]() mutable {
    try {
      std::exchange(work, nullptr)(*line);
    } catch (const std::exception&) {
      line->failure_ = std::current_exception();
    }
    const std::scoped_lock lock(line->mutex_);
    line->has_ended_ = true;
    line->ended_.notify_one();
  });
  try {
    while (!line->wait(100ms)) {
      if (PyErr_CheckSignals() != 0) throw nb::python_error();
      line->tell(watcher, false);
    }
  } catch (const std::exception&) {
    line->stop_.request_stop();
    line->wait(500ms);
    worker.detach();
    throw;
  }
  worker.join();
  line->tell(watcher, true);
  if (line->failure_) std::rethrow_exception(line->failure_);
}

bool channel::wait(std::chrono::milliseconds time) {
  const nb::gil_scoped_release no_gil;
  std::unique_lock lock(mutex_);
  return ended_.wait_for(lock, time, [this] { return has_ended_; });
}

void channel::tell(nb::handle watcher, bool has_ended) {
  std::unique_lock lock(mutex_);
  const std::vector<std::string> notices = std::exchange(notices_, {});
  const std::string stage = has_ended ? "" : stage_.empty() ? "working" : stage_;
  const double fraction = fraction_;
  lock.unlock();
  if (!watcher.is_none() && (!has_ended || !notices.empty())) watcher(notices, stage, fraction);
}

}  // namespace netrel::python
