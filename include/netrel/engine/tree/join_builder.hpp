#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include <netrel/engine/order/work_model.hpp>
#include <netrel/engine/tree/join_plan.hpp>

namespace netrel::detail {

/// Estimates the size of tables, and the work of joining them.
class join_model {
 public:
  join_model(const problem& kernel, bool has_failing_nodes, const join_purpose& purpose) {
    problem shape = kernel;
    shape.terminal.assign(shape.node.size(), purpose.marks == 0);
    work_model partitions(shape);
    // Of the ways to fail among so many boundary vertices, those with a few failures are kept.
    constexpr int likely_failures = 7;
    for (std::size_t n = 0; n < likely_.size(); ++n) {
      double ways = 1;
      likely_[n] = purpose.is_exact ? never : 1;
      for (int k = 1; k <= likely_failures; ++k)
        likely_[n] += ways *= (static_cast<double>(n) * 1.5 + k) / k / 2;
      if (n < states_.size())
        states_[n] = std::min(likely_[n],
                              partitions.states(n, purpose.marks) * std::pow(has_failing_nodes ? 1.4 : 1, n));
    }
  }

  [[nodiscard]] double states(const join_step& table) const { return states_[width_of(table)]; }
  [[nodiscard]] double pairs(const join_step& a, const join_step& b) const {
    return std::min(a.states * b.states, likely_[width_of(a) + width_of(b)]);
  }

 private:
  static std::size_t width_of(const join_step& table) {
    return table.scope.size() + (table.ties > 0 ? 1 : 0);
  }

  std::array<double, most_join_slots + 1> states_{};
  std::array<double, 2 * most_join_slots + 1> likely_{};
};

/// Turns an order of elimination into joins.
class join_builder {
 public:
  /// `plan` has no steps yet, and slots only for the root.
  join_builder(join_plan plan, const buffer<vertex_id>& order, const join_model& model)
      : plan_(std::move(plan)),
        order_(order),
        model_(model),
        turn_(plan_.slot.size(), none),
        waiting_(order.size()) {
    for (std::uint32_t i = 0; i < order.size(); ++i) turn_[order[i]] = i;
  }

  /// The plan takes for ever if it is too wide.
  join_plan build() && {
    const problem& whole = plan_.whole;
    for (edge_id id = 0; id < whole.link.size(); ++id) {
      const auto [u, v] = whole.structure.edges()[id];
      if (u == v || (turn_[u] == none && turn_[v] == none)) continue;
      join_step leaf{
          .element = whole.link[id], .ties = turn_[u] == none || turn_[v] == none ? 1U : 0U, .states = 2};
      for (const vertex_id end : {std::min(u, v), std::max(u, v)}) {
        if (turn_[end] == none) continue;
        leaf.scope.push_back(end);
        if (whole.node[end] != none) leaf.states *= 1.5;
      }
      put_aside(add(std::move(leaf)));
    }
    for (const vertex_id v : order_) {
      if (!eliminate(v)) return std::move(plan_);
    }
    assign_slots_and_parts();
    plan_.nanoseconds = nanoseconds_;
    return std::move(plan_);
  }

 private:
  std::uint32_t add(join_step step) {
    plan_.steps.push_back(std::move(step));
    return static_cast<std::uint32_t>(plan_.steps.size() - 1);
  }

  /// Until the first vertex of its scope is eliminated.
  void put_aside(std::uint32_t table) {
    std::uint32_t first = none;
    for (const vertex_id v : plan_.steps[table].scope) first = std::min(first, turn_[v]);
    if (first == none) {
      plan_.last_steps.push_back(table);
    } else {
      waiting_[first].push_back(table);
    }
  }

  /// Tables are joined from the largest down, but one that fits into another goes there first.
  bool eliminate(vertex_id v) {
    std::vector<std::uint32_t> tables = std::move(waiting_[turn_[v]]);
    if (plan_.whole.node[v] != none)
      tables.push_back(add({.element = plan_.whole.node[v],
                            .scope = {1, v},
                            .weighed = v,
                            .ties = plan_.whole.terminal[v] ? 1U : 0U,
                            .states = 2}));
    std::sort(tables.begin(), tables.end(), [this](std::uint32_t a, std::uint32_t b) {
      const join_step& first = plan_.steps[a];
      const join_step& second = plan_.steps[b];
      return std::tuple(first.scope.size(), first.states, b) >
             std::tuple(second.scope.size(), second.states, a);
    });
    constexpr std::size_t most_hosts = 8;
    for (std::size_t i = tables.size(); i-- > 2;) {
      for (std::size_t host = i; host-- > std::max(i, most_hosts + 1) - most_hosts;) {
        if (!holds(tables[host], tables[i])) continue;
        tables[host] = join(tables[host], tables[i], none);
        tables.erase(tables.begin() + static_cast<std::ptrdiff_t>(i));
        break;
      }
    }
    // The last join may widen the scope for nothing, since the vertex leaves in the same step.
    for (auto next = tables.begin() + 1, place = next; next != tables.end(); ++next) {
      if (holds(tables[0], *next)) std::iter_swap(place++, next);
    }
    if (tables.size() == 1) tables.push_back(add({}));
    std::uint32_t whole = tables[0];
    for (std::size_t i = 1; i < tables.size() && whole != none; ++i)
      whole = join(whole, tables[i], i + 1 == tables.size() ? v : none);
    if (whole != none) put_aside(whole);
    return whole != none;
  }

  [[nodiscard]] bool holds(std::uint32_t host, std::uint32_t guest) const {
    const buffer<vertex_id>& outer = plan_.steps[host].scope;
    const buffer<vertex_id>& inner = plan_.steps[guest].scope;
    return std::includes(outer.begin(), outer.end(), inner.begin(), inner.end());
  }

  /// `none` if the scope would be too wide.
  std::uint32_t join(std::uint32_t first, std::uint32_t second, vertex_id leaving) {
    if (plan_.steps[first].states < plan_.steps[second].states) std::swap(first, second);
    const join_step& a = plan_.steps[first];
    const join_step& b = plan_.steps[second];
    std::array<vertex_id, 2 * most_join_slots> both{};
    auto* end = std::set_union(a.scope.begin(), a.scope.end(), b.scope.begin(), b.scope.end(), both.data());
    if (end - both.data() >= std::ptrdiff_t{most_join_slots}) return none;
    end = std::remove(both.data(), end, leaving);
    join_step step{first,
                   second,
                   none,
                   leaving,
                   buffer<vertex_id>(static_cast<std::size_t>(end - both.data())),
                   leaving == none ? std::min(a.weighed, b.weighed) : none,
                   a.ties + b.ties};
    std::copy(both.data(), end, step.scope.begin());
    const double pairs = model_.pairs(a, b);
    step.states = std::min(pairs, model_.states(step));
    nanoseconds_ +=
        nanoseconds::join +
        pairs * (nanoseconds::joined_pair +
                 nanoseconds::joined_slot * static_cast<double>(a.scope.size() + 2 * b.scope.size()));
    return add(std::move(step));
  }

  /// From the last step down, a vertex takes a slot that is free in the scope that it leaves.
  void assign_slots_and_parts() {
    plan_.part_of.assign(plan_.slot.size(), none);
    for (std::uint32_t part = 0; part < plan_.last_steps.size(); ++part)
      plan_.steps[plan_.last_steps[part]].part = part;
    for (std::size_t i = plan_.steps.size(); i-- > 0;) {
      join_step& step = plan_.steps[i];
      step.has_all_ties = step.ties == plan_.steps[plan_.last_steps[step.part]].ties;
      if (!step.is_leaf()) plan_.steps[step.larger].part = plan_.steps[step.smaller].part = step.part;
      if (step.leaving == none) continue;
      std::uint64_t taken = 1;
      for (const vertex_id v : step.scope) taken |= std::uint64_t{1} << plan_.slot[v];
      const auto slot = static_cast<unsigned>(std::countr_one(taken));
      plan_.slot[step.leaving] = slot;
      plan_.slot_count = std::max(plan_.slot_count, slot + 1);
      plan_.part_of[step.leaving] = step.part;
    }
  }

  join_plan plan_;
  const buffer<vertex_id>& order_;
  const join_model& model_;
  buffer<std::uint32_t> turn_;
  std::vector<std::vector<std::uint32_t>> waiting_;  // by turn
  double nanoseconds_ = 0;
};

}  // namespace netrel::detail
