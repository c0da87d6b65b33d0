#pragma once

#include <cstdint>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/problem.hpp>

namespace netrel::detail {

/// A sweep holds the boundary's vertices in numbered slots, and a state says which of them the swept part
/// connects. A step decides one element: with one outcome every state is kept, with the other it is changed.
enum class action : std::uint8_t {
  join,       ///< a link between two slots. Up: their blocks merge.
  hand_over,  ///< a vertex's last link, to a new vertex that takes its slot. Down: the slot leaves its block.
  fail,       ///< a new vertex. Down: its slot leaves its block, and is absent.
  // These decide nothing, and change every state.
  mark,    ///< the slot holds a terminal, unless it is absent
  revive,  ///< an absent slot becomes a block of its own, ready to be handed over
  retire,  ///< the slot's vertex has no links left
  open     ///< planar sweep only: a new slot, as a block of its own, shifts the later ones
};

struct sweep_step {
  action kind;
  std::uint32_t slot;
  std::uint32_t other = 0;       ///< the second slot of a join
  std::uint32_t subject = none;  ///< the edge of a join or a hand-over; otherwise the vertex
};

/// What the sweep asks.
enum class goal {
  all_vertices,  ///< every vertex is a terminal, so no block needs a mark
  terminals,     ///< the marked blocks must become one
  survivors      ///< the vertices that are up are the terminals
};

struct schedule {
  goal aim = goal::all_vertices;
  buffer<sweep_step> steps{};
  std::size_t width = 0;      ///< the most slots in use at once
  std::size_t last_mark = 0;  ///< from this step on, no terminal is still to come
};

template <ring T>
const weights<T>& weights_of(const sweep_step& step, const problem_weights<T>& all) {
  return step.kind == action::fail ? all.node[step.subject] : all.link[step.subject];
}

}  // namespace netrel::detail
