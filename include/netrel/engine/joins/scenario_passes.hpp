#pragma once

#include <algorithm>

#include <netrel/engine/joins/service_pass.hpp>
#include <netrel/engine/sweep/side_by_side.hpp>

namespace netrel::detail {

template <ring T>
struct pass_result : service_masses<T> {
  buffer<double> left_out;  ///< by part
  double pairs;
};

template <ring T>
pass_result<T> pass_once(const join_plan& plan, const pruning& rule, const buffer<weights<T>>& elements,
                         const buffer<T>& demands, supervisor& guard) {
  service_pass<T> pass(plan, rule, elements, demands, guard);
  buffer<double> left_out = pass.forward();
  const double pairs = pass.pairs();
  return {std::move(pass).backward(), std::move(left_out), pairs};
}

/// Everything that a pass finds is a mean, so with exclusive risks it is the mean over one pass for each and
/// a last one for none. What is at stake with such a risk is its pass's unserved demand, less that of the
/// last. The last element is up while none strikes.
template <ring T>
class scenario_passes {
 public:
  scenario_passes(const join_plan& plan, const pruning& rule, const buffer<weights<T>>& elements,
                  const buffer<T>& demands)
      : plan_(plan),
        rule_(rule),
        elements_(elements),
        demands_(demands),
        count_(plan.whole.scenarios.size()) {}

  pass_result<T> run(supervisor& guard) && {
    sum_ = {{{plan_.slot.size(), {T(0), T(0)}}, {demands_.empty() ? 0 : elements_.size(), T(0)}},
            buffer<double>(plan_.last_steps.size()),
            0};
    double most_states = 0;
    for (const join_step& step : plan_.steps) most_states = std::max(most_states, step.states);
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
        scenario < count_ ? plan_.whole.scenarios[scenario] : buffer<element_id>();
    for (const element_id e : struck) {
      elements[e] = {T(0), T(1)};
      if (!rule.chances.empty()) rule.chances[e] = impossible<double>();
    }
    const pass_result<T> found = pass_once(plan_, rule, elements, demands_, guard);
    for (std::size_t v = 0; v < found.nodes.size(); ++v) items[v].node = found.nodes[v];
    for (std::size_t e = 0; e < found.at_stake.size(); ++e) items[e].at_stake = found.at_stake[e];
    for (const element_id e : struck) items[e].at_stake = T(0);
    for (std::size_t part = 0; part < found.left_out.size(); ++part)
      items[part].left_out = found.left_out[part];
    items[0].pairs = found.pairs;
  }

  void add(std::size_t scenario, const item* items) {
    const element_id risk = plan_.whole.first_scenario + static_cast<element_id>(scenario);
    const T weight = scenario < count_ ? elements_[risk].down : elements_.back().up;
    T unserved(0);
    for (std::size_t v = 0; v < sum_.nodes.size(); ++v) {
      sum_.nodes[v].up += T(weight * items[v].node.up);
      sum_.nodes[v].down += T(weight * items[v].node.down);
      if (!demands_.empty()) unserved += T(demands_[v] * items[v].node.down);
    }
    for (element_id e = 0; e < sum_.at_stake.size(); ++e) sum_.at_stake[e] += T(weight * items[e].at_stake);
    if (!demands_.empty() && scenario < count_) sum_.at_stake[risk] = unserved;
    for (element_id e = plan_.whole.first_scenario; !demands_.empty() && scenario == count_ && e < risk; ++e)
      sum_.at_stake[e] = sum_.at_stake[e] - unserved;
    for (std::size_t part = 0; !rule_.chances.empty() && part < sum_.left_out.size(); ++part)
      sum_.left_out[part] += items[part].left_out * (scenario < count_ ? rule_.chances[risk].down : 1);
    sum_.pairs = std::max(sum_.pairs, items[0].pairs + static_cast<double>(count_));
  }

  const join_plan& plan_;
  const pruning& rule_;
  const buffer<weights<T>>& elements_;
  const buffer<T>& demands_;
  std::size_t count_;
  pass_result<T> sum_{};
};

/// `demands` may be empty, and need not cover the vertices that the lowering has added.
template <ring T>
pass_result<T> pass_there_and_back(const join_plan& plan, const pruning& rule, buffer<weights<T>> elements,
                                   buffer<T> demands, supervisor& guard) {
  while (!demands.empty() && demands.size() < plan.slot.size()) demands.push_back(T(0));
  for (const auto [follower, leader] : plan.whole.followers) {
    if (!demands.empty()) demands[leader] += std::exchange(demands[follower], T(0));
  }
  pass_result<T> found = plan.whole.scenarios.empty()
                             ? pass_once(plan, rule, elements, demands, guard)
                             : scenario_passes<T>(plan, rule, elements, demands).run(guard);
  for (const auto [follower, leader] : plan.whole.followers) found.nodes[follower] = found.nodes[leader];
  return found;
}
NETREL_DETAIL_PRECOMPILED(pass_there_and_back<double>);

}  // namespace netrel::detail
