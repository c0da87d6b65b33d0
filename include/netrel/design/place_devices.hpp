#pragma once

#include <vector>

#include <netrel/design/detail/device_search.hpp>

namespace netrel {

/// A device of this switching time for every end of a link that has none.
template <any_model Model>
[[nodiscard]] std::vector<device_candidate<number_type<Model>>> free_link_ends(
    const Model& model, const number_type<Model>& switching_time = number_type<Model>(0)) {
  using T = number_type<Model>;
  const network_model<T>& whole = detail::as_model(model);
  const detail::section_map map(whole.topology, whole.devices.value_or(std::vector<device<T>>()));
  std::vector<device_candidate<T>> candidates;
  for (const auto& [link, node] : detail::free_ends(whole.topology, map))
    candidates.push_back({{link, node, switching_time}});
  return candidates;
}

/// Up to `count` devices, chosen greedily: each is the candidate that lowers the goal most for its cost,
/// given those before it. One in the place of another device replaces that, as automating a switch does. A
/// model without a list of devices starts with none at all, and so as one section.
///
/// The set need not be the best one. It ends early when no single device helps, as in a ring, which only two
/// divide. Each choice takes one `blame`, and an exact `service` only for the few candidates that a bound on
/// their gain does not rule out. It throws as those do, and `input_error` for a bad candidate.
template <any_model Model>
  requires ordered_field<number_type<Model>>
[[nodiscard]] device_plan<number_type<Model>> greedy_device_additions(
    const Model& model, const std::vector<device_candidate<number_type<Model>>>& candidates,
    std::size_t count, device_goal goal = device_goal::saidi, const question& asked = {},
    const options& limits = {}) {
  return detail::device_search<number_type<Model>>(detail::as_model(model), candidates, goal, asked, limits)
      .run(count);
}

}  // namespace netrel
