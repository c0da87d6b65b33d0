#include <netrel/core/big_number.hpp>
#include <netrel/exact/reliability.hpp>

int main() {
  using netrel::rational;
  const netrel::graph<> triangle{{0, 1}, {1, 2}, {2, 0}};
  return netrel::reliability(triangle, netrel::up(rational(9, 10))).up == rational(972, 1000) ? 0 : 1;
}
