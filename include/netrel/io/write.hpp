#pragma once

#include <filesystem>
#include <ostream>
#include <string>
#include <vector>

#include <netrel/io/detail/replace_file.hpp>
#include <netrel/io/format.hpp>
#include <netrel/model/network.hpp>

namespace netrel {
namespace detail {

template <on_demand = void>
std::string network_text(const network& net, file_format format);

template <on_demand = void>
std::vector<std::string> parts_not_written(const network& net, file_format format);

NETREL_DETAIL_PRECOMPILED(network_text<>);
NETREL_DETAIL_PRECOMPILED(parts_not_written<>);

}  // namespace detail

/// Writes an edge list, CSV, GML, GraphML, graph6, sparse6, DOT or GeoJSON. Probabilities are written
/// exactly; graph6 and sparse6 hold the topology alone. `automatic` is an edge list if that can hold every
/// node, and else GML. Throws `input_error`, before it writes anything, if the format cannot hold the
/// network.
template <detail::on_demand = void>
void write_network(std::ostream& out, const network& net, file_format format = file_format::automatic) {
  if (!(out << detail::network_text(net, format)))
    detail::reject("write_network: the stream cannot be written");
}

/// Here `automatic` goes by the extension first. A failure leaves an existing file as it was.
template <detail::on_demand = void>
void write_network(const std::filesystem::path& file, const network& net,
                   file_format format = file_format::automatic) {
  detail::replace_file(
      file, detail::network_text(net, format == file_format::automatic ? format_of(file) : format));
}

/// What the network has and the format has no place for, such as "demands". `write_network` leaves that out.
template <detail::on_demand = void>
[[nodiscard]] std::vector<std::string> lost_in_writing(const network& net,
                                                       file_format format = file_format::automatic) {
  return detail::parts_not_written(net, format);
}

}  // namespace netrel

#ifndef NETREL_COMPILED
#include <netrel/io/detail/writing.hpp>
#endif
