#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <mutex>

#include <netrel/engine/joins/recorded_shapes.hpp>
#include <netrel/engine/joins/tree_engine.hpp>
#include <netrel/engine/tables/make_tables.hpp>
#include <netrel/engine/tree/plan_joins.hpp>

namespace netrel::detail {

template <ring T>
pruning pruning_for(const problem_weights<T>& all, double threshold) {
  pruning rule{.threshold = threshold, .few_pairs = 16};
  for (const buffer<weights<T>>* list : {&all.link, &all.node}) {
    for (const weights<T>& w : *list)
      rule.chances.push_back(sides(static_cast<double>(w.up), static_cast<double>(w.down)));
  }
  return rule;
}

/// What is left out falls with about the threshold to this power.
inline constexpr double left_out_exponent = 0.85;

/// By what factor more was left out than half a unit in the last place of the smaller side.
inline double excess_left_out(const joined_weights<double>& found) {
  return found.left_out == 0 ? 0
                             : found.left_out / std::max(0x1p-54 * std::min(found.up, found.down), 1e-305);
}

template <on_demand = void>
class planned_joins final : public kernel_joins {
 public:
  /// A `threshold` above 0 is where the search for negligible states starts.
  planned_joins(join_plan steps, bool is_repeated, double threshold)
      : kernel_joins(std::move(steps)), threshold_(threshold), is_worth_recording_(is_repeated) {}

  [[nodiscard]] std::shared_ptr<table_shapes> shapes(bool keeps_all, supervisor& guard) const override {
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

  [[nodiscard]] weights<double> solve(const problem_weights<double>& all, supervisor& guard) const override {
    for (pruning rule = threshold_ > 0 ? pruning_for(all, threshold_) : pruning(); rule.threshold > 1e-290;) {
      const joined_weights<double> found =
          join_to_end(plan, *make_state_tables(plan, rule, guard), all, guard);
      const double excess = excess_left_out(found);
      if (excess <= 1) return found;
      rule.threshold *= std::max(1e-30, std::pow(2 * excess, -1 / left_out_exponent));
    }
    return join_to_end(plan, *shapes(false, guard), all, guard);
  }

 private:
  double threshold_;
  pruning keep_all_;
  mutable std::mutex mutex_;
  mutable bool is_worth_recording_;
  mutable std::shared_ptr<table_shapes> record_;
};

template <on_demand>
join_offer offer_joins(supply_problem whole, join_purpose purpose, bool is_repeated, supervisor& guard) {
  constexpr double most_recorded_pairs = 3e8;
  constexpr double replayed_share = 0.05;
  const double evaluations = purpose.evaluations;
  purpose.evaluations = forward_share * (is_repeated ? 1 + replayed_share * evaluations : evaluations);
  join_plan plan = plan_joins(std::move(whole), purpose, guard);
  double each = plan.is_possible() ? plan.nanoseconds * forward_share : never;
  const bool is_recorded = is_repeated && plan.pairs < most_recorded_pairs;
  if (is_recorded) {
    each = 1.2 * each / evaluations + nanoseconds::replayed_pair * plan.pairs +
           nanoseconds::replayed_join * static_cast<double>(plan.steps.size());
  }
  return {std::make_shared<planned_joins<>>(std::move(plan), is_recorded, 0), each};
}

/// Trial passes admit two more failures each, until their growth tells what the real one will cost.
template <on_demand>
join_offer offer_likely_joins(const supply_problem& whole, const problem_weights<double>& all,
                              double rival_nanoseconds, const buffer<vertex_id>& path, supervisor& guard) {
  constexpr double pair_nanoseconds = 55;
  const double most = std::min(rival_nanoseconds, 2e10);
  const double typical = mean_chance_of_failure(all);
  join_plan plan = plan_joins(whole,
                              {.most_nanoseconds = std::min(most / 200, 2e7),
                               .rival_nanoseconds = never / 2,
                               .is_exact = false,
                               .known_path = path},
                              guard);
  if (!plan.is_possible()) return {};
  const double step = std::clamp(typical * typical, 1e-12, 1e-4);
  const double fixed = nanoseconds::join * forward_share * static_cast<double>(plan.steps.size());
  supervisor quiet = guard.share(1);
  pruning rule = pruning_for(all, 1);
  for (double last_pairs = 0; (rule.threshold *= step) > 1e-250;) {
    joined_weights<double> found{};
    try {
      found = join_to_end(plan, *make_state_tables(plan, rule, quiet), all, quiet);
    } catch (const limit_error& reached) {
      if (reached.cause() == limit::time || reached.cause() == limit::stop_request) throw;
      return {};
    }
    const bool has_a_digit = found.left_out < std::min(found.up, found.down);
    const double excess = has_a_digit || found.left_out == 0 ? excess_left_out(found) : 0x1p54;
    const double rounds = excess <= 1 ? 0 : std::log(4 * excess) / -std::log(step) / left_out_exponent;
    const double growth = last_pairs == 0 ? 1 : found.pairs / last_pairs;
    // Each round grows by less than the one before.
    const double expected = fixed + pair_nanoseconds * found.pairs * std::pow(growth, std::pow(rounds, 0.9));
    if (expected > most) return {};
    const double next = fixed + pair_nanoseconds * found.pairs * growth;
    if (excess <= 1 ||
        (has_a_digit && last_pairs > 0 && rounds < 2.5 && next > std::min(most / 20, expected / 8)))
      return {
          std::make_shared<planned_joins<>>(std::move(plan), false, rule.threshold * std::pow(step, rounds)),
          expected};
    if (next > most / 10) return {};
    last_pairs = found.pairs;
  }
  return {};
}

}  // namespace netrel::detail
