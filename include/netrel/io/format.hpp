#pragma once

#include <array>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <netrel/core/parse.hpp>
#include <netrel/graph/detail/near_matches.hpp>

namespace netrel {

/// See docs/formats.md. `csv` is any table with a header, whatever its separator.
enum class file_format { automatic, edge_list, csv, gml, graphml, json, sndlib, graph6, sparse6, dot };

/// How to read a file. Attribute and column names match in any letter case.
struct read_options {
  file_format format = file_format::automatic;  ///< by extension, and then by content
  bool ignore_directions = false;               ///< read each arc of a directed file as one link
  bool ignore_link_probabilities = false;       ///< the caller has its own, so the file's are not checked
  std::string up_attribute{};    ///< holds the probability of working, in place of the usual names
  std::string down_attribute{};  ///< holds the probability of failing, likewise
  std::optional<rational> down_per_length{};  ///< a link is down with this times its length
  std::string length_attribute{};             ///< in place of the usual names for a length
  std::string cost_attribute{};               ///< holds a link's cost; without it, none is read
};

/// Larger files are refused. Streams of graph6 and sparse6 have no limit but this one for a line.
inline constexpr std::size_t max_file_bytes = std::size_t{1} << 31;

/// Brackets, elements or objects nested deeper are refused.
inline constexpr std::size_t max_nesting = 100;

namespace detail {

inline constexpr std::array<std::pair<std::string_view, file_format>, 16> format_names{
    {{"edges", file_format::edge_list},
     {"edgelist", file_format::edge_list},
     {"edge_list", file_format::edge_list},
     {"csv", file_format::csv},
     {"tsv", file_format::csv},
     {"gml", file_format::gml},
     {"graphml", file_format::graphml},
     {"json", file_format::json},
     {"sndlib", file_format::sndlib},
     {"graph6", file_format::graph6},
     {"g6", file_format::graph6},
     {"sparse6", file_format::sparse6},
     {"s6", file_format::sparse6},
     {"dot", file_format::dot},
     {"gv", file_format::dot},
     {"automatic", file_format::automatic}}};

inline std::optional<file_format> find_format(std::string_view name) {
  const std::string key = lower_case(name);
  for (const auto& [known, format] : format_names) {
    if (key == known) return format;
  }
  return std::nullopt;
}

}  // namespace detail

/// The format with this name or extension, such as "gml" or "g6". Throws `input_error` for any other.
[[nodiscard]] inline file_format parse_format(std::string_view name) {
  if (const std::optional<file_format> format = detail::find_format(name)) return *format;
  detail::reject(
      detail::quote(name),
      " is not a format; they are edges, csv, tsv, gml, graphml, json, sndlib, graph6, sparse6 and dot");
}

/// The format that the file's extension stands for; `automatic` if it stands for none.
[[nodiscard]] inline file_format format_of(const std::filesystem::path& file) {
  const std::string extension = file.extension().string();
  return extension.empty() ? file_format::automatic
                           : detail::find_format(extension.substr(1)).value_or(file_format::automatic);
}

}  // namespace netrel
