#include <netrel/exact/importance.hpp>

#include "support/enumeration.hpp"
#include "support/stand_ins.hpp"

namespace netrel::test {

TEST_CASE("importance agrees with enumeration: exactly in rationals, and to ten digits in double") {
  for (unsigned seed = 0; seed < 90; ++seed) {
    const random_case c(seed, 10);
    const importance_result<rational> exact = importance(c.g, links_and_nodes(c.links, c.nodes), c.chosen);
    const importance_result<double> rounded =
        importance(c.g, links_and_nodes(cast_all<double>(c.links), cast_all<double>(c.nodes)), c.chosen);
    const probability<rational> whole = c.expected();
    REQUIRE(exact.reliability == whole);
    REQUIRE(relative_error(rounded.reliability, whole) < 4e-15);
    const std::size_t m = c.links.size();
    for (std::size_t e = 0; e < m + c.nodes.size(); ++e) {
      CAPTURE(seed, e);
      const auto given = [&](int state) {
        random_case changed = c;
        (e < m ? changed.links[e] : changed.nodes[e - m]) = up(rational(state));
        return changed.expected().up;
      };
      const element_importance<rational>& got = e < m ? exact.links[e] : exact.nodes[e - m];
      const rational perfect = given(1);
      REQUIRE(got.birnbaum == perfect - given(0));
      REQUIRE(got.improvement_potential == perfect - whole.up);
      REQUIRE(got.criticality * whole.down == got.improvement_potential);
      const double birnbaum = (e < m ? rounded.links[e] : rounded.nodes[e - m]).birnbaum;
      REQUIRE((got.birnbaum == 0 ? birnbaum < 1e-300
                                 : relative_error(birnbaum, to_double(got.birnbaum)) < 1e-10));
    }
  }
}

TEST_CASE("both sweeps keep the digits of a link that hardly matters") {
  const graph<> g = random_planar_graph(5, 4);
  const probability<rational> link = down(rational(1, 1'000'000'000));
  for (const engine method : {engine::planar, engine::frontier}) {
    const importance_result<double> got = importance(g, probability_cast<double>(link), {.engine = method});
    double least = 1;
    for (edge_id id = 0; id < g.edge_count(); ++id) {
      const auto given = [&](int state) {
        return reliability(g, [&](edge_id e) { return e == id ? up(rational(state)) : link; }).up;
      };
      CHECK(relative_error(got.links[id].birnbaum, to_double(given(1) - given(0))) < 1e-10);
      least = std::min(least, got.links[id].birnbaum);
    }
    CHECK((least > 0 && least < 1e-30));
    CHECK(got.nodes.empty());
  }
}

TEST_CASE("a gain keeps its digits over the whole range of the type") {
  const graph<> g = grid_graph(4, 4);
  for (const unsigned exponent : {3U, 15U, 40U, 70U}) {
    const rational rare(1, detail::power(rational(10), exponent).convert_to<big_int>());
    for (const probability<rational>& link :
         {down(rare), up(rational(std::max(rare, rational(1, 1'000'000))))}) {
      const auto exact = importance(g, link, terminals{0, 15});
      const auto rounded = importance(g, probability_cast<double>(link), terminals{0, 15});
      for (edge_id id = 0; id < g.edge_count(); ++id) {
        CAPTURE(exponent, id);
        CHECK(relative_error(rounded.links[id].birnbaum, to_double(exact.links[id].birnbaum)) < 1e-10);
      }
    }
  }
}

TEST_CASE("little memory and more threads change nothing but the time", "[threads]") {
  for (const auto& [method, side, bytes] :
       {std::tuple(engine::planar, 10U, 2'500'000U), std::tuple(engine::frontier, 9U, 5'500'000U)}) {
    const auto roomy = importance(grid_graph(side, side), down(0.1), {.threads = 1, .engine = method});
    const auto tight =
        importance(grid_graph(side, side), down(0.1), {.threads = 3, .max_memory = bytes, .engine = method});
    for (std::size_t id = 0; id < roomy.links.size(); ++id)
      REQUIRE(roomy.links[id].birnbaum == tight.links[id].birnbaum);
  }
  CHECK(throws_with<limit_error>(
      [] { return importance(grid_graph(10, 10), down(0.1), {.max_memory = 400'000}); }, {"memory limit"}));
  CHECK(throws_with<hypothesis_error>(
      [] { return importance(petersen_graph(), down(0.1), {.engine = engine::pivotal}); }, {"sweep"}));
}

TEST_CASE("a field is all that importance needs") {
  // The bridge's middle link matters when exactly two opposite links are up.
  const auto got = importance(bridge_graph(), up(bare_field::of(0.5)), terminals{0, 3});
  CHECK(got.links[2].birnbaum.peek() == 0.125);
}

}  // namespace netrel::test
