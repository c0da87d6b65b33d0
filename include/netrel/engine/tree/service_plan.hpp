#pragma once

#include <utility>

#include <netrel/engine/tree/branches.hpp>
#include <netrel/engine/tree/plan_joins.hpp>

namespace netrel::detail {

/// How to find the service of each vertex: by joins in the kernel, and directly in the branches.
struct service_plan {
  branches cut{};
  join_plan joins{};
  exclusive_strikes scenarios{};
  double threshold = 0;  ///< above 0, a pass in `double` starts its search for negligible states there

  [[nodiscard]] std::size_t width() const { return joins.width(); }
  /// Estimated, for a pass there and back in `double`.
  [[nodiscard]] double nanoseconds() const {
    return joins.nanoseconds + nanoseconds::branch_vertex * static_cast<double>(cut.size());
  }
};

template <on_demand = void>
service_plan plan_service(supply_problem whole, const join_purpose& purpose, supervisor& guard) {
  service_plan plan{.scenarios = std::move(whole.scenarios)};
  whole = cut_branches(whole, plan.cut);
  plan.joins = plan_joins(std::move(whole), purpose, guard);
  return plan;
}

}  // namespace netrel::detail
