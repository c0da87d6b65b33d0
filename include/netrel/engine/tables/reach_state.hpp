#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>

#include <netrel/engine/tree/join_plan.hpp>

namespace netrel::detail {

/// With one-way links, a state says which vertices of the scope the root reaches, and for each of the others
/// its *feeders*: the entrances from which the table's links lead to it. It is a list of words, each a set of
/// slots under a tag in its top bits, and none of them empty but the first:
///
///     first     the vertices that are reached; or the root's slot alone, if a needed vertex is lost
///     tag 0     a duty: the feeders of a needed vertex that has left. One of them must be reached.
///     tag s     the feeders of the vertex in slot s
///     tag 63    the vertices that are down
///
/// The words after the first are ascending, so each state has one form. Downstream through an acyclic network
/// no vertex has feeders, and the state is one word.
using reach_state = std::span<const std::uint64_t>;

inline constexpr slot_set all_reach_slots = (slot_set{1} << most_one_way_slots) - 1;
inline constexpr unsigned absent_tag = 63;

inline std::uint64_t tagged(unsigned tag, slot_set slots) {
  return std::uint64_t{tag} << most_one_way_slots | slots;
}
inline unsigned tag_of(std::uint64_t word) { return static_cast<unsigned>(word >> most_one_way_slots); }

inline slot_set absent_in(reach_state state) {
  return tag_of(state.back()) == absent_tag ? state.back() & all_reach_slots : 0;
}

/// Joins the states of one step, a pair at a time.
class reach_merger {
 public:
  /// What `feeders_of` gives for a set that is reached.
  static constexpr slot_set served = 1;

  reach_merger(const join_plan& plan, std::uint32_t index)
      : doors_(plan.doors_of[index]), has_all_ties_(plan.steps[index].has_all_ties) {
    const join_step& step = plan.steps[index];
    const buffer<bool>& needed = plan.whole.needed;
    scope_ = plan.slots_of(step);
    for (const vertex_id v : step.scope)
      needed_ |= !needed.empty() && needed[v] ? only_slot(plan.slot[v]) : 0;
    watched_ = needed.empty() ? scope_ : doors_.exits | needed_;
    if (step.is_leaf()) return;
    shared_ = plan.slots_of(plan.steps[step.larger]) & plan.slots_of(plan.steps[step.smaller]);
    if (step.leaving != none && !needed.empty() && needed[step.leaving])
      new_duty_ = only_slot(plan.slot[step.leaving]);
  }

  /// A path through both tables changes from one to the other at shared vertices alone, so Warshall's
  /// closure need only pass through those.
  void merge(reach_state a, reach_state b) {
    reached_ = a[0] | b[0];
    fed_ = absent_ = 0;
    duties_.clear();
    for (const reach_state state : {a, b}) {
      for (const std::uint64_t word : state.subspan(1)) take(tag_of(word), word & all_reach_slots);
    }
    fed_ &= ~reached_;
    for (slot_set pivots = shared_ & fed_; pivots != 0; pivots &= pivots - 1) {
      const unsigned through = lowest_slot(pivots);
      const slot_set further = feeders_[through];
      for (slot_set rest = fed_; rest != 0; rest &= rest - 1) {
        slot_set& own = feeders_[lowest_slot(rest)];
        own |= further & (0 - (own >> through & 1));
      }
    }
    const slot_set before = reached_;
    for (slot_set rest = fed_; rest != 0; rest &= rest - 1)
      reached_ |= (feeders_[lowest_slot(rest)] & before) != 0 ? only_slot(lowest_slot(rest)) : 0;
    fed_ &= ~reached_;
    // Once the root is cut off for good, it no longer matters what leads where.
    entrances_ = has_all_ties_ && (reached_ & doors_.exits) == 0 ? 0 : doors_.entrances;
  }

  /// After `merge`: the entrances that lead to any of these slots, or `served`.
  [[nodiscard]] slot_set feeders_of(slot_set slots) const {
    if ((slots & reached_) != 0) return served;
    for (slot_set rest = slots & fed_; rest != 0; rest &= rest - 1) slots |= feeders_[lowest_slot(rest)];
    return slots & entrances_;
  }

  /// After `merge`: appends the state that results.
  void write(buffer<std::uint64_t>& words) {
    const bool has_failed = (reached_ & 1) != 0 || !settle_duties();
    words.push_back(has_failed ? 1 : reached_ & watched_);
    for (std::size_t i = 0; !has_failed && i < duties_.size(); ++i) words.push_back(duties_[i]);
    for (slot_set rest = has_failed ? 0 : fed_ & watched_; rest != 0; rest &= rest - 1) {
      const unsigned slot = lowest_slot(rest);
      if (const slot_set own = feeders_[slot] & entrances_ & ~only_slot(slot); own != 0)
        words.push_back(tagged(slot, own));
    }
    if ((absent_ & scope_) != 0) words.push_back(tagged(absent_tag, absent_ & scope_));
  }

  /// The state of one link that is up, between two slots.
  void start_with_link(unsigned from, unsigned to, bool is_one_way) {
    start_with(0);
    for (int way = 0; way < (is_one_way ? 1 : 2); ++way, std::swap(from, to)) {
      if (from == root_slot) reached_ |= only_slot(to);
      if (from != root_slot && to != root_slot) take(to, only_slot(from));
    }
  }

  void start_with(slot_set absent) {
    reached_ = fed_ = 0;
    absent_ = absent;
    entrances_ = doors_.entrances;
  }

 private:
  void take(unsigned tag, slot_set slots) {
    if (tag == 0) {
      duties_.push_back(slots);
    } else if (tag == absent_tag) {
      absent_ |= slots;
    } else {
      feeders_[tag] = (feeders_[tag] & (0 - (fed_ >> tag & 1))) | slots;
      fed_ |= only_slot(tag);
    }
  }

  /// Keeps the duties that are neither met nor implied by another, or by a needed vertex of the scope.
  /// Returns false if one can no longer be met.
  bool settle_duties() {
    if (new_duty_ != 0) duties_.push_back(new_duty_);
    if (duties_.empty()) return true;
    for (slot_set& duty : duties_) duty = feeders_of(duty);
    std::sort(duties_.begin(), duties_.end());
    if (duties_[0] == 0) return false;
    std::size_t kept = 0;
    for (const slot_set duty : duties_) {
      const auto implies = [duty](slot_set other) { return (other & ~duty) == 0; };
      if ((duty & (served | needed_)) == 0 && std::none_of(duties_.begin(), duties_.begin() + kept, implies))
        duties_[kept++] = duty;
    }
    duties_.truncate(kept);
    return true;
  }

  doors doors_;
  bool has_all_ties_;
  slot_set scope_ = 0, needed_ = 0, shared_ = 0, new_duty_ = 0;
  slot_set watched_ = 0;  // whether the others are reached no longer matters

  slot_set reached_ = 0, absent_ = 0, entrances_ = 0;
  slot_set fed_ = 0;  // the slots whose entry of `feeders_` counts
  std::array<slot_set, most_one_way_slots> feeders_{};
  buffer<slot_set> duties_;
};

}  // namespace netrel::detail
