#include <numbers>

#include <boost/math/distributions/exponential.hpp>
#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/lognormal.hpp>
#include <boost/math/distributions/weibull.hpp>

#include <netrel/graph/detail/disjoint_sets.hpp>
#include <netrel/lifetime/growing_graph.hpp>
#include <netrel/lifetime/network_lifetime.hpp>

#include "support/enumeration.hpp"

namespace netrel::test {

using fractions = std::vector<rational>;

TEST_CASE("signatures and exact mean times") {
  const k_out_of_n_system bridge(reliability_polynomial(bridge_graph(), terminals{0, 3}));
  CHECK(bridge.signature() == fractions{0, rational(1, 5), rational(3, 5), rational(1, 5), 0});
  CHECK(bridge.survival_signature() == fractions{0, 0, rational(1, 5), rational(4, 5), 1, 1});
  CHECK(bridge(up(rational(9, 10))) == up(rational(12231, 12500)));
  CHECK(bridge.mean_time_to_failure(2) == rational(49, 120));
  CHECK(k_out_of_n_system::cycle(3).mean_time_to_failure() == rational(5, 6));
  CHECK(k_out_of_n_system::cycle(7) == k_out_of_n_system(reliability_polynomial(cycle_graph(7))));
  CHECK(k_out_of_n_system::tree(6) == k_out_of_n_system(reliability_polynomial(path_graph(7))));
  CHECK(relative_error(k_out_of_n_system::conventional(3, 3)(down(1e-20)).down, 1e-60) < 1e-15);
  CHECK(k_out_of_n_system(reliability_polynomial(two_triangles())).mean_time_to_failure() == rational(0));
  CHECK(!k_out_of_n_system(reliability_polynomial(two_triangles(), terminals{1})).mean_time_to_failure());
  CHECK(throws_with([] { return k_out_of_n_system(fractions{0, 1, rational(1, 2)}); }, {"P_2 = 1/2"}));
  CHECK(throws_with([&] { return bridge.mean_time_to_failure(0); }, {"rate 0"}));
}

TEST_CASE("the paper's sequence of graphs") {
  growing_graph g;
  g.add_pendant(0);
  CHECK(g.system().failure_distribution() == fractions{0, 1});
  g.add_pendant(1);
  CHECK(g.system().failure_distribution() == fractions{0, 1, 1});
  g.add_chord(0, 2);
  CHECK(g.system().failure_distribution() == fractions{0, 0, 1, 1});
  g.add_pendant(2);
  CHECK(g.system().failure_distribution() == fractions{0, rational(1, 4), 1, 1, 1});
  g.add_chord(3, 0);
  CHECK(g.system().failure_distribution() == fractions{0, 0, rational(1, 5), 1, 1, 1});
  CHECK(throws_with([&] { return g.add_chord(0, 4); }, {"vertex 4"}));
}

TEST_CASE("growth agrees with enumeration") {
  for (unsigned seed = 0; seed < 25; ++seed) {
    std::mt19937 random(seed);
    growing_graph g;
    const auto any_vertex = [&] { return static_cast<vertex_id>(random() % g.topology().vertex_count()); };
    while (g.topology().edge_count() < 11) {
      const vertex_id u = any_vertex();
      random() % 2 == 0 ? g.add_pendant(u) : g.add_chord(u, any_vertex());
    }
    CHECK(g.system() == k_out_of_n_system(network_polynomial(enumerated_f_form(g.topology()))));
  }
}

TEST_CASE("a chord mends the sets that leave two components, with its ends apart") {
  for (unsigned seed = 0; seed < 25; ++seed) {
    std::mt19937 random(seed);
    growing_graph g;
    const auto any_vertex = [&] { return static_cast<vertex_id>(random() % g.topology().vertex_count()); };
    while (g.topology().edge_count() < 9) {
      const vertex_id at = any_vertex();
      random() % 2 == 0 ? g.add_pendant(at) : g.add_chord(at, any_vertex());
    }
    const vertex_id u = any_vertex();
    const vertex_id v = any_vertex();
    std::vector<big_int> expected(10);
    for (std::uint64_t lost = 0; lost < 512; ++lost) {
      detail::disjoint_sets parts(g.topology().vertex_count());
      for (edge_id id = 0; id < 9; ++id) {
        if ((lost >> id & 1) == 0) parts.unite(g.topology().edges()[id].u, g.topology().edges()[id].v);
      }
      std::size_t components = 0;
      for (vertex_id x = 0; x < g.topology().vertex_count(); ++x) components += parts.find(x) == x ? 1 : 0;
      if (components == 2 && parts.find(u) != parts.find(v)) ++expected[size_of(lost)];
    }
    CHECK(g.mended_by_chord(u, v) == expected);
  }
  CHECK(throws_with([] { return growing_graph().mended_by_chord(0, 1); }, {"mended_by_chord", "vertex 1"}));
}

TEST_CASE("a network's lifetime has its closed forms") {
  using boost::math::exponential;
  const lifetime_distribution triangle = network_lifetime(cycle_graph(3), exponential(1e-6));
  CHECK(relative_error(triangle.mean(), 5e6 / 6) < 1e-11);
  CHECK(relative_error(triangle.quantile(down(0.5)), 1e6 * std::numbers::ln2) < 1e-12);
  CHECK(relative_error(triangle(1e-9).down, 3e-30) < 1e-12);
  CHECK(relative_error(triangle(1e8).up, 3 * std::exp(-200)) < 1e-12);
  CHECK(relative_error(triangle.hazard_rate(1e6), 6e-6 * (1 - std::exp(-1)) / (3 - 2 * std::exp(-1))) <
        1e-10);
  CHECK(relative_error(network_lifetime(bridge_graph(), exponential(1), terminals{0, 3}).mean(), 49.0 / 60) <
        1e-11);

  const lifetime_distribution series =
      network_lifetime(path_graph(3), std::vector{exponential(1), exponential(3)});
  CHECK(relative_error(series.mean(), 0.25) < 1e-11);
  CHECK(relative_error(series.hazard_rate(1e-7), 4) < 1e-10);
  CHECK(relative_error(series.hazard_rate(160), 4) < 1e-10);
  CHECK(std::isnan(series.hazard_rate(185)));
  CHECK(throws_with(
      [] { return network_lifetime(path_graph(2), [](double t) { return std::exp(-t); }).mean(); },
      {"survival function"}));
  CHECK(relative_error(series.quantile(down(1e-20)), 0.25e-20) < 1e-12);
  // Four Weibull links in series are one with a scale 4^(1/shape) times smaller.
  CHECK(relative_error(network_lifetime(path_graph(5), boost::math::weibull(0.5, 16)).mean(), 2) < 1e-10);
  CHECK(relative_error(network_lifetime(path_graph(2), boost::math::lognormal(1, 2)).mean(), std::exp(3)) <
        1e-10);
  CHECK(relative_error(network_lifetime(path_graph(2), boost::math::gamma_distribution<>(3, 2)).mean(), 6) <
        1e-10);
  const auto uniform = [](double t) { return std::min(t, 1.0); };
  CHECK(relative_error(network_lifetime({{0, 1}, {0, 1}}, uniform).mean(), 2.0 / 3) < 1e-9);
}

TEST_CASE("lifetimes that are zero, infinite or wrong") {
  const boost::math::exponential law(1);
  CHECK(network_lifetime(two_triangles(), law).mean() == 0);
  CHECK(network_lifetime(two_triangles(), law).quantile(down(0.5)) == 0);
  CHECK(std::isinf(network_lifetime(graph<>(1), law).mean()));
  CHECK(std::isinf(network_lifetime(path_graph(2), [](double t) { return up(1 / (1 + t)); }).mean()));
  CHECK(throws_with([&] { return network_lifetime(path_graph(4), std::vector{law}); },
                    {"1 lifetimes", "3 links"}));
  CHECK(
      throws_with([] { return network_lifetime(path_graph(2), [](double t) { return t; })(2); }, {"time 2"}));
  CHECK(throws_with([&] { return network_lifetime(path_graph(2), law)(-1); }, {"-1"}));
}

TEST_CASE("the giant component's lifetime is an order statistic") {
  const boost::math::exponential law(2);
  const double third_failure = (1.0 / 6 + 1.0 / 5 + 1.0 / 4) / 2;
  CHECK(relative_error(giant_component_lifetime(0.5, 6, law).mean(), third_failure) < 1e-10);
  CHECK(relative_error(giant_component_lifetime(0.5, 6, std::vector(6, law)).mean(), third_failure) < 1e-10);
  CHECK(relative_error(percolation_time(0.25, 6, std::vector(6, law)), std::numbers::ln2) < 1e-12);
  CHECK(std::isinf(percolation_time(0, 6, law)));
}

}  // namespace netrel::test
