#pragma once

#include <vector>

#include <netrel/core/combinatorics.hpp>
#include <netrel/design/detail/circulant_classes.hpp>
#include <netrel/exact/reliability_polynomial.hpp>
#include <netrel/graph/spanning_trees.hpp>

namespace netrel {

/// The two ends of the range of link probabilities.
enum class failure_regime {
  rare,     ///< the best graph has the fewest cuts of the first size at which two graphs differ
  frequent  ///< the best graph has the most spanning trees
};

/// The jumps of the most reliable connected circulant, by comparing all of them exactly; of equals, the first
/// in lexical order. Rare failures need each graph's polynomial, which is practical up to about 30 vertices.
/// Throws `input_error` if there is no such graph, and `limit_error` for over 10^7 sets of jumps.
template <detail::on_demand = void>
[[nodiscard]] std::vector<std::size_t> best_circulant(std::size_t n, std::size_t degree,
                                                      failure_regime regime, const options& limits = {}) {
  detail::require_harary(n, degree, "best_circulant");
  if ((n % 2 != 0 && degree % 2 != 0) || (degree == 1 && n > 2))
    detail::reject("best_circulant: no connected circulant has ", n, " vertices of degree ", degree);
  if (n > 10'000 || binomial((n - 1) / 2, degree / 2) > 10'000'000) {
    detail::refuse(limit::size, "best_circulant: ", n, " vertices of degree ", degree,
                   " give too many graphs to compare");
  }
  const detail::supervisor guard(limits);
  std::vector<std::size_t> best;
  std::vector<big_int> best_counts;
  detail::for_each_circulant(n, degree, guard, [&](const std::vector<std::size_t>& jumps) {
    std::vector<big_int> counts =
        regime == failure_regime::rare
            ? reliability_polynomial(circulant_graph(n, jumps), guard.remaining()).f_form()
            : std::vector{count_circulant_spanning_trees(n, jumps)};
    if (best_counts < counts) {
      best = jumps;
      best_counts = std::move(counts);
    }
    return true;
  });
  return best;
}

}  // namespace netrel
