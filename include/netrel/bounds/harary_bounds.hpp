#pragma once

#include <algorithm>
#include <vector>

#include <netrel/bounds/detail/harary_cuts.hpp>
#include <netrel/bounds/general_bounds.hpp>

// Section V of Weichenberg, Chan and Medard. Nothing here builds the graph, and n = 10,000 is no trouble.

namespace netrel {

/// The paper's lower bounds on the reliability of H(n, degree). Those for a pair hold for every pair.
enum class harary_formula {
  all_terminal_sum,          ///< (13)
  all_terminal_closed_form,  ///< (14)
  pair_sum,                  ///< (15)
  pair_closed_form,          ///< (16)
  pair_paths,                ///< (10) with the path lengths of section V-D
  pair_diameter              ///< (17)
};

namespace detail {

inline void require_even_harary(std::size_t n, std::size_t degree, const char* function) {
  require_harary(n, degree, function);
  if (degree % 2 != 0)
    throw hypothesis_error(concat(function, ": the formula holds for even degrees only, not for ", degree));
}

constexpr bool sums_for_pair(harary_formula formula) {
  return formula == harary_formula::pair_sum || formula == harary_formula::pair_closed_form;
}

/// (13) to (16): each set of i vertices has at least as many edges to the rest as i consecutive ones.
template <field W>
W harary_union_bound(std::size_t n, std::size_t degree, const W& q, harary_formula formula) {
  const bool pair = sums_for_pair(formula);
  const std::size_t clique = degree / 2 + 1;
  const std::size_t last = std::max(clique, n / 2);
  const std::vector<W> row = binomial_row<W>(pair ? n - 2 : n, last);
  const auto sets = [&](std::size_t i) { return pair ? W(W(2) * row[i - 1]) : row[i]; };
  const W wide = power(q, consecutive_cut_size(degree, clique + 1));
  W sum = sets(1) * power(q, degree);
  if (formula == harary_formula::all_terminal_sum || formula == harary_formula::pair_sum) {
    for (std::size_t i = 2; i <= last; ++i)
      sum += W(sets(i) * (i <= clique ? power(q, consecutive_cut_size(degree, i)) : wide));
    return sum;
  }
  sum += W(from_count<W>(degree / 2) * sets(clique) * W(power(q, 2 * degree - 2) - wide));
  const W splits = power(W(2), pair ? n - 2 : n - 1);
  const W larger_sets =
      pair ? W(splits + row[(n - 2) / 2] - W(2)) : W(splits + row[n / 2] / W(2) - from_count<W>(n + 1));
  return sum + wide * larger_sets;
}

}  // namespace detail

/// Lemma 1 and Theorem 4: the edges between `count` consecutive vertices and the rest, which no other set of
/// that size undercuts. Throws `hypothesis_error` for an odd degree, where the lemma is false.
[[nodiscard]] inline std::size_t harary_cut_size(std::size_t n, std::size_t degree, std::size_t count) {
  detail::require_even_harary(n, degree, "harary_cut_size");
  if (count > n) detail::reject("harary_cut_size: ", count, " vertices are more than the graph's ", n);
  return detail::consecutive_cut_size(degree, std::min(count, n - count));
}

/// The lengths of `degree` edge-disjoint paths between two vertices `separation` apart on the circle, with
/// the paper's last formula repaired. Throws `hypothesis_error` for an odd degree.
[[nodiscard]] inline std::vector<std::size_t> harary_path_lengths(std::size_t n, std::size_t degree,
                                                                  std::size_t separation) {
  detail::require_even_harary(n, degree, "harary_path_lengths");
  if (separation == 0 || separation >= n)
    detail::reject("harary_path_lengths: the separation ", separation, " is not between 1 and ", n - 1);
  const std::size_t reach = degree / 2;
  const std::size_t shorter = std::min(separation, n - separation);
  std::vector<std::size_t> lengths;
  for (const std::size_t way : {shorter, n - shorter}) {
    for (std::size_t i = 1; i <= reach; ++i) {
      lengths.push_back(i > way ? 2 : detail::divide_up(way - i + 1, reach) + (i == 1 ? 0 : 1));
    }
  }
  return lengths;
}

/// The formulas under (17), rounded up. An odd degree on an odd n has none, and takes a search in O(n m)
/// time.
[[nodiscard]] inline std::size_t harary_diameter(std::size_t n, std::size_t degree) {
  detail::require_harary(n, degree, "harary_diameter");
  if (degree == 1) return n - 1;
  if (degree % 2 == 0) return detail::divide_up(n / 2, degree / 2);
  if (n % 2 != 0) return diameter(harary_graph(n, degree)).value_or(0);
  // k steps reach k (degree - 1) / 2 places from the start, and one step fewer from the vertex opposite.
  return detail::divide_up(n + degree - 3, 2 * (degree - 1));
}

/// A lower bound on the reliability of H(n, degree). For an odd degree, where Lemma 1 fails, the sum and
/// the closed form are both a sum by a corrected lemma, in O(n degree) operations, and the paths are those of
/// the subgraph H(n, degree - 1). At degree 1, all but the diameter throw `hypothesis_error`.
template <field T>
[[nodiscard]] reliability_bounds<T> harary_bounds(std::size_t n, std::size_t degree,
                                                  const probability<T>& link,
                                                  harary_formula formula = harary_formula::all_terminal_sum) {
  using W = detail::working_t<T>;
  const probability<W> p = detail::worse_link(link);
  if (formula == harary_formula::pair_diameter)
    return detail::at_least<T>(detail::all_of(p, harary_diameter(n, degree)));
  detail::require_harary(n, degree, "harary_bounds");
  if (degree == 1)
    throw hypothesis_error("harary_bounds: the formula needs a degree of 2 or more; degree 1 is a path");
  const std::size_t even = degree - degree % 2;
  if (formula != harary_formula::pair_paths) {
    return detail::down_at_most<T>(
        degree == even ? detail::harary_union_bound(n, degree, p.down, formula)
                       : detail::odd_harary_union_bound(n, degree, p.down, detail::sums_for_pair(formula)));
  }
  if constexpr (ordered_field<T>) {
    probability<W> worst;
    for (std::size_t separation = 1; separation <= n / 2; ++separation) {
      worst = std::min(worst, detail::any_path_is_up(harary_path_lengths(n, even, separation), p),
                       detail::less_reliable<W>);
    }
    return detail::at_least<T>(worst);
  } else {
    throw hypothesis_error("harary_bounds: finding the worst pair needs a number type that can be compared");
  }
}

/// (13) to (16) as printed, for any degree. For an odd one they were bounds in every case enumerated, but
/// nothing proves it.
template <field T>
[[nodiscard]] approximation<T> harary_approximation(
    std::size_t n, std::size_t degree, const probability<T>& link,
    harary_formula formula = harary_formula::all_terminal_sum) {
  detail::require_harary(n, degree, "harary_approximation");
  if (formula == harary_formula::pair_paths || formula == harary_formula::pair_diameter || degree == 1) {
    throw hypothesis_error(
        "harary_approximation: only the sums and the closed forms have one, from degree 2; see "
        "harary_bounds");
  }
  return detail::approximate_down<T>(
      detail::harary_union_bound(n, degree, detail::to_working(link).down, formula));
}

}  // namespace netrel
