#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <netrel/service/prepared_network.hpp>
#include <netrel/study/detail/tables/service.hpp>

// The studies of reliability and service, in each of a table's cases.

namespace netrel::study::detail {

/// It has no chances for the links if neither the file nor the settings give any.
template <field T>
network_model<T> model_for_cases(const inquiry<>& run) {
  if (run.every_link || run.net.has_link_probabilities()) return run.model<T>();
  network_model<T> model =
      run.net.model<T>({probability<T>(), run.every_node ? std::optional(run.node<T>()) : std::nullopt});
  model.links.clear();
  return model;
}

template <on_demand = void>
case_table cases_of(inquiry<>& run) {
  read_options how = run.study.reading(run.given);
  how.limits = run.limits;
  case_table cases = read_cases(run.given.cases, run.net, how);
  for (const std::string& text : cases.notices) run.notice(text);
  run.require_renamed(run.given.cases, {cases.account});
  const std::vector<edge_id>& valves = run.net.internal.valve_links;
  for (edge_id id = 0;
       !run.every_link && !run.net.has_link_probabilities() && id < run.net.topology.edge_count(); ++id) {
    for (const case_table::column& one : cases.columns) {
      if (!one.cells.has(id) && std::find(valves.begin(), valves.end(), id) == valves.end())
        reject(run.given.cases.string(), ": ", describe_link(run.net, id), " has no probability in the case ",
               quote(one.name), "; {.up} or {.down} gives one to all that a case leaves out");
    }
  }
  run.figures.set("case_count", cases.columns.size());
  return cases;
}

/// Refuses by name what the measures would refuse by number.
template <ordered_field T>
failure_case<T> checked_case(const inquiry<>& run, const case_table& cases, std::size_t index,
                             const network_model<T>& model, bool needs_rates) {
  failure_case<T> one = cases.case_of(index, model);
  try {
    if (model.risks_are_exclusive && !model.risks.empty()) std::ignore = calm_in<T>(one.risks, model);
    if (needs_rates) {
      const network_model<T> changed = model_in(one, model);
      for (edge_id id = 0; id < one.links.size(); ++id) {
        if (one.links[id].up > 0 && one.links[id].down > 0 && changed.rates.links[id] == 0)
          reject(describe_link(run.net, id), " has no repair time, which a switching time needs");
      }
      std::ignore =
          own_frequencies(pose_own_elements(changed, sources{0}), changed.rates, "a switching time");
    }
  } catch (const input_error& problem) {
    reject(run.given.cases.string(), ": in the case ", quote(cases.columns[index].name), ", ",
           problem.what());
  }
  return one;
}

template <ordered_field T>
void add_reliability_by_case(inquiry<>& run, const question& asked) {
  const case_table cases = cases_of(run);
  const prepared_network<T> prepared(model_for_cases<T>(run), asked, 1);
  const std::vector<probability<T>> found = prepared.reliability_in_each(
      cases.columns.size(),
      [&](std::size_t i) { return checked_case(run, cases, i, prepared.model(), false); }, run.limits);
  table& rows = run.add_table("cases");
  for (std::size_t i = 0; i < found.size(); ++i) {
    record row;
    rows.add(std::move(run.number.add_sides(row.set("case", cases.columns[i].name), found[i])));
  }
}

template <ordered_field T>
void add_service_by_case(inquiry<>& run, const question& asked) {
  const case_table cases = cases_of(run);
  run.require_room_for_rows(cases.columns.size() * run.net.topology.vertex_count(),
                            run.net.labels.empty() ? 4 : 5);
  const prepared_network<T> prepared(model_for_cases<T>(run), asked, 1);
  const network_model<T>& model = prepared.model();
  run.figures.set("method", "exact");
  if (!run.net.demand_unit.empty()) run.figures.set("demand_unit", run.net.demand_unit);
  if (has_switching(model))
    run.figures.set("assumes", "repairs take as long in every case, so what is down more fails more often");
  run.found.tables.reserve(2);
  table& totals = run.add_table("cases");
  table& rows = add_availabilities(run, "nodes");
  const auto take = [&](std::size_t i, const service_result<T>& found) {
    const unserved_demand<T> total = unserved(found.nodes, model.demands);
    record row;
    totals.add(std::move(row.set("case", cases.columns[i].name)
                             .set("unserved_share", run.number.side(total.share.down, total.share.up))
                             .set("expected_unserved_demand", run.number(total.expected))));
    for (vertex_id v = 0; v < found.nodes.size(); ++v) {
      record node;
      rows.add(std::move(run.number.add_sides(add_node(node.set("case", cases.columns[i].name), run.net, v),
                                              found.nodes[v], "availability")));
      rows.badness.push_back(static_cast<double>(found.nodes[v].down));
    }
  };
  prepared.service_in_each(
      cases.columns.size(),
      [&](std::size_t i) { return checked_case(run, cases, i, model, has_switching(model)); }, take,
      run.limits);
}

/// For a front end that has the cases as arrays of its own. It takes the settings of `reliability`.
template <on_demand = void>
prepared_network<> prepare(const network& net, const settings& given) {
  inquiry<> run("reliability", net, given);
  question asked;
  if (!given.sources.empty()) asked.sources = run.named_sources();
  if (!given.terminals.empty()) asked.terminals = run.terminals_in(net, run.declared_sources());
  return prepared_network<>(model_for_cases<double>(run), asked);
}

NETREL_DETAIL_PRECOMPILED(add_reliability_by_case<double>);
NETREL_DETAIL_PRECOMPILED(add_service_by_case<double>);
NETREL_DETAIL_PRECOMPILED(prepare<>);

}  // namespace netrel::study::detail
