// Prints the seconds for a plain call of `reliability` and of `service`, and then for each of 1,000 cases of
// a prepared network, with its planning. In each case, every link is down with a chance of its own near DOWN.
//
//     prepared DOWN FILE NODES

#include <algorithm>
#include <chrono>
#include <functional>
#include <iostream>
#include <random>
#include <span>
#include <string>

#include <netrel/io/read.hpp>
#include <netrel/service/prepared_network.hpp>

namespace {

double median_seconds(const std::function<void()>& work) {
  std::vector<double> times;
  for (int i = 0; i < 5; ++i) {
    const auto start = std::chrono::steady_clock::now();
    work();
    times.push_back(std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  std::sort(times.begin(), times.end());
  return times[times.size() / 2];
}

}  // namespace

int main(int argc, char** argv) try {
  using namespace netrel;
  const std::span<char*> args(argv, static_cast<std::size_t>(argc));
  if (args.size() != 4) throw input_error("usage: prepared DOWN FILE NODES");
  const double typical = std::stod(args[1]);
  network_model<> model = read_network(args[2], {.nodes = args[3]}).model({.links = down(typical)});
  std::vector<failure_case<>> cases(1000);
  std::mt19937 random(1);
  std::uniform_real_distribution<double> chance(typical / 2, 3 * typical / 2);
  for (failure_case<>& one : cases)
    std::generate_n(std::back_inserter(one.links), model.links.size(), [&] { return down(chance(random)); });
  model.links = cases[0].links;
  const auto count = static_cast<double>(cases.size());
  std::cout << "reliability " << median_seconds([&] { std::ignore = reliability(model); }) << ' '
            << median_seconds([&] { std::ignore = prepared_network(model).reliability_in_each(cases); }) /
                   count
            << "\nservice " << median_seconds([&] { std::ignore = service(model); }) << ' '
            << median_seconds([&] { std::ignore = prepared_network(model).service_in_each(cases); }) / count
            << '\n';
} catch (const std::exception& problem) {
  std::cerr << problem.what() << '\n';
  return 2;
}
