#pragma once

// Expected values by looking at every case. Nothing here shares code with the algorithms under test.

#include <bit>
#include <cstdint>
#include <numeric>
#include <random>
#include <vector>

#include <netrel/graph/families.hpp>
#include <netrel/graph/terminals.hpp>

#include "support/checks.hpp"

namespace netrel::test {

using edge_set = std::uint64_t;

inline bool has(std::uint64_t set, std::size_t member) { return member < 64 && ((set >> member) & 1U) != 0; }
inline std::size_t size_of(std::uint64_t set) { return static_cast<std::size_t>(std::popcount(set)); }
inline std::uint64_t subsets(std::size_t count) { return std::uint64_t{1} << count; }

/// The vertices that `from` reaches without the failed edges and vertices.
inline std::uint64_t reach(const graph<>& g, vertex_id from, edge_set failed,
                           std::uint64_t failed_vertices = 0) {
  std::uint64_t seen = subsets(from) & ~failed_vertices;
  for (std::uint64_t before = 0; before != seen;) {
    before = seen;
    for (edge_id id = 0; id < g.edge_count(); ++id) {
      const std::uint64_t ends = subsets(g.edges()[id].u) | subsets(g.edges()[id].v);
      if (!has(failed, id) && (ends & seen) != 0 && (ends & failed_vertices) == 0) seen |= ends;
    }
  }
  return seen;
}

inline bool connects(const graph<>& g, const std::vector<vertex_id>& chosen, edge_set failed,
                     std::uint64_t failed_vertices = 0) {
  const std::uint64_t seen = reach(g, chosen[0], failed, failed_vertices);
  return std::all_of(chosen.begin(), chosen.end(), [&](vertex_id v) { return has(seen, v); });
}

inline counts enumerated_f_form(const graph<>& g, const terminals& chosen = {}) {
  counts f(g.edge_count() + 1);
  const std::vector<vertex_id> list = chosen.in(g);
  for (edge_set failed = 0; failed < subsets(g.edge_count()); ++failed) {
    if (connects(g, list, failed)) ++f[size_of(failed)];
  }
  return f;
}

inline probability<rational> value_of_f_form(const counts& f, const rational& q) {
  const big_int fails = numerator(q);
  const big_int works = denominator(q) - fails;
  big_int sum = 0;
  for (unsigned i = 0; i < f.size(); ++i)
    sum += f[i] * pow(fails, i) * pow(works, static_cast<unsigned>(f.size()) - 1 - i);
  return up(rational(sum, pow(denominator(q), static_cast<unsigned>(f.size()) - 1)));
}

/// The probability of `works(failed)`, where bit i of `failed` is element i's.
template <class Works>
probability<rational> enumerate(const std::vector<probability<rational>>& elements, const Works& works) {
  std::vector<std::size_t> uncertain;
  std::uint64_t always_failed = 0;
  for (std::size_t i = 0; i < elements.size(); ++i) {
    if (elements[i].up == 0) always_failed |= subsets(i);
    if (elements[i].up != 0 && elements[i].down != 0) uncertain.push_back(i);
  }
  std::vector<big_int> sums(subsets(uncertain.size()));
  for (std::uint64_t choice = 0; choice < sums.size(); ++choice) {
    std::uint64_t failed = always_failed;
    for (std::size_t k = 0; k < uncertain.size(); ++k) failed |= has(choice, k) ? subsets(uncertain[k]) : 0;
    sums[choice] = works(failed) ? 1 : 0;
  }
  big_int total = 1;
  for (std::size_t k = uncertain.size(); k-- > 0;) {
    const big_int works_weight = numerator(elements[uncertain[k]].up);
    const big_int whole = denominator(elements[uncertain[k]].up);
    const big_int fails_weight = whole - works_weight;
    for (std::uint64_t i = 0; i < subsets(k); ++i)
      sums[i] = sums[i] * works_weight + sums[i + subsets(k)] * fails_weight;
    total *= whole;
  }
  return up(rational(sums[0], total));
}

/// The subsets of `among` that break something, and from which no one member can be left out.
template <class Breaks>
std::vector<std::uint64_t> minimal_sets(std::uint64_t among, const Breaks& breaks) {
  std::vector<std::uint64_t> found;
  for (std::uint64_t set = among, after = 1; after != 0; after = set, set = (set - 1) & among) {
    bool is_minimal = breaks(set);
    for (std::uint64_t rest = set; is_minimal && rest != 0; rest &= rest - 1)
      is_minimal = !breaks(set ^ (rest & (0 - rest)));
    if (is_minimal) found.push_back(set);
  }
  return found;
}

/// A small multigraph with terminals, and a probability for every link and node.
struct random_case {
  graph<> g;
  terminals chosen;
  std::vector<probability<rational>> links;
  std::vector<probability<rational>> nodes;

  /// Seeds take turns at all or some terminals, at failing nodes, and at ordinary, tiny or extreme chances.
  explicit random_case(unsigned seed, std::size_t most_edges = 12) {
    std::mt19937 random(seed);
    const auto below = [&](std::size_t bound) { return static_cast<vertex_id>(random() % bound); };
    const std::size_t n = seed % 16 == 0 ? 1 + below(9) : 4 + below(4);
    g = graph<>(n);
    const std::size_t m = seed % 16 == 0 ? below(most_edges) : most_edges - below(3);
    while (g.edge_count() < m) {
      const edge e{below(n), below(n)};
      const bool plain = e.u != e.v && std::none_of(g.edges().begin(), g.edges().end(), [&](edge old) {
                           return old == e || old == edge{e.v, e.u};
                         });
      if (plain || below(12) == 0) g.add_edge(e.u, e.v);
    }
    if (seed % 3 != 0) {
      std::vector<vertex_id> list(2 + below(3));
      for (vertex_id& v : list) v = below(n);
      chosen = terminals(list);
    }
    const auto chance = [&]() -> probability<rational> {
      if (seed % 7 == 0 && below(4) == 0) return up(rational(below(2)));
      if (seed % 5 == 1) return down(rational(1 + below(9), 1'000'000'000));
      return seed % 5 == 2 ? up(rational(1 + below(9), 1'000'000))
                           : down(rational(1 + below(6), 7 + below(5)));
    };
    for (std::size_t i = 0; i < m; ++i) links.push_back(chance());
    nodes.resize(n);
    for (int i = 0; i < 3 && seed % 2 == 1; ++i) nodes[below(n)] = chance();
  }

  [[nodiscard]] std::vector<probability<rational>> elements() const {
    std::vector<probability<rational>> all = links;
    all.insert(all.end(), nodes.begin(), nodes.end());
    return all;
  }

  [[nodiscard]] probability<rational> expected() const {
    const std::vector<vertex_id> list = chosen.in(g);
    return enumerate(elements(), [&](std::uint64_t failed) {
      return connects(g, list, failed, failed >> g.edge_count());
    });
  }
};

template <class T>
std::vector<probability<T>> cast_all(const std::vector<probability<rational>>& exact) {
  std::vector<probability<T>> result;
  result.reserve(exact.size());
  for (const probability<rational>& p : exact) result.push_back(probability_cast<T>(p));
  return result;
}

/// The same graph with other vertex numbers and another order of edges.
inline graph<> shuffled(const graph<>& g, unsigned seed) {
  std::mt19937 random(seed);
  std::vector<vertex_id> name(g.vertex_count());
  std::iota(name.begin(), name.end(), 0);
  std::shuffle(name.begin(), name.end(), random);
  std::vector<edge> edges(g.edges().begin(), g.edges().end());
  std::shuffle(edges.begin(), edges.end(), random);
  graph<> result(g.vertex_count());
  for (const edge& e : edges) result.add_edge(name[e.u], name[e.v]);
  return result;
}

/// A grid with random diagonals and gaps: planar, with vertices of many degrees.
inline graph<> random_planar_graph(vertex_id side, unsigned seed) {
  std::mt19937 random(seed);
  const graph<> grid = grid_graph(side, side);
  graph<> g(grid.vertex_count());
  for (const edge& e : grid.edges()) {
    if (random() % 8 != 0) g.add_edge(e.u, e.v);
  }
  for (vertex_id v = 0; v + side + 1 < g.vertex_count(); ++v) {
    if ((v + 1) % side == 0 || random() % 3 == 0) continue;
    random() % 2 == 0 ? g.add_edge(v, v + side + 1) : g.add_edge(v + 1, v + side);
  }
  return shuffled(g, seed);
}

/// Links sa, sb, ab, at, bt; the terminals are 0 and 3.
inline graph<> bridge_graph() { return {{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}}; }

inline graph<> two_triangles() { return {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}}; }

}  // namespace netrel::test
