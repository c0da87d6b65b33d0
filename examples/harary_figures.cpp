// Figures 2 to 4 of Weichenberg, Chan and Medard as CSV: the bounds for H(10, 3) beside the exact curves.

#include <cmath>
#include <iostream>

#include <netrel/bounds/general_bounds.hpp>
#include <netrel/bounds/harary_bounds.hpp>
#include <netrel/bounds/worst_pair.hpp>

int main() {
  using namespace netrel;
  using enum harary_formula;
  constexpr std::size_t n = 10;
  constexpr std::size_t degree = 3;
  const graph<> g = harary_graph(n, degree);
  std::cout << "link_down,link_up,"
               "all_down,all_simple_lower,all_lower_5,all_upper_6,all_sum_13,all_closed_14,"
               "pair_down,pair_simple_lower,pair_lower_7,pair_upper_7,pair_sum_15,pair_closed_16,"
               "all_up,all_lower_8,all_upper_9,pair_up,pair_lower_17,"
               "all_proved,pair_proved\n";
  for (int step = -30; step <= 30; ++step) {  // evenly in the logarithm of the odds, which shows both ends
    const probability<double> link = down(1 / (1 + std::pow(10, -step / 10.0)));
    const probability<double> all = reliability(g, link);
    const pair_reliability<double> pair = worst_pair_reliability(g, link);
    const terminals ends{pair.s, pair.t};
    const reliability_bounds<double> all_cuts = cut_bounds(g, link);
    const reliability_bounds<double> pair_cuts = cut_bounds(g, link, ends);
    const reliability_bounds<double> trees = spanning_tree_bounds(g, link);
    // The degree is odd, so the printed formulas are approximations here, and not proved bounds.
    const auto printed = [&](harary_formula formula) {
      return harary_approximation(n, degree, link, formula).down;
    };
    std::cout << link.down;
    for (const double value : {link.up,
                               all.down,
                               regular_graph_bounds(g, link).unreliability_lower(),
                               all_cuts.unreliability_lower(),
                               all_cuts.unreliability_upper(),
                               printed(all_terminal_sum),
                               printed(all_terminal_closed_form),
                               pair.down,
                               regular_graph_bounds(g, link, ends).unreliability_lower(),
                               pair_cuts.unreliability_lower(),
                               pair_cuts.unreliability_upper(),
                               printed(pair_sum),
                               printed(pair_closed_form),
                               all.up,
                               trees.lower.up,
                               trees.upper.up,
                               pair.up,
                               harary_bounds(n, degree, link, pair_diameter).lower.up,
                               harary_bounds(n, degree, link).unreliability_upper(),
                               harary_bounds(n, degree, link, pair_sum).unreliability_upper()}) {
      std::cout << ',' << value;
    }
    std::cout << '\n';
  }
}
