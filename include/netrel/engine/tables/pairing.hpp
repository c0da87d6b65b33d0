#pragma once

#include <algorithm>
#include <tuple>
#include <utility>

#include <netrel/core/detail/function_ref.hpp>
#include <netrel/engine/sweep/run_sweep.hpp>
#include <netrel/engine/tables/state_tables.hpp>

// What all kinds of state share: which vertices of the scope are down, and how likely a state is.

namespace netrel::detail {

struct weighed_shape : table_shape {
  buffer<double> shares{};  ///< the masses by the pruning's chances, if there is any
};

/// Calls `add(whether the link connects, the vertices that are down)` for each state, and notes the rest in
/// `made`. The first state has the leaf's element up, and the second has it down.
inline void for_each_leaf_state(const join_plan& plan, const join_step& step, const pruning& rule,
                                weighed_shape& made, function_ref<void(bool, slot_set)> add) {
  const auto note = [&](table_shape::outcome outcome, bool connects, slot_set absent) {
    add(connects, absent);
    made.outcomes.push_back(outcome);
    ++made.size;
    if (rule.chances.empty()) return;
    const probability<double> p = step.element == none ? probability<double>() : rule.chances[step.element];
    made.shares.push_back((outcome == table_shape::down ? 0 : p.up) +
                          (outcome == table_shape::up ? 0 : p.down));
  };
  note(table_shape::up, step.link != none, 0);
  if (step.link != none && step.element != none) note(table_shape::down, false, 0);
  slot_set fallible = 0;
  for (const vertex_id v : step.scope) fallible |= plan.whole.node[v] != none ? only_slot(plan.slot[v]) : 0;
  for (slot_set absent = fallible; absent != 0; absent = (absent - 1) & fallible)
    note(step.link == none ? table_shape::down : table_shape::either, false, absent);
}

/// Chooses the pairs of a join. Two states make one if they agree on which of their shared vertices are up,
/// and are likely enough together.
class pairing {
 public:
  /// A table, and which of some slots are down in a state of it.
  struct side {
    const weighed_shape& table;
    function_ref<slot_set(std::size_t, slot_set)> absent_among;
  };

  pairing(const join_plan& plan, const join_step& step, const pruning& rule, side a, side b)
      : plan_(plan), step_(step), rule_(rule), a_(a), b_(b) {
    threshold_ = a.table.size * b.table.size > rule.few_pairs ? rule.threshold : 0;
    const join_step& first = plan.steps[step.larger];
    const join_step& second = plan.steps[step.smaller];
    const vertex_id weighed = std::min(first.weighed, second.weighed);
    for (const vertex_id v : first.scope) {
      if (plan.whole.node[v] != none && v != weighed) note(unweighed_in_a_, v);
    }
    for (const vertex_id v : second.scope) {
      if (plan.whole.node[v] == none) continue;
      const bool is_shared = std::binary_search(first.scope.begin(), first.scope.end(), v);
      if (is_shared) shared_ |= only_slot(plan.slot[v]);
      if (!is_shared && v != weighed) note(unweighed_in_b_, v);
    }
  }

  /// Fills in the partners, the runs, the stretches and what is left out. Returns the number of pairs.
  std::size_t choose(table_shape& out, supervisor& guard) const {
    const bool takes_all = shared_ == 0 && threshold_ == 0;
    out.partners.reserve(b_.table.size);
    for (std::uint32_t i = 0; takes_all && i < b_.table.size; ++i) out.partners.push_back(i);
    const std::uint64_t pairs =
        takes_all ? std::uint64_t{a_.table.size} * b_.table.size : choose_runs(out, guard);
    if (pairs >= none)
      refuse(limit::size, describe_sweep(plan_.width()), " joins over ", none, " pairs of states");
    out.divide(a_.table.size);
    guard.spend(
        time_to_join(plan_.steps[step_.larger], plan_.steps[step_.smaller], static_cast<double>(pairs)));
    return static_cast<std::size_t>(pairs);
  }

 private:
  struct partner {
    slot_set absent;    // among the shared
    double likelihood;  // given the other state
    std::uint32_t state;
  };

  /// The vertices of a table that can fail, and whose chances its masses do not yet hold.
  struct unweighed {
    slot_set slots = 0;
    buffer<std::pair<slot_set, probability<double>>> vertices{};
  };

  void note(unweighed& list, vertex_id v) const {
    if (threshold_ == 0) return;
    list.slots |= only_slot(plan_.slot[v]);
    list.vertices.push_back({only_slot(plan_.slot[v]), rule_.chances[plan_.whole.node[v]]});
  }

  [[nodiscard]] partner judge(const side& of, std::uint32_t state, const unweighed& open) const {
    const slot_set absent = (shared_ | open.slots) == 0 ? 0 : of.absent_among(state, shared_ | open.slots);
    double likelihood = threshold_ == 0 ? 1 : of.table.shares[state];
    for (const auto& [slot, chance] : open.vertices)
      likelihood *= (absent & slot) != 0 ? chance.down : chance.up;
    return {absent & shared_, likelihood, state};
  }

  std::uint64_t choose_runs(table_shape& out, supervisor& guard) const {
    buffer<partner> partners;
    partners.reserve(b_.table.size);
    for (std::uint32_t i = 0; i < b_.table.size; ++i) partners.push_back(judge(b_, i, unweighed_in_b_));
    std::sort(partners.begin(), partners.end(), [](const partner& x, const partner& y) {
      return std::tie(x.absent, y.likelihood, x.state) < std::tie(y.absent, x.likelihood, y.state);
    });
    for (const partner& p : partners) out.partners.push_back(p.state);
    buffer<double> from_here_on(partners.size());  // among those with the same vertices down
    for (std::size_t i = partners.size(); i-- > 0;) {
      const bool is_last = i + 1 == partners.size() || partners[i + 1].absent != partners[i].absent;
      from_here_on[i] = partners[i].likelihood + (is_last ? 0 : from_here_on[i + 1]);
    }
    constexpr std::size_t at_once = table_shape::pairs_in_a_stretch;
    out.runs.discard_and_resize(a_.table.size);
    buffer<double> left_out((a_.table.size + at_once - 1) / at_once);
    guard.for_each(left_out.size(), [&](std::size_t task, unsigned) {
      double sum = 0;
      for (std::size_t row = task * at_once; row < std::min(a_.table.size, (task + 1) * at_once); ++row) {
        const partner own = judge(a_, static_cast<std::uint32_t>(row), unweighed_in_a_);
        const auto first = std::partition_point(partners.begin(), partners.end(),
                                                [&](const partner& p) { return p.absent < own.absent; });
        const auto last = std::partition_point(first, partners.end(), [&](const partner& p) {
          return p.absent == own.absent && own.likelihood * p.likelihood >= threshold_;
        });
        if (last != partners.end() && last->absent == own.absent)
          sum += own.likelihood * from_here_on[static_cast<std::size_t>(last - partners.begin())];
        out.runs[row] = {static_cast<std::uint32_t>(first - partners.begin()),
                         static_cast<std::uint32_t>(last - first)};
      }
      left_out[task] = sum;
    });
    for (const double sum : left_out) out.left_out += sum;
    std::uint64_t pairs = 0;
    for (const table_shape::run& chosen : out.runs) pairs += chosen.count;
    return pairs;
  }

  const join_plan& plan_;
  const join_step& step_;
  const pruning& rule_;
  side a_;
  side b_;
  slot_set shared_ = 0;  // those that can fail
  double threshold_ = 0;
  unweighed unweighed_in_a_, unweighed_in_b_;
};

}  // namespace netrel::detail
