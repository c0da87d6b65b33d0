#pragma once

#include <cstdint>
#include <span>

#include <netrel/engine/tree/supply_problem.hpp>

// Most of a real network needs no tables. A tree that hangs from a vertex is served through that vertex
// alone, and a chain is one link to all the rest:
//
//     t - t                                  the twigs t are cut off, from the leaves inwards;
//         |                                  the chain's members m then become one link a-b;
//     a - m - m - b   --->   a ----- b       and the joins get only the kernel that is left
//     |           |          |       |

namespace netrel::detail {

/// A vertex that is reached from `parent`. Each element is `none` if it cannot fail.
struct branch_vertex {
  vertex_id vertex;
  vertex_id parent;
  element_id link;
  element_id node;
};

struct chain {
  std::uint32_t first;  ///< of the members, from the first end to the second
  std::uint32_t count;
  element_id last_link;
};

/// What was cut from a problem, in that problem's numbers. The kernel numbers its own vertices and elements.
struct branches {
  buffer<branch_vertex> twigs{};  ///< each before its parent
  buffer<branch_vertex> members{};
  buffer<chain> chains{};         ///< chain i is the kernel's link i, and its element i if it can fail
  buffer<element_id> elements{};  ///< the kernel's others, in order
  buffer<vertex_id> vertices{};   ///< the kernel's
  buffer<vertex_id> roots{};
  std::size_t vertex_count = 0;

  [[nodiscard]] std::span<const branch_vertex> members_of(const chain& c) const {
    return {members.data() + c.first, c.count};
  }
  [[nodiscard]] std::size_t size() const { return twigs.size() + members.size(); }
  [[nodiscard]] double bytes() const { return static_cast<double>(size() * sizeof(branch_vertex)); }

  /// For each vertex, whether chance has a part in its service. The others' figures are exactly 0 or 1.
  [[nodiscard]] buffer<bool> in_doubt() const {
    buffer<bool> doubtful(vertex_count);
    for (const vertex_id v : vertices) doubtful[v] = true;
    for (const vertex_id v : roots) doubtful[v] = false;
    for (const branch_vertex& member : members) doubtful[member.vertex] = true;
    for (std::size_t i = twigs.size(); i-- > 0;)
      doubtful[twigs[i].vertex] = doubtful[twigs[i].parent] || twigs[i].link != none || twigs[i].node != none;
    return doubtful;
  }
};

/// Returns the kernel of a problem that asks about each vertex.
template <on_demand = void>
supply_problem cut_branches(const supply_problem& whole, branches& cut);
NETREL_DETAIL_PRECOMPILED(cut_branches<>);

}  // namespace netrel::detail

#ifndef NETREL_COMPILED
#include <netrel/engine/tree/branch_cutter.hpp>
#endif
