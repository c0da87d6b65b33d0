// What the files of other tools mean beyond their graph. The expected values follow from each tool's own
// rules.

#include "support/reading.hpp"

namespace netrel::test {
namespace {

std::string water(const std::string& junction, const std::string& more = "") {
  return "[JUNCTIONS]\nA 0 " + junction + "\n[RESERVOIRS]\nR 50\n[PIPES]\n1 R A 100 200 100\n" + more;
}

std::optional<rational> first_demand(const std::string& text, const read_options& settings = {}) {
  return parse(text, settings).demands.at(0);
}

TEST_CASE("an EPANET junction's demand is its mean") {
  const std::string patterns = "[PATTERNS]\nbig 900 1000\n1 2 4\nbig 1100\nempty\n";
  CHECK(first_demand(water("1 big", patterns)) == 1000);
  CHECK(first_demand(water("1 big", patterns), {.base_demands = true}) == 1);
  CHECK(first_demand(water("5", patterns)) == 15);
  CHECK(first_demand(water("5 empty", patterns)) == 5);
  CHECK(first_demand(water("5", patterns + "[OPTIONS]\nPATTERN big\nDemand Model PDA\n")) == 5000);
  CHECK(first_demand(water("5", patterns + "[OPTIONS]\nPattern none\n Demand Multiplier 0.2\n")) == 1);
  CHECK(first_demand(water("7 big", patterns + "[DEMANDS]\nA 2 big ;homes\nA 1\nMULTIPLY 2\n")) == 4006);
  CHECK(first_demand(water("5", "[PATTERNS]\n1 1. .5 15E-1\n")) == 5);
  CHECK(notices(water("5 lost"), "pattern is not defined"));
  CHECK(notices(water("5", "[DEMANDS]\nR 100\n"), "reservoir or a tank"));
  CHECK(parse(water("5", "[DEMANDS]\nR 100\n")).demands.at(1) == 0);
  CHECK(notices(water("5", "[PIPE]\n2 R A 1 1 1\n"), "[pipe]"));
  CHECK(notices(water("5", "[EMITTERS]\nA 0.5\n"), "emitter"));
  CHECK(parse(water("5", "[EMITTERS]\n[LEAKAGE]\n[REPORT]\nStatus No\n")).notices.empty());
}

TEST_CASE("EPANET's closed links and check valves") {
  const auto count_open = [](const std::string& more) {
    return parse(water("1", "2 R A 1 1 1 0 Closed\n[PUMPS]\n3 R A POWER 1\n[VALVES]\n4 R A 1 TCV 5\n" + more),
                 {.drop_closed = true})
        .topology.edge_count();
  };
  CHECK(count_open("") == 3);
  CHECK(count_open("[STATUS]\n2 Open\n") == 4);
  CHECK(count_open("[STATUS]\n3 0.0\n4 0\n") == 2);
  CHECK(count_open("[STATUS]\n1 3 CLOSED\n2 OPEN\n") == 2);
  const std::string checked = water("1", "2 R A 1 1 1 0 CV\n");
  CHECK(notices(checked, "check valve", {.directions = link_directions::kept}));
  CHECK(parse(checked, {.directions = link_directions::kept, .directed = true}).notices.empty());
  CHECK(refuses(checked, {"{.drop_open} does not apply"}, {.drop_open = true}));
  const network valved =
      parse(water("1", "2 R A 1 1 1 0 Closed\n"),
            with_files({{"v", "link,node\n1,A\n2,A\n"}}, {.devices = "v", .drop_closed = true}));
  CHECK(valved.devices.value_or(std::vector<named_device>()).size() == 1);
}

std::string power(const std::string& more, const std::string& generators = "") {
  return "%{\nmpc.bus = [9 9 9];\n%}\nfunction mpc = c\nmpc.bus = [1 3 0; 2 1 ... a load\n 10; 3 1 5];\n"
         "mpc.gen = [1 0 0 0 0 1 1 1 99 0\n" +
         generators +
         "];\n"
         "mpc.branch = [\n1 2 0 0 0 0 0 0 0 0 1\n %{\n1 3 0 0 0 0 0 0 0 0 1\n %}\n];\n" +
         more;
}

TEST_CASE("a MATPOWER case is what its statements leave") {
  const std::string row = "2 3 0 0 0 0 0 0 0 0 1";
  CHECK(links_in(power("")) == "1-2");
  CHECK(links_in(power("mpc.branch = [" + row + "];")) == "2-3");
  CHECK(links_in(power("mpc.branch = [mpc.branch; " + row + "];")) == "1-2 2-3");
  CHECK(links_in(power("mpc.branch(end + 1, :) = [" + row + "];")) == "1-2 2-3");
  CHECK(links_in(power("return\nmpc.branch = [" + row + "];")) == "1-2");
  CHECK(links_in(power("mpc.bus_name = {'St John''s; 5%'; \"B\"; 'C'};")) == "St John's; 5%-B");
  for (const char* code :
       {"mpc.branch(1, BR_STATUS) = 0;", "mpc.branch(1, :) = [];", "mpc.bus(2, 3) = 1;",
        "mpc = scale_load(2, mpc);", "if big\n mpc.bus(:, PD) = mpc.bus(:, PD) * 2;\nend",
        "mpc.bus(:, PD) = mpc.bus(:, PD) * 2 + 1;", "mpc.branch = [1 3 0 0 0 0 0 0 0 0 1; mpc.branch];"})
    CHECK(notices(power(code), "not run"));
  CHECK(notices("mpc.bus = [1 3 0];\nmpc.gen = [1 0 0 0 0 1 1 1 0];\nmpc.branch = [];", "the reference bus"));
  CHECK(notices(power("mpc.switch = [1 3 0 0 1];"), "\"mpc.switch\""));
  CHECK(
      parse(power("mpc.gencost = [2 0];\nmpc.storage = [];\nmpc.branch(:, [BR_R BR_X]) = 2;\nx = mpc.bus';"))
          .notices.empty());
}

TEST_CASE("MATPOWER's loads in kW, and those among the generators") {
  const auto demand = [](const std::string& text) { return parse(text).demands.at(1); };
  const std::string in_kilowatts = "mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;\n";
  CHECK(demand(power(in_kilowatts)) == rational(1, 100));
  CHECK(parse(power(in_kilowatts)).notices.empty());
  CHECK(demand(power(in_kilowatts + "pf = 0.5;\nmpc.bus(:, PD) = mpc.bus(:, PD) * pf;")) == rational(1, 200));
  CHECK(demand(power("mpc.bus(:,3:4) = mpc.bus(:,3:4) ./ 1000;")) == rational(1, 100));
  CHECK(demand(power("mpc.bus(:,3) = 1e-3 * mpc.bus(:,3);")) == rational(1, 100));
  CHECK(demand(power("", "2 -7 0 0 0 1 1 1 0 -30; 2 0 0 0 0 1 1 0 0 -50")) == 40);
}

TEST_CASE("DOT's keys and groups, Pajek's relations, and two lists in JSON") {
  CHECK(links_in("graph { a -- b [key=k]; b -- a [key=k, up=0.9]; a -- b [key=other] }") == "a-b:9/10 a-b");
  CHECK(parse("graph { a -- b; {a b} [up=0.5] }").node_up.empty());
  CHECK(notices("graph { a -- b; {a b} [up=0.5] }", "after a group"));
  CHECK(parse("graph { a -- b; a, b [up=0.5] }").node_up.at(1) == rational(1, 2));
  const std::string relations =
      "*Vertices 3\n*Edges :1 \"road\"\n1 2\n*Edgeslist :2 rail\n2 3\n*Edges :1\n1 3\n";
  CHECK(notices(relations, R"("road" and "rail")"));
  CHECK(parse(relations).link_types == std::vector<std::string>{"road", "rail", "road"});
  CHECK(links_in(relations, {.sheet = "road"}) == "1-2 1-3");
  CHECK(links_in(relations, {.sheet = "2"}) == "2-3");
  CHECK(refuses(relations, {"no relation \"air\""}, {.sheet = "air"}));
  const std::string both =
      R"({"links": [{"source": 1, "target": 2}], "edges": [{"source": 2, "target": 3}]})";
  CHECK((links_in(both) == "1-2" && notices(both, "only the first is read")));
  CHECK(links_in(both, {.sheet = "edges"}) == "2-3");
  CHECK(links_in(R"({"links": [], "edges": [{"source": 2, "target": 3}]})") == "2-3");
}

TEST_CASE("the files of other tools are refused with the way in") {
  CHECK(refuses(R"({"_module": "pandapower.auxiliary", "_class": "pandapowerNet"})",
                {"pandapower", "Python package"}));
  CHECK(refuses(R"({"version": "wntr-1.5.0", "nodes": [], "links": []})", {"WNTR", "write_inpfile"}));
  CHECK(refuses("Clear all\nNew Circuit.a basekv=11\nNew Line.b bus1=x\n", {"OpenDSS", "Python package"}));
  CHECK(refuses("0, 100.0, 33\n1,'A'\n0 / END OF BUS DATA\n", {"PSS/E", "psse2mpc"}));
  CHECK(refuses(std::string("\x89HDF\r\n\x1a\n\0", 9), {"PyPSA", "Python package"}));
  CHECK(refuses("[OPTIONS]\nFLOW_ROUTING x\n[JUNCTIONS]\nA 1 8\n[CONDUITS]\n", {"SWMM"},
                {.format = file_format::epanet}));
  CHECK(refuses(water("1"), {"\"diameter (in)\"", "another unit"},
                with_files({{"r", "diameter (mm),mtbf,mttr\n200,9,1\n"}}, {.rates = "r"})));
  CHECK(links_in("1234567ü END OF BUS DATA\n", {.ends = {"1", "2"}}) == "1234567ü-END");
  CHECK(parse("graph [ label \"New Line.1\" node [ id 1 ] ]").notices.empty());
}

}  // namespace
}  // namespace netrel::test
