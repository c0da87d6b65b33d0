// The choice of a method, and the studies of service and design.

#include <netrel/study/design.hpp>
#include <netrel/study/service.hpp>

namespace netrel::study {

NETREL_DETAIL_INSTANTIATE(detail::choose_service<>);
NETREL_DETAIL_INSTANTIATE(service<>);
NETREL_DETAIL_INSTANTIATE(blame<>);
NETREL_DETAIL_INSTANTIATE(sections<>);
NETREL_DETAIL_INSTANTIATE(design_devices<>);
NETREL_DETAIL_INSTANTIATE(pairs<>);
NETREL_DETAIL_INSTANTIATE(design_topology<>);
NETREL_DETAIL_INSTANTIATE(design_circulant<>);
NETREL_DETAIL_INSTANTIATE(design_links<>);
NETREL_DETAIL_INSTANTIATE(design_availability<>);
NETREL_DETAIL_INSTANTIATE(design_compare<>);

}  // namespace netrel::study
