#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <netrel/core/options.hpp>
#include <netrel/graph/failure_model.hpp>
#include <netrel/graph/terminals.hpp>
#include <netrel/io/format.hpp>
#include <netrel/graph/network.hpp>

#include "commands.hpp"

// From the command line's text to the library's arguments.

namespace netrel::cli {

/// Whether a command reads the probabilities in a file, when the flags give none.
enum class link_data { used, unused };

void for_each_input(const arguments& args, link_data need, const std::function<void(const network&)>& visit);
[[nodiscard]] read_options reading_of(const arguments& args, link_data need);
[[nodiscard]] network only_input(const std::string& file, const read_options& settings);

/// The time limit is for the whole run, so each call returns what is left of it.
[[nodiscard]] options limits_of(const arguments& args);
[[nodiscard]] terminals terminals_of(const arguments& args, const network& net);
[[nodiscard]] std::optional<probability<rational>> link_flag(const arguments& args);
[[nodiscard]] std::optional<probability<rational>> node_flag(const arguments& args);
[[nodiscard]] probability<rational> required_link_flag(const arguments& args);

/// A number above 0.
[[nodiscard]] double positive(const std::string& text, const char* flag);

template <field T>
using model = links_and_nodes<std::vector<probability<T>>, std::vector<probability<T>>>;

/// The flags, and else the file.
template <field T>
[[nodiscard]] model<T> model_of(const arguments& args, const network& net) {
  const std::optional<probability<rational>> link = link_flag(args);
  const std::optional<probability<rational>> node = node_flag(args);
  if (!link && net.link_up.empty() && net.topology.edge_count() > 0) {
    throw input_error(
        "the file gives no probabilities for its links; add --up P or --down Q, or name the attribute with "
        "--up-attribute");
  }
  return {
      link ? std::vector(net.topology.edge_count(), probability_cast<T>(*link)) : net.link_probabilities<T>(),
      node ? std::vector(net.topology.vertex_count(), probability_cast<T>(*node))
           : net.node_probabilities<T>()};
}

/// For a command that knows no failing nodes, and must not ignore the file's.
void require_perfect_nodes(const network& net);

}  // namespace netrel::cli
