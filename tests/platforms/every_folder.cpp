// One call into each folder, against closed forms. CI builds this for each platform of
// docs/reference/packaging.md.

#ifdef _WIN32
#include <windows.h>
#endif

#include <cmath>
#include <iostream>
#include <sstream>

#include <netrel/netrel.hpp>

namespace netrel::platform_test {

int failures = 0;

void expect(bool holds, const char* what) {
  if (holds) return;
  std::cout << "failed: " << what << '\n';
  ++failures;
}

bool is_close(double got, double expected, double tolerance = 1e-12) {
  return std::abs(got / expected - 1) < tolerance;
}

template <class Error, class Action>
bool throws(Action action) {
  try {
    static_cast<void>(action());
  } catch (const Error&) {
    return true;
  }
  return false;
}

constexpr double petersen_at_nine_tenths = 0.988566914643696;

void check_values(const network& net) {
  stop_source stop;
  stop.request_stop();
  expect(throws<limit_error>([&] { return reliability(net, up(0.9), {.stop = stop.get_token()}); }), "core");
  expect(count_spanning_trees(net) == 2000, "graph");
  expect(is_close(reliability(make_model(net.topology, up(0.9))).up, petersen_at_nine_tenths), "model");
  for (const engine method : {engine::frontier, engine::subsets, engine::pivotal})
    expect(is_close(reliability(net, up(0.9), {.engine = method}).up, petersen_at_nine_tenths), "engine");
  expect(reliability_polynomial(grid_graph(4, 4), {.threads = 2, .engine = engine::planar}).f_form()[9] ==
             100'352,
         "residues");
  expect(is_close(reliability(grid_graph(9, 9), down(1e-20), {.threads = 2}).down, 4e-40), "order");
  expect(is_close(importance(net, down(1e-20)).links[0].birnbaum, 2e-40, 1e-9), "exact");
  expect(count_minimum_cuts(net) == 10, "cuts");
  expect(is_close(estimate_reliability(net, up(0.9), {.limits = {.threads = 2}}).down,
                  1 - petersen_at_nine_tenths, 0.05),
         "sampling");
  expect(is_close(service(grid_graph(6, 6), down(1e-20), sources{0}).nodes.back().down, 2e-40), "service");
  expect(is_close(expected_loss(
                      make_model(net.topology, down(0.1)),
                      [](const network_state& state) { return state.link_is_up(0) || state.link_is_up(1); })
                      .down,
                  0.01),
         "rules");
  expect(is_close(complete_graph_reliability(4, up(0.9)).all_connected.up, 0.995814), "random");
  expect(is_close(network_lifetime(cycle_graph(3), [](double t) { return -std::expm1(-t); }).mean(), 5.0 / 6,
                  1e-8),
         "lifetime");
  expect(is_close(required_link_probability(path_graph(3), up(0.81)).value_or(up(1)).up, 0.9, 1e-10),
         "design");
}

void check_guarantees(const network& net) {
  const auto enclose = [&] { return enclose_reliability(net, down(0.1), {.limits = {.threads = 1}}); };
  const auto serve = [&] { return enclose_service(net, down(0.1), sources{0}); };
  const auto bound = [&] { return tightest_bounds(net, down(0.1)); };
  const auto design = [] { return design_topology(6, down(0.1), up(0.9)); };
#ifdef __FAST_MATH__
  expect(throws<hypothesis_error>(enclose) && throws<hypothesis_error>(bound) &&
             throws<hypothesis_error>(design) && throws<hypothesis_error>(serve),
         "refusal");
#else
  expect(is_close(enclose().lower.up, petersen_at_nine_tenths, 1e-6) &&
             bound().lower.up < petersen_at_nine_tenths,
         "bounds");
  expect(serve().converged, "enclosed service");
  expect(design().has_value(), "a proved design");
  expect(
      is_close(study::best_reliability(make_model(net.topology, up(0.9))).value.up, petersen_at_nine_tenths),
      "study");
  std::ostringstream page;
  write_report(page, net, up(0.9));
  expect(page.str().find("98.857%") != std::string::npos, "report");
#endif
}

}  // namespace netrel::platform_test

int main() {
  using namespace netrel;
  std::stringstream file;
  write_network(file, network::from_graph(petersen_graph()), file_format::graphml);
  const network net = read_network(file);
  platform_test::check_values(net);
  platform_test::check_guarantees(net);
  return platform_test::failures;
}
