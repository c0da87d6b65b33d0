#pragma once

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <netrel/bounds/detail/one_sided.hpp>
#include <netrel/core/combinatorics.hpp>
#include <netrel/cuts/cut_counts.hpp>
#include <netrel/graph/spanning_trees.hpp>

// Bounds for any graph whose links share one probability, from section IV of Weichenberg, Chan and Medard,
// "Reliable Architectures for Networks under Stress". A side that a bound says nothing about is 0 or 1.

namespace netrel {
namespace detail {

/// That exactly one given cut fails, and nothing else, are disjoint events; and some cut must fail.
template <ring T>
reliability_bounds<T> bounds_from_cuts(const std::vector<big_int>& counts, const probability<T>& link) {
  const probability<working_t<T>> better = better_link(link);
  return {down_at_most<T>(homogeneous_sum(counts, worse_link(link).down, working_t<T>(1))).lower,
          down_at_least<T>(homogeneous_sum(counts, better.down, better.up)).upper};
}

/// The chance that a given tree is up times the number of trees, and the same with all other links down.
template <ring W>
std::pair<W, W> spanning_tree_terms(const graph<>& g, const big_int& trees, const probability<W>& p) {
  if (trees == 0) return {W(0), W(0)};
  const W any = from_integer<W>(trees) * power(p.up, g.vertex_count() - 1);
  return {any, W(any * power(p.down, g.edge_count() + 1 - g.vertex_count()))};
}

template <ring T>
reliability_bounds<T> bounds_from_trees(const graph<>& g, const big_int& trees, const probability<T>& link) {
  return {up_at_least<T>(spanning_tree_terms(g, trees, worse_link(link)).second).lower,
          up_at_most<T>(spanning_tree_terms(g, trees, better_link(link)).first).upper};
}

inline std::vector<std::size_t> disjoint_path_lengths(const graph<>& g, vertex_id s, vertex_id t) {
  std::vector<std::size_t> lengths;
  for (const std::vector<edge_id>& path : edge_disjoint_paths(g, s, t)) lengths.push_back(path.size());
  return lengths;
}

template <ring T>
probability<T> any_path_is_up(std::span<const std::size_t> lengths, const probability<T>& link) {
  probability<T> result = impossible<T>();
  for (const std::size_t length : lengths) result = either(result, all_of(link, length));
  return result;
}

/// The degree of a simple regular graph; none for any other.
inline std::optional<std::size_t> regular_degree(const graph<>& g) {
  const adjacency arcs(g);
  for (vertex_id v = 1; v < g.vertex_count(); ++v) {
    if (arcs[v].size() != arcs[0].size()) return std::nullopt;
  }
  return is_simple(g) ? std::optional(arcs[0].size()) : std::nullopt;
}

}  // namespace detail

/// (5) to (7): both sides from the number of cuts of each size. Tight when links rarely fail.
template <ring T>
[[nodiscard]] reliability_bounds<T> cut_bounds(const graph<>& g, const probability<T>& link,
                                               const terminals& chosen = {}, const options& limits = {}) {
  return detail::bounds_from_cuts(count_cuts(g, chosen, limits), link);
}

template <ring T>
[[nodiscard]] reliability_bounds<T> cut_bounds(const graph<>& g, const probability<T>& link,
                                               const options& limits) {
  return cut_bounds(g, link, terminals(), limits);
}

/// The same from the minimal cuts alone, which tightens the lower bound on reliability and loosens the upper.
template <ring T>
[[nodiscard]] reliability_bounds<T> minimal_cut_bounds(const graph<>& g, const probability<T>& link,
                                                       const terminals& chosen = {},
                                                       const options& limits = {}) {
  return detail::bounds_from_cuts(count_minimal_cuts(g, chosen, {.limits = limits}), link);
}

template <ring T>
[[nodiscard]] reliability_bounds<T> minimal_cut_bounds(const graph<>& g, const probability<T>& link,
                                                       const options& limits) {
  return minimal_cut_bounds(g, link, terminals(), limits);
}

/// An upper bound on reliability for a simple regular graph of degree d: fewer than 2d - 2 failed links
/// isolate at most one terminal. Throws `hypothesis_error` for any other graph.
template <ring T>
[[nodiscard]] reliability_bounds<T> regular_graph_bounds(const graph<>& g, const probability<T>& link,
                                                         const terminals& chosen = {}) {
  using W = detail::working_t<T>;
  const std::size_t count = chosen.in(g).size();
  const std::optional<std::size_t> degree = detail::regular_degree(g);
  if (!degree)
    throw hypothesis_error(
        "regular_graph_bounds: the graph must be simple, with one degree for all vertices");
  if (count == 1 || *degree < 3) return {};
  const probability<W> p = detail::better_link(link);
  const std::size_t others = g.edge_count() - *degree;
  const W few_others = detail::homogeneous_sum(detail::binomial_row(others, *degree - 3), p.down, p.up) *
                       detail::power(p.up, others + 3 - *degree);
  return detail::down_at_least<T>(
      W(detail::from_count<W>(count) * detail::power(p.down, *degree) * few_others));
}

/// (8) and (9): both sides of the all-terminal reliability from the number of spanning trees. Tight when
/// links rarely work.
template <ring T>
[[nodiscard]] reliability_bounds<T> spanning_tree_bounds(const graph<>& g, const probability<T>& link,
                                                         const options& limits = {}) {
  return detail::bounds_from_trees(g, count_spanning_trees(g, limits), link);
}

/// (10): a lower bound on the reliability between s and t, from `edge_disjoint_paths`.
template <ring T>
[[nodiscard]] reliability_bounds<T> disjoint_path_bounds(const graph<>& g, const probability<T>& link,
                                                         vertex_id s, vertex_id t) {
  return detail::at_least<T>(
      detail::any_path_is_up(detail::disjoint_path_lengths(g, s, t), detail::worse_link(link)));
}

/// (11): a lower bound on the reliability of every pair. Throws `hypothesis_error` if the graph is not
/// connected.
template <ring T>
[[nodiscard]] reliability_bounds<T> diameter_bounds(const graph<>& g, const probability<T>& link,
                                                    const options& limits = {}) {
  const std::optional<std::size_t> longest = diameter(g, limits);
  if (!longest) throw hypothesis_error("diameter_bounds: the graph is not connected, and so has no diameter");
  return detail::at_least<T>(detail::all_of(detail::worse_link(link), *longest));
}

/// The unreliability's leading term when links rarely fail: C_lambda q^lambda p^(m - lambda).
template <ring T>
[[nodiscard]] approximation<T> minimum_cut_approximation(const graph<>& g, const probability<T>& link,
                                                         const terminals& chosen = {},
                                                         const options& limits = {}) {
  using W = detail::working_t<T>;
  const probability<W> p = detail::to_working(link);
  const std::size_t size = edge_connectivity(g, chosen);
  const W cuts = detail::from_integer<W>(count_minimum_cuts(g, chosen, limits));
  return detail::approximate_down<T>(
      W(cuts * detail::power(p.down, size) * detail::power(p.up, g.edge_count() - size)));
}

template <ring T>
[[nodiscard]] approximation<T> minimum_cut_approximation(const graph<>& g, const probability<T>& link,
                                                         const options& limits) {
  return minimum_cut_approximation(g, link, terminals(), limits);
}

/// The all-terminal reliability's leading term when links rarely work: t p^(n - 1) q^(m - n + 1).
template <ring T>
[[nodiscard]] approximation<T> spanning_tree_approximation(const graph<>& g, const probability<T>& link,
                                                           const options& limits = {}) {
  const approximation<T> flipped = detail::approximate_down<T>(
      detail::spanning_tree_terms(g, count_spanning_trees(g, limits), detail::to_working(link)).second);
  return {flipped.down, flipped.up};
}

}  // namespace netrel
