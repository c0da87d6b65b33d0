#pragma once

#include <array>
#include <string>

#include <netrel/random/complete_graph_bounds.hpp>
#include <netrel/random/complete_graph_counts.hpp>
#include <netrel/random/ensemble.hpp>
#include <netrel/study/detail/inquiry.hpp>

namespace netrel::study {

namespace detail {

/// By the paper's letters.
template <class Value>
std::array<std::pair<std::string, const Value*>, 4> lettered(const complete_graph_measures<Value>& m) {
  return {{{"P", &m.all_connected},
           {"Q", &m.pair_connected},
           {"R", &m.survivors_connected},
           {"S", &m.surviving_pair_connected}}};
}

template <ring T>
record& add_measures(record& row, const complete_graph_measures<probability<T>>& m,
                     const number_format<>& number) {
  for (const auto& [name, measure] : lettered(m)) row.set(name, number.side(measure->up, measure->down));
  for (const auto& [name, measure] : lettered(m))
    row.set("not_" + name, number.side(measure->down, measure->up));
  return row;
}

struct complete_bound {
  complete_graph_formula formula;
  const char* measure;
  const char* name;
  bool takes_root = false;  // for an odd number of vertices
};

inline constexpr std::array<complete_bound, 7> complete_bounds{
    {{complete_graph_formula::all_upper, "P", "all_upper"},
     {complete_graph_formula::all_lower, "P", "all_lower"},
     {complete_graph_formula::all_lower_closed_form, "P", "all_lower_closed_form", true},
     {complete_graph_formula::all_upper_by_edge_count, "P", "all_upper_by_edge_count"},
     {complete_graph_formula::all_lower_by_edge_count, "P", "all_lower_by_edge_count"},
     {complete_graph_formula::pair_upper, "Q", "pair_upper"},
     {complete_graph_formula::pair_lower, "Q", "pair_lower", true}}};

template <field T>
void add_complete_bounds(inquiry<>& run, std::size_t n) {
  table& rows = run.add_table("bounds");
  for (const complete_bound& bound : complete_bounds) {
    if (bound.takes_root && n % 2 != 0 && !real<T>) {
      run.notice(concat(bound.name, " is left out: for an odd number of vertices it is no fraction"));
    } else {
      rows.add(run.number.add_bounds(record().set("measure", bound.measure).set("name", bound.name),
                                     complete_graph_bounds(n, run.link<T>(), bound.formula)));
    }
  }
}

/// The errors' orders take a square root, and are only a scale, so an exact type gets them in a long float.
/// Returns their decay.
template <field T>
value add_complete_approximations(inquiry<>& run, std::size_t n) {
  using scale = std::conditional_t<real<T>, T, long_float>;
  const number_format<> of_scale = real<T> ? run.number : number_format<>("17");
  const complete_graph_measures<approximation<T>> rough =
      complete_graph_approximation(n, run.link<T>(), run.node<T>());
  const complete_graph_errors<scale> errors =
      complete_graph_approximation_errors(n, run.link<scale>(), run.node<scale>());
  table& rows = run.add_table("approximations");
  for (std::size_t i = 0; i < lettered(rough).size(); ++i) {
    const auto [name, measure] = lettered(rough)[i];
    rows.add(record()
                 .set("measure", name)
                 .set("reliability", run.number(measure->up))
                 .set("unreliability", run.number(measure->down))
                 .set("error_order", of_scale(*lettered(errors.order)[i].second)));
  }
  return of_scale(errors.decay);
}

template <field T>
void add_complete(inquiry<>& run, std::size_t n) {
  constexpr std::size_t most_in_fractions = 60;  // the formulas read no clock, and their fractions grow fast
  const settings& given = run.given;
  const probability<T> link = run.link<T>();
  const probability<T> node = run.node<T>();
  if (!real<T> && n > most_in_fractions && (given.bounds || given.bounds_only || given.approximations))
    refuse(limit::size, "{.number}: in fractions, the bounds and approximations have a limit of ",
           most_in_fractions, " vertices; ask for up to ", most_float_digits, " digits");
  record added;  // first, so that what these refuse is refused at once
  if (given.bounds || given.bounds_only) add_complete_bounds<T>(run, n);
  if (given.approximations) added.set("error_decay", add_complete_approximations<T>(run, n));
  if (given.distributions)
    added.set("working_links", run.number(complete_graph_working_links(n, link)))
        .set("working_nodes", run.number(complete_graph_working_nodes(n, node)))
        .set("component_sizes", run.number(complete_graph_component_sizes(n, link, node)));
  const empty_network convention =
      given.empty_is_disconnected ? empty_network::disconnected : empty_network::connected;
  if (!given.bounds_only) {
    const mean_and_variance<T> surviving = complete_graph_surviving_links(n, link, node);
    add_measures(run.figures, complete_graph_reliability(n, link, node, convention, run.limits), run.number)
        .set("surviving_links_mean", run.number(surviving.mean))
        .set("surviving_links_variance", run.number(surviving.variance));
  }
  for (std::size_t k = 0; k < added.keys.size(); ++k) run.figures.set(added.keys[k], added.values[k]);
  if (!given.table) return;
  table& rows = *run.found.tables.insert(run.found.tables.begin(), {"table"});
  for (const auto& row : complete_graph_table(n, link, node, convention, run.limits))
    rows.add(add_measures(record().set("vertices", rows.rows.size() + 1), row, run.number));
}

}  // namespace detail

/// P, Q, R and S of Frank and Gaul, for the complete graph of so many `vertices`.
template <detail::on_demand = void>
[[nodiscard]] result complete(const settings& given) {
  detail::inquiry<> run("complete", given);
  if (given.bounds_only && run.every_node && !given.approximations)
    detail::reject("{.bounds_only}: P and Q ignore the nodes, so it takes no {.node_up} or {.node_down}");
  const auto n = static_cast<std::size_t>(given.vertices.value_or(0));
  run.figures.set("vertices", n);
  run.number.with_type([&]<class T>(const T&) { detail::add_complete<T>(run, n); });
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(complete<>);

/// The mean over all graphs of so many `vertices` and `edges`.
template <detail::on_demand = void>
[[nodiscard]] result ensemble(const settings& given) {
  detail::inquiry<> run("ensemble", given);
  constexpr std::size_t most_exact_vertices = 100;  // takes about a second, and grows as the sixth power
  const graph_ensemble all(static_cast<std::size_t>(given.vertices.value_or(0)),
                           static_cast<std::size_t>(given.edges.value_or(0)));
  const bool is_exact = !given.bounds_only && all.vertex_count() <= most_exact_vertices;
  run.figures.set("vertices", all.vertex_count()).set("edges", all.edge_count());
  run.number.with_type([&]<class T>(const T&) {
    const probability<T> link = run.link<T>();
    run.figures.set("unconnected", is_exact ? run.number(all.connectedness<T>(run.limits).down) : value());
    run.number.add_bounds(run.figures, all.connectedness_bounds<T>(run.limits), "unconnected");
    const probability<T> mean = is_exact ? all.mean_reliability(link, run.limits) : probability<T>();
    run.figures.set("unreliability", is_exact ? run.number.side(mean.down, mean.up) : value());
    run.number.add_bounds(run.figures, all.mean_reliability_bounds(link, run.limits));
  });
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(ensemble<>);

}  // namespace netrel::study
