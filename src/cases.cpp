// Many cases for one plan.

#include <netrel/study/detail/tables/cases.hpp>

namespace netrel::detail {

NETREL_DETAIL_INSTANTIATE(plan_many_services<>);
NETREL_DETAIL_INSTANTIATE(serve_in_lanes<>);

}  // namespace netrel::detail

namespace netrel::study::detail {

NETREL_DETAIL_INSTANTIATE(add_reliability_by_case<double>);
NETREL_DETAIL_INSTANTIATE(add_service_by_case<double>);
NETREL_DETAIL_INSTANTIATE(prepare<>);

}  // namespace netrel::study::detail

template class netrel::prepared_network<double>;
