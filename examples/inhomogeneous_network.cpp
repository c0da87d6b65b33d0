// Five nodes whose links wear out at different rates, as CSV: the assessment by percolation beside the exact
// reliability, and each link's chance of working. The assessment estimates the survival of a giant component,
// and is no bound on the reliability.

#include <iostream>
#include <vector>

#include <boost/math/distributions/exponential.hpp>

#include <netrel/lifetime/network_lifetime.hpp>
#include <netrel/random/degree_distribution.hpp>

int main() {
  using namespace netrel;
  const graph<> g{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 4}, {2, 3}, {2, 4}, {3, 4}};
  std::vector<boost::math::exponential> links;
  for (const double rate : {0.1, 0.25, 0.15, 0.05, 0.3, 0.2, 0.1, 0.4}) links.emplace_back(rate);

  const double threshold = degree_distribution::of(g).threshold().value_or(1);
  const lifetime_distribution exact = network_lifetime(g, links);
  const lifetime_distribution assessed = giant_component_lifetime(threshold, links.size(), links);
  std::cout << "time,reliability,assessment";
  for (const edge& e : g.edges()) std::cout << ",link_" << e.u << '_' << e.v;
  std::cout << '\n';
  for (int step = 0; step <= 60; ++step) {
    const double time = step / 4.0;
    std::cout << time << ',' << exact(time).up << ',' << assessed(time).up;
    for (const boost::math::exponential& link : links) std::cout << ',' << cdf(complement(link, time));
    std::cout << '\n';
  }
}
