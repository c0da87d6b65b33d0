#include <netrel/core/polynomial.hpp>
#include <netrel/graph/families.hpp>
#include <netrel/rules/path_limit.hpp>

#include "support/rules.hpp"
#include "support/stand_ins.hpp"

namespace netrel::test {

TEST_CASE("limits on hops and lengths agree with enumeration") {
  for (unsigned seed = 0; seed < 110; ++seed) {
    CAPTURE(seed);
    const limited_case c(seed, false);
    const std::optional<std::size_t> hops = seed % 3 != 0 ? std::optional(seed / 3 % 4) : std::nullopt;
    const std::optional<int> tenths =
        seed % 3 != 1 ? std::optional(static_cast<int>(seed / 4 % 9)) : std::nullopt;
    const probability<rational> truth =
        c.truth_of([&](std::uint64_t failed) {
           return c.reaches_within(failed, hops.value_or(9), tenths.value_or(99)) ? 0 : 10;
         }).chance;
    const question asked{c.chosen};
    const probability<rational> exact = reliability_within(
        c.whole<rational>(), {hops, tenths ? std::optional(rational(*tenths, 10)) : std::nullopt}, asked);
    REQUIRE(exact.up == truth.up);
    REQUIRE(exact.down == truth.down);

    const network_model<> model = c.whole<double>();
    const path_limit<> limit{hops, tenths ? std::optional(*tenths / 10.0) : std::nullopt};
    CHECK(relative_error(reliability_within(model, limit, asked), truth) < 1e-13);
    for (const std::size_t states : {1U, 3U, 100'000U})
      CHECK(contains(enclose_reliability_within(model, limit, asked, {.max_states = states}), truth));
    const estimate found = estimate_reliability_within(model, limit, asked, {.tolerance = 0.05});
    CHECK(std::abs(found.down - to_double(truth.down)) <= 5 * found.standard_error + 1e-13);
  }
}

TEST_CASE("two hops in a complete graph leave the direct link and the detours") {
  network_model<> model = make_model(complete_graph(12), down(1e-3));
  const question asked{{1}, sources{0}};
  const double truth = 1e-3 * std::pow(1 - 0.999 * 0.999, 10);
  const exact_probability<double> found = reliability_within(model, {.max_hops = 2}, asked);
  CHECK(relative_error(found.down, truth) < 1e-11);
  CHECK(found.engine == engine::splitting);
  const estimate drawn = estimate_reliability_within(model, {.max_hops = 2}, asked);
  CHECK(drawn.converged);
  CHECK(relative_error(drawn.down, truth) < 0.05);
  CHECK(reliability_within(model, {.max_hops = 11}, asked).engine != engine::splitting);
}

TEST_CASE("a limit on hops needs no more than a ring") {
  const auto p = probability<bare_ring>::from_sides(bare_ring::of(0.75), bare_ring::of(0.25));
  const network_model<bare_ring> model = make_model(bridge_graph(), p);
  const question asked{{3}, sources{0}};
  CHECK(reliability_within(model, {.max_hops = 2}, asked).down.peek() == 7.0 / 16 * 7 / 16);
  CHECK(throws_with([&] { return reliability_within(model, {.max_length = bare_ring(1)}, asked); },
                    {"compared"}));
}

TEST_CASE("a limit on paths that cannot be honoured is refused") {
  network_model<> model = bundle(2, 0.1);
  const auto refuses = [&](const path_limit<>& limit, const char* cause) {
    return throws_with([&] { return reliability_within(model, limit); }, {cause});
  };
  CHECK(refuses({.max_hops = 1}, "there are none"));
  model.sources = {0};
  CHECK(refuses({.max_length = 1}, "needs the links' lengths"));
  model.link_lengths = {1, -1};
  CHECK(refuses({.max_length = 1}, "the length of link 1 is negative"));
  CHECK(refuses({.max_length = -1}, "negative"));
  model.devices.emplace();
  CHECK(refuses({.max_hops = 1}, "devices"));
}

}  // namespace netrel::test
