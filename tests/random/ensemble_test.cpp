#include <netrel/core/polynomial.hpp>
#include <netrel/exact/reliability.hpp>
#include <netrel/random/ensemble.hpp>

#include "support/bounds.hpp"
#include "support/enumeration.hpp"
#include "support/stand_ins.hpp"

namespace netrel::test {
namespace {

/// The paper's own method: every graph, by pivotal decomposition.
double mean_by_pivoting(const graph_ensemble& ensemble, double q) {
  long double sum = 0;
  ensemble.for_each_graph(
      [&](const graph<>& g) { sum += reliability(g, down(q), {.engine = engine::pivotal}).down; });
  return static_cast<double>(sum) / ensemble.graph_count().convert_to<double>();
}

}  // namespace

TEST_CASE("the ensemble's figures in the errata") {
  struct row {
    std::size_t vertices;
    double q, printed, exact, theorem1;
  };
  for (const row r : {row{6, 0.001, 1.318651761601e-07, 1.331897836511e-07, 1.331897836567e-07},
                      row{6, 0.1, 1.119849464670e-03, 2.970244232615e-03, 2.977729560440e-03},
                      row{7, 0.01, 7.273577663389e-03, 1.290622623951e-02, 1.290727009421e-02},
                      row{7, 0.5, 2.079617054470e-02, 6.581840833104e-01, 1}}) {
    const graph_ensemble ensemble(r.vertices, 12);
    CHECK(relative_error(ensemble.lower_bound_as_printed(down(r.q)).down, r.printed) < 1e-12);
    CHECK(relative_error(ensemble.mean_reliability(down(r.q)).down, r.exact) < 1e-12);
    CHECK(relative_error(ensemble.mean_reliability_bounds(down(r.q)).unreliability_upper(), r.theorem1) <
          1e-12);
  }
  CHECK(graph_ensemble(6, 12).connectedness_bounds<rational>().unreliability_upper() == 0);
  const graph_ensemble seven(7, 12);
  CHECK(seven.connectedness<rational>().down == rational(7, 646));
  CHECK(seven.connectedness_bounds<rational>().unreliability_lower() == rational(7, 646));
  CHECK(seven.connectedness_bounds<rational>().unreliability_upper() == rational(7, 646));
  CHECK(relative_error(seven.mean_reliability_bounds(down(rational_polynomial::variable())).lower.down(0.5),
                       1.814332101254) < 1e-12);
}

TEST_CASE("Theorem 2 as printed is no bound") {
  const probability<rational> half = up(rational(1, 2));
  CHECK(graph_ensemble(4, 3).lower_bound_as_printed(half).down == rational(19, 20));
  CHECK(graph_ensemble(4, 3).mean_reliability(half).down == rational(9, 10));
  CHECK(graph_ensemble(3, 1).lower_bound_as_printed(half).down == rational(3, 2));
}

TEST_CASE("the guaranteed bounds hold for every small ensemble") {
  for (std::size_t k = 1; k <= 9; ++k) {
    for (std::size_t n = 0; n <= k * (k - 1) / 2; ++n) {
      CAPTURE(k, n);
      const graph_ensemble ensemble(k, n);
      REQUIRE(contains(ensemble.connectedness_bounds<rational>(), ensemble.connectedness<rational>()));
      REQUIRE(contains(ensemble.connectedness_bounds(), ensemble.connectedness<rational>()));
      for (const rational& q : failure_range())
        REQUIRE(contains(ensemble.mean_reliability_bounds(down(q)), ensemble.mean_reliability(down(q))));
    }
  }
}

TEST_CASE("the means agree with enumerating the ensemble") {
  const graph_ensemble ensemble(5, 4);
  std::vector<std::vector<int>> sets(6, std::vector<int>(5));
  int graphs = 0;
  ensemble.for_each_graph([&](const graph<>& g) {
    ++graphs;
    for (std::uint64_t side = 0; side < 32; ++side) {
      const auto across = std::count_if(g.edges().begin(), g.edges().end(),
                                        [&](edge e) { return has(side, e.u) != has(side, e.v); });
      ++sets[size_of(side)][static_cast<std::size_t>(across)];
    }
  });
  CHECK((graphs == 210 && ensemble.graph_count() == 210 && ensemble.numbered_graph_count() == 210 * 24));
  for (std::size_t v = 0; v <= 4; ++v) {
    int all_sizes = 0;
    for (std::size_t u = 0; u <= 5; ++u) {
      all_sizes += sets[u][v];
      CHECK(ensemble.mean_input_output_weight<rational>(u, v) == rational(sets[u][v], graphs));
      CHECK(ensemble.cut_vector_probability<rational>(u, v) ==
            rational(big_int(sets[u][v]), graphs * binomial(5, u) * binomial(4, v)));
    }
    CHECK(relative_error(ensemble.mean_cut_weight_distribution()[v], all_sizes / 420.0) < 1e-15);
    if (v == 0) CHECK(ensemble.mean_null_space_size<rational>() == rational(all_sizes, graphs));
  }
  CHECK(ensemble.sample(3).edge_count() == 4);
  CHECK(ensemble.mean_reliability(up(rational_polynomial::variable())).up.to_string("p") ==
        "25/42 p^4");  // 125 trees in 210
  CHECK(relative_error(ensemble.mean_reliability(up(bare_field::of(0.5))).up.peek(), 25.0 / 42 / 16) < 1e-15);
  CHECK(relative_error(mean_by_pivoting(graph_ensemble(6, 12), 0.001), 1.331897836511e-07) < 1e-12);
}

TEST_CASE("the paper's method confirms the closed form at seven vertices", "[slow]") {
  const graph_ensemble ensemble(7, 12);
  CHECK(relative_error(mean_by_pivoting(ensemble, 0.01), ensemble.mean_reliability(down(0.01)).down) < 1e-13);
}

TEST_CASE("large ensembles keep their digits") {
  const reliability_bounds<double> b = graph_ensemble(100, 2000).connectedness_bounds();
  const double isolated = to_double(rational(100 * binomial(4851, 2000), binomial(4950, 2000)));
  CHECK(isolated < 1e-20);
  CHECK(relative_error(b.unreliability_lower(), isolated) < 1e-14);
  CHECK(relative_error(b.unreliability_upper(), isolated) < 1e-14);
  const graph_ensemble forty(40, 300);
  const reliability_bounds<double> mean = forty.mean_reliability_bounds(down(0.01));
  CHECK(relative_error(mean.unreliability_upper(), forty.mean_reliability(down(0.01)).down) < 1e-5);
  CHECK(throws_with([] { return graph_ensemble(4, 7); }, {"7 edges", "6 pairs"}));
  CHECK(throws_with([] { return graph_ensemble(0, 0); }, {"vertices"}));
}

}  // namespace netrel::test
