#pragma once

#include <cmath>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/geometry/line_joining.hpp>
#include <netrel/io/detail/meaning/doubts.hpp>
#include <netrel/io/detail/meaning/owned_attributes.hpp>
#include <netrel/io/detail/text/decimal.hpp>
#include <netrel/io/detail/text/json_scanner.hpp>

namespace netrel::detail {

/// An object whose member "features" comes before any "nodes" or "edges".
inline bool is_geojson(std::string_view text) {
  if (!(text = trim(text)).starts_with('{')) return false;
  for (std::size_t at = 0, depth = 0; at < text.size(); ++at) {
    if (text[at] == '{' || text[at] == '[') ++depth;
    if ((text[at] == '}' || text[at] == ']') && --depth == 0) break;
    if (text[at] != '"') continue;
    const std::size_t start = ++at;
    while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
    if (depth > 1 || at >= text.size() || !trim(text.substr(at + 1)).starts_with(':')) continue;
    const std::string_view key = text.substr(start, at - start);
    if (is_one_of(key, " features nodes edges ")) return key == "features";
  }
  return false;
}

struct map_feature {
  const source_text* source;
  std::size_t offset;
  std::optional<std::size_t> properties{};  ///< where they start; they are read when they are needed
  std::string id{};
  std::vector<polyline> parts{};

  void read_properties(owned_attributes& into) const {
    into.clear();
    if (!properties) return;
    json_scanner json(*source, *properties);
    json.for_each_member([&](std::string&& name) {
      const char first = json.peek();
      const std::size_t at = json.offset();
      if (first != '[') return into.add(name, json.take(), at);
      std::string list;  // as of risks
      json.for_each_item([&] { list += (list.empty() ? "" : ",") + json.take(); });
      into.add(name, std::move(list), at);
    });
  }
};

/// The points and lines of GeoJSON's FeatureCollection, by RFC 7946 and with the "crs" of its forerunner.
class feature_collection {
 public:
  std::vector<map_feature> points{};
  std::vector<map_feature> lines{};
  std::vector<map_feature> without_geometry{};
  std::string name{};
  std::string plane{};  ///< the name of the coordinate system, unless that is of degrees
  bool is_on_the_globe = true;
  bool is_in_metres = false;  ///< for sure, as the zones of UTM are
  bool holds_results = false;

  feature_collection(const source_text& source, supervisor& guard, doubts& doubted)
      : source_(source), json_(source), guard_(guard), doubted_(doubted) {
    bool has_features = false;
    json_.for_each_member([&](std::string&& key) {
      has_features = has_features || key == "features";
      holds_results = holds_results || key == "netrel";
      if (key == "features") return json_.for_each_item([this] { read_feature(); });
      if (key == "crs" && json_.peek() == '{') return read_system();
      has_no_system_ = has_no_system_ || key == "crs";
      const std::string value = json_.take();
      if (key == "name") name = value;
    });
    json_.require_end();
    if (!has_features) source.fail(0, R"(the JSON is no FeatureCollection: it has no array "features")");
    settle_system();
  }

 private:
  void read_system() {
    json_.for_each_member([this](std::string&& key) {
      if (key != "properties" || json_.peek() != '{') return void(json_.take());
      json_.for_each_member([this](std::string&&) { plane = json_.take(); });
    });
  }

  /// EPSG keeps the codes from 4000 to 4999 mostly for systems of degrees, and the coordinates tell the rest.
  void settle_system() {
    const unsigned code =
        try_parse_integer<unsigned>(plane.substr(plane.find_last_not_of("0123456789") + 1)).value_or(0);
    const bool is_web_map = code == 3857 || code == 900'913 || code == 3785 || code == 102'100;
    const bool says_degrees = plane.empty() || plane.find("CRS8") != std::string::npos || code / 1000 == 4 ||
                              code == 7844 || code == 6318;
    is_on_the_globe = !has_no_system_ && (is_web_map || says_degrees);
    is_in_metres = code / 100 == 326 || code / 100 == 327 || (code >= 25'828 && code <= 25'838);
    for (std::vector<map_feature>* all : {&points, &lines}) {
      for (map_feature& feature : *all) {
        for (polyline& part : feature.parts) {
          for (position& p : part) {
            if (is_web_map) p = from_web_mercator(p);
            is_on_the_globe = is_on_the_globe && std::abs(p.x) <= 360 && std::abs(p.y) <= 90;
          }
        }
      }
    }
    if (is_on_the_globe || is_web_map) plane.clear();
  }

  void read_feature() {
    if (json_.peek() != '{') source_.fail(json_.offset(), R"("features" must be an array of objects)");
    map_feature feature{&source_, json_.offset()};
    std::string shape;
    bool has_geometry = false;
    json_.for_each_member([&](std::string&& key) {
      has_geometry = has_geometry || key == "geometry";
      if (key == "geometry" && json_.peek() == '{') {
        return json_.for_each_member([&](std::string&& member) {
          if (member == "coordinates" && json_.peek() == '[') {
            if (const std::optional<position> lone = read_coordinates(feature.parts))
              feature.parts.push_back({*lone});
          } else if (std::string value = json_.take(); member == "type") {
            shape = std::move(value);
          }
        });
      }
      if (key == "properties" && json_.peek() == '{') feature.properties = json_.offset();
      if (std::string value = json_.take(); key == "id") feature.id = std::move(value);
    });
    if (!has_geometry) source_.fail(feature.offset, R"(a feature has no member "geometry")");
    keep(std::move(feature), shape);
  }

  void keep(map_feature feature, const std::string& shape) {
    const std::vector<polyline>& parts = feature.parts;
    if (++count_ % 4096 == 0) {
      guard_.report("reading",
                    static_cast<double>(feature.offset) / static_cast<double>(2 * source_.text.size()));
      guard_.require_memory(static_cast<double>(source_.text.size()) + 700.0 * static_cast<double>(count_) +
                                48.0 * static_cast<double>(position_count_),
                            {"reading ", source_.name});
    }
    if (parts.empty() && shape != "GeometryCollection") return without_geometry.push_back(std::move(feature));
    if ((shape == "Point" || shape == "MultiPoint") && parts.size() == 1 && parts[0].size() == 1)
      return points.push_back(std::move(feature));
    if (shape != "LineString" && shape != "MultiLineString")
      return doubted_.add(source_, feature.offset,
                          "a feature that is neither a line nor one point is left out: ", quote(shape));
    for (const polyline& part : parts) {
      if (part.size() < 2) source_.fail(feature.offset, "a line has fewer than two positions");
    }
    lines.push_back(std::move(feature));
  }

  // NOLINTBEGIN(misc-no-recursion): at most `max_nesting` deep
  /// Returns the array if it is a position, whose height is left out. An array of positions goes to `parts`.
  std::optional<position> read_coordinates(std::vector<polyline>& parts) {
    const std::size_t offset = json_.offset();
    polyline inner;
    position own;
    std::size_t axes = 0;
    json_.for_each_item([&] {
      if (json_.peek() == '[') {
        if (const std::optional<position> p = read_coordinates(parts)) inner.push_back(*p);
        return;
      }
      const std::string text = json_.take();
      if (++axes > 2) return;
      constexpr double farthest = 1e12;
      const std::optional<double> value = whole_decimal(text);
      if (!value || std::abs(*value) > farthest) source_.fail(offset, quote(text), " is not a coordinate");
      (axes == 1 ? own.x : own.y) = *value;
    });
    if (axes == 1 || (axes > 0 && !inner.empty())) source_.fail(offset, "a position needs two numbers");
    position_count_ += inner.size();
    if (!inner.empty()) parts.push_back(std::move(inner));
    return axes > 0 ? std::optional(own) : std::nullopt;
  }
  // NOLINTEND(misc-no-recursion)

  const source_text& source_;
  json_scanner json_;
  supervisor& guard_;
  doubts& doubted_;
  std::size_t count_ = 0;
  std::size_t position_count_ = 0;
  bool has_no_system_ = false;  // "crs": null
};

}  // namespace netrel::detail
