#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <netrel/service/likeliest_cuts.hpp>
#include <netrel/service/pairs.hpp>
#include <netrel/study/choice.hpp>
#include <netrel/study/detail/inquiry.hpp>
#include <netrel/study/detail/tabulation.hpp>

namespace netrel::study {

namespace detail {

inline choice_options choice_by(const inquiry<>& run) {
  const settings& given = run.given;
  if (given.tolerance || given.estimate) run.number.require_double();
  choice_options wanted{.tolerance = given.tolerance, .limits = run.limits};
  if (given.exact || given.tolerance) wanted.method = given.exact ? method::exact : method::enclosure;
  if (given.estimate) wanted.method = method::estimate;
  wanted.seed = given.seed.value_or(wanted.seed);
  wanted.max_samples = given.max_samples.value_or(wanted.max_samples);
  return wanted;
}

inline table& add_availabilities(inquiry<>& run, const char* name) {
  return run.add_table(name) = {.name = name, .is_excerpt = true, .details = {"availability"}};
}

/// For a year and in hours, as utilities report them, if the unit of time is known.
template <ordered_field T>
void add_indices(inquiry<>& run, const network_model<T>& model, const std::vector<outages<T>>& nodes) {
  const std::vector<T>& loads = model.customers.empty() ? model.demands : model.customers;
  if (!loads.empty() && std::all_of(loads.begin(), loads.end(), is_known_zero<T>))
    return run.notice("no node has a customer, so there are no indices");
  const std::optional<rational> hours = time_ratio(run.net.time_unit, "hour");
  const T scale = from_rational<T>(hours.value_or(1));
  const supply_indices<T> found =
      indices_of(nodes, hours ? T(T(hours_a_year) / scale) : T(1), model.demands, model.customers);
  const std::string time = hours ? "hours" : "units of time";
  const std::string period = hours ? " a year" : " in a unit of time";
  const auto add = [&](const char* key, value figure, const std::string& unit) {
    run.figures.set(key, std::move(figure));
    run.found.units.set(key, unit);
  };
  if (!run.net.time_unit.empty()) run.figures.set("time_unit", run.net.time_unit);
  add("saifi", run.number(found.saifi), "interruptions for each customer" + period);
  add("saidi", run.number(T(found.saidi * scale)), time + " for each customer" + period);
  add("caidi", found.caidi ? run.number(T(*found.caidi * scale)) : value(), time + " for each interruption");
  run.figures.set("asai", run.number.side(found.asai.up, found.asai.down));
  add("energy_not_supplied", run.number(T(found.energy_not_supplied * scale)),
      (run.net.demand_unit.empty() ? "demand" : run.net.demand_unit) + " times " + time + period);
}

/// `add_doubt` adds to a node's row what only its method knows.
template <ordered_field T>
table& add_service(inquiry<>& run, const network_model<T>& model, const std::vector<outages<T>>& nodes,
                   bool has_frequencies, function_ref<void(record&, vertex_id)> add_doubt) {
  const unserved_demand<T> total = unserved_by(nodes, model.demands);
  if (has_frequencies) add_indices(run, model, nodes);
  if (!run.net.demand_unit.empty()) run.figures.set("demand_unit", run.net.demand_unit);
  run.figures.set("unserved_share", run.number.side(total.share.down, total.share.up))
      .set("expected_unserved_demand", run.number(total.expected));
  table& rows = add_availabilities(run, "nodes");
  for (vertex_id v = 0; v < nodes.size(); ++v) {
    record row;
    run.number.add_sides(add_node(row, run.net, v), nodes[v], "availability");
    if (!model.demands.empty()) row.set("demand", run.number(model.demands[v]));
    if (has_frequencies) add_frequency(row, nodes[v], run.number);
    add_doubt(row, v);
    rows.add(std::move(row));
    rows.badness.push_back(static_cast<double>(nodes[v].down));
  }
  return rows;
}

template <on_demand = void>
void add_chosen_service(inquiry<>& run, const network_model<>& model, const question& asked,
                        const choice_options& wanted) {
  const chosen_service found = choose_service(model, asked, run.given.frequency, wanted);
  const std::optional<service_enclosure>& bounds = found.bounds;
  const std::optional<service_estimate>& drawn = found.sampled;
  run.figures.set("method", to_string(found.method));
  if (bounds) run.figures.set("relative_width", bounds->relative_width);
  if (drawn) run.figures.set("samples", drawn->samples);
  if (bounds || drawn) run.figures.set("converged", run.found.converged = found.converged);
  table& rows = add_service(run, model, found.nodes, found.has_frequencies, [&](record& row, vertex_id v) {
    if (bounds) run.number.add_bounds(row, bounds->bounds[v], "unavailability");
    if (bounds && found.has_frequencies)
      row.set("failure_frequency_error", bounds->failure_frequency_errors[v]);
    if (!drawn) return;
    row.set("unavailability_confidence_lower", drawn->nodes[v].unreliability_confidence_lower);
    row.set("unavailability_confidence_upper", drawn->nodes[v].unreliability_confidence_upper);
  });
  if (bounds) {
    const demand_bounds total = unserved_bounds(*bounds, model.demands);
    run.figures.set("expected_unserved_demand_lower", total.lower)
        .set("expected_unserved_demand_upper", total.upper);
    if (found.converged)
      rows.details = {"availability", "unavailability_lower", "unavailability_upper",
                      "failure_frequency_error"};
    if (!found.converged)
      run.notice(concat("the bounds did not converge; ",
                        wanted.method == method::automatic ? "{.tolerance} insists on them, and " : "",
                        "{.estimate} gives an estimate for a network of any width"));
  }
  if (!drawn) return;
  run.figures.set("standard_error", drawn->standard_error)
      .set("expected_unserved_demand_confidence_lower", drawn->confidence_lower)
      .set("expected_unserved_demand_confidence_upper", drawn->confidence_upper);
  if (wanted.method == method::automatic)
    run.notice(concat("close bounds would take long, so this is an estimate",
                      run.given.frequency ? ", which has no frequencies" : "",
                      "; {.tolerance} insists on bounds"));
}

template <on_demand = void>
void add_likeliest_cuts(inquiry<>& run, const network_model<>& model, const question& asked, vertex_id node) {
  const service_cuts found = likeliest_cuts(model, node, run.given.count.value_or(10), asked, run.limits);
  run.figures.set("unlisted_chance_at_most", found.unlisted_chance_at_most);
  table& rows = run.add_table("cuts");
  for (const service_cut& cut : found.cuts) {
    record row;
    add_cut(row.set("chance", brief(cut.chance)), run.net, cut);
    if (!model.risks.empty())
      row.set("risks", in_one_cell(list_of(cut.risks, [&](std::size_t r) { return run.net.risks[r].name; })));
    rows.add(std::move(row));
  }
}

/// Each table ranks by what is avoidable or, if nothing in it fails, by what would come.
template <ordered_field T>
void add_blame(inquiry<>& run, const blame_result<T>& found) {
  if (!run.net.demand_unit.empty()) run.figures.set("demand_unit", run.net.demand_unit);
  run.figures.set("expected_unserved_demand", run.number(found.expected_unserved_demand));
  add_component_tables(run.found, run.net, found, false, [&](record& row, const element_blame<T>& one) {
    row.set("avoidable", run.number(one.avoidable)).set("added_if_down", run.number(one.added_if_down));
    return one.avoidable;
  });
  for (table& rows : run.found.tables) {
    rows.is_excerpt = true;
    if (!std::all_of(rows.badness.begin(), rows.badness.end(), is_known_zero<double>)) continue;
    for (std::size_t i = 0; i < rows.badness.size(); ++i) rows.badness[i] = rows.rows[i].back().number();
  }
}

template <field T>
network_model<T> model_to_blame(const inquiry<>& run) {
  network_model<T> model = run.model<T>();
  if (run.given.links_only && any_can_fail(model.nodes))
    reject("{.links_only} is for networks whose nodes never fail, and the file has some that do");
  model.nodes.resize(run.given.links_only ? 0 : model.topology.vertex_count());
  return model;
}

/// A demand has a direction and may be listed each way, so the reader's doubts about links do not apply.
template <on_demand = void>
network read_demands(const inquiry<>& run) {
  const read_options& own = run.given.reading;
  network wanted = read_network(run.given.demands, {.ignore_directions = true,
                                                    .cost_attribute = "demand",
                                                    .unpack = own.unpack,
                                                    .open = own.open,
                                                    .limits = run.limits});
  for (edge_id id = 0; !wanted.link_cost.empty() && id < wanted.topology.edge_count(); ++id) {
    if (!entry_or_empty(wanted.link_cost, id))
      reject(run.given.demands.string(), ": ", describe_link(wanted, id), " has no demand");
  }
  return wanted;
}

}  // namespace detail

/// Each node's availability from the sources, and the unserved demand, by the method of `best_service`.
template <detail::on_demand = void>
[[nodiscard]] result service(const network& net, const settings& given = {}) {
  detail::inquiry<> run("service", net, given);
  if (!given.cuts.empty()) run.number.require_double();
  const choice_options wanted = detail::choice_by(run);
  std::ignore = std::pair(net.node_demands(), net.node_customers());  // bad ones are refused by name
  const question asked = run.service_question();
  const vertex_id cut_off = given.cuts.empty() ? 0 : run.node_named(net, given.cuts);
  run.number.with_type([&]<class T>(const T&) {
    const network_model<T> model = run.model<T>();
    if (given.frequency) run.require_rates();
    run.with_advice([&] {
      if constexpr (std::same_as<T, double>) {
        detail::add_chosen_service(run, model, asked, wanted);
        if (!given.cuts.empty()) detail::add_likeliest_cuts(run, model, asked, cut_off);
      } else {
        run.figures.set("method", "exact");
        detail::add_service(run, model, detail::serve_exactly(model, asked, given.frequency, run.limits),
                            given.frequency, [](record&, vertex_id) {});
      }
    });
  });
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(service<>);

/// The unserved demand that each link, node and risk causes, by the method of `best_blame`.
template <detail::on_demand = void>
[[nodiscard]] result blame(const network& net, const settings& given = {}) {
  detail::inquiry<> run("blame", net, given);
  const choice_options wanted = detail::choice_by(run);
  std::ignore = net.node_demands();
  const question asked = run.service_question();
  run.with_advice([&] {
    if (!run.number.is_double()) {  // the differences would cancel the digits of a long float
      run.figures.set("method", "exact");
      return detail::add_blame(run, netrel::blame(detail::model_to_blame<rational>(run), asked, run.limits));
    }
    const chosen_blame found = best_blame(detail::model_to_blame<double>(run), asked, wanted);
    run.figures.set("method", to_string(found.method));
    if (found.method != method::exact)
      run.figures.set("error", found.error).set("converged", run.found.converged = found.converged);
    detail::add_blame<double>(run, found);
  });
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(blame<>);

/// The availability between every two nodes, or of the pairs in a table of `demands`.
template <detail::on_demand = void>
[[nodiscard]] result pairs(const network& net, const settings& given = {}) {
  detail::inquiry<> run("pairs", net, given);
  constexpr std::size_t most_nodes = 3000;
  const bool are_listed = !given.demands.empty();
  if (!are_listed && net.topology.vertex_count() > most_nodes)
    detail::refuse(limit::size, "over ", most_nodes,
                   " nodes make too many pairs to print; list some with {.demands}");
  const network wanted = are_listed ? detail::read_demands(run) : network();
  std::vector<edge> ends = all_pairs(are_listed ? 0 : net.topology.vertex_count());
  detail::in_file(given.demands, [&] {
    for (const edge& e : wanted.topology.edges())
      ends.push_back({net.node(wanted.topology.label(e.u)), net.node(wanted.topology.label(e.v))});
  });
  run.count_model({});
  run.number.with_type([&]<class T>(const T&) {
    const std::vector<T> demands = detail::numbers_of<T>(wanted.link_cost, ends.size());
    const std::vector<probability<T>> found = pair_availability(run.model<T>(), ends, run.limits);
    const unserved_demand<T> total = unserved(found, demands);
    run.figures.set("unserved_share", run.number.side(total.share.down, total.share.up));
    if (are_listed) run.figures.set("expected_unserved_demand", run.number(total.expected));
    table& rows = detail::add_availabilities(run, "pairs");
    for (std::size_t i = 0; i < found.size(); ++i) {
      record row;
      run.number.add_sides(detail::add_ends(row, net, ends[i]), found[i], "availability");
      if (!demands.empty()) row.set("demand", run.number(demands[i]));
      rows.add(std::move(row));
      rows.badness.push_back(static_cast<double>(found[i].down));
    }
  });
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(pairs<>);

}  // namespace netrel::study
