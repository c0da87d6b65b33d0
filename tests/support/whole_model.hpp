#pragma once

#include <netrel/model/shared_risks.hpp>

#include "support/service.hpp"

namespace netrel::test {

/// A supplied case with one-way links and shared risks too. The elements are the links, the nodes and the
/// risks.
struct mixed_case : supplied_case {
  std::vector<shared_risk<rational>> risks;
  std::vector<rational> risk_rates;
  bool exclusive;
  std::vector<std::uint64_t> takes_down;  ///< by link and node, if it takes others with it

  explicit mixed_case(unsigned seed, std::size_t most_edges = 7)
      : supplied_case(seed, most_edges), exclusive(seed % 11 < 3) {
    std::mt19937 random(seed + 2);
    const unsigned one_way_share = seed / 2 % 4;  // in thirds
    for (edge_id id = 0; id < g.edge_count(); ++id) {
      if (random() % 3 < one_way_share) g.make_one_way(id);
    }
    if (one_way_share > 0 && g.edge_count() > 0) add_opposite_of_the_first();
    const bool share_a_link = seed % 13 == 5 && g.edge_count() > 0;  // more risks than one table takes
    while (risks.size() < (share_a_link ? 5 : seed / 8 % 4)) {
      shared_risk<rational>& risk = risks.emplace_back(
          shared_risk<rational>{down(rational(1 + random() % 3, seed % 5 == 1 ? 1'000'000 : 17))});
      for (int i = 0; i < 2 && g.edge_count() > 0; ++i)
        risk.links.push_back(static_cast<edge_id>(random() % g.edge_count()));
      if (share_a_link) risk.links[0] = 0;
      if (random() % 3 == 0) risk.nodes.push_back(static_cast<vertex_id>(random() % g.vertex_count()));
      risk_rates.emplace_back(1 + random() % 5, 3);
    }
  }

  template <class T>
  [[nodiscard]] auto model() const {
    std::vector<shared_risk<T>> cast;
    cast.reserve(risks.size());
    for (const shared_risk<rational>& risk : risks)
      cast.push_back({probability_cast<T>(risk.chance), risk.links, risk.nodes});
    const links_and_nodes alone(cast_all<T>(links), cast_all<T>(nodes));
    return exclusive ? with_exclusive_risks(alone, cast) : with_risks(alone, cast);
  }

  [[nodiscard]] std::size_t first_risk() const { return links.size() + nodes.size(); }

  [[nodiscard]] std::vector<probability<rational>> all_elements() const {
    std::vector<probability<rational>> all = elements();
    for (const shared_risk<rational>& risk : risks) all.push_back(risk.chance);
    return all;
  }

  [[nodiscard]] std::uint64_t served_without(std::uint64_t failed) const {
    for (std::size_t r = 0; r < risks.size(); ++r) {
      if (!has(failed, first_risk() + r)) continue;
      for (const edge_id id : risks[r].links) failed |= subsets(id);
      for (const vertex_id v : risks[r].nodes) failed |= subsets(links.size() + v);
    }
    for (std::size_t e = 0; e < takes_down.size(); ++e) failed |= has(failed, e) ? takes_down[e] : 0;
    const std::uint64_t alive = ~(failed >> links.size());
    std::uint64_t seen = 0;
    for (const vertex_id s : starts) seen |= subsets(s) & alive;
    for (std::size_t round = 0; round < nodes.size(); ++round) {
      for (edge_id id = 0; id < links.size(); ++id) {
        const auto [u, v] = g.edges()[id];
        if (!has(failed, id) && has(seen, u)) seen |= subsets(v) & alive;
        if (!has(failed, id) && has(seen, v) && !g.is_one_way(id)) seen |= subsets(u) & alive;
      }
    }
    return seen;
  }

  /// To hold an exclusive risk up is to have none strike.
  [[nodiscard]] probability<rational> chance_of(const std::vector<vertex_id>& wanted,
                                                std::size_t held = SIZE_MAX, int held_up = 0) const {
    std::uint64_t all_wanted = 0;
    for (const vertex_id v : wanted) all_wanted |= subsets(v);
    const auto works = [&](std::uint64_t failed) { return (all_wanted & ~served_without(failed)) == 0; };
    std::vector<probability<rational>> all = all_elements();
    if (held < all.size()) all[held] = up(rational(held_up));
    if (!exclusive) return enumerate(all, works);
    std::vector<rational> weights;
    for (std::size_t e = first_risk(); e < all.size(); ++e) {
      weights.push_back(held >= first_risk() && held < all.size() && held != e ? rational(0) : all[e].down);
      all[e] = up(rational(1));
    }
    rational sum =
        enumerate(all, works).up * (1 - std::accumulate(weights.begin(), weights.end(), rational(0)));
    for (std::size_t r = 0; r < risks.size(); ++r)
      sum += weights[r] * enumerate(all, [&](std::uint64_t failed) {
                            return works(failed | subsets(first_risk() + r));
                          }).up;
    return up(sum);
  }

  [[nodiscard]] rational gain_of(const std::vector<vertex_id>& wanted, std::size_t element) const {
    return chance_of(wanted, element, 1).up - chance_of(wanted, element, 0).up;
  }

 private:
  void add_opposite_of_the_first() {
    g.make_one_way(0);
    g.make_one_way(g.add_edge(g.edges()[0].v, g.edges()[0].u));
    links.push_back(links[0]);
    link_rates.push_back(link_rates[0]);
  }
};

/// The entry for an element, from a result's three lists.
template <class Result>
const auto& of_element(const Result& result, std::size_t e) {
  if (e < result.links.size()) return result.links[e];
  e -= result.links.size();
  return e < result.nodes.size() ? result.nodes[e] : result.risks.at(e - result.nodes.size());
}

}  // namespace netrel::test
