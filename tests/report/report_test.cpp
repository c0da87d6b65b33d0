#include <sstream>

#include <netrel/design/link_candidates.hpp>
#include <netrel/io/read.hpp>
#include <netrel/report/report.hpp>

#include "support/enumeration.hpp"
#include "support/twin_pipes.hpp"

namespace netrel::test {
namespace {

std::string page_of(const network& net, double link_down, const terminals& chosen = {},
                    const options& limits = {}) {
  std::ostringstream out;
  write_report(out, net, down(link_down), chosen, limits);
  return out.str();
}

bool says(const std::string& page, const std::string& text) { return page.find(text) != std::string::npos; }

}  // namespace

TEST_CASE("a report gives the figures of a triangle with a spur") {
  const network net{.topology = {{"A", "B"}, {"B", "C"}, {"C", "A"}, {"C", "Spur"}}};
  const std::string page = page_of(net, 0.1);  // 0.972 * 0.9 = 0.8748
  CHECK(says(page, "<dd>87.48%</dd>"));
  CHECK(says(page, "<dd>0.90</dd>"));
  CHECK(says(page, "<dd>45.7 days</dd>"));
  CHECK(says(page, "<td>C &#8211; Spur</td><td>0.1</td><td>77.6%</td>"));  // 0.0972 / 0.1252
  CHECK(says(page, "the loss of 1 link to disconnect the network, which can happen in 1 way"));
  CHECK(says(page, "Spur</td><td>0.02314</td>"));  // K4 less an edge: 1 - (p^5 + 5 p^4 q + 8 p^3 q^2)
}

TEST_CASE("a report tells nodes with one label apart") {
  const network net{.topology = {{"1", "2"}, {"2", "3"}}, .labels = {"Paris", "Lyon", "Paris"}};
  CHECK(says(page_of(net, 0.1), "Lyon &#8211; Paris (3)"));
}

TEST_CASE("a report of a network alone has all that its files say") {
  std::ostringstream out;
  write_report(out, twin_pipes());
  CHECK((says(out.str(), "<dd>1.04<") && says(out.str(), "<b>Duct</b>")));  // 5 * 0.208
}

TEST_CASE("a report of an odd network holds no undefined number") {
  for (const graph<>& g :
       {graph<>(1), graph<>(3), two_triangles(), graph<>{{0, 0}, {0, 1}, {0, 1}}, complete_graph(5)}) {
    for (const double q : {0.0, 1e-200, 0.5, 1.0}) {
      for (const terminals& chosen : {terminals(), terminals{0}}) {
        const std::string page = page_of(network::from_graph(g), q, chosen);
        CAPTURE(g.vertex_count(), g.edge_count(), q);
        CHECK((page.ends_with("</html>\n") && !says(page, "nan") && !says(page, "inf")));
      }
    }
  }
}

TEST_CASE("a report past the exact limit says so") {
  const std::string page =
      page_of(network::from_graph(grid_graph(20, 20)), 1e-5, {}, {.max_memory = 300'000});
  CHECK(says(page, "certified enclosure"));
  // The four corners give 4e-10, the 80 cuts of three links 8e-14, and larger ones a little more.
  CHECK(says(page, "<dd>&#8804; 4.0009e-10</dd>"));
  CHECK(says(page, "<dd>&#8805; 9.39</dd>"));  // 9.398 nines
}

TEST_CASE("a report finds a large cut of bad links") {
  const network net = network::from_graph(grid_graph(9, 9));
  const auto link = [&](edge_id id) {
    const auto [u, v] = net.topology.edges()[id];
    return down(u == 40 || v == 40 ? 0.3 : 1e-5);
  };
  for (const std::size_t bytes : {0U, 100'000U}) {  // exact, and enclosed
    std::ostringstream out;
    write_report(out, net, link, {.max_memory = bytes});
    CHECK(says(out.str(), "40 &#8211; 41</td><td>0.3</td><td>100%</td>"));
    CHECK(says(out.str(), "40 &#8211; 49</td><td>0.0081</td>"));
    // One more link at that node, down with 1e-5, leaves 8.1e-8, and the corners 4e-10.
    CHECK(says(out.str(), bytes == 0 ? "<td>8.14e-08</td>" : "<td>&#8804; 8.1401e-08</td>"));
  }
}

TEST_CASE("a report folds tied bridges, and says that they rule its figure") {
  graph<> star(1);
  for (int i = 0; i < 12; ++i) star.add_edge(0, star.add_vertex());
  const std::string page = page_of(network::from_graph(star), 0.001);
  CHECK(says(page, "12 bridges, each 8.29%"));  // q p^11 / (1 - p^12)
  CHECK((says(page, "ruled by dead ends") && says(page, "{.sources}")));
  CHECK(!says(page_of(network::from_graph(star), 0.001, {1, 2}), "dead ends"));
  CHECK(!says(page_of(network::from_graph(grid_graph(4, 4)), 0.001), "dead ends"));
}

TEST_CASE("a report with sources gives the figures of a chain") {
  const network net{.topology = {{"S", "A"}, {"A", "B"}}, .demands = {0, 10, 5}, .demand_unit = "MW"};
  std::ostringstream out;
  write_report(out, net, down(0.1), sources{0});
  CHECK(says(out.str(), "<dd>1.95 MW<"));  // 10 * 0.1 + 5 * 0.19
  CHECK(says(out.str(), "<dd>17,082<small>MWh a year<"));
  CHECK(says(out.str(), "<dd>85.5%<"));
  CHECK(says(out.str(),
             "2 single failures, each 52,560 min: S &#8211; A; A &#8211; B</small></td><td>99,864</td>"));
  // Perfect, it would leave 0.5; while it is down, all 15 are lost.
  CHECK(says(out.str(), "<td>S &#8211; A</td><td>74.4%</td><td>1.45</td><td>13"));
  // In a triangle, each node is down with q (1 - p^2).
  CHECK(says(out.str(), "<td>S &#8211; B</td><td>85.4%</td>"));
  CHECK(says(out.str(), "<td>0.285</td>"));
}

TEST_CASE("a report gives a year's water in cubic metres") {
  for (const auto& [unit, litres_a_second] :
       {std::pair("LPS", 1.0), {"CMH", 1 / 3.6}, {"m3/d", 1 / 86.4}, {"GPM", 3.785411784 / 60}}) {
    const network net{
        .topology = {{"S", "A"}}, .demands = {0, rational(1 / litres_a_second)}, .demand_unit = unit};
    std::ostringstream out;
    write_report(out, net, down(0.1), sources{0});
    CHECK(says(out.str(), "<dd>3,154<small>m&#179; a year<"));  // 0.1 L/s for 31,536,000 s
  }
}

TEST_CASE("a report without sources takes risks") {
  const network net{.topology = {{"A", "B"}, {"B", "C"}, {"C", "A"}}};
  const std::vector<shared_risk<double>> risks{{down(0.01), {0, 1}}, {down(0.02), {2}}};
  for (const bool are_exclusive : {false, true}) {
    std::ostringstream out;
    write_report(out, net, model_with_risks<probability<double>>{down(0.1), risks, are_exclusive});
    // The first parts them. The second leaves a path, down with 0.19, and else the ring is down with 0.028.
    CHECK(says(out.str(), are_exclusive ? "<dd>0.04096</dd>" : "<dd>0.040928</dd>"));
    CHECK(says(out.str(), "<td>0.01</td><td>23.7%</td>"));
    CHECK(says(out.str(), "<td>risk 2, <em>and</em> A &#8211; B</td><td>0.002</td>"));
  }
}

TEST_CASE("a report with sources of an odd network holds no undefined number") {
  for (const graph<>& g :
       {graph<>(1), graph<>(3), two_triangles(), graph<>{{0, 0}, {0, 1}, {0, 1}}, complete_graph(5)}) {
    for (const double q : {0.0, 1e-200, 0.5, 1.0}) {
      for (const double node_down : {0.0, q}) {
        std::ostringstream out;
        write_report(out, network::from_graph(g), links_and_nodes(down(q), down(node_down)), sources{0});
        CAPTURE(g.vertex_count(), g.edge_count(), q, node_down);
        CHECK((out.str().ends_with("</html>\n") && !says(out.str(), "nan") && !says(out.str(), "inf")));
      }
    }
  }
}

TEST_CASE("candidates are matched to a network's nodes") {
  const network net{.topology = {{"1", "2"}, {"2", "3"}}, .labels = {"Bonn", "Ulm", "Kiel"}};
  const auto offers = [](const std::string& rows) {
    std::istringstream in("from,to,cost,up\n" + rows);
    return read_network(in, {.cost_attribute = "cost"});
  };
  const auto found = link_candidates(net, offers("Kiel,1,2.5,0.5\nUlm,Bonn,3,\n"), up(rational(1, 4)));
  REQUIRE(found.size() == 2);
  CHECK((found[0].u == 2 && found[0].v == 0 && found[0].cost == 2.5 && found[0].chance == up(0.5)));
  CHECK((found[1].u == 1 && found[1].v == 0 && found[1].cost == 3 && found[1].chance == up(0.25)));
  CHECK(link_candidates(net, offers("Kiel,1,,1\n")).at(0).cost == 1);
  CHECK(throws_with([&] { return link_candidates(net, offers("Kiel,1,2,1\nUlm,1,,1\n")); },
                    {"link 2", "no cost"}));
  CHECK(throws_with([&] { return link_candidates(net, offers("Kiel,Bon,1,1\n")); }, {"\"Bon\"", "Bonn"}));
}

}  // namespace netrel::test
