#include <netrel/service/blame.hpp>
#include <netrel/service/likeliest_cuts.hpp>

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
      REQUIRE(truth.at_risk == c.unserved_with(e, 0) - total);
      const double at_risk = (e < m ? rounded.links[e] : rounded.nodes[e - m]).at_risk;
      CHECK(std::abs(at_risk - to_double(truth.at_risk)) <=
            1e-13 * to_double(truth.at_risk) + 1e-26 * to_double(total));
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
    CHECK(std::abs(found.links[id].at_risk - truth.links[id].at_risk) <= found.error);
  for (vertex_id v = 0; v < g.vertex_count(); ++v)
    CHECK(std::abs(found.nodes[v].at_risk - truth.nodes[v].at_risk) <= found.error);
}

TEST_CASE("a node's likeliest cuts are the first of all its minimal cuts") {
  for (unsigned seed = 0; seed < 80; ++seed) {
    CAPTURE(seed);
    const supplied_case c(seed, 8);
    const std::vector<probability<rational>> all = c.elements();
    const auto node = static_cast<vertex_id>(seed % c.g.vertex_count());
    std::uint64_t absent = 0;
    std::uint64_t uncertain = 0;
    for (std::size_t e = 0; e < all.size(); ++e) {
      if (all[e].down != 0) (all[e].up == 0 ? absent : uncertain) |= subsets(e);
    }
    std::vector<double> chances;
    for (std::uint64_t cut = uncertain;; cut = (cut - 1) & uncertain) {
      bool is_minimal = !c.serves(cut | absent, {node});
      double chance = 1;
      for (std::size_t e = 0; e < all.size() && is_minimal; ++e) {
        if (!has(cut, e)) continue;
        is_minimal = c.serves((cut ^ subsets(e)) | absent, {node});
        chance *= to_double(all[e].down);
      }
      if (is_minimal) chances.push_back(chance);
      if (cut == 0) break;
    }
    std::sort(chances.rbegin(), chances.rend());
    const service_cuts found = likeliest_cuts(c.g, c.rounded(), c.supply(), node, 4);
    REQUIRE(found.cuts.size() <= std::min<std::size_t>(4, chances.size()));
    for (std::size_t i = 0; i < chances.size(); ++i) {
      if (i < found.cuts.size()) CHECK(relative_error(found.cuts[i].chance, chances[i]) < 1e-12);
      if (i >= found.cuts.size())
        CHECK((chances[i] <= found.unlisted_at_most * (1 + 1e-9) &&
               (i >= 4 || chances[i] < 1e-29 * chances[0])));
    }
  }
}

}  // namespace netrel::test
