#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <optional>

#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/engine/tree/door_counter.hpp>
#include <netrel/graph/detail/adjacency.hpp>

namespace netrel::detail {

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
    if (plan_.whole.structure.has_one_way_edges()) doors_.emplace(plan_.whole);
    if (model.only_nodes_fail()) arcs_.emplace(plan_.whole.structure);
  }

  /// The plan takes for ever if it is too wide.
  join_plan build() && {
    for (edge_id id = 0; id < plan_.whole.link.size(); ++id) add_link(id);
    for (const vertex_id v : order_) {
      if (!eliminate(v)) return std::move(plan_);
    }
    assign_slots_and_parts();
    if (!plan_.whole.needed.empty()) join_parts();
    for (std::size_t i = 0; doors_ && i < plan_.steps.size(); ++i)
      plan_.doors_of.push_back(doors_->doors_of(i, plan_));
    plan_.nanoseconds = nanoseconds_;
    plan_.pairs = pairs_;
    return std::move(plan_);
  }

 private:
  /// A leaf knows its number of states; for any other step that is the most that it can have.
  NETREL_DETAIL_OUTLINED std::uint32_t add(join_step step) {
    const table_flow flow = doors_ ? doors_->add(step, plan_.steps) : table_flow();
    if (!step.is_leaf()) step.states = std::min(step.states, model_.states(step, flow, inner_links(step)));
    step.hides_vertices = step.is_leaf() ? plan_.is_chain(step)
                                         : step.leaving != none || plan_.steps[step.larger].hides_vertices ||
                                               plan_.steps[step.smaller].hides_vertices;
    plan_.steps.push_back(std::move(step));
    return static_cast<std::uint32_t>(plan_.steps.size() - 1);
  }

  [[nodiscard]] std::size_t inner_links(const join_step& step) const {
    std::size_t count = 0;
    for (std::size_t i = 0; arcs_ && i < step.scope.size(); ++i) {
      for (const arc& a : (*arcs_)[step.scope[i]])
        count += std::binary_search(step.scope.begin(), step.scope.begin() + i, a.to) ? 1 : 0;
    }
    return count;
  }

  /// Joins the waiting links that lie within a table's scope.
  std::uint32_t with_inner_links(std::uint32_t table) {
    const buffer<vertex_id> scope = plan_.steps[table].scope;
    for (const vertex_id v : scope) {
      for (const std::uint32_t link : std::exchange(waiting_[turn_[v]], {})) {
        const bool is_inner = plan_.steps[link].is_leaf() && holds(table, link);
        if (is_inner) table = join(table, link, none);
        if (!is_inner) waiting_[turn_[v]].push_back(link);
      }
    }
    return table;
  }

  void add_link(edge_id id) {
    const supply_problem& whole = plan_.whole;
    const auto [u, v] = whole.structure.edges()[id];
    join_step leaf{.element = whole.link[id], .link = id};
    for (const vertex_id end : {u, v}) {
      if (whole.is_root(end)) ++leaf.ties;
      if (!whole.is_root(end)) leaf.scope.push_back(end);
    }
    for (const vertex_id cause : whole.causes_of(id)) leaf.scope.push_back(cause);
    sort_and_drop_repeats(leaf.scope);
    for (const vertex_id member : leaf.scope) {
      if (whole.node[member] != none) leaf.states *= member < whole.first_risk ? 1.5 : 2;
    }
    if (leaf.element != none) leaf.states *= whole.causes_of(id).empty() ? 2 : 1.5;
    put_aside(add(std::move(leaf)));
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
    buffer<std::uint32_t> tables = std::move(waiting_[turn_[v]]);
    if (plan_.whole.node[v] != none)
      tables.push_back(add({.element = plan_.whole.node[v], .scope = {1, v}, .weighed = v, .states = 2}));
    std::sort(tables.begin(), tables.end(),
              [this](std::uint32_t a, std::uint32_t b) { return comes_before(a, b); });
    constexpr std::size_t most_hosts = 8;
    for (std::size_t i = tables.size(); i-- > 2;) {
      for (std::size_t host = i; host-- > std::max(i, most_hosts + 1) - most_hosts;) {
        if (!holds(tables[host], tables[i])) continue;
        tables[host] = join(tables[host], tables[i], none);
        tables.erase(i);
        break;
      }
    }
    // The last join may widen the scope for nothing, since the vertex leaves in the same step.
    for (auto next = tables.begin() + 1, place = next; next != tables.end(); ++next) {
      if (holds(tables[0], *next)) std::iter_swap(place++, next);
    }
    // Two links make as many pairs together as one after the other, and spare a large table between them.
    constexpr double large = 100;
    const auto is_link = [&](std::size_t from_end) {
      return plan_.steps[tables[tables.size() - from_end]].states <= 2;
    };
    if (tables.size() > 2 && plan_.steps[tables[0]].states > large && is_link(1) && is_link(2)) {
      const std::uint32_t last = tables.back();
      tables.pop_back();
      tables.back() = join(tables.back(), last, none);
    }
    if (tables.size() == 1) tables.push_back(add({}));
    std::uint32_t whole = tables[0];
    for (std::size_t i = 1; i < tables.size() && whole != none; ++i)
      whole = join(whole, tables[i], i + 1 == tables.size() ? v : none);
    if (whole != none) put_aside(arcs_ ? with_inner_links(whole) : whole);
    return whole != none;
  }

  [[nodiscard]] NETREL_DETAIL_OUTLINED bool comes_before(std::uint32_t a, std::uint32_t b) const {
    const join_step& first = plan_.steps[a];
    const join_step& second = plan_.steps[b];
    if (first.scope.size() != second.scope.size()) return first.scope.size() > second.scope.size();
    return first.states != second.states ? first.states > second.states : a < b;
  }

  [[nodiscard]] bool holds(std::uint32_t host, std::uint32_t guest) const {
    const buffer<vertex_id>& outer = plan_.steps[host].scope;
    const buffer<vertex_id>& inner = plan_.steps[guest].scope;
    return std::includes(outer.begin(), outer.end(), inner.begin(), inner.end());
  }

  /// `none` if the scope would be too wide.
  NETREL_DETAIL_OUTLINED std::uint32_t join(std::uint32_t first, std::uint32_t second, vertex_id leaving) {
    if (plan_.steps[first].states < plan_.steps[second].states) std::swap(first, second);
    const join_step& a = plan_.steps[first];
    const join_step& b = plan_.steps[second];
    std::array<vertex_id, 2 * most_join_slots> both{};
    auto* end = std::set_union(a.scope.begin(), a.scope.end(), b.scope.begin(), b.scope.end(), both.data());
    if (end - both.data() >= static_cast<std::ptrdiff_t>(doors_ ? most_one_way_slots : most_join_slots))
      return none;
    end = std::remove(both.data(), end, leaving);
    join_step step{first,
                   second,
                   none,
                   leaving,
                   buffer<vertex_id>(static_cast<std::size_t>(end - both.data())),
                   leaving == none ? std::min(a.weighed, b.weighed) : none,
                   a.ties + b.ties};
    std::copy(both.data(), end, step.scope.begin());
    const double pairs = step.states = model_.pairs(a, b);
    pairs_ += pairs;
    nanoseconds_ += time_to_join(a, b, pairs);
    return add(std::move(step));
  }

  /// From the last step down, a vertex takes a slot that is free in the scope that it leaves.
  void assign_slots_and_parts() {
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
    }
  }

  /// For the one answer about all parts.
  void join_parts() {
    std::uint32_t whole = plan_.last_steps.empty() ? add({}) : plan_.last_steps[0];
    for (std::size_t i = 1; i < plan_.last_steps.size(); ++i) whole = join(whole, plan_.last_steps[i], none);
    if (plan_.steps[whole].is_leaf()) whole = join(whole, add({}), none);
    plan_.last_steps.assign(1, whole);
  }

  join_plan plan_;
  const buffer<vertex_id>& order_;
  const join_model& model_;
  buffer<std::uint32_t> turn_;
  buffer<buffer<std::uint32_t>> waiting_;  // by turn
  std::optional<door_counter> doors_;
  std::optional<adjacency> arcs_;  // if only nodes fail
  double nanoseconds_ = 0;
  double pairs_ = 0;
};

}  // namespace netrel::detail
