#pragma once

#include <span>
#include <utility>
#include <vector>

#include <netrel/model/detail/posing.hpp>
#include <netrel/model/failure_case.hpp>

// A question that was posed once, at the chances of one case after another.

namespace netrel::detail {

/// To pose a question, where only the cases have chances for the links.
template <field T>
network_model<T> with_some_chances(network_model<T> model) {
  if (model.links.empty()) model.links.assign(model.topology.edge_count(), down(T(T(1) / T(2))));
  return model;
}

/// The model's links, nodes and risks. Throws `input_error` as `make_model` does.
template <ring T>
std::vector<probability<T>> own_chances_in(const failure_case<T>& one, const network_model<T>& model) {
  const std::size_t m = model.topology.edge_count();
  const std::size_t n = model.topology.vertex_count();
  std::vector<probability<T>> all(m + n + model.risks.size());
  copy_probabilities(one.links.empty() ? model.links : one.links, m, "link", all.data());
  if (!one.nodes.empty() || !model.nodes.empty())
    copy_probabilities(one.nodes.empty() ? model.nodes : one.nodes, n, "node", all.data() + m);
  for (std::size_t r = 0; r < model.risks.size(); ++r) all[m + n + r] = model.risks[r].chance;
  if (!one.risks.empty()) copy_probabilities(one.risks, model.risks.size(), "risk", all.data() + m + n);
  return all;
}

/// That none of the model's exclusive risks strikes, at these chances.
template <ring T>
probability<T> calm_in(std::span<const probability<T>> risks, const network_model<T>& model) {
  network_model<T> strikes{.topology = {}, .chance_of_no_risk = model.chance_of_no_risk};
  for (const probability<T>& risk : risks) strikes.risks.push_back({risk});
  return calm_of(strikes).chance;
}

/// What `pose` would have given, for a model that had those chances.
template <ring T>
std::vector<probability<T>> given_in(const failure_case<T>& one, const network_model<T>& model,
                                     const question_shape& asked) {
  std::vector<probability<T>> given = own_chances_in(one, model);
  if (model.devices)
    given = weighed_by_section<T>({given.data(), asked.carrier.size()}, asked.carrier, given,
                                  asked.perfect_element());
  given.emplace_back();
  if (asked.exclusive_risks > 0)
    given.push_back(calm_in<T>({&given[asked.risk_element(0)], asked.exclusive_risks}, model));
  return given;
}

/// Repairs take as long as they did, so what is down more fails more often. That needs rates in the model.
template <field T>
network_model<T> model_in(const failure_case<T>& one, network_model<T> model) {
  const auto rescale = [](std::vector<T>& rates, std::size_t i, const probability<T>& was,
                          const probability<T>& is) {
    if (i >= rates.size() || (is_known_zero(was.down) && is_known_zero(is.down))) return;
    rates[i] = is_known_zero(was.down) || is_known_zero(is.up)
                   ? T(0)
                   : T(rates[i] * T(T(is.down * was.up) / T(is.up * was.down)));
  };
  model.links.resize(model.topology.edge_count());
  for (std::size_t id = 0; id < one.links.size(); ++id)
    rescale(model.rates.links, id, std::exchange(model.links[id], one.links[id]), one.links[id]);
  if (!one.nodes.empty()) model.nodes.resize(one.nodes.size());
  for (std::size_t v = 0; v < one.nodes.size(); ++v)
    rescale(model.rates.nodes, v, std::exchange(model.nodes[v], one.nodes[v]), one.nodes[v]);
  for (std::size_t r = 0; r < one.risks.size(); ++r)
    rescale(model.rates.risks, r, std::exchange(model.risks[r].chance, one.risks[r]), one.risks[r]);
  return model;
}

}  // namespace netrel::detail
