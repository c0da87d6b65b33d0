#include <algorithm>
#include <cmath>

#include <netrel/random/complete_graph_bounds.hpp>

#include "support/bounds.hpp"
#include "support/enumeration.hpp"

namespace netrel::test {

TEST_CASE("the numbers of working links and nodes are binomial") {
  const probability<rational> each = up(rational(2, 7));
  const std::vector<rational> links = complete_graph_working_links(4, each);
  REQUIRE(links.size() == 7);
  for (std::size_t k = 0; k <= 6; ++k)
    CHECK(links[k] ==
          enumerate(std::vector(6, each), [k](std::uint64_t failed) { return size_of(failed) == 6 - k; }).up);
  CHECK(complete_graph_working_nodes(6, each) == links);
  CHECK(complete_graph_working_nodes(2, up(1)) == std::vector<double>{0, 0, 1});
  CHECK(complete_graph_working_links(1, up(0.5)) == std::vector<double>{1});
  // By Stirling's series; the binomial coefficient is far beyond a double.
  CHECK(relative_error(complete_graph_working_nodes(10'000, up(0.5))[5000], 0.007978646139382154) < 1e-13);
  CHECK_THROWS_AS(complete_graph_working_links(1001, up(0.5)), limit_error);
  CHECK_THROWS_AS(complete_graph_working_links(33, each), limit_error);
}

TEST_CASE("an edge count decides exactly where all graphs agree") {
  for (std::uint32_t n = 1; n <= 9; ++n) {
    const std::vector<big_int> connected = count_connected_graphs(n);
    for (std::size_t edges = 0; edges < connected.size(); ++edges) {
      const std::optional<bool> verdict = connected_by_edge_count(n, edges);
      CHECK((verdict == false) == (connected[edges] == 0));
      CHECK((verdict == true) == (connected[edges] == binomial(connected.size() - 1, edges)));
    }
  }
  CHECK(throws_with([] { return connected_by_edge_count(3, 4); }, {"4 edges"}));
}

TEST_CASE("the bounds from edge counts hold") {
  using enum complete_graph_formula;
  for (std::size_t n = 2; n <= 12; ++n) {
    for (const rational& q : failure_range()) {
      const probability<rational> truth = complete_graph_reliability(n, down(q)).all_connected;
      for (const complete_graph_formula formula : {all_upper_by_edge_count, all_lower_by_edge_count}) {
        REQUIRE(contains(complete_graph_bounds(n, down(q), formula), truth));
        REQUIRE(contains(complete_graph_bounds(n, probability_cast<double>(down(q)), formula), truth));
      }
    }
  }
  for (const double q : {1e-7, 3e-7, 7e-7})  // the powers' rounding must not pass for a certainty
    CHECK(complete_graph_bounds(100'000, down(q), all_lower_by_edge_count).unreliability_upper() > 0);
  CHECK(complete_graph_bounds(4, up(rational(1, 2)), all_lower_by_edge_count).lower.up == rational(22, 64));
  CHECK(complete_graph_bounds(4, up(rational(1, 2)), all_upper_by_edge_count).upper.up == rational(42, 64));
}

TEST_CASE("the approximations' errors are of the stated orders") {
  const probability<double> link = down(0.64);  // whose power 3/2 is 0.512
  const probability<double> node = up(0.75);
  const auto exact = complete_graph_table(60, link, node);
  for (std::size_t n = 2; n <= exact.size(); ++n) {
    CAPTURE(n);
    const complete_graph_errors<double> errors = complete_graph_approximation_errors(n, link, node);
    const auto count = static_cast<double>(n);
    double sum = 0;  // of (37)
    for (std::size_t k = 0; k <= n; ++k)
      sum += (k * k * binomial(n, k)).convert_to<double>() * std::pow(0.384, k) * std::pow(0.25, n - k);
    CHECK(relative_error(errors.decay, 0.634) < 1e-15);
    CHECK(relative_error(errors.order.survivors_connected, sum) < 1e-13);
    CHECK(relative_error(errors.order.surviving_pair_connected, count * std::pow(0.634, n)) < 1e-13);
    CHECK(relative_error(errors.order.pair_connected, count * std::pow(0.512, n)) < 1e-13);
    CHECK(relative_error(errors.order.all_connected, count * count * std::pow(0.512, n)) < 1e-13);
    const auto rough = complete_graph_approximation(n, link, node);
    const auto& truth = exact[n - 1];
    CHECK(std::abs(rough.all_connected.down - truth.all_connected.down) < 2 * errors.order.all_connected);
    CHECK(std::abs(rough.pair_connected.down - truth.pair_connected.down) < 2 * errors.order.pair_connected);
    CHECK(std::abs(rough.survivors_connected.down - truth.survivors_connected.down) <
          2 * errors.order.survivors_connected);
    CHECK(std::abs(rough.surviving_pair_connected.down - truth.surviving_pair_connected.down) <
          2 * errors.order.surviving_pair_connected);
  }
}

}  // namespace netrel::test
