#pragma once

#include <optional>
#include <vector>

#include <netrel/design/improve.hpp>
#include <netrel/model/network.hpp>

namespace netrel {

/// The links of `offers` as candidates for `net`, whose nodes they name by id or label. A link without a
/// probability gets `fallback`, and if none has a cost, each costs 1. Throws `input_error` for an unknown
/// node, and if only some have a cost.
template <field T = double>
[[nodiscard]] std::vector<link_candidate<T>> link_candidates(
    const network& net, network offers, const std::optional<probability<rational>>& fallback = std::nullopt) {
  offers.link_up.resize(offers.topology.edge_count());
  for (std::optional<rational>& given : offers.link_up) {
    if (!given && fallback) given = fallback->up;
  }
  std::vector<link_candidate<T>> candidates;
  for (const probability<T>& chance : offers.link_probabilities<T>()) {
    const edge& e = detail::require_two_way(offers).edges()[candidates.size()];
    const std::optional<rational>& cost = detail::entry_or_empty(offers.link_cost, candidates.size());
    if (!cost && !offers.link_cost.empty())
      detail::reject(detail::describe_link(offers, candidates.size()), " has no cost");
    candidates.push_back(
        {net.node(offers.topology.label(e.u)), net.node(offers.topology.label(e.v)), chance,
         detail::from_rational<T>(cost.value_or(1)),
         detail::from_rational<T>(
             detail::entry_or_empty(offers.link_failure_rate, candidates.size()).value_or(0) *
             detail::time_ratio(net.time_unit, offers.time_unit).value_or(0))});
  }
  return candidates;
}

}  // namespace netrel
