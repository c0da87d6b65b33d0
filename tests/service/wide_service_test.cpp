#include <netrel/service/enclosure.hpp>
#include <netrel/service/estimate.hpp>

#include "support/service.hpp"

namespace netrel::test {

TEST_CASE("bounds on each node hold the value that enumeration gives") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const supplied_case c(seed);
    const service_enclosure found = enclose_service(c.g, c.rounded(), c.supply());
    for (vertex_id v = 0; v < c.g.vertex_count(); ++v) {
      const probability<rational> truth = c.served({v});
      CHECK(
          (rational(found.bounds[v].lower.up) <= truth.up && truth.up <= rational(found.bounds[v].upper.up)));
      CHECK((rational(found.bounds[v].upper.down) <= truth.down &&
             truth.down <= rational(found.bounds[v].lower.down)));
    }
  }
}

TEST_CASE("bounds hold, and are as narrow as asked, where states are left out") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    const graph<> g = random_planar_graph(8, seed);
    const links_and_nodes model(down(seed % 4 == 3 ? 0.03 : 1e-3), down(seed % 2 * 2e-4));
    const sources supply = seed % 3 == 0 ? sources{0} : sources{1, 2, 3};
    const failure_rates<double> rates{std::vector(g.edge_count(), 0.5),
                                      std::vector(g.vertex_count(), seed % 2 * 0.1)};
    const double tolerance = seed < 8 ? 1e-2 : 1e-9;
    const std::vector<outages<double>> truth = service_outages(g, model, rates, supply);
    const service_enclosure found = enclose_service(g, model, rates, supply, {.tolerance = tolerance});
    CAPTURE(seed, found.relative_width);
    REQUIRE(found.converged);
    double total = 0;
    for (vertex_id v = 0; v < g.vertex_count(); ++v) {
      const double lower = found.bounds[v].unreliability_lower();
      const double upper = found.bounds[v].unreliability_upper();
      CHECK((lower <= truth[v].down && truth[v].down <= upper));
      CHECK((lower <= found.nodes[v].down && found.nodes[v].down <= upper));
      CHECK(upper - lower <= tolerance * std::max(lower, 1e-9));
      CHECK(std::abs(found.failure_frequencies[v] - truth[v].failure_frequency) <=
            found.failure_frequency_errors[v] + 1e-12 * truth[v].failure_frequency);
      total += truth[v].down;
    }
    CHECK((unserved_bounds(found).lower <= total && total <= unserved_bounds(found).upper));
  }
}

TEST_CASE("a limit leaves the bounds of the last round") {
  const graph<> g = grid_graph(16, 16);
  const service_enclosure found =
      enclose_service(g, down(0.01), sources{0}, {.tolerance = 1e-9, .limits = {.max_memory = 15'000'000}});
  CHECK(!found.converged);
  // Each of two opposite corners is cut off with 1e-4 by its own links, and with 2e-6 by three.
  CHECK((found.bounds.back().unreliability_lower() < 2.05e-4 &&
         found.bounds.back().unreliability_upper() > 2.03e-4));
}

TEST_CASE("estimates cover the truth, on any number of threads") {
  const graph<> g = random_planar_graph(5, 1);
  const links_and_nodes model(down(0.1), down(0.01));
  const std::vector<probability<double>> truth = service(g, model, sources{0, 1}).nodes;
  const double total = unserved(truth).expected;
  int totals_covered = 0;
  int nodes_covered = 0;
  for (unsigned seed = 0; seed < 40; ++seed) {
    const service_estimate found =
        estimate_service(g, model, sources{0, 1}, {}, {.tolerance = 0.05, .seed = seed});
    REQUIRE(found.converged);
    totals_covered += found.confidence_lower <= total && total <= found.confidence_upper ? 1 : 0;
    for (vertex_id v = 0; v < g.vertex_count(); ++v) {
      const estimate& e = found.nodes[v];
      nodes_covered += e.unreliability_confidence_lower <= truth[v].down &&
                               truth[v].down <= e.unreliability_confidence_upper
                           ? 1
                           : 0;
    }
  }
  CHECK((totals_covered >= 34 && nodes_covered >= 920));
  const auto on = [&](unsigned threads) {
    return estimate_service(g, model, sources{0}, {}, {.limits = {.threads = threads}})
        .expected_unserved_demand;
  };
  CHECK(on(1) == on(3));
  const service_estimate blind = estimate_service(g, down(1e-9), sources{0}, {}, {.max_samples = 1000});
  CHECK((!blind.converged && blind.nodes.back().unreliability_confidence_upper > 1e-3));
}

}  // namespace netrel::test
