// The exact engines in the `rational` of the studies.

#include <netrel/study/detail/number_types.hpp>

namespace netrel::detail {

NETREL_DETAIL_ENGINES(NETREL_DETAIL_INSTANTIATE, rational);

}  // namespace netrel::detail
