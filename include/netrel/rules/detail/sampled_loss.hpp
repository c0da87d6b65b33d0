#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include <netrel/rules/detail/best_first.hpp>
#include <netrel/sampling/detail/summary.hpp>

namespace netrel::detail {

/// Draws states from the open boxes alone. All else is proved, so no sample can move the result by more than
/// their probability.
template <on_demand = void>
class open_box_sampler {
 public:
  explicit open_box_sampler(best_first<>& search) : work_(search.work), known_(search.bounds()) {
    running_mass_.reserve(work_.open.size());
    for (const open_box<double>& box : work_.open) {
      running_mass_.push_back(mass_ += box.mass);
      has_undecided_ = has_undecided_ || !box.least.fails;
    }
  }

  /// The first counter is for states that fail in an undecided box, and the second for those that work.
  void draw(random_source& random, unsigned worker, sample_tally& sums, std::uint32_t* counters) {
    const auto place =
        std::lower_bound(running_mass_.begin(), running_mass_.end() - 1, random.uniform() * mass_);
    const open_box<double>& from = work_.open[static_cast<std::size_t>(place - running_mass_.begin())];
    state_box& state = work_.box_of(worker, from.id);
    for (std::uint32_t c = 0; c < state.size(); ++c) {
      if (state[c].is_free())
        state[c].best = state[c].worst = work_.space().level_at(c, state[c], random.uniform());
    }
    const state_loss<double> loss = work_.examine(worker, &from.least, &work_.greatest());
    if (!from.least.fails) ++counters[loss.fails ? 0 : 1];
    const double share =
        (static_cast<double>(work_.tally.loss) + mass_ * (loss.amount - from.least.amount)) / scale();
    sums.down.add(share);
    sums.up.add(1 - share);
  }

  [[nodiscard]] loss_estimate result(const sample_tally& sums, const std::vector<std::uint64_t>& counts,
                                     const estimate_options& settings) const {
    const sample_tally chances{two_values(work_.tally.works, counts[1], sums.samples),
                               two_values(work_.tally.fails, counts[0], sums.samples), sums.samples};
    const estimate chance =
        summarise(chances, {.range = has_undecided_ ? mass_ : 0, .bounds = known_}, settings);
    const double least = known_.expected_loss_lower / scale();
    const double most = known_.expected_loss_upper / scale();
    const estimate share = summarise(
        sums,
        {.range = mass_ * work_.greatest().amount / scale(), .bounds = {sides(0.0, most), sides(1.0, least)}},
        settings);
    // Where amounts are lost, nobody asks for the digits of a small chance that none is.
    const bool converged =
        work_.rule().is_yes_or_no
            ? chance.converged
            : share.converged &&
                  (chance.converged || chance.standard_error <= settings.tolerance * chance.down);
    return {chance,
            share.down * scale(),
            share.standard_error * scale(),
            share.unreliability_confidence_lower * scale(),
            share.unreliability_confidence_upper * scale(),
            sums.samples,
            converged};
  }

 private:
  /// Makes the loss a probability that is plainly the smaller side.
  [[nodiscard]] double scale() const { return 4 * work_.greatest().amount; }

  /// Of samples that are all `proved`, and more by the open mass in so many hits.
  [[nodiscard]] moments two_values(const extended& proved, std::uint64_t hits, std::uint64_t samples) const {
    const extended high = proved + extended(mass_);
    const extended with(static_cast<double>(hits));
    const extended without(static_cast<double>(samples - hits));
    return {with * high + without * proved, with * high * high + without * proved * proved};
  }

  splitting<double>& work_;
  const loss_enclosure& known_;
  std::vector<double> running_mass_;
  double mass_ = 0;
  bool has_undecided_ = false;
};

/// For when nothing is left to draw.
inline loss_estimate certain_estimate(const loss_tally<double>& sums, const loss_enclosure& known) {
  return {{static_cast<double>(sums.works), static_cast<double>(sums.fails), 0, known.upper.down,
           known.lower.down, 0, true, known.lower.up, known.upper.up, estimate_basis::bounds},
          static_cast<double>(sums.loss),
          0,
          known.expected_loss_lower,
          known.expected_loss_upper,
          0,
          true};
}

/// Splits and samples by turns. Each stage does four times as much of both, and its samples replace those
/// before it, since less is open. Once memory is full, it only samples.
template <on_demand = void>
loss_estimate sampled_loss(const state_space<double>& space, const judge<double>& rule,
                           outside_bounds outside, const estimate_options& settings, supervisor& guard) {
  constexpr std::uint64_t first_stage = 256;
  constexpr std::uint64_t samples_per_box = 2;
  require_sound(settings, "the estimate");
  best_first<> search(space, rule, outside, guard);
  if (!search.work.greatest().fails) search.refine(0, UINT64_MAX);  // only the roots are left to judge
  std::optional<loss_estimate> best;
  std::uint64_t drawn = 0;
  bool may_split = settings.method != sampler::plain;
  for (std::uint64_t stage = first_stage; drawn < settings.max_samples && !(best && best->converged);
       stage *= 4) {
    const std::uint64_t left = settings.max_samples - drawn;
    may_split = may_split && search.refine(settings.tolerance, std::min(stage, left) / samples_per_box);
    if (search.work.open.empty()) {
      best = certain_estimate(search.work.tally, search.bounds());
      break;
    }
    estimate_options own = settings;
    own.seed = scramble(settings.seed) + stage;
    own.max_samples = may_split && left / 5 >= stage ? stage : left;
    open_box_sampler<> rest(search);
    std::optional<loss_estimate> latest;
    const auto draw = [&](random_source& random, unsigned worker, sample_tally& sums,
                          std::uint32_t* counters) { rest.draw(random, worker, sums, counters); };
    const auto is_done = [&](const sample_tally& sums, const std::vector<std::uint64_t>& counts) {
      latest = rest.result(sums, counts, settings);
      guard.tell("sampling",
                 static_cast<double>(drawn + sums.samples) / static_cast<double>(settings.max_samples));
      return latest->converged;
    };
    const std::optional<limit_error> reached = limit_met_by(
        [&] { sample_in_rounds({std::max(first_stage / 2, stage / 8), 2, draw, is_done}, own, guard); });
    if (!latest && !best) throw limit_error(reached.value());
    if (!latest) break;
    drawn += latest->samples;
    if (!best || latest->converged || latest->standard_error <= best->standard_error) best = latest;
    if (latest->samples < own.max_samples) break;
  }
  best.value().samples = best.value().reliability.samples = drawn;
  best.value().avoidable = search.avoidable();
  return std::move(best.value());
}
NETREL_DETAIL_PRECOMPILED(sampled_loss<>);

}  // namespace netrel::detail
