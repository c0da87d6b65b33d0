#pragma once

#include <numeric>
#include <string>
#include <vector>

#include <netrel/design/best_circulant.hpp>
#include <netrel/design/compare.hpp>
#include <netrel/design/link_candidates.hpp>
#include <netrel/design/topology.hpp>
#include <netrel/exact/reliability_polynomial.hpp>
#include <netrel/model/detail/device_kinds.hpp>
#include <netrel/study/detail/inquiry.hpp>
#include <netrel/study/detail/tables/devices.hpp>

namespace netrel::study {

namespace detail {

/// The candidates' probabilities are found as the network's are. They are read once more for a risk that they
/// name, since that attribute is an error where it is absent.
template <on_demand = void>
network read_offers(inquiry<>& run) {
  const read_options& own = run.given.reading;
  const std::string file = run.given.candidates.string();
  read_options how{.ignore_directions = own.ignore_directions,
                   .cost_attribute = "cost",
                   .unpack = own.unpack,
                   .open = own.open,
                   .limits = run.limits,
                   .column = run.study.reading(run.given).column};
  if (!run.every_link) {
    std::tie(how.up_attribute, how.down_attribute, how.down_per_length, how.length_attribute, how.time_unit) =
        std::tie(own.up_attribute, own.down_attribute, own.down_per_length, own.length_attribute,
                 own.time_unit);
    std::tie(how.failure_rate, how.rates, how.rates_sheet) =
        std::tie(own.failure_rate, own.rates, own.rates_sheet);
    if (own.mtbf.empty() != own.mttr.empty() || !own.rates.empty())
      std::tie(how.mtbf, how.mttr) = std::tie(own.mtbf, own.mttr);
    how.length_unit = own.length_unit;
  }
  if (!run.given.sources.empty() || run.net.sources_are_declared) how.directions = link_directions::kept;
  if (own.directed) run.notice("{.directed} does not apply to the candidates, which work both ways");
  network offers = run.read(file, how);
  if (offers.link_cost.empty())
    run.doubt(
        {"costs", "the candidates all cost the same", offer_for(offers, "links", sought::cost, "cost")});
  if (offers.topology.has_one_way_edges())
    reject(file, ": a candidate cannot be one-way; add it to the network, and compare");
  if (own.risk_attribute.empty()) return offers;
  if (file == "-") reject("with {.risk_attribute}, {.candidates} must name a file");
  how.risk_attribute = own.risk_attribute;
  how.risk_down = 0;
  std::vector<named_risk> risks;
  try {
    risks = read_network(file, how).risks;
  } catch (const input_error&) {
    return offers;
  }
  if (!risks.empty())
    reject(file, ": a candidate cannot share the risk ", quote(risks[0].name),
           "; add it to the network, and compare");
  return offers;
}

/// The first that is no valve, and so fails as the options say.
inline edge_id first_own_link(const network& net) {
  edge_id id = 0;
  for (const edge_id valve : net.internal.valve_links)
    id += valve == id && id + 1 < net.topology.edge_count() ? 1U : 0U;
  return id;
}

/// Makes ties of the candidates, if they are to be, and sees that they have the rates that switching needs.
template <ordered_field T>
void prepare_for_switching(const inquiry<>& run, const network& offers,
                           std::vector<link_candidate<T>>& offered, bool has_times) {
  std::optional<T> tie_time;
  if (!run.given.tie_time.empty()) {
    if (!run.net.devices) reject("{.tie_time} needs {.devices}");
    run.require_rates("{.tie_time}");
    tie_time = from_rational<T>(
        switching_times(run.net, run.given.reading.time_unit).of_option(run.given.tie_time, "{.tie_time}"));
  }
  for (edge_id id = 0; id < offered.size() && (tie_time || has_switching_times(run.net)); ++id) {
    link_candidate<T>& link = offered[id];
    link.tie_time = tie_time;
    if (has_times && !entry_or_empty(offers.link_up, id))
      link.failure_rate =
          from_rational<T>(entry_or_empty(run.net.link_failure_rate, first_own_link(run.net)).value_or(0));
    if (is_known_zero(link.failure_rate) && !is_known_zero(link.chance.down) &&
        !is_known_zero(link.chance.up))
      reject(run.given.candidates.string(), ": ", describe_link(offers, id),
             " has no failure rate in the network's unit of time, and switching times need one");
  }
}

template <ordered_field T>
void add_best_links(inquiry<>& run, const network& offers) {
  const network_model<T> model = run.model<T>();
  // A probability for all links is only for the candidates without their own.
  const bool has_times =
      !run.given.reading.mtbf.empty() && !run.given.reading.mttr.empty() && !model.links.empty();
  std::vector<link_candidate<T>> offered;
  in_file(run.given.candidates, [&] {
    offered = link_candidates<T>(
        run.net, offers,
        has_times ? run.net.link_probabilities<rational>()[first_own_link(run.net)] : run.every_link);
  });
  const bool by_demand = run.given.unserved_demand;
  if (by_demand) prepare_for_switching(run, offers, offered, has_times);
  const question asked = by_demand ? run.service_question() : run.whole_question();
  const std::vector<T> demands =
      by_demand ? checked_amounts(run.net.node_demands<T>(), model.topology.vertex_count(), "demand")
                : std::vector<T>();
  const T all = std::accumulate(demands.begin(), demands.end(), T(0));
  if (by_demand)
    run.figures.set("expected_unserved_demand",
                    run.number(unserved(netrel::service(model, asked, run.limits).nodes, demands).expected));
  if (!by_demand) run.number.add_sides(run.figures, netrel::reliability(model, asked, run.limits));
  run.figures.set("method", "greedy");
  table& rows = run.add_table("additions");
  const auto count = static_cast<std::size_t>(run.given.count.value_or(1));
  for (const auto& [place, after] : by_demand
                                        ? greedy_service_additions(model, offered, count, asked, run.limits)
                                        : greedy_link_additions(model, offered, count, asked, run.limits)) {
    record row;
    add_ends(row, run.net, {offered[place].u, offered[place].v}).set("cost", run.number(offered[place].cost));
    rows.add(by_demand ? row.set("expected_unserved_demand", run.number(T(all * after.down)))
                       : run.number.add_sides(row, after));
  }
}

inline probability<double> target_of(const settings& given) {
  return probability_cast<double>(up(given.target.value_or(1)));
}

}  // namespace detail

/// The Harary graph or circulant with the fewest links that meets a `target`.
template <detail::on_demand = void>
[[nodiscard]] result design_topology(const settings& given) {
  detail::inquiry<> run("design_topology", given);
  run.number.require_double();
  const auto n = static_cast<std::size_t>(given.vertices.value_or(0));
  const std::optional<topology_design> found = netrel::design_topology(
      n, run.link(), detail::target_of(given),
      given.worst_pair ? requirement::worst_pair : requirement::all_terminal, run.limits);
  run.figures.set("vertices", n).set("feasible", found.has_value());
  if (!found) return run.finish();
  run.figures.set("edges", found->topology.edge_count())
      .set("degree", found->degree)
      .set("family", found->jumps.empty() ? "harary" : "circulant")
      .set("jumps", detail::in_one_cell(detail::list_of(found->jumps), " "))
      .set("reliability_lower", found->guaranteed.up)
      .set("unreliability_upper", found->guaranteed.down)
      .set("evidence", found->evidence)
      .set("proved_fewest_in_families", found->proved_fewest_in_families);
  run.found.design = network::from_graph(found->topology);
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(design_topology<>);

/// The most reliable circulant of so many `vertices` and a `degree`.
template <detail::on_demand = void>
[[nodiscard]] result design_circulant(const settings& given) {
  detail::inquiry<> run("design_circulant", given);
  const auto n = static_cast<std::size_t>(given.vertices.value_or(0));
  const auto degree = static_cast<std::size_t>(given.degree.value_or(0));
  const std::vector<std::size_t> jumps = best_circulant(
      n, degree, given.frequent_failures ? failure_regime::frequent : failure_regime::rare, run.limits);
  run.figures.set("vertices", n)
      .set("degree", degree)
      .set("jumps", detail::in_one_cell(detail::list_of(jumps), " "))
      .set("spanning_trees", detail::counted_exactly(count_circulant_spanning_trees(n, jumps)));
  run.found.design = network::from_graph(circulant_graph(n, jumps));
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(design_circulant<>);

/// The links to add from a table of `candidates`, chosen greedily.
template <detail::on_demand = void>
[[nodiscard]] result design_links(const network& net, const settings& given = {}) {
  detail::inquiry<> run("design_links", net, given);
  const network offers = detail::read_offers(run);
  run.number.with_type([&]<class T>(const T&) { detail::add_best_links<T>(run, offers); });
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(design_links<>);

/// The devices to add or to automate, chosen greedily.
template <detail::on_demand = void>
[[nodiscard]] result design_devices(const network& net, const settings& given = {}) {
  detail::inquiry<> run("design_devices", net, given);
  std::ignore = std::pair(net.node_demands(), net.node_customers());
  const std::vector<named_device> offers = detail::device_offers(run);
  if (detail::any_takes_time(offers)) run.require_rates("a candidate's switching time");
  const question asked = run.service_question();
  if (!net.devices)
    run.figures.set("assumes", "no devices so far: a fault takes out all that it is connected to");
  run.number.with_type([&]<class T>(const T&) { detail::add_best_devices<T>(run, offers, asked); });
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(design_devices<>);

/// The probability that all links need to meet a `target`.
template <detail::on_demand = void>
[[nodiscard]] result design_availability(const network& net, const settings& given = {}) {
  detail::inquiry<> run("design_availability", net, given);
  run.number.require_double();
  run.require_perfect_nodes(net);
  const std::optional<probability<double>> link =
      required_link_probability(net, detail::target_of(given), run.terminals_in(net), run.limits);
  run.figures.set("feasible", link.has_value());
  if (link) run.figures.set("link_up", link->up).set("link_down", link->down);
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(design_availability<>);

/// Whether this network or a `second` is more reliable, or where their curves cross.
template <detail::on_demand = void>
[[nodiscard]] result design_compare(const network& net, const settings& given = {}) {
  detail::inquiry<> run("design_compare", net, given);
  const auto polynomial_of = [&](const network& one) {
    run.require_perfect_nodes(one);
    return reliability_polynomial(one, run.terminals_in(one), run.limits);
  };
  const network_polynomial first = polynomial_of(net);
  const network second =
      given.second_network ? *given.second_network : run.read(given.second, run.study.reading(given));
  run.admit(second);
  const comparison found = compare_reliability(first, polynomial_of(second), run.limits);
  constexpr std::array<const char*, 4> verdicts{"equal", "first", "second", "depends"};
  (run.figures = {}).set("more_reliable", verdicts.at(static_cast<std::size_t>(found.verdict)));
  table& rows = run.add_table("crossings");
  for (const crossing_point& crossing : found.crossings) {
    rows.add(record()
                 .set("link_up_lower", run.number.bound(crossing.lower, false))
                 .set("link_up_upper", run.number.bound(crossing.upper, true))
                 .set("better_above", crossing.first_is_better_above ? "first" : "second"));
  }
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(design_compare<>);

}  // namespace netrel::study
