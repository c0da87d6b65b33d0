#include <set>

#include <netrel/study/run.hpp>
#include <netrel/study/write.hpp>

#include "support/twin_pipes.hpp"

namespace netrel::test {
namespace {

std::string written(const study::result& found, study::result_format format) {
  std::ostringstream out;
  study::result_writer(out, format).write(found);
  return out.str();
}

}  // namespace

TEST_CASE("a study gives figures by name, and tables by the user's ids") {
  const study::result served = study::service(twin_pipes(), {.frequency = true});
  CHECK((served["method"].text() == "exact" && served.converged && served.notices.empty()));
  CHECK(relative_error(served["saifi"].number(), 8760 * town_frequency) < 1e-13);
  CHECK(relative_error(served["saidi"].number(), 8760 * town_down) < 1e-13);
  CHECK(relative_error(served.table_of("nodes").at("Town", "unavailability").number(), town_down) < 1e-13);
  CHECK(throws_with([&] { return served["maifi"]; }, {"maifi"}));
  CHECK(throws_with([&] { return served.table_of("nodes").at("City", "id"); }, {"City"}));

  const study::value avoidable =
      study::blame(twin_pipes(), {.number = "rational"}).table_of("risks").at("Duct", "avoidable");
  CHECK((avoidable.text() == "99/100" && avoidable.number() == 0.99));  // 5 * (0.208 - 0.01)
}

TEST_CASE("without a visitor, cuts and paths are a table") {
  const network bridge = parse("s a\ns b\na b\na t\nb t\n");
  CHECK(study::cuts(bridge, {.terminals = {"s", "t"}, .list = true}).table_of("cuts").rows.size() == 4);
  const study::table shortest =
      study::paths(bridge, {.from = "s", .to = "a", .max_size = 1}).table_of("paths");
  CHECK((shortest.rows.size() == 1 && shortest.at(0, "links").shown() == "s-a"));
}

TEST_CASE("a study refuses by name what it cannot honour") {
  const network net = parse("a b 0.5\n");
  CHECK(throws_with([&] { return study::polynomial(net, {.frequency = true}); },
                    {"{polynomial}", "{.frequency}"}));
  CHECK(
      throws_with([&] { return study::reliability(net, {.up = 1, .down = 0}); }, {"{.up} excludes {.down}"}));
  CHECK(throws_with([&] { return study::service(net, {.seed = 3}); }, {"{.seed} requires {.estimate}"}));
  CHECK(throws_with([&] { return study::reliability(net, {.up = 2}); }, {"probability"}));
  CHECK(throws_with([] { return study::complete({.up = 1}); }, {"{.vertices} is required"}));
  CHECK(throws_with([] { return study::polynomial(twin_pipes()); }, {"risks"}));
  CHECK(throws_with([&] { return study::run("convert", net, {}); }, {"convert"}));
}

TEST_CASE("the catalogue is whole: each key is an option, and each command runs") {
  const network net = parse("a b 0.5\n");
  std::set<std::string_view> used;
  for (const study::command& command : study::commands()) {
    CAPTURE(command.name);
    const std::vector<study::option> own = command.options();
    for (const study::option& o : own) used.insert(o.key);
    std::istringstream words{std::string(command.option_keys)};
    for (std::string word; words >> word;) {
      CAPTURE(word);
      CHECK((word == "Model" || std::any_of(own.begin(), own.end(), [&](const study::option& o) {
               return o.key == word || o.group == word;
             })));
    }
    if (command.find("number") != nullptr)
      CHECK(throws_with([&] { return study::run(command.name, net, {.number = "none"}); }, {"{.number}"}));
  }
  CHECK(used.size() == study::detail::option_table().size());
}

TEST_CASE("a front end sets options from text, and spells them as its own") {
  study::settings given;
  const study::command& command = study::command_named("reliability");
  command.find("down")->set(given, {"10%"});
  command.find("terminals")->set(given, {R"(a, "b,c")"});
  CHECK((given.down == rational(1, 10) && given.terminals == std::vector<std::string>{"a", "b,c"}));
  CHECK(throws_with([&] { command.find("threads")->set(given, {"two"}); }, {"{.threads}", "two"}));

  const auto as_python = [](const std::string& message) {
    return study::respelled(
        message, [](const std::string& name) { return name + '='; },
        [](const std::string& name) { return name + "()"; });
  };
  CHECK(as_python("{.up_attribute} or {.up}, {enclose}; {.other} {other}") ==
        "up_attribute= or up=, enclose(); {.other} {other}");
  const network both_ways = parse("a b 0.5\nb a 0.5\n");
  CHECK(study::reliability(both_ways, {.spelling = as_python}).notices.at(0).find("merge_opposite=") !=
        std::string::npos);
}

TEST_CASE("results are written as text, JSON and CSV, and names stay text") {
  study::result found;
  found.figures.set("count", 3U).set("share", 1e-5).set("none", HUGE_VAL);
  study::table& rows = found.tables.emplace_back(study::table{.name = "nodes", .badness = {0, 1}});
  rows.add(study::record().set("id", "=1+1").set("load", 2.0));
  rows.add(study::record().set("id", "a\"\x1B\xC2\x9B\xFF").set("load", study::value::digits("1/3")));
  CHECK(written(found, study::result_format::json) ==
        R"({"count":3,"share":1e-05,"none":null,"nodes":[{"id":"=1+1","load":2.0},{"id":"a\"\u001b\u009b)"
        "\xEF\xBF\xBD"
        R"(","load":"1/3"}]})"
        "\n");
  CHECK(written(found, study::result_format::csv).starts_with("id,load\n\"'=1+1\",2.0\n\"a\"\""));
  CHECK(written(found, study::result_format::text) ==
        "count  3\nshare  1e-05\nnone   none\n\nnodes:\nid     load\na\"???  1/3\n=1+1   2.0\n");
}

}  // namespace netrel::test
