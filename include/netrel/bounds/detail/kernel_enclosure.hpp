#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include <netrel/bounds/detail/budgeted_sweep.hpp>
#include <netrel/bounds/detail/enclosure_types.hpp>
#include <netrel/bounds/detail/one_sided.hpp>
#include <netrel/bounds/detail/pruned_joins.hpp>
#include <netrel/engine/frontier/frontier_schedule.hpp>
#include <netrel/engine/joins/join_offers.hpp>
#include <netrel/engine/order/find_order.hpp>
#include <netrel/engine/reduce/reduction.hpp>

namespace netrel::detail {

/// One kernel's interval, narrowed round by round.
template <on_demand = void>
class kernel_enclosure {
 public:
  kernel_enclosure(problem kernel, const buffer<outcomes<extended>>& elements)
      : kernel_(std::move(kernel)),
        harmless_(links_are_harmless(kernel_, elements)),
        weights_(weigh<double_double>(kernel_, [&](element_id e) {
          const probability<double_double> p = narrow<double_double>(given_harmless(elements[e]));
          return weights<double_double>{p.up, p.down};
        })) {}

  [[nodiscard]] probability<extended> lower() const { return both(harmless_, given_harmless_.lower); }
  [[nodiscard]] probability<extended> upper() const { return both(harmless_, given_harmless_.upper); }
  [[nodiscard]] bool can_narrow() const { return can_narrow_; }

  void narrow_with(std::size_t budget, supervisor& guard) {
    if (!can_narrow_) return;
    improve_order(budget, guard);
    if (plan_.width <= wide_partition::capacity) return sweep<wide_partition>(budget, guard);
    if (plan_.width <= wider_partition::capacity) return sweep<wider_partition>(budget, guard);
    if (plan_.width <= widest_partition::capacity) return sweep<widest_partition>(budget, guard);
    can_narrow_ = false;
  }

  /// The other way: joins along a tree, which leave out unlikely states. Its rounds go on while they take no
  /// more work than a sweep with this budget would, and until the kernel's own interval meets the tolerance.
  void narrow_by_joins(std::size_t budget, double tolerance, supervisor& guard) {
    constexpr std::size_t many_states = 20'000;
    if (kernel_.is_all_terminal() && budget < many_states) return;  // there the sweep is usually quicker
    const double work = static_cast<double>(budget) * static_cast<double>(kernel_.link.size());
    if (!joins_) {
      joins_ = plan_joins(from_first_terminal(kernel_),
                          {.evaluations = 5 * forward_share,
                           .most_nanoseconds = 30 * work,
                           .rival_nanoseconds = never / 2,
                           .is_exact = false},
                          guard);
      rule_ = {pruning_for(weights_, 0).chances, 1e-10};
    }
    if (!joins_->is_possible()) return;
    const auto excess = [&] {
      const auto& [low, high] = given_harmless_;
      const auto smaller = static_cast<double>(std::min(high.down, low.up));
      return static_cast<double>(low.down - high.down) / std::max(tolerance / 2 * smaller, 1e-300);
    };
    const std::optional<limit_error> reached = limit_met_by([&] {
      narrow_in_rounds(rule_, 1e-2, [&] {
        if (joined_pairs_ >= work || excess() <= 1) return 0.0;  // a later call goes on from this threshold
        const joined_weights<double_double> kept =
            join_to_end(*joins_, *make_state_tables(*joins_, rule_, guard), weights_, guard);
        joined_pairs_ = kept.pairs;
        intersect(bounds_from(kept));
        return excess();
      });
    });
    if (reached) joined_pairs_ = HUGE_VAL;  // the sweep may still fit
  }

 private:
  void intersect(const reliability_bounds<extended>& found) {
    auto& [low, high] = given_harmless_;
    low = sides(std::max(low.up, found.lower.up), std::min(low.down, found.lower.down));
    high = sides(std::min(high.up, found.upper.up), std::max(high.down, found.upper.down));
  }

  /// The search gets about as much time as the round that follows, and keeps the best order so far.
  void improve_order(std::size_t budget, supervisor& guard) {
    const adjacency arcs(kernel_.structure);
    if (order_.vertices.empty()) order_ = greedy_order(kernel_, arcs);
    const double round = 30 * static_cast<double>(budget) * static_cast<double>(kernel_.link.size());
    order_ = search_order(arcs, kernel_, false, std::move(order_),
                          {.nanoseconds_per_state = 10 * nanoseconds::frontier_state,
                           .most_nanoseconds = std::min(round, 4e9),
                           .is_exact = false},
                          guard);
    plan_ = frontier_schedule(kernel_, arcs, order_.vertices,
                              kernel_.is_all_terminal() ? goal::all_vertices : goal::terminals);
  }

  template <boundary_state State>
  void sweep(std::size_t budget, supervisor& guard) {
    budgeted_sweep<State> within_budget(kernel_, plan_, order_.vertices[0], weights_, budget, guard);
    const auto last = run_to_end(within_budget, plan_, guard);
    const weights<double_double> found = within_budget.result_of(last);
    const extended succeeded(found.up, 0);
    const extended failed(found.down, 0);
    const extended doubted(last.decided[fate::doubted], 0);
    can_narrow_ = extended(0) < doubted;
    // The subtraction may cancel, so the success is first lowered by more than its rounding error.
    const extended certain = can_narrow_ ? succeeded * extended(1 - 1e-15) - doubted : succeeded;
    intersect({sides(certain, failed + doubted), sides(succeeded, failed)});
  }

  problem kernel_;
  probability<extended> harmless_;
  problem_weights<double_double> weights_;
  vertex_order order_;
  schedule plan_;
  reliability_bounds<extended> given_harmless_;
  bool can_narrow_ = true;
  std::optional<join_plan> joins_;
  pruning rule_;
  double joined_pairs_ = 0;
};

template <on_demand = void>
enclosure enclose_problem(const problem& whole, const std::vector<probability<double>>& given,
                          const enclosure_options& settings) {
  if (!(settings.tolerance > 0))
    reject("enclose_reliability: the tolerance ", settings.tolerance, " is not positive");
  if (settings.max_states == 0) reject("enclose_reliability: max_states is 0");
  supervisor guard(settings.limits);
  reduction reduced = reduce(whole, given.size());
  const buffer<outcomes<extended>> elements = reduced.arithmetic.elements<extended>(given);
  const probability<extended> required = reduced.arithmetic.required_are_up(elements);
  std::vector<kernel_enclosure<>> kernels;
  kernels.reserve(reduced.kernels.size());
  for (problem& kernel : reduced.kernels) kernels.emplace_back(std::move(kernel), elements);

  const auto has_lost_digits = [](const probability<double>& p) {
    return std::fpclassify(std::min(p.up, p.down)) == FP_SUBNORMAL;
  };
  const bool may_underflow = !kernels.empty() || std::any_of(given.begin(), given.end(), has_lost_digits);
  std::size_t finished = 0;
  const auto so_far = [&] {
    reliability_bounds<extended> product{required, required};
    for (const kernel_enclosure<>& kernel : kernels)
      product = {both(product.lower, kernel.lower()), both(product.upper, kernel.upper())};
    enclosure result = certify(product.lower, product.upper, given.size(), may_underflow);
    result.converged = result.relative_width <= settings.tolerance;
    result.states = finished;
    return result;
  };
  const auto narrow_all = [&] {
    for (std::size_t budget = 256; finished < settings.max_states;) {
      const enclosure now = so_far();
      if (now.converged || std::none_of(kernels.begin(), kernels.end(),
                                        [](const kernel_enclosure<>& k) { return k.can_narrow(); }))
        break;
      // The width falls at least as fast as the budget rises, and more often as its square.
      if (finished > 0)
        budget *= static_cast<std::size_t>(
            std::clamp(std::ceil(std::pow(now.relative_width / settings.tolerance, 0.6)), 2.0, 5.0));
      budget = std::min(budget, settings.max_states);
      // Joins know no budget of states, and the first sweep is often enough.
      if (finished > 0 && settings.max_states == SIZE_MAX) {
        for (kernel_enclosure<>& kernel : kernels) {
          if (kernel.can_narrow())
            kernel.narrow_by_joins(budget, settings.tolerance / static_cast<double>(kernels.size()), guard);
        }
        if (so_far().converged) break;
      }
      for (kernel_enclosure<>& kernel : kernels) kernel.narrow_with(budget, guard);
      finished = budget;
      if (finished > 1000 && so_far().relative_width < 4 * static_cast<double>(given.size() + 8) * 0x1p-52)
        break;  // only rounding is left
    }
  };
  limit_met_by([&] { guard.on_every_rank(narrow_all); });
  return so_far();
}

}  // namespace netrel::detail
