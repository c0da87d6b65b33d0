#pragma once

#include <algorithm>
#include <cfenv>
#include <deque>
#include <iterator>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <netrel/model/detail/served_vertices.hpp>
#include <netrel/study/choice.hpp>
#include <netrel/study/detail/inquiry.hpp>
#include <netrel/study/detail/tables/tabulation.hpp>

// The figures and the table of nodes of a study of service, by whichever method.

namespace netrel::study::detail {

inline table& add_availabilities(inquiry<>& run, const char* name) {
  table& rows = run.add_table(name) = {.name = name, .is_excerpt = true, .hidden_columns = {"availability"}};
  if (!has_switching_times(run.net))
    rows.hidden_columns.insert(rows.hidden_columns.end(),
                               {"repair_unavailability", "switching_unavailability", "momentary_frequency"});
  return rows;
}

inline constexpr const char* no_devices =
    "no breakers, switches or valves: a fault takes out only its own link or node";

/// For a year and in hours, as utilities report them, if the unit of time is known.
template <ordered_field T>
void add_indices(inquiry<>& run, const network_model<T>& model, const std::vector<outages<T>>& nodes,
                 const service_enclosure* enclosed = nullptr) {
  const std::vector<T>& loads = model.customers.empty() ? model.demands : model.customers;
  if (!loads.empty() && std::all_of(loads.begin(), loads.end(), is_known_zero<T>))
    return run.notice("no node has a customer, so there are no indices");
  const std::optional<rational> hours = time_ratio(run.net.time_unit, "hour");
  const T scale = from_rational<T>(hours.value_or(1));
  const T year = hours ? T(T(hours_a_year) / scale) : T(1);
  const std::string time = hours ? "hours" : "units of time";
  const std::string period = hours ? " a year" : " in a unit of time";
  const auto add = [&](const supply_indices<T>& found, const std::string& end) {
    run.figures.set("saifi" + end, run.number(found.saifi))
        .set("saidi" + end, run.number(T(found.saidi * scale)))
        .set("caidi" + end, found.caidi ? run.number(T(*found.caidi * scale)) : value())
        .set("asai" + end, run.number.side(found.asai.up, found.asai.down))
        .set("energy_not_supplied" + end, run.number(T(found.energy_not_supplied * scale)));
    if (model.devices) run.figures.set("maifi" + end, run.number(found.maifi));
  };
  if (!run.net.time_unit.empty()) run.figures.set("time_unit", run.net.time_unit);
  add(indices_of(nodes, year, model.demands, model.customers), "");
  if constexpr (std::same_as<T, double>) {
    if (enclosed != nullptr) {
      const index_bounds limits = indices_bounds(*enclosed, year, model.demands, model.customers);
      add(limits.lower, "_lower");
      add(limits.upper, "_upper");
    }
  }
  if (!model.devices) run.figures.set("assumes", no_devices);
  if (model.devices) run.found.units.set("maifi", "momentary interruptions for each customer" + period);
  run.found.units.set("saifi", "interruptions for each customer" + period)
      .set("saidi", time + " for each customer" + period)
      .set("caidi", time + " for each interruption")
      .set("energy_not_supplied",
           (run.net.demand_unit.empty() ? "demand" : run.net.demand_unit) + " times " + time + period);
}

template <ordered_field T>
void add_totals(inquiry<>& run, const network_model<T>& model, const std::vector<outages<T>>& nodes) {
  const unserved_demand<T> total = unserved_by(nodes, model.demands);
  if (!run.net.demand_unit.empty()) run.figures.set("demand_unit", run.net.demand_unit);
  run.figures.set("unserved_share", run.number.side(total.share.down, total.share.up))
      .set("expected_unserved_demand", run.number(total.expected));
  constexpr int share_of_overlaps = 10;
  const auto is_switched_often = [&](const outages<T>& node) {
    return node.parts && T(1) < T(node.parts->switching_unavailability() * T(share_of_overlaps));
  };
  if (std::any_of(nodes.begin(), nodes.end(), is_switched_often))
    run.notice(
        "switching takes one fault at a time, but here it keeps a node out for over a tenth of the time; "
        "faults then overlap, and that part is too high");
}

/// `stem` is what stands before "_lower" and "_upper" in the keys.
inline void add_limits_of_totals(inquiry<>& run, const network_model<>& model, const std::string& stem,
                                 const demand_bounds& total) {
  const std::vector<double> demands = demands_of(model);
  const double all = std::accumulate(demands.begin(), demands.end(), 0.0);
  const double rounding = static_cast<double>(demands.size() + 1) * 0x1p-52;
  run.figures.set("expected_unserved_demand" + stem + "_lower", total.lower)
      .set("expected_unserved_demand" + stem + "_upper", total.upper)
      .set("unserved_share" + stem + "_lower", all > 0 ? total.lower / all * (1 - rounding) : 0)
      .set("unserved_share" + stem + "_upper",
           all > 0 ? std::min(1.0, total.upper / all * (1 + rounding)) : 0);
}

template <ordered_field T>
record node_row(const inquiry<>& run, const network_model<T>& model, vertex_id v, const outages<T>& node,
                bool has_frequencies) {
  record row;
  run.number.add_sides(add_node(row, run.net, v), node, "availability");
  if (!model.demands.empty()) row.set("demand", run.number(model.demands[v]));
  if (node.parts) {
    row.set("repair_unavailability", run.number(node.parts->repair.unavailability))
        .set("switching_unavailability", run.number(node.parts->switching_unavailability()));
    if (has_frequencies) row.set("momentary_frequency", run.number(node.parts->momentary.frequency));
  }
  if (has_frequencies) add_frequency(row, node, run.number);
  return row;
}

template <ordered_field T>
void add_exact_service(inquiry<>& run, const network_model<T>& model, std::vector<outages<T>> nodes) {
  run.figures.set("method", "exact");
  if (run.given.frequency) add_indices(run, model, nodes);
  add_totals(run, model, nodes);
  table& rows = add_availabilities(run, "nodes");
  // A queue gives its memory back piece by piece, for the rows to take.
  std::deque<outages<T>> waiting(std::make_move_iterator(nodes.begin()),
                                 std::make_move_iterator(nodes.end()));
  nodes = std::vector<outages<T>>();
  for (vertex_id v = 0; !waiting.empty(); ++v, waiting.pop_front()) {
    rows.add(node_row(run, model, v, waiting.front(), run.given.frequency));
    rows.badness.push_back(static_cast<double>(waiting.front().down));
  }
}

inline reliability_bounds<double> repair_interval_of(const chosen_service& found, vertex_id v,
                                                     const outage_parts<double>& parts) {
  if (found.bounds) return found.bounds->repair_bounds[v];
  const auto repairs_alone = [&](const probability<double>& all) {
    return down(std::clamp(all.down - parts.switching_unavailability(), 0.0, 1.0));
  };
  return {repairs_alone(found.interval_of(v).lower), repairs_alone(found.interval_of(v).upper)};
}

/// With bounds, a node of which only an upper limit is known is given as that limit, and has no mean times.
template <on_demand = void>
void add_nodes_with_intervals(inquiry<>& run, const network_model<>& model, const chosen_service& found) {
  const std::string key = found.bounds ? "unavailability" : "unavailability_confidence";
  table& rows = add_availabilities(run, "nodes");
  rows.hidden_columns.insert(rows.hidden_columns.end(),
                             {"only_below", "failure_frequency_error", key + "_lower", key + "_upper",
                              "repair_" + key + "_lower", "repair_" + key + "_upper"});
  for (vertex_id v = 0; v < found.nodes.size(); ++v) {
    const bool is_only_below = found.is_only_below(v);
    const outages<double>& node = found.nodes[v];
    record row =
        node_row<double>(run, model, v,
                         is_only_below && found.bounds
                             ? outages<double>{found.interval_of(v).lower, node.failure_frequency, node.parts}
                             : node,
                         found.has_frequencies);
    if (is_only_below && found.has_frequencies) std::fill(row.values.end() - 2, row.values.end(), value());
    run.number.add_bounds(row, found.interval_of(v), key);
    if (node.parts) run.number.add_bounds(row, repair_interval_of(found, v, *node.parts), "repair_" + key);
    if (found.has_frequencies)
      row.set("failure_frequency_error", found.bounds.value().failure_frequency_errors[v]);
    rows.add(std::move(row.set("only_below", is_only_below)));
    rows.badness.push_back(is_only_below ? table::unranked : node.down);
  }
}

/// A side of 0 may have underflowed, if anything has. This clears that suspicion where every 0 is a true one.
inline void vouch_for_zeros(const network_model<>& model, const question& asked,
                            const std::vector<outages<double>>& nodes) {
  if (std::fetestexcept(FE_UNDERFLOW) == 0) return;
  const posed_question<double> posed = pose_for_each_node(model, asked);
  const buffer<bool> always =
      served_without_all(posed, [](const probability<double>& p) { return p.down > 0; });
  const buffer<bool> ever = served_without_all(posed, [](const probability<double>& p) { return p.up == 0; });
  for (vertex_id v = 0; v < nodes.size(); ++v) {
    if ((nodes[v].down == 0 && !always[v]) || (nodes[v].up == 0 && ever[v])) return;
  }
  std::feclearexcept(FE_UNDERFLOW);
}

template <on_demand = void>
void add_chosen_service(inquiry<>& run, const network_model<>& model, const question& asked,
                        const choice_options& wanted) {
  chosen_service found = choose_service(model, asked, run.given.frequency, wanted);
  vouch_for_zeros(model, asked, found.nodes);
  if (found.method == method::exact) return add_exact_service(run, model, std::move(found.nodes));
  const std::optional<service_enclosure>& bounds = found.bounds;
  const std::optional<service_estimate>& drawn = found.sampled;
  run.figures.set("method", to_string(found.method));
  if (bounds) run.figures.set("relative_width", bounds->relative_width);
  if (drawn) run.figures.set("samples", drawn->samples);
  run.figures.set("converged", run.found.converged = found.converged);
  if (bounds && found.has_frequencies) add_indices(run, model, found.nodes, &*bounds);
  add_totals(run, model, found.nodes);
  add_nodes_with_intervals(run, model, found);
  if (bounds) add_limits_of_totals(run, model, "", unserved_bounds(*bounds, model.demands));
  if (bounds && !found.converged)
    run.notice(concat("the bounds did not converge; ",
                      wanted.method == method::automatic ? "{.tolerance} insists on them, and " : "",
                      "{.estimate} gives an estimate for a network of any width"));
  if (!drawn) return;
  run.figures.set("standard_error", drawn->standard_error);
  add_limits_of_totals(run, model, "_confidence", {drawn->confidence_lower, drawn->confidence_upper});
  if (wanted.method == method::automatic)
    run.notice(concat("close bounds would take long, so this is an estimate",
                      run.given.frequency ? ", which has no frequencies" : "",
                      "; {.tolerance} insists on bounds"));
}

}  // namespace netrel::study::detail
