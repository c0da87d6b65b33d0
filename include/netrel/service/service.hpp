#pragma once

#include <cstddef>
#include <vector>

#include <netrel/engine/joins/served_nodes.hpp>
#include <netrel/engine/tree/lowering.hpp>
#include <netrel/service/detail/switching.hpp>

namespace netrel {

template <ring T>
struct service_result {
  std::vector<probability<T>> nodes;     ///< by vertex id: the chance of being served, and that of not
  std::size_t width = 0;                 ///< the most vertices in one table
  std::vector<outage_parts<T>> parts{};  ///< by vertex id, if the model has devices
};

/// The availability of every node from any source, exactly, by one pass forward and one back. With
/// devices, that is the repair part, and the switching part is added.
///
/// Time and memory are linear in the graph's size, times about 4^width, or up to its square where two wide
/// parts meet. Both sides are sums of positive terms; see docs/reference/accuracy.md. Throws `input_error`
/// for a bad source or probability, `hypothesis_error` if the options name an engine, and `limit_error`.
template <any_model Model>
  requires field<number_type<Model>>
[[nodiscard]] service_result<number_type<Model>> service(const Model& model, const question& asked = {},
                                                         const options& limits = {}) {
  using T = number_type<Model>;
  detail::supervisor guard(limits);
  const network_model<T>& whole = detail::as_model(model);
  std::vector<outage_parts<T>> parts = detail::switching_of(whole, asked, guard).nodes;
  detail::posed_question<T> posed = detail::pose_for_each_node(whole, asked);
  detail::drop_idle_directions(posed);
  const detail::service_plan plan = detail::plan_one_service(posed, posed.given, guard);
  service_result<T> found{detail::served_nodes(plan, posed.g.vertex_count(), posed.given, guard),
                          plan.width(), std::move(parts)};
  for (vertex_id v = 0; v < found.parts.size(); ++v) detail::add_switching(found.nodes[v], found.parts[v]);
  return found;
}

template <any_failure_model Model>
  requires field<number_type<Model>>
[[nodiscard]] service_result<number_type<Model>> service(const graph<>& g, const Model& model,
                                                         const sources& supply, const options& limits = {}) {
  return service(make_model(g, model), {.sources = supply}, limits);
}

/// The demand that goes unserved, on average.
template <field T>
struct unserved_demand {
  T expected;
  probability<T> share;  ///< of all demand: `up` is served, and `down` is not
};

/// From the nodes' availabilities. Without `demands`, each node has 1. Throws `input_error` for a negative
/// demand.
template <field T>
[[nodiscard]] unserved_demand<T> unserved(const std::vector<probability<T>>& nodes,
                                          const std::vector<T>& demands = {}) {
  const std::vector<T> amounts = detail::checked_amounts(demands, nodes.size(), "demand");
  detail::weights<T> sum{T(0), T(0)};
  for (std::size_t v = 0; v < nodes.size(); ++v) {
    sum.up += T(amounts[v] * nodes[v].up);
    sum.down += T(amounts[v] * nodes[v].down);
  }
  return {sum.down, detail::is_known_zero(sum.down) ? probability<T>() : detail::normalised(sum)};
}

}  // namespace netrel
