#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include <netrel/io/read_options.hpp>
#include <netrel/model/network.hpp>

namespace netrel {

namespace detail {

template <on_demand = void>
std::optional<file_format> find_format(std::string_view name);

NETREL_DETAIL_PRECOMPILED(find_format<>);

}  // namespace detail

/// For people: the names of the formats that can be read, or of those that can be `written`.
template <detail::on_demand = void>
[[nodiscard]] std::string format_names(bool written = false);
NETREL_DETAIL_PRECOMPILED(format_names<>);

/// The format with this name or extension, such as "gml" or "g6". Throws `input_error` for any other.
template <detail::on_demand = void>
[[nodiscard]] file_format parse_format(std::string_view name) {
  if (const std::optional<file_format> format = detail::find_format(name)) return *format;
  detail::reject(detail::quote(name), " is not a format; they are ", format_names());
}

/// The format that the file's extension stands for; `automatic` if it stands for none.
template <detail::on_demand = void>
[[nodiscard]] file_format format_of(const std::filesystem::path& file) {
  const std::string extension = file.extension().string();
  return extension.empty() ? file_format::automatic
                           : detail::find_format(extension.substr(1)).value_or(file_format::automatic);
}

}  // namespace netrel

#ifndef NETREL_COMPILED
#include <netrel/io/detail/format_table.hpp>
#endif
