#pragma once

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include <netrel/graph/detail/adjacency.hpp>

namespace netrel::detail {

/// For each vertex, the first that was found of its strong component (Kosaraju and Sharir).
inline buffer<vertex_id> strong_components(const graph<>& g) {
  const adjacency out(g, heading::forward);
  buffer<vertex_id> finished;
  buffer<bool> is_seen(g.vertex_count());
  buffer<std::pair<vertex_id, std::size_t>> path;  // each with its next arc
  for (vertex_id start = 0; start < is_seen.size(); ++start) {
    if (!std::exchange(is_seen[start], true)) path.push_back({start, 0});
    while (!path.empty()) {
      auto& [v, next] = path.back();
      if (next == out[v].size()) {
        finished.push_back(v);
        path.pop_back();
      } else if (const vertex_id to = out[v][next++].to; !std::exchange(is_seen[to], true)) {
        path.push_back({to, 0});
      }
    }
  }
  const adjacency in(g, heading::backward);
  buffer<vertex_id> component(g.vertex_count(), none);
  for (; !finished.empty(); finished.pop_back()) {
    if (component[finished.back()] != none) continue;
    buffer<vertex_id> queue(1, component[finished.back()] = finished.back());
    for (std::size_t i = 0; i < queue.size(); ++i) {
      for (const arc& a : in[queue[i]]) {
        if (component[a.to] != none) continue;
        component[a.to] = queue[0];
        queue.push_back(a.to);
      }
    }
  }
  return component;
}

/// The order closest to `wished` in which no strong component starts before all that lead to it have ended.
/// A table in that order need only say which vertices are reached, but for the one component that is open.
inline buffer<vertex_id> downstream_order(const graph<>& g, const buffer<vertex_id>& wished) {
  const buffer<vertex_id> component = strong_components(g);
  const adjacency out(g, heading::forward);
  buffer<std::uint32_t> awaited(g.vertex_count());
  buffer<buffer<std::uint32_t>> places(g.vertex_count());  // in `wished`, of each component
  for (std::uint32_t i = 0; i < wished.size(); ++i) {
    places[component[wished[i]]].push_back(i);
    for (const arc& a : out[wished[i]])
      awaited[component[a.to]] += component[a.to] != component[wished[i]] ? 1 : 0;
  }
  std::priority_queue<std::uint32_t, std::vector<std::uint32_t>, std::greater<>> ready;
  const auto start_if_ready = [&](vertex_id part) {
    for (std::size_t i = 0; awaited[part] == 0 && i < places[part].size(); ++i) ready.push(places[part][i]);
  };
  for (vertex_id part = 0; part < places.size(); ++part) start_if_ready(part);
  buffer<vertex_id> order;
  while (!ready.empty()) {
    const vertex_id v = order.push_back(wished[ready.top()]);
    ready.pop();
    for (const arc& a : out[v]) {
      if (component[a.to] == component[v]) continue;
      --awaited[component[a.to]];
      start_if_ready(component[a.to]);
    }
  }
  return order;
}

}  // namespace netrel::detail
