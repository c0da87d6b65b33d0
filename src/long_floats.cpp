// The exact engines in the `long_float` of the studies.

#include <netrel/study/detail/number_types.hpp>

namespace netrel::detail {

NETREL_DETAIL_ENGINES(NETREL_DETAIL_INSTANTIATE, long_float);

}  // namespace netrel::detail
