#pragma once

#include <limits>
#include <optional>
#include <vector>

#include <netrel/random/complete_graphs.hpp>

// Section II of Frank and Gaul: how many links and nodes of a complete graph work, and what that alone says.

namespace netrel {
namespace detail {

/// For k from 0 to `last`, the chance that exactly k of the trials succeed.
template <ring W>
std::vector<W> binomial_masses(std::uint64_t trials, std::uint64_t last, const probability<W>& trial) {
  std::vector<W> masses = binomial_row<W>(trials, last);
  W all_up(1);
  W all_down = power(trial.down, trials - last);
  for (std::size_t k = 0; k <= last; ++k, all_up *= trial.up) masses[k] *= all_up;
  for (std::size_t k = last + 1; k-- > 0; all_down *= trial.down) masses[k] *= all_down;
  return masses;
}

template <ring T>
std::vector<T> binomial_law(std::uint64_t trials, const probability<T>& trial, const char* function,
                            const char* units) {
  constexpr std::uint64_t most = std::numeric_limits<T>::is_exact ? 500 : 500'000;
  if (trials > most) refuse(limit::size, function, ": ", trials, units, " are past the limit of ", most);
  std::vector<T> law;
  law.reserve(trials + 1);
  for (const working_t<T>& mass : binomial_masses(trials, trials, to_working(trial)))
    law.push_back(static_cast<T>(mass));
  return law;
}

}  // namespace detail

/// (9): for k from 0 to n (n - 1) / 2, the chance that k links of K_n work, whatever their ends do. The limit
/// is 500,000 links, and 500 in an exact type.
template <ring T>
[[nodiscard]] std::vector<T> complete_graph_working_links(std::size_t n, const probability<T>& link) {
  detail::require_complete_size(n, "complete_graph_working_links");
  return detail::binomial_law(detail::pairs_of(n), link, "complete_graph_working_links", " links");
}

/// (10): for k from 0 to n, the chance that k nodes work. The limit is 500 nodes in an exact type.
template <ring T>
[[nodiscard]] std::vector<T> complete_graph_working_nodes(std::size_t n, const probability<T>& node) {
  detail::require_complete_size(n, "complete_graph_working_nodes");
  return detail::binomial_law(n, node, "complete_graph_working_nodes", " nodes");
}

/// Whether a simple graph of this size is connected: never with fewer edges than a tree, and always with more
/// than a complete graph on all vertices but one. Empty in between, where there are graphs of both kinds.
[[nodiscard]] inline std::optional<bool> connected_by_edge_count(std::uint32_t vertices,
                                                                 std::uint64_t edges) {
  detail::require_at_least(vertices, 1, "connected_by_edge_count", "the number of vertices");
  if (edges > detail::pairs_of(vertices))
    detail::reject("connected_by_edge_count: no simple graph has ", vertices, " vertices and ", edges,
                   " edges");
  if (edges + 1 < vertices) return false;
  if (vertices == 1 || edges > detail::pairs_of(vertices - 1)) return true;
  return std::nullopt;
}

}  // namespace netrel
