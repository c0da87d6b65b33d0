// Enclosures and estimates.

#include <netrel/bounds/enclosure.hpp>
#include <netrel/sampling/detail/sampling_run.hpp>
#include <netrel/service/detail/service_sampler.hpp>
#include <netrel/service/likeliest_cuts.hpp>

namespace netrel::detail {

NETREL_DETAIL_INSTANTIATE(enclose_problem<>);
NETREL_DETAIL_INSTANTIATE(find_likely_cuts<>);
NETREL_DETAIL_INSTANTIATE(estimate_problem<>);
NETREL_DETAIL_INSTANTIATE(sample_service<>);
NETREL_DETAIL_INSTANTIATE(likeliest_cuts_of<>);

}  // namespace netrel::detail
