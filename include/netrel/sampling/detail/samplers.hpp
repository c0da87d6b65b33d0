#pragma once

#include <algorithm>
#include <vector>

#include <netrel/engine/reduce/reduction.hpp>
#include <netrel/sampling/detail/cheap_bounds.hpp>
#include <netrel/sampling/detail/merge_process.hpp>

namespace netrel::detail {

/// What is known about the samples before any is drawn.
struct sampling_facts {
  double exactly_down = 0;  ///< the part of the unreliability that is not sampled
  double hidden_up = 0;     ///< what one sample of a kind that is never drawn could add to the reliability
  double hidden_down = 0;   ///< and to the unreliability
  reliability_bounds<double> bounds{};  ///< but for rounding
};

/// What the reductions solve is exact; the kernels are independent, and are sampled one by one.
struct merge_sampler {
  probability<double> exact;
  std::vector<merge_process> processes;
  reliability_bounds<double> bounds{{}, {}};

  merge_sampler(const reduction& reduced, const std::vector<probability<double>>& given,
                const supervisor& guard) {
    constexpr double least_share = 3e-4;
    const buffer<outcomes<extended>> elements = reduced.arithmetic.elements<extended>(given);
    probability<extended> outside = reduced.arithmetic.required_are_up(elements);
    for (const problem& kernel : reduced.kernels) {
      outside = both(outside, links_are_harmless(kernel, elements));
      std::vector<probability<double>> chance;
      for (const buffer<element_id>* list : {&kernel.link, &kernel.node}) {
        for (const element_id e : *list)
          chance.push_back(e == none ? probability<double>() : narrow<double>(given_harmless(elements[e])));
      }
      likely_cuts likely = find_likely_cuts(kernel, birth_rates(chance), least_share, guard);
      bounds = {both(bounds.lower, reliability_at_least(kernel, chance)),
                both(bounds.upper, reliability_at_most(likely.cuts, chance.size()))};
      processes.emplace_back(kernel, chance, std::move(likely));
    }
    exact = narrow<double>(outside);
    bounds = {both(exact, bounds.lower), both(exact, bounds.upper)};
  }

  [[nodiscard]] sampling_facts facts() const {
    const bool hides =
        std::any_of(processes.begin(), processes.end(), std::mem_fn(&merge_process::may_miss_successes));
    double hidden_down = 0;
    for (const merge_process& process : processes) hidden_down += exact.up * process.hidden_down();
    return {exact.down, hides ? 2 * exact.up : 0, hidden_down, bounds};
  }

  probability<double> operator()(random_source& random) {
    probability<double> product = exact;
    for (merge_process& process : processes) product = both(product, process.sample(random));
    return product;
  }
};

}  // namespace netrel::detail
