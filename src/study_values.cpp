// What all studies share, and those of one probability.

#include <netrel/study/networks.hpp>
#include <netrel/study/reliability.hpp>
#include <netrel/study/weak_places.hpp>

namespace netrel::study {

template class detail::number_format<>;
template class detail::inquiry<>;
template network_model<double> detail::inquiry<>::model() const;
template network_model<detail::long_float> detail::inquiry<>::model() const;
template network_model<rational> detail::inquiry<>::model() const;
NETREL_DETAIL_INSTANTIATE(detail::option_table<>);
NETREL_DETAIL_INSTANTIATE(reliability<>);
NETREL_DETAIL_INSTANTIATE(enclose<>);
NETREL_DETAIL_INSTANTIATE(estimate<>);
NETREL_DETAIL_INSTANTIATE(bounds<>);
NETREL_DETAIL_INSTANTIATE(polynomial<>);
NETREL_DETAIL_INSTANTIATE(importance<>);
NETREL_DETAIL_INSTANTIATE(cuts<>);
NETREL_DETAIL_INSTANTIATE(paths<>);
NETREL_DETAIL_INSTANTIATE(inspect<>);
NETREL_DETAIL_INSTANTIATE(generate<>);
NETREL_DETAIL_INSTANTIATE(convert<>);

}  // namespace netrel::study
