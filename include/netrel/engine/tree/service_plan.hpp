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

  [[nodiscard]] std::size_t width() const { return joins.width(); }
  /// Estimated, for a pass there and back in `double`.
  [[nodiscard]] double nanoseconds() const {
    return joins.nanoseconds + nanoseconds::branch_vertex * static_cast<double>(cut.size());
  }

  /// For each vertex, whether chance has a part in its service. The others' figures are exactly 0 or 1.
  [[nodiscard]] buffer<bool> in_doubt() const {
    buffer<bool> doubtful(cut.vertex_count);
    for (vertex_id v = 0; v < cut.vertices.size(); ++v) doubtful[cut.vertices[v]] = joins.is_eliminated(v);
    for (const branch_vertex& member : cut.members) doubtful[member.vertex] = true;
    for (std::size_t i = cut.twigs.size(); i-- > 0;) {
      const branch_vertex& twig = cut.twigs[i];
      doubtful[twig.vertex] = doubtful[twig.parent] || twig.link != none || twig.node != none;
    }
    return doubtful;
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
