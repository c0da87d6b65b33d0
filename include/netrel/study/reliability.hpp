#pragma once

#include <string>
#include <vector>

#include <netrel/bounds/enclosure.hpp>
#include <netrel/bounds/tightest_bounds.hpp>
#include <netrel/bounds/worst_pair.hpp>
#include <netrel/exact/reliability_polynomial.hpp>
#include <netrel/rules/path_limit.hpp>
#include <netrel/sampling/estimate.hpp>
#include <netrel/study/detail/tables/cases.hpp>

namespace netrel::study {

namespace detail {

inline bool limits_paths(const settings& given) { return given.max_hops || given.max_length; }

/// The settings' limit, which it adds to the figures.
template <ordered_field T>
path_limit<T> stated_limit(inquiry<>& run) {
  const settings& given = run.given;
  if (given.max_hops) run.figures.set("max_hops", *given.max_hops);
  if (!given.max_length) return {given.max_hops};
  run.figures.set("max_length", run.number(*given.max_length));
  if (!run.net.length_unit.empty()) run.found.units.set("max_length", run.net.length_unit);
  return {given.max_hops, from_rational<T>(*given.max_length)};
}

template <ordered_field T>
void add_exact(inquiry<>& run, const exact_probability<T>& found) {
  run.number.add_sides(run.figures, found).set("engine", to_string(found.engine)).set("width", found.width);
}

template <ordered_field T>
void add_reliability_within(inquiry<>& run) {
  const question asked = run.whole_question();
  add_exact(run, reliability_within(run.model<T>(), stated_limit<T>(run), asked, run.limits));
}

template <ordered_field T>
void add_reliability(inquiry<>& run) {
  const settings& given = run.given;
  if (!given.cases.empty()) return add_reliability_by_case<T>(run, run.whole_question());
  const network_model<T> model = run.model<T>();
  if ((given.worst_pair || given.survivors) && run.net.sources_are_declared)
    run.notice("the file's sources play no part in this question");
  if (given.worst_pair) {
    const pair_reliability<T> worst = worst_pair_reliability(model, run.limits);
    add_ends(run.number.add_sides(run.figures, worst), run.net, {worst.s, worst.t})
        .set("engine", to_string(run.limits.engine));
  } else if (given.survivors) {
    const empty_network convention =
        given.empty_is_disconnected ? empty_network::disconnected : empty_network::connected;
    run.number.add_sides(run.figures, survivor_reliability(model, convention, run.limits))
        .set("engine", to_string(engine::frontier));
  } else {
    add_exact(run, netrel::reliability(model, run.whole_question(), run.limits));
  }
}

template <ordered_field T>
void add_outages(inquiry<>& run, const question& asked) {
  const network_model<T> model = run.model<T>();
  run.require_rates();
  const outages<T> found = network_outages(model, asked, run.limits);
  add_frequency(run.number.add_sides(run.figures, found), found, run.number);
  if (!run.net.time_unit.empty()) run.figures.set("time_unit", run.net.time_unit);
}

}  // namespace detail

/// The exact probability that the terminals are served, or stay connected.
template <detail::on_demand = void>
[[nodiscard]] result reliability(const network& net, const settings& given = {}) {
  detail::inquiry<> run("reliability", net, given);
  run.with_advice([&] {
    if (detail::limits_paths(given))  // a long float would round the lengths
      return run.number.is_double() ? detail::add_reliability_within<double>(run)
                                    : detail::add_reliability_within<rational>(run);
    if (!given.frequency)
      return run.number.with_type([&]<class T>(const T&) { detail::add_reliability<T>(run); });
    const question asked = run.whole_question();
    run.number.with_type_for_differences([&]<class T>(const T&) { detail::add_outages<T>(run, asked); });
  });
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(reliability<>);

/// Guaranteed bounds on that, for a wider network.
template <detail::on_demand = void>
[[nodiscard]] result enclose(const network& net, const settings& given = {}) {
  detail::inquiry<> run("enclose", net, given);
  run.number.require_double();
  const question asked = run.whole_question();
  const enclosure_options wanted{given.tolerance.value_or(1e-6),
                                 static_cast<std::size_t>(given.max_states.value_or(SIZE_MAX)), run.limits};
  const enclosure found =
      detail::limits_paths(given)
          ? enclose_reliability_within(run.model<double>(), detail::stated_limit<double>(run), asked, wanted)
          : enclose_reliability(run.model<double>(), asked, wanted);
  run.number.add_bounds(run.figures, found)
      .set("reliability_lower", found.lower.up)
      .set("reliability_upper", found.upper.up);
  run.figures.set("relative_width", found.relative_width)
      .set("converged", run.found.converged = found.converged)
      .set("states", found.states);
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(enclose<>);

/// An estimate of it, for a network of any width.
template <detail::on_demand = void>
[[nodiscard]] result estimate(const network& net, const settings& given = {}) {
  detail::inquiry<> run("estimate", net, given);
  run.number.require_double();
  const question asked = run.whole_question();
  const estimate_options wanted{given.tolerance.value_or(0.01), given.seed.value_or(1),
                                given.max_samples.value_or(100'000'000),
                                given.plain ? sampler::plain : sampler::merge_process, run.limits};
  const netrel::estimate found =
      detail::limits_paths(given)
          ? estimate_reliability_within(run.model<double>(), detail::stated_limit<double>(run), asked, wanted)
          : estimate_reliability(run.model<double>(), asked, wanted);
  run.number.add_sides(run.figures, detail::sides(found.up, found.down))
      .set("standard_error", found.standard_error)
      .set("unreliability_confidence_lower", found.unreliability_confidence_lower)
      .set("unreliability_confidence_upper", found.unreliability_confidence_upper)
      .set("reliability_confidence_lower", found.reliability_confidence_lower)
      .set("reliability_confidence_upper", found.reliability_confidence_upper)
      .set("samples", found.samples)
      .set("rests_on", to_string(found.rests_on))
      .set("converged", run.found.converged = found.converged);
  if (!found.converged)
    run.notice(
        "the estimate has not converged, so the truth may lie anywhere in its interval, which allows for "
        "what the samples may have missed");
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(estimate<>);

/// The bounds of the literature, for equal links and perfect nodes.
template <detail::on_demand = void>
[[nodiscard]] result bounds(const network& net, const settings& given = {}) {
  detail::inquiry<> run("bounds", net, given);
  run.require_perfect_nodes(net);
  if (!run.every_link && net.has_link_probabilities()) {
    const std::vector<probability<rational>> links = net.link_probabilities<rational>();
    if (!detail::are_alike(links))
      detail::reject(
          "these bounds need one probability for all links; give {.up} or {.down}, or use {enclose}");
    run.every_link = links.at(0);
  }
  run.number.with_type([&]<class T>(const T&) {
    const combined_bounds<T> best = tightest_bounds(net, run.link<T>(), run.terminals_in(net), run.limits);
    run.number.add_bounds(run.figures, best)
        .set("unreliability_lower_source", best.upper_source)
        .set("unreliability_upper_source", best.lower_source);
    table& rows = run.add_table("bounds");
    for (const named_bounds<T>& candidate : best.candidates)
      rows.add(run.number.add_bounds(record().set("name", candidate.name), candidate));
  });
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(bounds<>);

/// The reliability polynomial, for equal links and perfect nodes, and its value if they have a probability.
template <detail::on_demand = void>
[[nodiscard]] result polynomial(const network& net, const settings& given = {}) {
  detail::inquiry<> run("polynomial", net, given);
  for (const std::string& form : given.form) {
    if (!detail::is_one_of(form, " F N C H power "))
      detail::reject("{.form}: ", detail::quote(form), " is not F, N, C, H or power");
  }
  if (run.every_link) run.require_perfect_nodes(net);
  const network_polynomial r = reliability_polynomial(net, run.terminals_in(net), run.limits);
  run.figures.set("F", detail::counts_of(r.f_form()));
  for (const std::string& form : given.form) {
    if (run.figures.find(form) != nullptr) continue;
    run.figures.set(form, detail::counts_of(form == "N"   ? r.n_form()
                                            : form == "C" ? r.c_form()
                                            : form == "H" ? r.h_form()
                                                          : r.power_form().coefficients()));
  }
  if (run.every_link)
    run.number.with_type([&]<class T>(const T&) { run.number.add_sides(run.figures, r(run.link<T>())); });
  return run.finish();
}
NETREL_DETAIL_PRECOMPILED(polynomial<>);

}  // namespace netrel::study
