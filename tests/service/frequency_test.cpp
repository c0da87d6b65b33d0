#include <netrel/bounds/enclosure.hpp>
#include <netrel/exact/risk_worth.hpp>
#include <netrel/sampling/estimate.hpp>
#include <netrel/service/frequency.hpp>

#include "support/service.hpp"

namespace netrel::test {

TEST_CASE("frequencies agree with their definition") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const supplied_case c(seed, 7);
    const failure_rates<double> rates{to_doubles(c.link_rates), to_doubles(c.node_rates)};
    const std::vector<outages<rational>> exact =
        service_outages(c.g, c.exactly(), {c.link_rates, c.node_rates}, c.supply());
    const std::vector<outages<double>> rounded = service_outages(c.g, c.rounded(), rates, c.supply());
    for (vertex_id v = 0; v < c.g.vertex_count(); ++v) {
      REQUIRE(exact[v].failure_frequency == c.frequency({v}));
      CHECK(relative_error(rounded[v].failure_frequency, to_double(exact[v].failure_frequency)) < 1e-12);
    }
    CHECK(relative_error(network_outages(c.g, c.rounded(), rates, c.supply(), c.chosen).failure_frequency,
                         to_double(c.frequency(c.chosen.in(c.g)))) < 1e-9);
  }
}

TEST_CASE("the Roy Billinton test system") {
  // Buses 1 to 6 are 0 to 5. Rates are for a year.
  const graph<> g{{0, 2}, {0, 2}, {1, 3}, {1, 3}, {0, 1}, {2, 3}, {2, 4}, {3, 4}, {4, 5}};
  const std::vector<double> rates{1.5, 1.5, 5, 5, 4, 1, 1, 1, 1};
  const auto lines = [&](edge_id id) { return down(rates[id] / (rates[id] + 876)); };
  const outages<double> bus_5 = service_outages(g, lines, {rates}, sources{0, 1})[4];
  CHECK(relative_error(bus_5.down, 1.300311757e-6) < 1e-9);
  CHECK(relative_error(bus_5.failure_frequency, 0.002278390982) < 1e-9);
}

TEST_CASE("the indices of a feeder, by hand") {
  // Each link works for 9 hours, and is repaired in 1. Node 2 fails 0.81 * 2 / 9 times an hour.
  const std::vector<outages<rational>> nodes =
      service_outages(path_graph(3), down(rational(1, 10)), {{rational(1, 9), rational(1, 9)}}, sources{0});
  CHECK((nodes[1].mean_down_time() == 1 && nodes[1].mean_up_time() == 9 && !nodes[0].mean_down_time()));
  const supply_indices<rational> found = indices_of(nodes, 100, {0, 2, 10}, {0, 3, 1});
  CHECK(found.saifi == 12);
  CHECK(found.saidi == rational(49, 4));
  CHECK(found.caidi == rational(49, 48));
  CHECK(found.asai.down == rational(49, 400));
  CHECK(found.energy_not_supplied == 210);
  CHECK(indices_of(nodes, 100, {0, 2, 10}).saifi == 14);
}

TEST_CASE("a node that is repaired at once still interrupts") {
  CHECK(service_outages(path_graph(3), up(1), {{0, 0}, {0, 3, 0}}, sources{0})[2].failure_frequency == 3);
}

TEST_CASE("what can be down needs a rate") {
  CHECK(throws_with([] { return service_outages(path_graph(3), down(0.1), {{1, 0}}, sources{0}); },
                    {"link 1", "no failure rate"}));
  CHECK(throws_with([] { return network_outages(path_graph(3), down(0.1), {{1, -1}}); },
                    {"link 1", "negative"}));
}

}  // namespace netrel::test
