#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <netrel/rules/shortfall.hpp>
#include <netrel/study/service.hpp>

namespace netrel::study {

/// The figures are exact, estimated, or the lower ends of the bounds. Of `bounds` and `sampled`, only that of
/// the chosen method is there.
struct chosen_loss : choice, loss_result<double> {
  std::optional<loss_enclosure> bounds{};
  std::optional<loss_estimate> sampled{};
};

namespace detail {

/// The three ways to the figures of one rule.
struct loss_methods {
  function_ref<loss_result<double>(const options&)> solve;
  function_ref<loss_enclosure(const enclosure_options&)> enclose;
  function_ref<loss_estimate(const estimate_options&)> sample;
  double sample_nanoseconds;
};

template <on_demand = void>
chosen_loss choose_loss(const loss_methods& ways, const choice_options& wanted) {
  chosen_loss found;
  loss_result<double>& figures = found;
  const auto solve = [&](const options& limits) { figures = ways.solve(limits); };
  const auto enclose = [&](const options& limits) {
    const loss_enclosure& e =
        found.bounds.emplace(ways.enclose({.tolerance = wanted.tolerance.value_or(1e-3), .limits = limits}));
    if (e.exact) figures = *e.exact;
    return precision{e.converged, e.exact ? 0 : std::clamp(e.relative_width, 1e-300, 1e300)};
  };
  const auto sample = [&](const options& limits, std::uint64_t most) {
    const loss_estimate& e = found.sampled.emplace(ways.sample({.tolerance = standard_error_for(wanted),
                                                                .seed = wanted.seed,
                                                                .max_samples = most,
                                                                .limits = limits}));
    return precision{e.converged,
                     doubt_between(e.expected_loss_confidence_lower, e.expected_loss_confidence_upper)};
  };
  static_cast<choice&>(found) = choose({solve, enclose, sample, ways.sample_nanoseconds}, wanted);
  if (found.bounds && found.sampled && found.bounds->avoidable.error < found.sampled->avoidable.error)
    found.sampled->avoidable = found.bounds->avoidable;
  if (found.method != method::enclosure) found.bounds.reset();
  if (found.method != method::estimate) found.sampled.reset();
  if (const std::optional<loss_enclosure>& e = found.bounds)
    figures = {e->upper, e->expected_loss_lower, e->avoidable, e->states};
  if (const std::optional<loss_estimate>& e = found.sampled)
    figures = {sides(e->up, e->down), e->expected_loss, e->avoidable};
  return found;
}

/// The keys of a result.
struct loss_names {
  std::string chance;  ///< that something is lost
  std::string amount;
};

/// Each table ranks by what is avoidable, and is left out if nothing in it can fail.
template <ordered_field T>
void add_loss(inquiry<>& run, const network_model<T>& model, const loss_names& names,
              const loss_result<T>& found) {
  run.figures.set(names.chance, run.number.side(found.down, found.up))
      .set(names.amount, run.number(found.expected_loss));
  const auto fill = [&](record& row, const T& avoidable) {
    row.set("avoidable", run.number(avoidable));
    return avoidable;
  };
  if (!model.units.empty()) {
    table& rows = run.add_table("supply_units");
    const bool has_names = std::any_of(run.net.units.begin(), run.net.units.end(),
                                       [](const named_unit& unit) { return !unit.name.empty(); });
    for (std::size_t i = 0; i < model.units.size(); ++i) {
      const named_unit& unit = run.net.units[i];
      record row;
      if (has_names) row.set("id", unit.name);
      row.set("node", node_id(run.net, unit.node)).set("capacity", run.number(unit.capacity));
      rows.badness.push_back(static_cast<double>(fill(row, found.avoidable.units[i])));
      rows.add(std::move(row));
    }
  }
  avoidable_losses<T> shown = found.avoidable;
  if (!any_can_fail(model.nodes)) shown.nodes.clear();
  add_component_tables(run.found, run.net, shown, false, fill);
  for (table& rows : run.found.tables) rows.is_excerpt = true;
}

template <on_demand = void>
void add_chosen_loss(inquiry<>& run, const network_model<>& model, const loss_names& names,
                     const chosen_loss& found) {
  const auto add_limits = [&](const std::string& key, double lower, double upper) {
    run.figures.set(key + "_lower", lower).set(key + "_upper", upper);
  };
  run.figures.set("method", to_string(found.method));
  if (found.bounds) run.figures.set("relative_width", found.bounds->relative_width);
  if (found.sampled) run.figures.set("samples", found.sampled->samples);
  if (found.method != method::exact) run.figures.set("converged", run.found.converged = found.converged);
  add_loss<double>(run, model, names, found);
  if (const std::optional<loss_enclosure>& e = found.bounds) {
    add_limits(names.chance, e->unreliability_lower(), e->unreliability_upper());
    add_limits(names.amount, e->expected_loss_lower, e->expected_loss_upper);
    if (!found.converged)
      run.notice("the bounds did not converge; {.estimate} samples the states that are left");
  }
  if (const std::optional<loss_estimate>& e = found.sampled) {
    run.figures.set("standard_error", e->expected_loss_error);
    add_limits(names.chance + "_confidence", e->unreliability_confidence_lower,
               e->unreliability_confidence_upper);
    add_limits(names.amount + "_confidence", e->expected_loss_confidence_lower,
               e->expected_loss_confidence_upper);
    if (!run.given.estimate)
      run.notice(
          "close bounds would take too long or too much memory, so this is an estimate; {.tolerance} insists "
          "on bounds");
  }
  if (found.method == method::exact) return;
  run.figures.set("avoidable_error", found.avoidable.error);
  if (found.avoidable.error > found.expected_loss)
    run.notice(
        "what is avoidable rests on the likeliest states alone, which here leave most of the loss "
        "unexplained");
}

/// Tells of each default that takes a limit away, or adds one.
template <on_demand = void>
void give_notice_of_capacities(inquiry<>& run, const std::vector<vertex_id>& supply) {
  const network& net = run.net;
  buffer<bool> is_source(net.topology.vertex_count()), has_units(is_source.size());
  for (const vertex_id v : supply) is_source[v] = true;
  for (const named_unit& unit : net.units) has_units[unit.node] = true;
  std::vector<vertex_id> idle, limited_by_units, unlimited;
  for (vertex_id v = 0; v < is_source.size(); ++v) {
    const std::optional<rational>& capacity = entry_or_empty(net.source_capacities, v);
    if (!is_source[v] && capacity.value_or(0) > 0) idle.push_back(v);
    if (is_source[v] && !capacity) (has_units[v] ? limited_by_units : unlimited).push_back(v);
  }
  if (!idle.empty())
    run.notice("only a source's capacity counts, and these are no sources: " + some_names(net, idle));
  if (!limited_by_units.empty())
    run.notice("these sources have no capacity of their own, so they supply only what their units do: " +
               some_names(net, limited_by_units));
  if (!unlimited.empty() && (!net.units.empty() || unlimited.size() < supply.size()))
    run.notice("these sources have no capacity, and so no limit: " + some_names(net, unlimited));
  if (net.source_capacities.empty() && !unlimited.empty())
    run.doubt(
        {"sources", "the sources have no limit", offer_for(net, "nodes", sought::capacity, "capacity")});
  if (!net.link_capacities.empty()) return;
  const std::string offer = offer_for(net, "links", sought::capacity, "capacity");
  if (!offer.empty()) run.notice("the links have no limit" + offer);
  if (offer.empty() && unlimited.size() == supply.size() && net.units.empty())
    run.notice("nothing has a capacity, so the shortfall is just the demand that is cut off");
}

}  // namespace detail

/// The shortfall, by the method that the options ask for, or else by the best that is cheap, as for
/// `best_service`. If the bounds run out of memory, it samples.
template <any_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] chosen_loss best_shortfall(const Model& model, const question& asked = {},
                                         choice_options wanted = {}) {
  const network_model<>& whole = detail::as_model(model);
  const auto solve = [&](const options& limits) { return netrel::shortfall(whole, asked, limits); };
  const auto enclose = [&](const enclosure_options& own) { return enclose_shortfall(whole, asked, own); };
  const auto sample = [&](const estimate_options& own) { return estimate_shortfall(whole, asked, own); };
  // Splitting gains little from its last seconds, and a sample is as slow as a box. So the automatic choice
  // moves some of its work from the bounds to the samples.
  constexpr double shift = 4;
  wanted.patience /= shift;
  return detail::choose_loss(
      {solve, enclose, sample, detail::flow_nanoseconds(detail::size_of(whole)) / shift}, wanted);
}

/// How often and how far the capacities fall short of the demands, and what is to blame.
template <detail::on_demand = void>
[[nodiscard]] result shortfall(const network& net, const settings& given = {}) {
  detail::inquiry<> run("shortfall", net, given);
  const choice_options wanted = detail::choice_by(run);
  std::ignore = net.node_demands();  // bad ones are refused by name
  run.require_room_for_rows(net.topology.edge_count() + net.units.size(), 4);
  const question asked{.sources = net.units.empty() ? run.named_sources() : run.any_sources()};
  std::vector<vertex_id> supply = asked.sources ? asked.sources->list() : std::vector<vertex_id>();
  detail::give_notice_of_capacities(run, supply);
  for (const named_unit& unit : net.units) supply.push_back(unit.node);
  detail::sort_and_drop_repeats(supply);
  run.give_notice_if_unreached(sources(supply), terminals().in(net));
  run.doubt(detail::default_demands(net));
  if (net.demands.empty())
    run.notice("there are no demands, so each node has a demand of 1; {.nodes} gives others");
  run.count_model(sources(supply));
  if (!net.units.empty()) run.figures.set("unit_count", net.units.size());
  run.figures.set("assumes",
                  "a transport model: flow takes any route with room, whatever the voltages or pressures");
  if (!net.demand_unit.empty()) run.figures.set("demand_unit", net.demand_unit);
  const detail::loss_names names{"loss_of_load_probability", "expected_shortfall"};
  run.with_advice([&] {
    if (run.number.is_double()) {
      const network_model<> model = run.model<double>();
      return detail::add_chosen_loss(run, model, names, best_shortfall(model, asked, wanted));
    }
    const network_model<rational> model = run.model<rational>();  // a long float would round the amounts
    run.figures.set("method", "exact");
    detail::add_loss(run, model, names, netrel::shortfall(model, asked, run.limits));
  });
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(shortfall<>);

}  // namespace netrel::study
