// The exact engines in the `rational` of the studies.

#include <netrel/study/detail/number_types.hpp>

namespace netrel::detail {

NETREL_DETAIL_INSTANTIATE(reliability_of<rational>);
NETREL_DETAIL_INSTANTIATE(importance_of<rational>);
NETREL_DETAIL_INSTANTIATE(sweep_survivors<rational>);
NETREL_DETAIL_INSTANTIATE(pass_there_and_back<rational>);
NETREL_DETAIL_INSTANTIATE(pass_there_and_back<dual<rational>>);

}  // namespace netrel::detail
