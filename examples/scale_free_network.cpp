// Degrees that follow a power law with exponent 2.5, as CSV: the giant component's share against the links'
// chance of being up. Without a largest degree there is no threshold.

#include <iostream>

#include <netrel/random/degree_distribution.hpp>

int main() {
  using netrel::degree_distribution;
  const degree_distribution pure = degree_distribution::power_law(2.5);
  const degree_distribution bounded = degree_distribution::bounded_power_law(2.5, 1, 100);
  const degree_distribution cut_off = degree_distribution::power_law_with_cutoff(2.5, 10);
  std::cout << "# thresholds: " << pure.threshold().value_or(1) << ", " << bounded.threshold().value_or(1)
            << ", " << cut_off.threshold().value_or(1) << "\nlink_up,pure,up_to_100,cut_off_at_10\n";
  for (int step = 0; step <= 50; ++step) {
    const netrel::probability<double> link = netrel::up(step / 50.0);
    std::cout << link.up << ',' << pure.giant_component_share(link) << ','
              << bounded.giant_component_share(link) << ',' << cut_off.giant_component_share(link) << '\n';
  }
}
