#pragma once

#include <algorithm>
#include <cmath>

#include <netrel/engine/frontier/packed_partition.hpp>
#include <netrel/engine/joins/narrowing.hpp>

// Where failures are rare, nearly all states of a wide table together weigh less than the last bit of a
// result in `double`, and need not be made. Trial passes tell whether that is quicker than a rival plan.

namespace netrel::detail {

/// What steers the trials. They are rules of thumb, on which only a result's time and rounding depend.
namespace tuning {
inline constexpr double rare_failure = 0.04;  ///< for each link; with more, no trials are made
inline constexpr double likely_pair = 55;     ///< nanoseconds for a pair of likely states, with its choosing
inline constexpr double likely_wide_pair = 130;          ///< of states that do not fit in a word
inline constexpr double most_likely_nanoseconds = 2e10;  ///< likely states make no slower offer
inline constexpr double likely_search_share = 0.005;     ///< of the rival's time, to search for an order
inline constexpr double most_likely_search = 2e7;        ///< and at most so many nanoseconds
inline constexpr double slowing_growth = 0.9;  ///< n rounds grow as one does, to the power of n to this power
inline constexpr double foreseen_rounds = 2.5;         ///< a forecast over fewer is trusted
inline constexpr double trial_share = 0.1;             ///< of the hoped-for gain: no trial may take more
inline constexpr double trial_share_of_offer = 0.125;  ///< nor is one worth more of a trusted forecast
inline constexpr double rival_search_share = 0.05;     ///< of a forecast, for the rival to search
}  // namespace tuning

inline constexpr double short_search = 3e6;  ///< nanoseconds, for a first idea of what a rival would take
inline constexpr double long_search = 3e9;   ///< and for a tree that may win

/// The expected number of these elements that are down, over the number of the network's links.
template <class Chances>
  requires requires(Chances all) { all[0].down; }
double failures_for_each_link(const Chances& all, std::size_t links) {
  double sum = 0;
  for (const auto& element : all) sum += element.down;
  return sum / static_cast<double>(std::max<std::size_t>(links, 1));
}

/// Against a quicker rival, the trials cannot earn back their time.
inline double least_rival_of_likely_joins(std::size_t links) {
  constexpr double fixed_nanoseconds = 5e6;
  constexpr double passes = 10;
  return fixed_nanoseconds + passes * nanoseconds::join * static_cast<double>(links);
}

inline double search_for_likely_joins(double rival_nanoseconds) {
  return std::min(rival_nanoseconds * tuning::likely_search_share, tuning::most_likely_search);
}

/// By what factor more was left out than half a unit in the last place of the smaller side.
inline double excess_left_out(double left_out, const weights<double>& kept) {
  return left_out == 0 ? 0 : left_out / std::max(0x1p-54 * std::min(kept.up, kept.down), 1e-305);
}

/// Lets a rival search for a better plan for so many nanoseconds, which may be 0, and returns that plan's
/// time.
using rival_search = function_ref<double(double)>;

struct likely_trials {
  struct outcome {
    double excess;  ///< the greatest `excess_left_out`
    double pairs;
  };
  struct offer {
    double threshold = 0;  ///< at which to start, or 0 if the rival is quicker
    double nanoseconds = never;
  };

  const join_plan& plan;
  double typical_failure;
  function_ref<outcome(double threshold)> pass;
  double cost_of_pass = 1;   ///< against one that only goes forward
  double all_pairs = never;  ///< of a pass that leaves nothing out, if they are known

  /// Each trial admits two more failures, until their growth tells what the real pass will cost. A rival that
  /// has hardly searched looks slower than it is, so it searches on once the real pass is seen to be long.
  [[nodiscard]] NETREL_DETAIL_COLD offer against(rival_search rival) const {
    const double step = std::clamp(typical_failure * typical_failure, 1e-12, 1e-4);
    double most = std::min(rival(0), tuning::most_likely_nanoseconds);
    double last_pairs = 0;
    for (double threshold = 1; (threshold *= step) > 1e-250;) {
      outcome found{};
      if (limit_met_by([&] { found = pass(threshold); })) return {};
      const bool has_trend = found.excess < 0x1p54 && last_pairs > 0;
      const double rounds = found.excess <= 1 ? 0
                                              : std::log(4 * std::min(found.excess, 0x1p54)) /
                                                    -std::log(step) / left_out_exponent;
      const offer real{threshold * std::pow(step, rounds),
                       time_after(std::pow(rounds, tuning::slowing_growth), last_pairs, found.pairs)};
      if (real.nanoseconds > most) return {};
      const double next = time_after(1, last_pairs, found.pairs);
      const double worth_a_trial =
          std::min(most * tuning::trial_share / 2, real.nanoseconds * tuning::trial_share_of_offer);
      if (found.excess <= 1 || (has_trend && rounds < tuning::foreseen_rounds && next > worth_a_trial))
        return real;
      if (has_trend) most = std::min(most, rival(real.nanoseconds * tuning::rival_search_share));
      if (real.nanoseconds > most) return {};
      if (next > (most - real.nanoseconds) * tuning::trial_share)
        return has_trend && real.nanoseconds < most / 2 ? real : offer();
      last_pairs = found.pairs;
    }
    return {};
  }

 private:
  /// Of a pass so many rounds later. Its pairs grow by a steady factor, until they come near all that there
  /// are.
  [[nodiscard]] double time_after(double rounds, double last_pairs, double pairs) const {
    const double limit = 1 / std::sqrt(std::max(all_pairs, 4 * pairs));
    const double rarity = 1 / std::sqrt(pairs) - limit;
    const double shrinking = last_pairs == 0 ? 1 : rarity / (1 / std::sqrt(last_pairs) - limit);
    const double later = std::pow(rarity * std::pow(shrinking, rounds) + limit, -2);
    const double each =
        plan.slot_count <= narrow_partition::capacity ? tuning::likely_pair : tuning::likely_wide_pair;
    return cost_of_pass *
           (nanoseconds::join * forward_share * static_cast<double>(plan.steps.size()) + each * later);
  }
};

}  // namespace netrel::detail
