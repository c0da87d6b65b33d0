#pragma once

#include <vector>

#include <netrel/core/combinatorics.hpp>
#include <netrel/exact/survivor_reliability.hpp>
#include <netrel/graph/families.hpp>
#include <netrel/random/detail/gilbert_recurrence.hpp>
#include <netrel/random/detail/unreduced_fraction.hpp>

// Frank and Gaul, "On Reliability in Stochastic Graphs": the complete graph whose links, and perhaps nodes,
// fail at random. Numbers in brackets are the paper's equations.

namespace netrel {

/// The recurrences take time in proportion to the square of this.
inline constexpr std::size_t max_complete_vertices = 100'000;

/// The paper's four measures. With one vertex, "a pair" is that vertex twice.
template <class Value>
struct complete_graph_measures {
  Value all_connected;             ///< P: ignoring the nodes' failures
  Value pair_connected;            ///< Q: two given nodes, likewise
  Value survivors_connected;       ///< R: the nodes that are up
  Value surviving_pair_connected;  ///< S: two given nodes are up and connected
};

template <ring T>
struct mean_and_variance {
  T mean;
  T variance;
};

namespace detail {

inline void require_complete_size(std::size_t n, const char* function) {
  require_at_least(n, 1, function, "the number of vertices");
  if (n > max_complete_vertices)
    refuse(limit::size, function, ": ", n, " vertices are past the limit of ", max_complete_vertices);
}

/// The measures of K_first, ..., K_last, computed in `W`.
template <ring T, ring W>
std::vector<complete_graph_measures<probability<T>>> complete_graph_rows(std::size_t first, std::size_t last,
                                                                         const probability<W>& link,
                                                                         const probability<W>& node,
                                                                         empty_network convention,
                                                                         const options& limits) {
  const supervisor guard(limits);
  gilbert_recurrence<W> graphs(link, node);
  std::vector<probability<W>> connected{convention == empty_network::connected ? probability<W>()
                                                                               : impossible<W>()};
  std::vector<complete_graph_measures<probability<T>>> rows;
  while (graphs.size() < last) {
    guard.report("Gilbert's recurrence", as_real(graphs.size()) / as_real(last));
    graphs.grow();
    connected.push_back(graphs.all_connected());
    if (graphs.size() < first) continue;
    rows.push_back({narrow<T>(connected.back()), narrow<T>(graphs.pair_connected()),
                    narrow<T>(graphs.survivors_connected(connected)),
                    narrow<T>(graphs.surviving_pair_connected())});
  }
  return rows;
}

template <ring T>
std::vector<complete_graph_measures<probability<T>>> complete_graph_range(std::size_t first, std::size_t last,
                                                                          const probability<T>& link,
                                                                          const probability<T>& node,
                                                                          empty_network convention,
                                                                          const options& limits) {
  require_complete_size(last, "complete graph");
  if constexpr (std::same_as<T, rational>) {
    const big_int base = lcm(denominator(link.up), denominator(node.up));
    const auto over_base = [&](const probability<T>& p) {
      return sides(unreduced_fraction(p.up, base), unreduced_fraction(p.down, base));
    };
    return complete_graph_rows<T>(first, last, over_base(link), over_base(node), convention, limits);
  } else {
    return complete_graph_rows<T>(first, last, to_working(link), to_working(node), convention, limits);
  }
}

}  // namespace detail

/// The four measures of K_n, in O(n^2) operations. In `double`, each side is right to the last digit or so,
/// for any probabilities.
template <ring T>
[[nodiscard]] complete_graph_measures<probability<T>> complete_graph_reliability(
    std::size_t n, const probability<T>& link, const probability<T>& node = {},
    empty_network convention = empty_network::connected, const options& limits = {}) {
  return detail::complete_graph_range(n, n, link, node, convention, limits).front();
}

/// The same for K_1, ..., K_n, in about twice the time. K_k's are at index k - 1.
template <ring T>
[[nodiscard]] std::vector<complete_graph_measures<probability<T>>> complete_graph_table(
    std::size_t n, const probability<T>& link, const probability<T>& node = {},
    empty_network convention = empty_network::connected, const options& limits = {}) {
  return detail::complete_graph_range(1, n, link, node, convention, limits);
}

/// (15): for k from 0 to n, the chance that a given node's component has k nodes; 0 stands for its being
/// down. That these add up to 1 is (16), and with perfect nodes (14).
template <ring T>
[[nodiscard]] std::vector<T> complete_graph_component_sizes(std::size_t n, const probability<T>& link,
                                                            const probability<T>& node = {}) {
  detail::require_complete_size(n, "complete_graph_component_sizes");
  detail::gilbert_recurrence graphs(detail::to_working(link), detail::to_working(node));
  while (graphs.size() < n) graphs.grow();
  std::vector<T> chances{node.down};
  for (std::size_t k = 1; k <= n; ++k) chances.push_back(static_cast<T>(graphs.component_chance(k)));
  return chances;
}

/// (5): P_n as a sum over the partitions of n, for n up to 60. Its terms alternate, so they are gathered by
/// their power of q in exact integers; even so, use an exact type where P_n is small.
template <ring T>
[[nodiscard]] T complete_graph_partition_sum(std::size_t n, const probability<T>& link) {
  using W = detail::working_t<T>;
  detail::require_at_least(n, 1, "complete_graph_partition_sum", "the number of vertices");
  if (n > 60)
    detail::refuse(limit::size, "complete_graph_partition_sum: ", n, " vertices are past the limit of 60");
  std::vector<big_int> coefficients(detail::pairs_of(n) + 1);
  for_each_partition(n, [&](std::span<const std::size_t> parts) {
    big_int term = multinomial({parts.begin(), parts.end()}) * factorial(parts.size() - 1);
    std::size_t between = detail::pairs_of(n);
    for (std::size_t i = 0, repeats = 0; i < parts.size(); ++i) {
      repeats = i > 0 && parts[i] == parts[i - 1] ? repeats + 1 : 1;
      term /= repeats;
      between -= detail::pairs_of(parts[i]);
    }
    coefficients[between] += term * (parts.size() % 2 == 0 ? -1 : 1);
  });
  return static_cast<T>(detail::homogeneous_sum(coefficients, detail::to_working(link).down, W(1)));
}

/// (12) and (13): the links that are up and have both ends up.
template <ring T>
[[nodiscard]] mean_and_variance<T> complete_graph_surviving_links(std::size_t n, const probability<T>& link,
                                                                  const probability<T>& node = {}) {
  const probability<T> survives = detail::both(link, detail::both(node, node));
  const T mean = detail::from_integer<T>(binomial(n, 2)) * survives.up;
  const T sharing_a_node = T(6) * detail::from_integer<T>(binomial(n, 3));
  return {mean, T(mean * survives.down + sharing_a_node * survives.up * link.up * node.up * node.down)};
}

/// For each number of edges from 0 to n (n - 1) / 2, the connected graphs on n labelled vertices.
/// This is Gilbert's recurrence in powers of 1 + x, where it needs only shifts. The limit is n = 300.
[[nodiscard]] inline std::vector<big_int> count_connected_graphs(std::size_t n, const options& limits = {}) {
  detail::require_at_least(n, 1, "count_connected_graphs", "the number of vertices");
  if (n > 300)
    detail::refuse(limit::size, "counting connected graphs: ", n, " vertices are past the limit of 300");
  const detail::supervisor guard(limits);
  std::vector<std::vector<big_int>> connected(n + 1);
  for (std::size_t size = 1; size <= n; ++size) {
    guard.report("counting connected graphs", detail::as_real(size) / detail::as_real(n));
    connected[size].resize(detail::pairs_of(size) + 1);
    connected[size].back() = 1;
    const std::vector<big_int> ways = detail::binomial_row(size - 1, size - 1);
    for (std::size_t k = 1; k < size; ++k) {
      for (std::size_t j = 0; j < connected[k].size(); ++j)
        connected[size][j + detail::pairs_of(size - k)] -= ways[k - 1] * connected[k][j];
    }
  }
  std::vector<big_int> counts = std::move(connected[n]);
  for (std::size_t j = counts.size() - 1; j-- > 0;) {
    guard.check();
    for (std::size_t i = j; i + 1 < counts.size(); ++i) counts[i] += counts[i + 1];
  }
  return counts;
}

}  // namespace netrel
