#pragma once

#include <memory>
#include <mutex>

#include <netrel/engine/joins/forward_pass.hpp>
#include <netrel/engine/joins/likely_states.hpp>
#include <netrel/engine/joins/recorded_shapes.hpp>
#include <netrel/engine/tables/make_tables.hpp>

namespace netrel::detail {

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
      found = join_to_end(plan, *make_state_tables(plan, rule, guard), all, guard);
      return excess_left_out(found.left_out, found);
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

inline double typical_failure(const problem_weights<double>& all) {
  return failures_for_each_link(all.link, all.link.size()) +
         failures_for_each_link(all.node, all.link.size());
}

/// Whether `offer_likely_joins` is worth its trials.
inline bool may_have_unlikely_states(const problem_weights<double>& all) {
  return typical_failure(all) < tuning::rare_failure;
}

/// For one evaluation in `double`, at about these weights. There is no offer unless it beats the rival.
/// `path` is a sweep's order, or empty.
template <on_demand = void>
NETREL_DETAIL_COLD join_offer offer_likely_joins(const supply_problem& whole,
                                                 const problem_weights<double>& all, rival_search rival,
                                                 const buffer<vertex_id>& path, supervisor& guard);
NETREL_DETAIL_PRECOMPILED(offer_likely_joins<>);

}  // namespace netrel::detail

#ifndef NETREL_COMPILED
#include <netrel/engine/joins/join_offers.hpp>
#endif
