#pragma once

#include <algorithm>
#include <memory>
#include <numeric>
#include <vector>

#include <netrel/core/detail/sort_stably.hpp>
#include <netrel/model/detail/amounts.hpp>
#include <netrel/service/detail/restorations.hpp>
#include <netrel/service/outage_parts.hpp>

// The switching part of service. A fault of frequency f and repair time r, after which a node is first served
// again at the time t, adds f to the node's frequency, and f min(t, r) to its unavailability. Since f r is
// the fault's chance of being down, that takes no division.

namespace netrel::detail {

template <ring T>
bool is_earlier(const T& a, const T& b) {
  if constexpr (ordered<T>) {
    return a < b;
  } else if constexpr (interval_like<T>) {
    return a.upper() < b.lower();
  } else {
    throw hypothesis_error("devices need a number type in which switching times can be compared");
  }
}

template <ring T>
T lesser_of(const T& a, const T& b) {
  if constexpr (interval_like<T>) {
    return T(std::min(a.lower(), b.lower()), std::min(a.upper(), b.upper()));
  } else {
    return is_earlier(b, a) ? b : a;
  }
}

/// The distinct switching times from 0 on, and when each device acts.
template <ring T>
struct switching_schedule {
  std::vector<T> times{T(0)};
  buffer<device_action> actions;

  explicit switching_schedule(const std::vector<device<T>>& devices) : actions(devices.size(), {}) {
    std::vector<std::uint32_t> order(devices.size());
    std::iota(order.begin(), order.end(), 0);
    for (const std::uint32_t i : order) {
      if (!is_an_amount(devices[i].switching_time))
        reject("device ", i, ": the switching time is negative or not finite");
    }
    sort_stably(order, [&](std::uint32_t a, std::uint32_t b) {
      return is_earlier(devices[a].switching_time, devices[b].switching_time);
    });
    for (const std::uint32_t i : order) {
      if (is_earlier(times.back(), devices[i].switching_time)) times.push_back(devices[i].switching_time);
      actions[i] = {static_cast<std::uint32_t>(times.size() - 1), devices[i].is_tie};
    }
  }
};

template <ring T>
bool has_switching(const network_model<T>& model) {
  return model.devices && std::any_of(model.devices->begin(), model.devices->end(), [](const device<T>& one) {
           return is_earlier(T(0), one.switching_time);
         });
}

/// For the repair part alone.
template <ring T>
network_model<T> with_instant_switching(network_model<T> model) {
  for (std::size_t i = 0; model.devices && i < model.devices->size(); ++i)
    (*model.devices)[i].switching_time = T(0);
  return model;
}

/// Sums by part, from amounts by vertex.
template <ring T>
std::vector<T> in_each_part(const section_map& map, const std::vector<T>& amounts) {
  std::vector<T> sums(map.part_count(), T(0));
  for (vertex_id v = 0; v < amounts.size(); ++v) sums[map.part_of(map.node_element(v))] += amounts[v];
  return sums;
}

template <ring T>
struct switching_effects {
  std::vector<outage_parts<T>> nodes{};  ///< without the repairs; empty without devices
  /// With `demands`, for each of the model's elements: what goes unserved while its faults are switched.
  std::vector<T> unserved_by{};
};

/// Takes about n log n steps for each distinct time, and a search of the graph for each risk and time.
template <field T>
switching_effects<T> switching_of(const network_model<T>& model, const question& asked,
                                  const supervisor& guard, const std::vector<T>& demands = {}) {
  if (!model.devices) return {};
  const posed_question<T> own = pose_own_elements(model, required_sources(model, asked));
  switching_effects<T> found{std::vector<outage_parts<T>>(own.g.vertex_count()),
                             std::vector<T>(demands.empty() ? 0 : own.own_elements(), T(0))};
  const switching_schedule<T> schedule(*model.devices);
  if (schedule.times.size() == 1) return found;
  const std::vector<T> frequencies = own_frequencies(own, model.rates, "a switching time");
  const section_map map(own.g, *model.devices);
  const part_graph parts(own, map, schedule.actions);
  const std::vector<T> part_demands = in_each_part(map, demands);
  std::vector<outage_parts<T>> by_part(map.part_count());
  auto after = std::make_unique<switching_stage>(parts, 0);
  for (std::uint32_t stage = 1; stage < schedule.times.size(); ++stage) {
    guard.report("switching", stage / static_cast<double>(schedule.times.size()));
    const T& time = schedule.times[stage];
    const auto before = std::exchange(after, std::make_unique<switching_stage>(parts, stage));
    const restorations restored(parts, *before, after.get(), guard);
    const std::vector<T> at_stake = demands.empty() ? demands : restored.by_fault(part_demands);
    std::vector<T> how_often(restored.fault_count(), T(0));
    std::vector<T> how_long = how_often;
    for (std::uint32_t e = 0; e < frequencies.size(); ++e) {
      if (is_known_zero(frequencies[e])) continue;
      const std::uint32_t fault = e < map.element_count() ? restored.fault_in(map.part_of(e))
                                                          : restored.fault_of_risk(e - map.element_count());
      const T share = lesser_of(T(frequencies[e] * time), own.given[e].down);
      how_often[fault] += frequencies[e];
      how_long[fault] += share;
      if (!demands.empty()) found.unserved_by[e] += T(share * at_stake[fault]);
    }
    how_often = restored.by_part(std::move(how_often));
    how_long = restored.by_part(std::move(how_long));
    const bool is_momentary = !is_earlier(model.momentary_time, time);
    for (std::size_t part = 0; part < by_part.size(); ++part) {
      interruptions<T>& sum = is_momentary ? by_part[part].momentary : by_part[part].sustained;
      sum = {T(sum.unavailability + how_long[part]), T(sum.frequency + how_often[part])};
    }
  }
  for (vertex_id v = 0; v < found.nodes.size(); ++v)
    found.nodes[v] = by_part[map.part_of(map.node_element(v))];
  return found;
}
NETREL_DETAIL_PRECOMPILED(switching_of<double>);

/// Moves so much from up to down, or all that there is.
template <ring T>
probability<T> with_more_down(const probability<T>& chance, const T& more) {
  if constexpr (ordered<T>) {
    if (chance.up < more) return impossible<T>();
  }
  return sides<T>(chance.up - more, chance.down + more);
}

/// Notes a node's repair part, and adds its switching. Faults that are taken one at a time may add up to more
/// than all the time that there is, and are then cut to fit.
template <field T>
void add_switching(probability<T>& node, outage_parts<T>& parts) {
  parts.repair.unavailability = node.down;
  const T more = parts.switching_unavailability();
  if constexpr (ordered<T>) {
    for (interruptions<T>* kind : {&parts.sustained, &parts.momentary}) {
      if (node.up < more) kind->unavailability = T(kind->unavailability * T(node.up / more));
    }
  }
  node = with_more_down(node, more);
}

}  // namespace netrel::detail
