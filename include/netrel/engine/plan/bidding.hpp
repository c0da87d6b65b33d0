#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>

#include <netrel/engine/dense/subset_recurrence.hpp>
#include <netrel/engine/frontier/frontier_schedule.hpp>
#include <netrel/engine/joins/tree_engine.hpp>
#include <netrel/engine/order/find_order.hpp>
#include <netrel/engine/plan/kernel_plan.hpp>
#include <netrel/engine/planar/marked_words.hpp>
#include <netrel/engine/planar/planar_schedule.hpp>
#include <netrel/graph/detail/planar_embedding.hpp>

namespace netrel::detail {

/// When a bid is worth working out. These rules of thumb change only a result's time and rounding.
namespace tuning {
inline constexpr double planar_setups = 2;       ///< a rival quicker than so many of them is left alone
inline constexpr int most_planar_terminals = 8;  ///< with more, most sets of marks never occur
/// In units of the time for one smallest join for each link: a tree bids against slower rivals only, and one
/// that is quicker than the second figure ends the bidding.
inline constexpr double least_rival_of_a_tree = 6;
inline constexpr double unbeatable_tree = 5;
inline constexpr double far_ahead = 100;  ///< likely states that gain this factor need not meet the frontier
inline constexpr double quick_joins = 1e8;       ///< nor, below so many nanoseconds, the planar engine
inline constexpr double tree_search_gain = 300;  ///< the most that a long search may gain
}  // namespace tuning

inline double time_of_smallest_joins(const problem& kernel) {
  return nanoseconds::join * static_cast<double>(kernel.link.size());
}

inline double time_of_subsets(double vertices) {
  constexpr double setup = 3e3;
  return std::pow(3.0, vertices) / 4 * nanoseconds::subset_term + std::exp2(vertices) * vertices * 2 + setup;
}

/// The planar engine's bid, which a later search can improve.
template <on_demand = void>
class planar_bid {
 public:
  planar_bid(const plan_purpose& purpose, bool insist) : purpose_(purpose), insist_(insist) {}

  NETREL_DETAIL_COLD void consider(kernel_plan& plan, double most_nanoseconds, supervisor& guard) {
    if (!insist_ &&
        plan.nanoseconds * purpose_.evaluations < tuning::planar_setups * nanoseconds::planar_setup)
      return;
    if (!std::exchange(has_looked_, true)) embed(plan.kernel);
    if (!embedding_) return;
    const double each = plan.kernel.is_all_terminal() ? nanoseconds::planar_state : nanoseconds::marked_state;
    order_ = search_order(*embedding_, plan.kernel, true, std::move(order_),
                          {.nanoseconds_per_state = each * purpose_.evaluations,
                           .most_nanoseconds = std::min(most_nanoseconds, purpose_.most_nanoseconds),
                           .work_bound = insist_ ? HUGE_VAL : plan.nanoseconds / each,
                           .must_succeed = insist_},
                          guard);
    if (order_.vertices.empty() || (!insist_ && order_.work * each > plan.nanoseconds)) return;
    schedule steps = planar_scheduler(*embedding_, plan.kernel).follow(order_.vertices);
    if (!insist_ && steps.aim == goal::terminals && steps.width > widest_marked_sweep) return;
    plan.method = engine::planar;
    plan.nanoseconds = order_.work * each;
    plan.steps = std::move(steps);
    plan.tables = std::make_unique<cap_tables>();
  }

 private:
  void embed(const problem& kernel) {
    const bool has_marks = !kernel.is_all_terminal();
    if (has_marks && (purpose_.goes_back || kernel.has_failing_nodes())) {
      if (!insist_) return;
      throw hypothesis_error(concat("the planar engine needs every vertex to be a terminal ",
                                    purpose_.goes_back ? "for this computation" : "where nodes fail"));
    }
    if (has_marks && !insist_ &&
        std::count(kernel.terminal.begin(), kernel.terminal.end(), true) > tuning::most_planar_terminals)
      return;
    embedding_ = planar_embedding(kernel.structure);
    if (!embedding_ && insist_) throw hypothesis_error("the planar engine needs a planar graph");
  }

  const plan_purpose& purpose_;
  bool insist_;
  bool has_looked_ = false;
  std::optional<adjacency> embedding_;
  vertex_order order_;
};

NETREL_DETAIL_COLD inline void consider_frontier(kernel_plan& plan, const plan_purpose& purpose,
                                                 const adjacency& arcs, vertex_order& order,
                                                 supervisor& guard) {
  const search_economy economy{.nanoseconds_per_state = nanoseconds::frontier_state * purpose.evaluations,
                               .most_nanoseconds = purpose.most_nanoseconds,
                               .work_bound = plan.nanoseconds / nanoseconds::frontier_state};
  order = search_order(arcs, plan.kernel, false, std::move(order), economy, guard);
  if (plan.method != engine::frontier && plan.nanoseconds <= order.work * nanoseconds::frontier_state) return;
  plan.method = engine::frontier;
  plan.nanoseconds = order.work * nanoseconds::frontier_state;
  plan.steps = frontier_schedule(plan.kernel, arcs, order.vertices,
                                 plan.kernel.is_all_terminal() ? goal::all_vertices : goal::terminals);
}

inline void accept(kernel_plan& plan, join_offer offer) {
  plan.method = engine::tree;
  plan.nanoseconds = offer.nanoseconds;
  plan.steps = {.width = offer.joins->plan.width()};
  plan.joins = std::move(offer.joins);
}

/// Returns the tree's bid. It searches for up to `effort` nanoseconds, and makes one attempt in any case. For
/// repeated evaluations, joins along a sweep's `path` may beat the sweep itself.
NETREL_DETAIL_COLD inline double consider_tree(kernel_plan& plan, const plan_purpose& purpose, double effort,
                                               const buffer<vertex_id>& path, supervisor& guard) {
  const bool insist = guard.requested_engine() == engine::tree;
  const double least = tuning::least_rival_of_a_tree * time_of_smallest_joins(plan.kernel);
  if (!insist && (guard.requested_engine() != engine::automatic ||
                  plan.nanoseconds * (purpose.is_repeated ? purpose.evaluations : 1) < least))
    return never;
  join_offer offer = offer_joins(
      from_first_terminal(plan.kernel),
      {.evaluations = purpose.evaluations,
       .most_nanoseconds = std::min(effort, purpose.most_nanoseconds),
       .rival_nanoseconds = insist ? never : std::min(plan.nanoseconds * purpose.evaluations, never / 2),
       .known_path = purpose.is_repeated || purpose.goes_back ? path : buffer<vertex_id>()},
      purpose.is_repeated || purpose.goes_back, guard);
  const double bid = offer.nanoseconds;
  if (bid < plan.nanoseconds || (insist && plan.method != engine::tree)) accept(plan, std::move(offer));
  return bid;
}

/// A short search first tells what the sweeps would really take.
NETREL_DETAIL_COLD inline void consider_likely_states(kernel_plan& plan, const elements_on_demand* elements,
                                                      const adjacency& arcs, vertex_order& order,
                                                      planar_bid<>& planar, supervisor& guard) {
  const double least = least_rival_of_likely_joins(plan.kernel.link.size());
  if (elements == nullptr || guard.requested_engine() != engine::automatic || plan.nanoseconds < least)
    return;
  const problem_weights<double> all = weigh_given_harmless<double>(plan.kernel, (*elements)());
  if (!may_have_unlikely_states(all)) return;
  consider_frontier(plan, {.most_nanoseconds = short_search}, arcs, order, guard);
  planar.consider(plan, std::min(plan.nanoseconds / 100, 4 * short_search), guard);
  if (plan.nanoseconds < least) return;
  const auto rival = [&](double effort) {
    if (effort > 0) planar.consider(plan, effort, guard);
    return plan.nanoseconds;
  };
  join_offer offer = offer_likely_joins(from_first_terminal(plan.kernel), all, rival, order.vertices, guard);
  if (offer.joins) accept(plan, std::move(offer));
}

template <on_demand>
kernel_plan plan_kernel(problem kernel, const plan_purpose& purpose, supervisor& guard,
                        const elements_on_demand* elements) {
  engine wanted = guard.requested_engine();
  if (purpose.goes_back && (wanted == engine::subsets || wanted == engine::pivotal)) {
    throw hypothesis_error(
        concat("this computation needs a sweep, and cannot use the ", to_string(wanted), " engine"));
  }
  kernel_plan plan{std::move(kernel)};
  if (wanted == engine::pivotal) return plan;
  const auto n = static_cast<double>(plan.kernel.node.size());
  const double subset_bid = time_of_subsets(n);
  if (wanted == engine::subsets) return {std::move(plan.kernel), engine::subsets, subset_bid};

  const adjacency arcs(plan.kernel.structure);
  vertex_order order = greedy_order(plan.kernel, arcs);
  plan.method = engine::frontier;
  plan.nanoseconds = order.work * nanoseconds::frontier_state;
  const bool automatic = wanted == engine::automatic;
  if (automatic && !purpose.goes_back && n <= most_subset_vertices && subset_bid < plan.nanoseconds) {
    plan.method = engine::subsets;
    plan.nanoseconds = subset_bid;
  }
  // One attempt at a tree bounds the sweeps' searches, whose result then bounds the search for a better tree.
  const double tree_bid = consider_tree(plan, purpose, 0, order.vertices, guard);
  const bool is_settled =
      plan.method == engine::tree && tree_bid * (purpose.is_repeated ? purpose.evaluations : 1) <
                                         tuning::unbeatable_tree * time_of_smallest_joins(plan.kernel);
  if (is_settled) return plan;
  const double before = plan.nanoseconds;
  planar_bid<> planar(purpose, wanted == engine::planar);
  consider_likely_states(plan, elements, arcs, order, planar, guard);
  // A planar order may be far better than the greedy one, so slow joins must beat that too.
  const bool is_far_ahead = plan.method == engine::tree && plan.nanoseconds < before / tuning::far_ahead;
  if (is_far_ahead && plan.nanoseconds < tuning::quick_joins) return plan;
  if (wanted == engine::automatic || wanted == engine::planar) planar.consider(plan, HUGE_VAL, guard);
  if (is_far_ahead && plan.method == engine::tree) return plan;
  if (plan.method != engine::planar && wanted != engine::tree)
    consider_frontier(plan, purpose, arcs, order, guard);
  if (wanted == engine::tree || tree_bid < tuning::tree_search_gain * plan.nanoseconds ||
      (purpose.is_repeated && plan.method == engine::frontier))
    consider_tree(plan, purpose, long_search, order.vertices, guard);
  if (plan.method != engine::tree) plan.joins.reset();
  return plan;
}

}  // namespace netrel::detail
