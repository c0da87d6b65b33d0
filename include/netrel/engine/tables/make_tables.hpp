#pragma once

#include <memory>

#include <netrel/engine/tables/state_tables.hpp>

namespace netrel::detail {

/// The plan and the rule must outlive the tables.
template <on_demand = void>
std::unique_ptr<state_tables> make_state_tables(const join_plan& plan, const pruning& rule,
                                                supervisor& guard);
NETREL_DETAIL_PRECOMPILED(make_state_tables<>);

}  // namespace netrel::detail

#ifndef NETREL_COMPILED
#include <netrel/engine/tables/any_tables.hpp>
#endif
