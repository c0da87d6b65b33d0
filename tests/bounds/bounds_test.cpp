#include <boost/multiprecision/cpp_bin_float.hpp>

#include <netrel/bounds/tightest_bounds.hpp>
#include <netrel/bounds/worst_pair.hpp>
#include <netrel/exact/reliability_polynomial.hpp>

#include "support/bounds.hpp"
#include "support/enumeration.hpp"
#include "support/stand_ins.hpp"

namespace netrel::test {

TEST_CASE("every general bound contains the exact value") {
  for (unsigned seed = 0; seed < 70; ++seed) {
    const random_case c(seed, 10);
    const counts f = enumerated_f_form(c.g, c.chosen);
    for (const rational& q : failure_range()) {
      CAPTURE(seed, q);
      const combined_bounds<rational> exact = tightest_bounds(c.g, down(q), c.chosen);
      for (const auto& candidate : exact.candidates) REQUIRE(contains(candidate, value_of_f_form(f, q)));
      REQUIRE(contains(exact, value_of_f_form(f, q)));
      const probability<double> link = probability_cast<double>(down(q));
      for (const auto& candidate : tightest_bounds(c.g, link, c.chosen).candidates) {
        REQUIRE(contains(candidate, value_of_f_form(f, q)));
      }
    }
  }
}

TEST_CASE("a bound holds where a multiprecision type cancels all its digits") {
  using precise = boost::multiprecision::cpp_bin_float_50;
  for (const unsigned exponent : {1U, 40U, 49U, 60U}) {
    const rational q(1, pow(big_int(10), exponent));
    const probability<precise> link = probability_cast<precise>(down(q));
    CHECK(contains(spanning_tree_bounds(path_graph(3), link), up(rational((1 - q) * (1 - q)))));
    CHECK(contains(diameter_bounds(path_graph(3), link), up(rational((1 - q) * (1 - q)))));
  }
}

TEST_CASE("the general bounds have the paper's values") {
  const graph<> k4 = complete_graph(4);
  const probability<rational> link = down(rational(1, 10));
  CHECK(cut_bounds(k4, link).unreliability_upper() == rational(43, 10'000));
  CHECK(cut_bounds(k4, link).unreliability_lower() == rational(4 * 729 + 3 * 81, 1'000'000));
  CHECK(regular_graph_bounds(k4, link).unreliability_lower() == rational(4 * 729, 1'000'000));
  CHECK(minimum_cut_approximation(k4, link).down == rational(4 * 729, 1'000'000));
  CHECK(spanning_tree_bounds(k4, up(rational(1, 10))).upper.up == rational(16, 1000));
  CHECK(spanning_tree_bounds(k4, up(rational(1, 10))).lower.up == rational(16 * 729, 1'000'000));
  CHECK(spanning_tree_approximation(k4, up(rational(1, 10))).up == rational(16 * 729, 1'000'000));
  CHECK(disjoint_path_bounds(k4, link, 0, 1).unreliability_upper() == rational(19 * 19, 100'000));
  CHECK(diameter_bounds(cycle_graph(6), link).lower.up == rational(729, 1000));
  CHECK(relative_error(cut_bounds(k4, down(bare_ring::of(0.1L))).lower.down.peek(), 0.0043) < 1e-15);
  CHECK(relative_error(tightest_bounds(k4, down(bare_ordered_field::of(0.1L))).lower.down.peek(), 0.0043) <
        1e-15);
}

TEST_CASE("the tightest bounds name their sources") {
  const combined_bounds<double> rare = tightest_bounds(harary_graph(10, 3), down(1e-4));
  CHECK(rare.lower_source == "minimal cuts");
  CHECK(rare.upper_source == "cuts");
  CHECK(tightest_bounds(harary_graph(10, 3), up(1e-4)).upper_source == "spanning trees");
  const combined_bounds<double> wide = tightest_bounds(harary_graph(200, 40), down(0.1));
  CHECK(wide.lower_source == "Harary sum");
  CHECK(relative_error(wide.unreliability_upper(), 200e-40) < 1e-12);
}

TEST_CASE("a bound whose hypothesis fails is refused") {
  CHECK(throws_with<hypothesis_error>([] { return regular_graph_bounds(path_graph(4), up(0.9)); },
                                      {"one degree"}));
  CHECK(throws_with<hypothesis_error>([] { return diameter_bounds(two_triangles(), up(0.9)); },
                                      {"not connected"}));
  CHECK(throws_with<hypothesis_error>([] { return harary_cut_size(10, 3, 3); }, {"even"}));
  CHECK(throws_with<hypothesis_error>([] { return harary_path_lengths(10, 3, 3); }, {"even"}));
  CHECK(throws_with<hypothesis_error>([] { return harary_bounds(10, 1, up(0.9)); }, {"path"}));
}

TEST_CASE("every Harary bound contains the exact value, for every pair") {
  using enum harary_formula;
  for (vertex_id n = 3; n <= 11; ++n) {
    for (std::size_t degree = 2; degree < n; ++degree) {
      const graph<> g = harary_graph(n, degree);
      std::vector<std::pair<terminals, counts>> cases{{{}, reliability_polynomial(g).f_form()}};
      for (vertex_id t = 2; t <= n / 2 + 1; ++t)
        cases.emplace_back(terminals{1, t}, reliability_polynomial(g, terminals{1, t}).f_form());
      for (const auto& [chosen, f] : cases) {
        for (const rational& q : failure_range()) {
          CAPTURE(n, degree, q, chosen.in(g));
          const probability<rational> truth = value_of_f_form(f, q);
          const bool all = chosen.in(g).size() == n;
          for (const harary_formula formula :
               all ? std::vector{all_terminal_sum, all_terminal_closed_form}
                   : std::vector{pair_sum, pair_closed_form, pair_paths, pair_diameter}) {
            REQUIRE(contains(harary_bounds(n, degree, down(q), formula), truth));
          }
          if (n * degree % 2 == 0) REQUIRE(contains(regular_graph_bounds(g, down(q), chosen), truth));
        }
      }
    }
  }
}

TEST_CASE("Harary graphs' cuts, paths and diameters") {
  for (std::size_t n = 3; n < 40; ++n) {
    for (std::size_t degree = 1; degree < std::min<std::size_t>(n, 12); ++degree) {
      CAPTURE(n, degree);
      const graph<> g = harary_graph(n, degree);
      REQUIRE(diameter(g) == harary_diameter(n, degree));
      if (degree % 2 != 0 || n > 14) continue;
      const std::vector<counts> table = input_output_weight_distribution(g);
      for (std::size_t count = 0; count <= n; ++count) {
        const auto least = std::find_if(table[count].begin(), table[count].end(),
                                        [](const big_int& sets) { return sets != 0; });
        REQUIRE(harary_cut_size(n, degree, count) == static_cast<std::size_t>(least - table[count].begin()));
      }
    }
  }
  CHECK(harary_path_lengths(10, 4, 5) == std::vector<std::size_t>{3, 3, 3, 3});
  // As printed, the path lengths would claim 2.0e-4 here.
  const double truth = reliability(harary_graph(10, 4), down(0.99), terminals{0, 5}).up;
  CHECK(relative_error(truth, 6.159532e-6) < 1e-6);
  CHECK(harary_bounds(10, 4, down(0.99), harary_formula::pair_paths).lower.up < truth);
}

TEST_CASE("the Harary formulas' values, also where their terms overflow a double") {
  const probability<rational> link = down(rational(1, 10));
  CHECK(harary_approximation(10, 3, link).down == rational(10'000 + 4500 + 120 + 210 + 252, 1'000'000));
  CHECK(harary_approximation(10, 3, link, harary_formula::all_terminal_closed_form).down ==
        rational(10'000 + 45 * 99 + 512 + 126 - 11, 1'000'000));
  CHECK(harary_approximation(10, 3, link, harary_formula::pair_sum).down ==
        rational(2 * (1000 + 800 + 28 + 56 + 70), 1'000'000));
  CHECK(harary_approximation(10, 3, link, harary_formula::pair_closed_form).down ==
        rational(2000 + 16 * 99 + 256 + 70 - 2, 1'000'000));
  CHECK(relative_error(harary_bounds(10'000, 100, down(0.01)).unreliability_upper(), 1e-196) < 1e-13);
  CHECK(harary_bounds(10'000, 4, down(0.01)).unreliability_upper() == 1);
}

TEST_CASE("the terminals may be left out before the options") {
  const options none_left{.time_limit = std::chrono::seconds(0)};
  const graph<> g = petersen_graph();
  CHECK_THROWS_AS(cut_bounds(g, up(0.9), none_left), limit_error);
  CHECK_THROWS_AS(minimal_cut_bounds(g, up(0.9), none_left), limit_error);
  CHECK_THROWS_AS(minimum_cut_approximation(g, up(0.9), none_left), limit_error);
}

TEST_CASE("the worst pair") {
  const pair_reliability<rational> worst = worst_pair_reliability(cycle_graph(6), up(rational(1, 2)));
  CHECK(worst.t - worst.s == 3);
  CHECK(worst.up == rational(15, 64));
}

}  // namespace netrel::test
