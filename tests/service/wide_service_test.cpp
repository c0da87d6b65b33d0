#include <netrel/service/enclosure.hpp>
#include <netrel/service/estimate.hpp>
#include <netrel/study/choice.hpp>

#include "support/service.hpp"

namespace netrel::test {

TEST_CASE("bounds on each node hold the value that enumeration gives") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const supplied_case c(seed);
    const service_enclosure found = enclose_service(c.g, c.rounded(), c.supply());
    for (vertex_id v = 0; v < c.g.vertex_count(); ++v) CHECK(lies_within(found.bounds[v], c.served({v})));
  }
}

TEST_CASE("sums of millions of terms keep their digits") {
  const probability<rational> truth = down(apart_in_complete_graph(10, rational(1, 10)));
  const network_model<> model =
      detail::make_model_with(complete_graph(10), down(0.1), {}, {std::vector(45, 1.0)});
  const service_result<double> plain = service(model, {.sources = sources{0}});
  const std::vector<outages<double>> timed = service_outages(model, {.sources = sources{0}});
  for (vertex_id v = 1; v < 10; ++v)
    CHECK(std::max(relative_error(plain.nodes[v], truth), relative_error(timed[v], truth)) < 3e-15);
}

TEST_CASE("totals and indices far below the floor hold the closed form, and meet the tolerance") {
  const rational q(1, 1000);
  network_model<> model = detail::make_model_with(complete_graph(9), down(0.001), {}, {std::vector(36, 0.5)});
  model.sources = {0};
  model.customers = {0, 0, 0, 0, 0, 0, 0, 1, 3};
  const study::chosen_service found =
      study::best_service_outages(model, {}, {.method = study::method::enclosure});
  const service_enclosure& enclosed = found.bounds.value();
  const rational apart = apart_in_complete_graph(9, q);
  const double frequency = 0.5 * 0.999 * slope_of_apart(9, q);
  REQUIRE(found.converged);
  for (vertex_id v = 1; v < 9; ++v) CHECK(lies_within(enclosed.bounds[v], down(apart)));
  const auto holds = [](double lower, double truth, double upper) {
    return lower <= truth && truth <= upper && upper <= lower * 1.001;
  };
  const auto [lower, upper] = indices_bounds(enclosed, 2, {}, model.customers);
  CHECK(upper.saifi > lower.saifi * (1 + 1e-12));  // states were left out
  CHECK(holds(unserved_bounds(enclosed).lower, 8 * to_double(apart), unserved_bounds(enclosed).upper));
  CHECK(holds(lower.saifi, 2 * frequency, upper.saifi));
  CHECK(holds(lower.saidi, 2 * to_double(apart), upper.saidi));
  CHECK(holds(lower.caidi.value(), to_double(apart) / frequency, upper.caidi.value()));
  CHECK(holds(upper.asai.down, to_double(apart), lower.asai.down));
  CHECK(holds(lower.energy_not_supplied, 16 * to_double(apart), upper.energy_not_supplied));
}

TEST_CASE("estimates agree with a closed form") {
  const service_estimate found = estimate_service(complete_graph(12), down(0.7), sources{0});
  CHECK(found.converged);
  CHECK(std::abs(found.expected_unserved_demand -
                 11 * to_double(apart_in_complete_graph(12, rational(7, 10)))) < 3.5 * found.standard_error);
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
