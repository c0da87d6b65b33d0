#pragma once

#include <cstdint>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/engine/order/work_model.hpp>

// Which vertices do the sources reach? Think of all sources as joined to one root. A table stands for a part
// of the network, and holds a mass for each way in which that part connects its scope: the root, and the
// vertices that it shares with the rest. Each link starts as a table of its own. To eliminate a vertex, all
// tables that hold it are joined, and it leaves the scope. A sweep is the case in which one table of each
// join is a link.

namespace netrel::detail {

inline constexpr unsigned root_slot = 0;
inline constexpr unsigned most_join_slots = 64;

/// Makes one table: from two earlier ones, from an element, or as the table of nothing.
struct join_step {
  std::uint32_t larger = none;
  std::uint32_t smaller = none;
  element_id element = none;
  vertex_id leaving = none;
  /// Ascending, without the root. Masses are conditional on which of these are up, except for `weighed`.
  buffer<vertex_id> scope{};
  vertex_id weighed = none;
  std::uint32_t ties = 0;     ///< how many of its elements are tied to the root
  bool has_all_ties = false;  ///< of its part
  std::uint32_t part = 0;     ///< parts meet only at the root
  double states = 1;          ///< estimated

  [[nodiscard]] bool is_leaf() const { return larger == none; }
};

/// The sources are the problem's terminals.
struct join_plan {
  problem whole;
  /// A vertex keeps its slot in every table. A source that cannot fail has the root's, and a vertex that no
  /// source reaches has `none`.
  buffer<std::uint32_t> slot{};
  unsigned slot_count = 1;
  buffer<join_step> steps{};
  buffer<std::uint32_t> last_steps{};  ///< of each part
  buffer<std::uint32_t> part_of{};     ///< for each vertex that is eliminated
  double nanoseconds = never;          ///< estimated, for a pass there and back in `double`
  /// If there are any, the one question is whether all of these are served. None of them can fail.
  buffer<bool> needed{};
  bool needs_all = false;

  [[nodiscard]] bool is_eliminated(vertex_id v) const { return slot[v] != none && slot[v] != root_slot; }
  [[nodiscard]] bool is_possible() const { return nanoseconds < never; }
  [[nodiscard]] std::size_t width() const { return slot_count - 1; }
};

struct join_purpose {
  double evaluations = 1;            ///< in units of one in `double`
  double most_nanoseconds = 3e9;     ///< for each of the two searches
  std::size_t marks = 0;             ///< the needed vertices, unless that is all
  double rival_nanoseconds = never;  ///< what a sweep would take in all. With one, no path is tried.
  bool is_exact = true;              ///< else unlikely states will be left out, and wide tables cost less
};

}  // namespace netrel::detail
