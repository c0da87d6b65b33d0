#include <netrel/exact/reliability.hpp>
#include <netrel/exact/survivor_reliability.hpp>
#include <netrel/model/failure_model.hpp>

#include "support/enumeration.hpp"

namespace netrel::test {

TEST_CASE("every engine agrees with enumeration on random multigraphs") {
  int with_a_kernel = 0;
  for (unsigned seed = 0; seed < 400; ++seed) {
    const random_case c(seed);
    const probability<rational> expected = c.expected();
    for (const engine method :
         {engine::automatic, engine::frontier, engine::subsets, engine::pivotal, engine::tree}) {
      CAPTURE(seed, to_string(method));
      REQUIRE(reliability(c.g, links_and_nodes(c.links, c.nodes), c.chosen, {.engine = method}) == expected);
      const auto rounded =
          reliability(c.g, links_and_nodes(cast_all<double>(c.links), cast_all<double>(c.nodes)), c.chosen,
                      {.engine = method});
      REQUIRE(relative_error(rounded, expected) < 4e-15);
      with_a_kernel += rounded.engine == engine::pivotal ? 1 : 0;
    }
  }
  CHECK(with_a_kernel > 200);
}

TEST_CASE("the planar engine agrees with enumeration, and with the frontier engine") {
  for (unsigned seed = 0; seed < 160; ++seed) {
    CAPTURE(seed);
    const graph<> g = random_planar_graph(3 + seed % 5, seed);
    std::vector<probability<rational>> links(g.edge_count());
    for (edge_id id = 0; id < g.edge_count(); ++id)
      links[id] = down(rational(1 + (id * id + seed) % 7, seed % 2 == 0 ? 9 : 100'000));
    const probability<rational> expected =
        g.vertex_count() == 9 ? enumerate(links, [&](edge_set failed) { return reach(g, 0, failed) == 511; })
                              : reliability(g, links, {.engine = engine::frontier});
    REQUIRE(reliability(g, links, {.engine = engine::planar}) == expected);
    REQUIRE(relative_error(reliability(g, cast_all<double>(links), {.engine = engine::planar}), expected) <
            1e-14);
  }
  CHECK(throws_with<hypothesis_error>(
      [] { return reliability(petersen_graph(), up(0.9), {.engine = engine::planar}); }, {"planar graph"}));
  CHECK(throws_with<hypothesis_error>(
      [] {
        return reliability(grid_graph(4, 4), links_and_nodes(up(0.9), up(0.9)), {0, 15},
                           {.engine = engine::planar});
      },
      {"terminal", "nodes fail"}));
}

TEST_CASE("the planar engine with terminals agrees with enumeration, and with the frontier engine") {
  int with_a_kernel = 0;
  for (unsigned seed = 0; seed < 240; ++seed) {
    CAPTURE(seed);
    std::mt19937 random(seed);
    const graph<> g = random_planar_graph(3 + seed % 5, seed);
    std::vector<vertex_id> list(2 + random() % (seed % 3 == 0 ? g.vertex_count() : 4));
    for (vertex_id& v : list) v = static_cast<vertex_id>(random() % g.vertex_count());
    std::vector<probability<rational>> links(g.edge_count());
    for (probability<rational>& link : links) {
      const rational small(random() % 8, seed % 4 == 0 ? 7 : 100'000);
      link = seed % 4 == 1 ? up(small) : down(small);
    }
    const probability<rational> expected =
        g.vertex_count() == 9 ? enumerate(links, [&](edge_set failed) { return connects(g, list, failed); })
                              : reliability(g, links, terminals(list), {.engine = engine::frontier});
    REQUIRE(reliability(g, links, terminals(list), {.engine = engine::planar}) == expected);
    const auto rounded = reliability(g, cast_all<double>(links), terminals(list), {.engine = engine::planar});
    REQUIRE(relative_error(rounded, expected) < 1e-14);
    with_a_kernel += rounded.engine == engine::planar ? 1 : 0;
  }
  CHECK(with_a_kernel > 160);
}

TEST_CASE("published figures") {
  CHECK(relative_error(reliability(petersen_graph(), up(0.9)).up, 0.988566914643696) < 1e-15);
  CHECK(reliability(bridge_graph(), up(rational(9, 10)), terminals{0, 3}).up == rational(12231, 12500));
  CHECK(relative_error(reliability(grid_graph(12, 12), up(0.9)).up, 0.9030027351) < 1e-10);
  // OEIS A001187, A359992 and A373037: at 1/2, the share of edge sets that connect.
  CHECK(reliability(complete_graph(12), up(rational(1, 2))).up * big_int(big_int(1) << 66) ==
        big_int("73354596206766622208"));
  CHECK(reliability(grid_graph(8, 8), up(rational(1, 2))).up * big_int(big_int(1) << 112) ==
        big_int("501079193080617800221189943995"));
  for (const engine method : {engine::frontier, engine::planar}) {
    CHECK(reliability(grid_graph(6, 6), up(rational(1, 2)), terminals{0, 35}, {.engine = method}).up *
              big_int(big_int(1) << 60) ==
          big_int("140386491543732211"));
  }
}

TEST_CASE("traps of other libraries") {
  const probability<rational> p = up(rational(9, 10));
  CHECK(reliability(graph<>{{0, 1}, {0, 1}, {1, 2}}, p).up == rational(891, 1000));
  CHECK(reliability(two_triangles(), p) == down(rational(1)));
  CHECK(reliability(two_triangles(), p, terminals{3, 4, 5}).up == rational(972, 1000));
  CHECK(reliability(graph<>{{0, 1}, {2, 3}}, p, terminals{0, 2}).up == 0);
  CHECK(reliability(two_triangles(), p, terminals{4}) == up(rational(1)));
  CHECK(reliability(graph<>(1), p) == up(rational(1)));
  CHECK(reliability(path_graph(3), links_and_nodes(up(rational(1)), p), terminals{0, 2}).up ==
        rational(729, 1000));
  CHECK(reliability(cycle_graph(3), std::vector{up(1), up(1), up(0)}) == up(1));
  CHECK(relative_error(reliability(graph<>{{0, 1}, {0, 1}, {0, 1}, {0, 1}}, down(1e-5)).down, 1e-20) < 1e-15);
  const rational q(1, 10);
  CHECK(reliability(cycle_graph(3), up(1 - q)).up == rational(972, 1000));
}

TEST_CASE("labels and the order of links change neither the value nor the width") {
  const graph<> g = grid_graph(3, 50);
  const auto plain = reliability(g, up(rational(9, 10)));
  for (unsigned seed = 0; seed < 5; ++seed) {
    const auto mixed = reliability(shuffled(g, seed), up(rational(9, 10)));
    CHECK(mixed == plain);
    CHECK(mixed.width == 3);
  }
}

TEST_CASE("probabilities come singly, as ranges or from callables") {
  const graph<std::string> g{{"a", "b"}, {"b", "c"}};
  const auto by_id = [](edge_id id) { return up(id == 0 ? 0.5 : 0.25); };
  CHECK(reliability(g, by_id).up == 0.125);
  CHECK(reliability(g, std::array{up(0.5), up(0.25)}, terminals{g.vertex("b"), g.vertex("c")}).up == 0.25);
  CHECK(reliability(g, links_and_nodes(up(1), by_id)).up == 0.5 * 0.25 * 0.25);
  CHECK(throws_with([&] { return reliability(g, std::vector{up(0.5)}); }, {"1 probabilities", "2 links"}));
  CHECK(throws_with(
      [&] { return reliability(g, std::vector{up(0.5), probability<double>::from_sides(2, -1)}); },
      {"link 1", "2"}));
  CHECK(throws_with([&] { return reliability(g, up(0.5), terminals{0, 3}); }, {"terminal 3"}));
  CHECK(throws_with([] { return reliability(graph<>(), up(0.5)); }, {"no vertices"}));
  CHECK(throws_with([] { return terminals(std::vector<vertex_id>()); }, {"empty"}));
}

TEST_CASE("a curve holds the value of each model") {
  const counts f = enumerated_f_form(petersen_graph(), {0, 7});
  const std::vector<probability<rational>> points{down(rational(0)), down(rational(1, 1000)),
                                                  down(rational(2, 3)), down(rational(1))};
  const std::vector<probability<double>> curve =
      reliability_curve(petersen_graph(), cast_all<double>(points), terminals{0, 7});
  for (std::size_t i = 0; i < points.size(); ++i)
    CHECK(relative_error(curve.at(i), value_of_f_form(f, points[i].down)) < 4e-15);
}

TEST_CASE("survivor reliability agrees with enumeration") {
  for (unsigned seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    random_case c(seed, 8);
    for (std::size_t v = 0; v < c.nodes.size() && seed % 2 == 0; ++v) c.nodes[v] = up(rational(v + 1, 11));
    const bool empty_counts = seed % 4 == 0;
    const probability<rational> expected = enumerate(c.elements(), [&](std::uint64_t failed) {
      const std::uint64_t alive = ~(failed >> c.g.edge_count()) & (subsets(c.g.vertex_count()) - 1);
      return alive == 0
                 ? empty_counts
                 : reach(c.g, static_cast<vertex_id>(std::countr_zero(alive)), failed, ~alive) == alive;
    });
    const links_and_nodes model(cast_all<double>(c.links), cast_all<double>(c.nodes));
    REQUIRE(
        relative_error(survivor_reliability(
                           c.g, model, empty_counts ? empty_network::connected : empty_network::disconnected),
                       expected) < 4e-15);
  }
}

}  // namespace netrel::test
