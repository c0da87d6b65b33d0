#include <netrel/io/write.hpp>

#include "support/reading.hpp"

namespace netrel::test {

TEST_CASE("a clean file has no notices") {
  for (const char* text : {"a b\nb c\nc a\n", "1,2\n2,3\n3,1\n",
                           "id,source,target,up\nL1,a,b,0.9\nL2,a,b,0.8\n", "# A ring\n1 2 0.9\n2 3 0.9\n"})
    CHECK(parse(text).notices.empty());
}

TEST_CASE("names that nearly match are noticed") {
  for (const char* pair : {"Bonn,x\nbonn,x", "New York,x\nNew  York,x", "St,x\nSt.,x", "2,x\n2.0,x",
                           "Z\xC3\xBCrich,x\nZu\xCC\x88rich,x", "A1,x\n\xEF\xBC\xA1\xEF\xBC\x91,x"}) {
    CAPTURE(pair);
    CHECK(notices(std::string("source,target\n") + pair, "nearly the same name"));
  }
}

TEST_CASE("the other reading is named") {
  const std::string both_ways = "a b\nb a\nb c\nc b\n";
  CHECK((notices(both_ways, "{.merge_opposite}") && links_in(both_ways) == "a-b b-a b-c c-b"));
  CHECK(links_in(both_ways, {.merge_opposite = true}) == "a-b b-c");
  CHECK((notices("3 2\n1 2\n2 3\n", "{.skip_lines}") &&
         links_in("3 2\n1 2\n2 3\n", {.skip_lines = 1}) == "1-2 2-3"));
  CHECK(notices("here there\n1 2\n2 3\n", "header"));
  CHECK(notices("# Directed graph\n1 2\n", "directed"));
  CHECK(notices("a b 17\n", "17", {.ignore_link_probabilities = true}));
  CHECK(notices(
      R"({"multigraph": false, "nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 2}, {"source": 2, "target": 1}]})",
      "multigraph"));
}

TEST_CASE("no row of a table vanishes") {
  CHECK(links_in("id,source,target\n#1,a,b\n#N/A,b,c\n") == "a-b b-c");
  CHECK(refuses("source,target\n#1,b\n", {":2", "a comment or a row"}));
  CHECK((notices("source,target\na,b\n//c,b\n", "comment") &&
         notices("source,target\na,b\n%c,b\n", "comment")));
  CHECK(refuses("source,target\n#N/A,b\n", {":2", "#N/A"}));
  CHECK(refuses("source,target\na,\"b\nb,c\nc,\"d\n", {":2", "quote"}));
  const std::string status = "source,target,in_service\na,b,yes\nb,c,no\n";
  CHECK((links_in(status) == "a-b" && notices(status, "out of service")));
  CHECK(notices("source,target,directed\na,b,yes\n", "{.ignore_directions}"));
  CHECK(parse("source,target,directed\na,b,yes\nb,c,no\n", {.directions = link_directions::kept})
            .topology.is_one_way(0));
}

TEST_CASE("tables of operators") {
  CHECK(links_in("name,bus0,bus1\nL1,a,b\n") == "a-b");
  CHECK(links_in("fbus;tbus\n1;2\n") == "1-2");
  CHECK(links_in("x,here,there\n1,a,b\n", {.ends = {"here", "there"}}) == "a-b");
  CHECK(links_in("L1,a,b\nL2,b,c\n", {.ends = {"2", "3"}}) == "a-b b-c");
  const network rated = parse("from,to,failure rate (per year),repair time (h)\na,b,1.5,10\n");
  CHECK((links_of(rated) == "a-b:584/585" && rated.time_unit == "year" &&
         rated.link_failure_rate[0] == rational(3, 2)));
  CHECK(links_in("a b\n", {.mtbf = "1 day", .mttr = "1 h"}) == "a-b:24/25");
}

TEST_CASE("without lengths, the great circle is taken") {
  const std::string text =
      "graph [ node [ id 0 Longitude 0 Latitude 0 ] node [ id 1 Longitude 90 Latitude 0 ] edge [ source 0 "
      "target 1 ] ]";
  const read_options settings{.down_per_length = rational(1, 1'000'000)};
  CHECK(relative_error(parse(text, settings).link_probabilities()[0].down, 0.0100075) < 1e-4);
  CHECK(notices(text, "great circle", settings));
}

TEST_CASE("CSV keeps names as text, and a format says what it loses") {
  const network net = parse("id,source,target,mtbf,mttr\nL1,=1+1,007,9,1\nL2,007,\"a,b\",3,1\n");
  std::ostringstream out;
  write_network(out, net, file_format::csv);
  CHECK(out.str().find("\"'=1+1\",\"'007\"") != std::string::npos);
  const network back = parse(out.str());
  CHECK((links_of(back) == links_of(net) && back.link_ids == net.link_ids &&
         back.link_failure_rate == net.link_failure_rate));
  CHECK(lost_in_writing(net, file_format::csv).empty());
  CHECK(lost_in_writing(net, file_format::edge_list) ==
        std::vector<std::string>{"the links' failure rates", "link ids"});
}

TEST_CASE("reading keeps to the limits") {
  std::string text;
  for (int i = 0; i < 100'000; ++i) text += detail::concat(i, ' ', i + 1, '\n');
  CHECK(refuses<limit_error>(text, {"memory"}, {.limits = {.max_memory = 500'000}}));
  CHECK(refuses<limit_error>(text, {"time"}, {.limits = {.time_limit = std::chrono::seconds(0)}}));
}

}  // namespace netrel::test
