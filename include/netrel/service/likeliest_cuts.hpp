#pragma once

#include <vector>

#include <netrel/cuts/element_cuts.hpp>

namespace netrel {

/// Links, nodes and risks whose failure together cuts a node off, and of which none can be spared.
struct service_cut : element_cut {
  std::vector<std::size_t> risks{};  ///< by their place in the model
  double chance = 1;                 ///< that all of them are down
};

struct service_cuts {
  std::vector<service_cut> cuts{};     ///< the likeliest first
  double unlisted_chance_at_most = 1;  ///< no cut that is not listed has a greater chance
};

namespace detail {

template <on_demand = void>
service_cuts likeliest_cuts_of(const posed_question<double>& asked, vertex_id node, std::size_t count,
                               const options& limits);
NETREL_DETAIL_PRECOMPILED(likeliest_cuts_of<>);

}  // namespace detail

/// Up to `count` of the likeliest minimal cuts between the sources and one node, down to 1e-30 times the
/// first. What is always down counts as absent, so a node that no source reaches has one cut, which is empty.
/// With devices, these are the faults that leave it waiting for a repair.
template <any_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] service_cuts likeliest_cuts(const Model& model, vertex_id node, std::size_t count,
                                          const question& asked = {}, const options& limits = {}) {
  const detail::posed_question<double> posed = detail::pose_for_each_node(detail::as_model(model), asked);
  detail::require_vertex(posed.g, node, "terminal");
  return detail::likeliest_cuts_of(posed, node, count, limits);
}

template <any_failure_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] service_cuts likeliest_cuts(const graph<>& g, const Model& model, const sources& supply,
                                          vertex_id node, std::size_t count, const options& limits = {}) {
  return likeliest_cuts(make_model(g, model), node, count, {.sources = supply}, limits);
}

}  // namespace netrel

#ifndef NETREL_COMPILED
#include <netrel/service/detail/cut_ranking.hpp>
#endif
