// rank_traffic SIDE, under an MPI launcher: what the ranks send and hold in a frontier sweep of a grid.

#include <algorithm>
#include <iostream>
#include <string>

#include <netrel/distributed/ranks.hpp>
#include <netrel/exact/reliability.hpp>
#include <netrel/graph/families.hpp>

namespace netrel::benchmarks {
namespace {

void print_traffic(std::size_t side, const options& limits) {
  const graph<> g = grid_graph(side, side);
  auto& pool = dynamic_cast<detail::rank_pool&>(*limits.ranks);
  detail::supervisor guard(limits);
  const detail::kernel_plan plan =
      detail::plan_kernel(detail::make_problem(g, detail::terminal_flags(g, {})), {}, guard);
  const auto all = detail::weigh<double>(
      plan.kernel, [](detail::element_id) { return detail::weights<double>{0.9, 0.1}; });
  detail::frontier_sweep<detail::narrow_partition, double> sweep(plan.steps, all, guard, &pool);
  auto level = sweep.start();
  double state_steps = 0;
  std::size_t most_states = 0;
  for (std::size_t i = 0; i < plan.steps.steps.size(); ++i) {
    const std::size_t states = level.states.size() + level.states.on_other_ranks;
    state_steps += static_cast<double>(states);
    most_states = std::max(most_states, states);
    sweep.advance(level, i);
  }
  // The ranks send alike, so the first speaks for all.
  if (pool.rank() == 0)
    std::cout << most_states << ' ' << pool.bytes_sent() * pool.rank_count() / state_steps << '\n';
}

}  // namespace
}  // namespace netrel::benchmarks

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  const std::size_t side = argc > 1 ? std::stoul(argv[1]) : 13;
  netrel::on_ranks(MPI_COMM_WORLD,
                   [&](const netrel::options& limits) { netrel::benchmarks::print_traffic(side, limits); },
                   {.engine = netrel::engine::frontier});
  MPI_Finalize();
}
