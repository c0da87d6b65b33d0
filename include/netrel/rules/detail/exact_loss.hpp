#pragma once

#include <cstdint>
#include <deque>

#include <netrel/core/detail/random_source.hpp>
#include <netrel/rules/detail/splitting.hpp>

namespace netrel::detail {

/// Knuth's estimate of the number of boxes, by random descents. Its mean is the truth, so it exceeds that a
/// thousand times over with a chance of a thousandth at most.
template <ring T>
double forecast_boxes(const state_space<T>& space, const judge<T>& rule, supervisor& guard, double enough) {
  constexpr int descents = 24;
  random_source random(1);
  double sum = 0;
  for (int i = 0; i < descents && sum < enough * descents; ++i) {
    splitting<T> trial(space, rule, guard);
    for (double peers = 1; !trial.open.empty() && sum < enough * descents;) {
      sum += peers *= static_cast<double>(trial.open.size());
      std::swap(trial.open.front(), trial.open[static_cast<std::size_t>(random.below(trial.open.size()))]);
      trial.open.erase(trial.open.begin() + 1, trial.open.end());
      trial.judge_boxes(0, 1);
    }
  }
  return sum / descents;
}

/// Splits until nothing is left. The newest boxes come first, so that few are open at once.
template <ring T>
loss_result<T> exact_loss(const state_space<T>& space, const judge<T>& rule, supervisor& guard) {
  constexpr std::uint64_t boxes_before_forecast = 1 << 13;
  constexpr double most_boxes = 1e13;  // years of work
  splitting<T> work(space, rule, guard);
  double expected = 0;
  while (!work.open.empty()) {
    work.tree().drop_after(work.open.back().id);
    // A batch leaves its size times the depth open, so it takes only a share of the room.
    const std::size_t room = work.room_for_boxes();
    if (room == 0)
      refuse(limit::memory, "splitting the states needs more than the memory limit of ",
             describe_bytes(guard.memory_limit()));
    const std::size_t count = std::min(room / 8 + 1, work.open.size());
    work.judge_boxes(work.open.size() - count, count);
    if (work.judged < boxes_before_forecast) continue;
    if (expected == 0) {
      expected = forecast_boxes(space, rule, guard, most_boxes);
      if (expected >= most_boxes)
        refuse(limit::size, "the exact value needs more than ", most_boxes, " states to be judged");
      guard.announce(expected * rule.nanoseconds);
    }
    guard.tell("splitting", static_cast<double>(work.judged) / expected);
  }
  return work.result();
}

}  // namespace netrel::detail
