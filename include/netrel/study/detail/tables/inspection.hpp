#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <string>
#include <vector>

#include <netrel/study/detail/inquiry.hpp>
#include <netrel/study/detail/names.hpp>

namespace netrel::study::detail {

/// One list of names for programs, and a short one for people.
inline value few_names(const std::vector<std::string>& names, value::sense meant = value::sense::plain) {
  constexpr std::size_t most_shown = 8;
  std::string shown;
  for (std::size_t i = 0; i < std::min(names.size(), most_shown); ++i)
    shown += (i == 0 ? "" : ", ") + names[i];
  if (names.size() > most_shown) shown += concat(" and ", names.size() - most_shown, " more");
  return list_of(names, [meant](const std::string& name) { return value::named(name, meant); })
      .shown_as(names.empty() ? "none" : shown);
}

template <on_demand = void>
void add_structure(inquiry<>& run) {
  const network& net = run.net;
  disjoint_sets parts(net.topology.vertex_count());
  for (const auto [u, v] : net.topology.edges()) parts.unite(u, v);
  run.figures.set("components", parts.count());
  const std::optional<sources> supply = run.any_sources();
  if (!supply) run.figures.set("sources", 0U);
  run.count_model(supply);
  if (!supply) return;
  std::vector<std::string> ids;
  for (const vertex_id v : supply->list()) ids.push_back(net.topology.label(v));
  run.figures.set("source_nodes", few_names(ids, value::sense::node));
  run.give_notice_if_unreached(*supply, terminals().in(net));
}

template <on_demand = void>
void add_totals(inquiry<>& run) {
  const network& net = run.net;
  const auto add = [&](const char* key, const value& total, const std::string& unit) {
    run.figures.set(key, total);
    if (!unit.empty()) run.found.units.set(key, unit);
  };
  const auto sum_of = [&](const std::vector<std::optional<rational>>& all) {
    rational sum = 0;
    for (const std::optional<rational>& one : all) sum += one.value_or(0);
    return run.number(sum);
  };
  add("total_demand",
      net.demands.empty() ? run.number(rational(net.topology.vertex_count())) : sum_of(net.demands),
      net.demands.empty() ? "" : net.demand_unit);
  if (!net.units.empty()) {
    rational sum = 0;
    for (const named_unit& unit : net.units) sum += unit.capacity;
    run.figures.set("unit_count", net.units.size());
    add("total_unit_capacity", run.number(sum), net.demand_unit);
  }
  if (!net.customers.empty()) add("total_customers", sum_of(net.customers), "");
  const std::vector<double>& lengths = net.internal.rough_lengths;
  if (const double length = std::accumulate(lengths.begin(), lengths.end(), 0.0);
      !lengths.empty() && std::isfinite(length))
    add("total_length", length,
        net.internal.length_unit.empty() ? run.given.reading.length_unit : net.internal.length_unit);
  if (net.link_failure_rate.empty()) return;
  double failures = 0;  // an exact sum of many different rates would take long
  for (const std::optional<rational>& rate : net.link_failure_rate)
    failures += from_rational<double>(rate.value_or(0));
  add("total_link_failure_rate", failures, net.time_unit.empty() ? "" : "per " + net.time_unit);
}

template <on_demand = void>
void add_columns(inquiry<>& run) {
  std::vector<std::string> unused;
  std::set<std::string_view> known;
  table& rows = run.add_table("columns");
  for (const table_account& own : run.net.internal.account.tables) {
    for (const column_account& column : own.columns) {
      const bool is_used = !column.taken_for.empty();
      if (!is_used && known.insert(column.name).second) unused.push_back(column.name);
      rows.add(record()
                   .set("of", own.holds)
                   .set("column", column.name)
                   .set("read_as", column.read_as)
                   .set("taken_for", is_used ? value(column.taken_for) : value())
                   .set("values", column.count)
                   .set("example", column.example)
                   .set("file", own.file));
    }
  }
  rows.hidden_columns = {"file"};
  run.figures.set("unused_columns", few_names(unused));
}

template <on_demand = void>
void add_defaults(inquiry<>& run) {
  const network& net = run.net;
  const std::size_t n = net.topology.vertex_count();
  std::vector<standing_default> all;
  for (const auto& [topic, holds] : net.internal.account.assumptions) {
    if (topic != "sources" || run.given.sources.empty()) all.push_back({topic, holds});
  }
  if (!run.every_link && !net.has_link_probabilities() && net.topology.edge_count() > 0)
    all.push_back({"links", "the links have no probabilities",
                   offer_for(net, "links", sought::chance, any_failure_figure)});
  if (!run.every_node) all.push_back(default_node_chances(net));
  all.push_back(default_risks(net));
  all.push_back(default_demands(net));
  const auto add_gaps = [&](const char* topic, const std::vector<std::optional<rational>>& given,
                            const char* what) {
    const auto count = static_cast<std::size_t>(
        std::count_if(given.begin(), given.end(), [](const auto& one) { return one.has_value(); }));
    if (count > 0 && count < n)
      all.push_back({topic, concat(what, " at the ", n - count, " of ", n, " nodes without a figure")});
  };
  if (!run.every_node) add_gaps("nodes", net.node_up, "no failures");
  add_gaps("demands", net.demands, "no demand");
  all.push_back(default_customers(net));
  add_gaps("customers", net.customers, "no customers");
  if (!net.topology.has_one_way_edges() && net.internal.marked_one_way.empty())
    all.push_back({"directions", "every link works both ways"});
  if (net.internal.has_unread_capacities) all.push_back({"capacities", "they count only in the shortfall"});
  if (!net.link_failure_rate.empty() && net.time_unit.empty())
    all.push_back({"time", "all times share one unit, which is not named"});
  table& rows = run.add_table("defaults");
  for (const standing_default& one : all) {
    if (one.holds.empty()) continue;
    rows.add(record().set("of", one.topic).set("in_force", one.holds));
    if (one.topic != "customers" || !net.demands.empty()) run.doubt(one);
  }
}

}  // namespace netrel::study::detail
