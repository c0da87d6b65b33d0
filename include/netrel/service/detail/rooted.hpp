#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include <netrel/graph/failure_model.hpp>
#include <netrel/graph/sources.hpp>

namespace netrel::detail {

/// Terminals that must be served, as terminals that must be connected. Links and nodes keep their ids, and
/// what is added is perfect.
template <ring T>
struct rooted_question {
  graph<> g;
  listed_model<T> model;
  terminals chosen;
};

/// What becomes of a source that cannot fail.
enum class perfect_sources {
  merged,  ///< into the root, which makes the network narrower
  kept     ///< for a caller that asks about them, or adds links to them
};

/// One source is one more terminal. Several are tied to a new vertex, the root, which is that terminal.
template <failure_model Model>
rooted_question<number_type<Model>> rooted(const graph<>& g, const Model& model, const sources& supply,
                                           const terminals& chosen, perfect_sources treatment) {
  using T = number_type<Model>;
  listed_model<T> lists = as_lists(g, element_probabilities(g, model));
  const buffer<bool> is_source = source_flags(g, supply);
  std::vector<vertex_id> ends = chosen.in(g);
  if (supply.list().size() == 1) {
    ends.push_back(supply.list()[0]);
    return {g, std::move(lists), terminals(std::move(ends))};
  }
  graph<> larger(g.vertex_count());
  const vertex_id root = larger.add_vertex();
  const auto renamed = [&](vertex_id v) {
    return is_source[v] && treatment == perfect_sources::merged && is_known_zero(lists.nodes[v].down) ? root
                                                                                                      : v;
  };
  for (const edge& e : g.edges()) larger.add_edge(renamed(e.u), renamed(e.v));
  for (vertex_id v = 0; v < root; ++v) {
    if (is_source[v] && renamed(v) == v) larger.add_edge(v, root);
  }
  std::transform(ends.begin(), ends.end(), ends.begin(), renamed);
  ends.push_back(root);
  lists.links.resize(larger.edge_count());
  lists.nodes.resize(larger.vertex_count());
  return {std::move(larger), std::move(lists), terminals(std::move(ends))};
}

}  // namespace netrel::detail
