#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include <netrel/engine/reduce/reduction.hpp>
#include <netrel/engine/tree/lowering.hpp>
#include <netrel/sampling/detail/cheap_bounds.hpp>
#include <netrel/sampling/detail/merge_process.hpp>
#include <netrel/sampling/detail/network_draws.hpp>
#include <netrel/sampling/detail/summary.hpp>

namespace netrel::detail {

/// For independent failures of two-way links. What the reductions solve is exact; the kernels are
/// independent, and are sampled one by one.
class merge_sampler {
 public:
  /// Nothing ever fails.
  merge_sampler() = default;

  merge_sampler(const posed_question<double>& asked, const unlisted_goal& goal, const supervisor& guard)
      : reduced_(std::make_shared<const reduction>(reduce(as_terminals(asked), asked.given.size()))) {
    const buffer<outcomes<extended>> elements = reduced_->arithmetic.elements<extended>(asked.given);
    probability<extended> outside = reduced_->arithmetic.required_are_up(elements);
    double all_links = 0;
    for (const problem& kernel : reduced_->kernels) all_links += static_cast<double>(kernel.link.size());
    for (const problem& kernel : reduced_->kernels) {
      outside = both(outside, links_are_harmless(kernel, elements));
      std::vector<probability<double>> chance;
      for (const buffer<element_id>* list : {&kernel.link, &kernel.node}) {
        for (const element_id e : *list)
          chance.push_back(e == none ? probability<double>() : narrow<double>(given_harmless(elements[e])));
      }
      add_kernel(kernel, chance,
                 {goal.share, goal.work * static_cast<double>(kernel.link.size()) / all_links}, guard);
    }
    exact_ = narrow<double>(outside);
    facts_ = {exact_.up * (processes_.size() > 1 ? 2 : facts_.range),
              exact_.up * facts_.listed,
              exact_.up > 0 ? exact_.up * facts_.unlisted : 0,
              {both(exact_, facts_.bounds.lower), both(exact_, facts_.bounds.upper)}};
  }

  [[nodiscard]] const sampling_facts& facts() const { return facts_; }

  probability<double> operator()(random_source& random) {
    probability<double> product = exact_;
    for (merge_process& process : processes_) product = both(product, process.sample(random));
    return product;
  }

 private:
  void add_kernel(const problem& kernel, const std::vector<probability<double>>& chance,
                  const unlisted_goal& goal, const supervisor& guard) {
    constexpr double least_share = 3e-4;
    likely_cuts likely = find_likely_cuts(kernel, birth_rates(chance), least_share, guard, goal);
    const double listed = std::exp(-likely.total_rate);
    const double unlisted = likely.unlisted;
    probability<double> at_least = reliability_at_least(kernel, chance);
    if (listed + unlisted < at_least.down) at_least = down(listed + unlisted);
    facts_.bounds = {both(facts_.bounds.lower, at_least),
                     both(facts_.bounds.upper, reliability_at_most(likely.cuts, chance.size()))};
    const bool is_split = processes_.emplace_back(kernel, chance, std::move(likely)).counts_cuts_apart();
    facts_.range = merge_process::range;
    facts_.listed += listed;
    facts_.unlisted += is_split ? unlisted : listed + unlisted;
  }

  std::shared_ptr<const reduction> reduced_;  // the processes of all copies refer to it
  probability<double> exact_;
  std::vector<merge_process> processes_;
  sampling_facts facts_{0, 0, 0, {{}, {}}};
};

/// For any question. A sample has two parts. While no trigger is down, two-way links have the merge process,
/// and among one-way links nothing is down at all. The rest is plain draws in which a trigger is.
class question_sampler {
 public:
  question_sampler(const posed_question<double>& asked, const unlisted_goal& goal, const supervisor& guard)
      : asked_(asked),
        draws_(asked, asked.g.has_one_way_edges()),
        quiet_(asked.g.has_one_way_edges() ? merge_sampler() : merge_sampler(asked, goal, guard)) {}

  [[nodiscard]] sampling_facts facts() const {
    const sampling_facts& own = quiet_.facts();
    const auto [quiet, triggered] = draws_.triggered();
    return {quiet * own.range + triggered / plain_draws,
            quiet * own.listed + triggered / plain_draws,
            quiet > 0 ? quiet * own.unlisted : 0,
            {mix(own.bounds.lower, impossible<double>()), own.bounds.upper}};
  }

  probability<double> operator()(random_source& random) {
    int working = 0;
    for (int i = 0; i < plain_draws && draws_.triggered().down > 0; ++i)
      working += serves_all(asked_, draws_.draw(random, true)) ? 1 : 0;
    return mix(quiet_(random),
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
  merge_sampler quiet_;
};

}  // namespace netrel::detail
