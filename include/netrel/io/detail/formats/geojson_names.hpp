#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <netrel/io/detail/formats/geojson_features.hpp>
#include <netrel/io/detail/tables/node_table.hpp>

// Which properties of a map's features name its nodes.

namespace netrel::detail {

/// Those of the first features, as if they were the header of a table.
inline std::vector<std::string> property_names(const std::vector<map_feature>& features) {
  constexpr std::size_t most = 1000;
  std::vector<std::string> names;
  std::set<std::string, std::less<>> known;
  owned_attributes given;
  for (std::size_t i = 0; i < std::min(features.size(), most); ++i) {
    features[i].read_properties(given);
    for (const attribute& a : given.view()) {
      if (names.size() < most && known.emplace(a.name).second) names.emplace_back(a.name);
    }
  }
  return names;
}

/// One for each feature; empty where it has none.
inline std::vector<std::string> values_of(const std::string& property,
                                          const std::vector<map_feature>& features) {
  std::vector<std::string> values;
  values.reserve(features.size());
  owned_attributes given;
  for (const map_feature& feature : features) {
    feature.read_properties(given);
    const std::string* const value = given.find(property);
    values.emplace_back(value == nullptr ? "" : trim(*value));
  }
  return values;
}

struct point_ids {
  std::string property;  ///< empty if they are the features' own ids
  std::vector<std::string> values;
};

/// The properties that tell the points apart, the likeliest first, and then the features' own ids. Those that
/// every point has come before the rest.
inline std::vector<point_ids> ways_to_name(const std::vector<map_feature>& points, renamings columns) {
  const std::vector<std::string> written = property_names(points);
  const std::vector<std::string> names = renamed_header(written, columns);
  std::vector<point_ids> all;
  for (const std::size_t i : id_columns(names)) all.push_back({written[i], values_of(written[i], points)});
  all.emplace_back();
  for (const map_feature& point : points) all.back().values.push_back(point.id);
  std::vector<point_ids> whole, partial;
  for (point_ids& way : all) {
    std::set<std::string_view> seen;
    const auto repeated = std::find_if(way.values.begin(), way.values.end(), [&](const std::string& id) {
      return !id.empty() && !seen.insert(id).second;
    });
    const bool is_chosen = renamed(way.property, columns) == "id";
    if (repeated != way.values.end() && is_chosen) {
      const map_feature& point = points[static_cast<std::size_t>(repeated - way.values.begin())];
      point.source->fail(point.offset, "the node id ", quote(*repeated), " is used twice");
    }
    if (repeated == way.values.end() && !seen.empty())
      (is_chosen || seen.size() == points.size() ? whole : partial).push_back(std::move(way));
  }
  whole.insert(whole.end(), partial.begin(), partial.end());
  return whole;
}

/// The two properties in which lines name their ends.
inline std::optional<std::array<std::string, 2>> end_properties(const std::vector<map_feature>& lines,
                                                                const read_options& settings) {
  const std::vector<std::string> written = property_names(lines);
  const std::vector<std::string> names = renamed_header(written, settings.column);
  const std::optional<column_pair> found = end_columns(names, end_names::any, settings.ends);
  if (!found) return std::nullopt;
  return std::array{written[found->first], written[found->second]};
}

}  // namespace netrel::detail
