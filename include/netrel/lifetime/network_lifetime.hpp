#pragma once

#include <concepts>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include <netrel/exact/reliability.hpp>
#include <netrel/lifetime/lifetime_distribution.hpp>
#include <netrel/lifetime/survival_signature.hpp>
#include <netrel/model/lifetime_law.hpp>
#include <netrel/random/assessment.hpp>

namespace netrel {

/// Links and nodes that both wear out.
template <lifetime_source Links, lifetime_source Nodes>
struct link_and_node_lifetimes {
  link_and_node_lifetimes(Links link_laws, Nodes node_laws)
      : links(std::move(link_laws)), nodes(std::move(node_laws)) {}

  Links links;
  Nodes nodes;
};

namespace detail {

using states_over_time = std::function<std::vector<probability<double>>(double)>;

/// `nodes` may be empty.
template <on_demand = void>
lifetime_distribution lifetime_of(const graph<>& g, states_over_time links, states_over_time nodes,
                                  const question& asked, const options& settings) {
  constexpr double for_ever = 1e150;
  supervisor clock(settings);
  const network_model<> at_last =
      nodes ? network_model<>{g, links(for_ever), nodes(for_ever)} : make_model(g, up(0));
  exact_plan steps =
      plan_question(pose_for_whole(at_last, asked), {.evaluations = 200, .is_repeated = true}, clock);
  return lifetime_distribution([limits = clock.remaining(),
                                plan = std::make_shared<const exact_plan>(std::move(steps)),
                                links = std::move(links), nodes = std::move(nodes)](double time) {
    std::vector<probability<double>> elements = links(time);
    if (nodes) {
      for (const probability<double>& node : nodes(time)) elements.push_back(node);
    }
    elements.resize(plan->arithmetic.inputs);
    supervisor guard(limits);
    guard.check();
    return evaluate_directly(*plan, elements, guard);
  });
}

}  // namespace detail

/// The exact distribution of the time until the terminals are disconnected, without repairs. The graph is
/// planned once; each later evaluation is one sweep, and the time limit counts from this call.
template <lifetime_source Source>
[[nodiscard]] lifetime_distribution network_lifetime(const graph<>& g, const Source& lifetimes,
                                                     const terminals& chosen = {},
                                                     const options& limits = {}) {
  return detail::lifetime_of(g, detail::link_states(lifetimes, g.edge_count()), {}, {chosen}, limits);
}

/// The time until some terminal is not served. Links may be one-way. A law that is still up at a time of
/// 1e150 stands for a component that never fails.
template <lifetime_source Links, lifetime_source Nodes, std::same_as<sources> Sources>
[[nodiscard]] lifetime_distribution network_lifetime(const graph<>& g,
                                                     const link_and_node_lifetimes<Links, Nodes>& lifetimes,
                                                     const Sources& supply, const terminals& chosen = {},
                                                     const options& limits = {}) {
  return detail::lifetime_of(g, detail::link_states(lifetimes.links, g.edge_count()),
                             detail::link_states(lifetimes.nodes, g.vertex_count()), {chosen, supply},
                             limits);
}

template <lifetime_source Links, lifetime_source Nodes>
[[nodiscard]] lifetime_distribution network_lifetime(const graph<>& g,
                                                     const link_and_node_lifetimes<Links, Nodes>& lifetimes,
                                                     const terminals& chosen = {},
                                                     const options& limits = {}) {
  return network_lifetime(g, lifetimes, detail::first_of(g, chosen), chosen, limits);
}

/// From a survival signature and one law for each of its types.
template <std::same_as<typed_signature> Signature, lifetime_source Source>
[[nodiscard]] lifetime_distribution network_lifetime(Signature signature, const Source& of_type) {
  detail::states_over_time states = detail::link_states(of_type, signature.type_sizes().size());
  return lifetime_distribution([signature = std::move(signature), states = std::move(states)](double time) {
    return signature(states(time));
  });
}

template <lifetime_source Source>
[[nodiscard]] lifetime_distribution network_lifetime(const graph<>& g, const Source& lifetimes,
                                                     const options& limits) {
  return network_lifetime(g, lifetimes, terminals(), limits);
}

/// `giant_component_survival` over time, for `count` links or nodes. It estimates how long a giant component
/// lasts, and is no bound on the network's lifetime.
template <lifetime_source Source>
[[nodiscard]] lifetime_distribution giant_component_lifetime(double threshold, std::size_t count,
                                                             const Source& lifetimes) {
  const std::size_t to_beat = detail::votes_to_beat(threshold, count);
  if constexpr (lifetime_law<Source>) {
    detail::require_rising(lifetimes);
    return lifetime_distribution(
        [=](double time) { return more_than(to_beat, count, detail::state_at(lifetimes, time)); });
  } else {
    return lifetime_distribution([to_beat, states = detail::link_states(lifetimes, count)](double time) {
      return more_than(to_beat, states(time));
    });
  }
}

/// Sajadi's lifetime: the time at which the links' mean reliability falls to the percolation threshold.
template <lifetime_source Source>
[[nodiscard]] double percolation_time(double threshold, std::size_t count, const Source& lifetimes) {
  detail::require_probability(threshold, "the percolation threshold");
  if (count == 0) detail::reject("percolation_time: there are no links");
  const auto states = detail::link_states(lifetimes, lifetime_law<Source> ? 1 : count);
  const lifetime_distribution average([&](double time) {
    const std::vector<probability<double>> links = states(time);
    probability<double> mean = detail::sides(0.0, 0.0);
    for (const probability<double>& link : links) {
      mean.up += link.up / static_cast<double>(links.size());
      mean.down += link.down / static_cast<double>(links.size());
    }
    return mean;
  });
  return threshold == 0 ? HUGE_VAL : average.quantile(up(threshold));
}

}  // namespace netrel
