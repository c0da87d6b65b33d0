#pragma once

#include <algorithm>
#include <utility>

#include <netrel/engine/order/find_order.hpp>
#include <netrel/engine/tree/downstream_order.hpp>
#include <netrel/engine/tree/elimination_graph.hpp>
#include <netrel/engine/tree/join_builder.hpp>
#include <netrel/engine/tree/plan_joins.hpp>

namespace netrel::detail {

/// Finds an order of elimination. No clock is read, so a problem always gets the same one.
template <on_demand = void>
class join_search {
 public:
  join_search(supply_problem whole, const join_purpose& purpose, supervisor& guard)
      : empty_(plan_without_steps(std::move(whole))),
        best_(empty_),
        purpose_(purpose),
        guard_(guard),
        reduced_(reduced_graph(empty_)),
        kernel_(remainder_of(reduced_)),
        model_(kernel_.shape, empty_, purpose.is_exact) {}

  join_plan run() && {
    try_a_tree(0, 0);
    if (kernel_.shape.link.empty()) return std::move(best_);
    const bool has_rival = purpose_.rival_nanoseconds < never;
    if (!has_rival && budget() > 1e6)
      try_a_path(greedy_order(kernel_.shape, adjacency(kernel_.shape.structure)).vertices);
    if (!purpose_.known_path.empty()) try_known_path();
    if (empty_.whole.structure.has_one_way_edges()) try_downstream(by_distance_from_the_root());
    if (model_.only_nodes_fail()) try_the_given_order();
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
  /// Every vertex with an edge is taken to be within reach of the root.
  static join_plan plan_without_steps(supply_problem whole) {
    join_plan plan{std::move(whole)};
    const supply_problem& p = plan.whole;
    plan.slot.assign(p.node.size(), none);
    for (edge_id id = 0; id < p.link.size(); ++id) {
      plan.slot[p.structure.edges()[id].u] = plan.slot[p.structure.edges()[id].v] = root_slot + 1;
      for (const vertex_id cause : p.causes_of(id)) plan.slot[cause] = root_slot + 1;
    }
    plan.needs_all = !p.needed.empty();
    for (vertex_id v = 0; v < std::min<std::size_t>(p.node.size(), p.first_risk); ++v) {
      if (p.is_root(v)) plan.slot[v] = root_slot;
      plan.needs_all = plan.needs_all && (p.needed[v] || !plan.is_eliminated(v));
    }
    return plan;
  }

  /// Vertices are neighbours if one link's table holds both.
  static elimination_graph reduced_graph(const join_plan& plan) {
    buffer<bool> takes_part;
    for (vertex_id v = 0; v < plan.slot.size(); ++v) takes_part.push_back(plan.is_eliminated(v));
    graph<> meeting = plan.whole.structure;
    for (edge_id id = 0; id < plan.whole.link.size(); ++id) {
      const std::span<const vertex_id> causes = plan.whole.causes_of(id);
      for (std::size_t i = 0; i < causes.size(); ++i) {
        meeting.add_edge(causes[i], plan.whole.structure.edges()[id].u);
        meeting.add_edge(causes[i], plan.whole.structure.edges()[id].v);
        for (const vertex_id earlier : causes.first(i)) meeting.add_edge(causes[i], earlier);
      }
    }
    elimination_graph g(meeting, takes_part);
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
    return guard_.time_to_search(
        work > 1e17 && purpose_.is_exact ? 1e8 : std::min(0.1 * work, purpose_.most_nanoseconds));
  }

  void spend(double time) {
    spent_ += time;
    guard_.spend(time);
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
    spend((g.effort() - reduced_.effort()) * nanoseconds::search_arc);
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
      if (empty_.whole.structure.has_one_way_edges()) try_downstream(order);
    }
  }

  /// A lattice is mostly listed row by row. That boundary has links within it, which the searches do not look
  /// for.
  void try_the_given_order() {
    buffer<vertex_id> order;
    for (vertex_id v = 0; v < empty_.slot.size(); ++v) {
      if (empty_.is_eliminated(v)) order.push_back(v);
    }
    offer(order);
  }

  void try_known_path() {
    buffer<vertex_id> renamed(empty_.slot.size(), none);
    for (vertex_id v = 0; v < kernel_.vertices.size(); ++v) renamed[kernel_.vertices[v]] = v;
    buffer<vertex_id> path;
    for (const vertex_id v : purpose_.known_path) {
      if (renamed[v] != none) path.push_back(renamed[v]);
    }
    try_a_path(std::move(path));
  }

  /// Chains and trees still go first, and each risk right after its last link.
  void try_downstream(const buffer<vertex_id>& wished) {
    const supply_problem& whole = empty_.whole;
    buffer<bool> is_left(whole.node.size());
    for (const vertex_id v : kernel_.vertices) is_left[v] = true;
    buffer<vertex_id> all = reduced_.order();  // a chain passes its turn on as soon as it gets it
    for (const vertex_id v : wished) {
      if (is_left[v] && v < whole.first_risk) all.push_back(v);
    }
    buffer<vertex_id> path;
    for (const vertex_id v : downstream_order(whole.structure, all)) {
      if (is_left[v]) path.push_back(v);
    }
    offer(with_risks_placed(path));
  }

  [[nodiscard]] buffer<vertex_id> with_risks_placed(const buffer<vertex_id>& path) const {
    elimination_graph g = reduced_;
    buffer<std::uint32_t> turn(empty_.slot.size());
    for (std::uint32_t i = 0; i < path.size(); ++i) turn[path[i]] = i;
    buffer<buffer<vertex_id>> after(path.size() + 1);
    for (const vertex_id v : kernel_.vertices) {
      if (v < empty_.whole.first_risk) continue;
      std::uint32_t last = 0;
      for (const vertex_id u : g.neighbours(v)) last = std::max(last, turn[u]);
      after[last].push_back(v);
    }
    buffer<vertex_id> order = reduced_.order();
    for (std::size_t i = 0; i < after.size(); ++i) {
      if (i < path.size()) order.push_back(path[i]);
      for (const vertex_id risk : after[i]) order.push_back(risk);
    }
    return order;
  }

  [[nodiscard]] buffer<vertex_id> by_distance_from_the_root() const {
    const adjacency out(empty_.whole.structure, heading::forward);
    buffer<bool> is_seen = empty_.whole.terminal;
    buffer<vertex_id> order;
    for (vertex_id v = 0; v < is_seen.size(); ++v) {
      if (is_seen[v]) order.push_back(v);
    }
    for (std::size_t i = 0; i < order.size(); ++i) {
      for (const arc& a : out[order[i]]) {
        if (!std::exchange(is_seen[a.to], true)) order.push_back(a.to);
      }
    }
    return order;
  }

  double offer(const buffer<vertex_id>& order) {
    guard_.check();
    join_plan plan = join_builder(empty_, order, model_).build();
    spend(nanoseconds::join / 5 * static_cast<double>(plan.steps.size()));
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
join_plan plan_joins(supply_problem whole, const join_purpose& purpose, supervisor& guard) {
  // Two plans and the graph of the elimination, as measured on trees and grids.
  constexpr double bytes_for_an_element = 350;
  const auto failing =
      std::count_if(whole.node.begin(), whole.node.end(), [](element_id e) { return e != none; });
  guard.require_memory(bytes_for_an_element * static_cast<double>(whole.link.size() + whole.node.size() +
                                                                  static_cast<std::size_t>(failing)),
                       {"the plan of the joins"});
  return join_search<>(std::move(whole), purpose, guard).run();
}

}  // namespace netrel::detail
