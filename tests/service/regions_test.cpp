#include <netrel/graph/families.hpp>
#include <netrel/service/blame.hpp>
#include <netrel/service/detail/regional_bounds.hpp>

#include "support/whole_model.hpp"

namespace netrel::test {
namespace {

/// A lattice with some links drawn out into chains, a few twigs, and a source at about every sixteenth.
network_model<> scattered_sources(vertex_id rows, vertex_id columns, unsigned seed, double chance) {
  std::mt19937 random(seed);
  const graph<> lattice = grid_graph(rows, columns);
  graph<> g(lattice.vertex_count());
  for (auto [u, v] : lattice.edges()) {
    while (random() % 6 == 0) {
      const vertex_id next = g.add_vertex();
      g.add_edge(std::exchange(u, next), next);
    }
    g.add_edge(u, v);
    if (random() % 9 == 0) g.add_edge(u, g.add_vertex());
  }
  network_model<> model{g};
  for (edge_id id = 0; id < g.edge_count(); ++id) {
    model.links.push_back(down(chance * static_cast<double>(random() % 8) / 4));
    model.rates.links.push_back(model.links.back().down / 5);
  }
  model.sources = {0};
  for (vertex_id v = 1; v < lattice.vertex_count(); ++v) {
    if (random() % 16 == 0) model.sources.push_back(v);
  }
  return model;
}

/// Regions that are far too small must still give true bounds.
void check_regions(const network_model<>& model, const question& asked, std::size_t size, double need,
                   const std::vector<probability<double>>& truth) {
  using namespace detail;
  supervisor guard({});
  const posed_question<double> posed = pose_for_each_node(model, asked);
  branches cut;
  const supply_problem kernel = cut_branches(as_supply(posed), cut);
  const buffer<weights<dual<double>>> elements = with_slopes(posed.given, {});
  branch_pass<dual<double>> pass(cut, elements, {});
  buffer<double> needs;
  for (vertex_id v = 0; v < kernel.node.size(); ++v) needs.push_back(kernel.is_root(v) ? HUGE_VAL : need);
  regional_bounds<> regions(kernel);
  regions.improve(needs, size, pass.folded(guard).elements, guard);
  const service_masses<dual<double>> found = pass.unfolded(regions.best(), {posed.given}, guard);
  for (vertex_id v = 0; v < truth.size(); ++v) {
    CAPTURE(v);
    for (const auto& [least, exact] : {std::pair(found.nodes[v].up.value, truth[v].up),
                                       std::pair(found.nodes[v].down.value, truth[v].down)})
      CHECK((least <= exact * (1 + 1e-12) && exact <= (least + found.left_out[v]) * (1 + 1e-12)));
  }
}

}  // namespace

TEST_CASE("a region bounds its nodes as enumeration allows, in any model") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    const mixed_case c(seed);
    if (c.exclusive) continue;
    std::vector<probability<double>> truth(c.nodes.size());
    for (vertex_id v = 0; v < truth.size(); ++v) truth[v] = probability_cast<double>(c.chance_of({v}));
    check_regions(make_model(c.g, c.model<double>()), {.sources = c.supply()}, 1 + seed % 3, 1e-3, truth);
  }
}

TEST_CASE("a region bounds the chains and twigs of a lattice") {
  for (unsigned seed = 0; seed < 24; ++seed) {
    CAPTURE(seed);
    network_model<> model = scattered_sources(4, 12, seed, seed % 2 == 0 ? 0.01 : 0.4);
    if (seed % 3 == 0) model.nodes.assign(model.topology.vertex_count(), down(0.02));
    check_regions(model, {}, 6 + seed, seed % 4 < 2 ? 1e-9 : 10, service(model).nodes);
  }
}

TEST_CASE("regions enclose the exact service and frequencies, alike on any number of threads") {
  const network_model<> model = scattered_sources(11, 48, 1, 0.01);
  detail::supervisor guard({});
  detail::branches cut;
  REQUIRE(detail::suits_regions(
      detail::cut_branches(detail::as_supply(detail::pose_for_each_node(model, {})), cut), guard));
  const std::vector<outages<double>> exact = service_outages(model);
  const service_enclosure found = enclose_service_outages(model, {}, {.limits = {.threads = 1}});
  const service_enclosure again = enclose_service_outages(model, {}, {.limits = {.threads = 3}});
  REQUIRE(found.converged);
  for (vertex_id v = 0; v < exact.size(); ++v) {
    CAPTURE(v);
    CHECK(found.bounds[v].unreliability_lower() <= exact[v].down);
    CHECK(exact[v].down <= found.bounds[v].unreliability_upper());
    CHECK(std::abs(found.failure_frequencies[v] - exact[v].failure_frequency) <=
          found.failure_frequency_errors[v]);
    CHECK(found.bounds[v].unreliability_upper() == again.bounds[v].unreliability_upper());
  }
}

TEST_CASE("a network past the limit of width is certified where its sources are scattered") {
  constexpr vertex_id side = 70;
  constexpr double q = 1e-3;
  std::vector<vertex_id> starts;
  for (vertex_id v = 0; v < side * side; ++v) {
    if (v / side % 5 == 2 && v % side % 5 == 2) starts.push_back(v);
  }
  const service_enclosure found =
      enclose_service(grid_graph(side, side), down(q), sources(starts), {.tolerance = 1e-2});
  CHECK(found.converged);
  // A corner is lost with its two links, or with the three around it and a neighbour.
  CHECK(relative_error(found.nodes[0].down, q * q + 2 * q * q * q) < 1e-4);
  CHECK(relative_error(found.nodes[side * 30].down, q * q * q) < 1e-2);
}

TEST_CASE("threads change no digit of exact service or blame") {
  const graph<> g = grid_graph(9, 10);
  const service_result<double> alone = service(g, down(0.05), sources{3}, {.threads = 1});
  const service_result<double> together = service(g, down(0.05), sources{3}, {.threads = 3});
  for (vertex_id v = 0; v < g.vertex_count(); ++v) CHECK(alone.nodes[v].down == together.nodes[v].down);
  CHECK(relative_error(together.nodes[77].down,
                       reliability(g, down(0.05), terminals{3, 77}, {.engine = engine::frontier}).down) <
        1e-13);
  const blame_result<double> one = blame(g, down(0.05), sources{3}, {}, {.threads = 1});
  const blame_result<double> three = blame(g, down(0.05), sources{3}, {}, {.threads = 3});
  for (edge_id id = 0; id < g.edge_count(); ++id) CHECK(one.links[id].avoidable == three.links[id].avoidable);
  std::vector<probability<double>> links(g.edge_count(), down(0.05));
  links[80] = {};
  CHECK(relative_error(
            three.links[80].avoidable,
            unserved(alone.nodes).expected - unserved(service(g, links, sources{3}).nodes).expected) < 1e-8);
}

}  // namespace netrel::test
