#include <netrel/service/blame.hpp>

#include "support/service.hpp"

namespace netrel::test {

TEST_CASE("blame agrees with holding each element up and down") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const supplied_case c(seed, 7);
    const blame_result<rational> exact = blame(c.g, c.exactly(), c.supply(), c.demands);
    const blame_result<double> rounded = blame(c.g, c.rounded(), c.supply(), to_doubles(c.demands));
    const rational total = c.unserved_with(SIZE_MAX, 0);
    REQUIRE(exact.expected_unserved_demand == total);
    for (std::size_t e = 0, m = c.links.size(); e < c.elements().size(); ++e) {
      const element_blame<rational>& truth = e < m ? exact.links[e] : exact.nodes[e - m];
      REQUIRE(truth.avoidable == total - c.unserved_with(e, 1));
      REQUIRE(truth.added_if_down == c.unserved_with(e, 0) - total);
      const double added_if_down = (e < m ? rounded.links[e] : rounded.nodes[e - m]).added_if_down;
      CHECK(std::abs(added_if_down - to_double(truth.added_if_down)) <=
            1e-13 * to_double(truth.added_if_down) + 1e-26 * to_double(total));
    }
  }
}

TEST_CASE("enclosed blame is within its error") {
  const graph<> g = random_planar_graph(7, 3);
  const links_and_nodes model(down(1e-3), up(1));
  const blame_result<double> truth = blame(g, model, sources{0, 9});
  const blame_enclosure found = enclose_blame(g, model, sources{0, 9});
  CHECK((found.converged && found.error > 0 && found.error < 1e-3 * truth.expected_unserved_demand));
  for (edge_id id = 0; id < g.edge_count(); ++id)
    CHECK(std::abs(found.links[id].added_if_down - truth.links[id].added_if_down) <= found.error);
  for (vertex_id v = 0; v < g.vertex_count(); ++v)
    CHECK(std::abs(found.nodes[v].added_if_down - truth.nodes[v].added_if_down) <= found.error);
}

TEST_CASE("the links' blames add up to the derivative of a closed form") {
  const rational q(1, 100);
  const double total = 7 * to_double(apart_in_complete_graph(8, q));
  const double all_blame = 7 * 0.01 * slope_of_apart(8, q);
  const auto sum = [](const blame_result<double>& found) {
    double all = 0;
    for (const element_blame<double>& link : found.links) all += link.avoidable;
    return all;
  };
  CHECK(relative_error(sum(blame(complete_graph(8), down(0.01), sources{0})), all_blame) < 1e-13);
  const blame_enclosure found =
      enclose_blame(complete_graph(8), down(0.01), sources{0}, {}, {.floor = 1e-100});
  CHECK((found.converged && found.error > 0 && found.error < 1e-3 * total));
  CHECK(std::abs(found.expected_unserved_demand - total) <= found.error);
  CHECK(std::abs(sum(found) - all_blame) <= 28 * found.error);
}

}  // namespace netrel::test
