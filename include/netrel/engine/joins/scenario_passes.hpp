#pragma once

#include <algorithm>

#include <netrel/engine/joins/branch_pass.hpp>
#include <netrel/engine/sweep/side_by_side.hpp>
#include <netrel/engine/tree/service_plan.hpp>

namespace netrel::detail {

/// Everything that a pass finds is a mean, so with exclusive risks it is the mean over one pass for each and
/// a last one for none. What is at stake with such a risk is its pass's unserved demand, less that of the
/// last. The last element is up while none strikes.
template <ring T>
class scenario_passes {
 public:
  scenario_passes(const service_plan& plan, const pruning& rule, const buffer<weights<T>>& elements,
                  const buffer<T>& demands)
      : plan_(plan),
        rule_(rule),
        elements_(elements),
        demands_(demands),
        count_(plan.scenarios.struck.size()) {}

  service_masses<T> run(supervisor& guard) && {
    const std::size_t n = plan_.cut.vertex_count;
    sum_ = {{n, {T(0), T(0)}},
            {demands_.empty() ? 0 : elements_.size(), T(0)},
            buffer<double>(rule_.chances.empty() ? 0 : n)};
    double most_states = 0;
    for (const join_step& step : plan_.joins.steps) most_states = std::max(most_states, step.states);
    for_each_result<item>(
        {"serving in each scenario", count_ + 1, std::max(sum_.nodes.size(), elements_.size()),
         2000 * most_states},
        guard, [this](std::size_t scenario, item* items, supervisor& own) { compute(scenario, items, own); },
        [this](std::size_t scenario, item* items) { add(scenario, items); });
    return std::move(sum_);
  }

 private:
  /// Entry i of each of a pass's lists.
  struct item {
    weights<T> node{T(0), T(0)};
    T at_stake = T(0);
    double left_out = 0;
    double pairs = 0;
  };

  void compute(std::size_t scenario, item* items, supervisor& guard) const {
    buffer<weights<T>> elements = elements_;
    pruning rule = rule_;
    const buffer<element_id> struck =
        scenario < count_ ? plan_.scenarios.struck[scenario] : buffer<element_id>();
    for (const element_id e : struck) {
      elements[e] = {T(0), T(1)};
      if (!rule.chances.empty()) rule.chances[e] = impossible<double>();
    }
    const service_masses<T> found =
        branch_pass<T>(plan_.cut, elements, demands_).run(plan_.joins, rule, guard);
    for (std::size_t v = 0; v < found.nodes.size(); ++v) items[v].node = found.nodes[v];
    for (std::size_t e = 0; e < found.at_stake.size(); ++e) items[e].at_stake = found.at_stake[e];
    for (const element_id e : struck) items[e].at_stake = T(0);
    for (std::size_t v = 0; v < found.left_out.size(); ++v) items[v].left_out = found.left_out[v];
    items[0].pairs = found.pairs;
  }

  void add(std::size_t scenario, const item* items) {
    const element_id risk = plan_.scenarios.first + static_cast<element_id>(scenario);
    const T weight = scenario < count_ ? elements_[risk].down : elements_.back().up;
    T unserved(0);
    for (std::size_t v = 0; v < sum_.nodes.size(); ++v) {
      sum_.nodes[v].up += T(weight * items[v].node.up);
      sum_.nodes[v].down += T(weight * items[v].node.down);
      if (!demands_.empty()) unserved += T(demands_[v] * items[v].node.down);
    }
    for (element_id e = 0; e < sum_.at_stake.size(); ++e) sum_.at_stake[e] += T(weight * items[e].at_stake);
    if (!demands_.empty() && scenario < count_) sum_.at_stake[risk] = unserved;
    for (element_id e = plan_.scenarios.first; !demands_.empty() && scenario == count_ && e < risk; ++e)
      sum_.at_stake[e] = sum_.at_stake[e] - unserved;
    for (std::size_t v = 0; v < sum_.left_out.size(); ++v)
      sum_.left_out[v] += items[v].left_out * (scenario < count_ ? rule_.chances[risk].down : 1);
    sum_.pairs = std::max(sum_.pairs, items[0].pairs + static_cast<double>(count_));
  }

  const service_plan& plan_;
  const pruning& rule_;
  const buffer<weights<T>>& elements_;
  const buffer<T>& demands_;
  std::size_t count_;
  service_masses<T> sum_{};
};

/// `demands` may be empty, and need not cover the vertices that the lowering has added.
template <ring T>
service_masses<T> pass_there_and_back(const service_plan& plan, const pruning& rule,
                                      const buffer<weights<T>>& elements, buffer<T> demands,
                                      supervisor& guard) {
  while (!demands.empty() && demands.size() < plan.cut.vertex_count) demands.push_back(T(0));
  return plan.scenarios.struck.empty()
             ? branch_pass<T>(plan.cut, elements, std::move(demands)).run(plan.joins, rule, guard)
             : scenario_passes<T>(plan, rule, elements, demands).run(guard);
}
NETREL_DETAIL_PRECOMPILED(pass_there_and_back<double>);

}  // namespace netrel::detail
