#include <netrel/io/read.hpp>

#include "support/reading.hpp"

namespace netrel::test {
namespace {

using amounts = std::vector<std::optional<rational>>;

constexpr const char* two_lines = "from,to,capacity (MW),down\na,b,10,0.1\nb,c,,0.1\n";

read_options with_units(const std::string& table) {
  return with_files({{"units.csv", table}}, {.units = "units.csv"});
}

bool refuses_units(const std::string& table, std::initializer_list<std::string> fragments) {
  return throws_with([&] { return parse(two_lines, with_units(table)); }, fragments);
}

}  // namespace

TEST_CASE("lengths and capacities are read only on request, and then exactly") {
  const std::string text = "from,to,length_km,Capacity [Gbit/s]\na,b,1/3,0.1\nb,c,2 km,inf\nc,a,0,100 gbps\n";
  const network plain = parse(text);
  CHECK((plain.link_lengths.empty() && plain.link_capacities.empty()));
  CHECK(plain.model<double>({down(0.1)}).has_unread_capacities);
  const network net = parse(text, {.lengths = true, .capacities = true});
  CHECK(net.link_lengths == amounts{rational(1, 3), 2, 0});
  CHECK(net.length_unit == "km");
  CHECK(net.link_capacities == amounts{rational(1, 10), std::nullopt, 100});
  CHECK_FALSE(net.model<double>({down(0.1)}).has_unread_capacities);
}

TEST_CASE("a bad length or capacity is refused with its line") {
  const auto refuses = [](const std::string& text, std::initializer_list<std::string> fragments) {
    const bool has_lengths = text.find("length") != std::string::npos;
    return throws_with([&] { return parse(text, {.lengths = has_lengths, .capacities = true}); }, fragments);
  };
  CHECK(refuses("from,to,length\na,b,1\nb,c,-2\n", {":3", "0 or more"}));
  CHECK(refuses("from,to,length\na,b,1\nb,c,\n", {":3", "no length"}));
  CHECK(refuses("from,to,length\na,b,1 km\nb,c,20 m\n", {":3", "disagree"}));
  CHECK(refuses("from,to,length,distance\na,b,1,2\n", {":2", "disagree"}));
  CHECK(refuses("from,to,capacity\na,b,1\nb,c,-2\n", {":3", "0 or more"}));
  CHECK(refuses("from,to,capacity\na,b,10k\n", {":2", "not a number"}));
  CHECK(refuses("from,to,capacity (MW)\na,b,1\nb,c,2 kW\n", {":3", "kW", "MW"}));
  CHECK(refuses("from,to,length,unit\na,b,30,m\nb,c,2,km\n", {":3", "disagree"}));
  CHECK(refuses("from,to,capacity,capacity_unit\na,b,30,MB/s\nb,c,2,Mbit/s\n", {":3", "disagree"}));
  CHECK(refuses("from,to,capacityKW\na,b,3 MW\n", {":2", "disagree"}));
  CHECK(throws_with(
      [] {
        return parse("from,to,rating_kw\na,b,3 MW\n",
                     {.column = {{"rating_kw", "capacity"}}, .capacities = true});
      },
      {"disagree"}));
  CHECK(
      throws_with([] { return parse("from,to,length (m)\na,b,3\n", {.length_unit = "km", .lengths = true}); },
                  {"disagree"}));
  const read_options in_kw =
      with_files({{"nodes.csv", "id,demand (kW)\nc,5\n"}}, {.nodes = "nodes.csv", .capacities = true});
  CHECK(throws_with([&] { return parse(two_lines, in_kw); }, {":2", "demands are in kW", "MW"}));
}

TEST_CASE("opposite links are merged only if their limits agree") {
  const read_options merging{.merge_opposite = true, .capacities = true};
  CHECK(parse("from,to,capacity\na,b,3\nb,a,3\nb,c,4\nc,b,4\n", merging).link_capacities == amounts{3, 4});
  CHECK(throws_with([&] { return parse("from,to,capacity\na,b,3\nb,a,2\n", merging); },
                    {"differ in their capacity"}));
}

TEST_CASE("nodes with a capacity are the sources, unless others are named") {
  const auto sources_by = [](const std::string& table) {
    return parse(two_lines, with_files({{"nodes.csv", table}}, {.nodes = "nodes.csv", .capacities = true}))
        .source_nodes;
  };
  CHECK(sources_by("id,capacity\na,0\nb,5\nc,\n") == std::vector<vertex_id>{1});
  CHECK(sources_by("id,capacity,source\na,,yes\nb,5,no\n") == std::vector<vertex_id>{0});
}

TEST_CASE("a table of units gives each its node, capacity and chance") {
  const network net =
      parse(two_lines, with_units("name;Bus;capacity (MW);count;MTBF (h);MTTR (h);in service\n"
                                  "G1;a;12,5;2;980;20;yes\nG2;b;7;;90;10;no\nG3;c;7;;90;10;yes\n"));
  REQUIRE(net.units.size() == 3);
  CHECK(net.units[1].name == "G1");
  CHECK(net.units[1].capacity == rational(25, 2));
  CHECK(net.units[1].chance.down == rational(1, 50));
  CHECK(net.units[2].node == 2);
  CHECK(net.link_capacities == amounts{10});
  CHECK(parse(two_lines, with_units("node,capacity,FOR (%)\na,5,2\n")).units.at(0).chance.down ==
        rational(1, 50));
}

TEST_CASE("a bad table of units is refused with its line") {
  CHECK(refuses_units("node,capacity,down\na,1,0.1\nz,1,0.1\n", {"units.csv:3", "\"z\""}));
  CHECK(refuses_units("node,capacity,down\na,-1,0.1\n", {"units.csv:2", "0 or more"}));
  CHECK(refuses_units("node,capacity,down\na,,0.1\n", {"units.csv:2", "no capacity"}));
  CHECK(refuses_units("node,capacity\na,1\n", {"units.csv:2", "no probability"}));
  CHECK(refuses_units("node,capacity (kW),down\na,1,0.1\n", {"units.csv:2", "disagree"}));
  CHECK(refuses_units("node,capacity,down,count\na,1,0.1,1.5\n", {"units.csv:2", "whole number"}));
  CHECK(refuses_units("node,capacity (MWh),capacity (MW),down\na,400,10,0.1\n", {"units.csv:2", "disagree"}));
  CHECK(refuses_units("node,size,down\na,1,0.1\n", {"units.csv", "capacity"}));
  CHECK(refuses_units("node,capacity,down\n", {"no unit"}));
}

TEST_CASE("the weights of a flow problem are capacities") {
  CHECK(parse("p max 2 1\na 1 2 7\n", {.directions = link_directions::kept, .capacities = true})
            .link_capacities == amounts{7});
}

TEST_CASE("MATPOWER gives the limits of its generators and branches") {
  const std::string text =
      "function mpc = small\nmpc.bus = [1 3 0; 2 2 0; 3 1 90];\n"
      "mpc.gen = [1 0 0 0 0 1 100 1 40 0; 1 0 0 0 0 1 100 1 25 0; 1 0 0 0 0 1 100 0 99 0; 2 0 0 0 0 1 100 1 "
      "30 0];\n"
      "mpc.branch = [1 3 0 0.1 0 60 0 0 0 0 1; 2 3 0 0.1 0 0 0 0 0 0 1];\n";
  CHECK(parse(text).internal.has_unread_capacities);
  const network net = parse(text, {.capacities = true});
  CHECK(net.source_capacities == amounts{65, 30, std::nullopt});
  CHECK(net.link_capacities == amounts{60});
  const network with_table = parse(text, with_units("bus,capacity,down\n1,40,0.1\n1,25,0.1\n"));
  CHECK(with_table.source_nodes == std::vector<vertex_id>{1});
  CHECK(with_table.source_capacities == amounts{std::nullopt, 30, std::nullopt});
  CHECK(notices(text + "mpc.branch(:, RATE_A) = 5;\n", "RATE_A", {.capacities = true}));
}

}  // namespace netrel::test
