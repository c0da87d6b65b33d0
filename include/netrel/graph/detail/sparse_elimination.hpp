#pragma once

#include <algorithm>
#include <iterator>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include <netrel/core/detail/modular.hpp>
#include <netrel/core/detail/sort_stably.hpp>
#include <netrel/core/detail/supervisor.hpp>
#include <netrel/graph/detail/simple_graph.hpp>

namespace netrel::detail {

/// Gaussian elimination on a connected graph's Laplacian. Vertices of least degree go first, which keeps the
/// matrix sparse; the pattern is found once, and serves every prime.
class laplacian_elimination {
 public:
  /// Gives up, with `work()` above it, once the elimination would take more than `work_limit`
  /// multiplications.
  laplacian_elimination(const graph<>& g, supervisor& guard, double work_limit = HUGE_VAL)
      : graph_(g), later_(g.vertex_count()), turn_(g.vertex_count()) {
    const graph<> simple = simplified(g);
    for (const edge& e : simple.edges()) {
      later_[e.u].push_back(e.v);
      later_[e.v].push_back(e.u);
    }
    std::vector<std::set<vertex_id>> neighbours(later_.size());
    std::set<std::pair<std::size_t, vertex_id>> by_degree;
    for (vertex_id v = 0; v < later_.size(); ++v) {
      neighbours[v].insert(later_[v].begin(), later_[v].end());
      by_degree.emplace(neighbours[v].size(), v);
    }
    for (double entries = 0; !by_degree.empty() && work_ <= work_limit;) {
      const vertex_id v = by_degree.extract(by_degree.begin()).value().second;
      turn_[v] = order_.size();
      order_.push_back(v);
      later_[v].assign(neighbours[v].begin(), neighbours[v].end());
      const auto degree = static_cast<double>(later_[v].size());
      work_ += degree * degree / 2 + 60;
      guard.check();
      guard.require_memory(100 * (entries += degree), {"the elimination for counting spanning trees"});
      for (const vertex_id u : std::exchange(neighbours[v], {})) {
        by_degree.erase({neighbours[u].size(), u});
        const bool has_all = neighbours[u].size() == later_.size() - order_.size();
        if (!has_all) neighbours[u].insert(later_[v].begin(), later_[v].end());
        neighbours[u].erase(u);
        neighbours[u].erase(v);
        by_degree.emplace(neighbours[u].size(), u);
      }
    }
    if (work_ > work_limit) return;
    for (std::vector<vertex_id>& row : later_)
      sort_stably(row, [this](vertex_id a, vertex_id b) { return turn_[a] < turn_[b]; });
  }

  /// Multiplications for one prime.
  [[nodiscard]] double work() const { return work_; }

  /// The determinant without the last vertex; none if the prime happens to divide a pivot.
  /// To remove a vertex of total conductance d is to add a b / d between each two of its neighbours.
  [[nodiscard]] std::optional<std::uint32_t> determinant(std::uint32_t prime) const {
    std::vector<std::vector<std::uint64_t>> conductance(later_.size());
    for (vertex_id v = 0; v < later_.size(); ++v) conductance[v].resize(later_[v].size());
    for (const edge& e : graph_.edges()) {
      const auto [early, late] = turn_[e.u] < turn_[e.v] ? e : edge{e.v, e.u};
      if (early != late) ++conductance[early][place(early, late, 0)];
    }
    std::uint64_t product = 1;
    for (const vertex_id v : std::span(order_).first(order_.size() - 1)) {
      std::vector<std::uint64_t>& own = conductance[v];
      std::uint64_t total = 0;
      for (std::uint64_t& c : own) total += c %= prime;
      if ((total %= prime) == 0) return std::nullopt;
      product = product * total % prime;
      const std::uint64_t inverse = own.size() > 1 ? inverse_modulo(total, prime) : 0;
      for (std::size_t i = 0; i + 1 < own.size(); ++i) {
        const vertex_id u = later_[v][i];
        const std::uint64_t share = own[i] * inverse % prime;
        for (std::size_t j = i + 1, at = 0; j < own.size(); ++j, ++at) {
          at = place(u, later_[v][j], at);
          conductance[u][at] += share * own[j] % prime;
        }
      }
    }
    return static_cast<std::uint32_t>(product);
  }

 private:
  /// Where `late` stands among the later neighbours of `early`, at `from` or after.
  [[nodiscard]] std::size_t place(vertex_id early, vertex_id late, std::size_t from) const {
    const std::vector<vertex_id>& row = later_[early];
    if (row[from] == late) return from;
    const auto found =
        std::partition_point(row.begin(), row.end(), [&](vertex_id v) { return turn_[v] < turn_[late]; });
    return static_cast<std::size_t>(found - row.begin());
  }

  const graph<>& graph_;
  std::vector<std::vector<vertex_id>> later_;  // each vertex's neighbours when its turn comes
  std::vector<std::size_t> turn_;
  std::vector<vertex_id> order_;
  double work_ = 0;
};

}  // namespace netrel::detail
