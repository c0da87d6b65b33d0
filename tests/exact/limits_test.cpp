#include <chrono>

#include <netrel/bounds/worst_pair.hpp>
#include <netrel/engine/frontier/frontier_schedule.hpp>
#include <netrel/exact/reliability.hpp>
#include <netrel/exact/reliability_polynomial.hpp>
#include <netrel/graph/random_graphs.hpp>

#include "support/enumeration.hpp"

namespace netrel::test {

TEST_CASE("a path, a ladder and a fan of a million vertices") {
  constexpr vertex_id n = 1'000'000;
  const probability<double> path = reliability(path_graph(n), down(1e-9));
  CHECK(relative_error(path.down, -std::expm1((n - 1) * std::log1p(-1e-9))) < 1e-15);
  // The cuts of two links: both rails of a square, or a corner.
  CHECK(relative_error(reliability(grid_graph(2, n / 2), down(1e-20)).down, (n / 2.0 + 3) * 1e-40) < 1e-12);
  CHECK(relative_error(reliability(complete_bipartite_graph(2, n / 10), down(1e-20)).down, 1e5 * 1e-40) <
        1e-12);
}

TEST_CASE("long graphs that do not reduce") {
  CHECK(relative_error(reliability(wheel_graph(50'001), down(1e-20)).down, 5e4 * 1e-60) < 1e-11);
  CHECK(relative_error(reliability(grid_graph(2, 20'000), down(1e-20), terminals{0, 39'999}).down,
                       20'001 * 1e-40) < 1e-11);
}

TEST_CASE("a boundary wider than one machine word") {
  // Sweeping a ladder one rail first puts the whole rail on the boundary.
  constexpr vertex_id rungs = 16;
  const graph<> ladder = grid_graph(2, rungs);
  detail::buffer<vertex_id> order(ladder.vertex_count());
  std::iota(order.begin(), order.end(), 0);
  const terminals chosen{0, 2 * rungs - 1};
  const detail::problem p = detail::make_problem(ladder, detail::terminal_flags(ladder, chosen));
  const detail::schedule plan =
      detail::frontier_schedule(p, detail::adjacency(ladder), order, detail::goal::terminals);
  REQUIRE(plan.width > detail::narrow_partition::capacity);
  detail::supervisor guard({});
  const auto all =
      detail::weigh<double>(p, [](detail::element_id) { return detail::weights<double>{0.75, 0.25}; });
  const auto got = detail::run_engine({p, engine::frontier, 0, plan}, all, guard);
  const probability<rational> expected =
      reliability(ladder, up(rational(3, 4)), chosen, {.engine = engine::pivotal});
  CHECK(relative_error(probability<double>::from_sides(got.up, got.down), expected) < 1e-13);
}

TEST_CASE("the frontier sweep holds each partition once") {
  // Row by row, a grid's boundary takes every non-crossing partition: 429 for seven vertices.
  const graph<> grid = grid_graph(9, 7);
  detail::buffer<vertex_id> order(grid.vertex_count());
  std::iota(order.begin(), order.end(), 0);
  const detail::problem p = detail::make_problem(grid, detail::terminal_flags(grid, {}));
  const detail::schedule plan =
      detail::frontier_schedule(p, detail::adjacency(grid), order, detail::goal::all_vertices);
  const auto all =
      detail::weigh<double>(p, [](detail::element_id) { return detail::weights<double>{0.5, 0.5}; });
  detail::supervisor guard({});
  detail::frontier_sweep<detail::narrow_partition, double> sweep(plan, all, guard);
  auto level = sweep.start();
  std::size_t peak = 0;
  for (std::size_t i = 0; i < plan.steps.size(); ++i) {
    sweep.advance(level, i);
    peak = std::max(peak, level.states.size());
  }
  CHECK(peak == 429);
}

TEST_CASE("a problem that is too large names its width") {
  CHECK(throws_with<limit_error>([] { return reliability(grid_graph(40, 40), up(0.9)); },
                                 {"boundary of 40", "memory limit"}));
  for (const engine method : {engine::planar, engine::frontier}) {
    CHECK(throws_with<limit_error>(
        [&] { return reliability(grid_graph(11, 11), up(0.9), {.max_memory = 300'000, .engine = method}); },
        {"boundary of 11", "293 KiB"}));
  }
  CHECK(throws_with<limit_error>(
      [] {
        return reliability(grid_graph(11, 11), up(0.9), {0, 120},
                           {.max_memory = 300'000, .engine = engine::planar});
      },
      {"boundary of 11", "293 KiB"}));
  CHECK(throws_with<limit_error>(
      [] { return reliability(complete_graph(60), up(0.9), {.engine = engine::subsets}); }, {"60 vertices"}));
}

TEST_CASE("the time limit, a stop request and progress") {
  for (const engine method : {engine::planar, engine::frontier, engine::subsets, engine::pivotal}) {
    stop_source stop;
    const options limits{.stop = stop.get_token(),
                         .progress = [&](const progress_report&) { stop.request_stop(); },
                         .engine = method};
    CHECK(throws_with<limit_error>([&] { return reliability(grid_graph(4, 4), up(0.9), limits); },
                                   {"stopped"}));
  }
  const options hasty{.time_limit = std::chrono::milliseconds(5), .engine = engine::pivotal};
  CHECK(throws_with<limit_error>([&] { return reliability(grid_graph(12, 12), up(0.9), hasty); },
                                 {"time limit of 0.005 s"}));
  CHECK(throws_with<limit_error>([&] { return reliability_polynomial(grid_graph(12, 12), hasty); },
                                 {"time limit"}));
  CHECK(throws_with<limit_error>([&] { return reliability(path_graph(20'000), up(rational(9, 10)), hasty); },
                                 {"time limit"}));
  std::vector<double> fractions;
  const auto note = [&](const progress_report& report) {
    if (report.stage == "sweeping") fractions.push_back(report.fraction);
  };
  static_cast<void>(reliability(grid_graph(6, 6), up(0.9), {.progress = note}));
  CHECK((fractions.size() > 10 && std::is_sorted(fractions.begin(), fractions.end()) &&
         fractions.back() > 0.9));
}

TEST_CASE("a time limit is named as it was given, also from a nested call or a later one") {
  const options limits{.time_limit = std::chrono::milliseconds(20)};
  CHECK(throws_with<limit_error>([&] { return worst_pair_reliability(grid_graph(9, 9), up(0.9), limits); },
                                 {"time limit of 0.02 s"}));
  const options late{.time_limit = std::chrono::hours(1),
                     .time_limit_start = std::chrono::steady_clock::now() - std::chrono::hours(2)};
  CHECK(throws_with<limit_error>([&] { return reliability(grid_graph(3, 3), up(0.9), late); },
                                 {"time limit of 3600 s"}));
}

TEST_CASE("every plan is announced with a forecast, which grows with the work") {
  const auto forecast = [](const graph<>& g) {
    double seconds = 0;
    stop_source stop;
    const auto note = [&](const progress_report& report) {
      if (report.stage != "planned") return;
      seconds = report.expected_seconds;
      if (seconds > 0.01) stop.request_stop();
    };
    const auto solve = [&] { return reliability(g, up(0.9), {.stop = stop.get_token(), .progress = note}); };
    const bool has_stopped = throws_with<limit_error>(solve, {"request"});
    CHECK(has_stopped == stop.stop_requested());
    return seconds;
  };
  CHECK(forecast(path_graph(10)) > 0);
  CHECK(forecast(path_graph(10'000)) > 10 * forecast(path_graph(10)));
  CHECK(forecast(grid_graph(12, 12)) > 10 * forecast(grid_graph(8, 8)));
}

TEST_CASE("a forecast allows for more states only where paths can cross") {
  const auto growth = [](const graph<>& g, vertex_id source_spacing, bool has_root) {
    detail::buffer<bool> is_source;
    for (vertex_id v = 0; v < g.vertex_count(); ++v) is_source.push_back(v % source_spacing == 0);
    return detail::growth_by_crossings(
        detail::make_problem(g, is_source, detail::buffer<bool>(g.vertex_count())), 10, has_root);
  };
  const double all_over_non_crossing = 115'975.0 / 16'796;  // Bell's and Catalan's numbers
  CHECK(growth(grid_graph(10, 10), 1, false) == 1);
  CHECK(growth(grid_graph(10, 10), 10, true) == 1);  // the sources lie along one side
  CHECK(growth(torus_graph(5, 20), 1, false) > 1);
  CHECK(growth(grid_graph(10, 10), 7, true) > growth(torus_graph(5, 20), 1, false));
  CHECK(growth(grid_graph(10, 10), 7, true) < all_over_non_crossing);
}

TEST_CASE("results do not depend on the number of threads", "[threads]") {
  const auto same = [](const graph<>& g, const terminals& chosen, engine method) {
    const probability<double> one = reliability(g, down(0.03), chosen, {.threads = 1, .engine = method});
    return one == reliability(g, down(0.03), chosen, {.threads = 3, .engine = method});
  };
  CHECK(same(grid_graph(11, 11), {}, engine::planar));
  CHECK(same(grid_graph(11, 11), {0, 60, 120}, engine::planar));
  CHECK(same(grid_graph(9, 9), {0, 40, 80}, engine::frontier));
  CHECK(same(gnm_random_graph(15, 70, 1), {0, 1}, engine::subsets));
  CHECK(reliability_polynomial(grid_graph(6, 6), {.threads = 1}) ==
        reliability_polynomial(grid_graph(6, 6), {.threads = 3}));
}

TEST_CASE("the threaded paths of different engines agree", "[threads]") {
  const graph<> dense = gnm_random_graph(14, 40, 2);
  const auto chance = [](std::uint32_t id) { return down(0.01 * (1 + id % 7)); };
  const auto solve = [&](engine method) {
    return reliability(dense, links_and_nodes(chance, chance), {0, 5, 9}, {.engine = method}).down;
  };
  CHECK(relative_error(solve(engine::subsets), solve(engine::frontier)) < 1e-13);
  const graph<> plane = random_planar_graph(11, 3);
  CHECK(relative_error(reliability(plane, chance, {.engine = engine::planar}).down,
                       reliability(plane, chance, {.engine = engine::frontier}).down) < 1e-13);
  const terminals some{3, 50, 99};
  CHECK(relative_error(reliability(plane, chance, some, {.engine = engine::planar}).down,
                       reliability(plane, chance, some, {.engine = engine::frontier}).down) < 1e-13);
}

}  // namespace netrel::test
