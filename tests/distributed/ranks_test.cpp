// Runs on any number of ranks. Each call on all of them must give the bits that one process gets.

#include <algorithm>
#include <iostream>
#include <numeric>
#include <string>

#include <netrel/bounds/enclosure.hpp>
#include <netrel/distributed/ranks.hpp>
#include <netrel/exact/reliability_polynomial.hpp>
#include <netrel/exact/risk_worth.hpp>
#include <netrel/graph/families.hpp>
#include <netrel/sampling/estimate.hpp>
#include <netrel/service/blame.hpp>
#include <netrel/service/estimate.hpp>
#include <netrel/service/frequency.hpp>
#include <netrel/service/pairs.hpp>

namespace netrel::rank_test {

int failures = 0;

void expect(bool holds, const std::string& what) {
  if (holds) return;
  std::cout << "failed: " << what << '\n';
  ++failures;
}

template <std::invocable<const options&> Work>
void expect_same(const std::string& what, const Work& work) {
  const auto alone = work(options{.threads = 1});
  for (const unsigned threads : {1U, 2U})
    expect(on_ranks(MPI_COMM_WORLD, work, {.threads = threads}) == alone, what);
}

void check_bits() {
  const graph<> g = grid_graph(6, 6);
  expect_same("a sharded sweep", [](options limits) -> probability<double> {
    limits.engine = engine::frontier;
    return reliability(grid_graph(10, 10), links_and_nodes(down(0.1), down(0.0)), {0, 45, 99}, limits);
  });
  expect_same("a polynomial",
              [&](const options& limits) { return reliability_polynomial(g, {0, 35}, limits); });
  expect_same("a fraction", [&](const options& limits) {
    return reliability(g, up(rational(123'456, 654'321)), limits).up;
  });
  expect_same("a curve", [&](const options& limits) {
    std::vector<probability<double>> models;
    for (int i = 1; i < 30; ++i) models.push_back(down(i / 30.0));
    return reliability_curve(g, models, limits);
  });
  expect_same("scenarios", [&](const options& limits) {
    std::vector<shared_risk<double>> floods;
    floods.reserve(11);
    for (edge_id id = 0; id < 11; ++id) floods.push_back({down(0.01), {id, id + 7}});
    return service(g, with_exclusive_risks(down(0.1), floods), sources{3}, limits).nodes;
  });
  const graph<> wide = grid_graph(11, 11);
  expect_same("the steps back",
              [&](const options& limits) { return service(wide, down(0.1), sources{0}, limits).nodes; });
  expect_same("those of blame", [&](const options& limits) {
    std::vector<double> avoidable;
    for (const element_blame<double>& link : blame(wide, down(0.1), sources{0}, {}, limits).links)
      avoidable.push_back(link.avoidable);
    return avoidable;
  });
  expect_same("regions", [](const options& limits) {
    std::vector<vertex_id> starts;
    for (vertex_id v = 0; v < 900; v += 13) starts.push_back(v);
    return enclose_service(grid_graph(30, 30), down(0.001), sources(starts), {.limits = limits}).nodes;
  });
  expect_same("an enclosure", [](const options& limits) {
    const enclosure found = enclose_reliability(torus_graph(7, 7), down(0.2),
                                                {.tolerance = 1e-14, .max_states = 20'000, .limits = limits});
    expect(found.states == 20'000, "its budget is large enough to be shared");
    return std::pair(found.lower, found.upper);
  });
  expect_same("pairs",
              [&](const options& limits) { return pair_availability(g, down(0.1), all_pairs(7), limits); });
  expect_same("samples", [&](const options& limits) {
    return estimate_reliability(g, down(0.1), {.limits = limits}).down;
  });
  expect_same("samples of service", [&](const options& limits) {
    return estimate_service(g, down(0.2), sources{0}, {}, {.tolerance = 0.05, .limits = limits})
        .nodes[35]
        .down;
  });
  expect(on_ranks(MPI_COMM_WORLD,
                  [](const options& limits) {
                    return reliability_polynomial(grid_graph(4, 4), limits).f_form()[9];
                  }) == 100'352,
         "the spanning trees of a grid");
}

void check_failures(int rank, int size) {
  try {
    on_ranks(MPI_COMM_WORLD, [&](const options& limits) {
      if (rank == size - 1) throw hypothesis_error("the last rank gives up");
      static_cast<void>(reliability(complete_graph(25), down(0.5), limits));  // for minutes
    });
    expect(false, "an error on one rank");
  } catch (const hypothesis_error& problem) {
    expect(problem.what() == std::string("the last rank gives up"), "the error's message");
  }
  const estimate partial = on_ranks(MPI_COMM_WORLD, [](const options& limits) {
    return estimate_reliability(hypercube_graph(7), down(0.5),
                                {.tolerance = 1e-9, .max_samples = 5000, .limits = limits});
  });
  expect(partial.samples == 5000, "work after a failure");
  const enclosure cut_short = on_ranks(MPI_COMM_WORLD, [&](options limits) {
    if (rank == 0) limits.time_limit = std::chrono::seconds(1);
    return enclose_reliability(torus_graph(12, 12), down(0.2),
                               {.tolerance = 1e-14, .max_states = 10'000'000, .limits = limits});
  });
  expect(!cut_short.converged && cut_short.lower.up <= cut_short.upper.up,
         "an enclosure that one rank's limit ends");
}

void check_a_communicator_of_ones_own(int rank) {
  MPI_Comm half = MPI_COMM_NULL;
  MPI_Comm_split(MPI_COMM_WORLD, rank % 2, rank, &half);
  const std::size_t n = 12 + static_cast<std::size_t>(rank % 2);
  expect(on_ranks(half,
                  [&](const options& limits) {
                    return reliability_polynomial(cycle_graph(n), limits).f_form()[1];
                  }) == n,
         "each half has its own problem");
  MPI_Comm_free(&half);
}

void check_a_parcel_past_the_range_of_int(int rank) {
  std::vector<std::uint32_t> words((std::size_t{1} << 29) + 3);
  if (rank == 0) std::iota(words.begin(), words.end(), 0);
  on_ranks(MPI_COMM_WORLD, [&](const options& limits) {
    const detail::buffer<detail::parcel> one(
        1, {1 - static_cast<unsigned>(rank), words.data(), 4 * words.size()});
    rank == 0 ? limits.ranks->exchange(one, {}) : limits.ranks->exchange({}, one);
  });
  expect(std::adjacent_find(words.begin(), words.end(),
                            [](std::uint32_t a, std::uint32_t b) { return b != a + 1; }) == words.end(),
         "a parcel of over 2^31 bytes");
}

}  // namespace netrel::rank_test

int main(int argc, char** argv) {
  using namespace netrel::rank_test;
  try {
    netrel::on_ranks(MPI_COMM_WORLD, [](const netrel::options&) {});
    expect(false, "a call before MPI_Init");
  } catch (const netrel::input_error& problem) {
    expect(std::string(problem.what()).find("MPI_Init") != std::string::npos, "its message");
  }
  int level = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &level);
  int rank = 0;
  int size = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  check_bits();
  check_failures(rank, size);
  check_a_communicator_of_ones_own(rank);
  if (size == 2) check_a_parcel_past_the_range_of_int(rank);
  MPI_Finalize();
  return failures;
}
