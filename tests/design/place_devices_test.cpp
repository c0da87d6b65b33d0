#include <netrel/design/place_devices.hpp>

#include "support/devices.hpp"

namespace netrel::test {
namespace {

std::vector<device<rational>> with_device(std::vector<device<rational>> all, const device<rational>& added) {
  std::erase_if(all, [&](const device<rational>& d) { return d.link == added.link && d.node == added.node; });
  all.push_back(added);
  return all;
}

/// By enumeration. The cases have one customer at each node with a demand.
double loss_with(device_case c, std::vector<device<rational>> devices, device_goal goal) {
  c.set_devices(std::move(devices));
  const std::vector<outage_parts<rational>> switched = device_definition{c.whole}.switching();
  rational sum;
  for (vertex_id v = 0; v < switched.size(); ++v) {
    const rational sustained = c.chance_of({v}).down + switched[v].sustained.unavailability;
    sum += goal == device_goal::saidi
               ? rational(c.demands[v] == 0 ? 0 : sustained)
               : rational(c.demands[v] * (sustained + switched[v].momentary.unavailability));
  }
  return to_double(sum);
}

}  // namespace

TEST_CASE("each device that is chosen is the best of all candidates") {
  int chosen = 0;
  for (unsigned seed = 0; seed < 90; ++seed) {
    CAPTURE(seed);
    device_case c(seed, 5);
    // What is always down would leave no time for switching.
    for (std::vector<probability<rational>>* chances : {&c.links, &c.nodes}) {
      for (probability<rational>& p : *chances) p = down(rational(p.down / 4));
    }
    std::tie(c.whole.links, c.whole.nodes) = std::tie(c.links, c.nodes);
    const device_goal goal = seed % 2 == 0 ? device_goal::saidi : device_goal::unserved_demand;
    const std::vector<device<rational>> offers = random_devices(c.g, seed + 1, 10);
    std::vector<device_candidate<double>> candidates;
    candidates.reserve(offers.size());
    for (const device<rational>& d : offers)
      candidates.push_back({{d.link, d.node, to_double(d.switching_time), d.is_tie},
                            1.0 + static_cast<double>(candidates.size() % 3)});
    const device_plan<double> plan = greedy_device_additions(in_double(c.whole), candidates, 2, goal);
    std::vector<device<rational>> devices = c.whole.devices.value();
    for (std::size_t round = 0; round < std::min<std::size_t>(2, plan.additions.size() + 1); ++round) {
      const double now = loss_with(c, devices, goal);
      std::vector<double> merits;
      merits.reserve(offers.size());
      for (std::size_t i = 0; i < offers.size(); ++i)
        merits.push_back((now - loss_with(c, with_device(devices, offers[i]), goal)) / candidates[i].cost);
      const double own = round < plan.additions.size() ? merits[plan.additions[round].candidate] : 0;
      CHECK(std::all_of(merits.begin(), merits.end(),
                        [&](double merit) { return merit <= own + 1e-11 * now; }));
      if (round == plan.additions.size()) break;
      devices = with_device(devices, offers[plan.additions[round].candidate]);
      CHECK(own > 0);
      CHECK(relative_error(plan.additions[round].expected_unserved_demand,
                           loss_with(c, devices, device_goal::unserved_demand)) < 1e-12);
      ++chosen;
    }
  }
  CHECK(chosen > 40);
}

TEST_CASE("greedy valves on a line come close to the best set, and a ring takes none") {
  // A fault stops all from the start of its section on, so to first order the loss is a sum over sections.
  network_model<> line = make_model(path_graph(13), down(1e-9));
  line.sources = {0};
  const auto loss = [](int a, int b) { return a * 13 + (b - a) * (12 - a) + (12 - b) * (12 - b); };
  int least = loss(0, 0);
  for (int a = 0; a <= 12; ++a) {
    for (int b = a; b <= 12; ++b) least = std::min(least, loss(a, b));
  }
  const device_plan<double> plan =
      greedy_device_additions(line, free_link_ends(line), 2, device_goal::unserved_demand);
  CHECK(relative_error(plan.before.expected_unserved_demand, 12 * 13e-9) < 1e-7);
  CHECK(relative_error(plan.additions.at(0).expected_unserved_demand, loss(6, 12) * 1e-9) < 1e-7);
  CHECK(plan.additions.at(1).expected_unserved_demand < 1.05 * least * 1e-9);
  network_model<> ring = make_model(cycle_graph(5), down(1e-3));
  ring.sources = {0};
  CHECK(greedy_device_additions(ring, free_link_ends(ring), 1).additions.empty());
  CHECK_THROWS_AS(greedy_device_additions(ring, {{{0, 3}}}, 1), input_error);
}

TEST_CASE("a new link is a section of its own, or a tie") {
  network_model<> model = detail::make_model_with(path_graph(3), down(0.01), {0, 0, 1}, {{0.001, 0.001}});
  model.sources = {0};
  model.devices = {{0, 0}, {0, 1}, {1, 1}, {1, 2}};
  const auto left_by = [&](std::optional<double> tie_time) {
    return greedy_service_additions(model, {{0, 2, down(0.1), 1, 0.5, tie_time}}, 1).at(0).reliability.down;
  };
  CHECK(relative_error(left_by(std::nullopt), 0.1 * (1 - 0.99 * 0.99)) < 1e-14);
  CHECK(relative_error(left_by(2), 0.1 * (1 - 0.99 * 0.99) + 2 * 2 * 0.00099) < 1e-14);
}

}  // namespace netrel::test
