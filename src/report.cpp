// The report, and the counts of cuts that it shares with the bounds.

#include <netrel/report/detail/report_text.hpp>

namespace netrel::detail {

NETREL_DETAIL_INSTANTIATE(count_splits<>);
NETREL_DETAIL_INSTANTIATE(sweep_splits<>);
NETREL_DETAIL_INSTANTIATE(report_text<>);
NETREL_DETAIL_INSTANTIATE(studied_report<>);

}  // namespace netrel::detail
