#pragma once

#include <type_traits>
#include <utility>

#include <netrel/engine/sweep/checkpoints.hpp>
#include <netrel/engine/sweep/run_sweep.hpp>

namespace netrel::detail {

/// Hands a sweep's levels out from the last to the first. Level i is the one before step i.
template <class Sweep>
  requires requires(Sweep sweep) { sweep.start(); }
class level_replay final : checkpoints::maker {
  using level = typename Sweep::level;
  /// A type with its digits on the heap is slower to compute than to store.
  static constexpr bool is_plain = std::is_trivially_copyable_v<typename Sweep::value_type>;
  /// Room for the sweep itself, and for the checkpoints that halving needs.
  static constexpr double working_levels = 10;

 public:
  /// The caller needs as much memory as `reserved_levels` of the largest level take.
  level_replay(Sweep sweep, const schedule& plan, double reserved_levels, supervisor& guard)
      : sweep_(std::move(sweep)),
        plan_(plan),
        reserved_levels_(reserved_levels),
        guard_(guard),
        levels_(plan.steps.size() + 1),
        kept_(*this, levels_.size(), working_levels + reserved_levels,
              is_plain ? checkpoints::small_bytes : 1e300, guard) {}

  /// Runs the sweep for the first time, and returns its last level.
  level forward() {
    for (std::uint32_t i = 0; i < levels_.size(); ++i) {
      guard_.report("sweeping forward", i / static_cast<double>(levels_.size()));
      kept_.forward(i);
    }
    return std::move(levels_.back());
  }

  /// The level is the caller's until the next call. The indices must fall one by one.
  level& before(std::size_t index) {
    guard_.report("sweeping back", 1 - static_cast<double>(index) / static_cast<double>(levels_.size()));
    kept_.release(static_cast<std::uint32_t>(index + 1));
    kept_.restore(static_cast<std::uint32_t>(index));
    return levels_[index];
  }

 private:
  [[nodiscard]] std::array<std::uint32_t, 2> inputs_of(std::uint32_t i) const override {
    return {i == 0 ? none : i - 1, none};
  }

  /// A step works in place, so a level that is kept is a copy.
  void make(std::uint32_t i) override {
    levels_[i] = i == 0 ? sweep_.start() : std::move(levels_[i - 1]);
    if (i > 0 && kept_.is_kept(i - 1)) {
      if (spare_.empty()) spare_.resize(1);
      levels_[i - 1] = std::move(spare_.back() = levels_[i]);
      spare_.pop_back();
    }
    if (i > 0) sweep_.advance(levels_[i], i - 1);
    guard_.require_memory(
        kept_.claim(i, levels_[i].bytes() * (is_plain ? 1 : 3)) + reserved_levels_ * kept_.largest_bytes(),
        {"the backward pass of ", describe_sweep(plan_.width)});
  }

  /// Fresh memory costs more than a step does, so the storage is used again.
  void drop(std::uint32_t i) override {
    level dropped = std::move(levels_[i]);
    if (dropped.bytes() > 0 &&
        kept_.has_room(2 * static_cast<double>(spare_.size() + 1) * kept_.largest_bytes()))
      spare_.push_back(std::move(dropped));
  }

  Sweep sweep_;
  const schedule& plan_;
  double reserved_levels_;
  supervisor& guard_;
  buffer<level> levels_;
  buffer<level> spare_;
  checkpoints kept_;
};

}  // namespace netrel::detail
