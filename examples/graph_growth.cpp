// Grows K4 less an edge one link at a time, and prints P_1, P_2, ...: the chance that k failures disconnect
// it.

#include <iostream>

#include <netrel/lifetime/growing_graph.hpp>

int main() {
  netrel::growing_graph g;
  const auto show = [&g](const char* name) {
    const netrel::k_out_of_n_system system = g.system();
    std::cout << name << ':';
    for (std::size_t k = 1; k <= system.unit_count(); ++k)
      std::cout << ' ' << system.failure_distribution()[k];
    std::cout << "; mean time to failure " << system.mean_time_to_failure().value_or(0) << '\n';
  };
  g.add_pendant(0);
  show("edge");
  g.add_pendant(1);
  show("path");
  g.add_chord(0, 2);
  show("triangle");
  g.add_pendant(2);
  show("triangle with a pendant edge");
  g.add_chord(3, 0);
  show("K4 less an edge");
}
