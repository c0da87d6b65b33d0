// Splitting by a rule: limits on paths, the shortfall, and users' own rules.

#include <netrel/rules/loss.hpp>
#include <netrel/rules/path_limit.hpp>
#include <netrel/study/shortfall.hpp>

namespace netrel::detail {

NETREL_DETAIL_INSTANTIATE(enclosed_loss<>);
NETREL_DETAIL_INSTANTIATE(sampled_loss<>);
NETREL_DETAIL_INSTANTIATE(expected_loss_of<double>);
NETREL_DETAIL_INSTANTIATE(enclosed_loss_of<>);
NETREL_DETAIL_INSTANTIATE(sampled_loss_of<>);
NETREL_DETAIL_INSTANTIATE(reliability_within_of<double>);
NETREL_DETAIL_INSTANTIATE(enclosure_within<>);
NETREL_DETAIL_INSTANTIATE(estimate_within<>);
NETREL_DETAIL_INSTANTIATE(shortfall_of<double>);
NETREL_DETAIL_INSTANTIATE(enclosed_shortfall<>);
NETREL_DETAIL_INSTANTIATE(sampled_shortfall<>);

}  // namespace netrel::detail

namespace netrel::study {

NETREL_DETAIL_INSTANTIATE(shortfall<>);

}  // namespace netrel::study
