#include <netrel/core/combinatorics.hpp>
#include <netrel/graph/random_graphs.hpp>
#include <netrel/graph/spanning_trees.hpp>
#include <netrel/graph/vertex_connectivity.hpp>

#include "support/enumeration.hpp"

namespace netrel::test {
namespace {

/// The sets of vertices of least size whose loss leaves the others disconnected.
std::vector<std::uint64_t> minimum_separators(const graph<>& g) {
  const std::uint64_t all = subsets(g.vertex_count()) - 1;
  std::vector<std::uint64_t> best;
  for (std::uint64_t removed = 0; removed < all; ++removed) {
    if (reach(g, static_cast<vertex_id>(std::countr_one(removed)), 0, removed) == (all ^ removed)) continue;
    if (!best.empty() && size_of(removed) < size_of(best[0])) best.clear();
    if (best.empty() || size_of(removed) == size_of(best[0])) best.push_back(removed);
  }
  return best;
}

}  // namespace

TEST_CASE("edge connectivity and spanning trees agree with enumeration") {
  for (unsigned seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    const random_case c(seed, 11);
    const counts f = enumerated_f_form(c.g, c.chosen);
    const counts all = detail::binomial_row(c.g.edge_count(), c.g.edge_count());
    const auto lambda =
        static_cast<std::size_t>(std::mismatch(f.begin(), f.end(), all.begin()).first - f.begin());
    CHECK(edge_connectivity(c.g, c.chosen) == lambda % f.size());
    CHECK(is_connected(c.g, c.chosen) == (f[0] == 1));
    const std::size_t n = c.g.vertex_count();
    CHECK(count_spanning_trees(c.g) == (f.size() < n ? big_int(0) : enumerated_f_form(c.g)[f.size() - n]));
  }
  CHECK(edge_connectivity(two_triangles()) == 0);
  CHECK(edge_connectivity(cycle_graph(200'000)) == 2);
}

TEST_CASE("vertex connectivity, max-chi and super-chi agree with enumeration") {
  int super = 0;
  int only_max = 0;
  for (unsigned seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    const std::size_t n = 5 + seed % 5;
    const graph<> g = seed < 20 ? harary_graph(n, 1 + seed / 5)
                                : gnm_random_graph(n, n - 1 + seed / 5 % (n * (n - 3) / 2 + 2), seed);
    const std::vector<std::uint64_t> separators = minimum_separators(g);
    const std::size_t chi = separators.empty() ? n - 1 : size_of(separators[0]);
    REQUIRE(vertex_connectivity(g) == chi);
    const bool is_max = chi > 0 && chi == 2 * g.edge_count() / n;
    REQUIRE(is_max_chi(g) == is_max);
    const bool all_isolate = std::all_of(separators.begin(), separators.end(), [&](std::uint64_t removed) {
      const std::vector<vertex_id> vertices = terminals().in(g);
      return std::any_of(vertices.begin(), vertices.end(),
                         [&](vertex_id v) { return size_of(reach(g, v, 0, removed)) == 1; });
    });
    REQUIRE(is_super_chi(g) == (is_max && all_isolate));
    (all_isolate ? super : only_max) += is_max ? 1 : 0;
  }
  CHECK(std::min(super, only_max) > 10);
  CHECK(vertex_connectivity(petersen_graph(), 0, 1) == 3);
  CHECK(vertex_connectivity({{0, 1}, {0, 1}, {1, 2}, {1, 2}}, 0, 2) == 1);
}

TEST_CASE("Harary graphs reach the highest connectivity with the fewest edges") {
  for (std::size_t n = 3; n <= 13; ++n) {
    for (std::size_t degree = 2; degree < n; ++degree) {
      const graph<> g = harary_graph(n, degree);
      CHECK((g.edge_count() == (n * degree + 1) / 2 && vertex_connectivity(g) == degree && is_max_lambda(g)));
      CHECK(count_harary_spanning_trees(n, degree) == count_spanning_trees(g));
    }
  }
}

TEST_CASE("published diameters and numbers of spanning trees") {
  CHECK(diameter(harary_graph(30, 4)) == 8U);
  CHECK(diameter(circulant_graph(30, {4, 5})) == 4U);
  CHECK(!diameter(two_triangles()));
  CHECK(count_harary_spanning_trees(10, 4) == 30250);
  CHECK(count_harary_spanning_trees(10, 3) == 1815);
  CHECK(count_circulant_spanning_trees(10, {1, 3}) == 40500);
  CHECK(count_circulant_spanning_trees(10, {2, 4}) == 0);
  CHECK(count_spanning_trees(grid_graph(7, 7)) == big_int("19872369301840986112"));  // OEIS A007341
  CHECK(count_spanning_trees(complete_graph(40)) == pow(big_int(40), 38));           // Cayley
  big_int previous = 0;  // H(n, 4) has n F_n^2 trees (Kleitman and Golden)
  big_int fibonacci = 1;
  for (int i = 1; i < 1000; ++i) previous = std::exchange(fibonacci, big_int(fibonacci + previous));
  CHECK(count_harary_spanning_trees(1000, 4) == 1000 * fibonacci * fibonacci);
}

TEST_CASE("disjoint paths are as many, and as short, as any") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const graph<> g = gnm_random_graph(7, 10, seed);
    const std::vector<std::vector<edge_id>> paths = edge_disjoint_paths(g, 0, 1);
    REQUIRE(paths.size() == edge_connectivity(g, {0, 1}));
    edge_set used = 0;
    for (const std::vector<edge_id>& path : paths) {
      vertex_id at = 0;
      for (const edge_id id : path) {
        REQUIRE((!has(used, id) && (g.edges()[id].u == at || g.edges()[id].v == at)));
        at ^= g.edges()[id].u ^ g.edges()[id].v;
        used |= subsets(id);
      }
      REQUIRE(at == 1);
    }
    for (edge_set kept = 0; kept < subsets(10); ++kept) {
      if (size_of(kept) + 1 != size_of(used)) continue;
      graph<> part(7);
      for (edge_id id = 0; id < 10; ++id) {
        if (has(kept, id)) part.add_edge(g.edges()[id].u, g.edges()[id].v);
      }
      REQUIRE(edge_connectivity(part, {0, 1}) < paths.size());
    }
  }
}

}  // namespace netrel::test
