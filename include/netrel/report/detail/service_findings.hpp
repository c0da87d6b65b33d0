#pragma once

#include <algorithm>
#include <numeric>
#include <optional>
#include <tuple>
#include <vector>

#include <netrel/design/place_devices.hpp>
#include <netrel/report/detail/analysis.hpp>
#include <netrel/report/detail/explorer/node_cuts.hpp>
#include <netrel/report/detail/wording.hpp>
#include <netrel/service/likeliest_cuts.hpp>
#include <netrel/service/sections.hpp>

namespace netrel::detail {

/// The most cuts that are sought for one node.
inline constexpr std::size_t most_cuts_of_a_node = 40;

struct badly_served_node {
  vertex_id id;
  std::vector<service_cut> cuts;  ///< none if the search took too long
};

/// A device that is worth adding, once those before it are there.
struct proposed_device : named_device {
  device_figures<double> after;
  double share_saved;  ///< of SAIDI, or without customers of the unserved demand
};

/// All that a report of service says, before any of it is worded.
struct service_findings : findings {
  std::vector<double> demands;    ///< 1 each, if the file has none
  std::vector<double> customers;  ///< 1 for each node with a demand, if the file has none
  study::chosen_service served;   ///< the frequencies are for a year
  unserved_demand<double> total;
  std::vector<vertex_id> never_served;   ///< of those with a demand or customers
  std::vector<vertex_id> unranked;       ///< of those, the ones of which only an upper limit is known
  std::vector<vertex_id> ranking;        ///< the others of those that are ever cut off, the worst first
  std::vector<badly_served_node> worst;  ///< the first of them
  std::optional<study::chosen_blame> blamed;
  std::vector<section<double>> sections;  ///< if there are devices
  node_cuts cuts;
  std::vector<proposed_device> new_devices;
  bool all_devices_were_weighed = false;
};

template <on_demand = void>
class service_analysis : analysis {
 public:
  service_analysis(const network& net, const network_model<>& model, const question& asked,
                   const options& limits)
      : analysis(net, model, asked, limits) {}

  /// `with_frequencies`, the model's rates must be for a year.
  service_findings run(bool with_frequencies) && {
    found_.demands = demands_of(model_);
    found_.customers = customers_of(model_);
    if (model_.devices) found_.sections = sections(model_, asked_, guard_.remaining());
    found_.headline = found_.served =
        study::detail::choose_service(model_, asked_, with_frequencies, automatically(1e-3));
    found_.total = unserved_by(found_.served.nodes, found_.demands);
    found_.places = layout(net_);
    rank_nodes();
    explain_nodes();
    if (!found_.served.sampled) find_blame();
    if (!found_.blamed) return std::move(found_);
    if (model_.devices && net_.devices) attempt([this] { suggest_devices(); });
    suggest_links(found_, required_sources(model_, asked_), stakes_by(*found_.blamed), found_.total.share,
                  1e-3, [this](const network_model<>& larger, const study::choice_options& how) {
                    const study::chosen_service served = study::best_service(larger, asked_, how);
                    if (!served.converged) refuse(limit::size, "the bounds are too wide to compare");
                    return unserved_by(served.nodes, found_.demands).share;
                  });
    return std::move(found_);
  }

 private:
  static constexpr std::size_t most_nodes = 10;

  void rank_nodes() {
    std::vector<double> badness(found_.served.nodes.size());
    for (vertex_id v = 0; v < badness.size(); ++v) {
      if (found_.demands[v] == 0 && found_.customers[v] == 0) continue;
      const study::chosen_service& served = found_.served;
      if (served.bounds ? served.interval_of(v).upper.up == 0 : served.nodes[v].up == 0) {
        found_.never_served.push_back(v);
      } else if (served.is_only_below(v)) {
        found_.unranked.push_back(v);
      } else {
        badness[v] = served.nodes[v].down;
      }
    }
    found_.ranking = highest_first(badness);
    const options limits = for_seconds(seconds_for_a_part);
    for (const vertex_id v : found_.ranking) {
      if (found_.worst.size() == most_nodes || badness[v] < badness[found_.ranking[0]] / 1000) break;
      std::vector<service_cut>& cuts = found_.worst.emplace_back(badly_served_node{v, {}}).cuts;
      attempt([&] { cuts = likeliest_cuts(model_, v, most_cuts_of_a_node, asked_, limits).cuts; });
    }
  }

  /// The worst first, since their cuts explain most others.
  void explain_nodes() {
    const study::chosen_service& served = found_.served;
    std::vector<double> by_repairs;
    by_repairs.reserve(served.nodes.size());
    for (const outages<double>& node : served.nodes)
      by_repairs.push_back(node.parts ? node.parts->repair.unavailability : node.down);
    std::vector<vertex_id> order(by_repairs.size());
    std::iota(order.begin(), order.end(), 0);
    sort_stably(order, [&](vertex_id a, vertex_id b) { return by_repairs[a] > by_repairs[b]; });
    node_cut_pool<> pool(model_, asked_, found_.demands);
    attempt([&] { pool.try_single_failures(supervisor(for_seconds(seconds_for_a_part))); });
    const supervisor guard(for_seconds(seconds_for_a_part));
    const auto known = [&](vertex_id v) { return served.is_only_below(v) ? 0 : by_repairs[v]; };
    attempt([&] {
      for (const vertex_id v : order) pool.explain(v, known(v), guard);
    });
    for (const vertex_id v : order) pool.accept(v, known(v));
    found_.cuts = std::move(pool).result();
  }

  /// Like the median of those that take time, if any do, and else like the median of all. It is never a tie.
  [[nodiscard]] std::size_t usual_device() const {
    const std::vector<device<>>& all = model_.devices.value();
    std::vector<std::size_t> order;
    for (const bool takes_time : {true, false}) {
      for (std::size_t i = 0, count = order.empty() ? all.size() : 0; i < count; ++i) {
        if (!all[i].is_tie && (all[i].switching_time > 0) == takes_time) order.push_back(i);
      }
    }
    const std::vector<named_device>& named = net_.devices.value();
    sort_stably(order, [&](std::size_t a, std::size_t b) {
      return std::tie(all[a].switching_time, named[a].kind) < std::tie(all[b].switching_time, named[b].kind);
    });
    return order.empty() ? all.size() : order[order.size() / 2];
  }

  /// One at a time, so that those which are found by the limit are kept.
  void suggest_devices() {
    constexpr std::size_t most_devices = 5;
    constexpr double least_share = 1e-3;
    const std::size_t like = usual_device();
    network_model<> model = model_;
    std::vector<device<>>& devices = model.devices.value();
    named_device usual = like < devices.size() ? net_.devices.value()[like] : named_device{{}, "valve"};
    const double time = like < devices.size() ? devices[like].switching_time : 0;
    const bool by_customers =
        std::any_of(found_.customers.begin(), found_.customers.end(), [](double count) { return count > 0; });
    const auto loss = [&](const device_figures<double>& now) {
      return by_customers ? now.customer_unavailability : now.expected_unserved_demand;
    };
    const options limits = for_seconds(seconds_for_a_part);
    double at_first = 0;
    while (found_.new_devices.size() < most_devices) {
      const std::vector<device_candidate<>> candidates = free_link_ends(model, time);
      const device_plan<double> plan = greedy_device_additions(
          model, candidates, 1, by_customers ? device_goal::saidi : device_goal::unserved_demand, asked_,
          limits);
      at_first = std::max(at_first, loss(plan.before));
      if (plan.additions.empty() || loss(plan.before) - loss(plan.additions[0]) < least_share * at_first)
        break;
      const device<>& added = devices.emplace_back(candidates[plan.additions[0].candidate]);
      usual.link = added.link;
      usual.node = added.node;
      found_.new_devices.push_back(
          {usual, plan.additions[0], (loss(plan.before) - loss(plan.additions[0])) / at_first});
    }
    found_.all_devices_were_weighed = true;
  }

  /// It is quicker without the nodes.
  void find_blame() {
    constexpr double roughest = 0.05;
    network_model<> model = model_;
    if (!any_can_fail(model.nodes)) model.nodes.clear();
    attempt([&] { found_.blamed = study::best_blame(model, asked_, automatically(1e-3)); });
    if (found_.blamed && !found_.blamed->converged &&
        !(found_.blamed->error < roughest * found_.total.expected))
      found_.blamed.reset();
  }

  [[nodiscard]] ring_stakes stakes_by(const blame_result<double>& blamed) const {
    ring_stakes stakes{{}, std::vector<double>(found_.demands.size())};
    for (const element_blame<double>& link : blamed.links) stakes.links.push_back(link.avoidable);
    for (vertex_id v = 0; v < blamed.nodes.size(); ++v)
      stakes.nodes[v] = std::max(0.0, blamed.nodes[v].avoidable - found_.demands[v] * model_.nodes[v].down);
    for (std::size_t r = 0; r < blamed.risks.size(); ++r) {
      for (const edge_id id : model_.risks[r].links) stakes.links[id] += blamed.risks[r].avoidable;
      for (const vertex_id v : model_.risks[r].nodes) stakes.nodes[v] += blamed.risks[r].avoidable;
    }
    for (const vertex_id v : found_.never_served) stakes.nodes[v] += found_.demands[v];
    return stakes;
  }

  service_findings found_{};
};

}  // namespace netrel::detail
