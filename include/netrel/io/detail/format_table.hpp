#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include <netrel/io/detail/formats/dimacs.hpp>
#include <netrel/io/detail/formats/dot.hpp>
#include <netrel/io/detail/formats/epanet.hpp>
#include <netrel/io/detail/formats/geojson.hpp>
#include <netrel/io/detail/formats/geojson_text.hpp>
#include <netrel/io/detail/formats/gexf.hpp>
#include <netrel/io/detail/formats/gml.hpp>
#include <netrel/io/detail/formats/graphml.hpp>
#include <netrel/io/detail/formats/json.hpp>
#include <netrel/io/detail/formats/matpower.hpp>
#include <netrel/io/detail/formats/matrix_market.hpp>
#include <netrel/io/detail/formats/pajek.hpp>
#include <netrel/io/detail/formats/sndlib.hpp>
#include <netrel/io/detail/formats/sndlib_xml.hpp>
#include <netrel/io/detail/formats/steinlib.hpp>
#include <netrel/io/detail/plain_text.hpp>
#include <netrel/io/format.hpp>

namespace netrel::detail {

/// What a written format keeps, besides which links there are.
namespace keeps {
inline constexpr unsigned ids = 1, chances = 2, link_details = 4, labels = 8, node_details = 16, all = 31,
                          routes = 32;
}

/// A new format is one header in formats/, one row here, and its name in `file_format`.
struct format_row {
  file_format id;
  std::string_view names;                ///< and extensions, each between spaces; the first is the usual one
  bool (*recognises)(std::string_view);  ///< by a signature that no other has; may be null
  void (*read)(const reading&);
  std::string (*write)(const network&) = nullptr;
  unsigned kept = 0;

  [[nodiscard]] std::string_view name() const { return names.substr(1, names.find(' ', 1) - 1); }
};

template <on_demand = void>
const auto& format_table() {
  using enum file_format;
  static constexpr std::array rows{
      format_row{edge_list, " edges edgelist edge_list ", nullptr,
                 [](const reading& job) { read_plain_text(job, edge_list); }, edge_list_text,
                 keeps::ids | keeps::chances},
      format_row{csv, " csv tsv ", nullptr, [](const reading& job) { read_plain_text(job, csv); }, table_text,
                 keeps::ids | keeps::chances | keeps::link_details},
      format_row{adjacency_matrix, " matrix ", nullptr, read_adjacency_matrix},
      format_row{graphml, " graphml ", is_graphml, read_graphml, graphml_text, keeps::all},
      format_row{gexf, " gexf ", is_gexf, read_gexf},
      format_row{sndlib_xml, " sndlib_xml ", is_sndlib_xml, read_sndlib_xml},
      format_row{sndlib, " sndlib ", is_sndlib, read_sndlib},
      format_row{dot, " dot gv ", is_dot, read_dot, dot_text, keeps::all & ~keeps::ids},
      format_row{gml, " gml ", is_gml, read_gml, gml_text, keeps::all},
      format_row{geojson, " geojson ", is_geojson, read_geojson, geojson_text, keeps::all | keeps::routes},
      format_row{json, " json ", is_json, read_json},
      format_row{epanet, " epanet inp ", is_epanet, read_epanet},
      format_row{matpower, " matpower m ", is_matpower, read_matpower},
      format_row{matrix_market, " mtx matrix_market ", is_matrix_market, read_matrix_market},
      format_row{pajek, " pajek net paj ", is_pajek, read_pajek},
      format_row{steinlib, " steinlib stp ", is_steinlib, read_steinlib},
      format_row{dimacs, " dimacs pace gr col clq ", is_dimacs, read_dimacs},
      format_row{tgf, " tgf ", nullptr, read_tgf},
      format_row{graph6, " graph6 g6 ", nullptr, read_graph6, graph6_text},
      format_row{sparse6, " sparse6 s6 ", nullptr, read_graph6, sparse6_text}};
  return rows;
}

template <on_demand = void>
const format_row& row_of(file_format format) {
  for (const format_row& row : format_table()) {
    if (row.id == format) return row;
  }
  reject(static_cast<int>(format), " is not a file_format");
}

template <on_demand>
std::optional<file_format> find_format(std::string_view name) {
  if (is_word(name, "automatic")) return file_format::automatic;
  for (const format_row& row : format_table()) {
    if (is_one_of(lower_case(name), row.names)) return row.id;
  }
  return std::nullopt;
}

}  // namespace netrel::detail

template <netrel::detail::on_demand>
std::string netrel::format_names(bool written) {
  std::string list;
  for (const detail::format_row& row : detail::format_table()) {
    if (!written || row.write != nullptr) list.append(list.empty() ? "" : ", ").append(row.name());
  }
  return list;
}
