#pragma once

#include <algorithm>
#include <utility>

#include <netrel/engine/order/find_order.hpp>
#include <netrel/engine/tree/elimination_graph.hpp>
#include <netrel/engine/tree/join_builder.hpp>
#include <netrel/engine/tree/joins.hpp>
#include <netrel/graph/detail/disjoint_sets.hpp>

namespace netrel::detail {

/// Finds an order of elimination. No clock is read, so a problem always gets the same one.
template <on_demand = void>
class join_search {
 public:
  join_search(problem whole, const join_purpose& purpose, supervisor& guard)
      : empty_(plan_without_steps(std::move(whole))),
        best_(empty_),
        purpose_(purpose),
        guard_(guard),
        reduced_(reduced_graph(empty_)),
        kernel_(remainder_of(reduced_)),
        model_(kernel_.shape, empty_.whole.has_failing_nodes(), purpose) {}

  join_plan run() && {
    try_a_tree(0, 0);
    if (kernel_.shape.link.empty()) return std::move(best_);
    const bool has_rival = purpose_.rival_nanoseconds < never;
    if (!has_rival && budget() > 1e6)
      try_a_path(greedy_order(kernel_.shape, adjacency(kernel_.shape.structure)).vertices);
    try_trees(8);
    supervisor quiet = guard_.share(1);  // what a sweep would take says nothing of the joins
    if (!has_rival && budget() > 5e6 && best_.nanoseconds * 1e6 >= path_nanoseconds_)
      try_a_path(find_order(kernel_.shape, adjacency(kernel_.shape.structure),
                            5 * nanoseconds::frontier_state, budget(), quiet)
                     .vertices);
    if (tree_nanoseconds_ * purpose_.evaluations <
        10 * std::min(path_nanoseconds_ * purpose_.evaluations, purpose_.rival_nanoseconds))
      try_trees(SIZE_MAX);
    return std::move(best_);
  }

 private:
  static join_plan plan_without_steps(problem whole) {
    disjoint_sets parts(whole.structure);
    buffer<bool> has_source(whole.node.size());
    for (vertex_id v = 0; v < whole.node.size(); ++v) has_source[parts.find(v)] |= whole.terminal[v];
    join_plan plan{std::move(whole)};
    for (vertex_id v = 0; v < plan.whole.node.size(); ++v) {
      const bool is_root = plan.whole.terminal[v] && plan.whole.node[v] == none;
      plan.slot.push_back(has_source[parts.find(v)] ? (is_root ? root_slot : root_slot + 1) : none);
    }
    return plan;
  }

  static elimination_graph reduced_graph(const join_plan& plan) {
    buffer<bool> takes_part;
    for (vertex_id v = 0; v < plan.slot.size(); ++v) takes_part.push_back(plan.is_eliminated(v));
    elimination_graph g(plan.whole.structure, takes_part);
    g.eliminate_series_parallel();
    return g;
  }

  /// What the reductions leave.
  struct remainder {
    problem shape;
    buffer<vertex_id> vertices;  // by their ids in the whole
  };

  remainder remainder_of(elimination_graph& g) const {
    remainder left;
    buffer<vertex_id> renamed(empty_.slot.size());
    for (vertex_id v = 0; v < renamed.size(); ++v) {
      if (!g.is_left(v)) continue;
      renamed[v] = left.shape.add_vertex(true, none);
      left.vertices.push_back(v);
      for (const vertex_id u : g.neighbours(v)) {
        if (u < v) left.shape.add_edge(renamed[u], renamed[v], none);
      }
    }
    if (left.vertices.empty()) left.shape.add_vertex(true, none);
    return left;
  }

  /// Past a day of work, no order will help.
  [[nodiscard]] double budget() const {
    const double work = std::min(best_.nanoseconds * purpose_.evaluations, purpose_.rival_nanoseconds);
    return work > 1e17 && purpose_.is_exact ? 1e8 : std::min(0.1 * work, purpose_.most_nanoseconds);
  }

  /// Each attempt keeps the start of the best order, where the tables are small, and draws the rest anew.
  void try_trees(std::size_t attempts) {
    for (std::size_t i = 1; i <= attempts && spent_ < budget() && !tree_order_.empty(); ++i) {
      const double kept = i % 4 == 0 ? 0 : 1 - std::pow(random_.uniform(), 2);
      try_a_tree(static_cast<std::size_t>(kept * static_cast<double>(kernel_.vertices.size())),
                 random_.uniform());
    }
  }

  void try_a_tree(std::size_t kept, double noise) {
    elimination_graph g = reduced_;
    for (std::size_t i = 0; i < kept; ++i) g.eliminate(tree_order_[reduced_.order().size() + i]);
    const bool is_narrow = g.eliminate_by_least_fill(random_, noise, most_join_slots - 2, guard_);
    spent_ += (g.effort() - reduced_.effort()) * nanoseconds::search_arc;
    const double time = is_narrow ? offer(g.order()) : never;
    if (!is_narrow || time > tree_nanoseconds_) return;
    tree_nanoseconds_ = time;
    tree_order_ = g.order();
  }

  /// A sweep's boundary is the scope of what is still to come, so its order is followed from either end.
  void try_a_path(buffer<vertex_id> path) {
    for (int way = 0; way < 2; ++way) {
      std::reverse(path.begin(), path.end());
      buffer<vertex_id> order = reduced_.order();
      for (const vertex_id v : path) order.push_back(kernel_.vertices[v]);
      path_nanoseconds_ = std::min(path_nanoseconds_, offer(order));
    }
  }

  double offer(const buffer<vertex_id>& order) {
    guard_.check();
    join_plan plan = join_builder(empty_, order, model_).build();
    spent_ += nanoseconds::join / 5 * static_cast<double>(plan.steps.size());
    const double time = plan.nanoseconds;
    if (time < best_.nanoseconds) best_ = std::move(plan);
    return time;
  }

  join_plan empty_;
  join_plan best_;
  join_purpose purpose_;
  supervisor& guard_;
  elimination_graph reduced_;
  remainder kernel_;
  join_model model_;
  random_source random_{1};
  buffer<vertex_id> tree_order_;
  double tree_nanoseconds_ = never;
  double spent_ = 0;
  double path_nanoseconds_ = never;
};

template <on_demand>
join_plan plan_joins(problem whole, const join_purpose& purpose, supervisor& guard) {
  return join_search<>(std::move(whole), purpose, guard).run();
}

}  // namespace netrel::detail
