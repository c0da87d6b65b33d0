// Large cases of the functions that no command of the program isolates.

#include <vector>

#include <benchmark/benchmark.h>

#include <netrel/cuts/cut_counts.hpp>
#include <netrel/exact/importance.hpp>
#include <netrel/exact/reliability.hpp>
#include <netrel/graph/random_graphs.hpp>
#include <netrel/graph/spanning_trees.hpp>
#include <netrel/lifetime/growing_graph.hpp>
#include <netrel/random/assessment.hpp>
#include <netrel/random/giant_component.hpp>

namespace netrel::benchmarks {
namespace {

template <std::invocable Work>
void add(const char* name, const Work& work) {
  const auto run = [work](benchmark::State& state) {
    while (state.KeepRunning()) benchmark::DoNotOptimize(work());
  };
  benchmark::RegisterBenchmark(name, run)->UseRealTime();
}

/// Row by row, each vertex by a pendant edge and a chord.
k_out_of_n_system grown_grid(vertex_id side) {
  growing_graph g;
  for (vertex_id v = 1; v < side * side; ++v) {
    g.add_pendant(v % side == 0 ? v - side : v - 1);
    if (v > side && v % side != 0) g.add_chord(v, v - side);
  }
  return g.system();
}

bool add_applications() {
  const terminals corners{0, 99};
  add("all_terminal_13x13/reliability", [] { return reliability(grid_graph(13, 13), down(0.01)); });
  add("all_terminal_13x13/importance_at_1e-2", [] { return importance(grid_graph(13, 13), down(0.01)); });
  add("all_terminal_13x13/importance_at_1e-9", [] { return importance(grid_graph(13, 13), down(1e-9)); });
  add("two_terminal_10x10/reliability", [=] { return reliability(grid_graph(10, 10), down(0.01), corners); });
  add("two_terminal_10x10/importance_at_1e-2",
      [=] { return importance(grid_graph(10, 10), down(0.01), corners); });
  add("two_terminal_10x10/importance_at_1e-9",
      [=] { return importance(grid_graph(10, 10), down(1e-9), corners); });
  add("cut_space_of_30_vertices", [] { return cut_weight_distribution(gnm_random_graph(30, 300, 1)); });
  add("spanning_trees_30x30", [] { return count_spanning_trees(grid_graph(30, 30)); });
  add("growing_the_7x7_grid", [] { return grown_grid(7); });
  add("messages_on_a_million_links",
      [] { return giant_component_by_messages(gnm_random_graph(400'000, 1'000'000, 1), up(0.5)); });
  add("vote_of_100000_unequal_links", [] {
    std::vector<probability<double>> links(100'000);
    for (std::size_t i = 0; i < links.size(); ++i) links[i] = up(static_cast<double>(i) / 100'000);
    return more_than(50'000, links);
  });
  return true;
}

const bool added = add_applications();

}  // namespace
}  // namespace netrel::benchmarks
