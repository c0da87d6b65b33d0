#pragma once

#include <filesystem>
#include <fstream>
#include <ostream>
#include <random>
#include <string>
#include <string_view>

#include <netrel/io/detail/writers.hpp>

namespace netrel {
namespace detail {

inline std::string network_text(const network& net, file_format format) {
  if (net.topology.vertex_count() == 0) reject("the network has no nodes to write");
  if (format == file_format::automatic) {
    format =
        first_isolated_node(net) == none && net.node_up.empty() ? file_format::edge_list : file_format::gml;
  }
  switch (format) {
    case file_format::edge_list:
      return edge_list_text(net);
    case file_format::gml:
      return gml_text(net);
    case file_format::graphml:
      return graphml_text(net);
    case file_format::graph6:
      return graph6_text(net);
    case file_format::sparse6:
      return sparse6_text(net);
    case file_format::dot:
      return dot_text(net);
    default:
      reject("this format can be read, but not written; write edges, gml, graphml, graph6, sparse6 or dot");
  }
}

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
