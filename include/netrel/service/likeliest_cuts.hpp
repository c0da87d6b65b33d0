#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include <netrel/cuts/detail/likely_cuts.hpp>
#include <netrel/graph/detail/disjoint_sets.hpp>
#include <netrel/service/detail/rooted.hpp>

namespace netrel {

/// Links and nodes whose failure together cuts a node off, and of which none can be spared.
struct service_cut {
  std::vector<edge_id> links{};
  std::vector<vertex_id> nodes{};
  double chance = 1;  ///< that all of them are down
};

struct service_cuts {
  std::vector<service_cut> cuts{};  ///< the likeliest first
  double unlisted_at_most = 1;      ///< no cut that is not listed has a greater chance
};

namespace detail {

/// Whether the cut parts the two terminals, and each of its elements would join them again.
inline bool is_minimal_cut(const problem& p, const std::vector<double>& rate,
                           const std::vector<std::uint32_t>& cut) {
  const std::size_t m = p.link.size();
  std::vector<vertex_id> ends;
  for (vertex_id v = 0; v < p.node.size(); ++v) {
    if (p.terminal[v]) ends.push_back(v);
  }
  return std::all_of(cut.begin(), cut.end(), [&](std::uint32_t spared) {
    const auto works = [&](std::size_t x) {
      return rate[x] > 0 && (x == spared || !std::binary_search(cut.begin(), cut.end(), x));
    };
    disjoint_sets parts(p.node.size());
    for (edge_id id = 0; id < m; ++id) {
      const auto [u, v] = p.structure.edges()[id];
      if (works(id) && works(m + u) && works(m + v)) parts.unite(u, v);
    }
    return parts.find(ends.front()) == parts.find(ends.back());
  });
}

/// Lowers the share down to which cuts are listed, until there are enough or the search becomes long.
template <on_demand = void>
service_cuts likeliest_cuts_of(const rooted_question<double>& asked, std::size_t count,
                               const options& limits) {
  const supervisor guard(limits);
  const std::vector<probability<double>> given = element_probabilities(asked.g, asked.model);
  const problem whole = make_problem(asked.g, terminal_flags(asked.g, asked.chosen),
                                     buffer<bool>(asked.g.vertex_count(), true));
  const std::vector<double> rate = birth_rates(given);
  likely_cut_search search(whole, rate, guard);
  service_cuts result;
  bool is_whole = true;
  for (int digits = 1; digits <= 30 && is_whole && result.cuts.size() < count; ++digits) {
    is_whole = search.list(std::pow(0.1, digits), 1e8);
    const likely_cuts found = search.result();
    result = {{}, std::min(1.0, found.missed_share * std::exp(-found.total_rate))};
    for (const likely_cut& cut : found.cuts) {
      guard.check();
      if (is_whole && std::exp(-cut.rate) < result.unlisted_at_most * (1 - 1e-9)) break;
      if (!is_minimal_cut(whole, rate, cut.elements)) continue;
      if (result.cuts.size() == count) {
        result.unlisted_at_most = std::max(result.unlisted_at_most, std::exp(-cut.rate));
        break;
      }
      service_cut& listed = result.cuts.emplace_back();
      for (const std::uint32_t x : cut.elements) {
        listed.chance *= given[x].down;
        if (x < whole.link.size()) listed.links.push_back(x);
        if (x >= whole.link.size()) listed.nodes.push_back(static_cast<vertex_id>(x - whole.link.size()));
      }
    }
  }
  return result;
}

NETREL_DETAIL_PRECOMPILED(likeliest_cuts_of<>);

}  // namespace detail

/// Up to `count` of the likeliest minimal cuts between the sources and one node, down to 1e-30 times their
/// sum. What is always down counts as absent, so a node that no source reaches has one cut, which is empty.
template <failure_model Model>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] service_cuts likeliest_cuts(const graph<>& g, const Model& model, const sources& supply,
                                          vertex_id node, std::size_t count, const options& limits = {}) {
  std::vector<vertex_id> listed = supply.list();
  listed.push_back(listed[0]);  // gives even one source a root, so that the two terminals differ
  return detail::likeliest_cuts_of(
      detail::rooted(g, model, sources(listed), {node}, detail::perfect_sources::kept), count, limits);
}

}  // namespace netrel
