// Enclosures and estimates.

#include <netrel/bounds/enclosure.hpp>
#include <netrel/sampling/detail/sampling_run.hpp>

namespace netrel::detail {

NETREL_DETAIL_INSTANTIATE(enclose_problem<>);
NETREL_DETAIL_INSTANTIATE(find_likely_cuts<>);
NETREL_DETAIL_INSTANTIATE(estimate_problem<>);

}  // namespace netrel::detail
