#pragma once

#include <filesystem>
#include <fstream>
#include <ostream>
#include <random>
#include <string>
#include <string_view>

#include <netrel/graph/network.hpp>
#include <netrel/io/format.hpp>

namespace netrel {
namespace detail {

template <on_demand = void>
std::string network_text(const network& net, file_format format);

/// Writes beside the file and then renames, so that a failure leaves an existing file as it was.
inline void replace_file(const std::filesystem::path& file, std::string_view content) {
  namespace fs = std::filesystem;
  std::error_code problem;
  const fs::file_status status = fs::status(file, problem);
  const bool in_place =
      exists(status) && !is_regular_file(status);  // a device or a pipe must stay what it is
  const fs::path target = is_regular_file(status) ? canonical(file) : file;
  const fs::path draft = in_place ? file : fs::path(target) += concat(".", std::random_device()(), ".tmp");
  std::ofstream out(draft, std::ios::binary);
  out << content;
  out.close();
  if (in_place && out) return;
  if (out) {
    if (exists(status)) permissions(draft, status.permissions(), problem);
    rename(draft, target, problem);
    if (!problem) return;
  }
  if (!in_place) remove(draft, problem);
  reject(file.string(), ": the file cannot be written");
}

NETREL_DETAIL_PRECOMPILED(network_text<>);

}  // namespace detail

/// Writes an edge list, GML, GraphML, graph6, sparse6 or DOT. Probabilities are written exactly; graph6 and
/// sparse6 hold the topology alone. `automatic` is an edge list if that can hold every node, and else GML.
/// Throws `input_error`, before it writes anything, if the format cannot hold the network.
inline void write_network(std::ostream& out, const network& net,
                          file_format format = file_format::automatic) {
  if (!(out << detail::network_text(net, format)))
    detail::reject("write_network: the stream cannot be written");
}

/// Here `automatic` goes by the extension first. A failure leaves an existing file as it was.
inline void write_network(const std::filesystem::path& file, const network& net,
                          file_format format = file_format::automatic) {
  detail::replace_file(
      file, detail::network_text(net, format == file_format::automatic ? format_of(file) : format));
}

}  // namespace netrel

#ifndef NETREL_COMPILED
#include <netrel/io/detail/writers.hpp>
#endif
