#pragma once

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/engine/tree/join_plan.hpp>

namespace netrel::detail {

/// Tries orders of elimination along trees and along a path, for a fair share of the time that the best will
/// take.
template <on_demand = void>
NETREL_DETAIL_COLD join_plan plan_joins(supply_problem whole, const join_purpose& purpose, supervisor& guard);
NETREL_DETAIL_PRECOMPILED(plan_joins<>);

}  // namespace netrel::detail

#ifndef NETREL_COMPILED
#include <netrel/engine/tree/join_search.hpp>
#endif
