#include <netrel/exact/reliability.hpp>
#include <netrel/sampling/estimate.hpp>

#include "support/enumeration.hpp"

// Large networks whose failures are ruled by a few places that chance alone would not find. All are narrow
// enough for an exact value.

namespace netrel::test {
namespace {

struct uneven_case {
  const char* name;
  graph<> g;
  links_and_nodes<std::vector<probability<double>>, std::vector<probability<double>>> model;
  terminals chosen;

  /// A ring in which each site is linked to its next three, and all links are down with `q`.
  uneven_case(const char* title, vertex_id n, double q, terminals ends = {})
      : name(title),
        g(circulant_graph(n, {1, 2, 3})),
        model(std::vector(g.edge_count(), down(q)), std::vector(n, up(1))),
        chosen(std::move(ends)) {}

  /// The links between the sites from `first` up to `last` and the rest.
  uneven_case& weaken(vertex_id first, vertex_id last, double q) {
    for (edge_id id = 0; id < g.edge_count(); ++id) {
      const auto inside = [&](vertex_id v) { return first <= v && v < last; };
      if (inside(g.edges()[id].u) != inside(g.edges()[id].v)) model.links[id] = down(q);
    }
    return *this;
  }
};

/// About n^2 cuts are equally likely.
uneven_case with_failing_nodes(vertex_id n) {
  uneven_case c("all nodes fail, between two terminals", n, 1e-3, terminals{0, n / 2});
  for (vertex_id v = 1; v < n; ++v) c.model.nodes[v] = down(v == n / 2 ? 0 : 1e-3);
  return c;
}

std::vector<uneven_case> uneven_cases(vertex_id n) {
  std::vector<uneven_case> cases;
  cases.push_back(uneven_case("a weak site", n, 1e-6).weaken(7, 8, 1e-5));
  cases.push_back(uneven_case("a weak pair", n, 1e-6).weaken(7, 9, 2e-3));
  cases.push_back(uneven_case("a weak site in a weak pair", n, 1e-6).weaken(7, 9, 5e-3));
  cases.back().model.links[7] = down(2e-12);
  cases.push_back(uneven_case("a weak region", n, 1e-6).weaken(7, n / 3, 3e-3));
  cases.emplace_back("forty weak sites", n, 1e-4);
  for (vertex_id i = 0; i < 40; ++i) cases.back().weaken(i * (n / 40), i * (n / 40) + 1, 3e-4);
  cases.emplace_back("five weak stretches, of which any two part the ring", n, 1e-6);
  for (vertex_id i = 0; i < 5; ++i) cases.back().weaken(i * (n / 5), i * (n / 5) + n / 5, 3e-3);
  cases.push_back(
      uneven_case("a bottleneck between two terminals", n, 1e-5, {0, n / 2}).weaken(n / 4, 3 * n / 4, 1e-2));
  cases.emplace_back("weak nodes between three terminals", n, 1e-5, terminals{0, n / 2, n / 2 + 9});
  for (const vertex_id i : {0U, 1U, 2U})
    cases.back().model.nodes[n / 4 + i] = cases.back().model.nodes[3 * n / 4 + i] = down(1e-4);
  if (n < 100) cases.push_back(with_failing_nodes(n));
  cases.push_back(uneven_case("frequent failures", n, 0.2).weaken(7, 8, 0.5));
  return cases;
}

}  // namespace

TEST_CASE("a weak place in a large network is found", "[slow]") {
  for (const uneven_case& c : uneven_cases(1000)) {
    CAPTURE(c.name);
    const estimate e = estimate_reliability(c.g, c.model, c.chosen, {.tolerance = 0.02});
    CHECK(e.converged);
    CHECK(std::abs(e.down - reliability(c.g, c.model, c.chosen).down) < 3.5 * e.standard_error);
  }
}

TEST_CASE("intervals cover the truth in uneven networks", "[slow]") {
  for (const vertex_id n : {40U, 160U}) {
    for (const uneven_case& c : uneven_cases(n)) {
      const double truth = reliability(c.g, c.model, c.chosen).down;
      int covered = 0;
      for (unsigned seed = 0; seed < 30; ++seed) {
        const estimate e = estimate_reliability(c.g, c.model, c.chosen, {.tolerance = 0.1, .seed = seed});
        covered += e.converged && e.unreliability_confidence_lower <= truth &&
                           truth <= e.unreliability_confidence_upper
                       ? 1
                       : 0;
      }
      CAPTURE(n, c.name);
      CHECK(covered >= 25);
    }
  }
}

TEST_CASE("with too many cuts of nodes to list, the interval still holds the truth", "[slow]") {
  const uneven_case c = with_failing_nodes(1000);
  const estimate e = estimate_reliability(c.g, c.model, c.chosen, {.tolerance = 0.1, .max_samples = 4096});
  const double truth = reliability(c.g, c.model, c.chosen).down;
  CHECK((e.rests_on == estimate_basis::bounds && e.unreliability_confidence_lower <= truth &&
         truth <= e.unreliability_confidence_upper));
}

TEST_CASE("millions of cuts do not hide behind one that is likelier than each") {
  // Wheatstone bridges in parallel from 1 to 2, and the link from 0 to 1 in series with them.
  for (const int bridges : {24, 60}) {
    graph<> g(3);
    g.add_edge(0, 1);
    for (int i = 0; i < bridges; ++i) {
      const vertex_id a = g.add_vertex();
      const vertex_id b = g.add_vertex();
      for (const edge e : {edge{1, a}, edge{1, b}, edge{a, b}, edge{a, 2}, edge{b, 2}}) g.add_edge(e.u, e.v);
    }
    const double all_bridges = std::pow(1 - 12231.0 / 12500, bridges);
    const auto chance = [&](edge_id id) { return down(id == 0 ? all_bridges / 10 : 0.1); };
    const estimate e = estimate_reliability(g, chance, terminals{0, 2});
    CHECK((e.converged && e.rests_on == estimate_basis::bounds &&
           relative_error(e.down, 1.1 * all_bridges) < 0.02));
    const estimate short_of_memory =
        estimate_reliability(g, chance, {0, 2}, {.max_samples = 1000, .limits = {.max_memory = 1}});
    CHECK((!short_of_memory.converged && short_of_memory.unreliability_confidence_upper > 1.1 * all_bridges));
  }
}

TEST_CASE("a network that is too wide for an enclosure converges by its cuts") {
  // Each corner of the 9-cube is cut off by its nine links; the next cuts have sixteen.
  for (const terminals& chosen : {terminals(), terminals{0, 511}}) {
    const estimate e = estimate_reliability(hypercube_graph(9), down(0.02), chosen);
    CHECK((e.converged && relative_error(e.down, (chosen.are_named() ? 2 : 512) * std::pow(0.02, 9)) < 0.01));
  }
}

TEST_CASE("two sites with one link fewer rule a ring of ten thousand", "[slow]") {
  const graph<> ring = circulant_graph(10'000, {1, 2, 3, 4});
  graph<> g(ring.vertex_count());
  for (const edge& e : ring.edges().subspan(1)) g.add_edge(e.u, e.v);
  const estimate e = estimate_reliability(g, down(1e-6), {.seed = 5});
  CHECK(e.converged);
  CHECK(relative_error(e.down, 2e-42 + 9998e-48) < 1e-3);
}

TEST_CASE("a tiny reliability has an interval of its own") {
  const graph<> g = grid_graph(4, 4);
  const double truth = reliability(g, up(0.01)).up;
  int covered = 0;
  for (unsigned seed = 0; seed < 100; ++seed) {
    const estimate e = estimate_reliability(g, up(0.01), {.tolerance = 0.05, .seed = seed});
    REQUIRE((e.converged && e.reliability_confidence_upper < 1.3 * truth &&
             e.unreliability_confidence_lower < 1));
    covered += e.reliability_confidence_lower <= truth && truth <= e.reliability_confidence_upper ? 1 : 0;
  }
  CHECK(covered >= 88);
}

TEST_CASE("no estimate lies outside a cheap bound") {
  // Each corner is cut off with 0.01, by links of its own. A hundred plain samples often see none of that.
  for (unsigned seed = 0; seed < 200; ++seed) {
    const estimate e =
        estimate_reliability(grid_graph(4, 4), down(0.1),
                             {.tolerance = 10, .seed = seed, .max_samples = 100, .method = sampler::plain});
    REQUIRE(e.unreliability_confidence_lower >= 1 - std::pow(0.99, 4));
    REQUIRE(e.down >= e.unreliability_confidence_lower);
  }
}

TEST_CASE("settings may be given by their limits alone") {
  CHECK(estimate_reliability(complete_graph(4), down(0.1), {.limits = {.threads = 1}}).converged);
}

}  // namespace netrel::test
