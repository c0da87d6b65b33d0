#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/engine/tables/table_shapes.hpp>
#include <netrel/engine/tree/join_plan.hpp>

namespace netrel::detail {

/// A state has a place for what is served, one for what is lost, and then one for each open block: vertices
/// that the rest of the network will serve together or not at all.
inline constexpr std::uint32_t served_place = 0;
inline constexpr std::uint32_t lost_place = 1;
inline constexpr std::uint32_t first_open_place = 2;
inline constexpr std::uint32_t first_block_route = 2;  ///< see `state_tables::routes`

/// Leaves out the pairs of states that are less likely than `threshold`, by these chances of the elements.
struct pruning {
  std::vector<probability<double>> chances{};
  double threshold = 0;
  std::size_t few_pairs = 256;  ///< a join of no more is kept whole
};

/// The shapes, and where each block of a state ends up.
class state_tables : public table_shapes {
 public:
  /// The first place of each state, and then the number of all places.
  virtual const buffer<std::uint32_t>& places(std::uint32_t step) = 0;

  /// For any thread, once the `places` of the step's three tables have been asked for. For each pair of a row
  /// it lists these places of the target: the first; where the leaving vertex ends up, or any if there is
  /// none; and where each open block of the larger state does. On request, those of the row's smaller states
  /// follow. Then comes the next row. The list may lie in `room`.
  virtual const std::uint32_t* routes(std::uint32_t step, std::size_t stretch, bool with_smaller,
                                      buffer<std::uint32_t>& room) const = 0;
};

}  // namespace netrel::detail
