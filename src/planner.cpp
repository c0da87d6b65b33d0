// Threads, reductions, orders, bids and the states of joins, which no number type enters.

#include <netrel/core/detail/thread_pool.hpp>
#include <netrel/engine/joins/join_offers.hpp>
#include <netrel/engine/order/order_search.hpp>
#include <netrel/engine/plan/bidding.hpp>
#include <netrel/engine/plan/exact_plan.hpp>
#include <netrel/engine/plan/question_plan.hpp>
#include <netrel/engine/planar/cap_table_builder.hpp>
#include <netrel/engine/planar/marked_word_tables.hpp>
#include <netrel/engine/reduce/block_reduction.hpp>
#include <netrel/engine/sweep/side_by_side.hpp>
#include <netrel/engine/tables/any_tables.hpp>
#include <netrel/engine/tree/branch_cutter.hpp>
#include <netrel/engine/tree/join_search.hpp>

namespace netrel::detail {

NETREL_DETAIL_INSTANTIATE(start_threads<>);
NETREL_DETAIL_INSTANTIATE(run_side_by_side<>);
NETREL_DETAIL_INSTANTIATE(reduce<>);
NETREL_DETAIL_INSTANTIATE(greedy_order<>);
NETREL_DETAIL_INSTANTIATE(search_order<>);
NETREL_DETAIL_INSTANTIATE(find_order<>);
NETREL_DETAIL_INSTANTIATE(growth_by_crossings<>);
NETREL_DETAIL_INSTANTIATE(make_cap_table<>);
NETREL_DETAIL_INSTANTIATE(make_marked_words<>);
NETREL_DETAIL_INSTANTIATE(plan_kernel<>);
NETREL_DETAIL_INSTANTIATE(make_plan<>);
template class kernel_joins<>;
NETREL_DETAIL_INSTANTIATE(drop_directions<>);
NETREL_DETAIL_INSTANTIATE(as_supply<>);
NETREL_DETAIL_INSTANTIATE(cut_branches<>);
NETREL_DETAIL_INSTANTIATE(plan_joins<>);
NETREL_DETAIL_INSTANTIATE(make_state_tables<>);
NETREL_DETAIL_INSTANTIATE(offer_joins<>);
NETREL_DETAIL_INSTANTIATE(offer_likely_joins<>);
NETREL_DETAIL_INSTANTIATE(plan_by_joins<>);

}  // namespace netrel::detail
