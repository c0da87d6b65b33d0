#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>

#include <netrel/rules/detail/state_space.hpp>

namespace netrel::detail {

/// Stores each box in three words, as its difference from the box before it. A witness that relies on a, b
/// and c divides its box so:
///
///     a fails      a holds, b fails      a and b hold, c fails      all hold
///     child 1      child 2               child 3                    settled, and not stored
///
/// So child 3 says "c fails, and what fails in child 2 holds", and child 1 says "a fails, in my parent".
class box_tree {
 public:
  struct fork {
    std::uint32_t parent;     ///< `none` unless it is a first child
    std::uint32_t component;  ///< that fails
    std::uint32_t most_down;  ///< it fails by going beyond this level
  };

  /// The first boxes are the roots: the whole space in each scenario.
  explicit box_tree(const space_shape& space) : space_(space), forks_(space.scenario_count()) {}

  [[nodiscard]] std::size_t size() const { return forks_.size(); }
  void push_back(const fork& next) { forks_.push_back(next); }
  /// No box depends on a later one.
  void drop_after(std::uint32_t last) {
    forks_.resize(std::max<std::size_t>(last + 1, space_.scenario_count()));
  }

  /// Returns the scenario.
  std::size_t unfold(std::uint32_t id, state_box& box) const {
    box = space_.whole;
    for (bool has_failed = true; id >= space_.scenario_count();) {
      const fork& step = forks_[id];
      level_range& range = box[step.component];
      if (has_failed) range.best = std::max(range.best, step.most_down + 1);
      if (!has_failed) range.worst = std::min(range.worst, step.most_down);
      has_failed = step.parent != none;
      id = has_failed ? step.parent : id - 1;
    }
    if (id < space_.exclusive_risks) box[space_.risk_element(id)] = {1, 1};
    return id;
  }

 private:
  const space_shape& space_;
  std::deque<fork> forks_;  // it grows without a copy, so memory can be counted closely
};

}  // namespace netrel::detail
