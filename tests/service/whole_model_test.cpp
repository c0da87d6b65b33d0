#include <netrel/bounds/enclosure.hpp>
#include <netrel/exact/risk_worth.hpp>
#include <netrel/sampling/estimate.hpp>
#include <netrel/service/blame.hpp>
#include <netrel/service/estimate.hpp>
#include <netrel/service/frequency.hpp>
#include <netrel/service/likeliest_cuts.hpp>

#include "support/whole_model.hpp"

namespace netrel::test {
namespace {

/// Arcs right and down, and with `both_ways` also back.
graph<> directed_grid(vertex_id side, bool both_ways) {
  const graph<> grid = grid_graph(side, side);
  graph<> g(grid.vertex_count());
  for (const auto [u, v] : grid.edges()) {
    g.make_one_way(g.add_edge(std::min(u, v), std::max(u, v)));
    if (both_ways) g.make_one_way(g.add_edge(std::max(u, v), std::min(u, v)));
  }
  return g;
}

}  // namespace

TEST_CASE("risks and one-way links give what enumeration does") {
  for (unsigned seed = 0; seed < 320; ++seed) {
    CAPTURE(seed);
    const mixed_case c(seed);
    const probability<rational> truth = c.chance_of(c.chosen.in(c.g));
    CHECK(relative_error(reliability(c.g, c.model<double>(), c.supply(), c.chosen), truth) < 1e-13);
    if (seed % 4 == 1) CHECK(reliability(c.g, c.model<rational>(), c.supply(), c.chosen).up == truth.up);
    const enclosure whole = enclose_reliability(c.g, c.model<double>(), c.supply(), c.chosen);
    CHECK((whole.converged && lies_within(whole, truth)));
    const service_result<double> served = service(c.g, c.model<double>(), c.supply());
    const service_enclosure bounds = enclose_service(c.g, c.model<double>(), c.supply());
    REQUIRE((served.nodes.size() == c.nodes.size() && bounds.bounds.size() == c.nodes.size()));
    for (vertex_id v = 0; v < c.nodes.size(); ++v) {
      const probability<rational> own = c.chance_of({v});
      CHECK(relative_error(served.nodes[v], own) < 1e-13);
      CHECK(lies_within(bounds.bounds[v], own));
    }
  }
}

TEST_CASE("each link, node and risk has the importance, blame and frequency of its definition") {
  for (unsigned seed = 0; seed < 96; ++seed) {
    CAPTURE(seed);
    const mixed_case c(seed, seed % 13 == 5 ? 3 : 5);
    const std::vector<vertex_id> wanted = c.chosen.in(c.g);
    const std::vector<probability<rational>> all = c.all_elements();
    const worth_result<double> found = risk_worths(c.g, c.model<double>(), c.supply(), c.chosen);
    const blame_result<double> blamed = blame(c.g, c.model<double>(), c.supply(), to_doubles(c.demands));
    const failure_rates<double> rates{to_doubles(c.link_rates), to_doubles(c.node_rates),
                                      to_doubles(c.risk_rates)};
    const auto last = static_cast<vertex_id>(c.nodes.size() - 1);
    const rational whole = c.chance_of(wanted).down;
    rational frequency;
    rational frequency_of_last;
    for (std::size_t e = 0; e < all.size(); ++e) {
      CAPTURE(e);
      const rational gain = c.gain_of(wanted, e);
      CHECK(relative_error(of_element(found, e).birnbaum, to_double(gain)) < 1e-9);
      if (whole != 0)
        CHECK(relative_error(of_element(found, e).risk_achievement_worth.value_or(0),
                             to_double(c.chance_of(wanted, e, 0).down / whole)) < 1e-8);
      rational stake;
      for (vertex_id v = 0; v <= last; ++v) stake += c.demands[v] * c.gain_of({v}, e);
      CHECK(std::abs(of_element(blamed, e).avoidable - to_double(stake * all[e].down)) <=
            1e-12 * to_double(stake * all[e].down) + 1e-25 * blamed.expected_unserved_demand);
      const rational own = rational(of_element(rates, e)) * all[e].up;
      frequency += own * gain;
      frequency_of_last += own * c.gain_of({last}, e);
    }
    const auto is_near = [](double got, const rational& expected) {
      return std::abs(got - to_double(expected)) < 1e-9 * to_double(expected) + 1e-14;
    };
    CHECK(is_near(network_outages(c.g, c.model<double>(), rates, c.supply(), c.chosen).failure_frequency,
                  frequency));
    CHECK(is_near(service_outages(c.g, c.model<double>(), rates, c.supply())[last].failure_frequency,
                  frequency_of_last));
  }
}

TEST_CASE("the likeliest cuts may hold risks, and follow directions") {
  for (unsigned seed = 0; seed < 160; ++seed) {
    CAPTURE(seed);
    const mixed_case c(seed);
    const std::vector<probability<rational>> all = c.all_elements();
    const auto node = static_cast<vertex_id>(seed % c.g.vertex_count());
    std::uint64_t absent = 0;
    std::uint64_t uncertain = 0;
    for (std::size_t e = 0; e < all.size(); ++e) {
      if (all[e].down != 0) (all[e].up == 0 ? absent : uncertain) |= subsets(e);
    }
    std::vector<double> chances;
    for (const std::uint64_t cut : minimal_sets(
             uncertain, [&](std::uint64_t set) { return !has(c.served_without(set | absent), node); })) {
      if (c.exclusive && size_of(cut >> c.first_risk()) > 1) continue;
      chances.push_back(1);
      for (std::size_t e = 0; e < all.size(); ++e) chances.back() *= has(cut, e) ? to_double(all[e].down) : 1;
    }
    std::sort(chances.rbegin(), chances.rend());
    const service_cuts found = likeliest_cuts(c.g, c.model<double>(), c.supply(), node, 4);
    REQUIRE(found.cuts.size() <= std::min<std::size_t>(4, chances.size()));
    for (std::size_t i = 0; i < chances.size(); ++i) {
      if (i < found.cuts.size()) CHECK(relative_error(found.cuts[i].chance, chances[i]) < 1e-12);
      if (i >= found.cuts.size())
        CHECK((chances[i] <= found.unlisted_chance_at_most * (1 + 1e-9) &&
               (i >= 4 || chances[i] < 1e-29 * chances[0])));
    }
  }
}

TEST_CASE("estimates with risks and one-way links lie near the truth") {
  for (unsigned seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    const mixed_case c(seed);
    const double truth = to_double(c.chance_of(c.chosen.in(c.g)).down);
    for (const sampler method : {sampler::merge_process, sampler::plain}) {
      const estimate found = estimate_reliability(c.g, c.model<double>(), c.supply(), c.chosen,
                                                  {.tolerance = 0.05, .max_samples = 5000, .method = method});
      CHECK(std::abs(found.down - truth) <= 4.5 * found.standard_error + 1e-14);
    }
    const service_estimate drawn =
        estimate_service(c.g, c.model<double>(), c.supply(), {}, {.max_samples = 2000});
    CHECK(std::abs(drawn.nodes[0].down - to_double(c.chance_of({0}).down)) <=
          4.5 * drawn.nodes[0].standard_error);
  }
}

TEST_CASE("a rare risk is seen by sampling") {
  const auto model = with_risks(down(1e-7), {{down(1e-9), {0, 3}}});
  const estimate found = estimate_reliability(cycle_graph(8), model);
  CHECK((found.converged && relative_error(found.down, 1e-9 + 28e-14) < 1e-3));
}

TEST_CASE("wide networks with one-way links and risks") {
  SECTION("opposite arcs that differ by a rounding are nearly one link") {
    const graph<> g = directed_grid(5, true);
    const auto chance = [](edge_id id) { return down(id % 2 == 0 ? 0.2 : std::nextafter(0.2, 1.0)); };
    const service_result<double> two_way = service(grid_graph(5, 5), down(0.2), sources{6});
    CHECK(relative_error(service(g, chance, sources{6}).nodes[24].down, two_way.nodes[24].down) < 1e-13);
    CHECK(relative_error(reliability(g, chance, sources{6}, {0, 9, 24}).down,
                         reliability(grid_graph(5, 5), down(0.2), {0, 6, 9, 24}).down) < 1e-13);
    CHECK(reliability(g, down(0.2), sources{6}).engine != engine::tree);
  }
  SECTION("every node of an acyclic network is served if each has a link in") {
    const exact_probability<double> found = reliability(directed_grid(12, false), down(0.1), sources{0});
    CHECK(relative_error(found.up, std::pow(0.9, 22) * std::pow(0.99, 121)) < 1e-13);
  }
  SECTION("the only cuts of two arcs are at the two corners") {
    const graph<> g = directed_grid(12, false);
    CHECK(relative_error(reliability(g, down(1e-20), sources{0}, {143}).down, 2e-40) < 1e-13);
    const enclosure bounds = enclose_reliability(g, down(0.01), sources{0}, {143});
    const double exact = service(g, down(0.01), sources{0}).nodes[143].down;
    CHECK(
        (bounds.converged && bounds.unreliability_lower() <= exact && exact <= bounds.unreliability_upper()));
  }
  SECTION("a risk on one link is that link failing more often") {
    const graph<> g = grid_graph(9, 9);
    std::vector<shared_risk<double>> risks;
    risks.reserve(g.edge_count());
    for (edge_id id = 0; id < g.edge_count(); ++id) risks.push_back({down(0.001), {id}});
    CHECK(relative_error(reliability(g, with_risks(down(0.001), risks)).down,
                         reliability(g, down(0.001999)).down) < 1e-12);
  }
}

TEST_CASE("what cannot be honoured is refused") {
  const graph<> g = directed_grid(2, false);
  CHECK(throws_with<hypothesis_error>([&] { return reliability(g, up(0.9)); }, {"one-way", "sources"}));
  CHECK(throws_with<hypothesis_error>([&] { return reliability(g, with_risks(up(0.9), {})); }, {"one-way"}));
  CHECK(throws_with<hypothesis_error>([&] { return enclose_reliability(g, up(0.9)); }, {"one-way"}));
  CHECK(throws_with<hypothesis_error>(
      [&] { return reliability(g, up(0.9), sources{0}, {}, {.engine = engine::planar}); }, {"planar"}));
  const graph<> plain = path_graph(3);
  CHECK(throws_with([&] { return reliability(plain, with_risks(up(0.9), {{down(0.1), {2}}})); }, {"link 2"}));
  CHECK(throws_with([&] { return reliability(plain, with_risks(up(0.9), {{down(0.1), {}, {3}}})); },
                    {"node 3"}));
  CHECK(throws_with(
      [&] { return reliability(plain, with_exclusive_risks(up(0.9), {{down(0.6)}, {down(0.5)}})); },
      {"more than 1"}));
}

}  // namespace netrel::test
