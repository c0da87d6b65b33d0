#pragma once

#include <algorithm>
#include <cstdint>
#include <queue>
#include <tuple>
#include <vector>

#include <netrel/core/detail/random_source.hpp>
#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/core/detail/supervisor.hpp>
#include <netrel/graph/graph.hpp>

namespace netrel::detail {

/// A simple graph in which an eliminated vertex leaves its neighbours joined to each other.
class elimination_graph {
 public:
  /// Of the vertices that take part.
  elimination_graph(const graph<>& g, const buffer<bool>& takes_part)
      : neighbours_(g.vertex_count()), is_left_(takes_part), seen_(g.vertex_count()) {
    for (const auto [u, v] : g.edges()) {
      if (u == v || !takes_part[u] || !takes_part[v]) continue;
      neighbours_[u].push_back(v);
      neighbours_[v].push_back(u);
    }
    for (buffer<vertex_id>& list : neighbours_) {
      sort_and_drop_repeats(list);
      degree_.push_back(static_cast<std::uint32_t>(list.size()));
    }
  }

  [[nodiscard]] const buffer<vertex_id>& order() const { return order_; }
  [[nodiscard]] bool is_left(vertex_id v) const { return is_left_[v]; }
  /// In arcs looked at.
  [[nodiscard]] double effort() const { return effort_; }

  /// Lists hold the eliminated until they are next read, so that a hub is not searched for each of its
  /// leaves.
  const buffer<vertex_id>& neighbours(vertex_id v) {
    effort_ += static_cast<double>(neighbours_[v].size());
    buffer<vertex_id>& list = neighbours_[v];
    if (list.size() != degree_[v])
      std::ignore = std::remove_if(list.begin(), list.end(), [this](vertex_id w) { return !is_left_[w]; });
    list.truncate(degree_[v]);
    return list;
  }

  NETREL_DETAIL_OUTLINED void eliminate(vertex_id v) {
    const buffer<vertex_id>& clique = neighbours(v);
    is_left_[v] = false;
    order_.push_back(v);
    for (const vertex_id u : clique) --degree_[u];
    for_each_missing_edge(clique, [this](vertex_id a, vertex_id b) {
      neighbours_[a].push_back(b);
      neighbours_[b].push_back(a);
      ++degree_[a];
      ++degree_[b];
    });
  }

  /// Trees, chains and what is made of them. No order is the worse for starting so.
  void eliminate_series_parallel() {
    buffer<vertex_id> pending;
    for (const std::uint32_t most : {1U, 2U}) {
      for (vertex_id v = 0; v < is_left_.size(); ++v) pending.push_back(v);
      for (std::size_t i = 0; i < pending.size(); ++i) {
        const vertex_id v = pending[i];
        if (!is_left_[v] || degree_[v] > most) continue;
        eliminate(v);
        for (const vertex_id u : neighbours_[v]) pending.push_back(u);
      }
      pending.clear();
    }
  }

  /// Always takes the vertex that adds the fewest edges, give or take a share of `noise`. Returns false once
  /// that has more than `most_neighbours`.
  bool eliminate_by_least_fill(random_source& random, double noise, std::size_t most_neighbours,
                               const supervisor& guard) {
    using entry = std::tuple<double, vertex_id, std::uint32_t>;
    std::priority_queue<entry, std::vector<entry>, std::greater<>> queue;
    buffer<std::uint32_t> version(is_left_.size());
    buffer<double> luck(is_left_.size());
    const auto enter = [&](vertex_id v) {
      double fill = degree_[v] > most_neighbours ? 1e9 : 0;
      if (fill == 0) for_each_missing_edge(neighbours(v), [&](vertex_id, vertex_id) { ++fill; });
      queue.emplace((fill + 0.01 * degree_[v]) * luck[v], v, ++version[v]);
      effort_ += 20;
    };
    for (vertex_id v = 0; v < is_left_.size(); ++v) {
      if (!is_left_[v]) continue;
      luck[v] = 1 + noise * random.uniform();
      enter(v);
    }
    while (!queue.empty()) {
      const auto [score, v, entered_as] = queue.top();
      queue.pop();
      if (entered_as != version[v]) continue;
      if (degree_[v] > most_neighbours) return false;
      guard.check();
      eliminate(v);
      for (const vertex_id u : neighbours_[v]) enter(u);
    }
    return true;
  }

 private:
  /// The list of the vertex with the most neighbours is not read.
  NETREL_DETAIL_OUTLINED void for_each_missing_edge(const buffer<vertex_id>& vertices,
                                                    function_ref<void(vertex_id, vertex_id)> visit) {
    by_degree_.clear();
    for (const vertex_id v : vertices) by_degree_.push_back({degree_[v], v, v});
    sort_by_keys(by_degree_);
    for (std::size_t i = 0; i + 1 < by_degree_.size(); ++i) {
      ++stamp_;
      for (const vertex_id w : neighbours(by_degree_[i].item)) seen_[w] = stamp_;
      for (std::size_t j = i + 1; j < by_degree_.size(); ++j) {
        if (seen_[by_degree_[j].item] != stamp_) visit(by_degree_[i].item, by_degree_[j].item);
      }
    }
  }

  buffer<buffer<vertex_id>> neighbours_;
  buffer<std::uint32_t> degree_;
  buffer<bool> is_left_;
  buffer<vertex_id> order_;
  buffer<std::uint64_t> seen_;
  buffer<keyed_item> by_degree_;
  std::uint64_t stamp_ = 0;
  double effort_ = 0;
};

}  // namespace netrel::detail
