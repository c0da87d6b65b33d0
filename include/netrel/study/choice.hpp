#pragma once

#include <optional>
#include <vector>

#include <netrel/bounds/enclosure.hpp>
#include <netrel/engine/order/work_model.hpp>
#include <netrel/exact/reliability.hpp>
#include <netrel/rules/shortfall.hpp>
#include <netrel/sampling/estimate.hpp>
#include <netrel/service/blame.hpp>
#include <netrel/service/estimate.hpp>
#include <netrel/study/detail/chooser.hpp>
#include <netrel/study/detail/intervals.hpp>

namespace netrel::study {

struct chosen_reliability : choice {
  probability<double> value{};                ///< exact, estimated, or the cautious end of the bounds
  std::optional<enclosure> bounds{};          ///< unless it is exact; an estimate may have wide ones
  std::optional<netrel::estimate> sampled{};  ///< if it is an estimate
};

/// Of `bounds` and `sampled`, only that of the chosen method is there.
struct chosen_service : choice {
  std::vector<outages<double>> nodes{};  ///< by vertex id
  bool has_frequencies = false;          ///< they were asked for, and the method is not sampling
  std::optional<service_enclosure> bounds{};
  std::optional<service_estimate> sampled{};

  /// Where the node's chances lie: for certain, or for an estimate with 95% confidence.
  [[nodiscard]] reliability_bounds<double> interval_of(vertex_id v) const {
    if (!sampled) return bounds ? bounds->bounds[v] : reliability_bounds<double>{nodes[v], nodes[v]};
    const netrel::estimate& e = sampled->nodes[v];
    return {netrel::detail::sides(e.reliability_confidence_lower, e.unreliability_confidence_upper),
            netrel::detail::sides(e.reliability_confidence_upper, e.unreliability_confidence_lower)};
  }

  /// Whether no more is known of the node's unavailability than an upper limit. It should then not be ranked.
  [[nodiscard]] bool is_only_below(vertex_id v) const {
    return netrel::study::detail::is_only_below(interval_of(v).unreliability_lower(),
                                                interval_of(v).unreliability_upper());
  }
};

struct chosen_blame : choice, blame_result<double> {
  double error = 0;  ///< no figure is further than this from the truth
};

/// The figures are exact, estimated, or the lower ends of the bounds. Of `bounds` and `sampled`, only that of
/// the chosen method is there.
struct chosen_loss : choice, loss_result<double> {
  std::optional<loss_enclosure> bounds{};
  std::optional<loss_estimate> sampled{};
};

namespace detail {

/// In the automatic choice, the caller's tolerance is that of the bounds.
inline double standard_error_for(const choice_options& wanted) {
  return wanted.method == method::estimate ? wanted.tolerance.value_or(0.01) : 0.01;
}

inline double size_of(const network_model<>& model) {
  return static_cast<double>(model.topology.edge_count() + model.topology.vertex_count() +
                             model.risks.size());
}

template <ring T>
std::vector<outages<T>> as_outages(const std::vector<probability<T>>& nodes,
                                   const std::vector<outage_parts<T>>& parts,
                                   const std::vector<T>& frequencies = {}) {
  std::vector<outages<T>> all;
  all.reserve(nodes.size());
  for (const probability<T>& node : nodes)
    all.push_back({node, frequencies.empty() ? T(0) : frequencies[all.size()],
                   parts.empty() ? std::nullopt : std::optional(parts[all.size()])});
  return all;
}

template <field T>
std::vector<outages<T>> serve_exactly(const network_model<T>& model, const question& asked,
                                      bool with_frequencies, const options& limits) {
  if (with_frequencies) return service_outages(model, asked, limits);
  const service_result<T> found = netrel::service(model, asked, limits);
  return as_outages(found.nodes, found.parts);
}

template <on_demand = void>
chosen_service choose_service(const network_model<>& model, const question& asked, bool with_frequencies,
                              const choice_options& wanted) {
  const std::vector<double> demands = demands_of(model);
  chosen_service found;
  const auto solve = [&](const options& limits) {
    found.nodes = serve_exactly(model, asked, with_frequencies, limits);
  };
  const auto enclose = [&](const options& limits) {
    served_within_bounds e =
        enclose_served(model, asked, with_frequencies,
                       {.tolerance = wanted.tolerance.value_or(1e-3), .limits = limits}, true);
    const demand_bounds total = unserved_bounds(e, demands);
    const precision reached{e.converged, e.is_exact ? 0 : doubt_between(total.lower, total.upper)};
    found.nodes = as_outages(e.nodes, e.parts, e.failure_frequencies);
    found.bounds = std::move(e);
    return reached;
  };
  const auto sample = [&](const options& limits, std::uint64_t most) {
    const double tolerance = standard_error_for(wanted);
    const service_estimate& e =
        found.sampled.emplace(estimate_service(model, asked, {tolerance, wanted.seed, most, limits}));
    return precision{e.converged && !with_frequencies, doubt_between(e.confidence_lower, e.confidence_upper)};
  };
  static_cast<choice&>(found) =
      choose({solve, enclose, sample, nanoseconds::plain_sample * size_of(model)}, wanted);
  if (found.method != method::enclosure) found.bounds.reset();
  if (found.method != method::estimate) found.sampled.reset();
  if (found.sampled) {
    std::vector<probability<double>> nodes;
    for (const netrel::estimate& node : found.sampled->nodes) nodes.push_back(sides(node.up, node.down));
    found.nodes = as_outages(nodes, found.sampled->parts);
  }
  found.has_frequencies = with_frequencies && !found.sampled;
  return found;
}

NETREL_DETAIL_PRECOMPILED(choose_service<>);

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
    return precision{e.converged, doubt_between(e.confidence_lower, e.confidence_upper)};
  };
  static_cast<choice&>(found) = choose({solve, enclose, sample, ways.sample_nanoseconds}, wanted);
  if (found.bounds && found.sampled && found.bounds->avoidable.error < found.sampled->avoidable.error)
    found.sampled->avoidable = found.bounds->avoidable;
  if (found.method != method::enclosure) found.bounds.reset();
  if (found.method != method::estimate) found.sampled.reset();
  if (const std::optional<loss_enclosure>& e = found.bounds)
    figures = {e->upper, e->expected_loss_lower, e->avoidable, e->states};
  if (const std::optional<loss_estimate>& e = found.sampled)
    figures = {sides(e->reliability.up, e->reliability.down), e->expected_loss, e->avoidable};
  return found;
}

}  // namespace detail

// Each of these is the measure of its name, by the method that the options ask for, or else by the best that
// is cheap. That choice takes guaranteed bounds first. It goes on to the exact value for about as much work
// again, and it samples if the bounds do not converge. Work is counted, not timed, so every machine chooses
// alike. At a limit they return the best that they have, and throw `limit_error` only if that is nothing.

template <any_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] chosen_reliability best_reliability(const Model& model, const question& asked = {},
                                                  const choice_options& wanted = {}) {
  const network_model<>& whole = detail::as_model(model);
  chosen_reliability found;
  const auto solve = [&](const options& limits) { found.value = netrel::reliability(whole, asked, limits); };
  const auto enclose = [&](const options& limits) {
    const enclosure& e = found.bounds.emplace(
        enclose_reliability(whole, asked, {.tolerance = wanted.tolerance.value_or(1e-6), .limits = limits}));
    return detail::precision{e.converged, std::clamp(e.relative_width, 1e-300, 1e300)};
  };
  const auto sample = [&](const options& limits, std::uint64_t most) {
    const double tolerance = detail::standard_error_for(wanted);
    const netrel::estimate& e = found.sampled.emplace(estimate_reliability(
        whole, asked, {.tolerance = tolerance, .seed = wanted.seed, .max_samples = most, .limits = limits}));
    return detail::precision{
        e.converged,
        e.down < e.up
            ? detail::doubt_between(e.unreliability_confidence_lower, e.unreliability_confidence_upper)
            : detail::doubt_between(e.reliability_confidence_lower, e.reliability_confidence_upper)};
  };
  static_cast<choice&>(found) = detail::choose(
      {solve, enclose, sample, detail::nanoseconds::merge_sample * detail::size_of(whole)}, wanted);
  if (found.method == method::exact) found.bounds.reset();
  if (found.method != method::estimate) found.sampled.reset();
  if (found.bounds) found.value = found.bounds->lower;
  if (found.sampled) found.value = detail::sides(found.sampled->up, found.sampled->down);
  return found;
}

template <any_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] chosen_service best_service(const Model& model, const question& asked = {},
                                          const choice_options& wanted = {}) {
  return detail::choose_service(detail::as_model(model), asked, false, wanted);
}

/// An estimate has no frequencies, and so never counts as converged.
template <any_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] chosen_service best_service_outages(const Model& model, const question& asked = {},
                                                  const choice_options& wanted = {}) {
  return detail::choose_service(detail::as_model(model), asked, true, wanted);
}

/// Blame is never sampled.
template <any_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] chosen_blame best_blame(const Model& model, const question& asked = {},
                                      const choice_options& wanted = {}) {
  const network_model<>& whole = detail::as_model(model);
  blame_enclosure found{};
  const auto solve = [&](const options& limits) { found = {netrel::blame(whole, asked, limits)}; };
  const auto enclose = [&](const options& limits) {
    found = enclose_blame(whole, asked, {wanted.tolerance.value_or(1e-3), 1e-280, limits});
    return detail::precision{found.converged,
                             found.error == 0
                                 ? 0
                                 : detail::doubt_between(found.expected_unserved_demand,
                                                         found.expected_unserved_demand + found.error)};
  };
  const auto sample = [](const options&, std::uint64_t) -> detail::precision {
    throw hypothesis_error("blame cannot be sampled");
  };
  const choice taken = detail::choose({solve, enclose, sample, 0}, wanted);
  const double error = found.error;
  return {taken, std::move(found), error};
}

/// It also samples if the bounds fill the memory.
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

}  // namespace netrel::study
