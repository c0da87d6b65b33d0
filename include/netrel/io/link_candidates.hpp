#pragma once

#include <optional>
#include <vector>

#include <netrel/design/improve.hpp>
#include <netrel/io/network.hpp>

namespace netrel {

/// The links of `offers` as candidates for `net`, whose nodes they name by id or label. A link without a
/// probability gets `fallback`, and one without a cost gets 1. Throws `input_error` for an unknown node.
template <field T = double>
[[nodiscard]] std::vector<link_candidate<T>> link_candidates(
    const network& net, network offers, const std::optional<probability<rational>>& fallback = std::nullopt) {
  offers.link_up.resize(offers.topology.edge_count());
  for (std::optional<rational>& given : offers.link_up) {
    if (!given && fallback) given = fallback->up;
  }
  std::vector<link_candidate<T>> candidates;
  for (const probability<T>& chance : offers.link_probabilities<T>()) {
    const edge& e = offers.topology.edges()[candidates.size()];
    const rational cost = detail::entry_or_empty(offers.link_cost, candidates.size()).value_or(1);
    candidates.push_back({net.node(offers.topology.label(e.u)), net.node(offers.topology.label(e.v)), chance,
                          detail::from_rational<T>(cost)});
  }
  return candidates;
}

}  // namespace netrel
