#pragma once

#include <numeric>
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
  T failure_frequency = T(0);  ///< failures in a unit of time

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

/// By element. What is repaired at once is never down, and yet it interrupts, so the question lets it fail.
template <field T>
std::vector<T> element_frequencies(posed_question<T>& asked, const failure_rates<T>& rates) {
  if (rates.links.empty() && asked.g.edge_count() > 0)
    reject("a frequency needs a failure rate for each link");
  std::vector<T> all;
  const auto add = [&](const std::vector<T>& own, std::size_t count, const std::string& kind) {
    const std::vector<T> checked = checked_amounts(own.empty() ? std::vector(count, T(0)) : own, count,
                                                   ("the failure rate of " + kind).c_str());
    for (std::size_t i = 0; i < count; ++i) {
      const probability<T>& chance = asked.given[all.size()];
      if (is_known_zero(checked[i]) && !is_known_zero(chance.down) && !is_known_zero(chance.up))
        reject(kind, " ", i, " can be down, but has no failure rate");
      asked.can_fail[all.size()] = asked.can_fail[all.size()] || !is_known_zero(checked[i]);
      all.push_back(checked[i] * chance.up);
    }
  };
  add(rates.links, asked.g.edge_count(), "link");
  add(rates.nodes, asked.g.vertex_count(), "node");
  add(rates.risks, asked.risks.size(), "risk");
  const auto first_risk = all.begin() + asked.risk_element(0);
  const T of_any_risk = std::accumulate(first_risk, all.end(), T(0));
  all.push_back(T(0));
  if (asked.risks_are_exclusive) all.push_back(of_any_risk);
  return all;
}

NETREL_DETAIL_PRECOMPILED(pass_there_and_back<dual<double>>);

template <field T>
pass_result<dual<T>> pass_with_slopes(const join_plan& plan, const pruning& rule,
                                      const std::vector<probability<T>>& given,
                                      const std::vector<T>& frequencies, supervisor& guard) {
  buffer<weights<dual<T>>> elements;
  for (std::size_t e = 0; e < given.size(); ++e)
    elements.push_back({{given[e].up, T(T(0) - frequencies[e])}, {given[e].down, frequencies[e]}});
  return pass_there_and_back<dual<T>>(plan, rule, std::move(elements), {}, guard);
}

/// Of the first `count` vertices.
template <field T>
std::vector<outages<T>> outages_from(const pass_result<dual<T>>& found, std::size_t count) {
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
  const std::vector<T> frequencies = element_frequencies(asked, rates);
  drop_idle_directions(asked, frequencies);
  const importance_result<T> found = importance_of(asked, limits);
  outages<T> result{found.reliability};
  for (std::size_t e = 0; e < frequencies.size(); ++e)
    result.failure_frequency += T(frequencies[e] * found.links[e].birnbaum);
  return result;
}

/// Without `customers`, each node that has a demand has one.
template <field T>
std::vector<T> customers_by(std::vector<T> customers, const std::vector<T>& demands, std::size_t count) {
  if (customers.empty()) {
    for (const T& demand : demands) customers.push_back(T(is_known_zero(demand) ? 0 : 1));
  }
  return checked_amounts(std::move(customers), count, "the customers of node");
}

template <field T>
unserved_demand<T> unserved_by(const std::vector<outages<T>>& nodes, const std::vector<T>& demands) {
  return unserved(std::vector<probability<T>>(nodes.begin(), nodes.end()), demands);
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
  detail::posed_question<T> posed = detail::pose_for_each_node(whole, asked);
  const std::vector<T> frequencies = detail::element_frequencies(posed, whole.rates);
  detail::drop_idle_directions(posed, frequencies);
  const detail::join_plan plan =
      detail::plan_exact_joins(detail::as_supply(posed), 1.5 * detail::pass_cost<T>, guard);
  return detail::outages_from(detail::pass_with_slopes(plan, {}, posed.given, frequencies, guard),
                              posed.g.vertex_count());
}

template <any_failure_model Model>
  requires field<number_type<Model>>
[[nodiscard]] std::vector<outages<number_type<Model>>> service_outages(
    const graph<>& g, const Model& model, const failure_rates<number_type<Model>>& rates,
    const sources& supply, const options& limits = {}) {
  return service_outages(detail::make_model_with(g, model, {}, rates), {.sources = supply}, limits);
}

/// The reliability, with how often the network stops working. It costs what `importance` does, and throws
/// alike.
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

/// The indices of IEEE 1366, over a `period` that is given in the rates' unit of time.
template <field T>
struct supply_indices {
  T saifi;                 ///< interruptions of a customer in the period
  T saidi;                 ///< a customer's time without service in the period
  std::optional<T> caidi;  ///< the length of an interruption; none if there are none
  probability<T> asai;     ///< the share of customers' time with service, and that without
  T energy_not_supplied;   ///< in the period: demand times time
};

/// `period` is the year, or any other span, in the rates' unit of time. Without `demands`, each node has 1.
/// Without `customers`, each node that has a demand has one.
template <field T>
[[nodiscard]] supply_indices<T> indices_of(const std::vector<outages<T>>& nodes,
                                           const std::type_identity_t<T>& period,
                                           const std::vector<T>& demands = {},
                                           std::vector<T> customers = {}) {
  customers = detail::customers_by(std::move(customers), demands, nodes.size());
  outages<T> mean{detail::unserved_by(nodes, customers).share};
  T count(0);
  for (std::size_t v = 0; v < nodes.size(); ++v) {
    count += customers[v];
    mean.failure_frequency += T(customers[v] * nodes[v].failure_frequency);
  }
  if (detail::is_known_zero(count)) detail::reject("no node has a customer, so there is nothing to average");
  mean.failure_frequency = mean.failure_frequency / count;
  return {T(mean.failure_frequency * period), T(mean.down * period), mean.mean_down_time(), mean,
          T(detail::unserved_by(nodes, demands).expected * period)};
}

}  // namespace netrel
