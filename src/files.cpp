// The readers and the writers.

#include <netrel/io/detail/reading.hpp>
#include <netrel/io/detail/writers.hpp>

namespace netrel::detail {

NETREL_DETAIL_INSTANTIATE(try_parse_rational<>);
NETREL_DETAIL_INSTANTIATE(read_stream<>);
NETREL_DETAIL_INSTANTIATE(read_file<>);
NETREL_DETAIL_INSTANTIATE(network_text<>);

}  // namespace netrel::detail
