#include <boost/graph/adjacency_list.hpp>

#include <netrel/exact/reliability.hpp>
#include <netrel/graph/boost_graph.hpp>

#include "support/checks.hpp"

namespace netrel::test {
namespace {

struct site {
  double availability = 1;
};

struct fibre {
  rational outage;
};

static_assert(!undirected_boost_graph<boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS>>);
static_assert(
    !undirected_boost_graph<boost::adjacency_list<boost::vecS, boost::vecS, boost::bidirectionalS>>);

}  // namespace

TEST_CASE("a Boost graph with interior weights and bundled nodes") {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, site,
                        boost::property<boost::edge_weight_t, double>>
      g(3);
  add_edge(0, 1, 0.5, g);
  add_edge(0, 1, 0.5, g);
  add_edge(1, 2, 0.25, g);
  g[1].availability = 0.5;
  const boost_graph adapted(g);
  const auto links = adapted.links_up(get(boost::edge_weight, g));
  CHECK(reliability(adapted, links).up == 0.75 * 0.25);
  CHECK(reliability(adapted, links_and_nodes(links, adapted.nodes_up(get(&site::availability, g)))).up ==
        0.75 * 0.25 * 0.5);
  put(boost::edge_weight, g, adapted.edge_at(2), 7);
  CHECK(throws_with([&] { return adapted.links_up(get(boost::edge_weight, g)); }, {"link 2", "7"}));
}

TEST_CASE("a Boost graph whose vertices have no index") {
  boost::adjacency_list<boost::listS, boost::listS, boost::undirectedS, site, fibre> g;
  const std::array v{add_vertex(g), add_vertex(g), add_vertex(g), add_vertex(g)};
  for (const edge& e : {edge{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}})
    add_edge(v[e.u], v[e.v], {rational(1, 10)}, g);
  const boost_graph adapted(g);
  const terminals ends{adapted.id_of(v[0]), adapted.id_of(v[3])};
  CHECK(reliability(adapted, adapted.links_down(get(&fibre::outage, g)), ends).up == rational(12231, 12500));
  CHECK(adapted.vertex_at(adapted.id_of(v[2])) == v[2]);
}

}  // namespace netrel::test
