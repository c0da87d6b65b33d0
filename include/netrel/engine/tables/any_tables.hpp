#pragma once

#include <memory>

#include <netrel/engine/tables/make_tables.hpp>
#include <netrel/engine/tables/partition_tables.hpp>
#include <netrel/engine/tables/reach_tables.hpp>

namespace netrel::detail {

template <on_demand>
std::unique_ptr<state_tables> make_state_tables(const join_plan& plan, const pruning& rule,
                                                supervisor& guard) {
  const bool is_directed = plan.whole.structure.has_one_way_edges();
  if (!plan.is_possible())
    refuse(limit::size, "the network is too wide: no order was found with a boundary below ",
           is_directed ? most_one_way_slots : most_join_slots, " vertices");
  if (is_directed) return std::make_unique<reach_tables<>>(plan, rule, guard);
  if (plan.slot_count <= narrow_partition::capacity)
    return std::make_unique<partition_tables<narrow_partition>>(plan, rule, guard);
  if (plan.slot_count <= wide_partition::capacity)
    return std::make_unique<partition_tables<wide_partition>>(plan, rule, guard);
  return std::make_unique<partition_tables<packed_partition<8, most_join_slots / 8>>>(plan, rule, guard);
}

}  // namespace netrel::detail
