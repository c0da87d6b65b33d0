#pragma once

#include <atomic>
#include <cfenv>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/workers.hpp>

namespace netrel::detail {

/// Runs numbered tasks on the calling thread and on helpers, which live as long as the pool.
class thread_pool final : public workers {
 public:
  NETREL_DETAIL_COLD explicit thread_pool(unsigned threads) {
    helpers_.reserve(threads);
    try {
      for (unsigned worker = 1; worker < threads; ++worker)
        helpers_.push_back(std::thread([this, worker] { serve(worker); }));
    } catch (const std::exception&) {  // NOLINT(bugprone-empty-catch): fewer threads give the same result
    }
  }
  thread_pool(const thread_pool&) = delete;
  thread_pool& operator=(const thread_pool&) = delete;
  NETREL_DETAIL_COLD ~thread_pool() override {
    {
      const std::scoped_lock lock(mutex_);
      closing_ = true;
      ++round_;
    }
    changed_.notify_all();
    for (std::thread& helper : helpers_) helper.join();
  }

  void run(std::size_t count, task body) override {
    {
      const std::scoped_lock lock(mutex_);
      body_ = &body;
      count_ = count;
      next_ = 0;
      ++round_;
    }
    changed_.notify_all();
    take_tasks(0);
    std::unique_lock lock = await([this] { return busy_ == 0; });
    body_ = nullptr;
    if (std::exchange(underflowed_, false)) std::feraiseexcept(FE_UNDERFLOW);
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  }

 private:
  /// A sweep starts a round every few microseconds, which is less than it takes to wake a thread.
  template <std::predicate Ready>
  std::unique_lock<std::mutex> await(Ready ready) {
    for (int spin = 0; spin < 500 && !ready(); ++spin) std::this_thread::yield();
    std::unique_lock lock(mutex_);
    changed_.wait(lock, ready);
    return lock;
  }

  void serve(unsigned worker) {
    for (std::size_t seen = 0;;) {
      std::unique_lock lock = await([&] { return round_ != seen; });
      if (closing_) return;
      seen = round_;
      if (body_ == nullptr) continue;
      ++busy_;
      lock.unlock();
      std::feclearexcept(FE_UNDERFLOW);
      take_tasks(worker);
      lock.lock();
      underflowed_ = underflowed_ || std::fetestexcept(FE_UNDERFLOW) != 0;
      --busy_;
      changed_.notify_all();
    }
  }

  NETREL_DETAIL_OUTLINED void take_tasks(unsigned worker) {
    try {
      for (std::size_t i = next_++; i < count_; i = next_++) (*body_)(i, worker);
    } catch (...) {
      next_ = count_;
      const std::scoped_lock lock(mutex_);
      if (!failure_) failure_ = std::current_exception();
    }
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  const task* body_ = nullptr;
  std::size_t count_ = 0;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<std::size_t> round_ = 0;
  std::atomic<unsigned> busy_ = 0;
  bool closing_ = false;
  bool underflowed_ = false;  // on a helper; the caller's flag must tell, as it would with one thread
  std::exception_ptr failure_;
  buffer<std::thread> helpers_;
};

template <on_demand>
std::unique_ptr<workers> start_threads(unsigned threads) {
  return std::unique_ptr<workers>(new thread_pool(threads));
}

}  // namespace netrel::detail
