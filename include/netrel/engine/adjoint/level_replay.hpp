#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/sweep/run_sweep.hpp>

namespace netrel::detail {

/// Hands a sweep's levels out from the last to the first. Fresh memory costs more than a step does, so of a
/// large sweep it keeps one level in every sqrt(steps), and computes each stretch again into the storage of
/// the last. If even a stretch does not fit, it keeps the middle of what is missing: a logarithmic factor in
/// time.
template <class Sweep>
  requires requires(Sweep sweep) { sweep.start(); }
class level_replay {
  using level = typename Sweep::level;

 public:
  /// The caller needs as much memory as `reserved_levels` of the largest level take.
  level_replay(Sweep sweep, const schedule& plan, double reserved_levels, supervisor& guard)
      : sweep_(std::move(sweep)), plan_(plan), reserved_levels_(reserved_levels), guard_(guard) {}

  /// Runs the sweep for the first time, and returns its last level.
  level forward() {
    constexpr double small_bytes = 2e7;
    // A type with its digits on the heap is slower to compute than to store.
    constexpr bool is_plain = std::is_trivially_copyable_v<typename Sweep::value_type>;
    const auto stride = static_cast<std::size_t>(is_plain ? std::sqrt(plan_.steps.size()) : 1);
    level now = sweep_.start();
    for (std::size_t i = 0; i < plan_.steps.size(); ++i) {
      guard_.report("sweeping forward", static_cast<double>(i) / static_cast<double>(plan_.steps.size()));
      const double bytes = now.bytes() * (is_plain ? 1 : 3);
      bytes_before_.push_back(bytes_before_.back() + bytes);
      largest_ = std::max(largest_, bytes);
      if (i == 0 || ((i % stride == 0 || bytes_before_.back() < small_bytes) &&
                     has_room(bytes_before_.back() / static_cast<double>(stride))))
        keep(i, now);
      while (kept_.size() > 1 && !has_room(0)) take();
      sweep_.advance(now, i);
    }
    return now;
  }

  /// The level before step `index`, which is the caller's until the next call. The indices must fall one by
  /// one.
  level& before(std::size_t index) {
    guard_.report("sweeping back", 1 - static_cast<double>(index) / static_cast<double>(plan_.steps.size()));
    if (kept_.back().first == index) {
      if (has_room(static_cast<double>(kept_.size() + spare_.size()) * largest_))
        spare_.push_back(std::move(now_));
      return now_ = take();
    }
    now_ = kept_.back().second;
    for (std::size_t at = kept_.back().first; at < index;) {
      const bool all_fit = has_room(bytes_before_[index] - bytes_before_[at]);
      for (const std::size_t stop = all_fit ? at + 1 : (at + index + 1) / 2; at < stop; ++at) {
        guard_.check();
        sweep_.advance(now_, at);
      }
      if (at < index) keep(at, now_);
    }
    return now_;
  }

 private:
  /// The sweep itself and a few checkpoints need room too.
  bool has_room(double bytes) {
    return guard_.fits(kept_bytes_ + bytes + (10 + reserved_levels_) * largest_);
  }

  void keep(std::size_t index, const level& now) {
    kept_bytes_ += bytes_before_[index + 1] - bytes_before_[index];
    guard_.require_memory(kept_bytes_ + (1 + reserved_levels_) * largest_,
                          {"the backward pass of ", describe_sweep(plan_.width)});
    if (spare_.empty()) spare_.resize(1);
    kept_.push_back({index, std::move(spare_.back() = now)});
    spare_.pop_back();
  }

  level take() {
    kept_bytes_ -= bytes_before_[kept_.back().first + 1] - bytes_before_[kept_.back().first];
    level top = std::move(kept_.back().second);
    kept_.pop_back();
    return top;
  }

  Sweep sweep_;
  const schedule& plan_;
  double reserved_levels_;
  supervisor& guard_;
  level now_;
  buffer<std::pair<std::size_t, level>> kept_;
  buffer<level> spare_;
  buffer<double> bytes_before_{1, 0.0};
  double kept_bytes_ = 0;
  double largest_ = 0;
};

}  // namespace netrel::detail
