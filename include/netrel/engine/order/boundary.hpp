#pragma once

#include <span>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/graph/detail/adjacency.hpp>

namespace netrel::detail {

/// An edge from the swept part of a graph to the rest. A boundary is the list of these, with those of one
/// inner vertex together. It says all that matters about the swept part, in space that does not grow with it.
struct crossing {
  vertex_id inner;
  vertex_id outer;
};

/// Where the circular run of crossings into `v` starts; 0 if there is none or they all are.
inline std::size_t start_of_run(std::span<const crossing> boundary, vertex_id v) {
  for (std::size_t i = 0; i < boundary.size(); ++i) {
    if (boundary[i].outer == v && boundary[(i == 0 ? boundary.size() : i) - 1].outer != v) return i;
  }
  return 0;
}

/// Appends the boundary that results when `v` joins the swept part. With `circular`, `arcs` is a plane
/// embedding and the crossings are in their order around the swept part: those of `v` replace the run into
/// it, as when an edge is contracted.
inline void cross_vertex(std::span<const crossing> boundary, vertex_id v, const adjacency& arcs,
                         bool circular, buffer<crossing>& result) {
  const std::size_t start = circular ? start_of_run(boundary, v) : 0;
  const std::size_t first = result.size();
  const std::span<const arc> around = arcs[v];
  std::size_t turn = 0;
  if (circular && !boundary.empty()) {
    while (around[turn].to != boundary[start].inner) ++turn;
  }
  for (const arc& a : around.subspan(turn)) result.push_back({v, a.to});
  for (const arc& a : around.first(turn)) result.push_back({v, a.to});
  for (const std::span<const crossing> part : {boundary.subspan(start), boundary.first(start)}) {
    for (const crossing& c : part) {
      if (c.outer != v) {
        result.push_back(c);
        continue;
      }
      std::size_t mine = first;
      while (result[mine].outer != c.inner) ++mine;
      result.erase(mine);
    }
  }
}

}  // namespace netrel::detail
