#include <netrel/bounds/worst_pair.hpp>
#include <netrel/exact/risk_worth.hpp>
#include <netrel/service/likeliest_cuts.hpp>
#include <netrel/service/pairs.hpp>
#include <netrel/service/sections.hpp>
#include <netrel/study/choice.hpp>
#include <netrel/study/detail/number_types.hpp>

#include "support/devices.hpp"

namespace netrel::test {
namespace {

/// Too large to enumerate, with a source or two, and in some seeds with one-way links and risks.
network_model<rational> switched_mesh(unsigned seed) {
  std::mt19937 random(seed);
  const auto below = [&](std::size_t count) { return static_cast<std::uint32_t>(random() % count); };
  network_model<rational> model{graph<>(24)};
  for (vertex_id v = 1; v < 24; ++v) model.topology.add_edge(v - 1 - below(std::min(v, 4U)), v);
  for (unsigned extra = seed % 14; extra > 0; --extra) model.topology.add_edge(below(24), below(24));
  for (edge_id id = 0; id < model.topology.edge_count(); ++id) {
    if (below(3) < seed % 4) model.topology.make_one_way(id);
    model.links.push_back(down(rational(1, 1U << (8 + below(8)))));
    model.rates.links.emplace_back(1 + below(3), 8);
  }
  model.nodes.assign(24, down(rational(1, 4096)));
  model.rates.nodes.assign(24, rational(1, 16));
  for (unsigned r = 0; r < seed % 5 / 2; ++r) {
    model.risks.push_back({down(rational(1, 512)), {below(23), below(23)}, {below(24)}});
    model.rates.risks.emplace_back(1, 4);
  }
  model.sources = {0, seed % 2 == 0 ? 0 : below(24)};
  model.momentary_time = {1, 2000};
  model.devices = random_devices(model.topology, 3 * seed + 1, 2 + seed % 8);
  return model;
}

/// Source 0 feeds 1 and 2 through a breaker and a switch, and source 3 stands behind a tie. The unit is an
/// hour.
network_model<rational> small_feeder() {
  network_model<rational> model =
      make_model(path_graph(4), std::vector{down(rational(1, 100)), down(rational(1, 50)), up(rational(1))});
  model.rates.links = {rational(1, 396), rational(1, 490), 0};  // repairs take 4 and 10 hours
  model.sources = {0, 3};
  model.customers = {0, 1, 3, 0};
  model.devices = {{0, 0}, {1, 1, rational(1, 60)}, {2, 2, 6, true}};
  model.momentary_time = {1, 12};
  return model;
}

}  // namespace

TEST_CASE("a small feeder has the figures that one works out by hand") {
  // The first link stops node 1 for its repair, and node 2 until the tie or the repair, which is sooner.
  const std::vector<outages<rational>> nodes = service_outages(small_feeder());
  CHECK(nodes[1].parts.value().repair.unavailability == rational(1, 100));
  CHECK(nodes[1].parts.value().momentary.frequency == rational(1, 500));
  CHECK(nodes[1].down == rational(1, 100) + rational(1, 500 * 60));
  CHECK(nodes[2].parts.value().sustained.unavailability == rational(4, 400));
  CHECK(nodes[2].failure_frequency == rational(1, 500) + rational(1, 400));
  const supply_indices<rational> found = indices_of(nodes, 8760, {}, small_feeder().customers);
  CHECK(found.maifi == rational(8760, 500) / 4);
  CHECK(found.saifi == 8760 * (rational(1, 400) + 3 * nodes[2].failure_frequency) / 4);
  CHECK(found.saidi == 8760 * (rational(1, 100) + 3 * rational(3, 100)) / 4);
}

TEST_CASE("switching is what a search for each fault and time gives") {
  for (unsigned seed = 0; seed < 120; ++seed) {
    CAPTURE(seed);
    const network_model<rational> model = switched_mesh(seed);
    const std::vector<outage_parts<rational>> truth = device_definition{model}.switching();
    const std::vector<outage_parts<double>> found =
        detail::switching_of(in_double(model), {}, detail::supervisor({})).nodes;
    for (vertex_id v = 0; v < truth.size(); ++v) {
      for (const auto& kind : {std::pair(found[v].sustained, truth[v].sustained),
                               std::pair(found[v].momentary, truth[v].momentary)}) {
        REQUIRE(relative_error(kind.first.unavailability, to_double(kind.second.unavailability)) < 1e-14);
        REQUIRE(relative_error(kind.first.frequency, to_double(kind.second.frequency)) < 1e-14);
      }
    }
  }
}

TEST_CASE("sections have the members, the devices and the losses of their definition") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const network_model<rational> model = switched_mesh(seed);
    const device_definition truth{model};
    std::uint64_t all = 0;
    for (const section<double>& one : sections(in_double(model))) {
      std::uint64_t members = 0;
      for (const edge_id id : one.links) members |= subsets(id);
      for (const vertex_id v : one.nodes) members |= subsets(truth.links + v);
      std::vector<std::size_t> closing;
      for (std::size_t i = 0; i < model.devices.value().size(); ++i) {
        const device<rational>& d = model.devices.value()[i];
        if (has(members, d.link) != has(members, truth.links + d.node)) closing.push_back(i);
      }
      REQUIRE((members == truth.zone(members & (~members + 1), 1) && (all & members) == 0));
      REQUIRE(std::is_permutation(closing.begin(), closing.end(), one.devices.begin(), one.devices.end()));
      REQUIRE(one.demand_lost ==
              static_cast<double>(size_of(truth.served(0, 1) & ~truth.served(members, 1))));
      all |= members;
    }
    CHECK(size_of(all) == truth.elements);
  }
}

TEST_CASE("devices give what enumeration does, in every method") {
  for (unsigned seed = 0; seed < 143; ++seed) {
    CAPTURE(seed);
    const device_case c(seed);
    const network_model<> model = in_double(c.whole);
    const probability<rational> whole = c.chance_of(c.chosen.in(c.g));
    CHECK(reliability(c.whole, {c.chosen}).up == whole.up);
    CHECK(relative_error(reliability(model, {c.chosen}), whole) < 1e-13);
    CHECK(lies_within(enclose_reliability(model, {c.chosen}), whole));
    const estimate drawn = estimate_reliability(
        model, {c.chosen}, {.tolerance = 0.1, .seed = seed, .max_samples = 1024, .method = sampler::plain});
    CHECK(std::abs(drawn.down - to_double(whole.down)) <= 4.5 * drawn.standard_error);
    const std::vector<probability<rational>> truth = c.nodes_in_all();
    const service_result<rational> exact = service(c.whole);
    const service_result<double> rounded = service(model);
    const service_enclosure enclosed = enclose_service(model);
    const service_estimate sampled = estimate_service(model, {}, {.seed = seed, .max_samples = 1024});
    for (vertex_id v = 0; v < truth.size(); ++v) {
      CHECK(exact.nodes[v] == truth[v]);
      CHECK(exact.parts[v].repair.unavailability == c.chance_of({v}).down);
      CHECK(relative_error(rounded.nodes[v].down, to_double(truth[v].down)) < 1e-13);
      CHECK((lies_within(enclosed.bounds[v], truth[v]) &&
             lies_within(enclosed.repair_bounds[v], c.chance_of({v}))));
      CHECK(std::abs(sampled.nodes[v].down - to_double(truth[v].down)) <=
            4.5 * sampled.nodes[v].standard_error);
    }
  }
}

TEST_CASE("with devices, importance, blame and frequency stay with the model's own elements") {
  for (unsigned seed = 0; seed < 66; ++seed) {
    CAPTURE(seed);
    const device_case c(seed, 5);
    const network_model<> model = in_double(c.whole);
    const std::vector<vertex_id> wanted = c.chosen.in(c.g);
    const rational whole = c.chance_of(wanted).down;
    const worth_result<double> worths = risk_worths(model, {c.chosen});
    const blame_result<rational> blamed = blame(c.whole);
    const blame_enclosure enclosed = enclose_blame(model);
    rational in_sections;
    for (std::size_t e = 0; e < c.all_elements().size(); ++e) {
      CAPTURE(e);
      const rational gain = c.gain_of(wanted, e);
      const rational without_it = whole - gain * c.all_elements()[e].down;
      CHECK(relative_error(of_element(worths, e).birnbaum, to_double(gain)) < 1e-9);
      if (without_it != 0)
        CHECK(relative_error(of_element(worths, e).risk_reduction_worth.value(),
                             to_double(whole / without_it)) < 1e-8);
      std::vector<outage_parts<rational>> own(c.nodes.size());
      device_definition{c.whole}.add_switching(e, own);
      rational avoidable;
      rational added;
      for (vertex_id v = 0; v < own.size(); ++v) {
        avoidable += c.demands[v] * (c.gain_of({v}, e) * c.all_elements()[e].down +
                                     own[v].sustained.unavailability + own[v].momentary.unavailability);
        added += c.demands[v] * (c.chance_of({v}, e, 0).down - c.chance_of({v}).down);
      }
      CHECK((of_element(blamed, e).avoidable == avoidable && of_element(blamed, e).added_if_down == added));
      CHECK(std::abs(of_element(enclosed, e).avoidable - to_double(avoidable)) <=
            enclosed.error + 1e-13 * enclosed.expected_unserved_demand);
      in_sections += e < c.first_risk() ? avoidable : 0;
    }
    for (const element_blame<rational>& one : blamed.sections) in_sections -= one.avoidable;
    CHECK((in_sections == 0 && blamed.sections.size() == sections(c.whole).size()));
    CHECK(blamed.expected_unserved_demand == unserved(c.nodes_in_all(), c.demands).expected);
    CHECK(network_outages(c.whole, {c.chosen}).failure_frequency == c.frequency_of(wanted));
    const outage_parts<rational> switched = device_definition{c.whole}.switching()[0];
    CHECK(service_outages(c.whole)[0].failure_frequency ==
          c.frequency_of({0}) + switched.sustained.frequency + switched.momentary.frequency);
  }
}

TEST_CASE("with devices, the likeliest cuts are of links, nodes and risks") {
  for (unsigned seed = 0; seed < 88; ++seed) {
    CAPTURE(seed);
    const device_case c(seed, 5);
    const std::vector<probability<rational>> all = c.all_elements();
    std::uint64_t absent = 0;
    for (std::size_t e = 0; e < all.size(); ++e) absent |= all[e].up == 0 ? subsets(e) : 0;
    const auto cuts = [&](std::uint64_t set) { return !has(c.served_without(set | absent), 0); };
    std::vector<double> chances;
    for (std::uint64_t set = 0; set < subsets(all.size()); ++set) {
      double chance = cuts(set) && !(c.exclusive && size_of(set >> c.first_risk()) > 1) ? 1 : 0;
      for (std::size_t e = 0; chance > 0 && e < all.size(); ++e)
        chance *= !has(set, e) ? 1 : cuts(set ^ subsets(e)) ? 0 : to_double(all[e].down);
      if (chance > 0) chances.push_back(chance);
    }
    std::sort(chances.rbegin(), chances.rend());
    const service_cuts found = likeliest_cuts(in_double(c.whole), 0, 5);
    REQUIRE(found.cuts.size() == std::min<std::size_t>(5, chances.size()));
    for (std::size_t i = 0; i < found.cuts.size(); ++i)
      CHECK(relative_error(found.cuts[i].chance, chances[i]) < 1e-12);
    CHECK((chances.size() <= 5 || chances[5] <= found.unlisted_chance_at_most * (1 + 1e-12)));
  }
}

TEST_CASE("bounds on the indices hold with switching, where states are left out") {
  network_model<> model = detail::make_model_with(grid_graph(8, 8), down(1e-3), {}, {std::vector(112, 0.01)});
  model.sources = {0};
  model.momentary_time = 1e-3;
  std::vector<device<>>& devices = model.devices.emplace();
  for (const device<rational>& d : random_devices(model.topology, 1, 9))
    devices.push_back({d.link, d.node, to_double(d.switching_time)});
  const supply_indices<double> truth = indices_of(service_outages(model), 1);
  const study::chosen_service found =
      study::best_service_outages(model, {}, {.method = study::method::enclosure});
  const auto [lower, upper] = indices_bounds(found.bounds.value(), 1);
  REQUIRE((found.converged && upper.saidi > lower.saidi * (1 + 1e-10)));
  for (const auto index : {&supply_indices<double>::saifi, &supply_indices<double>::saidi,
                           &supply_indices<double>::maifi, &supply_indices<double>::energy_not_supplied})
    CHECK((0 < lower.*index && lower.*index <= truth.*index && truth.*index <= upper.*index &&
           upper.*index <= 1.001 * lower.*index));
}

TEST_CASE("a section of many members keeps its digits") {
  network_model<> model = make_model(path_graph(20'001), down(1e-9));
  model.sources = {0};
  model.devices.emplace();
  const double truth = -std::expm1(20'000 * std::log1p(-1e-9));
  CHECK(relative_error(service(model).nodes[7].down, truth) < 1e-15);
  CHECK(relative_error(reliability(model).down, truth) < 1e-15);
}

TEST_CASE("bad devices are refused, and so are devices where they cannot count") {
  const auto with = [](const device<rational>& one) {
    network_model<rational> model = small_feeder();
    model.devices.value().push_back(one);
    return in_double(model);
  };
  CHECK_THROWS_WITH(service(with({3, 0})), "device 3: link 3 is not one of the graph's 3 edges");
  CHECK_THROWS_WITH(reliability(with({0, 2})), "device 3: node 2 is not an end of link 0");
  CHECK_THROWS_WITH(blame(with({1, 1})), "devices 1 and 3 are in the same place");
  CHECK_THROWS_WITH(service(with({0, 1, -1})), "device 3: the switching time is negative or not finite");
  network_model<> model = with({0, 1});
  CHECK_THROWS_AS(pair_availability(model, {{0, 1}}), hypothesis_error);
  CHECK_THROWS_AS(worst_pair_reliability(model), hypothesis_error);
  CHECK_THROWS_AS(survivor_reliability(model, empty_network::connected), hypothesis_error);
  model.rates = {};
  CHECK_THROWS_WITH(service(model), "a switching time needs a failure rate for each link");
}

}  // namespace netrel::test
