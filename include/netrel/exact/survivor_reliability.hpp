#pragma once

#include <algorithm>
#include <map>
#include <utility>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/extended.hpp>
#include <netrel/engine/frontier/frontier_schedule.hpp>
#include <netrel/engine/frontier/frontier_sweep.hpp>
#include <netrel/engine/order/find_order.hpp>
#include <netrel/model/detail/posing.hpp>

namespace netrel {

/// Whether a network whose nodes are all down counts as connected. Both conventions are in use.
enum class empty_network { connected, disconnected };

namespace detail {

template <ring T>
probability<T> sweep_survivors(const graph<>& g, std::vector<probability<T>> elements,
                               empty_network convention, const options& limits) {
  supervisor guard(limits);
  if (const engine wanted = guard.requested_engine();
      wanted != engine::automatic && wanted != engine::frontier)
    throw hypothesis_error(concat("survivor_reliability cannot use the ", to_string(wanted), " engine"));
  problem simple = make_problem(g, terminal_flags(g, {}), buffer<bool>(g.vertex_count(), true));
  simple.structure = graph<>(g.vertex_count());
  simple.link.clear();
  std::map<std::pair<vertex_id, vertex_id>, edge_id> first_between;
  for (edge_id id = 0; id < g.edge_count(); ++id) {
    const auto [u, v] = g.edges()[id];
    if (u == v) continue;
    const auto [twin, is_new] = first_between.try_emplace(std::minmax(u, v), id);
    if (is_new) simple.add_edge(u, v, id);
    if (!is_new) elements[twin->second] = either(elements[twin->second], elements[id]);
  }

  const adjacency arcs(simple.structure);
  const vertex_order order = find_order(simple, arcs, nanoseconds::frontier_state, HUGE_VAL, guard);
  const schedule plan = frontier_schedule(simple, arcs, order.vertices, goal::survivors);
  const problem_weights<T> all =
      weigh<T>(simple, [&](element_id e) { return weights<T>{elements[e].up, elements[e].down}; });
  return with_state_for(plan, guard, [&]<class State>(State) {
    const auto last = run_to_end(frontier_sweep<State, T>(plan, all, guard), plan, guard);
    probability<T> result = sides(last.decided[fate::sealed], last.decided[fate::fails]);
    (convention == empty_network::connected ? result.up : result.down) += last.undecided();
    return result;
  });
}

NETREL_DETAIL_PRECOMPILED(sweep_survivors<double>);

}  // namespace detail

/// The probability that the nodes which are up are connected to each other: a node that fails is no failure
/// of the network. This is Frank and Gaul's R_N, for any graph. The frontier engine computes it, without
/// series or block reductions, which do not hold for this measure. Throws `hypothesis_error` if the options
/// ask for another, or the model has shared risks.
template <any_model Model>
[[nodiscard]] probability<number_type<Model>> survivor_reliability(
    const Model& model, empty_network convention = empty_network::connected, const options& limits = {}) {
  detail::posed_question<number_type<Model>> posed =
      detail::pose(detail::require_no_devices(detail::as_model(model), "survivor_reliability"), std::nullopt);
  if (!posed.risks.empty()) throw hypothesis_error("survivor_reliability cannot honour shared risks");
  return detail::sweep_survivors(posed.g, std::move(posed.given), convention, limits);
}

template <failure_model Model>
[[nodiscard]] probability<number_type<Model>> survivor_reliability(
    const graph<>& g, const Model& model, empty_network convention = empty_network::connected,
    const options& limits = {}) {
  return survivor_reliability(make_model(g, model), convention, limits);
}

}  // namespace netrel
