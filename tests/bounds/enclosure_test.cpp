#include <netrel/bounds/enclosure.hpp>
#include <netrel/exact/reliability.hpp>
#include <netrel/graph/random_graphs.hpp>

#include "support/bounds.hpp"
#include "support/enumeration.hpp"

namespace netrel::test {

TEST_CASE("an enclosure holds the enumerated truth at any budget") {
  int inexact = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    const random_case c(seed);
    const probability<rational> truth = c.expected();
    for (const std::size_t budget : {1U, 2U, 5U, 1000U}) {
      CAPTURE(seed, budget);
      const enclosure e =
          enclose_reliability(c.g, links_and_nodes(cast_all<double>(c.links), cast_all<double>(c.nodes)),
                              c.chosen, {1e-12, budget});
      REQUIRE(contains(e, truth));
      REQUIRE((budget < 1000 || e.converged));
      inexact += e.converged ? 0 : 1;
    }
  }
  CHECK(inexact > 200);
}

TEST_CASE("an enclosure holds the exact rational on larger graphs, with terminals and failing nodes") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const graph<> g = seed % 2 == 0 ? random_planar_graph(6, seed) : gnm_random_graph(20, 42, seed);
    const terminals chosen = seed % 3 == 0 ? terminals() : terminals{0, 7, seed % 20};
    const auto link = [&](edge_id id) { return down(rational(1 + id % 5, seed % 5 == 0 ? 10 : 1000)); };
    const auto node = [&](vertex_id v) { return down(rational(seed % 4 < 2 ? v % 3 : 0, 200)); };
    const probability<rational> truth = reliability(g, links_and_nodes(link, node), chosen);
    const links_and_nodes rounded([&](edge_id id) { return probability_cast<double>(link(id)); },
                                  [&](vertex_id v) { return probability_cast<double>(node(v)); });
    for (const std::size_t budget : {1U, 4U, 20U, 100U}) {
      CAPTURE(seed, budget);
      REQUIRE(contains(enclose_reliability(g, rounded, chosen, {1e-12, budget}), truth));
    }
  }
}

TEST_CASE("the budget rises until the tolerance is met", "[threads]") {
  const graph<> g = grid_graph(11, 11);
  const enclosure e = enclose_reliability(g, down(0.01), {.tolerance = 1e-9, .limits = {.threads = 3}});
  const double truth = reliability(g, down(0.01)).down;
  CHECK((e.converged && e.unreliability_lower() <= truth && truth <= e.unreliability_upper()));
  CHECK(e.unreliability_upper() - e.unreliability_lower() <= 1e-9 * truth);
  CHECK(e.lower == enclose_reliability(g, down(0.01), {.tolerance = 1e-9, .limits = {.threads = 1}}).lower);
}

TEST_CASE("boundaries wider than 32 vertices") {
  // All but 1e-7 of the unreliability is an isolated vertex: the next cuts have two links more.
  const enclosure e = enclose_reliability(torus_graph(18, 18), down(1e-4), {.tolerance = 1e-2});
  CHECK((e.converged && e.unreliability_lower() < 324.0001e-16 && 323.9999e-16 < e.unreliability_upper()));
}

TEST_CASE("boundaries wider than 96 vertices", "[slow]") {
  // As above. The next cuts, round a link, have a 1e8th of the chance.
  const enclosure e = enclose_reliability(torus_graph(52, 52), down(1e-4), {.max_states = 16});
  CHECK((e.unreliability_lower() < 2704.001e-16 && 2703.999e-16 < e.unreliability_upper()));
  CHECK(e.unreliability_upper() < 0.01);
}

TEST_CASE("at a limit the best interval so far is returned") {
  const double truth = 1 - 0.9030027351;  // the 12 x 12 grid at 0.9
  for (const options& limits :
       {options{.max_memory = 100'000}, options{.time_limit = std::chrono::seconds(0)}}) {
    const enclosure e =
        enclose_reliability(grid_graph(12, 12), up(0.9), {.tolerance = 1e-9, .limits = limits});
    CHECK((!e.converged && e.unreliability_lower() < truth && truth < e.unreliability_upper()));
  }
  CHECK(enclose_reliability(two_triangles(), up(0.9)).upper.up == 0);
  CHECK(throws_with([] { return enclose_reliability(petersen_graph(), up(0.9), {.tolerance = 0}); },
                    {"tolerance 0"}));
}

TEST_CASE("a choice of exact engine does not stop an enclosure") {
  for (unsigned seed = 0; seed < 4; ++seed) {
    const graph<> g = random_planar_graph(9, seed);
    const enclosure found = enclose_reliability(g, down(0.01), {4, 5},
                                                {.tolerance = 1e-9, .limits = {.engine = engine::frontier}});
    const double truth = reliability(g, down(0.01), terminals{4, 5}).down;
    CHECK((found.converged && found.unreliability_lower() <= truth && truth <= found.unreliability_upper()));
  }
}

TEST_CASE("joins that leave out states still enclose the exact value") {
  int by_joins = 0;
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    const graph<> g = random_planar_graph(9, seed);
    const links_and_nodes model(down(0.01), down(seed % 2 * 1e-3));
    const terminals chosen = seed % 3 == 0 ? terminals{0, 1, 2, 3} : terminals{4, 5};
    const double truth = reliability(g, model, chosen, {.engine = engine::frontier}).down;
    const enclosure found = enclose_reliability(g, model, chosen, {.tolerance = 1e-7});
    CHECK((found.converged && found.unreliability_lower() <= truth && truth <= found.unreliability_upper()));
    const enclosure swept = enclose_reliability(
        g, model, chosen, {.tolerance = 1e-7, .max_states = std::max<std::size_t>(found.states, 1)});
    by_joins += swept.converged ? 0 : 1;
  }
  CHECK(by_joins >= 3);
}

}  // namespace netrel::test
