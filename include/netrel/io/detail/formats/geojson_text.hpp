#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include <netrel/core/detail/function_ref.hpp>
#include <netrel/io/detail/meaning/written_attributes.hpp>

namespace netrel::detail {

inline void require_coordinates(const network& net) {
  if (std::none_of(net.positions.begin(), net.positions.end(),
                   [](const auto& place) { return place.has_value(); }))
    reject(
        "GeoJSON needs coordinates, and no node has any; give {.nodes} a table with `longitude` and "
        "`latitude`");
}

/// Adds `,"name":` to the members of an object.
inline std::string& add_member(std::string_view name, std::string& out) {
  append_json_string(name, out += ',');
  return out += ':';
}

inline std::string geometry_text(const char* type, const std::vector<std::optional<position>>& places) {
  std::string list;
  for (const std::optional<position>& place : places) {
    if (!place) return "null";
    list += concat(list.empty() ? "[" : ",[", real_text(place->x), ',', real_text(place->y), ']');
  }
  return concat(R"({"type":")", type, R"(","coordinates":)", places.size() == 1 ? list : '[' + list + ']',
                '}');
}

/// A point for each node and a line for each link, one a line. The two functions add more properties, and
/// `members` are more of the collection's own, each with `add_member`.
inline std::string feature_collection_text(const network& net, const std::string& members,
                                           function_ref<void(vertex_id, std::string&)> add_of_node,
                                           function_ref<void(edge_id, std::string&)> add_of_link) {
  require_coordinates(net);
  std::string text = R"({"type":"FeatureCollection")";
  if (!net.name.empty()) append_json_string(net.name, add_member("name", text));
  if (const std::string& system = net.internal.coordinate_system; !system.empty()) {
    append_json_string(system, text += R"(,"crs":{"type":"name","properties":{"name":)");
    text += "}}";
  } else if (!net.internal.is_on_the_globe) {
    text += R"(,"crs":null)";  // or else a drawing's coordinates would be read as degrees
  }
  text += members + R"(,"features":[)";
  const auto start = [&](const std::string& geometry, const char* key, vertex_id v) {
    text += concat(text.ends_with('[') ? "\n" : ",\n", R"({"type":"Feature","geometry":)", geometry,
                   R"(,"properties":{")", key, "\":");
    append_json_string(net.topology.label(v), text);
  };
  for (vertex_id v = 0; v < net.topology.vertex_count(); ++v) {
    start(geometry_text("Point", {entry_or_empty(net.positions, v)}), "id", v);
    if (net.node_name(v) != net.topology.label(v))
      append_json_string(net.node_name(v), add_member("label", text));
    add_of_node(v, text);
    text += "}}";
  }
  for (edge_id id = 0; id < net.topology.edge_count(); ++id) {
    const auto [u, v] = net.topology.edges()[id];
    const std::vector<position>& bends = entry_or_empty(net.link_routes, id);
    std::vector<std::optional<position>> places{entry_or_empty(net.positions, u)};
    places.insert(places.end(), bends.begin(), bends.end());
    places.push_back(entry_or_empty(net.positions, v));
    start(geometry_text("LineString", places), "source", u);
    append_json_string(net.topology.label(v), add_member("target", text));
    add_of_link(id, text);
    text += "}}";
  }
  return text + "\n]}\n";
}

inline std::string geojson_text(const network& net) {
  for (vertex_id v = 0; v < net.topology.vertex_count(); ++v) {
    if (const std::string& id = net.topology.label(v); trim(id) != id || !is_utf8(id))
      reject("GeoJSON cannot hold the node id ", quote(id), "; write GML or GraphML");
  }
  const auto add_all = [](const std::vector<written_attribute>& all, std::string& out) {
    for (const written_attribute& a : all)
      a.is_number ? void(add_member(a.name, out) += a.value)
                  : append_json_string(a.value, add_member(a.name, out));
  };
  const std::vector<std::vector<written_attribute>> nodes = node_attributes(net);
  return feature_collection_text(
      net, "", [&](vertex_id v, std::string& out) { add_all(nodes[v], out); },
      [&](edge_id id, std::string& out) { add_all(link_attributes(net, id), out); });
}

}  // namespace netrel::detail
