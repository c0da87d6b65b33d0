#pragma once

#include <algorithm>
#include <cstdint>
#include <unordered_set>
#include <vector>

#include <netrel/core/detail/random_source.hpp>
#include <netrel/core/probability.hpp>
#include <netrel/graph/families.hpp>

namespace netrel {
namespace detail {

/// The pairs of vertices are numbered (0,1), (0,2), (1,2), (0,3), ...; `chosen` is ascending.
inline graph<> graph_of_pairs(std::size_t n, const std::vector<std::uint64_t>& chosen) {
  graph<> g(n);
  vertex_id v = 1;
  std::uint64_t first_of_v = 0;
  for (const std::uint64_t pair : chosen) {
    for (; pair >= first_of_v + v; ++v) first_of_v += v;
    g.add_edge(static_cast<vertex_id>(pair - first_of_v), v);
  }
  return g;
}

/// The number of pairs of vertices. Throws unless a simple graph of this size exists.
inline std::uint64_t require_simple_size(std::size_t vertices, std::size_t edges, const char* function) {
  require_at_least(vertices, 1, function, "the number of vertices");
  require_graph_size(as_real(vertices), "vertices");
  const std::uint64_t pairs = std::uint64_t{vertices} * (vertices - 1) / 2;
  if (edges > pairs)
    reject(function, ": ", edges, " edges are more than the ", pairs, " pairs of ", vertices, " vertices");
  require_graph_size(as_real(edges), "edges");
  return pairs;
}

}  // namespace detail

/// A uniformly random simple graph with n vertices and m edges, in O(m log m) time.
/// A seed gives the same graph on every platform.
[[nodiscard]] inline graph<> gnm_random_graph(std::size_t n, std::size_t m, std::uint64_t seed) {
  const std::uint64_t pairs = detail::require_simple_size(n, m, "gnm_random_graph");
  detail::random_source random(seed);
  std::unordered_set<std::uint64_t> taken(m);
  for (std::uint64_t last = pairs - m; last < pairs; ++last) {  // Floyd's sampling
    if (!taken.insert(random.below(last + 1)).second) taken.insert(last);
  }
  std::vector<std::uint64_t> chosen(taken.begin(), taken.end());
  std::sort(chosen.begin(), chosen.end());
  return detail::graph_of_pairs(n, chosen);
}

/// Each pair of n vertices is an edge with probability `present.up`, in O(m log n) time.
/// A seed gives the same graph on every platform with IEEE doubles.
[[nodiscard]] inline graph<> gnp_random_graph(std::size_t n, const probability<double>& present,
                                              std::uint64_t seed) {
  const std::uint64_t pairs = detail::require_simple_size(n, 0, "gnp_random_graph");
  detail::require_probability(present.up, "gnp_random_graph");
  detail::require_graph_size(std::floor(present.up * detail::as_real(pairs)), "edges");
  // The binary digits of a geometric gap are independent: digit k is 1 with odds q^(2^k). Drawing them
  // avoids a logarithm, whose last bit depends on the platform.
  std::vector<double> digit_chance;
  double hit = present.up;  // 1 - q^(2^k)
  for (std::uint64_t span = 1; span <= pairs && hit < 1; span *= 2) {
    digit_chance.push_back((1 - hit) / (2 - hit));
    hit *= 2 - hit;
  }
  detail::random_source random(seed);
  std::vector<std::uint64_t> chosen;
  for (std::uint64_t next = 0; random.uniform() < hit; ++next) {
    for (std::size_t k = 0; k < digit_chance.size(); ++k) {
      if (random.uniform() < digit_chance[k]) next += std::uint64_t{1} << k;
    }
    if (next >= pairs) break;
    chosen.push_back(next);
  }
  return detail::graph_of_pairs(n, chosen);
}

}  // namespace netrel
