#pragma once

#include <netrel/model/failure_model.hpp>
#include <netrel/model/sources.hpp>

#include "support/enumeration.hpp"

namespace netrel::test {

/// A random case with sources, demands and failure rates, and its answers by enumeration.
struct supplied_case : random_case {
  std::vector<vertex_id> starts;
  std::vector<rational> demands;
  std::vector<rational> link_rates;
  std::vector<rational> node_rates;

  explicit supplied_case(unsigned seed, std::size_t most_edges = 9) : random_case(seed, most_edges) {
    std::mt19937 random(seed + 1);
    for (std::size_t i = 1 + random() % 3; i > 0; --i)
      starts.push_back(static_cast<vertex_id>(random() % g.vertex_count()));
    for (const probability<rational>& node : nodes) {
      demands.emplace_back(random() % 5);
      node_rates.emplace_back(node.down == 0 ? 0 : 1 + random() % 4, 7);
    }
    for (const probability<rational>& link : links)
      link_rates.emplace_back(link.down == 0 ? 0 : 1 + random() % 9, 5);
  }

  [[nodiscard]] sources supply() const { return sources(starts); }
  [[nodiscard]] auto exactly() const { return links_and_nodes(links, nodes); }
  [[nodiscard]] auto rounded() const {
    return links_and_nodes(cast_all<double>(links), cast_all<double>(nodes));
  }

  [[nodiscard]] bool serves(std::uint64_t failed, const std::vector<vertex_id>& wanted) const {
    std::uint64_t seen = 0;
    for (const vertex_id s : starts) seen |= reach(g, s, failed, failed >> g.edge_count());
    return std::all_of(wanted.begin(), wanted.end(), [&](vertex_id v) { return has(seen, v); });
  }

  /// That all the `wanted` are served, perhaps with one element held up or down.
  [[nodiscard]] probability<rational> served(const std::vector<vertex_id>& wanted,
                                             std::size_t held = SIZE_MAX, int held_up = 0) const {
    std::vector<probability<rational>> all = elements();
    if (held < all.size()) all[held] = up(rational(held_up));
    return enumerate(all, [&](std::uint64_t failed) { return serves(failed, wanted); });
  }

  /// By its definition: each element's frequency, times the chance that it is critical.
  [[nodiscard]] rational frequency(const std::vector<vertex_id>& wanted) const {
    rational sum;
    for (std::size_t e = 0; e < elements().size(); ++e) {
      const rational rate = e < links.size() ? link_rates[e] : node_rates[e - links.size()];
      if (rate != 0) sum += rate * elements()[e].up * (served(wanted, e, 1).up - served(wanted, e, 0).up);
    }
    return sum;
  }

  [[nodiscard]] rational unserved_with(std::size_t held, int held_up) const {
    rational sum;
    for (vertex_id v = 0; v < demands.size(); ++v) sum += demands[v] * served({v}, held, held_up).down;
    return sum;
  }
};

inline bool lies_within(const reliability_bounds<double>& bounds, const probability<rational>& truth) {
  return rational(bounds.lower.up) <= truth.up && truth.up <= rational(bounds.upper.up) &&
         rational(bounds.upper.down) <= truth.down && truth.down <= rational(bounds.lower.down);
}

inline std::vector<double> to_doubles(const std::vector<rational>& exact) {
  std::vector<double> all(exact.size());
  std::transform(exact.begin(), exact.end(), all.begin(), to_double);
  return all;
}

/// The chance that two vertices of a complete graph are apart, by the size of the first one's component.
inline rational apart_in_complete_graph(unsigned n, const rational& q) {
  const auto power = [&](unsigned k) { return rational(pow(numerator(q), k), pow(denominator(q), k)); };
  const auto ways = [](unsigned of, unsigned k) {
    rational count = 1;
    for (unsigned i = 0; i < k; ++i) count = count * (of - i) / (i + 1);
    return count;
  };
  std::vector<rational> connected(n, 1);
  rational apart;
  for (unsigned k = 1; k < n; ++k) {
    for (unsigned j = 1; j < k; ++j) connected[k] -= ways(k - 1, j - 1) * connected[j] * power(j * (k - j));
    apart += ways(n - 2, k - 1) * connected[k] * power(k * (n - k));
  }
  return apart;
}

/// Its derivative by q, to twenty digits.
inline double slope_of_apart(unsigned n, const rational& q) {
  const rational step = q / pow(big_int(10), 24);
  return to_double((apart_in_complete_graph(n, q + step) - apart_in_complete_graph(n, q)) / step);
}

}  // namespace netrel::test
