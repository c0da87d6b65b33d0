#pragma once

#include <memory>

#include <netrel/engine/tree/state_tables.hpp>

// The two ways into the code that knows no number type.

namespace netrel::detail {

/// Tries orders of elimination along trees and along a path, for a fair share of the time that the best will
/// take.
template <on_demand = void>
NETREL_DETAIL_COLD join_plan plan_joins(problem whole, const join_purpose& purpose, supervisor& guard);

NETREL_DETAIL_PRECOMPILED(plan_joins<>);

/// The plan and the rule must outlive the tables.
template <on_demand = void>
std::unique_ptr<state_tables> make_state_tables(const join_plan& plan, const pruning& rule,
                                                supervisor& guard);

NETREL_DETAIL_PRECOMPILED(make_state_tables<>);

}  // namespace netrel::detail

#ifndef NETREL_COMPILED
#include <netrel/engine/tree/join_search.hpp>
#include <netrel/engine/tree/partition_tables.hpp>
#endif
