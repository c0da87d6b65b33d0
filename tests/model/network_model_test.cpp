#include <netrel/bounds/enclosure.hpp>
#include <netrel/bounds/worst_pair.hpp>
#include <netrel/design/improve.hpp>
#include <netrel/exact/risk_worth.hpp>
#include <netrel/exact/survivor_reliability.hpp>
#include <netrel/graph/families.hpp>
#include <netrel/model/named_laws.hpp>
#include <netrel/sampling/estimate.hpp>
#include <netrel/service/blame.hpp>
#include <netrel/service/estimate.hpp>
#include <netrel/service/likeliest_cuts.hpp>
#include <netrel/service/pairs.hpp>

#include "support/twin_pipes.hpp"

namespace netrel::test {

TEST_CASE("each measure of a network uses all that its files say") {
  const network net = twin_pipes();
  const vertex_id town = net.node("Town");
  const auto is_the_towns = [](double got) { return relative_error(got, town_down) < 1e-13; };
  CHECK(is_the_towns(service(net).nodes[town].down));
  CHECK(is_the_towns(reliability(net).down));
  CHECK(is_the_towns(pair_availability(net, {{0, 1}})[0].down));
  CHECK(is_the_towns(worst_pair_reliability(net).down));
  CHECK(is_the_towns(blame(net).expected_unserved_demand / 5));
  CHECK(is_the_towns(enclose_blame(net).expected_unserved_demand / 5));
  CHECK(relative_error(importance(net).risks.at(0).birnbaum, 0.99) < 1e-13);
  CHECK(relative_error(risk_worths(net).risks.at(0).risk_achievement_worth.value_or(0), 1 / town_down) <
        1e-13);
  CHECK(relative_error(service_outages(net)[town].failure_frequency, town_frequency) < 1e-13);
  CHECK(relative_error(network_outages(net).failure_frequency, town_frequency) < 1e-13);
  CHECK(relative_error(enclose_service_outages(net).failure_frequencies[town], town_frequency) < 1e-13);
  CHECK(relative_error(enclose_service(net).bounds[town].unreliability_upper(), town_down) < 1e-3);
  CHECK(relative_error(enclose_reliability(net).unreliability_lower(), town_down) < 1e-6);
  CHECK(relative_error(estimate_reliability(net).down, town_down) < 0.05);
  CHECK(relative_error(estimate_service(net).expected_unserved_demand, 5 * town_down) < 0.05);
  CHECK(likeliest_cuts(net, town, 1).cuts.at(0).risks.size() == 1);
  const std::vector<link_candidate<double>> outside_the_duct{{0, 1, down(0.5)}};
  CHECK(is_the_towns(2 * greedy_link_additions(net, outside_the_duct, 1).at(0).reliability.down));
  CHECK(is_the_towns(2 * greedy_service_additions(net, outside_the_duct, 1).at(0).reliability.down));
  CHECK(throws_with<hypothesis_error>([&] { return survivor_reliability(net); }, {"risks"}));
}

TEST_CASE("a network's model takes a number type, and probabilities for all") {
  const network net = twin_pipes();
  CHECK(reliability(net.model<rational>()).down == rational(208, 1000));
  CHECK(relative_error(reliability(net.model({.links = down(0.5)})).down, 0.2 + 0.8 * 0.25) < 1e-15);
  CHECK(relative_error(reliability(net.model({.nodes = up(0.5)})).up, 0.792 / 4) < 1e-15);
  CHECK(throws_with([&] { return network_outages(net.model({.links = down(0.5)})); }, {"failure rate"}));
  CHECK(throws_with([] { return reliability(parse("a b\n")); }, {"no probabilities"}));
}

TEST_CASE("a model keeps exclusive risks, and links that a column marks as one-way") {
  read_options settings = with_files({{"risks.csv", "risk,link,down\nA,P1,0.2\nB,P2,0.3\n"}});
  settings.risks = "risks.csv";
  const std::string pipes = "id,from,to,up\nP1,a,b,1\nP2,a,b,1\n";
  CHECK(relative_error(reliability(parse(pipes, settings)).down, 0.06) < 1e-15);
  settings.exclusive_risks = true;
  CHECK(reliability(parse(pipes, settings)).down == 0);

  const network marked = parse("from,to,up,oneway\na,b,0.5,yes\n");
  CHECK(reliability(marked).up == 0.5);
  CHECK(service(marked, {.sources = sources{0}}).nodes[1].up == 0.5);
  CHECK(service(marked, {.sources = sources{1}}).nodes[0].up == 0);
}

TEST_CASE("a question says what counts as working, and the model what it leaves open") {
  network_model<> chain = make_model(path_graph(4), up(0.5));
  CHECK(reliability(chain).up == 0.125);
  CHECK(throws_with([&] { return service(chain); }, {"no source"}));
  chain.sources = {0, 3};
  CHECK(reliability(chain).up == 0.5);  // any two links, of three
  CHECK(reliability(chain, {.ignore_sources = true}).up == 0.125);
  CHECK(reliability(chain, {.terminals = {1}}).up == 0.625);
  CHECK(reliability(chain, {.terminals = {1}, .sources = sources{3}}).up == 0.25);
  chain.terminals = {1, 2};
  chain.sources_are_declared = false;
  CHECK((reliability(chain).up == 0.5 && service(chain).nodes[1].up == 0.625));
  CHECK(throws_with([&] { return service(chain, {.terminals = {1}}); }, {"{.terminals}"}));
  CHECK(throws_with([&] { return service(chain, {.ignore_sources = true}); }, {"{.ignore_sources}"}));
  CHECK(throws_with([&] { return reliability(chain, {.sources = sources{0}, .ignore_sources = true}); },
                    {"sources"}));
  chain.links.pop_back();
  CHECK(throws_with([&] { return reliability(chain); }, {"2 probabilities", "3 links"}));
}

TEST_CASE("a law is read from its name") {
  CHECK(relative_error(parse_law("Weibull(2, 10)")(5).up, std::exp(-0.25)) < 1e-15);
  CHECK(relative_error(parse_law("exponential:1e-20")(2).down, 2e-20) < 1e-15);
  CHECK(relative_error(parse_law("gamma(2, 1)")(3).up, 4 * std::exp(-3)) < 1e-14);
  CHECK(relative_error(parse_law("lognormal(-1, 2)")(std::exp(-1)).up, 0.5) < 1e-14);
  CHECK(throws_with([] { return parse_law("weibull(2)", "pump"); }, {"pump", "SHAPE"}));
  CHECK(throws_with([] { return parse_law("weibull(0, 1)"); }, {"above 0"}));
}

}  // namespace netrel::test
