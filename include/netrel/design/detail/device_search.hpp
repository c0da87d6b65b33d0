#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <set>
#include <tuple>
#include <utility>
#include <vector>

#include <netrel/design/improve.hpp>
#include <netrel/service/blame.hpp>
#include <netrel/service/sections.hpp>

namespace netrel {

/// A device that could be added.
template <ring T = double>
struct device_candidate : device<T> {
  T cost = T(1);
};

enum class device_goal { saidi, unserved_demand };

template <ring T>
struct device_figures {
  T expected_unserved_demand;
  T customer_unavailability;  ///< the customers' mean, without momentary interruptions. Times a year, it is
                              ///< SAIDI.
};

/// The figures are those with this device, and with those chosen before it.
template <ring T>
struct device_addition : device_figures<T> {
  std::size_t candidate = 0;  ///< its place in the list
};

template <ring T>
struct device_plan {
  device_figures<T> before;
  std::vector<device_addition<T>> additions{};
};

namespace detail {

/// Finds the best candidate without evaluating most. Each has an upper limit on its gain, and the one with
/// the highest limit gets a closer one, until that is the gain itself.
///
/// A device that divides a section S into A and B changes the repairs only while one of the two is down.
/// While A is, the loss falls from that of S to at least that of the nodes which A alone cuts off. While a
/// risk strikes S, it falls at most to nothing.
template <ordered_field T>
class device_search {
 public:
  device_search(network_model<T> model, const std::vector<device_candidate<T>>& candidates, device_goal goal,
                const question& asked, const options& limits)
      : model_(std::move(model)),
        candidates_(candidates),
        goal_(goal),
        asked_(asked),
        guard_(limits),
        own_(pose_own_elements(model_, required_sources(model_, asked))),
        demands_(demands_of(model_)),
        customers_(customers_of(model_)),
        weights_(goal == device_goal::saidi ? customers_ : demands_),
        is_taken_(candidates.size()) {
    if (!model_.devices) model_.devices.emplace();
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      const device_candidate<T>& one = candidates[i];
      const std::span<const edge> links = model_.topology.edges();
      if (one.link >= links.size() || (one.node != links[one.link].u && one.node != links[one.link].v))
        reject("candidate ", i, ": node ", one.node, " is not an end of a link ", one.link);
      if (!(T(0) < one.cost)) reject("candidate ", i, ": the cost is not positive");
    }
  }

  device_plan<T> run(std::size_t count) && {
    now_ = service(model_, asked_, guard_.remaining()).parts;
    device_plan<T> plan{figures_of(now_)};
    while (plan.additions.size() < count) {
      guard_.report("choosing devices",
                    static_cast<double>(plan.additions.size()) / static_cast<double>(count));
      const std::optional<std::size_t> best = choose();
      if (!best) break;
      is_taken_[*best] = true;
      model_.devices = with(*best);
      plan.additions.push_back({figures_of(now_), *best});
    }
    return plan;
  }

 private:
  using parts = std::vector<outage_parts<T>>;

  /// What is known of a section before it is divided.
  struct stake {
    probability<T> chance;
    T loss = T(0);      ///< while it is down, beyond that while it is up
    T by_risks = T(0);  ///< the mean loss in the cases in which a risk strikes it
  };

  /// Leaves its service in `now_`.
  std::optional<std::size_t> choose() {
    const section_map sections(model_.topology, *model_.devices);
    const std::vector<stake> stakes = stakes_of(sections);
    const std::vector<T> switching = switching_at_stake(sections);
    const T loss = repairs_in(now_) + switching_in(now_);
    const T rounding = rounding_share<T>() * loss;
    // Each is the negated limit on a merit, the candidate, and whether that limit is the close one.
    std::set<std::tuple<T, std::size_t, bool>> limits;
    for (std::size_t i = 0; i < candidates_.size(); ++i) {
      const stake& own = stakes[sections.section_of(candidates_[i].link)];
      const T repairs =
          device_in_place(sections, i) == none ? T(own.chance.down * own.loss + own.by_risks) : T(0);
      if (!is_taken_[i]) limits.emplace(T(T(T(0) - repairs - switching[i]) / candidates_[i].cost), i, false);
    }
    std::optional<std::size_t> best;
    T best_merit(0);
    parts best_service;
    while (!limits.empty()) {
      const auto [limit, i, is_close] = limits.extract(limits.begin()).value();
      const T& cost = candidates_[i].cost;
      if (!(best_merit < T(T(0) - limit - rounding / cost))) continue;
      guard_.check();
      std::optional<std::vector<device<T>>> before = std::exchange(model_.devices, with(i));
      if (!is_close) {
        limits.emplace(
            T(T(T(0) - close_limit(sections, stakes[sections.section_of(candidates_[i].link)], i)) / cost), i,
            true);
      } else {
        parts after = service(model_, asked_, guard_.remaining()).parts;
        const T gain = loss - repairs_in(after) - switching_in(after);
        if (best_merit < T(T(gain - rounding) / cost)) {
          best = i;
          best_merit = gain / cost;
          best_service = std::move(after);
        }
      }
      model_.devices = std::move(before);
    }
    if (best) now_ = std::move(best_service);
    return best;
  }

  [[nodiscard]] std::vector<stake> stakes_of(const section_map& sections) const {
    network_model<T> repairs = with_instant_switching(model_);
    repairs.demands = weights_;
    const blame_result<T> blamed = blame(repairs, asked_, guard_.remaining());
    std::vector<stake> stakes;
    for (const probability<T>& chance : chances_of(sections)) {
      const T& rise = blamed.sections[stakes.size()].added_if_down;
      stakes.push_back({chance, is_known_zero(chance.up)
                                    ? std::accumulate(weights_.begin(), weights_.end(), T(0))
                                    : T(rise / chance.up)});
    }
    for (std::size_t r = 0; r < own_.risks.size(); ++r) {
      const T share =
          model_.risks[r].chance.down * T(blamed.expected_unserved_demand + blamed.risks[r].added_if_down);
      for (const std::uint32_t e : own_.risks[r]) stakes[sections.section_of(e)].by_risks += share;
    }
    return stakes;
  }

  /// For each candidate, the switching that it could save. A tie may serve anyone, but any other device
  /// changes only the faults of its own zone, and the risks.
  [[nodiscard]] std::vector<T> switching_at_stake(const section_map& sections) const {
    const std::vector<T> caused = switching_of(model_, asked_, guard_, weights_).unserved_by;
    std::vector<device<T>> at_once = *model_.devices;
    std::erase_if(at_once, [](const device<T>& one) { return !one.is_tie && T(0) < one.switching_time; });
    const section_map zones(model_.topology, at_once);
    std::vector<T> by_zone(zones.section_count(),
                           std::accumulate(caused.begin() + own_.risk_element(0), caused.end(), T(0)));
    for (std::uint32_t e = 0; e < zones.element_count(); ++e) by_zone[zones.section_of(e)] += caused[e];
    const T all = switching_in(now_);
    std::vector<T> limits;
    for (std::size_t i = 0; i < candidates_.size(); ++i) {
      const std::uint32_t old = device_in_place(sections, i);
      const bool has_tie = candidates_[i].is_tie || (old != none && (*model_.devices)[old].is_tie);
      limits.push_back(has_tie ? all : by_zone[zones.section_of(candidates_[i].link)]);
    }
    return limits;
  }

  /// The model has the candidate by now. Its switching needs no engine, and so is exact.
  [[nodiscard]] T close_limit(const section_map& before, const stake& whole, std::size_t i) const {
    T gain = has_switching(model_)
                 ? T(switching_in(now_) - switching_in(switching_of(model_, asked_, guard_).nodes))
                 : switching_in(now_);
    const section_map after(model_.topology, *model_.devices);
    if (after.section_count() == before.section_count()) return gain;
    std::vector<T> served = weights_;  // what A cuts off is served only while all of S is up
    for (vertex_id v = 0; v < served.size(); ++v) served[v] *= T(T(1) - now_[v].repair.unavailability);
    const std::vector<T> lost =
        lost_with_each_section<T>(own_, after, model_.devices->size(), {served}, guard_)[0];
    const std::vector<probability<T>> chances = chances_of(after);
    const std::uint32_t a = after.section_of(candidates_[i].link);
    const std::uint32_t b = after.section_of(after.node_element(candidates_[i].node));
    for (const auto& [out, in] : {std::pair(a, b), std::pair(b, a)})
      gain += T(chances[out].down * chances[in].up *
                T(whole.loss - (is_known_zero(whole.chance.up) ? T(0) : T(lost[out] / whole.chance.up))));
    return gain + whole.by_risks;
  }

  [[nodiscard]] std::vector<probability<T>> chances_of(const section_map& sections) const {
    std::vector<probability<T>> chances(sections.section_count());
    for (std::uint32_t e = 0; e < sections.element_count(); ++e)
      chances[sections.section_of(e)] = both(chances[sections.section_of(e)], own_.given[e]);
    return chances;
  }

  [[nodiscard]] std::uint32_t device_in_place(const section_map& sections, std::size_t i) const {
    const device<T>& one = candidates_[i];
    return sections.device_at(one.link, model_.topology.edges()[one.link].u == one.node ? 0 : 1);
  }

  [[nodiscard]] std::vector<device<T>> with(std::size_t i) const {
    const device<T>& added = candidates_[i];
    std::vector<device<T>> all = model_.devices.value();
    std::erase_if(all,
                  [&](const device<T>& one) { return one.link == added.link && one.node == added.node; });
    all.push_back(added);
    return all;
  }

  [[nodiscard]] T repairs_in(const parts& nodes) const {
    T sum(0);
    for (vertex_id v = 0; v < nodes.size(); ++v) sum += T(weights_[v] * nodes[v].repair.unavailability);
    return sum;
  }

  [[nodiscard]] T switching_in(const parts& nodes) const {
    T sum(0);
    for (vertex_id v = 0; v < nodes.size(); ++v)
      sum += T(weights_[v] * (goal_ == device_goal::saidi ? nodes[v].sustained.unavailability
                                                          : nodes[v].switching_unavailability()));
    return sum;
  }

  [[nodiscard]] device_figures<T> figures_of(const parts& nodes) const {
    device_figures<T> sums{T(0), T(0)};
    for (vertex_id v = 0; v < nodes.size(); ++v) {
      const T sustained = nodes[v].repair.unavailability + nodes[v].sustained.unavailability;
      sums.expected_unserved_demand += T(demands_[v] * T(sustained + nodes[v].momentary.unavailability));
      sums.customer_unavailability += T(customers_[v] * sustained);
    }
    const T count = std::accumulate(customers_.begin(), customers_.end(), T(0));
    return {sums.expected_unserved_demand,
            is_known_zero(count) ? count : T(sums.customer_unavailability / count)};
  }

  network_model<T> model_;
  const std::vector<device_candidate<T>>& candidates_;
  device_goal goal_;
  const question& asked_;
  supervisor guard_;
  posed_question<T> own_;
  std::vector<T> demands_;
  std::vector<T> customers_;
  std::vector<T> weights_;  // of the goal
  buffer<bool> is_taken_;
  parts now_;
};

}  // namespace detail
}  // namespace netrel
