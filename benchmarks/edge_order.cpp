// Prints a network's links in the best order that a long search finds, as "a b up-probability", for a peer
// that needs to be handed one. Parallel links are combined, because such a peer would drop them.
//
//     edge_order FILE UP [TERMINAL...]

#include <iomanip>
#include <iostream>
#include <map>
#include <span>

#include <netrel/engine/frontier/frontier_schedule.hpp>
#include <netrel/engine/order/find_order.hpp>
#include <netrel/graph/detail/simple_graph.hpp>
#include <netrel/graph/terminals.hpp>
#include <netrel/io/read.hpp>

int main(int argc, char** argv) try {
  using namespace netrel;
  const std::span<char*> args(argv, static_cast<std::size_t>(argc));
  if (args.size() < 3) throw input_error("usage: edge_order FILE UP [TERMINAL...]");
  const network net = read_network(args[1]);
  const probability<double> link = probability_cast<double>(up(parse_probability(args[2])));
  std::vector<vertex_id> chosen;
  for (const char* name : args.subspan(3)) chosen.push_back(net.node(name));
  std::map<std::pair<vertex_id, vertex_id>, std::size_t> copies;
  for (const edge& e : net.topology.edges()) ++copies[std::minmax(e.u, e.v)];

  const detail::problem p = detail::make_problem(
      detail::simplified(net), detail::terminal_flags(net, chosen.empty() ? terminals() : terminals(chosen)));
  const detail::adjacency arcs(p.structure);
  detail::supervisor guard({});
  const detail::vertex_order order = detail::find_order(p, arcs, 1e5, 5e9, guard);
  for (const detail::sweep_step& step :
       detail::frontier_schedule(p, arcs, order.vertices, detail::goal::all_vertices).steps) {
    if (step.kind != detail::action::join && step.kind != detail::action::hand_over) continue;
    const auto [u, v] = p.structure.edges()[step.subject];
    std::cout << net.topology.label(u) << ' ' << net.topology.label(v) << ' ' << std::setprecision(17)
              << detail::any_of(link, copies[std::minmax(u, v)]).up << '\n';
  }
} catch (const std::exception& problem) {
  std::cerr << problem.what() << '\n';
  return 2;
}
