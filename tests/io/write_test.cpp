#include <set>
#include <sstream>

#include <netrel/graph/random_graphs.hpp>
#include <netrel/io/read.hpp>
#include <netrel/io/write.hpp>

#include "support/enumeration.hpp"

namespace netrel::test {
namespace {

std::string written(const network& net, file_format format) {
  std::ostringstream out;
  write_network(out, net, format);
  return out.str();
}

network round_trip(const network& net, file_format format) {
  std::istringstream in(written(net, format));
  return read_network(in);
}

std::multiset<std::pair<vertex_id, vertex_id>> edge_multiset(const graph<>& g) {
  std::multiset<std::pair<vertex_id, vertex_id>> pairs;
  for (const edge& e : g.edges()) pairs.emplace(std::minmax(e.u, e.v));
  return pairs;
}

}  // namespace

TEST_CASE("names and probabilities survive writing") {
  network net{
      .topology = {{"<a> & \"b\"", "#K\xC3\xB6ln\\"}, {"<a> & \"b\"", "#K\xC3\xB6ln\\"}, {"x y", "x y"}},
      .link_up = {rational(1, 3), std::nullopt, 1 - rational(1, pow(big_int(10), 30))}};
  for (const file_format format : {file_format::edge_list, file_format::gml, file_format::graphml}) {
    const network back = round_trip(net, format);
    CHECK(static_cast<const graph<>&>(back) == static_cast<const graph<>&>(net));
    CHECK(back.link_up == net.link_up);
    for (vertex_id v = 0; v < 3; ++v) CHECK(back.node_name(v) == net.node_name(v));
  }
  net.node_up = {rational(1)};
  net.positions = {position{1e-7, 2}};
  for (const file_format format : {file_format::automatic, file_format::graphml}) {
    CHECK(round_trip(net, format).node_up == net.node_up);
    CHECK(round_trip(net, format).positions == net.positions);
  }
  const std::string dot = written(net, file_format::dot);
  CHECK(dot.find(R"(label="<a> &amp; \"b\"")") != std::string::npos);
  CHECK(dot.find(R"(ln\\")") != std::string::npos);
}

TEST_CASE("a node that GML must number anew is still found by its name") {
  const network back = round_trip({.topology = {{"1", "2"}, {"2", "hub"}}}, file_format::gml);
  CHECK((back.node("1") == 0 && back.node("2") == 1 && back.node("hub") == 2));
}

TEST_CASE("names that a format would confuse are refused, and not merged") {
  const network controls{.topology = {{"\x01", "\x05"}}};
  const network line_ends{.topology = {{"a\rb", "a\nb"}}};
  for (const file_format format : {file_format::gml, file_format::graphml}) {
    CHECK(throws_with([&] { return written(controls, format); }, {"control character"}));
    CHECK(round_trip(line_ends, format).node_name(0) == "a\rb");
  }
  for (const char* id : {"PK\x03\x04", "a\xEF\xBB\xBF"})
    CHECK(throws_with([&] { return written({.topology = {{id, "a"}}}, file_format::edge_list); },
                      {"cannot hold"}));
}

TEST_CASE("graph6 and sparse6 are written as nauty defines them") {
  CHECK(written(network::from_graph({{0, 2}, {0, 4}, {1, 3}, {3, 4}}), file_format::graph6) == "DQc\n");
  CHECK(written(network::from_graph({{0, 1}, {0, 2}, {1, 2}, {5, 6}}), file_format::sparse6) == ":Fa@x^\n");
  for (unsigned seed = 0; seed < 300; ++seed) {
    const graph<> multigraph = random_case(seed * 16, 5).g;
    REQUIRE(edge_multiset(round_trip(network::from_graph(multigraph), file_format::sparse6)) ==
            edge_multiset(multigraph));
    const graph<> simple = gnm_random_graph(5 + seed % 70, 9, seed);
    REQUIRE(edge_multiset(round_trip(network::from_graph(simple), file_format::graph6)) ==
            edge_multiset(simple));
  }
}

TEST_CASE("a format that cannot hold the network leaves the file as it was") {
  const std::filesystem::path file =
      std::filesystem::temp_directory_path() / detail::concat("netrel-", std::random_device()(), ".edges");
  write_network(file, network::from_graph(path_graph(3)));
  CHECK(throws_with([&] { write_network(file, network::from_graph(graph<>(2))); }, {"no link"}));
  CHECK(throws_with([&] { write_network(file, network::from_graph({{0, 1}, {1, 0}}), file_format::graph6); },
                    {"parallel"}));
  CHECK(throws_with([&] { write_network(file / "below", network::from_graph(path_graph(2))); },
                    {"cannot be written"}));
  CHECK(static_cast<const graph<>&>(read_network(file)) == path_graph(3));
  remove(file);
}

}  // namespace netrel::test
