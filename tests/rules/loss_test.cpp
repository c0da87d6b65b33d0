#include <netrel/graph/families.hpp>
#include <netrel/rules/loss.hpp>

#include "support/rules.hpp"
#include "support/stand_ins.hpp"

namespace netrel::test {

TEST_CASE("a rule without a witness agrees with enumeration") {
  for (unsigned seed = 0; seed < 50; ++seed) {
    CAPTURE(seed);
    const limited_case c(seed, true);
    const loss_truth truth = c.truth_of([&](std::uint64_t failed) { return c.shortfall_without(failed); });
    const auto tenths = [&](const network_state& state) { return c.shortfall_without(c.down_in(state)); };
    const loss_result<rational> exact = expected_loss(c.whole<rational>(), tenths);
    REQUIRE(exact.down == truth.chance.down);
    REQUIRE(exact.expected_loss == 10 * truth.mean);
    CHECK(expected_loss(c.whole<rational>(), [&](const network_state& s) { return tenths(s) == 0; }).up ==
          truth.chance.up);
    for (const std::size_t states : {1U, 4U, 100'000U})
      CHECK(holds(enclose_loss(c.whole<double>(), tenths, {.max_states = states}),
                  {truth.chance, 10 * truth.mean}));
  }
}

TEST_CASE("a witness stands for its nodes and risks too") {
  for (unsigned seed = 0; seed < 50; ++seed) {
    CAPTURE(seed);
    const limited_case c(seed, true);
    const auto works = [&](std::uint64_t down) {  // two of the links and units
      return size_of(~down & (subsets(c.links.size()) - 1)) +
                 size_of(~down >> c.first_unit() & (subsets(c.units.size()) - 1)) >=
             2;
    };
    const auto rule = [&](const network_state& state) {
      if (!works(c.down_in(state))) return witnessed{false, state.down()};
      element_set two;
      for (std::size_t i = 0; i < c.units.size() && two.units.size() < 2; ++i) {
        if (state.unit_is_up(i)) two.units.push_back(i);
      }
      for (edge_id id = 0; two.links.size() + two.units.size() < 2; ++id) {
        if (state.link_is_up(id)) two.links.push_back(id);
      }
      return witnessed{true, two};
    };
    CHECK(expected_loss(c.whole<rational>(), rule).down ==
          c.truth_of([&](std::uint64_t failed) { return works(c.all_down(failed)) ? 0 : 10; }).mean);
  }
}

TEST_CASE("earlier witnesses spare calls of the rule") {
  graph<> g(2);
  while (g.edge_count() < 24) g.add_edge(0, 1);
  std::uint64_t calls = 0;
  const auto has_a_whole_pair = [&](const network_state& state) {
    ++calls;
    for (edge_id id = 0; id < 24; id += 2) {
      if (state.link_is_up(id) && state.link_is_up(id + 1))
        return witnessed<bool>{true, {{.links = {id, id + 1}}}};
    }
    return witnessed<bool>{false};
  };
  const loss_enclosure found =
      enclose_loss(make_model(g, down(0.25)), has_a_whole_pair, {.max_states = 2000});
  CHECK(contains(found, down(detail::power(rational(7, 16), 12))));
  CHECK(calls < found.states / 2);
}

TEST_CASE("a rule that says yes or no needs no more than a ring") {
  const auto p = probability<bare_ring>::from_sides(bare_ring::of(0.75), bare_ring::of(0.25));
  const auto first_or_second = [](const network_state& state) {
    return state.link_is_up(0) || state.link_is_up(1);
  };
  CHECK(expected_loss(make_model(bridge_graph(), p), first_or_second).down.peek() == 1.0 / 16);
}

TEST_CASE("rare failures of a rule are estimated from few samples") {
  const auto few_are_down = [](const network_state& state) { return state.down().links.size() < 3; };
  rational truth = 1;
  for (unsigned failed = 0; failed < 3; ++failed) truth -= binomial_chance(30, failed, rational(1, 100'000));
  const loss_estimate found = estimate_loss(bundle(30, 1e-5), few_are_down);
  CHECK(found.converged);
  CHECK(found.samples < 100'000);
  CHECK(std::abs(found.reliability.down - to_double(truth)) <
        4 * found.reliability.standard_error + 1e-13 * found.reliability.down);
}

TEST_CASE("every rule over three links is either monotone and right, or refused") {
  const network_model<> model = bundle(3, 0.25);
  for (unsigned table = 0; table < 256; ++table) {
    CAPTURE(table);
    bool is_monotone = true;
    double truth = 0;
    for (unsigned down = 0; down < 8; ++down) {
      for (const unsigned more : {1U, 2U, 4U})
        is_monotone = is_monotone && (!has(table, down) || has(table, down | more));
      truth += has(table, down) ? std::pow(3, 3 - size_of(down)) / 64 : 0;
    }
    const auto works = [&](const network_state& state) {
      unsigned down = 0;
      for (const edge_id id : state.down().links) down |= 1U << id;
      return !has(table, down);
    };
    if (is_monotone) {
      CHECK(expected_loss(model, works).down == truth);
    } else {
      CHECK_THROWS_AS(expected_loss(model, works), monotonicity_error);
    }
  }
}

TEST_CASE("a rule that contradicts itself is refused, with the two states") {
  const network_model<> model = bundle(6, 0.1);
  const auto braess = [](const network_state& s) {
    return (s.link_is_up(0) ? 0 : 5) + (s.link_is_up(4) ? 2 : 0);
  };
  CHECK(throws_with<monotonicity_error>([&] { return expected_loss(model, braess); },
                                        {"not monotone", "link 4"}));
  CHECK_THROWS_AS(enclose_loss(model, braess), monotonicity_error);
  CHECK_THROWS_AS(estimate_loss(model, braess), monotonicity_error);

  const auto refuses = [&](const auto& rule, const char* cause) {
    return throws_with([&] { return expected_loss(model, rule); }, {cause});
  };
  const auto with_first = [](bool works) { return witnessed{works, element_set{.links = {0}}}; };
  CHECK(refuses(
      [&](const network_state& s) {
        return s.link_is_up(0) ? with_first(s.link_is_up(1)) : with_first(false);
      },
      "cut has link 0, which is up"));
  CHECK(refuses([](const network_state& s) { return witnessed{s.link_is_up(0) ? 0.0 : 1.0, element_set()}; },
                "witness does not hold"));
  CHECK(refuses([&](const network_state&) { return with_first(true); }, "relies on link 0, which is down"));
  CHECK(refuses([](const network_state&) { return -1.0; }, "negative"));
  CHECK(refuses([](const network_state& s) { return s.unit_is_up(0); }, "unit 0"));
}

TEST_CASE("rounding in a rule is no lack of monotony") {
  const auto loss = [](const network_state& s) {
    return s.link_is_up(0) ? 0 : s.link_is_up(1) ? 0.1 + 0.2 : 0.3;
  };
  CHECK(relative_error(expected_loss(bundle(2, 0.5), loss).expected_loss, 0.15) < 1e-15);
}

}  // namespace netrel::test
