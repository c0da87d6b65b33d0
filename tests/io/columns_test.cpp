// What each column is taken for, and what is said of those that are not used.

#include <map>

#include "support/reading.hpp"

namespace netrel::test {
namespace {

read_options renaming(std::vector<column_renaming> columns) { return {.column = std::move(columns)}; }

bool is_quiet(const std::string& text, const read_options& settings = {}) {
  const std::vector<std::string> told = parse(text, settings).notices;
  UNSCOPED_INFO("the first notice is: " << (told.empty() ? "" : told[0]));
  return told.empty();
}

network with_nodes(const std::string& table, read_options settings = {}) {
  settings.nodes = "nodes.csv";
  return parse("from,to\na,b\n", with_files({{"nodes.csv", table}}, std::move(settings)));
}

TEST_CASE("a column is read under the name that the user gives it") {
  CHECK(links_in("Von,Nach,Q\na,b,0.1\n", renaming({{"Von", "from"}, {"nach", "to"}, {"Q", "down"}})) ==
        "a-b:9/10");
  CHECK(links_in("from,to,A (%)\na,b,90\n", renaming({{"A", "up"}})) == "a-b:9/10");
  CHECK(links_in("from,to,up,Q\na,b,0.5,0.1\n", renaming({{"Q", "down"}})) == "a-b:9/10");
  CHECK(links_in("from,to,up,down\na,b,0.9,0.8\n", renaming({{"up", ""}, {"absent", "", false}})) ==
        "a-b:1/5");
  CHECK(links_in("from,to,via\na,b,c\n", renaming({{"via", "to"}})) == "a-c");
  CHECK(links_in("a b 0.1\n", renaming({{"3", "down"}})) == "a-b:9/10");
  CHECK(links_in("# from to q\na b 0.1\n", renaming({{"q", "down"}})) == "a-b:9/10");
  CHECK(links_in("x,a,b,0.1\n", renaming({{"2", "from"}, {"3", "to"}, {"4", "down"}})) == "a-b:9/10");
  CHECK(links_in("graph { a -- b [q=0.1] }", renaming({{"q", "down"}})) == "a-b:9/10");
  CHECK(links_in(R"({"edges": [{"from": "a", "to": "b"}]})",
                 renaming({{"from", "source"}, {"to", "target"}})) == "a-b");
  CHECK(
      links_in(
          R"(<graphml><key id="k" for="edge" attr.name="q"><default>0.1</default></key><graph edgedefault="undirected">
                    <node id="a"/><node id="b"/><edge source="a" target="b"/></graph></graphml>)",
          renaming({{"q", "down"}})) == "a-b:9/10");
  CHECK(links_in("graph [ node [id 1] node [id 2] edge [source 1 target 2 up 0.5] edge [source 1 target 2 up "
                 "0.5 q 0.1] ]",
                 renaming({{"q", "down"}})) == "1-2:1/2 1-2:9/10");
  CHECK(refuses("from,to,up\na,b,1\n", {"no column", "\"Q\"", "\"up\""}, renaming({{"Q", "down"}})));
  CHECK(notices("from,to,Q\na,b,0.1\n", "has no use here", renaming({{"Q", "dwon"}})));
}

TEST_CASE("renaming holds in the tables of nodes, risks, rates and devices") {
  read_options settings = renaming({{"Knoten", "id"},
                                    {"Last", "demand (kW)"},
                                    {"Graben", "risk"},
                                    {"Q", "down"},
                                    {"Leitung", "link"},
                                    {"Ende", "node"},
                                    {"Art", "type"},
                                    {"Dauer", "repair time (h)"}});
  settings.nodes = "n";
  settings.risks = "r";
  settings.rates = "t";
  settings.devices = "d";
  const network net =
      parse("id,from,to,Art\nL,a,b,cable\n", with_files({{"n", "Knoten,Last\nb,7\n"},
                                                         {"r", "Graben,Q,Leitung\nG,0.25,L\n"},
                                                         {"t", "Art,mtbf (h),Dauer\ncable,9,1\n"},
                                                         {"d", "Leitung,Ende\nL,b\n"}},
                                                        settings));
  CHECK(links_of(net) == "a-b:9/10");
  CHECK((net.demands.at(1) == 7 && net.demand_unit == "kW"));
  CHECK(net.risks.at(0).chance.down == rational(1, 4));
  CHECK(net.devices.value_or(std::vector<named_device>()).at(0).node == 1);
  CHECK(net.notices.empty());
}

TEST_CASE("other tools' names for loads and ids count where netrel's own are absent") {
  for (const auto& [name, unit] : std::map<std::string, std::string>{{"MW Load", "MW"},
                                                                     {"Load_kVA", "kVA"},
                                                                     {"avgLoad_kW", "kW"},
                                                                     {"Average demand (l/s)", "l/s"},
                                                                     {"consumption", ""}}) {
    const network net = with_nodes("Bus ID,MVAR Load," + name + "\nb,3,7\n");
    CHECK((net.demands.at(1) == 7 && net.demand_unit == unit && net.notices.empty()));
  }
  CHECK(with_nodes("id,MW Load,demand\nb,1,2\n").demands.at(1) == 2);
  CHECK(with_nodes("id,peak load,average load\nb,1,2\n").demands.at(1) == 2);
  CHECK(with_nodes("id,p_mw\nb,1\n").notices.at(0).find("taken from \"p_mw\"") != std::string::npos);
  CHECK(with_nodes("id,demand,load\nb,1,2\n").notices.at(0).find("not from \"load\"") != std::string::npos);
  CHECK(with_nodes("id,label,load factor,load (%) max\nb,B,1,2\n", renaming({{"load (%) max", ""}}))
            .demands.empty());
  CHECK(with_nodes("id,MW Load\nb,high\n").demands.empty());
  CHECK(with_nodes("id,No. of customers\nb,12\n").customers.at(1) == 12);
  CHECK(with_nodes("Bus ID,Bus Name\nb,Bonn\n").labels.at(1) == "Bonn");
  CHECK(parse("UID,OBJECTID,from,to\nA1,4,a,b\n").link_ids.at(0) == "A1");
  // The links name the nodes by a column that is not called id.
  CHECK(with_nodes("id,name,demand\n1,a,3\n2,b,4\n").topology.vertex_count() == 2);
  CHECK(with_nodes(",name,demand\na,Aue,3\nb,Bonn,4\n").demands.at(1) == 4);
  CHECK(parse("from,to\n1,2\n2,3\n", with_files({{"n", "ID,Bus,demand\n1,2,5\n2,3,7\n"}}, {.nodes = "n"}))
            .notices.at(0)
            .find("two columns may hold") != std::string::npos);
  CHECK(
      parse("from,to\n0,1\n1,2\n", with_files({{"n", ",name,demand\n0,1,5\n1,2,6\n2,3,7\n"}}, {.nodes = "n"}))
          .demands.at(0) == 5);
  CHECK(with_nodes("id,Load (%),Load (kvar),P (kW)\nb,55,2,3\n").demands.at(1) == 3);
  CHECK(with_nodes("id,in_service\nb,False\n").notices.at(0).find("may be out of service") !=
        std::string::npos);
}

TEST_CASE("a row of units, a # between cells, and units in cells") {
  CHECK(links_in("from,to,availability\n,,%\na,b,90\n") == "a-b:9/10");
  CHECK(links_in("from;to;mtbf;mttr\n[-];[-];[d];[h]\na;b;3;8\n") == "a-b:9/10");
  CHECK(with_nodes("id,demand\n-,kW\nb,5\n").demand_unit == "kW");
  CHECK(links_in("from,to,type\nm,h,km\n") == "m-h");
  CHECK(links_in("from,to,type\nunit,text,km\n") == "unit-text");
  CHECK(links_in("from,to,up（%）\n,,-\na,b,90\n") == "a-b:9/10");
  CHECK(links_in("a \"#u#v#z\"\n") == "a-#u#v#z");
  CHECK(notices("from,to,availability (%)\na,b,0.999\n", "may be meant as a fraction"));
  CHECK(links_in("l_id#v_id_1#v_id_2#up\n1#10#11#0.9\n") == "10-11:9/10");
  CHECK(links_in("from,to,mtbf (h),mttr\na,b,4.5,30 min\nb,c,40.5,4:30\n") == "a-b:9/10 b-c:9/10");
  CHECK(refuses("from,to,mtbf (h),mttr (min)\na,b,9,4:30\n", {"minutes and seconds"}));
  CHECK(links_in("from,to,length (km),failure rate (1/km/h),mttr (h)\na,b,250 m,4,1\n") == "a-b:1/2");
  CHECK(refuses("from,to,length\na,b,1 m\nb,c,1 km\n", {"differ in their units"},
                {.down_per_length = rational(1, 10)}));
}

TEST_CASE("circuits, and links that are open or closed") {
  CHECK(links_in("from,to,num_parallel\na,b,2.0\nb,c,1\n") == "a-b a-b b-c");
  CHECK(notices("from,to,parallel\na,b,0.33\n", "no whole number"));
  CHECK(links_in("from,to,parallel\na,b,2\n", renaming({{"parallel", ""}})) == "a-b");
  CHECK(notices("from,to,circuits\na,b,2\n", "\"circuits\" is not used"));
  for (const std::string table :
       {"from,to,status\na,b,Open\nb,c,CLOSED\n", "from,to,closed\na,b,False\nb,c,True\n",
        "from,to,normally open\na,b,1\nb,c,0\n"}) {
    CHECK(notices(table, "1 as closed and 1 as open"));
    CHECK(links_in(table) == "a-b b-c");
    CHECK(links_in(table, {.drop_closed = true}) == "a-b");
    CHECK(links_in(table, {.drop_open = true}) == "b-c");
  }
  CHECK(notices("from,to,status\na,b,\nb,c,closed\n", "1 as closed"));
  CHECK(notices("from,to,status\na,b,ACT\nb,c,ABN\n", "differ in status"));
  CHECK(refuses("a b\n", {"{.drop_closed} cannot be honoured"}, {.drop_closed = true}));
  const std::string streets = "u,v,oneway\na,b,False\nb,a,False\nb,c,True\n";
  CHECK(
      notices(streets, "every two-way link is listed once each way", {.directions = link_directions::kept}));
  CHECK(notices(streets, "every two-way link is listed once each way", {.ignore_directions = true}));
  CHECK(links_in(streets, {.merge_opposite = true, .directions = link_directions::kept}) == "a-b b-c");
}

TEST_CASE("an unused column that may switch links off is named, and clean files stay quiet") {
  for (const std::string column :
       {"in Betrieb\na,b,1\nb,c,0", "energised\na,b,True\nb,c,False", "valve\na,b,open\nb,c,shut",
        "remark\na,b,\nb,c,planned", "retired\na,b,\nb,c,2019", "Activo\na,b,VERDADERO\nb,c,FALSO",
        "LIFECYCLESTATUS\na,b,ACT\nb,c,ABN", "direction\na,b,FT\nb,c,both"})
    CHECK(notices("from,to," + column + '\n', '"' + column.substr(0, column.find('\n')) + "\" is not used"));
  CHECK(is_quiet("from,to,in Betrieb\na,b,1\nb,c,0\n", renaming({{"in Betrieb", ""}})));
  CHECK(
      is_quiet("from,to,key,owner,kV,underground,circuit,status,parallel\na,b,0,us,110,yes,1,Open,1\na,b,1,"
               "they,220,no,2,Open,1\n"));
  CHECK(is_quiet("from,to,up\na,b,1\nb,c,0\n", {.ignore_link_probabilities = true}));
}

TEST_CASE("an option that a format cannot honour is refused") {
  CHECK(refuses("a b\n", {"{.base_demands} does not apply"}, {.base_demands = true}));
  CHECK(refuses("a b\n", {"{.snap} does not apply"}, {.snap = rational(1)}));
  CHECK(refuses("a b\n", {"{.sheet} does not apply"}, {.sheet = "links"}));
}

}  // namespace
}  // namespace netrel::test
