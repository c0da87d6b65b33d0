#pragma once

#include <algorithm>
#include <cmath>
#include <memory>

#include <netrel/engine/joins/tree_engine.hpp>
#include <netrel/engine/tree/plan_joins.hpp>

namespace netrel::detail {

/// What steers the joins' bids. They are rules of thumb, on which only a result's time and rounding depend.
namespace tuning {
inline constexpr double most_recorded_pairs = 3e8;  ///< a record of more would take gigabytes
inline constexpr double replayed_share = 0.05;  ///< a pass along a record, against one that finds its states
inline constexpr double recording_cost = 1.2;   ///< a pass that makes the record, likewise
inline constexpr double likely_pair = 55;  ///< nanoseconds for a pair of likely states, with its choosing
inline constexpr double most_likely_nanoseconds = 2e10;  ///< likely states make no slower offer
inline constexpr double likely_search_share = 0.005;     ///< of the rival's time, to search for an order
inline constexpr double most_likely_search = 2e7;        ///< and at most so many nanoseconds
inline constexpr double slowing_growth = 0.9;  ///< n rounds grow as one does, to the power of n to this power
inline constexpr double foreseen_rounds = 2.5;         ///< a forecast over fewer is trusted
inline constexpr double trial_share = 0.1;             ///< of the rival's time: no trial may take more
inline constexpr double trial_share_of_offer = 0.125;  ///< nor is one worth more of a trusted forecast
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

/// Trial passes admit two more failures each, until their growth tells what the real one will cost.
template <on_demand>
join_offer offer_likely_joins(const supply_problem& whole, const problem_weights<double>& all,
                              double rival_nanoseconds, const buffer<vertex_id>& path, supervisor& guard) {
  const double most = std::min(rival_nanoseconds, tuning::most_likely_nanoseconds);
  const double typical = mean_chance_of_failure(all);
  join_plan plan = plan_joins(
      whole,
      {.most_nanoseconds = std::min(most * tuning::likely_search_share, tuning::most_likely_search),
       .rival_nanoseconds = never / 2,
       .is_exact = false,
       .known_path = path},
      guard);
  if (!plan.is_possible()) return {};
  const double step = std::clamp(typical * typical, 1e-12, 1e-4);  // the chance of two more failures
  const double fixed = nanoseconds::join * forward_share * static_cast<double>(plan.steps.size());
  supervisor quiet = guard.share(1);
  pruning rule = pruning_for(all, 1);
  for (double last_pairs = 0; (rule.threshold *= step) > 1e-250;) {
    joined_weights<double> found{};
    if (limit_met_by([&] { found = join_to_end(plan, *make_state_tables(plan, rule, quiet), all, quiet); }))
      return {};
    const bool has_a_digit = found.left_out < std::min(found.up, found.down);
    const double excess = has_a_digit || found.left_out == 0 ? excess_left_out(found) : 0x1p54;
    const double rounds = excess <= 1 ? 0 : std::log(4 * excess) / -std::log(step) / left_out_exponent;
    const double growth = last_pairs == 0 ? 1 : found.pairs / last_pairs;
    const double expected = fixed + tuning::likely_pair * found.pairs *
                                        std::pow(growth, std::pow(rounds, tuning::slowing_growth));
    if (expected > most) return {};
    const double next = fixed + tuning::likely_pair * found.pairs * growth;
    const bool is_trusted = has_a_digit && last_pairs > 0 && rounds < tuning::foreseen_rounds;
    const double worth_a_trial =
        std::min(most * tuning::trial_share / 2, expected * tuning::trial_share_of_offer);
    if (excess <= 1 || (is_trusted && next > worth_a_trial))
      return {
          std::make_shared<kernel_joins<>>(std::move(plan), false, rule.threshold * std::pow(step, rounds)),
          expected};
    if (next > most * tuning::trial_share) return {};
    last_pairs = found.pairs;
  }
  return {};
}

}  // namespace netrel::detail
