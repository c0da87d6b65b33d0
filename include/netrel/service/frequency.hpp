#pragma once

#include <optional>
#include <vector>

#include <netrel/exact/importance.hpp>
#include <netrel/service/detail/dual.hpp>
#include <netrel/service/service.hpp>

// In the steady state an element fails f = up / MTBF times in a unit of time, and the whole fails whenever an
// element does that is critical just then. So the whole's frequency is the sum of f times the derivative of
// its unavailability by the element's: one derivative, in the direction of all the f. That holds for any laws
// of working and repair, as long as the elements are independent.

namespace netrel {

/// How much of the time something is down, and how often it goes down.
template <field T>
struct outages : probability<T> {
  T failure_frequency = T(0);              ///< failures in a unit of time
  std::optional<outage_parts<T>> parts{};  ///< of a node, if the model has devices

  /// None if it never changes.
  [[nodiscard]] std::optional<T> mean_up_time() const { return for_each_failure(this->up); }
  [[nodiscard]] std::optional<T> mean_down_time() const { return for_each_failure(this->down); }

 private:
  [[nodiscard]] std::optional<T> for_each_failure(const T& share) const {
    return detail::is_known_zero(failure_frequency) ? std::nullopt
                                                    : std::optional<T>(share / failure_frequency);
  }
};

namespace detail {

NETREL_DETAIL_PRECOMPILED(pass_there_and_back<dual<double>>);

template <field T>
buffer<weights<dual<T>>> with_slopes(const std::vector<probability<T>>& given,
                                     const std::vector<T>& frequencies) {
  buffer<weights<dual<T>>> elements;
  for (std::size_t e = 0; e < given.size(); ++e) {
    const T slope = frequencies.empty() ? T(0) : frequencies[e];
    elements.push_back({{given[e].up, T(T(0) - slope)}, {given[e].down, slope}});
  }
  return elements;
}

/// Of the first `count` vertices.
template <field T>
std::vector<outages<T>> outages_from(const service_masses<dual<T>>& found, std::size_t count) {
  std::vector<outages<T>> nodes;
  for (const auto& [served, lost] : found.nodes) {
    T slope = lost.slope;
    if constexpr (ordered<T>) {  // the smaller side's has the smaller terms
      if (served.value < lost.value) slope = T(0) - served.slope;
      if (slope < T(0)) slope = T(0);
    }
    nodes.push_back({normalised<T>({served.value, lost.value}), std::move(slope)});
  }
  nodes.resize(count);
  return nodes;
}

template <field T>
outages<T> outages_of(posed_question<T> asked, const failure_rates<T>& rates, const options& limits) {
  drop_idle_directions(asked, element_frequencies(asked, rates));
  const std::vector<T> frequencies = own_frequencies(asked, rates, "a frequency");
  const importance_result<T> found = importance_of(asked, limits);
  outages<T> result{found.reliability};
  for (std::size_t e = 0; e < frequencies.size(); ++e)
    result.failure_frequency += T(frequencies[e] * found.links[e].birnbaum);
  return result;
}

template <field T>
unserved_demand<T> unserved_by(const std::vector<outages<T>>& nodes, const std::vector<T>& demands) {
  return unserved(std::vector<probability<T>>(nodes.begin(), nodes.end()), demands);
}

template <ring T>
T frequency_of(const outage_parts<T>& parts) {
  return parts.repair.frequency + parts.sustained.frequency + parts.momentary.frequency;
}

/// What counts in SAIDI and SAIFI: all but the momentary interruptions.
template <field T>
outages<T> sustained_part(const outages<T>& node) {
  if (!node.parts) return node;
  const auto& [repair, switching, momentary] = *node.parts;
  return {sides<T>(node.up + momentary.unavailability, repair.unavailability + switching.unavailability),
          T(repair.frequency + switching.frequency)};
}

}  // namespace detail

/// `service`, with how often each node is cut off, in the same pass. It throws as `service` does, and
/// `input_error` if something can be down but has no rate.
template <any_model Model>
  requires field<number_type<Model>>
[[nodiscard]] std::vector<outages<number_type<Model>>> service_outages(const Model& model,
                                                                       const question& asked = {},
                                                                       const options& limits = {}) {
  using T = number_type<Model>;
  const network_model<T>& whole = detail::as_model(model);
  detail::supervisor guard(limits);
  std::vector<outage_parts<T>> parts = detail::switching_of(whole, asked, guard).nodes;
  detail::posed_question<T> posed = detail::pose_for_each_node(whole, asked);
  const std::vector<T> frequencies = detail::element_frequencies(posed, whole.rates);
  detail::drop_idle_directions(posed, frequencies);
  const detail::service_plan plan = detail::plan_exact_service(posed, 1.5 * detail::pass_cost<T>, guard);
  std::vector<outages<T>> nodes =
      detail::outages_from(detail::pass_there_and_back<detail::dual<T>>(
                               plan, {}, detail::with_slopes(posed.given, frequencies), {}, guard),
                           posed.g.vertex_count());
  for (vertex_id v = 0; v < parts.size(); ++v) {
    detail::add_switching(nodes[v], parts[v]);
    parts[v].repair.frequency = nodes[v].failure_frequency;
    nodes[v].failure_frequency = detail::frequency_of(parts[v]);
    nodes[v].parts = std::move(parts[v]);
  }
  return nodes;
}

template <any_failure_model Model>
  requires field<number_type<Model>>
[[nodiscard]] std::vector<outages<number_type<Model>>> service_outages(
    const graph<>& g, const Model& model, const failure_rates<number_type<Model>>& rates,
    const sources& supply, const options& limits = {}) {
  return service_outages(detail::make_model_with(g, model, {}, rates), {.sources = supply}, limits);
}

/// The reliability, with how often the network stops working. It costs what `importance` does, and throws
/// alike. With devices it is of the repair part alone.
template <any_model Model>
  requires field<number_type<Model>>
[[nodiscard]] outages<number_type<Model>> network_outages(const Model& model, const question& asked = {},
                                                          const options& limits = {}) {
  const network_model<number_type<Model>>& whole = detail::as_model(model);
  return detail::outages_of(detail::pose_for_whole(whole, asked), whole.rates, limits);
}

template <any_failure_model Model>
  requires field<number_type<Model>>
[[nodiscard]] outages<number_type<Model>> network_outages(const graph<>& g, const Model& model,
                                                          const failure_rates<number_type<Model>>& rates,
                                                          const terminals& chosen = {},
                                                          const options& limits = {}) {
  return network_outages(detail::make_model_with(g, model, {}, rates), {chosen}, limits);
}

template <any_failure_model Model, std::same_as<sources> Sources>
  requires field<number_type<Model>>
[[nodiscard]] outages<number_type<Model>> network_outages(const graph<>& g, const Model& model,
                                                          const failure_rates<number_type<Model>>& rates,
                                                          const Sources& supply, const terminals& chosen = {},
                                                          const options& limits = {}) {
  return network_outages(detail::make_model_with(g, model, {}, rates), {chosen, supply}, limits);
}

/// The indices of IEEE 1366, over a `period` that is given in the rates' unit of time. Momentary
/// interruptions count only in the last two.
template <field T>
struct supply_indices {
  T saifi;                 ///< interruptions of a customer in the period
  T saidi;                 ///< a customer's time without service in the period
  std::optional<T> caidi;  ///< the length of an interruption; none if there are none
  probability<T> asai;     ///< the share of customers' time with service, and that without
  T energy_not_supplied;   ///< in the period: demand times time
  T maifi = T(0);          ///< momentary interruptions of a customer in the period
};

/// `period` is the year, or any other span, in the rates' unit of time. Without `demands`, each node has 1.
/// Without `customers`, each node that has a demand has one.
template <field T>
[[nodiscard]] supply_indices<T> indices_of(const std::vector<outages<T>>& nodes,
                                           const std::type_identity_t<T>& period,
                                           const std::vector<T>& demands = {},
                                           std::vector<T> customers = {}) {
  customers = detail::customers_by(std::move(customers), demands, nodes.size());
  detail::weights<T> sum{T(0), T(0)};
  T count(0);
  T sustained(0);
  T momentary(0);
  for (std::size_t v = 0; v < nodes.size(); ++v) {
    const outages<T> node = detail::sustained_part(nodes[v]);
    count += customers[v];
    sum = {T(sum.up + customers[v] * node.up), T(sum.down + customers[v] * node.down)};
    sustained += T(customers[v] * node.failure_frequency);
    if (const std::optional<outage_parts<T>>& parts = nodes[v].parts)
      momentary += T(customers[v] * parts->momentary.frequency);
  }
  if (detail::is_known_zero(count)) detail::reject("no node has a customer, so there is nothing to average");
  const outages<T> mean{detail::normalised(sum), T(sustained / count)};
  return {T(mean.failure_frequency * period),
          T(mean.down * period),
          mean.mean_down_time(),
          mean,
          T(detail::unserved_by(nodes, demands).expected * period),
          T(T(momentary / count) * period)};
}

}  // namespace netrel
