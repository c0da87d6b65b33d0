#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include <netrel/study/detail/tables/loss.hpp>
#include <netrel/study/service.hpp>

namespace netrel::study {

namespace detail {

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
    run.notice("no capacity was read, so the shortfall is just the demand that is cut off");
}

}  // namespace detail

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
  run.figures.set("links_with_capacity",
                  net.link_capacities.size() -
                      static_cast<std::size_t>(
                          std::count(net.link_capacities.begin(), net.link_capacities.end(), std::nullopt)));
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
