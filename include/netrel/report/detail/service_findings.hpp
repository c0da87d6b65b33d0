#pragma once

#include <algorithm>
#include <chrono>
#include <new>
#include <optional>
#include <vector>

#include <netrel/design/improve.hpp>
#include <netrel/io/detail/meaning/attributes.hpp>
#include <netrel/report/detail/layout.hpp>
#include <netrel/report/detail/link_proposals.hpp>
#include <netrel/report/detail/report_question.hpp>
#include <netrel/report/detail/wording.hpp>
#include <netrel/service/blame.hpp>
#include <netrel/service/estimate.hpp>
#include <netrel/service/likeliest_cuts.hpp>

namespace netrel::detail {

/// The most cuts that are sought for one node.
inline constexpr std::size_t most_cuts_of_a_node = 40;

struct badly_served_node {
  vertex_id id;
  std::vector<service_cut> cuts;  ///< none if the search took too long
};

/// All that a report of service says, before any of it is worded.
struct service_findings {
  std::vector<position> places;
  std::vector<double> demands;    ///< 1 each, if the file has none
  std::vector<double> customers;  ///< 1 for each node with a demand, if the file has none
  std::vector<outages<double>> nodes;
  bool has_frequencies = false;  ///< they are for a year
  unserved_demand<double> total;
  std::optional<demand_bounds> bounds;      ///< if enclosed
  double relative_width = 0;                ///< of the widest of the nodes' intervals
  double floor = 1e-9;                      ///< a node below this has its width measured against this
  std::optional<service_estimate> sampled;  ///< if not even that
  std::vector<vertex_id> never_served;      ///< of those with a demand or customers
  std::vector<vertex_id> ranking;           ///< the others of those that are ever cut off, the worst first
  std::vector<badly_served_node> worst;     ///< the first of them
  std::optional<blame_enclosure> blamed;    ///< its `error` is 0 if it is exact
  std::vector<link_candidate<double>> candidates;
  std::vector<link_addition<double>> additions;
  bool additions_are_exact = true;
  bool all_candidates_were_tried = true;
};

/// The file's rates, for a year. None unless its unit of time is known, the model's chances are the file's,
/// and all that can be down has a rate.
inline std::optional<failure_rates<double>> yearly_rates(const network& net, const report_model& model) {
  const time_unit* const unit = net.time_unit.empty() ? nullptr : find_time_unit(net.time_unit);
  if (unit == nullptr || model.risks.size() > net.risks.size()) return std::nullopt;
  try {
    if (model.links != net.link_probabilities() || model.nodes != net.node_probabilities())
      return std::nullopt;
  } catch (const input_error&) {  // some link has no probability in the file
    return std::nullopt;
  }
  bool are_complete = true;
  const auto yearly = [&](const std::optional<rational>& rate, const probability<double>& chance) {
    are_complete = are_complete && (rate.value_or(0) > 0 || chance.down == 0 || chance.up == 0);
    return rate.value_or(0).convert_to<double>() * 3600 * hours_a_year / static_cast<double>(unit->seconds);
  };
  failure_rates<double> rates;
  for (const probability<double>& link : model.links)
    rates.links.push_back(yearly(entry_or_empty(net.link_failure_rate, rates.links.size()), link));
  for (const probability<double>& node : model.nodes)
    rates.nodes.push_back(yearly(entry_or_empty(net.node_failure_rate, rates.nodes.size()), node));
  for (const shared_risk<double>& risk : model.risks) {
    const named_risk& own = net.risks[rates.risks.size()];
    if (risk.chance != probability_cast<double>(own.chance)) return std::nullopt;
    rates.risks.push_back(yearly(own.failure_rate, risk.chance));
  }
  return are_complete ? std::optional(rates) : std::nullopt;
}

/// Takes each finding by the best method that is quick: exact, then bounds, then sampling.
template <on_demand = void>
class service_analysis {
 public:
  service_analysis(const network& net, const report_model& model, const sources& supply,
                   const options& limits)
      : net_(net), graph_(net), model_(model), supply_(supply), guard_(limits) {}

  service_findings run() && {
    found_.demands = net_.node_demands();
    if (found_.demands.empty()) found_.demands.assign(graph_.vertex_count(), 1);
    found_.customers = net_.node_customers();
    for (vertex_id v = 0; net_.customers.empty() && v < found_.demands.size(); ++v)
      found_.customers.push_back(found_.demands[v] > 0 ? 1 : 0);
    model_.demands = found_.demands;
    model_.sources = supply_.list();
    serve();
    found_.total =
        unserved(std::vector<probability<double>>(found_.nodes.begin(), found_.nodes.end()), found_.demands);
    found_.places = layout(net_);
    rank_nodes();
    if (!found_.sampled) find_blame();
    if (found_.blamed) suggest_links();
    guard_.check();
    return std::move(found_);
  }

 private:
  static constexpr std::size_t most_nodes = 10;

  /// The caller's limits, but for at most so long from now. Ranks would not agree on when that is, so each
  /// works alone.
  [[nodiscard]] options for_seconds(double seconds) const {
    options limits = guard_.remaining();
    const std::chrono::duration<double> end =
        std::chrono::steady_clock::now() - *limits.time_limit_start + std::chrono::duration<double>(seconds);
    limits.time_limit = std::min(limits.time_limit.value_or(end), end);
    if (limits.ranks) limits.ranks = limits.ranks->alone();
    return limits;
  }

  /// Refuses an exact plan that expects to take longer. That choice is the same on every machine.
  [[nodiscard]] static options if_quick(options limits, double seconds) {
    limits.progress = [seconds, show = limits.progress](const progress_report& report) {
      if (report.expected_seconds > seconds) throw limit_error(limit::size, "too wide for a report");
      if (show) show(report);
    };
    return limits;
  }

  /// Whether it ended within the report's own limits. The caller's time limit and stop request still throw.
  bool attempt(function_ref<void()> work) const {
    try {
      work();
      return true;
    } catch (const limit_error& reached) {
      if (reached.cause() == limit::stop_request) throw;
    } catch (const std::bad_alloc&) {
      return false;
    }
    guard_.check();
    return false;
  }

  void take(const std::vector<probability<double>>& nodes, const std::vector<double>& frequencies = {}) {
    found_.nodes.clear();
    for (vertex_id v = 0; v < nodes.size(); ++v)
      found_.nodes.push_back({nodes[v], entry_or_empty(frequencies, v)});
    found_.has_frequencies = !frequencies.empty();
  }

  void serve() {
    const std::optional<failure_rates<double>> rates = yearly_rates(net_, model_);
    if (rates) model_.rates = *rates;
    const auto exactly = [&] {
      const options limits = if_quick(for_seconds(30), 0.5);
      if (!rates) return take(service(model_, {}, limits).nodes);
      found_.nodes = service_outages(model_, {}, limits);
      found_.has_frequencies = true;
    };
    const auto within_bounds = [&] {
      // The floor must fall until it is below what the total is made of.
      service_options settings{.limits = for_seconds(15)};
      for (const double floor : {1e-9, 1e-18, 1e-36, 1e-72, 1e-144}) {
        settings.floor = floor;
        const service_enclosure served = enclose_served(model_, {}, rates.has_value(), settings);
        const demand_bounds total = unserved_bounds(served, found_.demands);
        if (total.upper <= (served.converged ? 1.002 : 1.05) * total.lower) {
          take(served.nodes, served.failure_frequencies);
          found_.bounds = total;
          found_.relative_width = served.relative_width;
          found_.floor = settings.floor;
          is_wide_ = served.width > 18;
        }
        if (found_.bounds || !served.converged) return;
      }
    };
    if (attempt(exactly) || (attempt(within_bounds) && found_.bounds)) return;
    found_.sampled = estimate_service(model_, {}, {.limits = for_seconds(15)});
    std::vector<probability<double>> nodes;
    nodes.reserve(graph_.vertex_count());
    for (const estimate& node : found_.sampled->nodes) nodes.push_back(sides(node.up, node.down));
    take(nodes);
  }

  void rank_nodes() {
    std::vector<double> badness(found_.nodes.size());
    for (vertex_id v = 0; v < badness.size(); ++v) {
      if (found_.demands[v] == 0 && found_.customers[v] == 0) continue;
      if (found_.nodes[v].up == 0) found_.never_served.push_back(v);
      if (found_.nodes[v].up > 0) badness[v] = found_.nodes[v].down;
    }
    found_.ranking = highest_first(badness);
    const options limits = for_seconds(10);
    for (const vertex_id v : found_.ranking) {
      if (found_.worst.size() == most_nodes || badness[v] < badness[found_.ranking[0]] / 1000) break;
      std::vector<service_cut>& cuts = found_.worst.emplace_back(badly_served_node{v, {}}).cuts;
      attempt([&] { cuts = likeliest_cuts(model_, v, most_cuts_of_a_node, {}, limits).cuts; });
    }
  }

  void blame_by(const report_model& model) {
    const auto exactly = [&] { found_.blamed = {blame(model, {}, if_quick(for_seconds(30), 5)), 0, true}; };
    if (!found_.bounds && attempt(exactly)) return;
    attempt([&] {
      found_.blamed = enclose_blame(model, {}, {.floor = found_.floor, .limits = for_seconds(15)});
    });
    if (found_.blamed && !found_.blamed->converged && !(found_.blamed->error < 0.05 * found_.total.expected))
      found_.blamed.reset();
  }

  /// It is quicker without the nodes.
  void find_blame() {
    const std::vector<probability<double>>& nodes = model_.nodes;
    if (std::any_of(nodes.begin(), nodes.end(), [](const probability<double>& p) { return p.down > 0; }))
      return blame_by(model_);
    report_model of_links = model_;
    of_links.nodes.clear();
    blame_by(of_links);
  }

  [[nodiscard]] ring_stakes stakes_by(const blame_result<double>& blamed) const {
    ring_stakes stakes{{}, std::vector<double>(graph_.vertex_count())};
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

  /// The share of demand that is served; or none of it, so that the candidate loses, if that takes too long.
  probability<double> share_served(const report_model& model, const options& limits) {
    if (model.links.size() == graph_.edge_count()) return found_.total.share;
    std::vector<probability<double>> nodes;
    if (found_.bounds || !attempt([&] { nodes = service(model, {}, if_quick(limits, 1)).nodes; })) {
      found_.additions_are_exact = false;
      attempt([&] {
        supervisor(limits).check();
        const service_enclosure served =
            enclose_service(model, {}, {.floor = found_.floor, .limits = limits});
        if (served.converged) nodes = served.nodes;
      });
    }
    if (!nodes.empty()) return unserved(nodes, found_.demands).share;
    found_.all_candidates_were_tried = false;
    return impossible<double>();
  }

  void suggest_links() {
    if (graph_.edge_count() == 0) return;
    std::vector<probability<double>> sorted = model_.links;
    std::sort(sorted.begin(), sorted.end(), less_reliable<double>);
    // Where evaluations are dear, none is spent on a second way round the same links.
    const bool is_cheap = !found_.bounds && graph_.edge_count() <= 300;
    const std::size_t pool = is_cheap ? 24 : is_wide_ ? 5 : 12;
    for (const edge& e :
         supply_forest(graph_, supply_, stakes_by(*found_.blamed))
             .best_of(nearby_pairs(graph_, has_map(net_) ? found_.places : std::vector<position>()), pool,
                      is_cheap ? 0.5 : 0))
      found_.candidates.push_back({e.u, e.v, sorted[sorted.size() / 2]});
    const options limits = for_seconds(30);
    found_.additions =
        add_links_greedily<double>(model_, found_.candidates, is_wide_ ? 3 : 5,
                                   [&](const report_model& larger) { return share_served(larger, limits); });
    // A smaller gain is not worth a link, and may be within the bounds' width.
    double before = found_.total.share.down;
    for (std::size_t i = 0; i < found_.additions.size(); ++i) {
      const double after = found_.additions[i].reliability.down;
      if (std::exchange(before, after) - after < 1e-3 * found_.total.share.down) found_.additions.resize(i);
    }
  }

  const network& net_;
  const graph<>& graph_;
  report_model model_;
  const sources& supply_;
  supervisor guard_;
  service_findings found_{};
  bool is_wide_ = false;  // even bounds take seconds
};

}  // namespace netrel::detail
