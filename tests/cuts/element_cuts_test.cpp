#include <netrel/cuts/cut_counts.hpp>
#include <netrel/cuts/element_cuts.hpp>
#include <netrel/cuts/incidence_matrix.hpp>
#include <netrel/cuts/minimal_paths.hpp>
#include <netrel/graph/spanning_trees.hpp>
#include <netrel/graph/vertex_connectivity.hpp>

#include "support/whole_model.hpp"

namespace netrel::test {

TEST_CASE("cuts of nodes, of links and of both are those of enumeration") {
  for (unsigned seed = 0; seed < 540; ++seed) {
    CAPTURE(seed);
    mixed_case c(seed, seed < 360 ? 7 : 5);
    c.risks.clear();
    const bool has_sources = c.g.has_one_way_edges() || seed % 16 == 1 || seed % 32 == 8;
    const auto members = static_cast<cut_members>(seed / 3 % 3);
    const std::size_t max_size = seed % 5 == 0 ? 2 : SIZE_MAX;
    const std::vector<vertex_id> wanted = c.chosen.in(c.g);
    const std::size_t m = c.g.edge_count();
    std::uint64_t among = members == cut_members::nodes ? 0 : subsets(m) - 1;
    for (vertex_id v = 0; v < c.nodes.size() && members != cut_members::links; ++v) {
      if (wanted.size() == c.nodes.size() || std::count(wanted.begin(), wanted.end(), v) == 0)
        among |= subsets(m + v);
    }
    const auto breaks = [&](std::uint64_t set) {
      std::vector<vertex_id> left = wanted;
      std::erase_if(left, [&](vertex_id v) { return has(set, m + v); });
      if (!has_sources && !left.empty()) c.starts = {left[0]};
      return std::any_of(left.begin(), left.end(),
                         [&](vertex_id v) { return !has(c.served_without(set), v); });
    };
    std::vector<std::uint64_t> expected =
        breaks(0) ? std::vector<std::uint64_t>{0} : minimal_sets(among, breaks);
    std::erase_if(expected, [&](std::uint64_t set) { return size_of(set) > max_size; });
    std::vector<std::uint64_t> listed;
    const auto note = [&](const element_cut& cut) {
      std::uint64_t& set = listed.emplace_back();
      for (const edge_id id : cut.links) set |= subsets(id);
      for (const vertex_id v : cut.nodes) set |= subsets(m + v);
    };
    has_sources ? for_each_minimal_cut(c.g, members, c.supply(), c.chosen, note, {max_size})
                : for_each_minimal_cut(c.g, members, c.chosen, note, {max_size});
    std::sort(listed.rbegin(), listed.rend());
    CHECK(listed == expected);
  }
}

TEST_CASE("cuts of nodes are counted") {
  CHECK(count_minimal_cuts(cycle_graph(7), cut_members::nodes)[2] == 7 * 4 / 2);
  CHECK(count_minimal_cuts(bridge_graph(), cut_members::nodes, {0, 3}) == counts{0, 0, 1, 0, 0});
  CHECK(count_minimal_cuts(grid_graph(30, 30), cut_members::nodes, {}, {.max_size = 2}) == counts{0, 0, 4});
  CHECK(count_minimal_cuts(grid_graph(4, 4), cut_members::links, sources{0}) ==
        count_minimal_cuts(grid_graph(4, 4)));
}

TEST_CASE("paths follow one-way links, and what cannot do so refuses them") {
  graph<> g = bridge_graph();
  g.make_one_way(2);
  std::vector<std::vector<edge_id>> paths;
  for (const std::vector<edge_id>& path : minimal_paths(g, 0, 3)) paths.push_back(path);
  std::sort(paths.begin(), paths.end());
  CHECK(paths == std::vector<std::vector<edge_id>>{{0, 2, 4}, {0, 3}, {1, 4}});
  const std::vector<std::function<void()>> undirected{
      [&] { static_cast<void>(minimal_cuts(g)); },
      [&] { static_cast<void>(count_cuts(g)); },
      [&] { static_cast<void>(count_minimal_cuts(g)); },
      [&] { static_cast<void>(count_minimal_cuts(g, cut_members::nodes)); },
      [&] { static_cast<void>(cut_weight_distribution(g)); },
      [&] { static_cast<void>(input_output_weight_distribution(g)); },
      [&] { static_cast<void>(incidence_matrix(g)); },
      [&] { static_cast<void>(edge_connectivity(g)); },
      [&] { static_cast<void>(vertex_connectivity(g)); },
      [&] { static_cast<void>(count_spanning_trees(g)); },
      [&] { static_cast<void>(diameter(g)); },
      [&] { static_cast<void>(edge_disjoint_paths(g, 0, 3)); }};
  for (std::size_t i = 0; i < undirected.size(); ++i) {
    CAPTURE(i);
    CHECK(throws_with<hypothesis_error>(undirected[i], {"one-way"}));
  }
}

TEST_CASE("a large tree has a cut for each link and each inner node") {
  constexpr vertex_id n = 20'001;
  graph<> g(n);
  for (vertex_id v = 1; v < n; ++v) g.add_edge((v - 1) / 2, v);
  CHECK(count_minimal_cuts(g, {.max_size = 2}) == counts{0, n - 1, 0});
  CHECK(count_minimal_cuts(g, cut_members::nodes, {}, {.max_size = 2}) == counts{0, n / 2, 0});
  CHECK(count_minimal_cuts(g, cut_members::both, sources{0}, {}, {.max_size = 1}) ==
        counts{0, n - 1 + n / 2});
}

}  // namespace netrel::test
