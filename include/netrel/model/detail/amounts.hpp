#pragma once

#include <string>
#include <utility>
#include <vector>

#include <netrel/model/detail/posing.hpp>

// A model's demands, customers and rates, checked and in full.

namespace netrel::detail {

/// Infinity and NaN leave no zero.
template <ring T>
bool is_an_amount([[maybe_unused]] const T& x) {
  if constexpr (ordered<T>) return !(x < T(0)) && T(x * T(0)) == T(0);
  return true;
}

/// One for each vertex; 1 each if none are given.
template <ring T>
std::vector<T> checked_amounts(std::vector<T> amounts, std::size_t count, const char* kind) {
  if (amounts.empty()) amounts.assign(count, T(1));
  if (amounts.size() != count)
    reject(amounts.size(), " values of ", kind, " were given where ", count, " are needed");
  for (std::size_t v = 0; v < count; ++v) {
    if (!is_an_amount(amounts[v])) reject(kind, " ", v, " is negative or not finite");
  }
  return amounts;
}

template <ring T>
std::vector<T> demands_of(const network_model<T>& model) {
  return checked_amounts(model.demands, model.topology.vertex_count(), "demand");
}

/// Without `customers`, each node that has a demand has one.
template <ring T>
std::vector<T> customers_by(std::vector<T> customers, const std::vector<T>& demands, std::size_t count) {
  if (customers.empty()) {
    for (const T& demand : demands) customers.push_back(T(is_known_zero(demand) ? 0 : 1));
  }
  return checked_amounts(std::move(customers), count, "the customers of node");
}

template <ring T>
std::vector<T> customers_of(const network_model<T>& model) {
  return customers_by(model.customers, model.demands, model.topology.vertex_count());
}

/// How often each of the model's own elements fails. `need` is what needs that, for a message.
template <ring T>
std::vector<T> own_frequencies(const posed_question<T>& asked, const failure_rates<T>& rates,
                               const char* need) {
  if (rates.links.empty() && asked.g.edge_count() > 0) reject(need, " needs a failure rate for each link");
  std::vector<T> all;
  const auto add = [&](const std::vector<T>& own, std::size_t count, const std::string& kind) {
    const std::vector<T> checked = checked_amounts(own.empty() ? std::vector(count, T(0)) : own, count,
                                                   ("the failure rate of " + kind).c_str());
    for (std::size_t i = 0; i < count; ++i) {
      const probability<T>& chance = asked.own_chance(all.size());
      if (is_known_zero(checked[i]) && !is_known_zero(chance.down) && !is_known_zero(chance.up))
        reject(kind, " ", i, " can be down, but has no failure rate");
      all.push_back(checked[i] * chance.up);
    }
  };
  add(rates.links, asked.g.edge_count(), "link");
  add(rates.nodes, asked.g.vertex_count(), "node");
  add(rates.risks, asked.own_risks, "risk");
  return all;
}

/// By element. What is repaired at once is never down, and yet it interrupts, so the question lets it fail.
template <ring T>
std::vector<T> element_frequencies(posed_question<T>& asked, const failure_rates<T>& rates) {
  const std::vector<T> own = own_frequencies(asked, rates, "a frequency");
  const std::vector<T> rest = asked.rest_of_sections();
  std::vector<T> all(asked.element_count(), T(0));
  for (std::uint32_t e = 0; e < own.size(); ++e) {
    if (is_known_zero(own[e])) continue;
    all[asked.carrier_of(e)] += e < rest.size() ? T(own[e] * rest[e]) : own[e];
    asked.can_fail[asked.carrier_of(e)] = true;
    if (asked.is_exclusive(e)) all.back() += own[e];
  }
  return all;
}

}  // namespace netrel::detail
