#include <numbers>
#include <random>

#include <netrel/graph/detail/disjoint_sets.hpp>
#include <netrel/io/detail/geometry/line_joining.hpp>
#include <netrel/io/write.hpp>

#include "support/reading.hpp"

namespace netrel::test {
namespace {

std::string feature(const std::string& shape, const std::string& coordinates, const std::string& properties) {
  return R"({"geometry": {"coordinates": )" + coordinates + R"(, "type": ")" + shape +
         R"("}, "properties": {)" + properties + "}}";
}
std::string line(const std::string& positions, const std::string& properties = "") {
  return feature("LineString", '[' + positions + ']', properties);
}
std::string point(const std::string& position, const std::string& properties) {
  return feature("Point", position, properties);
}

std::string map_of(const std::vector<std::string>& features, const std::string& system = "") {
  std::string text = R"({"features": [)";
  for (const std::string& one : features) text += (&one == features.data() ? "" : ",\n") + one;
  return text + ']' + (system.empty() ? "" : R"(, "crs": {"properties": {"name": ")" + system + R"("}})") +
         '}';
}

/// A degree of a great circle, in km.
constexpr double degree = 6371.0088 * std::numbers::pi / 180;

double km_of_first_link(const std::string& text, read_options settings = {}) {
  settings.down_per_length = rational(1, 10'000);
  return 10'000 * parse(text, settings).link_probabilities().at(0).down;
}

TEST_CASE("lines meet where their ends are drawn together") {
  const std::string apart = map_of({line("[0,0],[0,1]"), line("[0,1.00001,30],[1,1]")});  // by 1.1 m
  CHECK(links_in(apart) == "0 0-0 1 0 1.00001-1 1");
  CHECK(notices(apart, "{.snap} 1.2 would join them"));
  CHECK(links_in(apart, {.snap = rational(12, 10)}) == "0 0-0 1 0 1-1 1");
  CHECK(parse(apart, {.snap = rational(12, 10)}).notices.empty());
  CHECK(parse(map_of({line("[179,0],[180,0]"), line("[-180,0],[-179,0]")})).topology.vertex_count() == 3);
  CHECK(notices(map_of({line("[0,0],[2,0]"), line("[1,0],[1,1]")}), "lies along a line"));
  CHECK(parse(map_of({line("[0,0],[2,0]"), line("[1,-1],[1,1]")})).notices.empty());
  CHECK(notices(map_of({line("[0,0],[0,0.00001]")}), "both ends of a line meet", {.snap = rational(2)}));
  CHECK(links_in(map_of({feature("MultiLineString", "[[[1,0],[0,0]],[[2,0],[1,0]]]", "")})) == "0 0-2 0");
  CHECK(notices(map_of({feature("MultiLineString", "[[[0,0],[1,0]],[[5,0],[6,0]]]", "")}),
                "a link of its own"));
  CHECK(notices(map_of({line("[0,0],[1,0]"), feature("Polygon", "[[[0,0],[1,1],[0,1],[0,0]]]", "")}),
                "\"Polygon\""));
}

TEST_CASE("places share a node just if a chain of near ones joins them") {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> offset(0, 1e-3);
  detail::supervisor guard{options()};
  for (const detail::surface ground : {detail::surface{true}, detail::surface{false, 1e5}}) {
    std::vector<position> places(300);
    for (position& p : places) p = {10 + offset(random), 70 + offset(random)};
    detail::disjoint_sets expected(graph<>(places.size()));
    for (vertex_id a = 0; a < places.size(); ++a) {
      for (vertex_id b = 0; b < a; ++b) {
        if (ground.distance(places[a], places[b]) <= 4) expected.unite(a, b);
      }
    }
    const std::vector<vertex_id> nodes = detail::nodes_of_places(places, ground, 4, guard);
    std::size_t wrong = 0;
    for (vertex_id a = 0; a < places.size(); ++a) {
      for (vertex_id b = 0; b < a; ++b)
        wrong += (nodes[a] == nodes[b]) != (expected.find(a) == expected.find(b)) ? 1U : 0U;
    }
    CHECK(wrong == 0);
  }
}

TEST_CASE("a line is as long as its geometry") {
  const std::string bent = map_of({line("[0,1],[0,0],[2,0]", R"("length": 5)")});
  CHECK(std::abs(km_of_first_link(bent) / (3 * degree) - 1) < 1e-8);
  CHECK(notices(bent, "\"length\" is not used", {.down_per_length = rational(0)}));
  CHECK(std::abs(km_of_first_link(bent, {.length_attribute = "length"}) - 5) < 1e-12);
  const std::string plane = map_of({line("[500000,0],[503000,4000]")}, "urn:ogc:def:crs:EPSG::25832");
  CHECK(std::abs(km_of_first_link(plane) - 5) < 1e-12);
  CHECK(parse(plane).notices.empty());
  CHECK(notices(map_of({line("[0,0],[3,4]")}, "EPSG:2263"), "taken to be in metres"));
  // 8,399,737.89 is the northing of 60 degrees on a web map.
  CHECK(std::abs(km_of_first_link(map_of({line("[0,0],[0,8399737.89]")}, "EPSG:3857")) / (60 * degree) - 1) <
        1e-8);
}

TEST_CASE("points are nodes with their properties") {
  const std::vector<std::string> points{point("[0,0]", R"("name": "works", "source": true)"),
                                        point("[1,0]", R"("name": "town", "demand_kW": 4, "up": 0.5)"),
                                        point("[1,0]", R"("name": "mill", "demand_kW": 3)")};
  const std::string pipe = line("[0,0],[1,0]", R"("up": 0.9, "source": "survey")");
  for (const network& net : {parse(map_of({pipe, points[0], points[1], points[2]})),
                             parse(map_of({pipe}), with_files({{"p", map_of(points)}}, {.nodes = "p"}))}) {
    CHECK(links_of(net) == "works-town:9/10");
    CHECK((net.demands.at(1) == 7 && net.demand_unit == "kW" && net.node_up.at(1) == rational(1, 2)));
    CHECK((net.sources_are_declared && net.source_nodes == std::vector<vertex_id>{0}));
  }
  CHECK(notices(map_of({pipe, point("[5,5]", "")}), "at no line's end"));
  CHECK(refuses(map_of(points), {"no lines"}));
  CHECK(refuses(map_of({line("[0,0]")}), {":1:", "fewer than two"}));
  CHECK(refuses(map_of({pipe, line(R"([0,0],[1,"x"])")}), {":2:", "not a coordinate"}));
}

TEST_CASE("lines may name their ends") {
  const std::string first = line("[0,0],[1,0]", R"("from": "a", "to": "b")");
  CHECK(links_in(map_of({first, line("[1,0],[2,0]", R"("from": "b", "to": "c")")})) == "a-b b-c");
  const std::string far = line("[1.5,0],[2,0]", R"("from": "b", "to": "c")");
  CHECK(notices(map_of({first, far}), "{.ends} joins them"));
  CHECK(links_in(map_of({first, far}), {.ends = {"from", "to"}}) == "a-b b-c");
  CHECK(links_in(map_of({first, far, point("[0,0]", R"("id": "a")"), point("[1,0]", R"("id": "b")"),
                         point("[2,0]", R"("id": "c")")})) == "a-b b-c");
}

TEST_CASE("GeoJSON that netrel writes is read back whole") {
  const network net = parse(
      "[JUNCTIONS]\nA 0 1.5\nB\"\\ 0 2\nC 0\n[RESERVOIRS]\nR 5\n[PIPES]\n1 R A 1 1 1\n2 A B\"\\ 1 1 1\n3 A C "
      "1 1 1\n"
      "[COORDINATES]\nR 0.1 2\nA 3 4\nB\"\\ 3 4\n[VERTICES]\n1 1 1\n1 2 1\n",
      {.mtbf = "2 h", .mttr = "1 h"});
  std::stringstream text;
  write_network(text, net, file_format::geojson);
  const network back = read_network(text);
  CHECK(links_of(back) == links_of(net));
  CHECK((back.demands == net.demands && back.source_nodes == net.source_nodes &&
         back.link_ids == net.link_ids));
  CHECK((back.positions == net.positions && back.link_failure_rate == net.link_failure_rate));
  CHECK(back.notices.at(0).find("no longitudes") != std::string::npos);
  CHECK(back.link_routes == std::vector<std::vector<position>>{{{1, 1}, {2, 1}}});
  CHECK(throws_with<input_error>([&] { write_network(text, parse("a b\n"), file_format::geojson); },
                                 {"needs coordinates"}));
}

}  // namespace
}  // namespace netrel::test
