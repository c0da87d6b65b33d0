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

/// 1 / MTBF, by id, in one unit of time. The nodes' may be left empty if none fails.
template <field T>
struct failure_rates {
  std::vector<T> links;
  std::vector<T> nodes{};
};

/// How much of the time something is down, and how often it goes down.
template <field T>
struct outages : probability<T> {
  T frequency = T(0);  ///< failures in a unit of time

  /// None if it never changes.
  [[nodiscard]] std::optional<T> mean_up_time() const { return for_each_failure(this->up); }
  [[nodiscard]] std::optional<T> mean_down_time() const { return for_each_failure(this->down); }

 private:
  [[nodiscard]] std::optional<T> for_each_failure(const T& share) const {
    return detail::is_known_zero(frequency) ? std::nullopt : std::optional<T>(share / frequency);
  }
};

namespace detail {

/// Of the links by id, and then of the nodes.
template <field T>
std::vector<T> element_frequencies(const graph<>& g, const std::vector<probability<T>>& given,
                                   const failure_rates<T>& rates) {
  if (rates.links.empty() && g.edge_count() > 0) reject("a frequency needs a failure rate for each link");
  std::vector<T> all = checked_amounts(rates.links, g.edge_count(), "the failure rate of link");
  if (!rates.nodes.empty()) {
    for (const T& rate : checked_amounts(rates.nodes, g.vertex_count(), "the failure rate of node"))
      all.push_back(rate);
  }
  all.resize(given.size(), T(0));
  for (std::size_t e = 0; e < all.size(); ++e) {
    const bool is_link = e < g.edge_count();
    if (is_known_zero(all[e]) && !is_known_zero(given[e].down) && !is_known_zero(given[e].up))
      reject(is_link ? "link " : "node ", is_link ? e : e - g.edge_count(),
             " can be down, but has no failure rate");
    all[e] *= given[e].up;
  }
  return all;
}

/// A node that is repaired at once is never down, and yet it interrupts.
template <field T>
buffer<bool> interrupting_nodes(const graph<>& g, const std::vector<probability<T>>& given,
                                const std::vector<T>& frequencies) {
  buffer<bool> flags;
  for (std::size_t e = g.edge_count(); e < given.size(); ++e)
    flags.push_back(!is_known_zero(given[e].down) ||
                    (!frequencies.empty() && !is_known_zero(frequencies[e])));
  return flags;
}

NETREL_DETAIL_PRECOMPILED(pass_there_and_back<dual<double>>);

template <field T>
std::vector<outages<T>> outages_by_plan(const join_plan& plan, const pruning& rule,
                                        const std::vector<probability<T>>& given,
                                        const std::vector<T>& frequencies, supervisor& guard) {
  buffer<weights<dual<T>>> elements;
  for (std::size_t e = 0; e < given.size(); ++e)
    elements.push_back({{given[e].up, T(T(0) - frequencies[e])}, {given[e].down, frequencies[e]}});
  std::vector<outages<T>> nodes;
  for (const auto& [served, lost] : pass_there_and_back<dual<T>>(plan, rule, elements, {}, guard).nodes) {
    T slope = lost.slope;
    if constexpr (ordered<T>) {  // the smaller side's has the smaller terms
      if (served.value < lost.value) slope = T(0) - served.slope;
      if (slope < T(0)) slope = T(0);
    }
    nodes.push_back({normalised<T>({served.value, lost.value}), std::move(slope)});
  }
  return nodes;
}

}  // namespace detail

/// `service`, with how often each node is cut off, in the same pass. It throws as `service` does, and
/// `input_error` if something can be down but has no rate.
template <failure_model Model>
  requires field<number_type<Model>>
[[nodiscard]] std::vector<outages<number_type<Model>>> service_outages(
    const graph<>& g, const Model& model, const failure_rates<number_type<Model>>& rates,
    const sources& supply, const options& limits = {}) {
  using T = number_type<Model>;
  detail::supervisor guard(limits);
  const std::vector<probability<T>> given = detail::element_probabilities(g, model);
  const std::vector<T> frequencies = detail::element_frequencies(g, given, rates);
  const detail::join_plan plan =
      detail::plan_exact_joins(detail::make_problem(g, detail::source_flags(g, supply),
                                                    detail::interrupting_nodes(g, given, frequencies)),
                               1.5 * detail::pass_cost<T>, guard);
  return detail::outages_by_plan(plan, {}, given, frequencies, guard);
}

/// The reliability, with how often the terminals are parted. It costs what `importance` does, and throws
/// alike.
template <failure_model Model>
  requires field<number_type<Model>>
[[nodiscard]] outages<number_type<Model>> network_outages(const graph<>& g, const Model& model,
                                                          const failure_rates<number_type<Model>>& rates,
                                                          const terminals& chosen = {},
                                                          const options& limits = {}) {
  using T = number_type<Model>;
  const std::vector<probability<T>> given = detail::element_probabilities(g, model);
  const std::vector<T> frequencies = detail::element_frequencies(g, given, rates);
  const detail::buffer<bool> interrupts = detail::interrupting_nodes(g, given, frequencies);
  const detail::listed_model<T> lists = detail::as_lists(g, given);
  const importance_result<T> found = std::find(interrupts.begin(), interrupts.end(), true) == interrupts.end()
                                         ? importance(g, lists.links, chosen, limits)
                                         : importance(g, lists, chosen, limits);
  outages<T> result{found.reliability};
  auto frequency = frequencies.begin();
  for (const std::vector<element_importance<T>>* list : {&found.links, &found.nodes}) {
    for (const element_importance<T>& element : *list) result.frequency += T(*frequency++ * element.birnbaum);
  }
  return result;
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

/// Without `demands`, each node has 1. Without `customers`, each node that has a demand has one.
template <field T>
[[nodiscard]] supply_indices<T> indices_of(const std::vector<outages<T>>& nodes,
                                           const std::type_identity_t<T>& period,
                                           const std::vector<T>& demands = {},
                                           std::vector<T> customers = {}) {
  if (customers.empty()) {
    for (const T& demand : demands) customers.push_back(T(detail::is_known_zero(demand) ? 0 : 1));
  }
  customers = detail::checked_amounts(std::move(customers), nodes.size(), "the customers of node");
  const std::vector<probability<T>> chances(nodes.begin(), nodes.end());
  outages<T> mean{unserved(chances, customers).share};
  T count(0);
  for (std::size_t v = 0; v < nodes.size(); ++v) {
    count += customers[v];
    mean.frequency += T(customers[v] * nodes[v].frequency);
  }
  if (detail::is_known_zero(count)) detail::reject("no node has a customer, so there is nothing to average");
  mean.frequency = mean.frequency / count;
  return {T(mean.frequency * period), T(mean.down * period), mean.mean_down_time(), mean,
          T(unserved(chances, demands).expected * period)};
}

}  // namespace netrel
