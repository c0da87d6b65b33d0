#pragma once

#include <algorithm>
#include <cstdint>
#include <queue>
#include <tuple>
#include <vector>

#include <netrel/core/detail/random_source.hpp>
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
    for (std::vector<vertex_id>& list : neighbours_) {
      std::sort(list.begin(), list.end());
      list.erase(std::unique(list.begin(), list.end()), list.end());
      degree_.push_back(static_cast<std::uint32_t>(list.size()));
    }
  }

  [[nodiscard]] const buffer<vertex_id>& order() const { return order_; }
  [[nodiscard]] bool is_left(vertex_id v) const { return is_left_[v]; }
  /// In arcs looked at.
  [[nodiscard]] double effort() const { return effort_; }

  /// Lists hold the eliminated until they are next read, so that a hub is not searched for each of its
  /// leaves.
  const std::vector<vertex_id>& neighbours(vertex_id v) {
    effort_ += static_cast<double>(neighbours_[v].size());
    if (neighbours_[v].size() != degree_[v])
      std::erase_if(neighbours_[v], [this](vertex_id w) { return !is_left_[w]; });
    return neighbours_[v];
  }

  void eliminate(vertex_id v) {
    const std::vector<vertex_id>& clique = neighbours(v);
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
    std::vector<vertex_id> pending;
    for (const std::uint32_t most : {1U, 2U}) {
      for (vertex_id v = 0; v < is_left_.size(); ++v) pending.push_back(v);
      for (std::size_t i = 0; i < pending.size(); ++i) {
        const vertex_id v = pending[i];
        if (!is_left_[v] || degree_[v] > most) continue;
        eliminate(v);
        pending.insert(pending.end(), neighbours_[v].begin(), neighbours_[v].end());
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
    std::vector<std::uint32_t> version(is_left_.size());
    std::vector<double> luck(is_left_.size());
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
  template <std::invocable<vertex_id, vertex_id> Visit>
  void for_each_missing_edge(const std::vector<vertex_id>& vertices, const Visit& visit) {
    by_degree_ = vertices;
    std::sort(by_degree_.begin(), by_degree_.end(), [this](vertex_id a, vertex_id b) {
      return std::pair(degree_[a], a) < std::pair(degree_[b], b);
    });
    for (std::size_t i = 0; i + 1 < by_degree_.size(); ++i) {
      ++stamp_;
      for (const vertex_id w : neighbours(by_degree_[i])) seen_[w] = stamp_;
      for (std::size_t j = i + 1; j < by_degree_.size(); ++j) {
        if (seen_[by_degree_[j]] != stamp_) visit(by_degree_[i], by_degree_[j]);
      }
    }
  }

  std::vector<std::vector<vertex_id>> neighbours_;
  std::vector<std::uint32_t> degree_;
  buffer<bool> is_left_;
  buffer<vertex_id> order_;
  std::vector<std::uint64_t> seen_;
  std::vector<vertex_id> by_degree_;
  std::uint64_t stamp_ = 0;
  double effort_ = 0;
};

}  // namespace netrel::detail
