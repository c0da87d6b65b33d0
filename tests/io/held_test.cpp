#include <netrel/io/detail/held_input.hpp>

#include "support/reading.hpp"

namespace netrel::test {
namespace {

/// Reads "<links>", and any other of these texts that the settings name.
network read_held(std::map<std::string, std::string> texts, read_options settings = {}) {
  settings.open = [texts = std::move(texts)](const std::filesystem::path& name) {
    return std::make_unique<detail::held_input>(texts.at(name.string()));
  };
  return read_network("<links>", settings);
}

bool held_is_refused(const std::string& links, std::initializer_list<std::string> fragments,
                     const read_options& settings = {}) {
  return throws_with([&] { return read_held({{"<links>", links}}, settings); }, fragments);
}

}  // namespace

TEST_CASE("every row of a held table is a link, whatever it looks like") {
  const network net = read_held(
      {{"<links>", "\"from\",\"to\"\n\"m\",\"km\"\n\"from\",\"to\"\n\"# a\",\"'=b\"\n\"Total\",\"x\"\n"}});
  CHECK((links_of(net) == "m-km from-to # a-'=b Total-x" && net.notices.empty()));
}

TEST_CASE("the labels of a held table's rows are ids where no column has any") {
  const std::string links = "\"from\",\"to\",\"row index\"\n\"a\",\"b\",\"P7\"\n";
  CHECK(read_held({{"<links>", links}}).link_ids == std::vector<std::string>{"P7"});
  for (const char* nodes : {"\"\",\"demand\"\n\"b\",5\n", "\"\",\"town\",\"demand\"\n0,\"b\",5\n"}) {
    const network net = read_held({{"<links>", links}, {"<nodes>", nodes}}, {.nodes = "<nodes>"});
    CHECK((net.topology.vertex_count() == 2 && net.demands.at(1) == rational(5)));
  }
}

TEST_CASE("the labels of the rows do not stand in for a column of ids that names an unknown node") {
  const network net = read_held(
      {
          {"<links>", "\"from\",\"to\"\n0,1\n"},
          {"<nodes>", "\"\",\"id\",\"demand\"\n0,7,5\n"},
      },
      {.nodes = "<nodes>"});
  CHECK(net.demands.at(net.node("7")) == rational(5));
}

TEST_CASE("a message about held input names a row or an item, and no line") {
  CHECK(held_is_refused("\"from\",\"to\",\"up\"\n\"a\nb\",\"c\",0.5\n\"c\",\"d\",1.5\n",
                        {"<links>, row 1 (\"c\",\"d\",1.5)"}));
  CHECK(held_is_refused(R"({"nodes": [], "links": [{"source": "a", "target": "b", "up": "2"}]})",
                        {R"(<links>, at {"source": "a", "target": "b", "up": "2"})"}));
  CHECK(held_is_refused("\"p\",\"q\"\n1,2\n", {"{.ends}", "\"p\",\"q\""}));
  CHECK(held_is_refused("\"from\",\"to\"\n1,2\n", {"no file", "{.skip_lines}"}, {.skip_lines = 1}));
}

TEST_CASE("risks may be named by a list, as JSON and Python write one") {
  const auto risks_in = [](const std::string& text) {
    std::string found;
    for (const named_risk& risk : parse(text, {.risk_down = rational(1, 10), .risk_attribute = "duct"}).risks)
      found += risk.name + ':' + std::to_string(risk.links.size()) + ' ';
    return found;
  };
  CHECK(
      risks_in(
          R"({"nodes": [], "links": [{"source": 1, "target": 2, "duct": ["a", "b"]}, {"source": 2, "target": 3, "duct": ["b", "c, d"]},
                                            {"source": 3, "target": 1, "duct": []}]})") == "a:1 b:2 c, d:1 ");
  CHECK(
      risks_in(
          "1 2 {'duct': ['a', 'b']}\n2 3 {'duct': ('b',)}\n3 1 {'duct': ()}\n3 4 {'duct': np.str_('a')}\n") ==
      "a:2 b:2 ");
  CHECK(risks_in("from,to,duct\n1,2,\"['a, east', 'b']\"\n2,3,(old)\n") == "a, east:1 b:1 (old):1 ");
}

}  // namespace netrel::test
