#pragma once

#include <cstdint>
#include <vector>

#include <netrel/rules/detail/judge.hpp>
#include <netrel/rules/detail/loose_flow.hpp>

namespace netrel::detail {

/// The demands and capacities of a transport model, and its greatest flow while all is up.
template <ordered_field T>
struct transport_network {
  using amount = typename exact_amounts<T>::amount;

  const state_space<T>& space;
  exact_amounts<T> amounts;  ///< the demands, and then the capacities of the sources, links and units
  adjacency arcs;
  buffer<vertex_id> node_of_group{};
  std::vector<amount> demand{}, supply{}, link_capacity{}, unit_capacity{};  ///< the last by group
  loose_flow<amount> intact{};

  /// `is_unlimited` tells of each capacity.
  transport_network(const state_space<T>& states, exact_amounts<T> all, const buffer<bool>& is_unlimited,
                    const std::vector<supply_unit<T>>& units, const supervisor& guard)
      : space(states), amounts(std::move(all)), arcs(two_way(states.g)) {
    const std::size_t n = space.g.vertex_count();
    const std::size_t m = space.g.edge_count();
    amount total{};  // no flow needs more, so it stands for no limit
    for (vertex_id v = 0; v < n; ++v) total += demand.emplace_back(amounts.list[v]);
    const auto capacity = [&](std::size_t i) { return is_unlimited[i] ? total : amounts.list[n + i]; };
    for (vertex_id v = 0; v < n; ++v) supply.push_back(capacity(v));
    for (edge_id id = 0; id < m; ++id) {
      intact.room.push_back(link_capacity.emplace_back(capacity(n + id)));
      intact.room.push_back(space.g.is_one_way(id) ? amount{} : link_capacity.back());
    }
    for (std::size_t i = 0; i < units.size(); ++i) {
      supply[units[i].node] += capacity(n + m + i);
      if (space.group_of_unit[i] - space.first_group() < unit_capacity.size()) continue;
      unit_capacity.push_back(capacity(n + m + i));
      node_of_group.push_back(units[i].node);
    }
    for (vertex_id v = 0; v < n; ++v) intact.balance.push_back(supply[v] - demand[v]);
    flow_balancer<amount, heading::forward>(space.g, arcs).balance(intact, guard);
  }

 private:
  static adjacency two_way(const graph<>& g) {
    graph<> plain(g.vertex_count());
    for (const edge& e : g.edges()) plain.add_edge(e.u, e.v);
    return adjacency(plain);
  }
};

/// The loss is the total demand less the greatest flow, and the witness is that flow. It mends the flow of
/// the intact network, since little is down in most states. Whatever fails loses at most what it carried.
template <ordered_field T>
class flow_judge {
  using amount = typename transport_network<T>::amount;

 public:
  flow_judge(const transport_network<T>& net, const supervisor& guard)
      : net_(net), space_(net.space), guard_(guard), balancer_(space_.g, net.arcs) {}

  state_loss<T> examine(const state_box& box, reliances& witness) {
    flow_ = net_.intact;
    take_down(box);
    balancer_.balance(flow_, guard_);
    amount lacking{};
    for (const amount& balance : flow_.balance) {
      if (balance < zero_) lacking -= balance;
    }
    rely_on_units(box, witness);
    rely_on_network(box, witness);
    return {net_.amounts.value_of(lacking), zero_ < lacking};
  }

 private:
  [[nodiscard]] bool is_cut_off(edge_id id) const {
    const edge& e = space_.g.edges()[id];
    return is_down_[id] || is_down_[space_.node_element(e.u)] || is_down_[space_.node_element(e.v)];
  }

  /// From u to v; it may be negative.
  [[nodiscard]] amount flow_in(edge_id id) const {
    return net_.link_capacity[id] - flow_.room[2 * std::size_t{id}];
  }

  void take_down(const state_box& box) {
    space_.mark_down(box, is_down_);
    for (std::uint32_t group = 0; group < net_.unit_capacity.size(); ++group) {
      const vertex_id v = net_.node_of_group[group];
      if (is_down_[space_.node_element(v)]) continue;
      for (std::uint32_t down = box[space_.first_group() + group].best; down > 0; --down)
        flow_.balance[v] -= net_.unit_capacity[group];
    }
    for (vertex_id v = 0; v < net_.supply.size(); ++v) {
      if (is_down_[space_.node_element(v)]) flow_.balance[v] -= net_.supply[v];
    }
    for (edge_id id = 0; id < net_.link_capacity.size(); ++id) {
      if (!(is_down_[id] = is_cut_off(id))) continue;
      const amount carried = flow_in(id);
      flow_.balance[space_.g.edges()[id].u] += carried;
      flow_.balance[space_.g.edges()[id].v] -= carried;
      flow_.room[2 * std::size_t{id}] = flow_.room[2 * std::size_t{id} + 1] = zero_;
    }
  }

  /// A node's surplus lets some of its units fail.
  void rely_on_units(const state_box& box, reliances& witness) {
    for (std::uint32_t group = 0; group < net_.unit_capacity.size(); ++group) {
      const std::uint32_t c = space_.first_group() + group;
      const vertex_id v = net_.node_of_group[group];
      const amount& capacity = net_.unit_capacity[group];
      if (!box[c].is_free() || is_down_[space_.node_element(v)] || capacity == zero_) continue;
      std::uint32_t most_down = box[c].best;
      for (; most_down < box[c].worst && !(flow_.balance[v] < capacity); ++most_down)
        flow_.balance[v] -= capacity;
      witness.add(c, most_down, net_.amounts.roughly(capacity));
    }
  }

  void rely_on_network(const state_box& box, reliances& witness) {
    const bool has_risks = !space_.risks.empty();
    const bool nodes_fail = has_risks || space_.models_nodes;
    if (nodes_fail) through_ = net_.demand;
    for (edge_id id = 0; id < net_.link_capacity.size(); ++id) {
      if (is_down_[id] || (!nodes_fail && !box[id].is_free())) continue;
      amount carried = flow_in(id);
      if (carried == zero_) continue;
      const bool is_forward = zero_ < carried;
      if (!is_forward) carried = zero_ - carried;
      witness.add_with_risks(id, net_.amounts.roughly(carried));
      if (nodes_fail) through_[is_forward ? space_.g.edges()[id].u : space_.g.edges()[id].v] += carried;
    }
    for (vertex_id v = 0; nodes_fail && v < through_.size(); ++v) {
      if (!is_down_[space_.node_element(v)] && zero_ < through_[v])
        witness.add_with_risks(space_.node_element(v), net_.amounts.roughly(through_[v]));
    }
  }

  const transport_network<T>& net_;
  const state_space<T>& space_;
  const supervisor& guard_;
  flow_balancer<amount, heading::backward> balancer_;
  loose_flow<amount> flow_;
  std::vector<amount> through_;  // each node's demand and outflow
  buffer<bool> is_down_;
  amount zero_{};
};

}  // namespace netrel::detail
