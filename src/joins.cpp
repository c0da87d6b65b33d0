// Joins along a tree: their plans and their states, which no number type enters.

#include <netrel/engine/joins/join_offers.hpp>
#include <netrel/engine/plan/question_plan.hpp>
#include <netrel/engine/tables/any_tables.hpp>
#include <netrel/engine/tree/join_search.hpp>

namespace netrel::detail {

NETREL_DETAIL_INSTANTIATE(drop_directions<>);
NETREL_DETAIL_INSTANTIATE(as_supply<>);
NETREL_DETAIL_INSTANTIATE(plan_joins<>);
NETREL_DETAIL_INSTANTIATE(make_state_tables<>);
NETREL_DETAIL_INSTANTIATE(offer_joins<>);
NETREL_DETAIL_INSTANTIATE(offer_likely_joins<>);
NETREL_DETAIL_INSTANTIATE(plan_by_joins<>);

}  // namespace netrel::detail
