#pragma once

#include <functional>
#include <vector>

#include <netrel/core/big_number.hpp>
#include <netrel/cuts/edge_set_range.hpp>
#include <netrel/model/detail/posing.hpp>

// Minimal cuts of nodes, of links and nodes together, and among one-way links. A cut is minimal if putting
// back any one of its members mends the network. A terminal is in no cut, since it would be one by itself.
// But where all nodes are terminals, any may be in one, and the cut must leave one of the others cut off.

namespace netrel {

enum class cut_members { links, nodes, both };

struct element_cut {
  std::vector<edge_id> links{};
  std::vector<vertex_id> nodes{};
};

using cut_visitor = std::function<void(const element_cut&)>;

namespace detail {

/// Without `supply`, the terminals must be connected.
template <on_demand = void>
void list_element_cuts(const graph<>& g, cut_members members, const sources* supply, const terminals& chosen,
                       const cut_visitor& visit, const edge_set_options& settings);
NETREL_DETAIL_PRECOMPILED(list_element_cuts<>);

template <on_demand = void>
std::vector<big_int> count_element_cuts(const graph<>& g, cut_members members, const sources* supply,
                                        const terminals& chosen, const edge_set_options& settings) {
  const std::size_t most = (members == cut_members::nodes ? 0 : g.edge_count()) +
                           (members == cut_members::links ? 0 : g.vertex_count());
  std::vector<big_int> counts(std::min(most, settings.max_size) + 1);
  list_element_cuts(
      g, members, supply, chosen,
      [&](const element_cut& cut) { ++counts[cut.links.size() + cut.nodes.size()]; }, settings);
  return counts;
}

}  // namespace detail

/// Each minimal cut once, in no particular order. If the network does not work even with everything up, the
/// only one is empty. Between two terminals the delay is polynomial.
template <detail::on_demand = void>
void for_each_minimal_cut(const graph<>& g, cut_members members, const terminals& chosen,
                          const cut_visitor& visit, const edge_set_options& settings = {}) {
  detail::list_element_cuts(g, members, nullptr, chosen, visit, settings);
}

/// The cuts after which some terminal is not served. Links may be one-way, and a source may be in a cut.
template <detail::on_demand = void>
void for_each_minimal_cut(const graph<>& g, cut_members members, const sources& supply,
                          const terminals& chosen, const cut_visitor& visit,
                          const edge_set_options& settings = {}) {
  detail::list_element_cuts(g, members, &supply, chosen, visit, settings);
}

/// For each size from 0 up. They are counted by listing them, so all but small networks need a `max_size`.
template <std::same_as<cut_members> Members>
[[nodiscard]] std::vector<big_int> count_minimal_cuts(const graph<>& g, Members members,
                                                      const terminals& chosen = {},
                                                      const edge_set_options& settings = {}) {
  return detail::count_element_cuts(g, members, nullptr, chosen, settings);
}

template <std::same_as<sources> Sources>
[[nodiscard]] std::vector<big_int> count_minimal_cuts(const graph<>& g, cut_members members,
                                                      const Sources& supply, const terminals& chosen = {},
                                                      const edge_set_options& settings = {}) {
  return detail::count_element_cuts(g, members, &supply, chosen, settings);
}

}  // namespace netrel

#ifndef NETREL_COMPILED
#include <netrel/cuts/detail/element_cut_lister.hpp>
#endif
