#include <netrel/graph/detail/disjoint_sets.hpp>
#include <netrel/graph/random_graphs.hpp>
#include <netrel/random/assessment.hpp>
#include <netrel/random/degree_distribution.hpp>
#include <netrel/random/giant_component.hpp>

#include "support/enumeration.hpp"

namespace netrel::test {
namespace {

/// The largest component's share, after each link and node has failed or not.
template <class Links>
double simulated_share(const graph<>& g, const Links& link,
                       const std::vector<probability<double>>& nodes = {}) {
  std::mt19937_64 random(1);
  const auto works = [&](const probability<double>& p) {
    return static_cast<double>(random()) * 0x1p-64 < p.up;
  };
  std::vector<bool> is_up(g.vertex_count(), true);
  std::transform(nodes.begin(), nodes.end(), is_up.begin(), works);
  detail::disjoint_sets components(g.vertex_count());
  for (edge_id id = 0; id < g.edge_count(); ++id) {
    if (works(link(id)) && is_up[g.edges()[id].u] && is_up[g.edges()[id].v])
      components.unite(g.edges()[id].u, g.edges()[id].v);
  }
  std::vector<double> share(g.vertex_count());
  for (vertex_id v = 0; v < share.size(); ++v)
    share[components.find(v)] += 1 / static_cast<double>(share.size());
  return *std::max_element(share.begin(), share.end());
}

double threshold_of(const degree_distribution& degrees) { return degrees.threshold().value_or(-1); }

}  // namespace

TEST_CASE("percolation thresholds") {
  using degrees = degree_distribution;
  CHECK(relative_error(threshold_of(degrees::poisson(4)), 0.25) < 1e-14);
  CHECK(relative_error(threshold_of(degrees::power_law_with_cutoff(2.5, 10)), 0.647065938446055) < 1e-14);
  CHECK(relative_error(threshold_of(degrees::power_law(3.25)), 0.465792173574082) < 1e-14);
  CHECK(relative_error(degrees::power_law(3.47875078573396).mean_excess_degree(), 1) < 1e-13);
  CHECK(relative_error(threshold_of(degrees::bounded_power_law(2.5, 1, 100)), 0.149157100326257) < 1e-14);
  CHECK(relative_error(continuous_power_law_threshold(2.5, 1, 100).value_or(-1), 1.0 / 9) < 1e-14);
  // With exponent 0 the law is geometric, and the threshold (1 - z) / 2z.
  CHECK(relative_error(threshold_of(degrees::power_law_with_cutoff(0, 1e5)), std::expm1(1e-5) / 2) < 1e-10);
  CHECK(threshold_of(degrees::of(complete_graph(4))) == 0.5);
  CHECK(degrees::tabulated({0, 1, 0, 1}).excess_probability_of(2) == 0.75);
  CHECK(degrees::tabulated({0, 1, 0, 1}).second_moment() == 5);
  const degrees mixed = degrees::inhomogeneous(path_graph(3), std::vector{up(0.5), up(0.25)});
  CHECK(relative_error(mixed.probability_of(2), 0.125 / 3) < 1e-15);
  CHECK(relative_error(mixed.mean(), 0.5) < 1e-15);
}

TEST_CASE("divergent moments and missing giants are stated, not NaN") {
  for (const double exponent : {1.5, 2.0, 2.5, 3.0}) {
    const degree_distribution heavy = degree_distribution::power_law(exponent);
    CHECK((std::isinf(heavy.second_moment()) && heavy.threshold() == 0.0 && heavy.has_giant_component()));
    CHECK((heavy.giant_component_share(up(0.3)) > 0 && heavy.giant_component_share(up(0.3)) < 1));
    CHECK(heavy.giant_component_share(up(0)) == 0);
  }
  for (const degree_distribution& sparse :
       {degree_distribution::power_law(4), degree_distribution::of(path_graph(9)),
        degree_distribution::of(graph<>(3)), degree_distribution::poisson(0)}) {
    CHECK((!sparse.threshold() && !sparse.has_giant_component() && sparse.giant_component_share(up(1)) == 0));
  }
  CHECK(degree_distribution::of(cycle_graph(9)).threshold() == 1.0);
  CHECK(throws_with([] { return degree_distribution::power_law(1); }, {"exponent"}));
  CHECK(throws_with([] { return degree_distribution::tabulated({1, -2}); }, {"degree 1", "-2"}));
}

TEST_CASE("the giant component's share, by closed forms and by simulation") {
  CHECK(relative_error(degree_distribution::poisson(4).giant_component_share(up(0.5)), 0.79681213002002) <
        1e-12);  // S = 1 - e^(-2S)
  CHECK(relative_error(degree_distribution::tabulated({0, 0, 0, 1}).giant_component_share(up(0.75)),
                       26.0 / 27) < 1e-13);
  CHECK(relative_error(giant_component_by_messages(petersen_graph(), up(0.75)).share, 26.0 / 27) < 1e-9);
  // The tail past a million holds a thousandth of the edges' ends.
  CHECK(relative_error(degree_distribution::power_law(2.5).giant_component_share(up(0.5)),
                       degree_distribution::power_law_with_cutoff(2.5, 1e15).giant_component_share(up(0.5))) <
        1e-6);
  const graph<> g = gnm_random_graph(100'000, 200'000, 5);
  const auto equal = [](edge_id) { return up(0.45); };
  const auto unequal = [&](edge_id id) { return up(g.edges()[id].v % 2 == 0 ? 0.1 : 0.8); };
  CHECK(relative_error(degree_distribution::of(g).giant_component_share(up(0.45)),
                       simulated_share(g, equal)) < 0.015);
  const giant_component_estimate messages = giant_component_by_messages(g, unequal);
  CHECK(messages.converged);
  CHECK(relative_error(messages.share, simulated_share(g, unequal)) < 0.015);
  CHECK(giant_component_by_messages(g, up(0.1)).share < 1e-9);
}

TEST_CASE("percolation with failing nodes") {
  const degree_distribution cubic = degree_distribution::tabulated({0, 0, 0, 1});
  CHECK(relative_error(cubic.threshold(up(0.8)).value_or(-1), 0.625) < 1e-15);
  CHECK((!cubic.threshold(up(0.4)) && !degree_distribution::power_law(2.5).threshold(up(0))));
  CHECK(cubic.giant_component_share(up(0.6), up(0.8)) == 0);
  // At degree 3, u = (1 - p) / p, where p = 3/4 is the product.
  const links_and_nodes equal(up(0.9375), up(0.8));
  CHECK(relative_error(cubic.giant_component_share(equal.links, equal.nodes), 0.8 * 26 / 27) < 1e-13);
  CHECK(relative_error(giant_component_by_messages(petersen_graph(), equal).share, 0.8 * 26 / 27) < 1e-9);
  const graph<> g = gnm_random_graph(100'000, 200'000, 5);
  const auto link = [](edge_id) { return up(0.8); };
  std::vector nodes(g.vertex_count(), up(0.6));
  CHECK(relative_error(degree_distribution::of(g).giant_component_share(up(0.8), up(0.6)),
                       simulated_share(g, link, nodes)) < 0.015);
  for (std::size_t v = 0; v < nodes.size(); v += 2) nodes[v] = up(v % 4 == 0 ? 1.0 : 0.0);
  const giant_component_estimate messages = giant_component_by_messages(g, links_and_nodes(link, nodes));
  CHECK(relative_error(messages.share, simulated_share(g, link, nodes)) < 0.015);
  CHECK(messages.membership[2] == 0);
}

TEST_CASE("the vote of links and nodes agrees with enumeration") {
  std::vector<probability<rational>> all;
  for (int i = 1; i <= 9; ++i) all.push_back(up(rational(i, 10)));
  const std::vector links(all.begin(), all.begin() + 5);
  const std::vector nodes(all.begin() + 5, all.end());
  for (std::size_t eighths = 0; eighths <= 8; ++eighths) {
    const probability<rational> expected = enumerate(all, [&](std::uint64_t failed) {
      return 8 * (5 - size_of(failed % 32)) * (4 - size_of(failed / 32)) > eighths * 20;
    });
    const approximation<rational> vote =
        giant_component_survival(static_cast<double>(eighths) / 8, links, nodes);
    CHECK((vote.up == expected.up && vote.down == expected.down));
  }
}

TEST_CASE("messages find no giant component in a tree, in whatever order it is given") {
  const graph<> path{{0, 1}, {0, 2}, {1, 3}, {2, 4}, {3, 5}, {4, 6}};
  const giant_component_estimate found = giant_component_by_messages(path, up(1));
  CHECK((found.converged && found.share == 0));
}

TEST_CASE("a power law's tiny share agrees with its expansion") {
  // For a small reach r, r zeta(a - 1) / p = -Gamma(2 - a) r^(a - 2) + (zeta(a - 2) - zeta(a - 1)) r.
  using boost::math::zeta;
  for (const auto& [a, p] : {std::pair(2.5, 1e-12), std::pair(2.95, 1e-4)}) {
    const double reach =
        std::pow(-std::tgamma(2 - a) / (zeta(a - 1) / p + zeta(a - 1) - zeta(a - 2)), 1 / (3 - a));
    CHECK(relative_error(degree_distribution::power_law(a).giant_component_share(up(p)),
                         reach * zeta(a - 1) / zeta(a)) < 1e-7);
  }
}

TEST_CASE("Poisson-binomial tails agree with enumeration and with the binomial") {
  for (unsigned seed = 1; seed < 12; ++seed) {
    const random_case c(seed);
    for (std::size_t count = 0; count <= c.links.size(); ++count) {
      const probability<rational> expected =
          enumerate(c.links, [&](std::uint64_t failed) { return c.links.size() - size_of(failed) > count; });
      REQUIRE(more_than(count, c.links) == expected);
      REQUIRE(relative_error(more_than(count, cast_all<double>(c.links)), expected) < 1e-14);
    }
  }
  for (const std::size_t count : {450U, 1500U, 2600U}) {
    const probability<double> unequal = more_than(count, std::vector(5000, up(0.3)));
    CHECK(relative_error(unequal.up, more_than(count, 5000, up(0.3)).up) < 1e-11);
    CHECK(relative_error(unequal.down, more_than(count, 5000, up(0.3)).down) < 1e-11);
  }
  CHECK(relative_error(more_than(0, 4, down(1e-30)).down, 1e-120) < 1e-14);
}

TEST_CASE("the assessment is not the reliability") {
  // K4's threshold is 1/2, so the vote wants four links of six, and misses the 16 spanning trees.
  CHECK(giant_component_survival(0.5, std::vector(6, up(rational(1, 2)))).up == rational(15 + 6 + 1, 64));
  CHECK(relative_error(giant_component_survival(1.0 / 3, 6, up(0.5)).up, (20 + 15 + 6 + 1) / 64.0) < 1e-15);
  const std::vector rare(1000, up(0.002));
  const poisson_assessment poisson = poisson_giant_component_survival(0.001, rare);
  CHECK(relative_error(poisson.survival.down, 3 * std::exp(-2)) < 1e-13);
  CHECK(relative_error(poisson.le_cam_bound, 0.008) < 1e-13);
  CHECK(std::abs(poisson.survival.up - giant_component_survival(0.001, rare).up) < poisson.le_cam_bound);
}

}  // namespace netrel::test
