#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <netrel/core/detail/function_ref.hpp>
#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/io/detail/text/name_folding.hpp>
#include <netrel/model/network.hpp>

// What can be said or done only once all of a file has been read.

namespace netrel::detail {

/// Calls `visit(u, v)` for pairs of nodes whose ids a typist or a spreadsheet may have made of one.
inline void for_each_similar_pair(const graph<std::string>& g,
                                  function_ref<void(vertex_id, vertex_id)> visit) {
  // An id that is folded already is found in the graph's own index, so most files need no other.
  std::vector<std::pair<std::size_t, vertex_id>> unmatched;
  for (vertex_id v = 0; v < g.vertex_count(); ++v) {
    const std::string& id = g.label(v);
    if (id[0] != '0' && std::all_of(id.begin(), id.end(), is_digit)) continue;
    const std::string folded = folded_name(id);
    if (folded == id) continue;
    if (const std::optional<vertex_id> twin = g.find_vertex(folded)) {
      visit(*twin, v);
    } else {
      unmatched.emplace_back(std::hash<std::string>{}(folded), v);
    }
  }
  std::sort(unmatched.begin(), unmatched.end());
  for (std::size_t i = 1; i < unmatched.size(); ++i) {
    const auto [u, v] = std::pair(unmatched[i - 1].second, unmatched[i].second);
    if (unmatched[i - 1].first == unmatched[i].first && folded_name(g.label(u)) == folded_name(g.label(v)))
      visit(u, v);
  }
}

/// The links sorted by their two ends in any order, and then by id.
inline buffer<keyed_item> links_by_ends(const graph<>& g) {
  buffer<keyed_item> sorted;
  sorted.reserve(g.edge_count());
  for (edge_id id = 0; id < g.edge_count(); ++id) {
    const auto [u, v] = g.edges()[id];
    sorted.push_back({std::uint64_t{std::min(u, v)} << 32 | std::max(u, v), id, id});
  }
  sort_by_keys(sorted);
  return sorted;
}

/// For each link, the earlier one that it runs against, or `none`. No link is in two pairs.
inline std::vector<edge_id> opposite_links(const graph<>& g) {
  std::vector<edge_id> earlier(g.edge_count(), none);
  const buffer<keyed_item> sorted = links_by_ends(g);
  std::vector<edge_id> waiting;  // from `first` on; they all run one way
  for (std::size_t i = 0, first = 0; i < sorted.size(); ++i) {
    if (i > 0 && sorted[i].key != sorted[i - 1].key) first = waiting.size();
    if (first < waiting.size() && g.edges()[waiting[first]] != g.edges()[sorted[i].item]) {
      earlier[sorted[i].item] = waiting[first++];
    } else {
      waiting.push_back(sorted[i].item);
    }
  }
  return earlier;
}

/// Loops aside. Sums of hashes that differ prove the opposite, which spares nearly every file the sorting.
inline bool is_listed_each_way(const graph<>& g) {
  std::uint64_t balance = 0;
  std::ptrdiff_t links = 0;
  for (const auto& [u, v] : g.edges()) {
    balance += scramble(std::uint64_t{u} << 32 | v) - scramble(std::uint64_t{v} << 32 | u);
    links += u != v ? 1 : 0;
  }
  if (balance != 0 || links == 0) return false;
  const std::vector<edge_id> earlier = opposite_links(g);
  return 2 * (std::ssize(earlier) - std::count(earlier.begin(), earlier.end(), none)) == links;
}

/// `kept` is ascending. The links have no directions yet.
inline void keep_links(network& net, const std::vector<edge_id>& kept) {
  graph<std::string> fewer;
  for (vertex_id v = 0; v < net.topology.vertex_count(); ++v) fewer.add_vertex(net.topology.label(v));
  for (const edge_id id : kept) fewer.add_edge_by_id(net.topology.edges()[id].u, net.topology.edges()[id].v);
  net.topology = std::move(fewer);
  const auto thin_out = [&](auto& items) {
    std::size_t count = 0;
    for (; count < kept.size() && kept[count] < items.size(); ++count) {
      if (kept[count] != count) items[count] = std::move(items[kept[count]]);
    }
    items.resize(count);
  };
  thin_out(net.link_cost);
  thin_out(net.link_ids);
  thin_out(net.link_types);
  thin_out(net.link_lifetimes);
  thin_out(net.link_failure_rate);
  thin_out(net.link_routes);
  thin_out(net.link_lengths);
  thin_out(net.link_capacities);
  thin_out(net.internal.rough_lengths);
  net.internal.link_up.keep(kept);
}

/// Makes one two-way link of each pair of opposite ones, which must be alike. Returns each link's new id.
inline std::vector<edge_id> merge_opposite_links(network& net, const std::string& file) {
  const std::vector<edge_id> earlier = opposite_links(net);
  std::vector<edge_id> kept;
  std::vector<edge_id> renamed;
  for (edge_id id = 0; id < earlier.size(); ++id) {
    const edge_id twin = earlier[id];
    renamed.push_back(twin == none ? static_cast<edge_id>(kept.size()) : renamed[twin]);
    if (twin == none) {
      kept.push_back(id);
      continue;
    }
    if (net.internal.link_up[id] != net.internal.link_up[twin] ||
        entry_or_empty(net.link_failure_rate, id) != entry_or_empty(net.link_failure_rate, twin))
      reject(file, ": ", describe_link(net, id), " and link ", twin + 1,
             ", its opposite, fail differently, and so cannot be merged");
    for (const auto& [list, kind] :
         {std::pair(&net.link_lengths, "length"), {&net.link_capacities, "capacity"}}) {
      if (entry_or_empty(*list, id) != entry_or_empty(*list, twin))
        reject(file, ": ", describe_link(net, id), " and link ", twin + 1, ", its opposite, differ in their ",
               kind, ", and so cannot be merged");
    }
  }
  keep_links(net, kept);
  return renamed;
}

}  // namespace netrel::detail
