#pragma once

#include <cmath>
#include <numeric>
#include <vector>

#include <netrel/bounds/detail/one_sided.hpp>
#include <netrel/random/complete_graph_counts.hpp>

namespace netrel {

/// Frank and Gaul's bounds on P, for all nodes, and on Q, for a pair.
enum class complete_graph_formula {
  all_upper,                ///< (25): no node is isolated
  all_lower,                ///< (26): the union bound over all cuts
  all_lower_closed_form,    ///< (29)
  pair_upper,               ///< (31): neither node is isolated
  pair_lower,               ///< (32)
  all_upper_by_edge_count,  ///< enough links work for a tree
  all_lower_by_edge_count   ///< too few links fail to cut off even one node
};

/// The orders of the errors of `complete_graph_approximation`. Each error is at most its order times a factor
/// that depends on the probabilities but not on n, and that the paper does not give.
template <real T>
struct complete_graph_errors {
  complete_graph_measures<T> order;  ///< from (30), (33), (41) and (46)
  T decay;  ///< (43): what one more node multiplies those of R and S by, in the limit
};

namespace detail {

/// q^(twice / 2).
template <ring T>
working_t<T> half_power(const working_t<T>& q, std::uint64_t twice) {
  if (twice % 2 == 0) return power(q, twice / 2);
  if constexpr (real<T>) {
    using std::sqrt;
    return power(q, twice / 2) * working_t<T>(sqrt(q));
  } else {
    throw hypothesis_error(
        "complete_graph_bounds: for an odd number of vertices this formula takes a square root, and needs a "
        "floating type");
  }
}

/// The chance that fewer than n - 1 links of K_n succeed, from below. It may be nearly 1, and its powers go
/// up to the number of links, which is more than one rounding margin allows for.
template <ring T>
working_t<T> fewer_than_a_tree(std::size_t n, const probability<working_t<T>>& trial) {
  using W = working_t<T>;
  const std::vector<W> masses = binomial_masses(pairs_of(n), n - 2, trial);
  W sum = std::accumulate(masses.begin(), masses.end(), W(0));
  if constexpr (rounds<T>) sum += W(sum * from_count<W>(pairs_of(n) / 1'000'000) * rounding_margin<T>(false));
  return sum;
}

}  // namespace detail

/// One side of P or Q for K_n, from n = 2. Where the number type has an order, the bound is cut to [0, 1].
template <ring T>
[[nodiscard]] reliability_bounds<T> complete_graph_bounds(std::size_t n, const probability<T>& link,
                                                          complete_graph_formula formula) {
  using namespace detail;
  using W = working_t<T>;
  require_at_least(n, 2, "complete_graph_bounds", "the number of vertices");
  require_complete_size(n, "complete_graph_bounds");
  if (formula == complete_graph_formula::all_upper_by_edge_count)
    return down_at_least<T>(fewer_than_a_tree<T>(n, better_link(link)));
  if (formula == complete_graph_formula::all_lower_by_edge_count)
    return up_at_least<T>(fewer_than_a_tree<T>(n, opposite(worse_link(link))));
  const bool is_upper =
      formula == complete_graph_formula::all_upper || formula == complete_graph_formula::pair_upper;
  const W q = (is_upper ? better_link(link) : worse_link(link)).down;
  const W isolated = power(q, n - 1);
  const W two_isolated = power(q, 2 * n - 3);
  if (formula == complete_graph_formula::all_upper)
    return down_at_least<T>(W(from_count<W>(n) * isolated - from_count<W>(pairs_of(n)) * two_isolated));
  if (formula == complete_graph_formula::pair_upper)
    return down_at_least<T>(W(W(2) * isolated - two_isolated));
  if (formula == complete_graph_formula::pair_lower)
    return down_at_most<T>(W(W(2) * isolated * power(W(W(1) + half_power<T>(q, n - 2)), n - 2)));
  // (29) is summed term by term, because its closed form subtracts 1 from nearly 1.
  const bool closed = formula == complete_graph_formula::all_lower_closed_form;
  const std::vector<W> ways = binomial_row<W>(closed ? n : n - 1, n);
  W sum(0);
  for (std::uint64_t k = 1; k < n; ++k)
    sum += closed ? W(ways[k] * half_power<T>(q, n + k * (n - 2))) : W(ways[k - 1] * power(q, k * (n - k)));
  return down_at_most<T>(sum);
}

/// (30), (33), (44) and (47): the four measures of a large K_n, where only isolated nodes matter. From n = 2.
template <ring T>
[[nodiscard]] complete_graph_measures<approximation<T>> complete_graph_approximation(
    std::size_t n, const probability<T>& link, const probability<T>& node = {}) {
  using namespace detail;
  using W = working_t<T>;
  require_at_least(n, 2, "complete_graph_approximation", "the number of vertices");
  const probability<W> p = to_working(link);
  const probability<W> b = to_working(node);
  const W isolated = power(p.down, n - 1);
  const W no_neighbour = both(p, b).down;
  const probability<W> pair_up = both(b, b);
  const W one_of_pair_isolated = W(2) * p.down * power(no_neighbour, n - 2);
  return {approximate_down<T>(W(from_count<W>(n) * isolated)),
          approximate_down<T>(W(W(2) * isolated)),
          approximate_down<T>(W(from_count<W>(n) * b.up * power(no_neighbour, n - 1))),
          {static_cast<T>(W(pair_up.up * W(W(1) - one_of_pair_isolated))),
           static_cast<T>(W(pair_up.down + pair_up.up * one_of_pair_isolated))}};
}

/// The error terms of `complete_graph_approximation`, from n = 2.
template <real T>
[[nodiscard]] complete_graph_errors<T> complete_graph_approximation_errors(std::size_t n,
                                                                           const probability<T>& link,
                                                                           const probability<T>& node = {}) {
  using namespace detail;
  using W = working_t<T>;
  require_at_least(n, 2, "complete_graph_approximation_errors", "the number of vertices");
  const probability<W> b = to_working(node);
  const W each = half_power<T>(to_working(link).down, 3);
  const W each_up = b.up * each;
  const W decay = b.down + each_up;
  const W count = from_count<W>(n);
  const W of_pair = count * power(each, n);
  const W of_survivors = count * each_up * power(decay, n - 2) * W(from_count<W>(n - 1) * each_up + decay);
  return {{static_cast<T>(W(count * of_pair)), static_cast<T>(of_pair), static_cast<T>(of_survivors),
           static_cast<T>(W(count * power(decay, n)))},
          static_cast<T>(decay)};
}

}  // namespace netrel
