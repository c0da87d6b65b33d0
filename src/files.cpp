// The readers and the writers.

#include <netrel/io/detail/reading.hpp>
#include <netrel/io/detail/writing.hpp>

namespace netrel::detail {

NETREL_DETAIL_INSTANTIATE(try_parse_rational<>);
NETREL_DETAIL_INSTANTIATE(read_stream<>);
NETREL_DETAIL_INSTANTIATE(read_file<>);
NETREL_DETAIL_INSTANTIATE(read_device_offers<>);
NETREL_DETAIL_INSTANTIATE(read_cases<>);
NETREL_DETAIL_INSTANTIATE(network_text<>);
NETREL_DETAIL_INSTANTIATE(parts_not_written<>);
NETREL_DETAIL_INSTANTIATE(find_format<>);

}  // namespace netrel::detail

NETREL_DETAIL_INSTANTIATE(netrel::format_names<>);
