#include <netrel/exact/importance.hpp>
#include <netrel/exact/reliability.hpp>

#include "support/enumeration.hpp"

namespace netrel::test {
namespace {

/// Each new vertex is linked to the corners of a triangle that is there already.
graph<> random_three_tree(vertex_id n, unsigned seed) {
  std::mt19937 random(seed);
  graph<> g = complete_graph(3);
  std::vector<std::array<vertex_id, 3>> triangles{{0, 1, 2}};
  while (g.vertex_count() < n) {
    const auto [a, b, c] = triangles[random() % triangles.size()];
    const vertex_id v = g.add_vertex();
    for (const vertex_id corner : {a, b, c}) g.add_edge(v, corner);
    triangles.insert(triangles.end(), {{v, a, b}, {v, b, c}, {v, c, a}});
  }
  return g;
}

}  // namespace

TEST_CASE("joins agree with the frontier sweep") {
  for (unsigned seed = 0; seed < 24; ++seed) {
    CAPTURE(seed);
    const graph<> g = seed % 2 == 0 ? random_planar_graph(6, seed) : random_three_tree(24, seed);
    const links_and_nodes model(down(seed % 4 < 2 ? 1e-9 : 0.7), down(seed % 5 < 2 ? 1e-10 : 0.0));
    const terminals chosen =
        seed % 3 == 0 ? terminals() : (seed % 3 == 1 ? terminals{3, 20} : terminals{1, 7, 12, 18, 23});
    const probability<double> swept = reliability(g, model, chosen, {.engine = engine::frontier});
    const probability<double> joined = reliability(g, model, chosen, {.engine = engine::tree});
    CHECK(std::max(relative_error(joined.up, swept.up), relative_error(joined.down, swept.down)) < 1e-13);
  }
}

TEST_CASE("a network that is a tree of small parts is solved, however wide its paths are") {
  const graph<> g = random_three_tree(2000, 1);
  std::vector<int> degree(g.vertex_count());
  for (const edge& e : g.edges()) {
    ++degree[e.u];
    ++degree[e.v];
  }
  // Its only cuts of three links are those round the vertices of degree 3.
  const exact_probability<double> found = reliability(g, down(1e-20));
  CHECK(found.engine == engine::tree);
  CHECK(relative_error(found.down, static_cast<double>(std::count(degree.begin(), degree.end(), 3)) * 1e-60) <
        1e-12);
}

TEST_CASE("importance along a tree is that of the sweep, however little a link matters") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    const graph<> g = seed % 2 == 0 ? random_planar_graph(5, seed) : random_three_tree(18, seed);
    const links_and_nodes model(down(seed % 4 < 2 ? 1e-15 : 0.7), down(seed % 5 < 2 ? 1e-10 : 0.0));
    const terminals chosen = seed % 3 == 0 ? terminals() : terminals{3, 16};
    const importance_result<double> swept = importance(g, model, chosen, {.engine = engine::frontier});
    const importance_result<double> joined = importance(g, model, chosen, {.engine = engine::tree});
    for (edge_id id = 0; id < g.edge_count(); ++id)
      CHECK(relative_error(joined.links[id].birnbaum, swept.links[id].birnbaum) < 1e-9);
    for (vertex_id v = 0; v < g.vertex_count(); ++v)
      CHECK(relative_error(joined.nodes[v].birnbaum, swept.nodes[v].birnbaum) < 1e-9);
  }
}

TEST_CASE("states that are left out change no digit") {
  const graph<> g = grid_graph(11, 11);
  for (const double q : {1e-4, 1e-9}) {
    const links_and_nodes model(down(q), down(q == 1e-4 ? 0 : q / 3));
    const exact_probability<double> found = reliability(g, model, {0, 60, 120});
    CHECK(found.engine == engine::tree);
    if (q == 1e-4)
      CHECK(relative_error(found.down,
                           reliability(g, model, {0, 60, 120}, {.engine = engine::frontier}).down) < 1e-14);
    if (q != 1e-4) CHECK(relative_error(found.down, q) < 1e-8);  // three terminals, at a third each
  }
}

TEST_CASE("leaves come and go while their spines stay") {
  const exact_probability<double> found =
      reliability(complete_bipartite_graph(6, 40), down(1e-20), {.engine = engine::frontier});
  CHECK((found.width == 7 && relative_error(found.down, 40e-120) < 1e-13));
}

TEST_CASE("many models at once have the values of one at a time") {
  for (const engine method :
       {engine::automatic, engine::frontier, engine::planar, engine::tree, engine::subsets}) {
    const graph<> g = random_planar_graph(method == engine::subsets ? 3 : 6, 1);
    std::vector<probability<double>> models;
    models.reserve(19);
    for (int i = 0; i < 19; ++i) models.push_back(down(std::pow(0.3, i)));
    const std::vector<probability<double>> curve = reliability_curve(g, models, {.engine = method});
    for (std::size_t i = 0; i < models.size(); ++i)
      CHECK(relative_error(curve[i].down, reliability(g, models[i]).down) < 1e-13);
  }
}

}  // namespace netrel::test
