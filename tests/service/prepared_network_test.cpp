#include <thread>

#include <netrel/graph/families.hpp>
#include <netrel/service/prepared_network.hpp>

#include "support/whole_model.hpp"

namespace netrel::test {
namespace {

/// Other chances, among which some are 0 or 1.
failure_case<rational> redraw(mixed_case& c, std::mt19937& random) {
  const auto draw = [&] { return down(rational(random() % 4 == 0 ? random() % 2 * 9 : random() % 9, 9)); };
  for (probability<rational>& p : c.links) p = random() % 2 == 0 ? p : draw();
  for (probability<rational>& p : c.nodes) p = random() % 4 != 0 ? p : draw();
  failure_case<rational> one{c.links, c.nodes};
  for (shared_risk<rational>& risk : c.risks)
    one.risks.push_back(risk.chance = down(rational(random() % 3, 11)));
  return one;
}

failure_case<> rounded(const failure_case<rational>& one) {
  return {cast_all<double>(one.links), cast_all<double>(one.nodes), cast_all<double>(one.risks)};
}

}  // namespace

TEST_CASE("a prepared network answers each case as enumeration does, alone and among others") {
  for (unsigned seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    mixed_case c(seed, seed % 13 == 5 ? 3 : 5);
    std::mt19937 random(seed);
    const prepared_network whole(make_model(c.g, c.model<double>()), {c.chosen, c.supply()});
    const prepared_network each(make_model(c.g, c.model<double>()), {.sources = c.supply()});
    const prepared_network exact(make_model(c.g, c.model<rational>()), {.sources = c.supply()});
    const auto node = static_cast<vertex_id>(seed % c.nodes.size());
    std::vector<failure_case<>> cases;
    std::vector<std::pair<probability<rational>, probability<rational>>> truths;
    for (int i = 0; i < 4; ++i) {
      const failure_case<rational> one = redraw(c, random);
      const auto& [of_whole, of_node] =
          truths.emplace_back(c.chance_of(c.chosen.in(c.g)), c.chance_of({node}));
      CHECK(relative_error(whole.reliability(cases.emplace_back(rounded(one))), of_whole) < 1e-13);
      CHECK(relative_error(each.service(cases.back()).nodes[node], of_node) < 1e-13);
      CHECK(exact.service(one).nodes[node].up == of_node.up);
    }
    for (std::size_t i = 4; i < 19; ++i) cases.push_back(cases[i % 4]);
    const std::vector<probability<double>> wholes = whole.reliability_in_each(cases);
    const std::vector<service_result<double>> served = each.service_in_each(cases, {.threads = 1 + seed % 3});
    for (std::size_t i = 0; i < cases.size(); ++i) {
      CHECK(relative_error(wholes[i], truths[i % 4].first) < 1e-13);
      CHECK(relative_error(served[i].nodes[node], truths[i % 4].second) < 1e-13);
    }
  }
}

TEST_CASE("with devices, a case keeps the repair times and changes the rates") {
  // A breaker at the source, and a switch that takes 1 hour to cut off the second link. Repairs take 9.
  network_model<rational> feeder{path_graph(3), {down(rational(1, 10)), down(rational(1, 10))}};
  feeder.rates.links = {rational(1, 81), rational(1, 81)};
  feeder.sources = {0};
  feeder.devices = {{0, 0, 0}, {1, 1, 1}};
  const service_result<rational> storm =
      prepared_network(feeder).service({{down(rational(1, 10)), down(rational(1, 4))}});
  CHECK(storm.parts[1].repair.unavailability == rational(1, 10));
  CHECK(storm.parts[1].sustained.frequency == rational(1, 4) / 9);
  CHECK(storm.nodes[1].down == rational(1, 10) + rational(1, 4) / 9);
  CHECK(storm.nodes[2].up == rational(9, 10) * rational(3, 4));
}

TEST_CASE("a prepared network needs no chances of its own, and serves several threads") {
  const prepared_network ring(network_model<>{cycle_graph(6)}, {.sources = sources{0}});
  CHECK_THROWS_AS(ring.service(), input_error);
  const failure_case<> even{std::vector(6, down(0.5))};
  CHECK_THROWS_WITH(ring.service_in_each({even, {std::vector(5, down(0.5))}}),
                    "case 1: 5 probabilities were given for 6 links");
  std::array<double, 4> found{};
  std::vector<std::thread> threads;
  threads.reserve(found.size());
  for (double& own : found)
    threads.emplace_back([&] { own = ring.service(even).nodes[3].down + ring.reliability(even).up; });
  for (std::thread& thread : threads) thread.join();
  for (const double sum : found) CHECK(relative_error(sum, 49.0 / 64 + 7.0 / 64) < 1e-15);
}

}  // namespace netrel::test
