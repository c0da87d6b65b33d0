// The exact engines in `double`, forwards and backwards.

#include <netrel/exact/importance.hpp>
#include <netrel/exact/survivor_reliability.hpp>

namespace netrel::detail {

NETREL_DETAIL_INSTANTIATE(solve_kernel<double>);
NETREL_DETAIL_INSTANTIATE(evaluate_directly<double>);
NETREL_DETAIL_INSTANTIATE(evaluate_models<>);
NETREL_DETAIL_INSTANTIATE(kernel_importance<double>);

NETREL_DETAIL_INSTANTIATE(fold_into_sections<double>);
NETREL_DETAIL_INSTANTIATE(plain_reliability<double>);
NETREL_DETAIL_INSTANTIATE(reliability_of<double>);
NETREL_DETAIL_INSTANTIATE(importance_of<double>);
NETREL_DETAIL_INSTANTIATE(sweep_survivors<double>);

}  // namespace netrel::detail
