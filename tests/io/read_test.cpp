#include "support/enumeration.hpp"
#include "support/reading.hpp"

namespace netrel::test {
namespace {

using namespace std::string_literals;

std::string repeated(const std::string& part, int count) {
  std::string text;
  for (int i = 0; i < count; ++i) text += part;
  return text;
}

}  // namespace

TEST_CASE("edge lists") {
  CHECK(links_in("# title\na b\n\n  a\tb 0.9 # note\n% more\nc c 1/3\n") == "a-b a-b:9/10 c-c:1/3");
  CHECK(links_in("\"New York\" Boston 99,5 %\nSan Jose\tLos Angeles\t0.5\n") ==
        "New York-Boston:199/200 San Jose-Los Angeles:1/2");
  CHECK(links_in("0 1 {}\n1 2 {'weight': 0.5, 'reliability': 0.25}\n") == "0-1 1-2:1/4");
  CHECK(links_in("source target weight\na b 0.5\n") == "a-b");
  CHECK(links_in("a b 17\n", {.ignore_link_probabilities = true}) == "a-b");
  CHECK(refuses("a b\nb c 1.5\n", {"<input>:2", "\"1.5\""}));
  CHECK(refuses("a b\nb c 1/0\n", {":2", "\"1/0\""}));
  CHECK(refuses("a b\nb c nan\n", {":2", "nan"}));
  CHECK(refuses("1 2\n3\n", {":2", "\"3\""}));
  CHECK(links_in("1,2\n2,3\n") == "1-2 2-3");
  CHECK(refuses("", {"no nodes"}));
  CHECK(throws_with([] { return parse("a b 0.5\nb c\n").link_probabilities(); }, {"link 2", "\"c\""}));
  CHECK(throws_with([] { return read_network("no/such/file.gml"); }, {"no/such/file.gml"}));
}

TEST_CASE("a table as people save it reads like a clean one") {
  const std::string expected = "K\xC3\xB6ln-Bonn:199/200 Bonn-Ulm, Donau:9/10";
  CHECK(links_in("source,target,availability\nK\xC3\xB6ln,Bonn,0.995\nBonn,\"Ulm, Donau\",0.9\n") ==
        expected);
  CHECK(links_in("\xEF\xBB\xBFLinks from Bonn to Ulm;;\r\n\r\nFROM;To;Availability "
                 "(%)\r\nK\xC3\xB6ln;Bonn;99,5\r\n;;\r\n# note\r\nBonn;Ulm, Donau;90") == expected);
  CHECK(links_in("Down\tTarget\tSource\r0.5%\tBonn\tK\xF6ln\r1e-1\tUlm, Donau\t Bonn \r") == expected);
  for (const bool big_endian : {false, true}) {
    for (const std::u16string mark : {u"", u"\uFEFF"}) {
      std::string bytes;
      for (const char16_t unit : mark + u"from,to\r\n\u0141\U0001F600,b\r\n") {
        bytes += static_cast<char>(big_endian ? unit >> 8 : unit);
        bytes += static_cast<char>(big_endian ? unit : unit >> 8);
      }
      CHECK(links_in(bytes) == "\xC5\x81\xF0\x9F\x98\x80-b");
    }
  }
  CHECK(links_in("from,to\n\x80,\"two\nlines \"\"x\"\"\"\n") == "\xE2\x82\xAC-two\nlines \"x\"");
  CHECK(parse("from,to\na,K\xC3\xB6ln\nK\xF6ln,b\n").topology.vertex_count() == 3);
  CHECK(links_in("u,v\n1,2\n", {.format = file_format::csv}) == "1-2");
}

TEST_CASE("an ambiguous table is refused with the cause") {
  CHECK(refuses("from,to,up\na,b,0,99\n", {":2", "decimal comma"}));
  CHECK(refuses("from,to,up\na,b,99.9\n", {":2", "99.9", "percentage"}));
  CHECK(refuses("from,to,up,down\na,b,0.9,0.2\n", {":2", "disagree"}));
  CHECK(refuses("from;to;mtbf;mttr\na;b;1.250;4\n", {":2", "1.250", "ambiguous"}));
  CHECK(refuses("from\tto\tmtbf\tmttr\na\tb\t9.000\t4\nb\tc\t500\t0,5\n", {":2", "9.000", "ambiguous"}));
  CHECK(refuses("from|to|up|mtbf|mttr\na|b|0,9\nb|c||9.000|4\n", {":3", "9.000", "ambiguous"}));
  CHECK(links_in("from\tto\tmtbf\tmttr\na\tb\t9.500\t0.5\n") == "a-b:19/20");
  CHECK(links_in("from,to,MTBF (years),MTTR (h)\na,b,5,4\n") == "a-b:10950/10951");
  CHECK(refuses("from,to,mtbf\na,b,5\n", {"MTTR"}));
  CHECK(refuses("from,to\na\n", {":2", "both ends"}));
  CHECK(refuses("from,to\n#1,#2\n", {":2", "comment"}));
  CHECK(refuses("from,to\n\"a,b\n", {":2", "quote"}));
}

TEST_CASE("a link that looks like a header is not dropped") {
  CHECK(links_in("src a\nsrc dst\na dst\n") == "src-a src-dst a-dst");
  CHECK(links_in("source\ttarget\t0.5\na\ttarget\t1\n") == "source-target:1/2 a-target:1");
  CHECK(links_in("source,target\nsource,a\na,target\n") == "source-a a-target");
  CHECK(links_in("from to\na b\nfrom to\nb c\n") == "a-b b-c");
  for (const char* rows : {"A,B\nB,C\n", "C,A,0.5\nA,B,0.5\nD,E,1\n", "a,to\nfrom,to\nb,c\n"})
    CHECK(parse(rows, {.format = file_format::csv}).topology.edge_count() ==
          static_cast<std::size_t>(std::ranges::count(std::string(rows), '\n')));
  CHECK(notices("A,B\nB,C\n", "header"));
}

TEST_CASE("what other programs write is read as they mean it") {
  CHECK(links_in("(0, 0) (1, 0) {'up': np.float64(0.9)}\n") == "(0, 0)-(1, 0):9/10");
  CHECK(links_in("a b {'ports': {'all': 2, 'up': 1}, 'note': 'x, \\'up\\': 0'}\n") == "a-b");
  CHECK(links_in("source,target,\"Availability\n(%)\"\na,b,99\n") == "a-b:99/100");
  CHECK(refuses("Source,Target,Type\na,b,Directed\n", {":2", "directed"}));
  CHECK(parse("graph [ node [ id 0 isGroup 1 ] node [ id 1 gid 0 ] ]").topology.vertex_count() == 1);
  const network net =
      parse(R"(<graphml><key id="up" for="edge"><default>0.5</default></key><key id="up" for="node"/>
    <key id="d" for="node"/><graph><node id="n"><data key="d"><y:ShapeNode><y:NodeLabel>Bonn</y:NodeLabel></y:ShapeNode>
    </data></node><edge source="n" target="n"/></graph></graphml>)");
  CHECK((net.node_name(0) == "Bonn" && net.link_up.at(0) == rational(1, 2)));
}

TEST_CASE("no guess is made between two readings of a table") {
  CHECK((links_in("a, b\nb, c\n") == "a-b b-c" && links_in("New York,Boston\n") == "New York-Boston"));
  CHECK(refuses("1,2,{'up': 0.9}\n", {":1", "header"}));
  CHECK(refuses("Site A,Site B,From,To\nx,y,2020,2025\n", {"Site A", "From"}));
  CHECK(refuses("from,to\n#core,a\nb,#core\n", {":2", "comment"}));
  CHECK(links_in("from,to\n#a,b\nb,c\n") == "b-c");
  CHECK(refuses("from,to,MTTF,MTBF,MTTR\na,b,90,100,10\n", {"disagree"}));
  const std::string lengths = "from,to,Length (mi),Length (km)\na,b,100,161\n";
  CHECK(refuses(lengths, {"disagree"}, {.down_per_length = rational(1, 1000)}));
  CHECK(links_in(lengths, {.down_per_length = rational(1, 1000), .length_attribute = "length (km)"}) ==
        "a-b:839/1000");
}

TEST_CASE("a probability's unit is applied or refused") {
  CHECK(links_in("from,to,Down (percent)\na,b,0.5\n") == "a-b:199/200");
  CHECK(links_in("from,to,Down [0-1]\na,b,0.5\n") == "a-b:1/2");
  CHECK(refuses("from,to,Down (ppm)\na,b,0.5\n", {":2", "Down (ppm)", "unit"}));
}

TEST_CASE("naming the links' attribute keeps the nodes' probabilities") {
  const std::string file = "graph [ node [ id 0 up 0.5 ] node [ id 1 ] edge [ source 0 target 1 sla 0.9 ] ]";
  CHECK(parse(file, {.up_attribute = "sla"}).node_up.at(0) == rational(1, 2));
  CHECK(refuses(file, {"\"slo\""}, {.up_attribute = "slo"}));
  CHECK(refuses(file, {"not both"}, {.up_attribute = "sla", .down_per_length = rational(1, 10)}));
}

TEST_CASE("probabilities from named attributes, repair times and lengths") {
  const std::string table = "from,to,Weight,Length (km)\na,b,0.25,\"1,000.0\"\n";
  CHECK(links_in(table) == "a-b");
  CHECK(links_in(table, {.up_attribute = "weight"}) == "a-b:1/4");
  CHECK(links_in(table, {.down_attribute = "weight"}) == "a-b:3/4");
  CHECK(links_in(table, {.down_per_length = rational(1, 10'000)}) == "a-b:9/10");
  CHECK(links_in("from;to;MTBF;MTTR\na;b;99,5;0,5\n") == "a-b:199/200");
  CHECK(refuses(table, {"\"uptime\""}, {.up_attribute = "uptime"}));
  CHECK(refuses(table, {":2", "1,000.0"}, {.down_per_length = rational(1, 10)}));
}

TEST_CASE("GML") {
  const network net = parse(R"(Creator "x" graph [ label "Net" edge [ source 7 target 02 Reliability 9.0E-1 ]
    # a comment
    node [ id 7 label "AT&T K&ouml;ln&#33;" graphics [ x 1.5 y -2 line [ a 1 ] ] failure 0.25 ]
    node [ id 2 ] node [ id 3 label "twin" ] node [ id 4 label "twin" ] node [ id 5 label "7" ] ])");
  CHECK(links_of(net) == "AT&T K\xC3\xB6ln!-2:9/10");
  CHECK(net.name == "Net");
  CHECK(net.topology.vertex_count() == 5);
  CHECK(net.positions.at(0) == position{1.5, -2});
  CHECK(net.node_probabilities() == std::vector{down(0.25), up(1), up(1), up(1), up(1)});
  CHECK(net.node("7") == 0);
  CHECK(throws_with([&] { return net.node("twin"); }, {"2 nodes", "id \"3\"", "id \"4\""}));
  CHECK(throws_with([&] { return net.node("Twine"); }, {"\"Twine\"", "nearest", "\"twin\""}));
  CHECK(refuses("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ] ]", {":3", "\"2\""}));
  CHECK(refuses("graph [ node [ id 1 ]\nnode [ id 1 ] ]", {":2", "twice"}));
  CHECK(refuses("graph [\nnode [ id 1 ", {":2", "never closed"}));
  CHECK(refuses("graph [ node [ label \"a\" ] ]", {"no id"}));
}

TEST_CASE("GraphML") {
  const std::string head =
      R"(<?xml version="1.0"?><graphml><key id="r" for="edge" attr.name="reliability"><default>0.9</default></key>
    <key id="n" for="node" attr.name="label"/><graph edgedefault="undirected"><!-- <a> -->
    <node id="a"><data key="n"><![CDATA[<A>]]></data></node><node id="b"><data key="n">B &amp; C</data></node><node id="c"/>)";
  const network net = parse(
      head +
      R"(<edge source="a" target="b"/><edge source="b" target="c"><data key="r">0.5</data></edge></graph></graphml>)");
  CHECK(links_of(net) == "<A>-B & C:9/10 B & C-c:1/2");
  CHECK(net.node_up.empty());
  CHECK(refuses(head + "\n<edge source='a' target='b'><data key='r'>2</data></edge></graph></graphml>",
                {":4", "\"2\""}));
  CHECK(refuses(head + "<hyperedge/></graph></graphml>", {"hyperedge"}));
  CHECK(refuses(head + "<node id='g'><graph/></node></graph></graphml>", {"nested"}));
  CHECK(refuses(head + "</graphml>", {":3", "XML"}));
}

TEST_CASE("node-link JSON and SNDlib") {
  CHECK(links_in(
            R"({"edges": [{"source": 1, "target": "b", "down": 1e-1, "more": {"up": [0]}}], "directed": false,
    "nodes": [{"id": 1, "name": "\u00e9"}, {"id": "b", "pos": [1, 2]}]})") == "\xC3\xA9-b:9/10");
  CHECK(
      links_in(
          R"({"nodes": [{"id": [0, 1]}, {"id": [0, 2]}], "links": [{"source": [0, 1], "target": [0, 2]}]})") ==
      "(0 1)-(0 2)");
  CHECK(refuses("{\"nodes\": [],\n\"links\": [}", {":2", "links"}));
  CHECK(refuses(R"({"nodes": [1], "links": []})", {"array of objects"}));
  CHECK(links_in(R"({"links": [{"source": "\"NaN", "target": "b", "cost": NaN, "w": -Infinity}]})") ==
        "\"NaN-b");
  CHECK(refuses(R"({"links": [{"source": 1, "target": 2, "up": NaN}]})", {"\"NaN\"", "probability"}));
  CHECK(parse(R"({"nodes": [{"id": 1, "pos": [1.5, 2]}], "links": []})").positions.at(0) == position{1.5, 2});
  CHECK(refuses(R"({"a": 1})", {"node-link"}));
  const std::string nodes =
      "?SNDlib native format; type: network; version: 1.0\nMETA (\n unit = x\n)\nNODES (\n A ( 1.0 2.0 )\n "
      "B\n)\n";
  CHECK(links_in(nodes + "LINKS (\n L ( A B ) 0 0 0 0 ( 1 2 )\n M ( B A ) 0 0 0 0 ( )\n)\nDEMANDS (\n D ( A "
                         "B ) 1 2 UNLIMITED\n)\n") == "A-B B-A");
  CHECK(refuses(nodes + "LINKS (\n L ( A B ) 0", {":10", "end of the file"}));
}

TEST_CASE("graph6 and sparse6") {
  for (const std::string k4 : {"C~", "C~\n", ">>graph6<<C~\r\n"}) {
    CHECK(value_of_f_form(enumerated_f_form(parse(k4)), rational(1, 10)).up == rational(995814, 1000000));
  }
  CHECK(parse("@").topology.vertex_count() == 1);
  CHECK(links_in("DQc") == "0-2 1-3 0-4 3-4");  // the examples of nauty's formats.txt
  CHECK(links_in(":Fa@x^") == "0-1 0-2 1-2 5-6");
  CHECK(refuses("C~\nD?\n", {":2", "\"D?\"", "5 vertices"}));
  CHECK(refuses("C~\nC~\n", {"more than one"}));
  std::size_t edges = 0;
  std::istringstream stream(repeated("C~\r\n", 50'000) + "D?\n");
  CHECK(throws_with(
      [&] { for_each_network(stream, [&](const network& net) { edges += net.topology.edge_count(); }); },
      {":50001"}));
  CHECK(edges == 300'000);
}

TEST_CASE("a directed file is read only on request") {
  for (const std::string text :
       {"graph [ directed 1 node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]",
        "<graphml><graph edgedefault='directed'><node id='0'/><node id='1'/><edge source='0' "
        "target='1'/></graph></graphml>",
        R"({"directed": true, "links": [{"source": 0, "target": 1}]})", "&AG"}) {
    CHECK(refuses(text, {"directed", "{.ignore_directions}"}));
    CHECK(links_in(text, {.ignore_directions = true}) == "0-1");
  }
}

TEST_CASE("hostile files meet a limit") {
  CHECK(refuses<limit_error>("graph [ " + repeated("a [ ", 1'000'000), {"nesting"}));
  CHECK(refuses<limit_error>("{\"a\": " + repeated("[", 1'000'000), {"nesting"}));
  CHECK(refuses<limit_error>("<graphml>" + repeated("<a x='/>'><!-- </a> -->", 100'000), {"nesting"}));
  CHECK(refuses<limit_error>("NODES ( A ) X " + repeated("(", 1'000'000), {"nesting"}));
  CHECK(refuses<limit_error>(":~~~~~~~~", {"68719476735 vertices"}));
  CHECK(refuses("<!DOCTYPE x [<!ENTITY a \"aaaa\"><!ENTITY b \"&a;&a;\">]><graphml>&b;</graphml>",
                {"entities"}));
  CHECK(refuses("a b 1e-99999999999\n", {"1e-99999999999"}));
  CHECK(refuses("a b\n\0\0\0"s, {"not text"}));
  CHECK(refuses("\x1F\x8B\x08", {"compressed"}));
}

}  // namespace netrel::test
