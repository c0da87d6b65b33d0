#pragma once

#include <algorithm>
#include <map>
#include <ostream>
#include <sstream>
#include <string>
#include <vector>

#include <netrel/io/detail/formats/geojson_text.hpp>
#include <netrel/io/write.hpp>
#include <netrel/study/write.hpp>

namespace netrel {

/// What a GIS will show amiss of this network. Throws `input_error` if no node has coordinates, so ask before
/// a long study.
[[nodiscard]] inline std::vector<std::string> geojson_notices(const network& net) {
  detail::require_coordinates(net);
  std::vector<std::string> notices;
  if (!net.internal.is_on_the_globe && net.internal.coordinate_system.empty())
    notices.emplace_back(
        "the coordinates are written as the file has them; if they are no longitudes and latitudes, "
        "tell the GIS their system");
  const auto placed = static_cast<std::size_t>(std::count_if(
      net.positions.begin(), net.positions.end(), [](const auto& place) { return place.has_value(); }));
  if (placed < net.topology.vertex_count())
    notices.push_back(
        detail::concat("nodes without coordinates get no geometry, and nor do their links; there are ",
                       net.topology.vertex_count() - placed));
  return notices;
}

namespace detail {

/// All that a user should know before a network is written in this format.
template <on_demand = void>
std::vector<std::string> notices_of_writing(const network& net, file_format format) {
  std::vector<std::string> notices =
      format == file_format::geojson ? geojson_notices(net) : std::vector<std::string>();
  std::string lost;
  for (const std::string& part : lost_in_writing(net, format)) lost += (lost.empty() ? "" : ", ") + part;
  if (!lost.empty()) notices.push_back("this format has no place for " + lost);
  return notices;
}

}  // namespace detail

/// Writes a study's result for a GIS. Each node is a point and each link a line, with its row of the table
/// `nodes` or `links` as properties. The rest of the result is in the collection's member "netrel".
template <detail::on_demand = void>
void write_geojson(std::ostream& out, const network& net, const study::result& found) {
  const study::table none;
  const study::table* nodes = &none;
  const study::table* links = &none;
  study::result rest{found.figures, found.units, {}, found.notices};
  for (const study::table& each : found.tables) {
    if (each.name == "nodes") {
      nodes = &each;
    } else if (each.name == "links" && each.rows.size() == net.topology.edge_count()) {
      links = &each;
    } else {
      rest.tables.push_back(each);
    }
  }
  std::map<std::string, std::size_t> rows_by_id;
  for (std::size_t row = 0; row < nodes->rows.size(); ++row) rows_by_id[nodes->at(row, "id").text()] = row;
  const auto add_row = [](const study::table& from, std::size_t row, std::string_view written,
                          std::string& text) {
    for (std::size_t i = 0; row < from.rows.size() && i < from.columns.size(); ++i) {
      if (!detail::is_one_of(from.columns[i], written))
        study::detail::append_json(from.rows[row][i], detail::add_member(from.columns[i], text));
    }
  };
  const auto add_text = [](const char* name, const std::string& value, std::string& text) {
    if (!value.empty()) detail::append_json_string(value, detail::add_member(name, text));
  };
  std::ostringstream summary;
  study::result_writer(summary, study::result_format::json).write(rest);
  std::string members;
  detail::add_member("netrel", members) += detail::trim(summary.str());
  const std::string text = detail::feature_collection_text(
      net, members,
      [&](vertex_id v, std::string& properties) {
        add_text("type", detail::entry_or_empty(net.node_types, v), properties);
        if (const auto row = rows_by_id.find(net.topology.label(v)); row != rows_by_id.end())
          add_row(*nodes, row->second, " id label type ", properties);
      },
      [&](edge_id id, std::string& properties) {
        add_text("id", detail::entry_or_empty(net.link_ids, id), properties);
        add_text("type", detail::entry_or_empty(net.link_types, id), properties);
        add_row(*links, id, " id source target type ", properties);
      });
  if (!(out << text)) detail::reject("write_geojson: the stream cannot be written");
}

}  // namespace netrel
