#include <netrel/graph/families.hpp>
#include <netrel/study/choice.hpp>

#include "support/whole_model.hpp"

namespace netrel::test {
namespace {

using study::method;

network_model<> fed_from_a_corner(const graph<>& g, double link_down) {
  network_model<> model = make_model(g, down(link_down));
  model.sources = {0};
  return model;
}

/// Stand-ins that only count work, in seconds.
struct scripted_methods {
  double bounds_work;
  std::optional<study::detail::precision> bounds;
  double exact_work;
  double exact_spent = 0;
  std::uint64_t samples = 0;

  study::choice choose() {
    const auto solve = [this](const options& limits) {
      for (int step = 0; step < 1000; ++step) {
        detail::supervisor(limits).spend(exact_work * 1e6);
        exact_spent += exact_work / 1000;
      }
    };
    const auto enclose = [this](const options& limits) {
      detail::supervisor(limits).spend(bounds_work * 1e9);
      if (!bounds) throw limit_error(limit::size, "too wide");
      return *bounds;
    };
    const auto sample = [this](const options&, std::uint64_t most) {
      samples = most;
      return study::detail::precision{true, 0.04};
    };
    return study::detail::choose({solve, enclose, sample, 1000}, {});
  }
};

}  // namespace

TEST_CASE("the exact value gets as much work as the bounds took, and a quarter of a second") {
  for (const double bounds : {0.0, 0.1, 10.0}) {
    scripted_methods cheap{bounds, {{true, 1e-3}}, bounds + 0.24};
    CHECK(cheap.choose().method == method::exact);
    scripted_methods dear{bounds, {{true, 1e-3}}, 50};
    CHECK((dear.choose().method == method::enclosure && dear.exact_spent < bounds + 0.251 &&
           dear.samples == 0));
  }
  scripted_methods nothing_left_out{1, {{true, 0}}, 1};
  CHECK((nothing_left_out.choose().method == method::exact && nothing_left_out.exact_spent == 0));
}

TEST_CASE("sampling takes over only where it knows more than the bounds") {
  scripted_methods close{1, {{false, 0.01}}, 50};
  const study::choice kept = close.choose();
  CHECK((kept.method == method::enclosure && !kept.converged && close.samples == 0));
  scripted_methods wide{1, {{false, 3}}, 50};
  CHECK((wide.choose().method == method::estimate && wide.samples == 1'250'000));
  scripted_methods none{0, std::nullopt, 50};
  CHECK(none.choose().method == method::estimate);
}

TEST_CASE("whatever is chosen agrees with enumeration") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const mixed_case c(seed);
    const network_model<> model = make_model(c.g, c.model<double>());
    const study::chosen_reliability whole = study::best_reliability(model, {c.chosen, c.supply()});
    CHECK((whole.method == method::exact && !whole.bounds &&
           relative_error(whole.value, c.chance_of(c.chosen.in(c.g))) < 1e-13));
    const study::chosen_service served = study::best_service(model, {.sources = c.supply()});
    REQUIRE((served.method == method::exact && served.converged && !served.bounds));
    rational total = 0;
    for (vertex_id v = 0; v < c.nodes.size(); ++v) {
      const probability<rational> own = c.chance_of({v});
      CHECK(relative_error(served.nodes[v], own) < 1e-13);
      total += own.down;
    }
    const study::chosen_blame blamed = study::best_blame(model, {.sources = c.supply()});
    CHECK((blamed.error == 0 && relative_error(blamed.expected_unserved_demand, to_double(total)) < 1e-13));
  }
}

TEST_CASE("a wide network gets bounds, whose total meets the tolerance however small it is") {
  // Each of the other three corners is cut off with q^2, and the source's own corner cuts off all others.
  const double q = 1e-8;
  const study::chosen_service served = study::best_service(fed_from_a_corner(grid_graph(20, 20), q));
  REQUIRE((served.method == method::enclosure && served.converged));
  const demand_bounds total = unserved_bounds(served.bounds.value_or(service_enclosure()));
  CHECK((relative_error(total.lower, 402 * q * q) < 1e-3 && relative_error(total.upper, 402 * q * q) < 1e-3));
}

TEST_CASE("a network that is too wide for bounds is sampled") {
  network_model<> model = fed_from_a_corner(complete_graph(80), 0);
  model.nodes.assign(80, down(0.25));
  const study::chosen_service served = study::best_service(model);
  CHECK((served.method == method::estimate && served.converged && !served.bounds));
  CHECK(relative_error(served.nodes[1].up, 0.75 * 0.75) < 0.05);
  CHECK(throws_with<limit_error>([&] { return study::best_blame(model); }, {}));
}

TEST_CASE("at a limit the choice returns the best that it has") {
  network_model<> model = fed_from_a_corner(grid_graph(20, 20), 0.01);
  model.rates.links.assign(model.links.size(), 1);
  for (const study::choice_options& wanted :
       {study::choice_options{.tolerance = 1e-12, .patience = 0.5},
        study::choice_options{.tolerance = 1e-12, .limits = {.max_memory = 30'000'000}}}) {
    const study::chosen_service served = study::best_service_outages(model, {}, wanted);
    REQUIRE((served.method == method::enclosure && !served.converged && served.has_frequencies));
    // Each of two opposite corners is cut off with 1e-4 by its own links, and with 2e-6 by three.
    CHECK(relative_error(served.nodes.back().down, 2.04e-4) < 0.01);
  }
}

TEST_CASE("what is repaired at once has no bounds, and is solved exactly") {
  network_model<> model = fed_from_a_corner(path_graph(3), 0);
  model.rates.links = {2, 3};
  const study::chosen_service served = study::best_service_outages(model);
  CHECK((served.method == method::exact && served.nodes[2].failure_frequency == 5));
}

}  // namespace netrel::test
