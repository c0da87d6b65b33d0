#pragma once

#include <filesystem>
#include <functional>
#include <istream>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <netrel/core/options.hpp>
#include <netrel/core/parse.hpp>

namespace netrel {

/// See docs/reference/formats.md. `csv` is any table of links, whatever its separator.
enum class file_format {
  automatic,
  edge_list,
  csv,
  gml,
  graphml,
  json,
  sndlib,
  graph6,
  sparse6,
  dot,
  adjacency_matrix,
  epanet,
  matpower,
  matrix_market,
  pajek,
  dimacs,
  steinlib,
  gexf,
  sndlib_xml,
  tgf,
  geojson
};

/// What becomes of the directions that a file declares.
enum class link_directions : unsigned char {
  refused,            ///< a directed file is; links that a column marks work both ways, with a notice
  kept_with_sources,  ///< as `kept` if the file or its table of nodes declares sources, and else as `refused`
  kept
};

/// One file of an archive, or one sheet of a workbook as CSV.
struct packed_file {
  std::string name;
  std::function<std::unique_ptr<std::istream>()> open;
  bool is_hidden = false;  ///< such a sheet is read only by name, or if no other will do
  /// What the user should know of how it was converted, once it has been opened.
  std::function<std::vector<std::string>()> notices{};
};

/// Reads a column or an attribute as if it had another name. It keeps its unit, unless the new name has one.
struct column_renaming {
  std::string name;
  std::string read_as;      ///< if this is empty, the column is set aside
  bool is_required = true;  ///< a file that lacks the column is refused
};

/// How to read a file. Attribute and column names match in any letter case.
struct read_options {
  file_format format = file_format::automatic;  ///< by content, and else by extension
  bool ignore_directions = false;               ///< read each arc of a directed file as one link
  bool ignore_link_probabilities = false;       ///< the caller has its own, so the file's are not checked
  std::string up_attribute{};    ///< holds the probability of working, in place of the usual names
  std::string down_attribute{};  ///< holds the probability of failing, likewise
  std::optional<rational> down_per_length{};  ///< a link is down with this times its length
  std::string length_attribute{};             ///< in place of the usual names for a length
  std::string cost_attribute{};               ///< holds a link's cost; without it, none is read
  std::string in_service_attribute{};         ///< says yes or no to each link, in place of the usual names
  std::string mtbf{};                         ///< for every link, such as "2000" or "5 years"
  std::string mttr{};                         ///< likewise
  std::string time_unit{};          ///< of times that name none, and of the network's rates: "hour", "year"
  std::vector<std::string> ends{};  ///< the two columns with a link's ends, by name or from "1"
  std::size_t skip_lines = 0;       ///< so many lines at the top are no part of the file
  bool merge_opposite = false;      ///< a link that is listed once each way is one link
  link_directions directions = link_directions::refused;
  /// Every link is one-way; in EPANET, the pumps and one-way valves. They are then kept.
  bool directed = false;
  bool lifetimes = false;  ///< read each one's lifetime law, and its failure rate even without a repair time
  bool pack_probabilities = false;  ///< leave `link_up` empty; `link_probabilities()` still has them
  bool exclusive_risks = false;     ///< at most one risk strikes, so their chances must add up to at most 1
  std::string type_attribute{};     ///< holds the type of a link or node, in place of the usual names
  std::filesystem::path nodes{};    ///< a table of nodes, whose values replace the file's
  std::string sheet{};              ///< which file of an archive or sheet of a workbook, if several would do
  std::string nodes_sheet{};        ///< the same for `nodes`

  std::optional<rational> risk_down{};  ///< the chance that a risk strikes, where no table gives one
  std::filesystem::path risks{};        ///< a table of shared risks, with a row for each member
  std::string risks_sheet{};            ///< as `sheet`, for that
  std::string risk_attribute{};  ///< names the risks of a link or node, between commas, semicolons or bars

  std::filesystem::path devices{};    ///< a table of breakers, switches, ties and valves
  std::string devices_sheet{};        ///< as `sheet`, for that
  std::string switching_time{};       ///< of the switches and ties that have none, such as "1 h"
  std::vector<std::string> valves{};  ///< links of these types are valves, such as "TCV" in EPANET

  std::string failure_rate{};  ///< for every link, in place of `mtbf`, such as "0.2/km/year"
  std::filesystem::path
      rates{};                ///< a table of failure rates and repair times, by an attribute such as `type`
  std::string rates_sheet{};  ///< as `sheet`, for that
  std::string length_unit{};  ///< of lengths that name none, such as "m"; by default they are in km

  /// Lists what a compressed file or a workbook holds, from its bytes. Without this, such a file is refused.
  std::function<std::vector<packed_file>(std::string)> unpack{};
  /// Opens a file, in place of the file system.
  std::function<std::unique_ptr<std::istream>(const std::filesystem::path&)> open{};
  /// Is asked before each graph of a graph6 or sparse6 file. If it says so, that graph is not even parsed.
  std::function<bool()> skips_graph{};
  options limits{};

  std::vector<column_renaming> column{};  ///< in every table and format
  bool drop_closed = false;               ///< leave out the links that are marked as closed, as pipes may be
  bool drop_open = false;                 ///< leave out those that are marked as open, as switches may be
  bool base_demands = false;              ///< in EPANET, take no pattern or multiplier into account
  std::optional<rational> snap{};         ///< in GeoJSON, ends within so many metres meet; 0.02 by default

  bool lengths = false;           ///< read each link's length, as a limit on the length of paths needs
  bool capacities = false;        ///< read those of links and sources, as the shortfall needs
  std::filesystem::path units{};  ///< a table of generators or pumps; the capacities are then read too
  std::string units_sheet{};      ///< as `sheet`, for that
};

/// Larger files are refused. Streams of graph6 and sparse6 have no limit but this one for a line.
inline constexpr std::size_t max_file_bytes = std::size_t{1} << 31;

/// Brackets, elements or objects nested deeper are refused.
inline constexpr std::size_t max_nesting = 100;

}  // namespace netrel
