#pragma once

#include <bit>
#include <cstdint>
#include <memory>

#include <netrel/engine/order/work_model.hpp>
#include <netrel/engine/tree/supply_problem.hpp>

// Which vertices do the sources reach? Think of all sources as joined to one root. A table stands for a part
// of the network, and holds a mass for each way in which that part connects its scope: the root, and the
// vertices that it shares with the rest. Each link starts as a table of its own. To eliminate a vertex, all
// tables that hold it are joined, and it leaves the scope. A sweep is the case in which one table of each
// join is a link.
//
// Take a triangle of the root r and the vertices a and b. Each link is up with p and down with q. A state
// lists the blocks that are connected, between bars. To eliminate a, join the tables of r-a and a-b:
//
//       r             r-a          a-b            their join        after a has left
//      / \           ra   p       ab   p          rab    p p  --->  rb    p p
//     a - b          r|a  q       a|b  q          ra|b   p q  -+
//                                                 r|ab   q p  -+->  r|b   p q + q p + q q
//                                                 r|a|b  q q  -+
//
// Four pairs have made two states. Joining those with the table of r-b eliminates b, and ends the pass
// forward. The pass back then tells how often each block ends up served: in the pair r|ab, a is served just
// when b is, which is with the p of r-b. So a is served with p p + p q + q p p.
//
// A link to the root is called a tie, and a vertex's slot is its position in a state.

namespace netrel::detail {

inline constexpr unsigned root_slot = 0;
inline constexpr unsigned most_join_slots = 64;
inline constexpr unsigned most_one_way_slots = 58;

using slot_set = std::uint64_t;

inline slot_set only_slot(unsigned slot) { return slot_set{1} << slot; }
inline unsigned lowest_slot(slot_set slots) { return static_cast<unsigned>(std::countr_zero(slots)); }

/// Makes one table: from two earlier ones, from a link or a vertex, or as the table of nothing.
struct join_step {
  std::uint32_t larger = none;
  std::uint32_t smaller = none;
  element_id element = none;
  vertex_id leaving = none;
  /// Ascending, without the root. Masses are conditional on which of these are up, except for `weighed`.
  buffer<vertex_id> scope{};
  vertex_id weighed = none;
  std::uint32_t ties = 0;       ///< how many of its links are tied to the root
  edge_id link = none;          ///< of a link's own table
  bool has_all_ties = false;    ///< of its part
  bool hides_vertices = false;  ///< some have left, in it or below it, or lie in a chain
  std::uint32_t part = 0;       ///< parts meet only at the root
  double states = 1;            ///< estimated

  [[nodiscard]] bool is_leaf() const { return larger == none; }
};

inline constexpr double forward_share = 0.5;  ///< of the time of a pass there and back

/// The time of one join, there and back in `double`.
inline double time_to_join(const join_step& larger, const join_step& smaller, double pairs) {
  const auto slots = static_cast<double>(larger.scope.size() + 2 * smaller.scope.size());
  return nanoseconds::join + pairs * (nanoseconds::joined_pair + nanoseconds::joined_slot * slots);
}

/// The slots of a table's scope that a link outside it leads to, and those that one leads from.
struct doors {
  slot_set entrances = 0;
  slot_set exits = 0;
};

class state_tables;

struct join_plan {
  supply_problem whole;
  /// A vertex keeps its slot in every table. A source has the root's, and a vertex that no source reaches
  /// has `none`.
  buffer<std::uint32_t> slot{};
  unsigned slot_count = 1;
  buffer<join_step> steps{};
  buffer<doors> doors_of{};            ///< for each step, if there are one-way links
  buffer<std::uint32_t> last_steps{};  ///< of each part; with needed vertices, the one that joins them all
  double nanoseconds = never;          ///< estimated, for a pass there and back in `double`
  double pairs = never;                ///< estimated
  bool needs_all = false;              ///< so no block needs a mark
  std::shared_ptr<state_tables> record{};  ///< if it is for many passes there and back

  [[nodiscard]] bool is_eliminated(vertex_id v) const { return slot[v] != none && slot[v] != root_slot; }
  [[nodiscard]] bool is_chain(const join_step& step) const { return step.link < whole.chains; }
  [[nodiscard]] bool is_possible() const { return nanoseconds < never; }
  /// What it holds, and what a pass along it keeps for each step beside the tables.
  [[nodiscard]] double bytes() const {
    constexpr double for_a_step = sizeof(join_step) + 120;
    return for_a_step * static_cast<double>(steps.size());
  }
  [[nodiscard]] std::size_t width() const { return slot_count - 1; }

  [[nodiscard]] slot_set slots_of(const join_step& step) const {
    slot_set slots = 0;
    for (const vertex_id v : step.scope) slots |= only_slot(slot[v]);
    return slots;
  }
};

struct join_purpose {
  double evaluations = 1;            ///< in units of one in `double`
  double most_nanoseconds = 3e9;     ///< for each of the two searches
  double rival_nanoseconds = never;  ///< what a sweep would take in all. With one, no path is searched for.
  bool is_exact = true;              ///< else unlikely states will be left out, and wide tables cost less
  buffer<vertex_id> known_path{};    ///< the rival's order, if it is worth a try
};

}  // namespace netrel::detail
