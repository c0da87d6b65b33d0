#pragma once

#include <algorithm>

#include <netrel/rules/detail/exact_loss.hpp>
#include <netrel/rules/detail/sampled_loss.hpp>
#include <netrel/rules/detail/transport.hpp>

namespace netrel {
namespace detail {

template <ordered_field T>
loss_result<T> shortfall_of(const network_model<T>& model, const question& asked, const options& limits) {
  supervisor guard(without_ranks(limits));
  const transport<T> own(model, asked, guard);
  return own.can_bind() ? exact_loss(own.space(), own.rule(), guard) : own.by_connection(guard.remaining());
}

template <on_demand = void>
loss_enclosure enclosed_shortfall(const network_model<>& model, const question& asked,
                                  const enclosure_options& settings) {
  supervisor guard(without_ranks(settings.limits));
  const transport<double> own(model, asked, guard);
  if (!own.can_bind()) {
    loss_enclosure found = own.bounds_by_connection(settings.tolerance, guard.remaining());
    found.relative_width = std::max(relative_gap(found.upper.down, found.lower.down),
                                    relative_gap(found.expected_loss_lower, found.expected_loss_upper));
    found.converged = found.relative_width <= settings.tolerance;
    if (!found.avoidable.nodes.empty()) return found;
  }
  const auto outside = [&](const options& limits) {
    return own.bounds_by_connection(settings.tolerance / 4, limits);
  };
  return enclosed_loss(own.space(), own.rule(), outside, settings, guard);
}

template <on_demand = void>
loss_estimate sampled_shortfall(const network_model<>& model, const question& asked,
                                const estimate_options& settings) {
  supervisor guard(without_ranks(settings.limits));
  const transport<double> own(model, asked, guard);
  const auto outside = [&](const options& limits) {
    return own.bounds_by_connection(settings.tolerance / 4, limits);
  };
  return sampled_loss(own.space(), own.rule(), outside, settings, guard);
}

NETREL_DETAIL_PRECOMPILED(shortfall_of<double>);
NETREL_DETAIL_PRECOMPILED(enclosed_shortfall<>);
NETREL_DETAIL_PRECOMPILED(sampled_shortfall<>);

}  // namespace detail

/// The loss in a state is the total demand less the greatest flow from the sources and units. So `down` is
/// the loss-of-load probability, and `expected_loss` the expected shortfall.
///
/// This is a transport model: flow takes any route that has room, whatever the voltages or pressures. A
/// source without a capacity has no limit, unless it has units, which then are its supply. Amounts are added
/// exactly: a floating-point one stands for the shortest decimal or simple fraction that rounds to it.
///
/// It throws as `expected_loss` does.
template <any_model Model>
  requires ordered_field<number_type<Model>>
[[nodiscard]] loss_result<number_type<Model>> shortfall(const Model& model, const question& asked = {},
                                                        const options& limits = {}) {
  return detail::shortfall_of(detail::as_model(model), asked, limits);
}

/// Guaranteed bounds on that. It ends as `enclose_loss` does.
template <any_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] loss_enclosure enclose_shortfall(const Model& model, const question& asked = {},
                                               const enclosure_options& settings = {.tolerance = 1e-3}) {
  return detail::enclosed_shortfall(detail::as_model(model), asked, settings);
}

/// An estimate of it. It ends as `estimate_loss` does.
template <any_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] loss_estimate estimate_shortfall(const Model& model, const question& asked = {},
                                               const estimate_options& settings = {}) {
  return detail::sampled_shortfall(detail::as_model(model), asked, settings);
}

}  // namespace netrel
