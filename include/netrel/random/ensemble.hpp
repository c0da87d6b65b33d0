#pragma once

#include <algorithm>
#include <concepts>
#include <numeric>
#include <vector>

#include <netrel/bounds/detail/one_sided.hpp>
#include <netrel/graph/random_graphs.hpp>
#include <netrel/random/complete_graphs.hpp>

namespace netrel {

/// A ring that holds the fractions: any field, or `rational_polynomial`.
template <class T>
concept ring_with_fractions = field<T> || (ring<T> && std::constructible_from<T, const rational&>);

/// G(k, n) of Yano and Wadayama: all simple graphs with k labelled vertices and n edges, equally likely.
/// Where a result is a `probability` or its bounds, up means connected.
class graph_ensemble {
 public:
  /// Throws `input_error` if there is no such graph.
  graph_ensemble(std::size_t vertices, std::size_t edges)
      : k_(vertices), n_(edges), pairs_(detail::require_simple_size(vertices, edges, "graph_ensemble")) {}

  [[nodiscard]] std::size_t vertex_count() const { return k_; }
  [[nodiscard]] std::size_t edge_count() const { return n_; }

  /// The graphs, as sets of edges.
  [[nodiscard]] big_int graph_count() const { return binomial(pairs_, n_); }

  /// The paper's size of the ensemble, in which the edges are numbered too.
  [[nodiscard]] big_int numbered_graph_count() const { return graph_count() * factorial(n_); }

  [[nodiscard]] graph<> sample(std::uint64_t seed) const { return gnm_random_graph(k_, n_, seed); }

  /// Calls `visit(graph)` for each of the `graph_count()` graphs.
  template <std::invocable<const graph<>&> Visit>
  void for_each_graph(Visit visit) const {
    std::vector<std::uint64_t> chosen(n_);
    std::iota(chosen.begin(), chosen.end(), 0);
    while (true) {
      visit(detail::graph_of_pairs(k_, chosen));
      std::size_t movable = n_;
      while (movable > 0 && chosen[movable - 1] == pairs_ - n_ + movable - 1) --movable;
      if (movable == 0) return;
      std::iota(chosen.begin() + static_cast<std::ptrdiff_t>(movable - 1), chosen.end(),
                chosen[movable - 1] + 1);
    }
  }

  /// Lemma 2: the chance that the cut of a given set of u vertices is a given set of v of the numbered edges.
  template <field T = double>
  [[nodiscard]] T cut_vector_probability(std::size_t u, std::size_t v) const {
    require_weights(u, v);
    return static_cast<T>(W<T>(cut_sizes<W<T>>(u)[v] / detail::binomial_row<W<T>>(n_, v)[v]));
  }

  /// Lemma 3: E[A_uv], the mean number of sets of u vertices with v edges to the rest.
  template <field T = double>
  [[nodiscard]] T mean_input_output_weight(std::size_t u, std::size_t v) const {
    require_weights(u, v);
    return static_cast<T>(W<T>(cut_sizes<W<T>>(u)[v] * detail::binomial_row<W<T>>(k_, u)[u]));
  }

  /// Half the sum of E[A_uv] over u, for v from 0 to n: the mean number of splits with v edges across, the
  /// trivial one included. For a connected graph, those are its B_v.
  template <field T = double>
  [[nodiscard]] std::vector<T> mean_cut_weight_distribution() const {
    std::vector<W<T>> means = proper_splits<W<T>>(n_, {});
    means[0] += W<T>(1);
    return std::vector<T>(means.begin(), means.end());
  }

  /// (22): E[T], the mean of 2^components.
  template <field T = double>
  [[nodiscard]] T mean_null_space_size() const {
    return static_cast<T>(W<T>(W<T>(2) + W<T>(2) * proper_splits<W<T>>(0, {})[0]));
  }

  /// Exactly, from `count_connected_graphs`, whose limit applies. The down side is the paper's P_U.
  template <field T = double>
  [[nodiscard]] probability<T> connectedness(const options& limits = {}) const {
    return probability_cast<T>(up(rational(count_connected_graphs(k_, limits)[n_], graph_count())));
  }

  /// Lemmas 4 and 5, in O(k n) operations.
  template <field T = double>
  [[nodiscard]] reliability_bounds<T> connectedness_bounds(const options& limits = {}) const {
    return {detail::down_at_most<T>(proper_splits<W<T>>(0, limits)[0]).lower,
            detail::down_at_least<T>(isolated_vertex_bound<W<T>>()).upper};
  }

  /// The exact mean of the all-terminal reliability. The surviving edges of a uniform graph are a uniform
  /// graph.
  template <ring_with_fractions T>
  [[nodiscard]] probability<T> mean_reliability(const probability<T>& link,
                                                const options& limits = {}) const {
    // Of the C(K, n) graphs, C(K - j, n - j) contain a given set of j edges.
    const std::vector<big_int> connected = count_connected_graphs(k_, limits);
    const std::vector<big_int> all = detail::binomial_row(pairs_, n_);
    std::vector<big_int> working(n_ + 1);
    std::vector<big_int> failing(n_ + 1);
    big_int containing = all[n_];
    for (std::size_t j = 0; j <= n_; ++j) {
      working[j] = connected[j] * containing;
      failing[j] = (all[j] - connected[j]) * containing;
      if (j < n_) containing = containing * (n_ - j) / (pairs_ - j);
    }
    const probability<W<T>> p = detail::to_working(link);
    const W<T> share(fraction<T>(fraction<T>(1) / detail::from_integer<fraction<T>>(all[n_])));
    return detail::narrow<T>(detail::sides<W<T>>(detail::homogeneous_sum(working, p.up, p.down) * share,
                                                 detail::homogeneous_sum(failing, p.up, p.down) * share));
  }

  /// Theorem 1, and Theorem 2 repaired: the mean unreliability is at least Lemma 5's bound, and at least the
  /// theorem's first sum less Lemma 4's. A type without an order gets the latter. O(k n) operations.
  template <ring_with_fractions T>
  [[nodiscard]] reliability_bounds<T> mean_reliability_bounds(const probability<T>& link,
                                                              const options& limits = {}) const {
    const std::vector<fraction<T>> splits = proper_splits<fraction<T>>(n_, limits);
    const auto unconnected = static_cast<W<T>>(splits[0]);
    const W<T> worse_down = detail::worse_link(link).down;
    const probability<W<T>> better = detail::better_link(link);
    W<T> least = cut_sum(splits, better.down, better.up) - unconnected;
    if constexpr (ordered_field<T>) least = std::max(least, isolated_vertex_bound<W<T>>());
    return {detail::down_at_most<T>(W<T>(cut_sum(splits, worse_down, W<T>(1)) + unconnected)).lower,
            detail::down_at_least<T>(least).upper};
  }

  /// Theorem 2's formula for the mean unreliability. It is no bound: for sparse ensembles it exceeds the
  /// truth.
  template <ring_with_fractions T>
  [[nodiscard]] approximation<T> lower_bound_as_printed(const probability<T>& link,
                                                        const options& limits = {}) const {
    const probability<W<T>> p = detail::to_working(link);
    const W<T> half_isolated(fraction<T>(isolated_vertex_bound<fraction<T>>() / fraction<T>(2)));
    return detail::approximate_down<T>(
        W<T>(cut_sum(proper_splits<fraction<T>>(n_, limits), p.down, p.up) + half_isolated));
  }

 private:
  template <ring T>
  using W = detail::working_t<T>;
  template <ring T>
  using fraction = std::conditional_t<field<T>, W<T>, rational>;

  void require_weights(std::size_t u, std::size_t v) const {
    if (u > k_ || v > n_)
      detail::reject("graph_ensemble: there is no set of ", u, " vertices and ", v, " edges in a graph of ",
                     k_, " and ", n_);
  }

  /// The chance that u given vertices have 0, ..., n edges to the rest. It is hypergeometric; building it
  /// from the ratios of its terms avoids the huge binomials.
  template <field F>
  [[nodiscard]] std::vector<F> cut_sizes(std::uint64_t u) const {
    const std::uint64_t across = u * (k_ - u);
    const std::uint64_t within = pairs_ - across;
    std::vector<F> chance(n_ + 1, F(0));
    const std::uint64_t least = n_ > within ? n_ - within : 0;
    const std::uint64_t most = std::min<std::uint64_t>(n_, across);
    F total = chance[least] = F(1);
    for (std::uint64_t v = least; v < most; ++v) {
      const F gained = detail::from_count<F>(across - v) * detail::from_count<F>(n_ - v);
      const F lost = detail::from_count<F>(v + 1) * detail::from_count<F>(within + v + 1 - n_);
      total += chance[v + 1] = F(chance[v] * gained) / lost;
    }
    const F scale = F(1) / total;
    for (std::uint64_t v = least; v <= most; ++v) chance[v] *= scale;
    return chance;
  }

  /// The mean number of splits into two sides, neither empty, with 0, ..., `last` edges across. The first is
  /// Lemma 4's bound; leaving the trivial split out spares subtracting it.
  template <field F>
  [[nodiscard]] std::vector<F> proper_splits(std::size_t last, const options& limits) const {
    detail::supervisor guard(limits);
    guard.require_memory(detail::as_real(2 * n_ + k_) * sizeof(F), {"the ensemble's cut weights"});
    const std::vector<F> sets = detail::binomial_row<F>(k_, k_ / 2);
    std::vector<F> means(last + 1, F(0));
    for (std::size_t u = 1; 2 * u <= k_; ++u) {
      guard.report("averaging cuts", 2 * detail::as_real(u) / detail::as_real(k_));
      const F splits = 2 * u == k_ ? F(sets[u] / F(2)) : sets[u];
      const std::vector<F> chance = cut_sizes<F>(u);
      for (std::size_t v = 0; v <= last; ++v) means[v] += F(splits * chance[v]);
    }
    return means;
  }

  /// Lemma 5: k times the chance that a vertex is isolated, less k (k - 1) times the chance that two are.
  template <field F>
  [[nodiscard]] F isolated_vertex_bound() const {
    if (k_ == 1) return F(0);
    const auto avoids = [this](std::size_t isolated) {
      const std::uint64_t left = detail::pairs_of(k_ - isolated);
      F chance(left < n_ ? 0 : 1);
      for (std::uint64_t i = 0; i < n_ && left >= n_; ++i)
        chance = F(chance * detail::from_count<F>(left - i)) / detail::from_count<F>(pairs_ - i);
      return chance;
    };
    return detail::from_count<F>(k_) * F(avoids(1) - detail::from_count<F>(k_ - 1) * avoids(2));
  }

  /// The sum over v >= 1 of splits[v] x^v y^(n - v).
  template <field F, ring R>
  static R cut_sum(const std::vector<F>& splits, const R& x, const R& y) {
    R sum(0);
    R x_power(1);
    for (std::size_t v = 1; v < splits.size(); ++v) {
      x_power *= x;
      sum = R(sum * y + R(splits[v]) * x_power);
    }
    return sum;
  }

  std::size_t k_;
  std::size_t n_;
  std::uint64_t pairs_;
};

}  // namespace netrel
