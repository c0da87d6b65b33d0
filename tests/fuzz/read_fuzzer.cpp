// For libFuzzer; docs/internals/testing.md has the command. The first byte chooses the format. Whatever is
// read must also survive being written and read again.

#include <cstdint>
#include <cstdlib>
#include <sstream>

#include <netrel/io/read.hpp>
#include <netrel/io/write.hpp>

namespace {

void check_round_trip(const netrel::network& net, netrel::file_format format) {
  std::stringstream file;
  try {
    write_network(file, net, format);
  } catch (const netrel::input_error&) {
    return;  // the format cannot hold it
  }
  const netrel::network back = netrel::read_network(file, {.format = format});
  if (back.topology.vertex_count() != net.topology.vertex_count() ||
      back.topology.edge_count() != net.topology.edge_count() || back.link_up != net.link_up) {
    std::abort();
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using enum netrel::file_format;
  if (size == 0) return 0;
  std::istringstream file(std::string(data + 1, data + size));
  netrel::network net;
  try {
    net = netrel::read_network(
        file, {.format = static_cast<netrel::file_format>(data[0] % (static_cast<int>(geojson) + 1))});
  } catch (const netrel::error&) {
    return 0;
  }
  if (net.topology.vertex_count() > 1000) return 0;
  for (const netrel::file_format format : {edge_list, csv, gml, graphml, geojson})
    check_round_trip(net, format);
  return 0;
}
