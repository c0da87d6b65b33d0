#pragma once

#include <limits>
#include <vector>

#include <netrel/core/detail/extended.hpp>
#include <netrel/rules/detail/judge.hpp>
#include <netrel/rules/detail/loss_types.hpp>

namespace netrel::detail {

/// What the judged boxes have proved. Each adds its probability times the *rise* of its least loss over its
/// parent's, so every sum has only positive terms and is a lower bound at all times.
template <ring T>
class loss_tally {
 public:
  using sum = working_t<T>;
  sum works = sum(0);
  sum fails = sum(0);
  sum loss = sum(0);

  void add_rise(const state_space<T>& space, const state_box& box, std::size_t scenario, const T& rise) {
    loss += sum(rise);
    if constexpr (field<T>) {
      make_room(box.size(), space.scenario_count());
      by_scenario_[scenario] += rise;
      for (std::uint32_t c = 0; c < box.size(); ++c) {
        if (box[c] == space.whole[c] || space.is_exclusive(c)) continue;
        by_level_[c] += T(rise * space.mean_level(c, box[c]));
        restricted_[c] += rise;
      }
    }
  }

  void operator+=(const loss_tally& other) {
    works += other.works;
    fails += other.fails;
    loss += other.loss;
    make_room(other.by_level_.size(), other.by_scenario_.size());
    for (std::size_t c = 0; c < other.by_level_.size(); ++c) {
      by_level_[c] += other.by_level_[c];
      restricted_[c] += other.restricted_[c];
    }
    for (std::size_t s = 0; s < other.by_scenario_.size(); ++s) by_scenario_[s] += other.by_scenario_[s];
  }

  /// `unproved` bounds the part of the expected loss that is not in the sums.
  [[nodiscard]] avoidable_losses<T> avoidable(const state_space<T>& space, const T& unproved) const
    requires field<T>
  {
    std::vector<T> all(space.whole.size(), T(0));
    T error = unproved;
    for (std::uint32_t c = 0; c < all.size(); ++c) {
      const bool is_exclusive = space.is_exclusive(c);
      const T& otherwise = is_exclusive ? space.weight_of(space.exclusive_risks) : space.chance_of(c).up;
      if (is_known_zero(otherwise) || is_known_zero(space.chance_of(c).down)) continue;
      const T odds = space.chance_of(c).down / otherwise;
      if constexpr (ordered<T>) error = std::max(error, T(unproved * odds));
      if (by_level_.empty()) continue;
      // The loss while one member is down, less what the same states would lose if it were up.
      const T while_down = is_exclusive ? by_scenario_[c - space.risk_element(0)]
                                        : T(by_level_[c] / T(static_cast<int>(space.size_of(c))));
      all[c] =
          excess(while_down, odds * (is_exclusive ? by_scenario_.back() : T(restricted_[c] - while_down)));
    }
    const auto at = [&](std::uint32_t c) { return all.begin() + static_cast<std::ptrdiff_t>(c); };
    avoidable_losses<T> found{{at(0), at(space.node_element(0))},
                              {at(space.node_element(0)), at(space.risk_element(0))},
                              {at(space.risk_element(0)), at(space.first_group())},
                              {},
                              error};
    if (is_known_zero(space.weight_of(space.exclusive_risks))) found.risks.clear();
    for (const std::uint32_t group : space.group_of_unit) found.units.push_back(all[group]);
    return found;
  }

 private:
  void make_room(std::size_t components, std::size_t scenarios) {
    if (!by_level_.empty()) return;
    by_level_.assign(components, T(0));
    restricted_.assign(components, T(0));
    by_scenario_.assign(scenarios, T(0));
  }

  /// Never negative, and 0 where it is within the rounding of long sums.
  static T excess(const T& a, const T& b) {
    if constexpr (rounds<T>) {
      if (T(a - b) < T(a * std::numeric_limits<T>::epsilon() * T(256))) return T(0);
    }
    return a - b;
  }

  // A box that leaves a component its whole range owes nothing to it, and is left out of its sums.
  std::vector<T> by_level_;    // the rises times the component's mean level
  std::vector<T> restricted_;  // the same rises alone
  std::vector<T> by_scenario_;
};

}  // namespace netrel::detail
