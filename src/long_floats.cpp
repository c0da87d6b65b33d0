// The exact engines in the `long_float` of the studies.

#include <netrel/study/detail/number_types.hpp>

namespace netrel::detail {

NETREL_DETAIL_INSTANTIATE(reliability_of<long_float>);
NETREL_DETAIL_INSTANTIATE(importance_of<long_float>);
NETREL_DETAIL_INSTANTIATE(sweep_survivors<long_float>);
NETREL_DETAIL_INSTANTIATE(pass_there_and_back<long_float>);
NETREL_DETAIL_INSTANTIATE(pass_there_and_back<dual<long_float>>);

}  // namespace netrel::detail
