#pragma once

#include <netrel/core/number.hpp>
#include <netrel/graph/graph.hpp>

namespace netrel {

/// A breaker, fuse, valve, switch or tie, where a link meets a node. It never fails.
///
/// A fault takes down its *zone*: all that it reaches, also against a link's direction, without passing a tie
/// or a device that has acted. Once all have acted, the zone is the fault's *section*.
template <ring T = double>
struct device {
  edge_id link = 0;
  vertex_id node = 0;
  T switching_time = T(0);  ///< it acts so long after a fault, in the unit of the model's rates
  bool is_tie = false;      ///< it is open until it acts; any other is closed, and opens round the fault
};

}  // namespace netrel
