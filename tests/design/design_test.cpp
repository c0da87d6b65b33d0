#include <netrel/bounds/worst_pair.hpp>
#include <netrel/design/best_circulant.hpp>
#include <netrel/design/compare.hpp>
#include <netrel/design/improve.hpp>
#include <netrel/design/topology.hpp>

#include "support/enumeration.hpp"

namespace netrel::test {
namespace {

/// Every circulant of this degree, connected or not, and with all its isomorphic copies.
std::vector<graph<>> all_circulants(std::size_t n, std::size_t degree) {
  std::vector<graph<>> found;
  for (std::uint64_t set = 1; set < subsets(n / 2); ++set) {
    std::vector<std::size_t> jumps;
    for (std::size_t jump = 1; jump <= n / 2; ++jump) {
      if (has(set, jump - 1)) jumps.push_back(jump);
    }
    if (graph<> g = circulant_graph(n, jumps); 2 * g.edge_count() == n * degree)
      found.push_back(std::move(g));
  }
  return found;
}

network_polynomial enumerated_polynomial(const graph<>& g, const terminals& chosen = {}) {
  return network_polynomial(enumerated_f_form(g, chosen));
}

}  // namespace

TEST_CASE("a designed topology meets its target, and none with fewer links does") {
  for (const std::size_t n : {5U, 8U, 9U, 10U}) {
    for (const double q : {0.3, 0.01}) {
      for (const double target : {0.21, 1.1e-3, 1.1e-5, 1.1e-9}) {
        for (const requirement need : {requirement::all_terminal, requirement::worst_pair}) {
          CAPTURE(n, q, target, need);
          const auto unreliability = [&](const graph<>& g) {
            return need == requirement::worst_pair ? worst_pair_reliability(g, down(q)).down
                                                   : reliability(g, down(q)).down;
          };
          const std::optional<topology_design> design = design_topology(n, down(q), down(target), need);
          for (std::size_t degree = 1; degree < (design ? design->degree : n); ++degree) {
            CHECK(unreliability(harary_graph(n, degree)) > target);
            for (const graph<>& g : all_circulants(n, degree)) CHECK(unreliability(g) > target);
          }
          if (!design) continue;
          CHECK(design->proved_fewest_in_families);
          CHECK(design->guaranteed.down <= target);
          CHECK(unreliability(design->topology) <= design->guaranteed.down * (1 + 1e-14));
        }
      }
    }
  }
}

TEST_CASE("a circulant is chosen where the Harary graph falls short") {
  const double harary = reliability(harary_graph(10, 4), down(0.3)).down;
  const double better = reliability(circulant_graph(10, {1, 3}), down(0.3)).down;
  const topology_design design =
      design_topology(10, down(0.3), down((harary + better) / 2)).value_or(topology_design());
  CHECK(design.jumps == std::vector<std::size_t>{1, 3});
  CHECK(throws_with([] { return design_topology(1, up(0.9), up(0.9)); }, {"at least 2"}));
}

TEST_CASE("the best circulant is as good as any") {
  // H(10, 4) has 30250 spanning trees and C10<1, 3> has 40500. C10<1, 4>, a pentagon of doubled vertices, has
  // 4^5 2^4 5^2 / 10 = 40960.
  CHECK(best_circulant(10, 4, failure_regime::frequent) == std::vector<std::size_t>{1, 4});
  for (const auto& [n, degree] : {std::pair(8U, 3U), {8U, 4U}, {7U, 4U}, {10U, 3U}}) {
    const auto best = [n = n, degree = degree](failure_regime regime) {
      return enumerated_f_form(circulant_graph(n, best_circulant(n, degree, regime)));
    };
    const counts when_rare = best(failure_regime::rare);
    const counts when_frequent = best(failure_regime::frequent);
    const std::size_t trees = when_rare.size() - n;
    for (const graph<>& g : all_circulants(n, degree)) {
      const counts f = enumerated_f_form(g);
      CHECK(!(when_rare < f));
      CHECK(f[trees] <= when_frequent[trees]);
    }
  }
  CHECK(throws_with([] { return best_circulant(9, 3, failure_regime::rare); }, {"no connected circulant"}));
  CHECK(
      throws_with<limit_error>([] { return best_circulant(1000, 20, failure_regime::rare); }, {"too many"}));
}

TEST_CASE("each added link is the best for its cost, by enumeration") {
  for (unsigned seed = 1; seed < 40; ++seed) {
    random_case c(seed, 7);
    const auto n = static_cast<vertex_id>(c.g.vertex_count());
    std::vector<link_candidate<rational>> offers(4);
    for (vertex_id i = 0; i < 4; ++i)
      offers[i] = {i % n, (seed + 2 * i) % n, up(rational(1 + i, 6)), 1 + i % 3};
    const auto chosen = greedy_link_additions(c.g, links_and_nodes(c.links, c.nodes), offers, 2, c.chosen);
    const auto with = [&](const link_candidate<rational>& offer) {
      random_case larger = c;
      larger.g.add_edge(offer.u, offer.v);
      larger.links.push_back(offer.chance);
      return larger;
    };
    const auto merit = [&](const link_candidate<rational>& offer) {
      return rational((with(offer).expected().up - c.expected().up) / offer.cost);
    };
    for (const auto& [index, value] : chosen) {
      for (const link_candidate<rational>& offer : offers) CHECK(merit(offer) <= merit(offers[index]));
      c = with(offers[index]);
      offers[index].chance = up(rational(0));  // it is not on offer again
      CHECK(value == c.expected());
    }
    for (const link_candidate<rational>& offer : offers) CHECK((chosen.size() == 2 || merit(offer) == 0));
  }
  CHECK(throws_with(
      [] { return greedy_link_additions(path_graph(3), up(0.9), {{0, 2, up(0.9), 0.0}}, 1, {.threads = 1}); },
      {"candidate 0", "cost"}));
}

TEST_CASE("the links' probability for a target") {
  const auto needed = [](const graph<>& g, const probability<double>& target) {
    return required_link_probability(g, target).value_or(probability<double>::from_sides(NAN, NAN));
  };
  CHECK(relative_error(needed(cycle_graph(3), up(0.972)).down, 0.1) < 1e-12);
  CHECK(relative_error(needed(cycle_graph(3), down(3e-40)).down, 1e-20) < 1e-12);
  CHECK(relative_error(needed(path_graph(5), up(1e-40)).up, 1e-10) < 1e-12);
  CHECK(relative_error(needed(petersen_graph(), up(0.988566914643696)).down, 0.1) < 1e-12);
  CHECK(needed(path_graph(5), up(1)) == up(1));
  CHECK(!required_link_probability(two_triangles(), up(0.5), {.threads = 1}));
}

TEST_CASE("curves that cross, touch and coincide") {
  // The bridge is self-dual, and so meets a single link at exactly 1/2.
  const network_polynomial link = enumerated_polynomial(path_graph(2));
  const comparison dual = compare_reliability(enumerated_polynomial(bridge_graph(), {0, 3}), link);
  REQUIRE((dual.verdict == verdict::depends && dual.crossings.size() == 1));
  CHECK((dual.crossings[0].lower == rational(1, 2) && dual.crossings[0].first_is_better_above));
  // 2p^2 - p^4 = p where p^2 + p = 1.
  const comparison golden = compare_reliability(link, enumerated_polynomial(cycle_graph(4), {0, 2}));
  REQUIRE(golden.crossings.size() == 1);
  const auto& [lower, upper, first_is_better] = golden.crossings[0];
  CHECK((lower * lower + lower < 1 && upper * upper + upper > 1 && to_double(upper - lower) < 1e-18));
  CHECK(!first_is_better);
  // The difference is p q (q - 2p)^2, with a double root at 1/3.
  const comparison touching =
      compare_reliability(network_polynomial({1, 4, 0, 1, 0}), network_polynomial({1, 0, 4, 0, 0}));
  CHECK((touching.verdict == verdict::first && touching.crossings.empty()));
  CHECK(compare_reliability(link, enumerated_polynomial(path_graph(3), {0, 1})).verdict == verdict::equal);
}

TEST_CASE("a comparison agrees with exact values along the curves") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    const random_case a(seed, 10);
    const random_case b(seed + 100, 10);
    const counts first = enumerated_f_form(a.g, a.chosen);
    const counts second = enumerated_f_form(b.g, b.chosen);
    const comparison found = compare_reliability(network_polynomial(first), network_polynomial(second));
    for (int step = 1; step < 37; ++step) {
      const rational p(step, 37);
      bool first_leads = found.crossings.empty() ? found.verdict == verdict::first
                                                 : !found.crossings[0].first_is_better_above;
      for (const crossing_point& c : found.crossings)
        first_leads = c.upper < p ? c.first_is_better_above : first_leads;
      CHECK((value_of_f_form(first, 1 - p).up > value_of_f_form(second, 1 - p).up) == first_leads);
    }
  }
}

}  // namespace netrel::test
