#pragma once

#include <cmath>
#include <cstdint>

#include <netrel/core/detail/function_ref.hpp>
#include <netrel/rules/detail/state_space.hpp>

// A *judge* is a rule as the splitting sees it. It tells the loss in a box's best state, and what that
// relies on.

namespace netrel::detail {

struct reliance {
  std::uint32_t component;
  std::uint32_t most_down;  ///< the worst level that does no harm
  double stake;             ///< each level beyond it adds at most so much to the loss
};

/// A witness within one box: no more is lost while each of these keeps to its level. Only the components
/// that could go beyond it are listed, each once, in the order in which to split.
class reliances {
 public:
  void start(const space_shape& space, const state_box& box) {
    for (const reliance& old : list_) place_[old.component] = none;
    if (place_.size() != box.size()) place_.assign(box.size(), none);
    list_.clear();
    space_ = &space;
    box_ = &box;
  }

  void add(std::uint32_t component, std::uint32_t most_down = 0, double stake = HUGE_VAL) {
    if ((*box_)[component].worst <= most_down) return;
    if (place_[component] != none) {
      list_[place_[component]].stake += stake;
      return;
    }
    place_[component] = static_cast<std::uint32_t>(list_.size());
    list_.push_back({component, most_down, stake});
  }

  /// A link or a node stays up only while its risks do not strike.
  void add_with_risks(std::uint32_t element, double stake = HUGE_VAL) {
    add(element, 0, stake);
    if (space_->risks_of.empty()) return;
    for (const std::uint32_t risk : space_->risks_of[element]) add(risk, 0, stake);
  }

  [[nodiscard]] const buffer<reliance>& list() const { return list_; }

 private:
  buffer<reliance> list_;
  buffer<std::uint32_t> place_;  // in the list, by component
  const space_shape* space_ = nullptr;
  const state_box* box_ = nullptr;
};

/// `fails` tells whether the loss is above 0, which not every number type can.
template <ring T>
struct state_loss {
  T amount = T(0);
  bool fails = false;
};

template <ring T>
bool is_less(const state_loss<T>& a, const state_loss<T>& b) {
  if constexpr (ordered<T>) return a.amount < b.amount;
  return !a.fails && b.fails;
}

/// A rule that only says yes or no loses 1 where it says no.
template <ring T>
state_loss<T> loss_unless(bool works) {
  return {T(works ? 0 : 1), !works};
}

/// A box, with what is known of it before it is judged.
template <ring T>
struct box_to_judge {
  state_box ranges{};
  /// The loss in a state that is no worse than its best, and in one that is no better than its worst. Null
  /// where there is none yet.
  const state_loss<T>* least = nullptr;
  const state_loss<T>* most = nullptr;
  /// A part of it will have to be judged in any case if it holds this share of its probability.
  double telling_share = 0;
};

template <ring T>
struct judge {
  /// Is called on the numbered thread, with a list that is started.
  function_ref<state_loss<T>(unsigned, const box_to_judge<T>&, reliances&)> examine;
  double nanoseconds;  ///< for one box, as counted work
  bool is_yes_or_no;
};

}  // namespace netrel::detail
