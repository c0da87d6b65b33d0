#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>
#include <vector>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/graph/detail/adjacency.hpp>
#include <netrel/graph/terminals.hpp>
#include <netrel/model/failure_model.hpp>
#include <netrel/model/network_model.hpp>

namespace netrel {

/// What passing messages says about the giant component. It is exact only as short cycles vanish.
struct giant_component_estimate {
  double share = 0;                  ///< of all vertices, up or down
  std::vector<double> membership{};  ///< each vertex's chance of belonging to it
  bool converged = false;            ///< false after 2,000 rounds, which takes a graph close to its threshold
};

/// Solves u_ij = 1 - p_ij + p_ij (the product of u_jl over j's other edges), where u_ij is the chance that
/// the edge from i to j does not lead to the giant component, and p_ij that the edge and j are both up. Each
/// round takes linear time; they end when no message moves by 1e-10.
template <failure_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] giant_component_estimate giant_component_by_messages(const graph<>& g, const Model& model,
                                                                   const options& limits = {}) {
  constexpr int most_rounds = 2000;
  const detail::supervisor guard(limits);
  const std::vector<probability<double>> elements = detail::element_chances(make_model(g, model));
  const detail::adjacency arcs(g);
  struct message {
    double leads_nowhere;
    double up;
    std::size_t reverse;
  };
  std::vector<message> inbox;  // in the order of the arcs
  std::vector<std::size_t> first_arc_of(g.edge_count(), SIZE_MAX);
  for (const vertex_id v : terminals().in(g)) {
    for (const detail::arc& a : arcs[v]) {
      const std::size_t twin = std::exchange(first_arc_of[a.id], inbox.size());
      if (twin != SIZE_MAX) inbox[twin].reverse = inbox.size();
      inbox.push_back({elements[a.id].down, elements[a.id].up, twin});
    }
  }
  giant_component_estimate result{.membership = std::vector<double>(g.vertex_count())};
  std::vector<double> later;
  for (int round = 0; round < most_rounds && !result.converged; ++round) {
    guard.report("passing messages", static_cast<double>(round) / most_rounds);
    double movement = 0;
    const message* own = inbox.data();
    for (vertex_id v = 0; v < g.vertex_count(); own += arcs[v++].size()) {
      const std::size_t degree = arcs[v].size();
      later.resize(std::max(later.size(), degree + 1));
      later[degree] = 1;
      for (std::size_t i = degree; i-- > 0;) later[i] = later[i + 1] * own[i].leads_nowhere;
      const double node_up = elements[g.edge_count() + v].up;
      double earlier = 1;
      for (std::size_t i = 0; i < degree; ++i) {
        const double sent = 1 - node_up * own[i].up * (1 - earlier * later[i + 1]);
        movement =
            std::max(movement, std::abs(sent - std::exchange(inbox[own[i].reverse].leads_nowhere, sent)));
        earlier *= own[i].leads_nowhere;
      }
      result.membership[v] = node_up * (1 - earlier);
    }
    result.converged = movement < 1e-10;
  }
  result.share = std::accumulate(result.membership.begin(), result.membership.end(), 0.0) /
                 static_cast<double>(g.vertex_count());
  return result;
}

}  // namespace netrel
