#pragma once

#include <algorithm>
#include <optional>
#include <utility>
#include <vector>

#include <netrel/model/device.hpp>
#include <netrel/model/question.hpp>
#include <netrel/model/shared_risks.hpp>

namespace netrel {

/// A generator or a pump. While it and its node are up, it supplies up to its capacity.
template <ring T = double>
struct supply_unit {
  vertex_id node;
  T capacity;
  probability<T> chance{};
};

/// All that the measures know of a network: its links and nodes, how they fail, and who supplies and needs
/// what. The lists are by id. `network::model` makes one from a file, and `make_model` from a graph.
template <ring T = double>
struct network_model {
  graph<> topology;
  std::vector<probability<T>> links{};
  /// If it is empty, no node fails by itself, and the measures of each component leave the nodes out.
  std::vector<probability<T>> nodes{};
  std::vector<shared_risk<T>> risks{};
  bool risks_are_exclusive = false;  ///< at most one of them strikes
  failure_rates<T> rates{};          ///< only frequencies need them

  std::vector<vertex_id> sources{};
  bool sources_are_declared = true;  ///< if not, they count only in the measures that cannot do without
  std::vector<edge_id> one_way_with_sources{};  ///< these links work both ways in a question without sources
  netrel::terminals terminals{};
  std::vector<T> demands{};    ///< if it is empty, each node has 1
  std::vector<T> customers{};  ///< if it is empty, each node with a demand has one
  /// That none of the exclusive risks strikes, where it has more digits than subtracting their chances
  /// leaves. `network::model` works it out in fractions. It is passed over if it does not agree with `risks`.
  std::optional<T> chance_of_no_risk{};

  /// Without a list, a fault takes down only itself, as if every link had a breaker at each end. With an
  /// empty one, it takes down all that it is connected to.
  std::optional<std::vector<device<T>>> devices{};
  T momentary_time = T(0);  ///< an interruption that switching ends within this time is momentary

  // Only the measures in <netrel/rules/> heed the rest.
  std::vector<T> link_lengths{};
  /// In the unit of the demands. What has none, or lies past the end of its list, has no limit.
  std::vector<std::optional<T>> link_capacities{};
  std::vector<std::optional<T>> source_capacities{};  ///< by vertex id
  std::vector<supply_unit<T>> units{};
  bool has_unread_capacities = false;  ///< its file has some, so the empty lists would mislead
};

namespace detail {

template <ring T>
const network_model<T>& as_model(const network_model<T>& model) {
  return model;
}

template <class Network>
  requires requires(const Network& net) { as_model(net.model()); }
auto as_model(const Network& net) -> decltype(net.model()) {
  return net.model();
}

}  // namespace detail

/// A `network_model`, or a `network`, which stands for its `model()` in `double`.
template <class Model>
concept any_model = requires(const Model& model) { detail::as_model(model); };

template <any_model Model>
struct detail::model_number<Model> : number_in<decltype(as_model(std::declval<const Model&>()).links)> {};

/// The model of a graph that fails so. Throws `input_error` for a bad probability, or too few or too many.
template <any_failure_model Failures>
[[nodiscard]] network_model<number_type<Failures>> make_model(const graph<>& g, const Failures& failures) {
  if constexpr (detail::has_risks<Failures>) {
    network_model<number_type<Failures>> model = make_model(g, failures.alone);
    model.risks = failures.risks;
    model.risks_are_exclusive = failures.are_exclusive;
    return model;
  } else if constexpr (probability_source<Failures>) {
    return {g, detail::listed(failures, g.edge_count(), "link")};
  } else {
    return {g, detail::listed(failures.links, g.edge_count(), "link"),
            detail::listed(failures.nodes, g.vertex_count(), "node")};
  }
}

namespace detail {

/// False for an empty list.
template <ring T>
bool are_alike(const std::vector<probability<T>>& chances) {
  return !chances.empty() && std::equal(chances.begin() + 1, chances.end(), chances.begin());
}

template <ring T>
bool any_can_fail(const std::vector<probability<T>>& chances) {
  return std::any_of(chances.begin(), chances.end(), [](const probability<T>& p) { return p.down != 0; });
}

template <ring T>
const network_model<T>& require_no_devices(const network_model<T>& model, const char* caller) {
  if (model.devices) throw hypothesis_error(concat(caller, " cannot honour devices"));
  return model;
}

/// The links by id, and then the nodes. Throws `input_error` as `make_model` does.
template <ring T>
std::vector<probability<T>> element_chances(const network_model<T>& model) {
  const graph<>& g = model.topology;
  std::vector<probability<T>> all(g.edge_count() + g.vertex_count());
  copy_probabilities(model.links, g.edge_count(), "link", all.data());
  if (!model.nodes.empty())
    copy_probabilities(model.nodes, g.vertex_count(), "node", all.data() + g.edge_count());
  return all;
}

/// For the short forms of the measures, which take these beside a graph.
template <any_failure_model Failures>
network_model<number_type<Failures>> make_model_with(const graph<>& g, const Failures& failures,
                                                     const std::vector<number_type<Failures>>& demands,
                                                     const failure_rates<number_type<Failures>>& rates = {}) {
  network_model<number_type<Failures>> model = make_model(g, failures);
  model.demands = demands;
  model.rates = rates;
  return model;
}

}  // namespace detail

}  // namespace netrel
