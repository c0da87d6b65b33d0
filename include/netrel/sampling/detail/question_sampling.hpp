#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include <netrel/bounds/detail/one_sided.hpp>
#include <netrel/bounds/enclosure.hpp>
#include <netrel/sampling/detail/samplers.hpp>
#include <netrel/sampling/estimate.hpp>

namespace netrel::detail {

/// One estimate. Samples cannot tell how much they have missed, so it converges only once that is limited in
/// one of three ways: by the range of a sample, by a bound on the cuts that are not listed, or by an
/// enclosure. The last two get ever more counted work, for as long as sampling alone would take more.
template <on_demand = void>
class estimation {
 public:
  estimation(const posed_question<double>& asked, const estimate_options& settings)
      : asked_(asked),
        settings_(settings),
        guard_(settings.limits),
        sample_seconds_(1e-9 * nanoseconds::merge_sample * static_cast<double>(asked.given.size())) {}

  estimate run() && {
    const bool is_plain = settings_.method == sampler::plain;
    sampler_.emplace(asked_, goal(is_plain ? 0 : 1, 0), guard_);
    known_ = sampler_->facts();
    if (is_plain) return sample_plainly();
    if (known_.range == 0) return certain(known_.bounds.lower);
    sample(*sampler_, first_round);
    const double most_seconds = std::clamp(static_cast<double>(settings_.max_samples) * sample_seconds_,
                                           5 * first_seconds, last_seconds);
    const std::optional<limit_error> reached = limit_met_by([&] {
      for (double seconds = first_seconds; seconds <= most_seconds && is_worth(seconds);) {
        enclose(seconds);
        if (is_worth(seconds) && !asked_.g.has_one_way_edges()) list_more_cuts(seconds);
        seconds *= 5;
      }
      if (!result_.converged && result_.samples < settings_.max_samples)
        sample(*sampler_, settings_.max_samples);
    });
    if (reached && reached->cause() != limit::time) throw limit_error(*reached);
    return result_;
  }

  static estimate certain(const probability<double>& p) {
    return {p.up, p.down, 0, p.down, p.down, 0, true, p.up, p.up, estimate_basis::bounds};
  }

 private:
  static constexpr std::uint64_t first_round = 1024;
  static constexpr double first_seconds = 0.02;
  static constexpr double last_seconds = 13;

  [[nodiscard]] double smaller_side() const { return std::min(result_.up, result_.down); }

  /// `part` is the smaller side as a part of the listed cuts' sum.
  [[nodiscard]] unlisted_goal goal(double part, double seconds) const {
    constexpr double least_arcs_for_a_link = 2000;
    const double arcs = seconds * 1e9 / nanoseconds::search_arc +
                        least_arcs_for_a_link * static_cast<double>(asked_.g.edge_count());
    return {settings_.tolerance * part / 2, part > 0 ? arcs : 0};
  }

  /// Whether so many samples could meet the tolerance, if they varied as those so far have.
  [[nodiscard]] bool would_do(double samples) const {
    const auto n = static_cast<double>(tally_.samples);
    const double seen = (result_.down < result_.up ? tally_.down : tally_.up).standard_error(n);
    return widened_error(seen * std::sqrt(n / samples), known_.unseen(samples)) <=
           settings_.tolerance * smaller_side();
  }

  /// Whether sampling alone would take several times as long as this try.
  [[nodiscard]] bool is_worth(double seconds) const {
    const double samples =
        std::min(5 * seconds / sample_seconds_, static_cast<double>(settings_.max_samples));
    return !result_.converged && !would_do(samples);
  }

  void enclose(double seconds) {
    options limits = with_allowance(guard_.remaining(), seconds);
    limits.engine = engine::automatic;
    reliability_bounds<double> found;
    guard_.spread(1, &found, sizeof found, [&](std::size_t, unsigned) {
      if (has_strict_arithmetic())
        limit_met_by(
            [&] { found = enclosure_of(asked_, {.tolerance = settings_.tolerance, .limits = limits}); });
    });
    intersect(known_.bounds, found);
    result_ = summarise(tally_, known_, settings_);
    guard_.on_every_rank([&] { guard_.check(); });
  }

  /// Other cuts make other samples, so those start again.
  void list_more_cuts(double seconds) {
    std::optional<question_sampler> better;
    guard_.on_every_rank([&] {
      better.emplace(asked_, goal(std::min(1.0, smaller_side() / known_.listed), seconds), guard_);
    });
    sampling_facts facts = better->facts();
    if (!(facts.unlisted < known_.unlisted / 2)) return;
    intersect(facts.bounds, known_.bounds);
    known_ = facts;
    sample(sampler_.emplace(std::move(*better)), first_round);
  }

  estimate sample_plainly() {
    known_ = {.bounds = known_.bounds};
    const auto draw = [this, draws = network_draws(asked_, false)](random_source& random) mutable {
      return serves_all(asked_, draws.draw(random, false)) ? probability<double>() : impossible<double>();
    };
    sample(draw, settings_.max_samples);
    return result_;
  }

  /// `prototype` draws one sample, and each thread gets a copy.
  template <std::invocable<random_source&> Sampler>
  void sample(const Sampler& prototype, std::uint64_t most) {
    std::vector<Sampler> samplers(guard_.threads(), prototype);
    const auto draw = [&](random_source& random, unsigned worker, sample_tally& tally,
                          std::uint32_t* /*counters*/) {
      const probability<double> x = samplers[worker](random);
      tally.up.add(x.up);
      tally.down.add(x.down);
    };
    const auto is_done = [&](const sample_tally& all, const std::vector<std::uint64_t>& /*counts*/) {
      result_ = summarise(tally_ = all, known_, settings_);
      const double precision =
          settings_.tolerance * smaller_side() / std::max(result_.standard_error, 1e-308);
      guard_.tell("sampling", precision * precision);
      return result_.converged || is_out_of_reach();
    };
    sample_in_rounds({first_round, 0, draw, is_done},
                     {.seed = settings_.seed, .max_samples = std::min(most, settings_.max_samples)}, guard_);
  }

  /// Even all samples would leave far too much unseen. Plain ones have shown nothing of the value by then.
  [[nodiscard]] bool is_out_of_reach() const {
    constexpr std::uint64_t enough_for_a_guess = 16'384;
    return settings_.method != sampler::plain && tally_.samples >= enough_for_a_guess &&
           known_.unseen(static_cast<double>(settings_.max_samples)) >
               100 * settings_.tolerance * smaller_side();
  }

  const posed_question<double>& asked_;
  const estimate_options& settings_;
  supervisor guard_;
  double sample_seconds_;
  std::optional<question_sampler> sampler_;
  sampling_facts known_;
  sample_tally tally_;
  estimate result_;
};

template <on_demand>
estimate estimate_of(posed_question<double> asked, const estimate_options& settings) {
  require_sound(settings, "estimate_reliability");
  drop_idle_directions(asked);
  // Sampling would never be sure of what cannot happen.
  if (!can_work(asked)) return estimation<>::certain(impossible<double>());
  if (!can_fail(asked)) return estimation<>::certain({});
  return estimation<>(asked, settings).run();
}

}  // namespace netrel::detail
