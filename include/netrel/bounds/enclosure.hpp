#pragma once

#include <netrel/bounds/detail/enclosure_types.hpp>
#include <netrel/model/detail/posing.hpp>

namespace netrel {
namespace detail {

template <on_demand = void>
enclosure enclosure_of(posed_question<double> asked, const enclosure_options& settings);
NETREL_DETAIL_PRECOMPILED(enclosure_of<>);

}  // namespace detail

/// Guaranteed digits for a network that is too wide for `reliability`. The budget of states rises until the
/// tolerance is met. At the time or memory limit, the best interval so far is returned, marked as not
/// converged.
///
/// It works best when links rarely fail, and up to a boundary of 248 vertices. The interval also covers one
/// rounding of each input's smaller side, so with `down(0.01)` it holds for a hundredth too; `up(0.99)` has
/// lost more digits of that side. This makes it at least 4.5e-16 wide for each link and node.
///
/// With independent risks or one-way links, joins do all the work: there is no `max_states`, and a boundary
/// of about 60 is the most.
template <any_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] enclosure enclose_reliability(const Model& model, const question& asked = {},
                                            const enclosure_options& settings = {}) {
  return detail::enclosure_of(detail::pose_for_whole(detail::as_model(model), asked), settings);
}

template <any_failure_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] enclosure enclose_reliability(const graph<>& g, const Model& model,
                                            const terminals& chosen = {},
                                            const enclosure_options& settings = {}) {
  return enclose_reliability(make_model(g, model), {chosen}, settings);
}

template <any_failure_model Model, std::same_as<sources> Sources>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] enclosure enclose_reliability(const graph<>& g, const Model& model, const Sources& supply,
                                            const terminals& chosen = {},
                                            const enclosure_options& settings = {}) {
  return enclose_reliability(make_model(g, model), {chosen, supply}, settings);
}

template <failure_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] enclosure enclose_reliability(const graph<>& g, const Model& model,
                                            const enclosure_options& settings) {
  return enclose_reliability(g, model, terminals(), settings);
}

}  // namespace netrel

#ifndef NETREL_COMPILED
#include <netrel/bounds/detail/question_enclosure.hpp>
#endif
