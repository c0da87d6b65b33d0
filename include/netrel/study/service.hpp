#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <netrel/service/likeliest_cuts.hpp>
#include <netrel/service/pairs.hpp>
#include <netrel/service/sections.hpp>
#include <netrel/study/choice.hpp>
#include <netrel/study/detail/tables/cases.hpp>
#include <netrel/study/detail/tables/devices.hpp>

namespace netrel::study {

namespace detail {

inline choice_options choice_by(inquiry<>& run) {
  const settings& given = run.given;
  if (given.tolerance || given.estimate) run.number.require_double();
  choice_options wanted{.tolerance = given.tolerance, .limits = run.limits};
  if (given.exact || given.tolerance) wanted.method = given.exact ? method::exact : method::enclosure;
  if (given.estimate) wanted.method = method::estimate;
  wanted.seed = given.seed.value_or(wanted.seed);
  wanted.max_samples = given.max_samples.value_or(wanted.max_samples);
  return wanted;
}

template <on_demand = void>
void add_likeliest_cuts(inquiry<>& run, const network_model<>& model, const question& asked, vertex_id node) {
  const service_cuts found = likeliest_cuts(model, node, run.given.count.value_or(10), asked, run.limits);
  if (has_switching_times(run.net))
    run.figures.set("cuts_assume", "repairs alone: a cut leaves the node out whatever is switched");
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

template <ordered_field T>
void add_blame_by_section(inquiry<>& run, const blame_result<T>& found) {
  const std::vector<section<double>> all =
      listed_sections<double>(run.net, section_map(run.net, run.net.devices.value()));
  table& rows = run.add_table("sections");
  for (std::size_t i = 0; i < all.size(); ++i) {
    record row;
    row.set("id", i + 1)
        .set("avoidable", run.number(found.sections[i].avoidable))
        .set("added_if_down", run.number(found.sections[i].added_if_down));
    rows.add(std::move(add_cut(row, run.net, {all[i].links, all[i].nodes})));
    rows.badness.push_back(static_cast<double>(found.sections[i].avoidable));
  }
}

/// Each table ranks by what is avoidable or, if nothing in it fails, by what would come.
template <ordered_field T>
void add_blame(inquiry<>& run, const blame_result<T>& found) {
  if (!run.net.demand_unit.empty()) run.figures.set("demand_unit", run.net.demand_unit);
  run.figures.set("expected_unserved_demand", run.number(found.expected_unserved_demand));
  if (has_switching_times(run.net))
    run.figures.set("assumes", "what is added if down is for the repair, once every device has acted");
  add_component_tables(run.found, run.net, found, false, [&](record& row, const element_blame<T>& one) {
    row.set("avoidable", run.number(one.avoidable)).set("added_if_down", run.number(one.added_if_down));
    return one.avoidable;
  });
  if (run.net.devices) add_blame_by_section(run, found);
  for (table& rows : run.found.tables) {
    rows.is_excerpt = true;
    if (!std::all_of(rows.badness.begin(), rows.badness.end(), is_known_zero<double>)) continue;
    for (std::size_t i = 0; i < rows.badness.size(); ++i)
      rows.badness[i] = rows.at(i, "added_if_down").number();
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
network read_demands(inquiry<>& run) {
  const read_options& own = run.given.reading;
  network wanted = read_network(run.given.demands, {.ignore_directions = true,
                                                    .cost_attribute = "demand",
                                                    .unpack = own.unpack,
                                                    .open = own.open,
                                                    .limits = run.limits,
                                                    .column = run.study.reading(run.given).column});
  run.require_renamed(run.given.demands, wanted.internal.account.tables);
  if (wanted.link_cost.empty())
    run.doubt(
        {"demands", "each pair has a demand of 1", offer_for(wanted, "links", sought::demand, "demand")});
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
  run.require_room_for_rows(net.topology.vertex_count(),
                            (given.frequency ? 7U : 4U) + (net.devices ? 3U : 0U));
  const question asked = run.service_question();
  const vertex_id cut_off = given.cuts.empty() ? 0 : run.node_named(net, given.cuts);
  run.number.with_type([&]<class T>(const T&) {
    if (!given.cases.empty()) return detail::add_service_by_case<T>(run, asked);
    const network_model<T> model = run.model<T>();
    if (given.frequency) run.require_rates();
    run.with_advice([&] {
      if constexpr (std::same_as<T, double>) {
        detail::add_chosen_service(run, model, asked, wanted);
        if (!given.cuts.empty()) detail::add_likeliest_cuts(run, model, asked, cut_off);
      } else {
        detail::add_exact_service(run, model,
                                  detail::serve_exactly(model, asked, given.frequency, run.limits));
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
  run.require_room_for_rows(net.topology.edge_count() + (given.links_only ? 0 : net.topology.vertex_count()),
                            4);
  const question asked = run.service_question();
  run.with_advice([&] {
    if (!run.number.is_double()) {  // the differences would cancel the digits of a long float
      run.figures.set("method", "exact");
      return detail::add_blame(run, netrel::blame(detail::model_to_blame<rational>(run), asked, run.limits));
    }
    const double rounding =
        static_cast<double>(net.topology.edge_count() + net.topology.vertex_count() + net.risks.size() + 8) *
        (net.devices ? 0x1p-50 : 0x1p-52);
    const chosen_blame found = best_blame(detail::model_to_blame<double>(run), asked, wanted);
    run.figures.set("method", to_string(found.method));
    if (found.method != method::exact)
      run.figures.set("error", found.error).set("converged", run.found.converged = found.converged);
    detail::add_blame<double>(run, found);
    if (found.method != method::exact)
      run.figures.set("expected_unserved_demand_lower", found.expected_unserved_demand * (1 - rounding))
          .set("expected_unserved_demand_upper",
               found.expected_unserved_demand * (1 + rounding) + found.error);
  });
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(blame<>);

/// The sections that the devices make, each with its members, its devices, and what is lost while it is out.
template <detail::on_demand = void>
[[nodiscard]] result sections(const network& net, const settings& given = {}) {
  detail::inquiry<> run("sections", net, given);
  std::ignore = std::pair(net.node_demands(), net.node_customers());  // bad ones are refused by name
  run.require_room_for_rows(net.topology.edge_count() + net.topology.vertex_count(), 8);
  const question asked{.sources = run.any_sources()};
  run.doubt(detail::default_demands(net));
  run.count_model(asked.sources);
  run.number.with_type([&]<class T>(const T&) { detail::add_sections<T>(run, asked); });
  if (!asked.sources)
    run.notice("there are no sources, so each section loses only its own nodes; {.sources} names some");
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(sections<>);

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
  run.require_room_for_rows(ends.size(), 4);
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
