#pragma once

#include <concepts>
#include <filesystem>
#include <functional>
#include <istream>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <netrel/io/format.hpp>
#include <netrel/model/detail/case_table.hpp>

namespace netrel {
namespace detail {

/// Receives each network of a file.
using network_sink = std::function<void(network&&)>;

template <on_demand = void>
void read_stream(std::istream& in, const std::string& name, const read_options& settings,
                 const network_sink& sink);

template <on_demand = void>
void read_file(const std::filesystem::path& file, const read_options& settings, const network_sink& sink);

/// A table of devices that could be added to the network. Several may be for one place.
template <on_demand = void>
std::vector<named_device> read_device_offers(const std::filesystem::path& file, const network& net,
                                             const read_options& settings, std::vector<std::string>& notices,
                                             table_account& account);

template <on_demand = void>
case_table read_cases(const std::filesystem::path& file, const network& net, const read_options& settings);

/// A sink that takes one network, and refuses a second.
inline network_sink only_one(std::optional<network>& result, std::string name) {
  return [&result, name = std::move(name)](network&& next) {
    if (result) reject(name, ": the file holds more than one graph, and one was expected");
    result = std::move(next);
  };
}

NETREL_DETAIL_PRECOMPILED(read_stream<>);
NETREL_DETAIL_PRECOMPILED(read_file<>);
NETREL_DETAIL_PRECOMPILED(read_device_offers<>);
NETREL_DETAIL_PRECOMPILED(read_cases<>);

}  // namespace detail

// All readers but GeoJSON's take linear time. They throw `input_error` with the file, the line and the value,
// and `limit_error` past `max_file_bytes`, `max_nesting`, `max_graph_size` or the options' limits.

/// Calls `visit(network)` for each graph of a file, as it is read.
template <std::invocable<network&&> Visit>
void for_each_network(const std::filesystem::path& file, Visit visit, const read_options& settings = {}) {
  detail::read_file(file, settings, std::ref(visit));
}

template <std::invocable<network&&> Visit>
void for_each_network(std::istream& in, Visit visit, const read_options& settings = {}) {
  detail::read_stream(in, "<input>", settings, std::ref(visit));
}

/// The one graph of a file.
template <detail::on_demand = void>
[[nodiscard]] network read_network(const std::filesystem::path& file, const read_options& settings = {}) {
  std::optional<network> result;
  detail::read_file(file, settings, detail::only_one(result, file.string()));
  return std::move(result).value();
}

template <detail::on_demand = void>
[[nodiscard]] network read_network(std::istream& in, const read_options& settings = {}) {
  std::optional<network> result;
  detail::read_stream(in, "<input>", settings, detail::only_one(result, "<input>"));
  return std::move(result).value();
}

}  // namespace netrel

#ifndef NETREL_COMPILED
#include <netrel/io/detail/reading.hpp>
#endif
