#include <netrel/graph/families.hpp>
#include <netrel/service/blame.hpp>
#include <netrel/service/frequency.hpp>

#include "support/service.hpp"

namespace netrel::test {
namespace {

/// A few links, drawn out into chains, with trees hanging from anywhere. Many elements cannot fail.
struct branching_case : supplied_case {
  explicit branching_case(unsigned seed) : supplied_case(seed, 4) {
    std::mt19937 random(seed + 3);
    const auto draw = [&](unsigned one_in) {
      return down(random() % one_in == 0 ? rational(1 + random() % 6, seed % 3 == 0 ? 1'000'000 : 7) : 0);
    };
    std::vector<edge> edges(g.edges().begin(), g.edges().end());
    for (int i = 0; i < 6; ++i) {
      const auto added = static_cast<vertex_id>(nodes.size());
      const vertex_id from = i < 4 && !edges.empty() ? std::exchange(edges[random() % edges.size()].v, added)
                                                     : static_cast<vertex_id>(random() % added);
      edges.push_back(random() % 2 == 0 ? edge{from, added} : edge{added, from});
      links.push_back(draw(2));
      nodes.push_back(draw(3));
      demands.emplace_back(random() % 4);
    }
    const auto is_uncertain = [](const probability<rational>& p) { return p.down != 0; };
    while (std::ranges::count_if(elements(), is_uncertain) > 8) {
      std::vector<probability<rational>>& kind = random() % 2 == 0 ? links : nodes;
      kind[random() % kind.size()] = {};
    }
    g = graph<>(nodes.size());
    for (const auto [u, v] : edges) g.add_edge(u, v);
  }

  /// Each node's unavailability, with one element held up or down. Only what can fail is enumerated.
  [[nodiscard]] std::vector<rational> lost(std::size_t held = SIZE_MAX, int held_up = 0) const {
    std::vector<probability<rational>> all = elements();
    if (held < all.size()) all[held] = up(rational(held_up));
    std::vector<rational> sums(nodes.size());
    // NOLINTNEXTLINE(misc-no-recursion): as deep as there are elements
    const auto descend = [&](const auto& self, std::size_t e, std::uint64_t failed, const rational& chance) {
      if (chance == 0) return;
      if (e < all.size()) {
        self(self, e + 1, failed, rational(chance * all[e].up));
        self(self, e + 1, failed | subsets(e), rational(chance * all[e].down));
        return;
      }
      std::uint64_t seen = 0;
      for (const vertex_id s : starts) seen |= reach(g, s, failed, failed >> g.edge_count());
      for (vertex_id v = 0; v < sums.size(); ++v) sums[v] += has(seen, v) ? 0 : chance;
    };
    descend(descend, 0, 0, 1);
    return sums;
  }
};

}  // namespace

TEST_CASE("chains and hanging trees are served and blamed as enumeration says") {
  for (unsigned seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const branching_case c(seed);
    const std::vector<rational> lost = c.lost();
    const service_result<rational> exact = service(c.g, c.exactly(), c.supply());
    const service_result<double> rounded = service(c.g, c.rounded(), c.supply());
    const service_enclosure enclosed = enclose_service(c.g, c.rounded(), c.supply());
    for (vertex_id v = 0; v < lost.size(); ++v) {
      CHECK(exact.nodes[v].down == lost[v]);
      CHECK(relative_error(rounded.nodes[v], down(lost[v])) < 1e-14);
      CHECK(lies_within(enclosed.bounds[v], down(lost[v])));
    }
    const blame_result<rational> blamed = blame(c.g, c.exactly(), c.supply(), c.demands);
    for (std::size_t e = 0; e < c.links.size() + c.nodes.size(); ++e) {
      CAPTURE(e);
      const std::vector<rational> without = c.lost(e, 0);
      rational rise;
      for (vertex_id v = 0; v < lost.size(); ++v) rise += c.demands[v] * (without[v] - lost[v]);
      CHECK((e < c.links.size() ? blamed.links[e] : blamed.nodes[e - c.links.size()]).added_if_down == rise);
    }
  }
}

TEST_CASE("a long ring needs next to no tables, and keeps its digits") {
  constexpr vertex_id n = 200'000;
  constexpr double q = 1e-9;
  const service_result<double> found =
      service(cycle_graph(n), down(q), sources{0}, {.max_memory = std::size_t{20} << 20});
  for (const vertex_id v : {1U, 1000U, n / 2, n - 1}) {
    const double both_ways = std::expm1(v * std::log1p(-q)) * std::expm1((n - v) * std::log1p(-q));
    CHECK(relative_error(found.nodes[v].down, both_ways) < 1e-10);
  }
}

}  // namespace netrel::test
