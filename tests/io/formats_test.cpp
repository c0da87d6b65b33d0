#include "support/reading.hpp"

// The formats of other tools. None is named here, so each must be known by its content.

namespace netrel::test {
namespace {

using amounts = std::vector<std::optional<rational>>;
using ids = std::vector<vertex_id>;

constexpr const char* town = R"([TITLE]
Three streets
[JUNCTIONS]
;ID Elev Demand
 J1 10 2.5
 J2 12 4 ; replaced below
[PIPES]
 P1 R J1 100 12 100 0 Open
 P2 J1 J2 300 8 100 0 Closed
[RESERVOIRS]
 R 50
[TANKS]
 T 30 5 0 10 20 0
[PUMPS]
 U1 J2 T HEAD 1
[DEMANDS]
 J2 1
 J2 0.5
[COORDINATES]
 J1 7 8
[OPTIONS]
 Units LPS
[END]
)";

constexpr const char* grid = R"(function mpc = three
mpc.bus = [
  1 3 0 0;
  2 1 21.7 1; % a load
  7 2 -3 0
];
mpc.gen = [ 1 0 0 0 0 1 100 1 80; 2 0 0 0 0 1 100 0 80; 7 0 0 0 0 1 100 1 0 ];
mpc.branch = [
  1 2 0 0 0 0 0 0 0 0 1;
  1 7 0 0 0 0 0 0 0 0 0;
  2 7 0 0 0 0 0 0 0 ...
    0 1;
];
)";

}  // namespace

TEST_CASE("EPANET") {
  const network net = parse(town);
  CHECK(links_of(net) == "R-J1 J1-J2 J2-T");
  CHECK(net.link_ids == std::vector<std::string>{"P1", "P2", "U1"});
  CHECK((net.demands == amounts{rational(5, 2), rational(3, 2), 0, 0} && net.demand_unit == "LPS"));
  CHECK((net.source_nodes == ids{2, 3} && net.sources_are_declared));
  CHECK(net.positions[0] == position{7, 8});
  CHECK(notices(town, "starts closed"));
  CHECK(links_in(town, {.down_per_length = rational(1, 1000)}) == "R-J1:9/10 J1-J2:7/10 J2-T:1");
  CHECK(refuses("[JUNCTIONS]\nJ1 0\n[PIPES]\nP1 J1 J9 1 1 1\n", {":4", "J9"}));
}

TEST_CASE("MATPOWER") {
  const network net = parse(grid);
  CHECK(links_of(net) == "1-2 2-7");
  CHECK(net.link_ids == std::vector<std::string>{"1", "3"});
  CHECK((net.demands == amounts{0, rational(217, 10), 0} && net.source_nodes == ids{0}));
  CHECK((notices(grid, "out of service") && notices(grid, "negative demand")));
  CHECK(notices(std::string(grid) + "mpc.bus(:, PD) = mpc.bus(:, PD) + 1;\n", "not run"));
}

TEST_CASE("matrices") {
  CHECK(links_in("%%MatrixMarket matrix coordinate pattern symmetric\n% note\n3 3 2\n2 1\n3 2\n") ==
        "2-1 3-2");
  CHECK(links_in("%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n0\n0\n1\n0\n") == "2-1 3-2");
  CHECK(refuses("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 3\n2 1\n", {"promises 3"}));
  CHECK(refuses("%%MatrixMarket matrix coordinate pattern general\n3 4 1\n2 1\n", {"not square"}));
  CHECK(links_in(",a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n") == "a-b b-c");
  CHECK(links_in("0 1 0 0\n1 0 1 0\n0 1 0 1\n0 0 1 0\n") == "1-2 2-3 3-4");
  for (const char* untidy :
       {"Links\n,a,b,c\na,0,1,0\nb,1,0,1\nc,0,1,0\n", ",a,b,c\na,n/a,1,0\nb,1,0,1\nc,0,1,0\n"})
    CHECK(refuses(untidy, {"like an adjacency matrix"}));
  CHECK(refuses(",a,b,c\na,0,1,0\nb,0,0,1\nc,0,1,0\n", {"{.ignore_directions}"}));
}

TEST_CASE("Pajek, DIMACS, PACE, SteinLib and TGF") {
  CHECK(links_in("*Vertices 3\n1 \"New York\"\n2 b\n3 c\n*Edges\n1 2 0.5\n*Edgeslist\n3 1 2\n") ==
        "New York-b c-New York c-b");
  CHECK(refuses("*Vertices 2\n*Arcs\n1 2\n", {"{.merge_opposite}"}));
  CHECK(refuses("*Vertices 2\n*Edges\n1 3\n", {":3", "3"}));
  CHECK(parse("c note\np edge 4 2\ne 1 2\ne 2 3\n").topology.vertex_count() == 4);
  CHECK(links_in("p tw 3 2\n1 2\n2 3\n") == "1-2 2-3");
  CHECK(notices("p edge 3 5\ne 1 2\n", "promises 5"));
  const network steiner = parse(
      "33D32945 STP File, STP Format Version 1.0\nSECTION Graph\nNodes 3\nEdges 2\nE 1 2 7\nE 2 3 1\nEND\n"
      "SECTION Terminals\nTerminals 2\nT 1\nT 3\nEND\nEOF\n");
  CHECK((links_of(steiner) == "1-2 2-3" && steiner.terminal_nodes == ids{0, 2} && steiner.notices.empty()));
  CHECK(links_in("1 First site\n2 Second\n#\n1 2 a cable\n") == "First site-Second");
}

TEST_CASE("DOT") {
  CHECK(links_in("graph G { /* x -- y */ a -- b -- c [up=0.5]; \"d e\":port -- {a b} // c -- a\n}") ==
        "a-b:1/2 b-c:1/2 d e-a d e-b");
  CHECK(links_in(
            "strict graph { edge [up=0.9]; a -- b; b -- a; subgraph s { edge [up=0.5] b -- c } c -- a }") ==
        "a-b:9/10 b-c:1/2 c-a:9/10");
  CHECK(links_in("graph { edge [up=1] subgraph s { edge [up=0.5] } subgraph s { a -- b } b -- c }") ==
        "a-b:1/2 b-c:1");
  CHECK(refuses("digraph { a -> b }", {"{.ignore_directions}"}));
  CHECK(links_in("digraph { a -> b; b -> a }", {.merge_opposite = true}) == "a-b");
}

TEST_CASE("GEXF and SNDlib's XML") {
  CHECK(
      links_in(
          R"(<gexf xmlns="http://gexf.net/1.3"><graph><attributes class="edge"><attribute id="0" title="up"/></attributes>
    <nodes><node id="0" label="A"/><node id="1" label="B"/></nodes>
    <edges><edge source="0" target="1"><attvalues><attvalue for="0" value="0.25"/></attvalues></edge></edges></graph></gexf>)") ==
      "A-B:1/4");
  CHECK(
      links_in(
          R"(<network xmlns="http://sndlib.zib.de/network"><networkStructure><nodes><node id="a"/><node id="b"/></nodes>
    <links><link id="L"><source>a</source><target>b</target></link></links></networkStructure>
    <demands><demand id="D"><source>b</source><target>a</target></demand></demands></network>)") == "a-b");
}

TEST_CASE("GraphML's text is whole, and only its own elements count") {
  const std::string head =
      R"(<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:x="urn:x"><key id="p" for="edge" attr.name="up"/><graph edgedefault="undirected">)";
  const network net = parse(head + R"(<node id="a"/><node id="b"/><x:node id="c"/>
    <edge source="a" target="b"><data key="p">0.<!-- so -->9<![CDATA[9]]></data></edge></graph></graphml>)");
  CHECK((links_of(net) == "a-b:99/100" && net.topology.vertex_count() == 2));
  CHECK(links_in(R"(<?xml version="1.0" encoding="ISO-8859-2"?>)" + head +
                 "<node id=\"\xA3\"/><edge source=\"\xA3\" target=\"\xA3\"/></graph></graphml>") ==
        "\xC5\x81-\xC5\x81");
}

TEST_CASE("a new format takes no file from an older one") {
  const std::string with_a_rule = "1 5\n2 5\n3 5\n#\n1 2\n2 3\n";
  CHECK((links_in(with_a_rule) == "1-5 2-5 3-5 1-2 2-3" && notices(with_a_rule, "{.format} tgf")));
  CHECK(links_in("graph [ node [ id 0 label \"a {b}\" ] edge [ source 0 target 0 ] ]") == "a {b}-a {b}");
  CHECK(links_in("*Vertices k\n*Vertices m\n") == "*Vertices-k *Vertices-m");
  CHECK(links_in("33D32945 k\n") == "33D32945-k");
  for (const char* small : {"a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "0 1 0\n1 0 1\n0 1 0\n"})
    CHECK(notices(small, "{.format} matrix"));
  CHECK(refuses(",A,B,C\nB,1,0,1\nA,0,1,0\nC,0,1,0\n", {"like an adjacency matrix"}));
}

TEST_CASE("a format that is known but not read is named") {
  CHECK(refuses("DL n=2\nformat = fullmatrix\ndata:\n0 1\n1 0\n", {"UCINET"}));
  CHECK(refuses("%PDF-1.7\n\xE2\xE3\n1 0 obj\n", {"PDF"}));
}

}  // namespace netrel::test
