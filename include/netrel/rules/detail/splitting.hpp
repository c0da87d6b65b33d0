#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/rules/detail/box_tree.hpp>
#include <netrel/rules/detail/loss_tally.hpp>

namespace netrel::detail {

/// What the bounds take from an open box. It is worked out only in `double`.
struct box_prospects {
  double works = 0;      ///< the probability of its states that are known to
  double undecided = 0;  ///< that of those which may work or fail
  double at_stake = 0;   ///< it adds at most so much more to the expected loss
};

/// A box that is not split yet.
template <ring T>
struct open_box {
  T mass;               ///< its probability
  state_loss<T> least;  ///< no state in it loses less
  box_prospects ahead{};
  std::uint32_t id = 0;  ///< in the tree
  /// Above 0 if it is *folded*: judged, but with its children left unstored until they matter. It then stands
  /// for so many children like the largest.
  float folded = 0;
};

/// The decomposition of Doulliez and Jamoulle, for a loss that never falls when more is down.
///
/// Judge a box's best state. No state in the box loses less. Those in which the witness holds lose no more,
/// so they are settled. The others fall into disjoint boxes, by the first part of the witness that fails.
/// The caller decides in which order the open boxes are judged, and when to stop.
template <ring T>
class splitting {
 public:
  static constexpr std::size_t largest_batch = 1024;

  /// Boxes that are judged later come at the back.
  std::deque<open_box<T>> open;
  loss_tally<T> tally;
  std::uint64_t judged = 0;
  double telling_mass = 0;  ///< the caller will go on while a box of this probability is open
  /// Most children are never judged, so folding saves nearly all the memory, for one more look at a few
  /// boxes.
  bool folds = false;

  splitting(const state_space<T>& space, const judge<T>& rule, supervisor& guard)
      : space_(space), rule_(rule), guard_(guard), tree_(space), desks_(guard.threads()) {
    for (const level_range& range : space.whole) most_children_ += range.is_free() ? 1U : 0U;
    std::vector<std::uint32_t> roots;
    for (std::uint32_t scenario = 0; scenario < space.scenario_count(); ++scenario) {
      if (is_known_zero(space.weight_of(scenario))) continue;
      roots.push_back(scenario);
      state_box& worst = box_of(0, scenario);
      for (level_range& range : worst) range.best = range.worst;
      const state_loss<T> loss = examine(0, nullptr, nullptr);
      if (is_less(greatest_, loss)) greatest_ = loss;
    }
    for (const std::uint32_t root : roots) {
      open_box<T>& whole = open.emplace_back(open_box<T>{space.weight_of(root), {}, {}, root});
      if constexpr (std::same_as<T, double>) whole.ahead = {0, whole.mass, whole.mass * greatest_.amount};
    }
  }

  [[nodiscard]] const state_space<T>& space() const { return space_; }
  [[nodiscard]] const judge<T>& rule() const { return rule_; }
  /// The loss in the worst state.
  [[nodiscard]] const state_loss<T>& greatest() const { return greatest_; }
  [[nodiscard]] box_tree& tree() { return tree_; }

  [[nodiscard]] double bytes() const {
    return static_cast<double>(open.size()) * bytes_per_open_box +
           static_cast<double>(tree_.size()) * bytes_per_fork +
           static_cast<double>(space_.whole.size()) *
               (bytes_per_component * static_cast<double>(desks_.size() + 1));
  }

  /// How many boxes one batch may have, if all had as many children as they can. 0 when memory is full.
  [[nodiscard]] std::size_t room_for_boxes() {
    // A child is held twice, while its batch lasts and after.
    const double each = static_cast<double>(most_children_ + 1) * 3 * (bytes_per_open_box + bytes_per_fork) +
                        static_cast<double>(space_.whole.size() * sizeof(T));
    std::size_t count = largest_batch;
    while (count > 0 && (!guard_.fits(bytes() + static_cast<double>(count) * each) ||
                         tree_.size() + std::uint64_t{count} * most_children_ >= none))
      count /= 2;
    return count;
  }

  /// Judges so many open boxes, which start at `first`. If it throws, nothing has changed. The outcome does
  /// not depend on the number of threads.
  void judge_boxes(std::size_t first, std::size_t count) {
    constexpr std::size_t most_tasks = 32;
    constexpr double shortest_task = 20'000;  // nanoseconds, against the cost of waking a thread
    guard_.check();
    guard_.spend(static_cast<double>(count) * rule_.nanoseconds);
    const std::size_t each =
        std::max((count - 1) / most_tasks + 1, static_cast<std::size_t>(shortest_task / rule_.nanoseconds));
    std::vector<harvest> tasks((count - 1) / each + 1);
    guard_.for_each(tasks.size(), [&](std::size_t task, unsigned worker) {
      for (std::size_t i = task * each; i < std::min(count, (task + 1) * each); ++i) {
        if (rule_.nanoseconds > shortest_task) guard_.check();
        split(open[first + i], worker, tasks[task]);
      }
    });
    take_in(tasks);
    const auto start = open.begin() + static_cast<std::ptrdiff_t>(first);
    open.erase(start, start + static_cast<std::ptrdiff_t>(count));
    judged += count;
  }

  /// Once no box is open.
  [[nodiscard]] loss_result<T> result() const {
    loss_result<T> found{narrow<T>(sides(tally.works, tally.fails)), static_cast<T>(tally.loss)};
    if constexpr (field<T>) found.avoidable = tally.avoidable(space_, T(0));
    found.states = judged;
    return found;
  }

  /// Unfolds a box for `examine` on the same thread.
  state_box& box_of(unsigned worker, std::uint32_t id) {
    desk& own = desks_[worker];
    own.scenario = tree_.unfold(id, own.box.ranges);
    return own.box.ranges;
  }

  state_loss<T> examine(unsigned worker, const state_loss<T>* least, const state_loss<T>* most) {
    desk& own = desks_[worker];
    own.box.least = least;
    own.box.most = most;
    own.witness.start(space_, own.box.ranges);
    return rule_.examine(worker, own.box, own.witness);
  }

 private:
  // With a running sum for the sampler, and room for a deque's bookkeeping and the allocator's waste.
  static constexpr double bytes_per_open_box = 1.5 * sizeof(open_box<T>) + sizeof(double);
  static constexpr double bytes_per_fork = 1.5 * sizeof(box_tree::fork);
  static constexpr double bytes_per_component = 200;  // of the space, or of one thread's box and judge

  /// What one thread works with. It has a cache line of its own.
  struct alignas(64) desk {
    box_to_judge<T> box;
    std::size_t scenario = 0;
    reliances witness;
  };

  /// What one task has found.
  struct harvest {
    loss_tally<T> tally;
    buffer<box_tree::fork> forks;
    buffer<open_box<T>> children;
    buffer<open_box<T>> folded;
  };

  /// All or nothing, since a box that went missing when memory ran out would make the bounds false.
  void take_in(std::vector<harvest>& tasks) {
    const auto before = std::ssize(open);
    loss_tally<T> sum = tally;
    try {
      for (harvest& task : tasks) {
        sum += task.tally;
        for (const open_box<T>& box : task.folded) open.push_back(box);
        for (std::size_t i = 0; i < task.forks.size(); ++i) {
          task.children[i].id = static_cast<std::uint32_t>(tree_.size());
          tree_.push_back(task.forks[i]);
          if (!is_known_zero(task.children[i].mass)) open.push_back(std::move(task.children[i]));
        }
      }
    } catch (const std::bad_alloc&) {
      open.erase(open.begin() + before, open.end());
      throw;
    }
    tally = std::move(sum);
  }

  void split(const open_box<T>& parent, unsigned worker, harvest& found) {
    desk& own = desks_[worker];
    const state_box& box = box_of(worker, parent.id);
    if constexpr (std::same_as<T, double>) own.box.telling_share = telling_mass / parent.mass;
    const state_loss<T> loss = examine(worker, &parent.least, &greatest_);
    if (loss.fails && !parent.least.fails) found.tally.fails += working_t<T>(parent.mass);
    if (is_less(parent.least, loss))
      found.tally.add_rise(space_, box, own.scenario, T(parent.mass * T(loss.amount - parent.least.amount)));

    T settled = parent.mass;
    if (is_less(loss, greatest_)) {
      const buffer<reliance>& witness = own.witness.list();
      for (const reliance& part : witness) {
        const probability<T> holds = space_.divide(part.component, box[part.component], part.most_down);
        found.forks.push_back({&part == witness.begin() ? parent.id : none, part.component, part.most_down});
        found.children.push_back({T(settled * holds.down), loss});
        settled *= holds.up;
      }
      if constexpr (std::same_as<T, double>) {
        constexpr std::size_t fewest_to_fold = 6;  // below that, the second look costs more than it saves
        const std::span<open_box<T>> children(found.children.end() - witness.size(), witness.size());
        look_ahead(box, witness, children);
        if (folds && parent.folded == 0 && children.size() >= fewest_to_fold) {
          found.folded.push_back(
              folded_box({parent.mass, loss, {loss.fails ? 0 : settled}, parent.id}, children));
          found.children.truncate(found.children.size() - witness.size());
          return found.forks.truncate(found.children.size());
        }
      }
    }
    if (!loss.fails) found.tally.works += working_t<T>(settled);
  }

  /// In each child, one part of the witness fails, those before it hold, and those after it fail by chance.
  void look_ahead(const state_box& box, const buffer<reliance>& witness,
                  std::span<open_box<T>> children) const {
    double of_later_parts = 0;
    for (std::size_t i = witness.size(); i-- > 0;) {
      const auto [c, most_down, stake] = witness[i];
      open_box<T>& child = children[i];
      const double most = greatest_.amount - child.least.amount;
      const double levels = space_.mean_level(c, {most_down + 1, box[c].worst}) - most_down;
      const double if_it_fails = std::min(most, stake * levels);
      child.ahead = {0, child.least.fails ? 0 : child.mass,
                     child.mass * std::min(most, if_it_fails + of_later_parts)};
      of_later_parts += space_.divide(c, box[c], most_down).down * if_it_fails;
    }
  }

  static open_box<T> folded_box(open_box<T> whole, std::span<const open_box<T>> children) {
    double largest = 0;
    for (const open_box<T>& child : children) {
      whole.ahead.undecided += child.ahead.undecided;
      whole.ahead.at_stake += child.ahead.at_stake;
      largest = std::max(largest, child.ahead.at_stake);
    }
    whole.folded = largest > 0 ? static_cast<float>(whole.ahead.at_stake / largest) : 1;
    return whole;
  }

  const state_space<T>& space_;
  const judge<T>& rule_;
  supervisor& guard_;
  box_tree tree_;
  std::vector<desk> desks_;
  state_loss<T> greatest_;
  std::size_t most_children_ = 0;
};

/// Ranks would have to share every box, so each does all the work.
inline options without_ranks(options limits) {
  if (limits.ranks) limits.ranks = limits.ranks->alone();
  return limits;
}

}  // namespace netrel::detail
