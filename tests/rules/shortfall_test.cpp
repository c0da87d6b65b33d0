#include <netrel/graph/families.hpp>
#include <netrel/rules/shortfall.hpp>

#include "support/rules.hpp"

namespace netrel::test {

TEST_CASE("the shortfall agrees with the worst cut of every state") {
  for (unsigned seed = 0; seed < 80; ++seed) {
    CAPTURE(seed);
    const limited_case c(seed, true);
    const loss_truth truth = c.truth_of([&](std::uint64_t failed) { return c.shortfall_without(failed); });
    const loss_result<rational> exact = shortfall(c.whole<rational>());
    REQUIRE(exact.up == truth.chance.up);
    REQUIRE(exact.down == truth.chance.down);
    REQUIRE(exact.expected_loss == truth.mean);

    const network_model<> model = c.whole<double>();
    const loss_result<double> rounded = shortfall(model);
    CHECK(relative_error(rounded, truth.chance) < 1e-13);
    CHECK(relative_error(rounded.expected_loss, to_double(truth.mean)) < 1e-13);
    for (const std::size_t states : {1U, 2U, 5U, 20U, 100'000U}) {
      CAPTURE(states);
      const loss_enclosure bounds = enclose_shortfall(model, {}, {.tolerance = 1e-9, .max_states = states});
      REQUIRE(holds(bounds, truth));
      CHECK((bounds.converged || states < 100'000));
      const std::vector<double> blamed = in_one_list(bounds.avoidable);
      const std::vector<rational> truly = in_one_list(exact.avoidable);
      for (std::size_t e = 0; e < truly.size(); ++e)
        CHECK(std::abs(blamed.at(e) - to_double(truly[e])) <=
              bounds.avoidable.error + 1e-7 * to_double(truth.mean));
    }
  }
}

TEST_CASE("what is avoidable is what goes when the element never fails") {
  for (unsigned seed = 0; seed < 16; ++seed) {
    CAPTURE(seed);
    const limited_case c(seed, true);
    std::map<std::uint64_t, int> known;
    const auto loss = [&](std::uint64_t failed) {
      return known.contains(failed) ? known[failed] : known[failed] = c.shortfall_without(failed);
    };
    const rational total = c.truth_of(loss).mean;
    const std::vector<rational> found = in_one_list(shortfall(c.whole<rational>()).avoidable);
    const std::vector<probability<rational>> chances = c.every_chance();
    REQUIRE(found.size() == chances.size());
    for (std::size_t e = 0; e < found.size(); ++e) {
      CAPTURE(e);
      if (chances[e].up != 0)
        CHECK(found[e] == (chances[e].down == 0 ? 0 : rational(total - c.truth_of(loss, e).mean)));
    }
  }
}

TEST_CASE("identical units at one node are one component") {
  network_model<> model = bundle(1, 0);
  model.demands = {0, 1900};
  model.units.assign(200, {0, 10, down(0.03)});
  loss_truth truth;
  for (unsigned failed = 0; failed <= 200; ++failed) {
    const rational chance = binomial_chance(200, failed, rational(3, 100));
    (failed > 10 ? truth.chance.down : truth.chance.up) += chance;
    truth.mean += failed > 10 ? rational(chance * (failed - 10) * 10) : 0;
  }
  const loss_result<double> found = shortfall(model);
  CHECK(found.states <= 201);
  CHECK(relative_error(found, truth.chance) < 1e-12);
  CHECK(relative_error(found.expected_loss, to_double(truth.mean)) < 1e-12);
  CHECK(holds(enclose_shortfall(model, {}, {.tolerance = 1e-2}), truth));
}

TEST_CASE("amounts are added without rounding") {
  network_model<> model = bundle(2, 0.5);
  model.sources = {0};
  model.demands = {0, 0.8};
  model.link_capacities = {0.1, 0.7};  // their sum as doubles is less
  CHECK(shortfall(model).down == 0.75);
  model.demands = {0, 1};
  model.link_capacities = {1.0 / 3, 2.0 / 3};
  CHECK(shortfall(model).down == 0.75);
  CHECK(relative_error(shortfall(model).expected_loss, 0.5) < 1e-15);
  model.demands = {1e12, 1e-12};
  model.link_capacities = {1e300, 0.9e-12};
  CHECK(shortfall(model).down == 0.5);
  CHECK(relative_error(shortfall(model).expected_loss, 0.25 * 1e-12 + 0.25 * 1e-13) < 1e-14);
  model.demands = {1e30, 1e-12};
  CHECK(throws_with<limit_error>([&] { return shortfall(model); }, {"decimal places"}));
}

namespace {

/// Different units feed a town through three lines. Its truth comes from a table of capacities.
struct power_station {
  network_model<> model = bundle(3, 0.01);
  loss_truth truth;

  explicit power_station(int step = 8) {
    const int demand = 7200 / step;
    const int line = 3840 / step;
    model.demands = {0, static_cast<double>(demand)};
    model.link_capacities.assign(3, line);
    std::map<int, big_int> supply{{0, 1}};  // in twentieths for each unit
    big_int all = 1;
    for (int size = 50; size < 146; size += step, all *= 20) {
      model.units.push_back({0, static_cast<double>(size), down(0.05)});
      std::map<int, big_int> next;
      for (const auto& [sum, ways] : supply) {
        next[sum] += ways;
        next[sum + size] += ways * 19;
      }
      supply = next;
    }
    for (unsigned out = 0; out <= 3; ++out) {
      big_int failing = 0;
      big_int lost = 0;
      for (const auto& [sum, ways] : supply) {
        const int lacking = demand - std::min({demand, sum, line * static_cast<int>(3 - out)});
        failing += lacking > 0 ? ways : 0;
        lost += ways * lacking;
      }
      const rational each = binomial_chance(3, out, rational(1, 100)) / all;
      truth.chance.down += each * failing;
      truth.chance.up += each * (all - failing);
      truth.mean += each * lost;
    }
  }
};

}  // namespace

TEST_CASE("the intervals of an estimate hold the truth about as often as they claim") {
  const power_station c;
  for (const sampler method : {sampler::merge_process, sampler::plain}) {
    int misses = 0;
    for (std::uint64_t seed = 1; seed <= 40; ++seed) {
      const loss_estimate found =
          estimate_shortfall(c.model, {}, {.tolerance = 0.05, .seed = seed, .method = method});
      REQUIRE(found.converged);
      REQUIRE(found.standard_error <= 0.05 * found.expected_loss);
      misses += c.truth.mean < found.confidence_lower || c.truth.mean > found.confidence_upper ? 1 : 0;
      misses += c.truth.chance.down < found.reliability.unreliability_confidence_lower ||
                        c.truth.chance.down > found.reliability.unreliability_confidence_upper
                    ? 1
                    : 0;
    }
    CHECK(misses <= 10);
  }
}

TEST_CASE("bounds and estimates hold while most boxes are folded") {
  const power_station c(4);
  for (const double tolerance : {0.1, 1e-2}) {
    const loss_enclosure bounds = enclose_shortfall(c.model, {}, {.tolerance = tolerance});
    CHECK(bounds.converged);
    CHECK(holds(bounds, c.truth));
  }
  const loss_estimate found = estimate_shortfall(c.model, {}, {.tolerance = 5e-3});
  CHECK(std::abs(found.expected_loss - to_double(c.truth.mean)) < 4 * found.standard_error);
  CHECK(std::abs(found.reliability.down - to_double(c.truth.chance.down)) <
        4 * found.reliability.standard_error);
}

TEST_CASE("the number of threads changes no digit of a shortfall", "[threads]") {
  const power_station c;
  const auto figures = [&](unsigned threads) {
    const options limits{.threads = threads};
    const loss_result<double> exact = shortfall(c.model, {}, limits);
    return std::vector{
        exact.expected_loss, exact.avoidable.units[3],
        enclose_shortfall(c.model, {}, {.tolerance = 1e-4, .limits = limits}).expected_loss_upper,
        estimate_shortfall(c.model, {}, {.tolerance = 1e-3, .limits = limits}).expected_loss};
  };
  CHECK(figures(1) == figures(3));
}

TEST_CASE("with little memory the bounds stay open, and the estimate samples the rest") {
  const power_station c;
  const options little{.threads = 1, .max_memory = 16'000};
  const loss_enclosure bounds = enclose_shortfall(c.model, {}, {.tolerance = 1e-3, .limits = little});
  CHECK_FALSE(bounds.converged);
  CHECK(holds(bounds, c.truth));
  const loss_estimate found = estimate_shortfall(c.model, {}, {.tolerance = 0.02, .limits = little});
  CHECK(found.converged);
  CHECK(found.reliability.rests_on == estimate_basis::samples);
  CHECK(std::abs(found.expected_loss - to_double(c.truth.mean)) < 4 * found.standard_error);
}

TEST_CASE("without a capacity that binds, a large network's shortfall is its unserved demand") {
  graph<> chain(400);
  for (vertex_id v = 1; v < 400; ++v) chain.add_edge(v - 1, v), chain.add_edge(v - 1, v);
  network_model<> model = make_model(chain, down(0.1));
  model.sources = {0};
  model.link_capacities.assign(chain.edge_count(), 1e6);
  const double mean = 400 - (1 - std::pow(0.99, 400)) / 0.01;
  CHECK(relative_error(shortfall(model).expected_loss, mean) < 1e-11);
  CHECK(relative_error(enclose_shortfall(model).expected_loss_lower, mean) < 1e-3);
  model.link_capacities[0] = 398;  // so connection is only a bound, but a far better one than a few boxes
  const loss_enclosure bounds = enclose_shortfall(model, {}, {.max_states = 10});
  CHECK(relative_error(bounds.expected_loss_lower, mean) < 1e-3);
  CHECK(throws_with<limit_error>([&] { return shortfall(model); }, {"states to be judged"}));
}

TEST_CASE("a bad transport model is refused") {
  const auto refuses = [](const auto& spoil, const char* cause) {
    network_model<> model = bundle(2, 0.1);
    model.sources = {0};
    spoil(model);
    return throws_with([&] { return shortfall(model); }, {cause});
  };
  CHECK(refuses([](auto& m) { m.link_capacities = {1, -1}; }, "capacity of link 1"));
  CHECK(refuses([](auto& m) { m.source_capacities = {std::nan("")}; }, "capacity of source 0"));
  CHECK(refuses([](auto& m) { m.units = {{2, 1}}; }, "a unit's node 2"));
  CHECK(refuses([](auto& m) { m.units = {{0, -1}}; }, "capacity of unit 0"));
  CHECK(refuses([](auto& m) { m.sources.clear(); }, "no source"));
  CHECK(refuses([](auto& m) { m.devices.emplace(); }, "devices"));
}

}  // namespace netrel::test
