#include <ranges>
#include <set>

#include <netrel/cuts/cut_counts.hpp>
#include <netrel/cuts/incidence_matrix.hpp>
#include <netrel/cuts/minimal_paths.hpp>

#include "support/enumeration.hpp"

namespace netrel::test {
namespace {

static_assert(std::ranges::input_range<edge_set_range>);

std::multiset<edge_set> listed(edge_set_range sets) {
  std::multiset<edge_set> result;
  for (const std::vector<edge_id>& ids : sets) {
    edge_set set = 0;
    for (const edge_id id : ids) set |= subsets(id);
    result.insert(set);
  }
  return result;
}

/// The sets that have the property while none with one edge less does.
template <class Property>
std::multiset<edge_set> minimal_sets(std::size_t edges, std::size_t max_size, Property holds) {
  std::multiset<edge_set> result;
  for (edge_set set = 0; set < subsets(edges); ++set) {
    bool minimal = size_of(set) <= max_size && holds(set);
    for (std::size_t id = 0; id < edges && minimal; ++id)
      minimal = !has(set, id) || !holds(set ^ subsets(id));
    if (minimal) result.insert(set);
  }
  return result;
}

template <class Sets>
counts by_size(const Sets& sets, std::size_t largest) {
  counts result(largest + 1);
  for (const edge_set set : sets) ++result.at(size_of(set));
  return result;
}

edge_set cut_of(const graph<>& g, std::uint64_t side) {
  edge_set cut = 0;
  for (edge_id id = 0; id < g.edge_count(); ++id)
    cut |= has(side, g.edges()[id].u) != has(side, g.edges()[id].v) ? subsets(id) : 0;
  return cut;
}

std::set<edge_set> span_of(const std::vector<bit_vector>& basis) {
  std::set<edge_set> members{0};
  for (const bit_vector& b : basis) {
    for (const edge_set member : std::set<edge_set>(members)) members.insert(member ^ b.to_ulong());
  }
  return members;
}

}  // namespace

TEST_CASE("minimal cuts and paths agree with enumeration, with and without a size limit") {
  for (unsigned seed = 0; seed < 240; ++seed) {
    const random_case c(seed, 11);
    const std::vector<vertex_id> list = c.chosen.in(c.g);
    const std::size_t m = c.g.edge_count();
    for (const std::size_t limit : {std::size_t{seed % 6}, SIZE_MAX}) {
      CAPTURE(seed, limit);
      const auto cuts = minimal_sets(m, limit, [&](edge_set failed) { return !connects(c.g, list, failed); });
      REQUIRE(listed(minimal_cuts(c.g, c.chosen, {.max_size = limit})) == cuts);
      for (const engine method : {engine::automatic, engine::frontier}) {
        REQUIRE(count_minimal_cuts(c.g, c.chosen, {limit, {.engine = method}}) ==
                by_size(cuts, std::min(limit, m)));
      }
      if (list.size() != 2) continue;
      REQUIRE(listed(minimal_paths(c.g, list[0], list[1], {.max_size = limit})) ==
              minimal_sets(m, limit, [&](edge_set kept) { return connects(c.g, list, ~kept); }));
    }
  }
}

TEST_CASE("the search with a size limit agrees with the sweep on larger graphs") {
  for (unsigned seed = 0; seed < 12; ++seed) {
    const graph<> g = random_planar_graph(6, seed);
    const terminals chosen = seed % 3 == 0 ? terminals() : terminals{0, 1, seed % 3};
    counts found(6);
    for (const std::vector<edge_id>& cut : minimal_cuts(g, chosen, {.max_size = 5})) ++found.at(cut.size());
    CHECK(found == count_minimal_cuts(g, chosen, {5, {.engine = engine::frontier}}));
  }
}

TEST_CASE("known numbers of cuts") {
  CHECK(listed(minimal_cuts({{0, 1}, {0, 1}, {1, 2}})) == std::multiset<edge_set>{0b011, 0b100});
  CHECK(listed(minimal_cuts({{0, 1}, {2, 3}}, terminals{0, 2})) == std::multiset<edge_set>{0});
  CHECK(listed(minimal_cuts(graph<>(1))).empty());
  CHECK(listed(minimal_cuts(complete_graph(4), terminals{2})).empty());
  CHECK(count_minimal_cuts(complete_graph(4)) == counts{0, 0, 0, 4, 3, 0, 0});
  CHECK(count_minimum_cuts(complete_graph(4)) == 4);
  CHECK(count_minimum_cuts(cycle_graph(5000)) == 5000 * 4999 / 2);
  CHECK(count_minimum_cuts(hypercube_graph(7)) == 128);
  CHECK(count_minimal_cuts(bridge_graph(), terminals{0, 3}) == counts{0, 0, 2, 2, 0, 0});
  CHECK(count_cuts(harary_graph(10, 3)) ==
        counts{0, 0, 0, 10, 20, 40, 80, 105, 105, 80, 40, 20, 10, 0, 0, 1});
  const std::vector<long long> a068416{0, 6, 53, 627, 16213, 1123743, 221984391, 127561384993};
  for (std::size_t n = 1; n <= 8; ++n) CHECK(sum_of(count_minimal_cuts(grid_graph(n, n))) == a068416[n - 1]);
}

TEST_CASE("the range is lazy") {
  edge_set_range cuts = minimal_cuts(grid_graph(20, 20));
  CHECK(std::ranges::distance(cuts | std::views::take(50)) == 50);
}

TEST_CASE("the cut space, walked and swept, agrees with enumeration") {
  for (unsigned seed = 0; seed < 100; ++seed) {
    const random_case c(seed);
    const std::size_t m = c.g.edge_count();
    const std::vector<vertex_id> list = c.chosen.in(c.g);
    std::set<edge_set> space;
    std::set<edge_set> separating;
    std::vector<counts> table(c.g.vertex_count() + 1, counts(m + 1));
    const incidence_matrix matrix(c.g);
    for (std::uint64_t side = 0; side < subsets(c.g.vertex_count()); ++side) {
      const edge_set cut = cut_of(c.g, side);
      REQUIRE(bit_vector(c.g.vertex_count(), side) * matrix == bit_vector(m, cut));
      space.insert(cut);
      if (std::any_of(list.begin(), list.end(),
                      [&](vertex_id v) { return has(side, v) != has(side, list[0]); }))
        separating.insert(cut);
      ++table[size_of(side)][size_of(cut)];
    }
    for (const engine method : {engine::subsets, engine::frontier}) {
      CAPTURE(seed, to_string(method));
      REQUIRE(cut_weight_distribution(c.g, {.engine = method}) == by_size(space, m));
      REQUIRE(input_output_weight_distribution(c.g, {.engine = method}) == table);
      REQUIRE(count_cuts(c.g, c.chosen, {.engine = method}) == by_size(separating, m));
    }
    REQUIRE((subsets(matrix.rank()) == space.size() && matrix.cut_space_basis().size() == matrix.rank()));
    REQUIRE(span_of(matrix.cut_space_basis()) == space);
    const std::vector<bit_vector> cycles = matrix.cycle_space_basis();
    REQUIRE((cycles.size() == m - matrix.rank() && span_of(cycles).size() == subsets(cycles.size())));
    for (const bit_vector& cycle : cycles) REQUIRE((matrix * cycle).none());
  }
  const incidence_matrix path(path_graph(3));
  CHECK(path * bit_vector(2, 0b11) == bit_vector(3, 0b101));
  CHECK(throws_with([&] { return path * bit_vector(3); }, {"3 bits", "2 columns"}));
}

TEST_CASE("the walk gives the same counts on several threads", "[threads]") {
  const counts b = cut_weight_distribution(complete_graph(23), {.threads = 3});
  CHECK(b[std::size_t{11} * 12] == 1352078);  // C(23, 11)
  CHECK(sum_of(b) == 1 << 22);
}

TEST_CASE("the theorem on super-lambda circulants agrees with the definition") {
  int exceptions = 0;
  for (std::size_t n = 2; n <= 14; ++n) {
    for (std::uint64_t choice = 1; choice < subsets(n / 2); ++choice) {
      std::vector<std::size_t> jumps;
      for (std::size_t jump = 1; jump <= n / 2; ++jump) {
        if (has(choice, jump - 1)) jumps.push_back(jump);
      }
      const graph<> g = circulant_graph(n, jumps);
      REQUIRE(is_super_lambda_circulant(n, jumps) == is_super_lambda(g));
      exceptions += jumps.size() > 1 && is_connected(g) && !is_super_lambda(g) ? 1 : 0;
    }
  }
  CHECK(exceptions == 3);  // n = 6, 10 and 14
}

}  // namespace netrel::test
