// Figures 1 and 2 of Yano and Wadayama as CSV: the mean unreliability of all graphs with 12 edges on 6 and
// on 7 vertices, between its bounds.

#include <cmath>
#include <iostream>

#include <netrel/random/ensemble.hpp>

int main() {
  using namespace netrel;
  std::cout << "vertices,link_down,exact,lower,upper,lower_as_printed\n";
  for (const graph_ensemble ensemble : {graph_ensemble(6, 12), graph_ensemble(7, 12)}) {
    for (int step = -40; step <= -3; ++step) {
      const probability<double> link = down(std::pow(10, step / 10.0));
      const reliability_bounds<double> bounds = ensemble.mean_reliability_bounds(link);
      std::cout << ensemble.vertex_count() << ',' << link.down << ',' << ensemble.mean_reliability(link).down
                << ',' << bounds.unreliability_lower() << ',' << bounds.unreliability_upper() << ','
                << ensemble.lower_bound_as_printed(link).down << '\n';
    }
  }
}
