#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <netrel/design/place_devices.hpp>
#include <netrel/model/detail/device_kinds.hpp>
#include <netrel/service/sections.hpp>
#include <netrel/study/detail/inquiry.hpp>

// The tables of the two studies of devices.

namespace netrel::study::detail {

/// Adds its `link`, the link's ends, its `node` and its `kind`.
inline record& add_device(record& row, const network& net, const named_device& one) {
  return add_ends(row.set("link", value::named(link_name(net, one.link), value::sense::link)), net,
                  net.topology.edges()[one.link])
      .set("node", node_id(net, one.node))
      .set("kind", one.kind);
}

/// People see a switching time in minutes, whatever the unit of the rates.
inline value time_for_people(const value& figure, const rational& time, const std::string& unit) {
  const std::optional<rational> minutes = time_ratio(unit, "minute");
  return minutes ? figure.shown_as(number_text(from_rational<double>(time * *minutes), 6) + " min") : figure;
}

template <field T>
void add_sections(inquiry<>& run, const question& asked) {
  const network& net = run.net;
  const std::vector<section<T>> all =
      netrel::sections(net.model<T>({.links = probability<T>()}), asked, run.limits);
  if (!net.demand_unit.empty()) run.figures.set("demand_unit", net.demand_unit);
  table& rows = run.add_table("sections") = {.name = "sections", .is_excerpt = true};
  for (const section<T>& one : all) {
    const value devices = list_of(one.devices, [&](std::size_t i) {
      const named_device& own = net.devices.value()[i];
      record cells;
      return value(add_device(cells, net, own))
          .shown_as(link_name(net, own.link) + " at " + net.node_name(own.node));
    });
    record row;
    row.set("id", rows.rows.size() + 1)
        .set("demand_lost", run.number(one.demand_lost))
        .set("customers_lost", run.number(one.customers_lost));
    rows.add(std::move(add_cut(row, net, {one.links, one.nodes}).set("devices", in_one_cell(devices))));
    rows.badness.push_back(static_cast<double>(one.demand_lost));
  }
}

/// From the table of candidates, the devices to automate, or every free end of a link.
template <on_demand = void>
std::vector<named_device> device_offers(inquiry<>& run) {
  const network& net = run.net;
  const read_options& files = run.given.reading;
  std::vector<named_device> offers;
  if (!run.given.candidates.empty()) {
    std::vector<std::string> notices;
    read_options how = files;
    how.limits = run.limits;
    table_account account;
    offers = read_device_offers(run.given.candidates, net, how, notices, account);
    run.require_renamed(run.given.candidates, {account});
    for (const std::string& doubt : notices) run.notice(doubt);
    return offers;
  }
  switching_times times(net, files.time_unit);
  const std::vector<named_device> present = net.devices.value_or(std::vector<named_device>());
  if (!run.given.automate.empty()) {
    const rational time = times.of_option(run.given.automate, "{.automate}");
    for (const named_device& one : present) {
      if (time < one.switching_time) offers.push_back({{one.link, one.node, time, one.is_tie}, one.kind});
    }
    if (!files.switching_time.empty() && !net.internal.has_used_the_usual_time)
      run.notice(usual_time_is_idle);
    if (offers.empty()) reject("{.automate}: no device is slower than that");
    return offers;
  }
  named_device sample{{}, run.given.kind.empty() ? "valve" : usual_kind(run.given.kind)};
  const bool has_time = needs_a_time(sample.kind) && !files.switching_time.empty();
  if (!has_time && !files.switching_time.empty() && !net.internal.has_used_the_usual_time)
    reject("{.switching_time} is for switches and ties, and a ", inert(sample.kind),
           " acts at once; give {.kind} switch for one that takes time");
  times.complete(
      sample, has_time ? std::optional(parse_time(files.switching_time, "{.switching_time}")) : std::nullopt);
  for (const auto& [link, node] : free_ends(net, section_map(net, present)))
    offers.push_back({{link, node, sample.switching_time, sample.is_tie}, sample.kind});
  return offers;
}

template <ordered_field T>
void add_best_devices(inquiry<>& run, const std::vector<named_device>& offers, const question& asked) {
  std::vector<device_candidate<T>> candidates;
  candidates.reserve(offers.size());
  for (const named_device& one : offers)
    candidates.push_back({{one.link, one.node, from_rational<T>(one.switching_time), one.is_tie},
                          from_rational<T>(one.cost.value_or(1))});
  const device_plan<T> plan = greedy_device_additions(
      run.model<T>(), candidates, static_cast<std::size_t>(run.given.count.value_or(1)),
      run.given.unserved_demand ? device_goal::unserved_demand : device_goal::saidi, asked, run.limits);
  const auto add_figures = [&](record& row, const device_figures<T>& found) -> record& {
    return row.set("saidi", run.number(T(found.customer_unavailability * T(hours_a_year))))
        .set("expected_unserved_demand", run.number(found.expected_unserved_demand));
  };
  if (!run.net.time_unit.empty()) run.figures.set("time_unit", run.net.time_unit);
  add_figures(run.figures, plan.before).set("candidates", offers.size()).set("method", "greedy");
  run.found.units.set("saidi", "hours for each customer a year");
  table& rows = run.add_table("additions");
  for (const device_addition<T>& added : plan.additions) {
    const device_candidate<T>& one = candidates[added.candidate];
    record row;
    add_device(row, run.net, offers[added.candidate])
        .set("switching_time", time_for_people(run.number(one.switching_time),
                                               offers[added.candidate].switching_time, run.net.time_unit))
        .set("cost", run.number(one.cost));
    rows.add(add_figures(row, added));
  }
  if (plan.additions.size() < std::min<std::size_t>(run.given.count.value_or(1), offers.size()))
    run.notice("no further candidate helps by itself, though two together might");
}

}  // namespace netrel::study::detail
