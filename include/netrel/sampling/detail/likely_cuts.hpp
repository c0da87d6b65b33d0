#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/random_source.hpp>
#include <netrel/core/detail/sort_stably.hpp>
#include <netrel/engine/problem.hpp>
#include <netrel/graph/detail/adjacency.hpp>
#include <netrel/graph/detail/flow_network.hpp>

namespace netrel::detail {

/// -log of each chance of being down.
inline std::vector<double> birth_rates(std::span<const probability<double>> chances) {
  std::vector<double> rates;
  rates.reserve(chances.size());
  for (const probability<double>& p : chances)
    rates.push_back(p.up < p.down ? -std::log1p(-p.up) : -std::log(p.down));
  return rates;
}

/// Finds the cuts between terminals that are likeliest to fail. `rate` holds the `birth_rates` of the edges
/// and then the vertices. The cuts are only a guide, so rounding the rates to units of flow does no harm, and
/// shaking them finds the runners-up.
class likely_cuts {
 public:
  likely_cuts(const problem& kernel, const std::vector<double>& rate)
      : kernel_(kernel), rate_(rate), arcs_(kernel.structure), inside_(kernel.node.size()) {
    for (vertex_id v = 0; v < inside_.size(); ++v) {
      if (kernel.terminal[v]) terminals_.push_back(v);
    }
  }

  /// Each as the ascending elements of which some must fail: the edges out of a set of vertices, and the
  /// vertices that they lead to.
  std::vector<std::vector<std::uint32_t>> find(bool also_round_one_vertex) && {
    constexpr std::size_t most_cuts = 16;
    constexpr double negligible = 6;  // e^-6 times as likely as the likeliest
    for (const vertex_id v : terminals_) note_cut_round({v});
    for (int round = 0; round < (terminals_.size() > 100 ? 1 : 20); ++round)
      note_minimum_cuts(round == 0 ? 0 : 0.3);
    std::vector<std::pair<cut_facts, const std::vector<std::uint32_t>*>> ranked;
    ranked.reserve(found_.size());
    for (const auto& [elements, facts] : found_) ranked.emplace_back(facts, &elements);
    sort_stably(ranked, [](const auto& a, const auto& b) { return a.first.rate < b.first.rate; });
    std::vector<std::vector<std::uint32_t>> cuts;
    for (const auto& [facts, elements] : ranked) {
      if (cuts.size() == most_cuts || !(facts.rate < ranked[0].first.rate + negligible)) break;
      const auto holds_it = [&own = *elements](const std::vector<std::uint32_t>& earlier) {
        return std::includes(earlier.begin(), earlier.end(), own.begin(), own.end());
      };
      if ((also_round_one_vertex || !facts.is_round_one_vertex) &&
          std::none_of(cuts.begin(), cuts.end(), holds_it))
        cuts.push_back(*elements);
    }
    return cuts;
  }

 private:
  struct cut_facts {
    double rate;
    bool is_round_one_vertex;
  };

  /// Vertex v is the arc from 2v to 2v + 1.
  flow_network network(double shaking) {
    double sum = 0;
    double count = 0;
    for (const double r : rate_) {
      if (r == 0 || std::isinf(r)) continue;
      sum += r;
      ++count;
    }
    const auto units = [&](std::size_t x) {
      const double shaken = rate_[x] * (1 + shaking * (2 * random_.uniform() - 1));
      return static_cast<int>(
          std::isinf(shaken) ? 200 : std::min(std::round(shaken * 8 * count / std::max(sum, 1e-300)), 200.0));
    };
    flow_network flow(2 * inside_.size());
    for (vertex_id v = 0; v < inside_.size(); ++v)
      flow.add(2 * v, 2 * v + 1, kernel_.node[v] == none ? 1 << 30 : units(kernel_.link.size() + v), 0);
    for (edge_id id = 0; id < kernel_.link.size(); ++id) {
      const auto [u, v] = kernel_.structure.edges()[id];
      const int room = units(id);
      flow.add(2 * u + 1, 2 * v, room, 0);
      flow.add(2 * v + 1, 2 * u, room, 0);
    }
    return flow;
  }

  /// Each terminal against all earlier ones, as for the edge connectivity, in a new order each time.
  void note_minimum_cuts(double shaking) {
    flow_network flow = network(shaking);
    if (shaking > 0) random_.shuffle(terminals_);
    buffer<bool> earlier(inside_.size());
    for (std::size_t i = 1; i < terminals_.size(); ++i) {
      earlier[terminals_[i - 1]] = true;
      flow.push_up_to(SIZE_MAX, 2 * terminals_[i], [&](vertex_id half) { return earlier[half / 2]; });
      std::vector<vertex_id> side;
      for (const vertex_id half : flow.reached()) {
        if (half % 2 == 1) side.push_back(half / 2);
      }
      note_cut_round(side);
    }
  }

  void note_cut_round(const std::vector<vertex_id>& side) {
    constexpr double far_less_likely = 4;
    std::map<vertex_id, std::vector<edge_id>> leaving;
    for (const vertex_id v : side) inside_[v] = true;
    for (const vertex_id v : side) {
      for (const arc& a : arcs_[v]) {
        if (!inside_[a.to]) leaving[a.to].push_back(a.id);
      }
    }
    for (const vertex_id v : side) inside_[v] = false;
    std::vector<std::uint32_t> elements;
    double total = 0;
    for (const auto& [outer, edges] : leaving) {
      const auto node = static_cast<std::uint32_t>(kernel_.link.size() + outer);
      double all_edges = 0;
      for (const edge_id id : edges) all_edges += rate_[id];
      if (all_edges < rate_[node] + far_less_likely)
        elements.insert(elements.end(), edges.begin(), edges.end());
      if (rate_[node] < all_edges + far_less_likely) elements.push_back(node);
      const double either = std::min(all_edges, rate_[node]);
      total += std::isinf(either) ? either
                                  : either - std::log1p(std::exp(either - std::max(all_edges, rate_[node])));
    }
    std::sort(elements.begin(), elements.end());
    found_.try_emplace(std::move(elements), cut_facts{total, side.size() == 1});
  }

  const problem& kernel_;
  const std::vector<double>& rate_;
  adjacency arcs_;
  buffer<bool> inside_;
  std::vector<vertex_id> terminals_;
  random_source random_{1};
  std::map<std::vector<std::uint32_t>, cut_facts> found_;
};

}  // namespace netrel::detail
