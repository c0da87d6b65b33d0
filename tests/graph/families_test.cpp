#include <map>
#include <set>

#include <netrel/graph/detail/planar_embedding.hpp>
#include <netrel/graph/random_graphs.hpp>

#include "support/enumeration.hpp"

namespace netrel::test {
namespace {

/// How many vertices have each degree.
std::map<std::size_t, std::size_t> degree_counts(const graph<>& g) {
  std::vector<std::size_t> degree(g.vertex_count());
  for (const edge& e : g.edges()) {
    ++degree[e.u];
    ++degree[e.v];
  }
  std::map<std::size_t, std::size_t> result;
  for (const std::size_t d : degree) ++result[d];
  return result;
}

std::size_t count_faces(const detail::adjacency& embedding) {
  std::set<std::pair<vertex_id, vertex_id>> walked;
  std::size_t faces = 0;
  for (vertex_id start = 0; start < embedding.vertex_count(); ++start) {
    for (const detail::arc& first : embedding[start]) {
      if (!walked.contains({start, first.to})) ++faces;
      for (vertex_id u = start, v = first.to; walked.emplace(u, v).second;) {
        std::size_t back = 0;
        while (embedding[v][back].to != u) ++back;
        u = std::exchange(v, embedding[v][(back + 1) % embedding[v].size()].to);
      }
    }
  }
  return faces;
}

}  // namespace

TEST_CASE("a graph keeps loops, parallel edges and labels") {
  graph<std::string> g{{"a", "b"}, {"a", "b"}, {"c", "c"}};
  CHECK(g.add_edge("c", "d") == 3);
  CHECK(static_cast<const graph<>&>(g) == graph<>{{0, 1}, {0, 1}, {2, 2}, {2, 3}});
  CHECK(g.label(g.vertex("d")) == "d");
  CHECK(throws_with([&] { return g.vertex("z"); }, {"z"}));
  CHECK(throws_with([] { return graph<>(2).add_edge(0, 2); }, {"0-2"}));
}

TEST_CASE("the families have their degrees") {
  using degrees = std::map<std::size_t, std::size_t>;
  CHECK(degree_counts(path_graph(5)) == degrees{{1, 2}, {2, 3}});
  CHECK(degree_counts(cycle_graph(5)) == degrees{{2, 5}});
  CHECK(degree_counts(complete_graph(6)) == degrees{{5, 6}});
  CHECK(degree_counts(complete_bipartite_graph(2, 3)) == degrees{{2, 3}, {3, 2}});
  CHECK(degree_counts(grid_graph(3, 4)) == degrees{{2, 4}, {3, 6}, {4, 2}});
  CHECK(degree_counts(torus_graph(3, 4)) == degrees{{4, 12}});
  CHECK(degree_counts(hypercube_graph(4)) == degrees{{4, 16}});
  CHECK(degree_counts(wheel_graph(6)) == degrees{{3, 5}, {5, 1}});
  CHECK(degree_counts(petersen_graph()) == degrees{{3, 10}});
  CHECK(degree_counts(circulant_graph(8, {1, 4})) == degrees{{3, 8}});
  CHECK(degree_counts(harary_graph(9, 5)) == degrees{{5, 8}, {6, 1}});
  CHECK(harary_graph(6, 1) == path_graph(6));
}

TEST_CASE("impossible and oversized families are refused at once") {
  CHECK(throws_with([] { return harary_graph(5, 5); }, {"degree 5"}));
  CHECK(throws_with([] { return circulant_graph(8, {1, 5}); }, {"jump 5"}));
  CHECK(throws_with([] { return cycle_graph(2); }, {"at least 3"}));
  CHECK(throws_with([] { return gnm_random_graph(4, 7, 1); }, {"7 edges", "6 pairs"}));
  CHECK(throws_with<limit_error>([] { return hypercube_graph(64); }, {"limit"}));
  CHECK(throws_with<limit_error>([] { return grid_graph(SIZE_MAX / 2 + 1, 2); }, {"limit"}));
  CHECK(throws_with<limit_error>([] { return complete_graph(100'000); }, {"edges"}));
}

TEST_CASE("random graphs are uniform, and depend on the seed alone") {
  // SplitMix64's published first output for the state 0.
  CHECK(detail::scramble(0x9e3779b97f4a7c15) == 0xe220a8397b1dcdaf);
  CHECK(gnm_random_graph(30, 60, 7) == gnm_random_graph(30, 60, 7));
  CHECK(gnp_random_graph(7, up(1), 3).edge_count() == 21);
  CHECK(gnp_random_graph(7, up(0), 3).edge_count() == 0);
  std::map<std::pair<vertex_id, vertex_id>, int> in_gnm;
  std::map<std::pair<vertex_id, vertex_id>, int> in_gnp;
  for (unsigned seed = 0; seed < 4000; ++seed) {
    const graph<> fixed = gnm_random_graph(6, 3, seed);
    const graph<> free = gnp_random_graph(6, up(0.2), seed);
    for (const edge& e : fixed.edges()) ++in_gnm[{e.u, e.v}];
    for (const edge& e : free.edges()) ++in_gnp[{e.u, e.v}];
  }
  for (const auto& seen : {in_gnm, in_gnp}) {
    CHECK(seen.size() == 15);
    for (const auto& [pair, count] : seen) CHECK(std::abs(count - 800) < 100);  // four standard deviations
  }
}

TEST_CASE("the planarity test finds the published count, and embeddings that obey Euler's formula") {
  const graph<> k6 = complete_graph(6);
  int planar = 0;
  for (edge_set kept = 0; kept < subsets(15); ++kept) {
    if (reach(k6, 0, ~kept) != 63) continue;
    graph<> g(6);
    for (edge_id id = 0; id < 15; ++id) {
      if (has(kept, id)) g.add_edge(k6.edges()[id].u, k6.edges()[id].v);
    }
    if (const auto embedding = detail::planar_embedding(g))
      planar += count_faces(*embedding) + 6 == g.edge_count() + 2 ? 1 : 100'000;
  }
  CHECK(planar == 26013);  // OEIS A096332: connected planar graphs on six labelled vertices
  CHECK(!detail::planar_embedding(petersen_graph()));
  CHECK(!detail::planar_embedding(torus_graph(5, 5)));
  for (unsigned seed = 0; seed < 200; ++seed) {
    const graph<> g = random_planar_graph(7, seed);
    if (reach(g, 0, 0) != subsets(49) - 1) continue;
    const auto embedding = detail::planar_embedding(g);
    REQUIRE((embedding && count_faces(*embedding) + 49 == g.edge_count() + 2));
  }
}

}  // namespace netrel::test
