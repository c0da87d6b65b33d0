#include <netrel/bounds/enclosure.hpp>
#include <netrel/bounds/worst_pair.hpp>
#include <netrel/design/improve.hpp>
#include <netrel/exact/risk_worth.hpp>
#include <netrel/sampling/estimate.hpp>
#include <netrel/service/frequency.hpp>
#include <netrel/service/pairs.hpp>
#include <netrel/service/prepared_network.hpp>
#include <netrel/service/service.hpp>

#include "support/service.hpp"
#include "support/stand_ins.hpp"

namespace netrel::test {

TEST_CASE("every node's availability agrees with enumeration") {
  for (unsigned seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    const supplied_case c(seed);
    const std::vector<probability<rational>> exact = service(c.g, c.exactly(), c.supply()).nodes;
    const std::vector<probability<double>> rounded = service(c.g, c.rounded(), c.supply()).nodes;
    for (vertex_id v = 0; v < c.g.vertex_count(); ++v) {
      REQUIRE(exact[v] == c.served({v}));
      REQUIRE(relative_error(rounded[v], exact[v]) < 1e-14);
    }
    REQUIRE(unserved(exact, c.demands).expected == c.unserved_with(SIZE_MAX, 0));
  }
}

TEST_CASE("service needs no more than a field") {
  using number = stand_in<offers::field>;
  const number tenth = number(1) / number(10);
  const std::vector<probability<number>> nodes = service(bridge_graph(), down(tenth), sources{0}).nodes;
  CHECK(relative_error(nodes[3].up.peek(), 0.97848) < 1e-15);
}

TEST_CASE("service agrees with the sweep where tables are large, and some are built twice") {
  const auto check = [](const graph<>& g, const failure_model auto& model, const sources& supply) {
    const std::vector<probability<double>> nodes = service(g, model, supply).nodes;
    for (const vertex_id v : {1U, 17U, static_cast<vertex_id>(g.vertex_count() - 1)})
      CHECK(relative_error(nodes[v].down, reliability(g, model, supply, {v}).down) < 1e-12);
  };
  check(grid_graph(9, 40), down(1e-5), sources{180});
  check(circulant_graph(40, {1, 2, 4}), down(0.3), sources{0, 20});
  for (unsigned seed = 0; seed < 6; ++seed)
    check(random_planar_graph(7, seed), links_and_nodes(down(1e-3), down(seed % 2 * 1e-4)),
          sources{5, 6, 30});
}

TEST_CASE("service in double leaves out only states that change no digit") {
  const graph<> g = grid_graph(9, 9);
  const auto check = [&](const auto& chances, const sources& supply) {
    const network_model<> model = make_model(g, chances);
    const detail::posed_question<double> posed = detail::pose_for_each_node(model, {.sources = supply});
    detail::supervisor guard({});
    CHECK(detail::plan_one_service(posed, posed.given, guard).threshold > 0);
    const std::vector<probability<double>> nodes = service(model, {.sources = supply}).nodes;
    for (const vertex_id v : {1U, 41U, 80U}) {
      const question one{.terminals = {v}, .sources = supply};
      CHECK(relative_error(nodes[v].down, reliability(model, one, {.engine = engine::frontier}).down) <
            1e-13);
    }
    const std::vector<probability<double>> by_all_states =
        prepared_network(model, {.sources = supply}, 1).service().nodes;
    for (vertex_id v = 0; v < g.vertex_count(); ++v)
      CHECK(relative_error(nodes[v].down, by_all_states[v].down) < 4e-15);
  };
  check(down(1e-4), sources{0});
  check(down(1e-9), sources{40, 72});
  check([](edge_id id) { return down(id % 7 == 0 ? 1e-2 : 1e-6); }, sources{8});
  check(links_and_nodes(down(1e-5), [](vertex_id v) { return down(v % 9 == 5 ? 1e-6 : 0); }), sources{0});
  check(with_exclusive_risks(down(1e-5), std::vector<shared_risk<double>>{{down(0.01), {0, 70}}}),
        sources{0});
}

TEST_CASE("long chains, hubs and tiny values") {
  const std::vector<probability<double>> chain = service(path_graph(50'000), down(1e-40), sources{0}).nodes;
  CHECK(relative_error(chain.back().down, 49'999e-40) < 1e-11);
  graph<> star(20'001);
  for (vertex_id v = 1; v < star.vertex_count(); ++v) star.add_edge(0, v);
  CHECK(relative_error(service(star, down(0.1), sources{1}).nodes.back().down, 0.19) < 1e-12);
  CHECK(relative_error(service(path_graph(101), up(0.01), sources{0}).nodes.back().up, 1e-200) < 1e-13);
}

TEST_CASE("the methods for one probability take sources") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const supplied_case c(seed);
    const std::vector<vertex_id> wanted = c.chosen.in(c.g);
    const probability<rational> truth = c.served(wanted);
    CHECK(relative_error(reliability(c.g, c.rounded(), c.supply(), c.chosen), truth) < 1e-13);
    const enclosure bounds = enclose_reliability(c.g, c.rounded(), c.supply(), c.chosen);
    CHECK((rational(bounds.unreliability_lower()) <= truth.down &&
           truth.down <= rational(bounds.unreliability_upper())));
    const estimate drawn =
        estimate_reliability(c.g, c.rounded(), c.supply(), c.chosen, {.max_samples = 5000});
    CHECK(std::abs(drawn.down - to_double(truth.down)) <= 6 * drawn.standard_error + 1e-14 * drawn.down);

    const worth_result<double> risks = risk_worths(c.g, c.rounded(), c.supply(), c.chosen);
    REQUIRE((risks.links.size() == c.links.size() && risks.nodes.size() == c.nodes.size()));
    CHECK(importance(c.g, c.rounded().links, c.supply(), c.chosen).links.size() == c.links.size());
    for (std::size_t e = 0; e < c.elements().size() && truth.down != 0; ++e) {
      const element_worth<double>& risk =
          e < c.links.size() ? risks.links[e] : risks.nodes[e - c.links.size()];
      const rational if_up = c.served(wanted, e, 1).down;
      CHECK(relative_error(risk.risk_achievement_worth.value_or(0),
                           to_double(c.served(wanted, e, 0).down / truth.down)) < 1e-9);
      CHECK(relative_error(risk.risk_reduction_worth.value_or(0),
                           if_up == 0 ? 0 : to_double(truth.down / if_up)) < 1e-9);
      CHECK(relative_error(risk.fussell_vesely, to_double(1 - if_up / truth.down)) < 1e-9);
    }
  }
}

TEST_CASE("a list in braces still means terminals") {
  CHECK(relative_error(reliability(bridge_graph(), up(0.9), {0, 3}, {}).up, 0.97848) < 1e-15);
  CHECK(importance(bridge_graph(), up(0.9), {}, {}).links.size() == 5);
}

TEST_CASE("all pairs, and the worst") {
  for (unsigned seed = 1; seed < 30; ++seed) {
    CAPTURE(seed);
    supplied_case c(seed);
    if (c.g.vertex_count() < 2) continue;
    const std::vector<edge> pairs = all_pairs(c.g.vertex_count());
    const std::vector<probability<double>> found = pair_availability(c.g, c.rounded(), pairs);
    rational worst = 0;
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      c.starts = {pairs[i].u};
      const probability<rational> truth = c.served({pairs[i].v});
      CHECK(relative_error(found[i], truth) < 1e-14);
      worst = std::max(worst, truth.down);
    }
    CHECK(relative_error(worst_pair_reliability(c.g, c.rounded()).down, to_double(worst)) < 1e-14);
  }
}

TEST_CASE("links are added where they save most demand") {
  // The chain 0-1-2-3 is fed at 0. Only node 2 has a demand, so the link to it beats the one to the far end.
  const std::vector<link_candidate<double>> offers{{0, 3, down(0.1)}, {0, 2, down(0.1)}};
  const std::vector<link_addition<double>> chosen =
      greedy_service_additions(path_graph(4), down(0.1), offers, 1, sources{0}, {0, 0, 5, 0});
  CHECK(chosen.at(0).candidate == 1);
  CHECK(relative_error(chosen[0].reliability.down, 0.019) < 1e-14);
}

TEST_CASE("service refuses what it cannot do") {
  const graph<> g = bridge_graph();
  CHECK(throws_with([] { return sources(std::vector<vertex_id>()); }, {"empty"}));
  CHECK(throws_with([&] { return service(g, down(0.1), sources{4}); }, {"source 4"}));
  CHECK(throws_with([&] { return unserved(service(g, down(0.1), sources{0}).nodes, {1, -1, 1, 1}); },
                    {"demand 1", "negative"}));
  CHECK(throws_with<hypothesis_error>(
      [&] { return service(g, down(0.1), sources{0}, {.engine = engine::planar}); }, {"planar"}));
  CHECK(throws_with<limit_error>(
      [] { return service(grid_graph(11, 11), down(0.1), sources{0}, {.max_memory = 1'000'000}); },
      {"memory"}));
  CHECK(throws_with<limit_error>([] { return service(complete_graph(80), down(0.1), sources{0}); },
                                 {"too wide"}));
}

}  // namespace netrel::test
