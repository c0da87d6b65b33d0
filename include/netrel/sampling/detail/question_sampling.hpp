#pragma once

#include <memory>
#include <optional>

#include <netrel/engine/tree/lowering.hpp>
#include <netrel/sampling/detail/network_draws.hpp>
#include <netrel/sampling/detail/sampling_run.hpp>
#include <netrel/sampling/estimate.hpp>

namespace netrel::detail {

/// A sample has two parts. While no trigger is down, two-way links have the merge process, and among one-way
/// links nothing is down at all. The rest is plain draws in which a trigger is.
class two_part_sampler {
 public:
  two_part_sampler(const posed_question<double>& asked, const supervisor& guard)
      : asked_(asked), draws_(asked, asked.g.has_one_way_edges()) {
    if (asked.g.has_one_way_edges()) return;
    reduced_ = std::make_shared<const reduction>(reduce(as_terminals(asked), asked.given.size()));
    calm_.emplace(*reduced_, asked.given, guard);
  }

  [[nodiscard]] sampling_facts facts() const {
    const sampling_facts calm = calm_ ? calm_->facts() : sampling_facts{.bounds = {{}, {}}};
    const auto [quiet, triggered] = draws_.triggered();
    const double unseen = 3 * triggered / plain_draws;
    return {quiet * calm.exactly_down,
            quiet * calm.hidden_up + unseen,
            quiet * calm.hidden_down + unseen,
            {mix(calm.bounds.lower, impossible<double>()), calm.bounds.upper}};
  }

  probability<double> operator()(random_source& random) {
    int working = 0;
    for (int i = 0; i < plain_draws; ++i) working += serves_all(asked_, draws_.draw(random, true)) ? 1 : 0;
    return mix(calm_ ? (*calm_)(random) : probability<double>(),
               sides(working / double{plain_draws}, (plain_draws - working) / double{plain_draws}));
  }

 private:
  static constexpr int plain_draws = 4;

  [[nodiscard]] probability<double> mix(const probability<double>& calm,
                                        const probability<double>& rest) const {
    const auto [quiet, triggered] = draws_.triggered();
    return sides(quiet * calm.up + triggered * rest.up, quiet * calm.down + triggered * rest.down);
  }

  const posed_question<double>& asked_;
  network_draws draws_;
  std::shared_ptr<const reduction> reduced_;  // all copies of `calm_` refer to it
  std::optional<merge_sampler> calm_;
};

template <on_demand>
estimate estimate_of(posed_question<double> asked, const estimate_options& settings) {
  constexpr std::uint64_t first_round = 4096;
  require_sound(settings, "estimate_reliability");
  supervisor guard(settings.limits);
  drop_idle_directions(asked);
  const auto certainly = [](const probability<double>& p) {
    return estimate{p.up, p.down, 0, p.down, p.down, 0, true, p.up, p.up};
  };
  const auto sample_plainly = [&](const sampling_facts& known) {
    const auto draw = [&asked, draws = network_draws(asked, false)](random_source& random) mutable {
      return serves_all(asked, draws.draw(random, false)) ? probability<double>() : impossible<double>();
    };
    return sample_until_precise(draw, known, first_round, settings, guard);
  };
  if (asked.is_plain() && asked.risks.empty()) {
    const reduction reduced = reduce(as_terminals(asked), asked.given.size());
    const merge_sampler merging(reduced, asked.given, guard);
    if (settings.method == sampler::plain) return sample_plainly({.bounds = merging.bounds});
    if (reduced.kernels.empty()) return certainly(merging.exact);
    // In a large network, the likely cuts and not the first samples answer for weak places.
    const sampling_facts known = merging.facts();
    const bool is_large = known.hidden_down > 0 && asked.g.edge_count() > 10'000;
    return sample_until_precise(merging, known, is_large ? first_round / 4 : first_round, settings, guard);
  }
  // Sampling would never be sure of what cannot happen.
  if (!can_work(asked)) return certainly(impossible<double>());
  if (!can_fail(asked)) return certainly({});
  if (settings.method == sampler::plain) return sample_plainly({});
  const two_part_sampler sampler(asked, guard);
  return sample_until_precise(sampler, sampler.facts(), first_round, settings, guard);
}

}  // namespace netrel::detail
