// The links of a file that cause the most downtime.
//
//     weak_links examples/networks/island.gml

#include <iostream>

#include <netrel/exact/importance.hpp>
#include <netrel/io/read.hpp>

int main(int argc, char** argv) try {
  using namespace netrel;
  if (argc != 2) throw input_error("usage: weak_links FILE");
  const network net = read_network(argv[1]);
  const importance_result<double> found = importance(net);
  std::cout << "down for " << found.reliability.down * 8760 << " hours a year\n";
  for (edge_id id = 0; id < found.links.size(); ++id) {
    const auto [u, v] = net.topology.edges()[id];
    const double share = found.links[id].criticality;
    if (share > 0.001)
      std::cout << net.node_name(u) << " - " << net.node_name(v) << ": " << 100 * share << "%\n";
  }
} catch (const std::exception& problem) {
  std::cerr << problem.what() << '\n';
  return 2;
}
