#include <netrel/study/detail/keywords.hpp>
#include <netrel/study/run.hpp>
#include <netrel/study/write.hpp>

#include "support/twin_pipes.hpp"

namespace netrel::test {

TEST_CASE("an option tells its type, and takes values that hold commas") {
  const study::command& service = study::command_named("service");
  const auto type_of = [&](const char* name) { return service.find(name)->type(); };
  using enum study::option_type;
  CHECK((type_of("frequency") == toggle && type_of("seed") == count && type_of("down") == number));
  CHECK((type_of("mtbf") == text && type_of("risks") == file && type_of("cuts") == node));
  const study::option& sources = *service.find("sources");
  CHECK((sources.takes_several() && !sources.is_for_reading() && service.find("mttr")->is_for_reading()));
  study::settings given;
  sources.set_each(given, {"a,b", "\"c"});
  CHECK(given.sources == std::vector<std::string>{"a,b", "\"c"});
  CHECK(throws_with([&] { return sources.set_each(given, {}), 0; }, {"{.sources} is empty"}));
}

TEST_CASE("a value tells counts from fractions, and ids from other text") {
  using enum study::value::sense;
  const study::result served = study::service(twin_pipes(), {.number = "rational"});
  const study::table& nodes = served.table_of("nodes");
  CHECK((served["edges"].stands_for() == count && served["method"].stands_for() == plain));
  CHECK((nodes.at("Spring", "availability").stands_for() == fraction &&
         nodes.at(0, "id").stands_for() == node));
  CHECK(study::blame(twin_pipes()).table_of("links").at(0, "id").stands_for() == link);
}

TEST_CASE("a preferred number type gives way to double, and one that is asked for does not") {
  const auto down_of = [](const study::settings& given) {
    return study::service(twin_pipes(), given).table_of("nodes").at("Town", "unavailability");
  };
  CHECK(down_of({.preferred_number = "rational"}).text() == "26/125");
  CHECK(relative_error(down_of({.preferred_number = "rational", .tolerance = 1e-6}).number(), town_down) <
        1e-6);
  CHECK(throws_with([&] { return down_of({.number = "rational", .tolerance = 1e-6}); }, {"double only"}));
}

TEST_CASE("a call's keywords replace those that the network was read with") {
  const study::detail::keywords standing{{"mtbf", {"1 y"}}, {"mttr", {"1 h"}}, {"nodes", {"nodes.csv"}}};
  const auto read_with = [&](const char* command, const study::detail::keywords& given) {
    std::string all;
    for (const auto& [name, values] :
         study::detail::settings_of_call(study::command_named(command), given, standing).read_with)
      all += name + '=' + values.at(0) + ';';
    return all;
  };
  CHECK(read_with("service", {{"mttr", {"2 h"}}}) == "mtbf=1 y;mttr=2 h;nodes=nodes.csv;");
  CHECK(read_with("service", {{"down", {"0.1"}}}) == "nodes=nodes.csv;");
  CHECK(throws_with([&] { return read_with("polynomial", {{"mttr", {"2 h"}}}); }, {"cannot honour {.mttr}"}));
  CHECK(throws_with([&] { return read_with("lifetime", {}); }, {"cannot honour {.mtbf}"}));
}

TEST_CASE("a comparison takes a second network that has been read already") {
  const auto path = std::make_shared<network>(parse("a b\nb c\n"));
  const study::result found =
      study::design_compare(parse("a b\nb c\nc a\n"), {.second = "path", .second_network = path});
  CHECK(found["more_reliable"].text() == "first");
}

TEST_CASE("HTML has the rows that people are shown, with names as text") {
  study::result found;
  study::table& rows = found.tables.emplace_back(study::table{.name = "cuts"});
  for (const char* id : {"<b>&", "second", "third"}) rows.add(study::record().set("id", id));
  std::ostringstream page;
  study::result_writer writer(page, study::result_format::html);
  writer.top = 2;
  writer.shortens_every_table = true;
  writer.write(found);
  for (const char* part : {"the first 2 of 3", ">&#60;b&#62;&#38;</td>", ">second</td>"})
    CHECK(page.str().find(part) != std::string::npos);
  CHECK(page.str().find("third") == std::string::npos);
}

}  // namespace netrel::test
