// Prints what each exact plan of a network expects to take on one thread, and what it then takes. A line has
// the question, the engine, the two times in seconds, and whether the work was finished or stopped.
//
//     forecast SECONDS FILE [NODES]

#include <algorithm>
#include <chrono>
#include <functional>
#include <iostream>
#include <span>
#include <string>

#include <netrel/engine/order/greedy_order.hpp>
#include <netrel/exact/reliability.hpp>
#include <netrel/io/read.hpp>
#include <netrel/service/service.hpp>

namespace {

using namespace netrel;

struct timed_plan {
  engine method = engine::automatic;
  double expected = 0;
  double taken = 0;
  bool is_finished = false;
};

/// The time counts from the end of the planning. Work is stopped after `most_seconds`, and is not started if
/// it expects to take ten times that.
timed_plan time_plan(const std::function<engine(const options&)>& solve, double most_seconds) {
  using clock = std::chrono::steady_clock;
  timed_plan found;
  clock::time_point planned = clock::time_point::max();
  const auto elapsed = [&] { return std::chrono::duration<double>(clock::now() - planned).count(); };
  stop_source stop;
  const auto watch = [&](const progress_report& report) {
    if (report.stage == "planned") {
      found.expected = report.expected_seconds;
      planned = clock::now();
    }
    if (report.expected_seconds > 1e3 * most_seconds || found.expected > 10 * most_seconds ||
        elapsed() > most_seconds)
      stop.request_stop();
    if (stop.stop_requested()) found.expected = std::max(found.expected, report.expected_seconds);
  };
  try {
    found.method = solve({.threads = 1, .stop = stop.get_token(), .progress = watch});
    found.is_finished = true;
  } catch (const limit_error&) {
    found.is_finished = false;
  }
  found.taken = std::max(0.0, elapsed());
  return found;
}

/// Quick work is timed a few times, since its first run mostly fills the caches.
void print_plan(const std::string& asked, const std::function<engine(const options&)>& solve,
                double most_seconds) {
  timed_plan found = time_plan(solve, most_seconds);
  for (int i = 0; i < 4 && found.is_finished && found.taken < 1e-3; ++i)
    found.taken = std::min(found.taken, time_plan(solve, most_seconds).taken);
  std::cout << asked << '\t' << to_string(found.method) << '\t' << found.expected << '\t' << found.taken
            << '\t' << (found.is_finished ? "finished" : "stopped") << '\n';
}

}  // namespace

int main(int argc, char** argv) try {
  const std::span<char*> args(argv, static_cast<std::size_t>(argc));
  if (args.size() < 3) throw input_error("usage: forecast SECONDS FILE [NODES]");
  const double most_seconds = std::stod(args[1]);
  read_options how;
  how.ignore_directions = true;
  if (args.size() > 3) how.nodes = args[3];
  const network net = read_network(args[2], how);
  const graph<>& g = net.topology;
  const detail::adjacency arcs(g);
  const vertex_id far = detail::farthest_from(arcs, 0);
  const terminals pair{far, detail::farthest_from(arcs, far)};
  for (const std::string chance : {"0.1", "0.001"}) {
    const probability<double> link = down(std::stod(chance));
    print_plan(
        "All terminals, down " + chance,
        [&](const options& limits) { return reliability(g, link, limits).engine; }, most_seconds);
    print_plan(
        "Two terminals, down " + chance,
        [&](const options& limits) { return reliability(g, link, pair, limits).engine; }, most_seconds);
  }
  const sources supply = net.source_nodes.empty() ? sources{0} : sources(net.source_nodes);
  const auto serve = [&](const options& limits) {
    std::ignore = service(g, down(0.001), supply, limits);
    return engine::tree;
  };
  print_plan("Service", serve, most_seconds);
} catch (const std::exception& problem) {
  std::cerr << problem.what() << '\n';
  return 2;
}
