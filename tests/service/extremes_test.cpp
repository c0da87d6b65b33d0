#include <netrel/design/improve.hpp>
#include <netrel/exact/risk_worth.hpp>
#include <netrel/study/choice.hpp>

#include "support/whole_model.hpp"

// Risks, directions, failing nodes and chances next to 0 and 1, all at once and through every method.

namespace netrel::test {
namespace {

rational ten_to_minus(unsigned exponent) { return {1, pow(big_int(10), exponent)}; }

mixed_case extreme_case(unsigned seed) {
  mixed_case c(seed, seed % 13 == 5 ? 3 : 5);
  std::mt19937 random(seed + 3);
  const auto chance = [&]() -> probability<rational> {
    const rational tiny = ten_to_minus(random() % 2 == 0 ? 9 : 20) * (1 + random() % 9);
    const std::array<probability<rational>, 8> kinds{
        down(tiny),           down(tiny),
        down(tiny),           up(tiny),
        up(rational(1)),      down(rational(1, 10)),
        down(rational(1, 3)), up(rational(random() % 4 == 0 ? 0 : 1))};
    return kinds[random() % kinds.size()];
  };
  for (probability<rational>& link : c.links) link = chance();
  for (probability<rational>& node : c.nodes) node = node.down == 0 ? node : chance();
  rational left = 1;
  for (shared_risk<rational>& risk : c.risks) {
    risk.chance = chance();
    if (c.exclusive) risk.chance = down(rational(risk.chance.down * left));
    left -= risk.chance.down;
  }
  return c;
}

/// As `network::model` makes it.
network_model<> model_of(const mixed_case& c) {
  network_model<> model = detail::make_model_with(c.g, c.model<double>(), to_doubles(c.demands));
  model.sources = c.starts;
  rational left = 1;
  for (const shared_risk<rational>& risk : c.risks) left -= risk.chance.down;
  model.chance_of_no_risk = to_double(left);
  return model;
}

}  // namespace

TEST_CASE("extreme chances keep both sides in every method") {
  for (unsigned seed = 0; seed < 176; ++seed) {
    CAPTURE(seed);
    const mixed_case c = extreme_case(seed);
    const network_model<> model = model_of(c);
    const question asked{c.chosen};
    const probability<rational> truth = c.chance_of(c.chosen.in(c.g));
    CHECK(relative_error(reliability(model, asked), truth) < 1e-13);
    CHECK(relative_error(reliability(model, asked, {.engine = engine::tree}), truth) < 1e-13);
    CHECK(relative_error(study::best_reliability(model, asked).value, truth) < 1e-13);
    const enclosure bounds = enclose_reliability(model, asked);
    CHECK((bounds.converged && lies_within(bounds, truth)));
    for (const sampler method : {sampler::merge_process, sampler::plain}) {
      const estimate e = estimate_reliability(
          model, asked, {.tolerance = 0.05, .seed = seed, .max_samples = 1024, .method = method});
      const double smaller = to_double(std::min(truth.up, truth.down));
      CHECK((e.converged || method == sampler::plain));
      CHECK(std::abs((truth.up < truth.down ? e.up : e.down) - smaller) <=
            4.5 * e.standard_error + 1e-13 * smaller);
    }
    const service_result<double> served = service(model);
    const study::chosen_service enclosed =
        study::best_service(model, {}, {.method = study::method::enclosure});
    CHECK(enclosed.converged);
    rational total;
    for (vertex_id v = 0; v < c.nodes.size(); ++v) {
      const probability<rational> own = c.chance_of({v});
      CHECK(relative_error(served.nodes[v], own) < 1e-13);
      CHECK(lies_within(enclosed.interval_of(v), own));
      total += c.demands[v] * own.down;
    }
    const demand_bounds limits = unserved_bounds(enclosed.bounds.value(), model.demands);
    CHECK((rational(limits.lower) <= total && total <= rational(limits.upper)));
    const blame_enclosure blamed = enclose_blame(model);
    CHECK(std::abs(blamed.expected_unserved_demand - to_double(total)) <=
          blamed.error + 1e-13 * to_double(total));
  }
}

TEST_CASE("extreme chances keep the importance and the blame of each element") {
  for (unsigned seed = 0; seed < 88; ++seed) {
    CAPTURE(seed);
    const mixed_case c = extreme_case(seed);
    const std::vector<vertex_id> wanted = c.chosen.in(c.g);
    const worth_result<double> found = risk_worths(model_of(c), {c.chosen});
    const blame_result<double> blamed = blame(model_of(c));
    const rational whole = c.chance_of(wanted).down;
    for (std::size_t e = 0; e < c.all_elements().size(); ++e) {
      CAPTURE(e);
      const element_worth<double>& own = of_element(found, e);
      const rational gain = c.gain_of(wanted, e);
      const rational without_it = whole - gain * c.all_elements()[e].down;
      CHECK(relative_error(own.birnbaum, to_double(gain)) < 1e-9);
      if (whole != 0)
        CHECK(relative_error(own.risk_achievement_worth.value(),
                             to_double(c.chance_of(wanted, e, 0).down / whole)) < 1e-8);
      if (without_it != 0)
        CHECK(relative_error(own.risk_reduction_worth.value(), to_double(whole / without_it)) < 1e-8);
      if (e < c.first_risk()) continue;
      rational avoidable;
      for (vertex_id v = 0; v < c.nodes.size(); ++v)
        avoidable += c.demands[v] * c.gain_of({v}, e) * c.all_elements()[e].down;
      CHECK(std::abs(of_element(blamed, e).avoidable - to_double(avoidable)) <=
            1e-12 * to_double(avoidable) + 1e-25 * blamed.expected_unserved_demand);
    }
  }
}

TEST_CASE("exclusive risks in double lose nothing that their chances hold") {
  const graph<> link{{0, 1}};
  CHECK(reliability(link, with_exclusive_risks(up(1), {{up(1e-20), {0}}})).up == 1e-20);
  CHECK(relative_error(
            service(link, with_exclusive_risks(up(1), {{down(1e-20), {0}}, {up(3e-20), {0}}}), sources{0})
                .nodes[1]
                .up,
            2e-20) < 1e-15);
  CHECK(reliability(link, with_exclusive_risks(up(1), {{down(0.7), {0}}, {down(0.2), {0}}, {down(0.1), {0}}}))
            .up == 0);
  CHECK(reliability(link, with_exclusive_risks(up(1), {{down(0.99), {0}}, {down(0.01), {0}}})).up == 0);
  network_model<> changed = make_model(link, with_exclusive_risks(up(1), {{down(0.25), {0}}}));
  changed.chance_of_no_risk = 0.5;
  CHECK(reliability(changed).up == 0.75);
}

TEST_CASE("a link is proposed only for a gain that fractions confirm") {
  int proposed = 0;
  for (unsigned seed = 0; seed < 300; ++seed) {
    CAPTURE(seed);
    mixed_case c(seed, 6);
    const auto last = static_cast<vertex_id>(c.nodes.size() - 1);
    const std::vector<link_candidate<double>> offer{{seed % (last + 1), last, down(0.3)}};
    const bool for_whole =
        !greedy_link_additions(c.g, c.model<double>(), offer, 1, c.supply(), c.chosen).empty();
    const bool for_first = !greedy_link_additions(c.g, c.model<double>(), offer, 1, c.supply(), {0}).empty();
    const std::vector<double> only_first = [&] {
      std::vector<double> demands(c.nodes.size());
      demands[0] = 1;
      return demands;
    }();
    const bool for_demand =
        !greedy_service_additions(c.g, c.model<double>(), offer, 1, c.supply(), only_first).empty();
    const std::array before{c.chance_of(c.chosen.in(c.g)).up, c.chance_of({0}).up};
    c.g.add_edge(offer[0].u, offer[0].v);
    c.links.push_back(down(rational(3, 10)));
    CHECK((!for_whole || c.chance_of(c.chosen.in(c.g)).up > before[0]));
    CHECK((!(for_first || for_demand) || c.chance_of({0}).up > before[1]));
    proposed += for_demand ? 1 : 0;
  }
  CHECK(proposed > 50);
}

}  // namespace netrel::test
