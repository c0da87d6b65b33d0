#pragma once

#include <memory>
#include <mutex>

#include <netrel/engine/joins/forward_pass.hpp>
#include <netrel/engine/joins/narrowing.hpp>
#include <netrel/engine/joins/recorded_shapes.hpp>
#include <netrel/engine/tables/make_tables.hpp>

namespace netrel::detail {

inline constexpr double forward_share = 0.5;  ///< of the time of a pass there and back

/// The first terminal is the source, and the others are needed.
inline supply_problem from_first_terminal(const problem& kernel) {
  buffer<bool> is_root(kernel.node.size());
  is_root[kernel.first_terminal()] = true;
  buffer<bool> fallible;
  for (const element_id e : kernel.node) fallible.push_back(e != none);
  return {make_problem(kernel.structure, std::move(is_root), fallible), kernel.terminal};
}

template <ring T>
pruning pruning_for(const problem_weights<T>& all, double threshold) {
  pruning rule{.threshold = threshold, .few_pairs = 16};
  for (const buffer<weights<T>>* list : {&all.link, &all.node}) {
    for (const weights<T>& w : *list)
      rule.chances.push_back(sides(static_cast<double>(w.up), static_cast<double>(w.down)));
  }
  return rule;
}

/// By what factor more was left out than half a unit in the last place of the smaller side.
inline double excess_left_out(const joined_weights<double>& found) {
  return found.left_out == 0 ? 0
                             : found.left_out / std::max(0x1p-54 * std::min(found.up, found.down), 1e-305);
}

/// The joins that solve a kernel. Their elements are its edges, and then its vertices.
template <on_demand = void>
class kernel_joins {
 public:
  join_plan plan;

  /// A `threshold` above 0 is where the search for negligible states starts.
  kernel_joins(join_plan steps, bool is_repeated, double threshold)
      : plan(std::move(steps)), threshold_(threshold), is_worth_recording_(is_repeated) {}

  [[nodiscard]] bool leaves_out_states() const { return threshold_ > 0; }

  /// For one pass, from any thread. With `keeps_all`, they are all there from the start, and stay.
  [[nodiscard]] NETREL_DETAIL_OUTLINED std::shared_ptr<table_shapes> shapes(bool keeps_all,
                                                                            supervisor& guard) const {
    const std::scoped_lock lock(mutex_);
    try {
      if (!record_ && (keeps_all || is_worth_recording_))
        record_ = std::make_shared<recorded_shapes>(plan, *make_state_tables(plan, keep_all_, guard), guard);
    } catch (const limit_error& reached) {
      if (keeps_all || reached.cause() != limit::memory) throw;
      is_worth_recording_ = false;
    }
    if (record_) return record_;
    return make_state_tables(plan, keep_all_, guard);
  }

  /// The weights of success and of failure. It may leave out states that cannot change a bit of either.
  [[nodiscard]] NETREL_DETAIL_OUTLINED weights<double> solve(const problem_weights<double>& all,
                                                             supervisor& guard) const {
    pruning rule = threshold_ > 0 ? pruning_for(all, threshold_) : pruning();
    joined_weights<double> found{};
    const bool is_exact = narrow_in_rounds(rule, 1e-30, [&] {
      return excess_left_out(found = join_to_end(plan, *make_state_tables(plan, rule, guard), all, guard));
    });
    return is_exact ? found : join_to_end(plan, *shapes(false, guard), all, guard);
  }

 private:
  double threshold_;
  pruning keep_all_;
  mutable std::mutex mutex_;
  mutable bool is_worth_recording_;
  mutable std::shared_ptr<table_shapes> record_;
};

#ifdef NETREL_COMPILED
extern template class kernel_joins<>;
#endif

struct join_offer {
  std::shared_ptr<const kernel_joins<>> joins{};  ///< null if there is no offer
  double nanoseconds = never;                     ///< for each evaluation
};

/// With `is_repeated`, the evaluations are separate passes, and share one record of the shapes.
template <on_demand = void>
NETREL_DETAIL_COLD join_offer offer_joins(supply_problem whole, join_purpose purpose, bool is_repeated,
                                          supervisor& guard);
NETREL_DETAIL_PRECOMPILED(offer_joins<>);

inline double mean_chance_of_failure(const problem_weights<double>& all) {
  double sum = 0;
  for (const weights<double>& w : all.link) sum += w.down;
  return sum / static_cast<double>(all.link.size());
}

/// Against a quicker rival, `offer_likely_joins` cannot earn back its trials.
inline double least_rival_of_likely_joins(std::size_t links) {
  constexpr double fixed_nanoseconds = 5e6;
  constexpr double passes = 10;
  return fixed_nanoseconds + passes * nanoseconds::join * static_cast<double>(links);
}

inline constexpr double short_search = 3e6;  ///< nanoseconds, for a first idea of what a rival would take
inline constexpr double long_search = 3e9;   ///< and for a tree that may win

/// Whether `offer_likely_joins` is worth its trials.
inline bool may_have_unlikely_states(const problem_weights<double>& all) {
  constexpr double rare = 0.04;
  return mean_chance_of_failure(all) < rare;
}

/// For one evaluation in `double`, at about these weights. Where failures are rare, nearly all states of a
/// wide table together weigh less than the last bit of the result, and need not be made. There is no offer
/// unless it beats `rival_nanoseconds`. `path` is a sweep's order, or empty.
template <on_demand = void>
NETREL_DETAIL_COLD join_offer offer_likely_joins(const supply_problem& whole,
                                                 const problem_weights<double>& all, double rival_nanoseconds,
                                                 const buffer<vertex_id>& path, supervisor& guard);
NETREL_DETAIL_PRECOMPILED(offer_likely_joins<>);

}  // namespace netrel::detail

#ifndef NETREL_COMPILED
#include <netrel/engine/joins/join_offers.hpp>
#endif
