// One network in three kinds of arithmetic.

#include <iostream>

#include <netrel/exact/reliability.hpp>
#include <netrel/exact/reliability_polynomial.hpp>
#include <netrel/graph/families.hpp>

int main() {
  using namespace netrel;
  const graph<> g = grid_graph(3, 3);
  std::cout << "unreliability at down = 1e-9: " << reliability(g, down(1e-9)).down << '\n'
            << "corner to corner at up = 9/10: " << reliability(g, up(rational(9, 10)), terminals{0, 8}).up
            << '\n'
            << "R(p) = " << reliability_polynomial(g) << '\n';
}
