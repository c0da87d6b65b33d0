#include <netrel/exact/reliability.hpp>
#include <netrel/sampling/detail/samplers.hpp>
#include <netrel/sampling/estimate.hpp>

#include "support/enumeration.hpp"

namespace netrel::test {
namespace {

/// Of 200 seeds, how many give an interval that holds the truth. For 95% coverage, that is 190 +- 3.
template <class Model>
int times_covered(const graph<>& g, const Model& model, const terminals& chosen, estimate_options settings) {
  const double truth = reliability(g, model, chosen).down;
  int covered = 0;
  for (settings.seed = 0; settings.seed < 200; ++settings.seed) {
    const estimate e = estimate_reliability(g, model, chosen, settings);
    covered += e.unreliability_confidence_lower <= truth && truth <= e.unreliability_confidence_upper ? 1 : 0;
  }
  return covered;
}

}  // namespace

TEST_CASE("both samplers agree with enumeration") {
  for (unsigned seed = 0; seed < 150; ++seed) {
    const random_case c(seed);
    const probability<rational> truth = c.expected();
    const links_and_nodes model(cast_all<double>(c.links), cast_all<double>(c.nodes));
    for (const sampler method : {sampler::merge_process, sampler::plain}) {
      CAPTURE(seed, method);
      const estimate e = estimate_reliability(
          c.g, model, c.chosen, {.tolerance = 0.03, .seed = seed, .max_samples = 4096, .method = method});
      const double smaller = to_double(std::min(truth.up, truth.down));
      REQUIRE(std::abs((truth.up < truth.down ? e.up : e.down) - smaller) <=
              4.5 * e.standard_error + 1e-14 * smaller);
    }
  }
}

TEST_CASE("the merge process alone is unbiased, and keeps to what is proved of it") {
  constexpr int samples = 2000;
  for (unsigned seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    const random_case c(seed);
    const double truth = to_double(c.expected().down);
    if (truth == 1) continue;
    const detail::posed_question<double> asked = detail::pose_for_whole(
        make_model(c.g, links_and_nodes(cast_all<double>(c.links), cast_all<double>(c.nodes))), {c.chosen});
    detail::merge_sampler draw(asked, {.share = 0.01, .work = 1e6}, detail::supervisor({}));
    detail::random_source random(seed);
    detail::moments seen;
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    for (int i = 0; i < samples; ++i) {
      const double x = draw(random).down;
      seen.add(x);
      least = std::min(least, x);
      most = std::max(most, x);
    }
    const detail::sampling_facts& known = draw.facts();
    REQUIRE(most - least <= known.range);
    REQUIRE((known.bounds.unreliability_lower() <= truth * (1 + 1e-12) &&
             truth <= known.bounds.unreliability_upper() * (1 + 1e-12)));
    REQUIRE(std::abs(static_cast<double>(seen.sum) / samples - truth) <=
            4.5 * seen.standard_error(samples) + 2 * known.unseen(samples) + 1e-13 * truth);
  }
}

TEST_CASE("95% intervals cover about 95%", "[slow]") {
  for (const sampler method : {sampler::merge_process, sampler::plain}) {
    const int covered = times_covered(
        petersen_graph(), down(0.3), {},
        {.tolerance = 0.05, .max_samples = method == sampler::plain ? 100'000U : 1024U, .method = method});
    CHECK((covered >= 180 && covered <= 199));
  }
}

TEST_CASE("when failures are rare, intervals cover the truth and are no wider than asked", "[slow]") {
  const auto check = [](const graph<>& g, const auto& model, const terminals& chosen,
                        const estimate_options& settings) {
    CHECK(times_covered(g, model, chosen, settings) >= 180);
    const estimate e = estimate_reliability(g, model, chosen, settings);
    CHECK(e.unreliability_confidence_upper - e.unreliability_confidence_lower <=
          4 * settings.tolerance * e.down);
  };
  const estimate_options quick{.tolerance = 0.05, .max_samples = 1024};
  const auto some_nodes = [](vertex_id v) { return down(v % 7 == 0 ? 0 : 1e-4); };
  check(grid_graph(5, 5), down(1e-9), {}, quick);
  check(torus_graph(5, 5), down(1e-6), {0, 12}, quick);
  check(petersen_graph(), links_and_nodes(down(1e-4), some_nodes), {0, 7}, {.tolerance = 0.1});
  check(petersen_graph(), links_and_nodes(down(1e-4), down(1e-4)), {0, 7}, {});
}

TEST_CASE("the relative error stays bounded as failures become rare") {
  for (const double q : {1e-2, 1e-6, 1e-40}) {
    const estimate e = estimate_reliability(hypercube_graph(5), down(q), {.max_samples = 20'000});
    CHECK((e.converged && e.rests_on != estimate_basis::samples));
    CHECK(relative_error(e.down, 32 * std::pow(q, 5)) < 0.04);
  }
}

TEST_CASE("a seed gives one result on any number of threads", "[threads]") {
  const auto run = [](unsigned threads, std::uint64_t seed) {
    return estimate_reliability(grid_graph(6, 6), down(0.01), {0, 20},
                                {.tolerance = 0.02, .seed = seed, .limits = {.threads = threads}})
        .down;
  };
  CHECK(run(1, 7) == run(3, 7));
  CHECK(run(1, 7) != run(1, 8));
}

TEST_CASE("a rare success is claimed only where it is proved") {
  // Two pairs, each joined with 1/2, and four weak links between them: 4 * 1e-6 / 4 to first order.
  const graph<> g{{0, 1}, {2, 3}, {0, 2}, {0, 3}, {1, 2}, {1, 3}};
  const auto link = [](edge_id id) { return up(id < 2 ? 0.5 : 1e-6); };
  const estimate e = estimate_reliability(g, link, {.max_samples = 10'000});
  CHECK((e.converged && e.rests_on == estimate_basis::bounds && relative_error(e.up, 1e-6) < 1e-4));
  // By Cayley's formula, the trees of K40 alone give it more than this.
  const estimate wide = estimate_reliability(complete_graph(40), up(1e-4), {.max_samples = 1000});
  CHECK((!wide.converged && wide.reliability_confidence_upper > std::pow(40, 38) * std::pow(1e-4, 39) * 0.9));
  CHECK(estimate_reliability(grid_graph(4, 4), down(1e-200)).unreliability_confidence_upper > 0);
}

TEST_CASE("seeing no failure does not claim certainty") {
  const estimate e =
      estimate_reliability(petersen_graph(), down(1e-9), {.max_samples = 1000, .method = sampler::plain});
  CHECK((e.standard_error > 1e-3 && !e.converged));
  CHECK((e.unreliability_confidence_lower < 1e-26 && 1e-26 < e.unreliability_confidence_upper));
  CHECK(throws_with([] { return estimate_reliability(petersen_graph(), down(0.1), {.tolerance = -1}); },
                    {"tolerance -1"}));
}

}  // namespace netrel::test
