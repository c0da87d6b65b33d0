#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include <netrel/service/frequency.hpp>

namespace netrel {

struct service_options {
  double tolerance = 1e-3;  ///< each interval's width, relative to the smaller side
  double floor = 1e-9;      ///< a side below this needs only the absolute width that one of this size gets
  options limits{};
};

/// Intervals that are certain to hold the truth, rounding included.
struct service_enclosure {
  std::vector<reliability_bounds<double>> bounds{};  ///< by vertex id
  std::vector<probability<double>> nodes{};          ///< a value within each interval
  std::vector<double> failure_frequencies{};         ///< if rates were given
  std::vector<double> failure_frequency_errors{};    ///< from the states left out, and from rounding
  double relative_width = HUGE_VAL;                  ///< the worst, as the tolerance measures it
  bool converged = false;
  std::size_t width = 0;                      ///< the most vertices in one table
  std::vector<outage_parts<double>> parts{};  ///< if the model has devices. Only the repair part is in doubt.
  std::vector<reliability_bounds<double>>
      repair_bounds{};            ///< on that part, which meets the tolerance by itself
  double switching_rounding = 0;  ///< the relative error of the other parts
};

struct demand_bounds {
  double lower;
  double upper;
};

/// Each index lies between its two values here. `upper.caidi` is none if there may be no interruptions.
struct index_bounds {
  supply_indices<double> lower;
  supply_indices<double> upper;
};

namespace detail {

struct served_within_bounds : service_enclosure {
  bool is_exact = false;  ///< no state was left out
};

/// `with_totals`, the unserved demand and each index must meet the tolerance too, however small they are.
template <on_demand = void>
served_within_bounds enclose_served(const network_model<>& model, const question& asked,
                                    bool with_frequencies, const service_options& settings,
                                    bool with_totals = false);
NETREL_DETAIL_PRECOMPILED(enclose_served<>);

/// A node's parts at their least, where `sign` is -1, or at their most.
inline outage_parts<double> parts_at_limit(const service_enclosure& served, std::size_t v, double sign,
                                           double rounding) {
  outage_parts<double> parts = served.parts[v];
  const double error = served.failure_frequencies.empty() ? 0 : served.failure_frequency_errors[v];
  parts.repair = {sign < 0 ? served.repair_bounds[v].unreliability_lower()
                           : served.repair_bounds[v].unreliability_upper(),
                  std::max(0.0, parts.repair.frequency + sign * error)};
  for (interruptions<double>* kind : {&parts.repair, &parts.sustained, &parts.momentary}) {
    const double factor = 1 + sign * (rounding + served.switching_rounding);
    *kind = {kind->unavailability * factor, kind->frequency * factor};
  }
  return parts;
}

}  // namespace detail

/// `service` for a network that is too wide for it. The passes leave out ever less likely states, and add up
/// their probability. That stays small at widths of 30 and more, as long as few failures meet at one
/// boundary.
///
/// At a limit of time or memory it returns the last round's intervals, with `converged` false, or throws
/// `limit_error` if no round has ended.
template <any_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] service_enclosure enclose_service(const Model& model, const question& asked = {},
                                                const service_options& settings = {}) {
  return detail::enclose_served(detail::as_model(model), asked, false, settings);
}

template <any_failure_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] service_enclosure enclose_service(const graph<>& g, const Model& model, const sources& supply,
                                                const service_options& settings = {}) {
  return enclose_service(make_model(g, model), {.sources = supply}, settings);
}

/// With the frequencies too, as in `service_outages`. Throws `hypothesis_error` if a repair takes no time.
template <any_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] service_enclosure enclose_service_outages(const Model& model, const question& asked = {},
                                                        const service_options& settings = {}) {
  return detail::enclose_served(detail::as_model(model), asked, true, settings);
}

template <any_failure_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] service_enclosure enclose_service(const graph<>& g, const Model& model,
                                                const failure_rates<double>& rates, const sources& supply,
                                                const service_options& settings = {}) {
  return enclose_service_outages(detail::make_model_with(g, model, {}, rates), {.sources = supply}, settings);
}

/// Guaranteed limits on the expected unserved demand. Without `demands`, each node has 1.
template <detail::on_demand = void>
[[nodiscard]] demand_bounds unserved_bounds(const service_enclosure& served,
                                            const std::vector<double>& demands = {}) {
  const std::vector<double> amounts = detail::checked_amounts(demands, served.bounds.size(), "demand");
  detail::extended lower;
  detail::extended upper;
  for (std::size_t v = 0; v < amounts.size(); ++v) {
    lower += detail::extended(amounts[v]) * detail::extended(served.bounds[v].unreliability_lower());
    upper += detail::extended(amounts[v]) * detail::extended(served.bounds[v].unreliability_upper());
  }
  constexpr double rounding = 1e-15;  // of the demands, and of the sums
  return {static_cast<double>(lower) * (1 - rounding), static_cast<double>(upper) * (1 + rounding)};
}

/// Guaranteed limits on what `indices_of` gives, whose other arguments it takes. Where the enclosure has no
/// frequencies, they count as 0.
template <detail::on_demand = void>
[[nodiscard]] index_bounds indices_bounds(const service_enclosure& served, double period,
                                          const std::vector<double>& demands = {},
                                          const std::vector<double>& customers = {}) {
  const double rounding = static_cast<double>(served.bounds.size() + 8) * 0x1p-52;  // of the sums
  std::vector<outages<double>> best;
  std::vector<outages<double>> worst;
  for (std::size_t v = 0; v < served.bounds.size(); ++v) {
    const auto& [lower, upper] = served.bounds[v];
    const double frequency = served.failure_frequencies.empty() ? 0 : served.failure_frequencies[v];
    const double error =
        frequency * rounding + (served.failure_frequencies.empty() ? 0 : served.failure_frequency_errors[v]);
    best.push_back({detail::sides(upper.up * (1 + rounding), upper.down * (1 - rounding)),
                    std::max(0.0, frequency - error)});
    worst.push_back(
        {detail::sides(lower.up * (1 - rounding), lower.down * (1 + rounding)), frequency + error});
    if (served.parts.empty()) continue;
    best.back().parts = detail::parts_at_limit(served, v, -1, rounding);
    worst.back().parts = detail::parts_at_limit(served, v, 1, rounding);
  }
  index_bounds found{indices_of(best, period, demands, customers),
                     indices_of(worst, period, demands, customers)};
  auto& [lower, upper] = found;
  std::swap(lower.asai, upper.asai);
  lower.caidi = upper.saifi > 0 ? std::optional(lower.saidi / upper.saifi) : std::nullopt;
  upper.caidi = lower.saifi > 0 ? std::optional(upper.saidi / lower.saifi) : std::nullopt;
  return found;
}

}  // namespace netrel

#ifndef NETREL_COMPILED
#include <netrel/service/detail/enclosure_rounds.hpp>
#endif
