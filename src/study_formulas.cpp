// The studies of lifetimes and of random graphs.

#include <netrel/study/lifetime.hpp>
#include <netrel/study/percolation.hpp>
#include <netrel/study/random_graphs.hpp>

namespace netrel::study {

NETREL_DETAIL_INSTANTIATE(lifetime<>);
NETREL_DETAIL_INSTANTIATE(signature<>);
NETREL_DETAIL_INSTANTIATE(growth<>);
NETREL_DETAIL_INSTANTIATE(percolation<>);
NETREL_DETAIL_INSTANTIATE(threshold<>);
NETREL_DETAIL_INSTANTIATE(complete<>);
NETREL_DETAIL_INSTANTIATE(ensemble<>);

}  // namespace netrel::study
