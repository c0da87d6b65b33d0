#pragma once

#include <vector>

#include <netrel/cuts/cut_counts.hpp>
#include <netrel/cuts/minimal_paths.hpp>
#include <netrel/exact/risk_worth.hpp>
#include <netrel/graph/spanning_trees.hpp>
#include <netrel/graph/vertex_connectivity.hpp>
#include <netrel/study/detail/inquiry.hpp>

namespace netrel::study {

namespace detail {

template <ordered_field T>
void add_importance(inquiry<>& run, const question& asked) {
  network_model<T> model = run.model<T>();
  // Between some terminals, the importance of perfect nodes would multiply the work.
  if (!asked.terminals.are_named() && !asked.sources) model.nodes.resize(model.topology.vertex_count());
  const worth_result<T> found = risk_worths(model, asked, run.limits);
  const number_format<>& number = run.number;
  number.add_sides(run.figures, found.reliability);
  add_component_tables(run.found, run.net, found, true, [&](record& row, const element_worth<T>& one) {
    row.set("birnbaum", number(one.birnbaum))
        .set("criticality", number(one.criticality))
        .set("improvement_potential", number(one.improvement_potential))
        .set("risk_achievement_worth", number(one.risk_achievement_worth))
        .set("risk_reduction_worth", number(one.risk_reduction_worth))
        .set("fussell_vesely", number(one.fussell_vesely));
    return one.criticality;
  });
}

/// The caller's visitor, or else one that fills a table.
inline cut_visitor set_sink(inquiry<>& run, const char* name) {
  if (run.given.each_set) return run.given.each_set;
  return [&run, &rows = run.add_table(name), members = std::size_t{0}](const element_cut& cut) mutable {
    constexpr std::size_t cells_of_a_member = 10;
    members += 1 + cut.links.size() + cut.nodes.size();
    if (rows.rows.size() % 1024 == 0) run.require_room_for_rows(members, cells_of_a_member);
    record row;
    rows.add(add_cut(row, run.net, cut));
  };
}

template <on_demand = void>
void add_graph_measures(inquiry<>& run) {
  const network& net = run.net;
  const std::optional<std::size_t> longest = diameter(net, run.limits);
  run.figures.set("vertex_connectivity", vertex_connectivity(net, run.limits))
      .set("diameter", longest ? value(*longest) : value())
      .set("spanning_trees", counted_exactly(count_spanning_trees(net, run.limits)))
      .set("max_lambda", is_max_lambda(net))
      .set("super_lambda", is_super_lambda(net, run.limits))
      .set("max_chi", is_max_chi(net, run.limits))
      .set("super_chi", is_super_chi(net, run.limits));
}

}  // namespace detail

/// How much each link, node and risk matters.
template <detail::on_demand = void>
[[nodiscard]] result importance(const network& net, const settings& given = {}) {
  detail::inquiry<> run("importance", net, given);
  run.require_room_for_rows(net.topology.edge_count(), 8);
  const question asked = run.whole_question();
  run.number.with_type_for_differences([&]<class T>(const T&) { detail::add_importance<T>(run, asked); });
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(importance<>);

/// The minimal cuts of links or nodes, counted or listed.
template <detail::on_demand = void>
[[nodiscard]] result cuts(const network& net, const settings& given = {}) {
  detail::inquiry<> run("cuts", net, given);
  const edge_set_options wanted{static_cast<std::size_t>(given.max_size.value_or(SIZE_MAX)), run.limits};
  const std::optional<sources> supply =
      given.measures || given.weights ? std::nullopt : run.declared_sources();
  const terminals chosen = run.terminals_in(net, supply);
  const cut_members members = given.of.value_or(cut_members::links);
  const sources* const from = supply ? &*supply : nullptr;
  const bool are_plain = !supply && members == cut_members::links;  // those have quicker methods
  const graph<> g = run.topology(supply.has_value());
  if (given.list) {
    const cut_visitor visit = detail::set_sink(run, "cuts");
    if (are_plain) {
      for (const std::vector<edge_id>& cut : minimal_cuts(g, chosen, wanted)) visit({cut});
    } else {
      detail::list_element_cuts(g, members, from, chosen, visit, wanted);
    }
    return run.finish();
  }
  run.count_model(supply);
  if (are_plain) run.figures.set("edge_connectivity", edge_connectivity(g, chosen));
  if (given.measures) detail::add_graph_measures(run);
  if (given.weights)
    run.figures.set("cuts_by_size", detail::counts_of(count_cuts(g, chosen, run.limits)))
        .set("cut_space_by_size", detail::counts_of(cut_weight_distribution(g, run.limits)));
  std::vector<big_int> counts;
  run.with_advice([&] {
    counts = are_plain ? count_minimal_cuts(g, chosen, wanted)
                       : detail::count_element_cuts(g, members, from, chosen, wanted);
  });
  run.figures.set("minimal_cuts_by_size", detail::counts_of(counts));
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(cuts<>);

/// The minimal paths between two nodes.
template <detail::on_demand = void>
[[nodiscard]] result paths(const network& net, const settings& given = {}) {
  detail::inquiry<> run("paths", net, given);
  const cut_visitor visit = detail::set_sink(run, "paths");
  const graph<> g = run.topology(true);
  const edge_set_options wanted{static_cast<std::size_t>(given.max_size.value_or(SIZE_MAX)), run.limits};
  for (const std::vector<edge_id>& path : minimal_paths(g, net.node(given.from), net.node(given.to), wanted))
    visit({path});
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(paths<>);

}  // namespace netrel::study
