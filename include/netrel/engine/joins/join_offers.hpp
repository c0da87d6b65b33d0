#pragma once

#include <algorithm>
#include <memory>

#include <netrel/engine/joins/tree_engine.hpp>
#include <netrel/engine/tree/plan_joins.hpp>

namespace netrel::detail {

/// What steers the joins' bids. They are rules of thumb, on which only a result's time and rounding depend.
namespace tuning {
inline constexpr double most_recorded_pairs = 3e8;  ///< a record of more would take gigabytes
inline constexpr double replayed_share = 0.05;  ///< a pass along a record, against one that finds its states
inline constexpr double recording_cost = 1.2;   ///< a pass that makes the record, likewise
}  // namespace tuning

template <on_demand>
join_offer offer_joins(supply_problem whole, join_purpose purpose, bool is_repeated, supervisor& guard) {
  const double evaluations = purpose.evaluations;
  purpose.evaluations =
      forward_share * (is_repeated ? 1 + tuning::replayed_share * evaluations : evaluations);
  join_plan plan = plan_joins(std::move(whole), purpose, guard);
  double each = plan.is_possible() ? plan.nanoseconds * forward_share : never;
  const bool is_recorded = is_repeated && plan.pairs < tuning::most_recorded_pairs;
  if (is_recorded) {
    each = tuning::recording_cost * each / evaluations + nanoseconds::replayed_pair * plan.pairs +
           nanoseconds::replayed_join * static_cast<double>(plan.steps.size());
  }
  return {std::make_shared<kernel_joins<>>(std::move(plan), is_recorded, 0), each};
}

template <on_demand>
join_offer offer_likely_joins(const supply_problem& whole, const problem_weights<double>& all,
                              rival_search rival, const buffer<vertex_id>& path, supervisor& guard) {
  join_plan plan = plan_joins(whole,
                              {.most_nanoseconds = search_for_likely_joins(rival(0)),
                               .rival_nanoseconds = never / 2,
                               .is_exact = false,
                               .known_path = path},
                              guard);
  if (!plan.is_possible()) return {};
  supervisor quiet = guard.share(1);
  pruning rule = pruning_for(all, 1);
  const auto pass = [&](double threshold) -> likely_trials::outcome {
    rule.threshold = threshold;
    const joined_weights<double> found = join_to_end(plan, *make_state_tables(plan, rule, quiet), all, quiet);
    return {excess_left_out(found.left_out, found), found.pairs};
  };
  const auto [threshold, time] = likely_trials{plan, typical_failure(all), pass}.against(rival);
  if (threshold == 0) return {};
  return {std::make_shared<kernel_joins<>>(std::move(plan), false, threshold), time};
}

}  // namespace netrel::detail
