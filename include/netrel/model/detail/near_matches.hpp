#pragma once

#include <algorithm>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <netrel/core/parse.hpp>
#include <netrel/graph/graph.hpp>

namespace netrel::detail {

/// Levenshtein's distance.
inline std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t best = std::min({row[j] + 1, row[j - 1] + 1, diagonal + (c == b[j - 1] ? 0 : 1)});
      diagonal = std::exchange(row[j], best);
    }
  }
  return row.back();
}

/// Up to five vertices with a name that contains `wanted` or is a few typing errors from it, nearest first.
template <std::invocable<vertex_id> Names>
std::vector<vertex_id> near_matches(std::string_view wanted, std::size_t count, Names names_of) {
  constexpr std::size_t compared = 64;
  const std::string key = lower_case(wanted.substr(0, compared));
  const std::size_t tolerated = 2 + key.size() / 4;
  std::vector<std::pair<std::size_t, vertex_id>> ranked;
  for (vertex_id v = 0; v < count; ++v) {
    std::size_t distance = tolerated + 1;
    for (const std::string_view name : names_of(v)) {
      const std::string candidate = lower_case(name.substr(0, compared));
      const bool contains = key.size() > 2 && candidate.find(key) != std::string::npos;
      if (contains) distance = std::min(distance, tolerated);
      if (key.size() <= candidate.size() + tolerated && candidate.size() <= key.size() + tolerated)
        distance = std::min(distance, edit_distance(key, candidate));
    }
    if (distance <= tolerated) ranked.emplace_back(distance, v);
  }
  std::sort(ranked.begin(), ranked.end());
  std::vector<vertex_id> nearest;
  for (std::size_t i = 0; i < std::min<std::size_t>(ranked.size(), 5); ++i)
    nearest.push_back(ranked[i].second);
  return nearest;
}

}  // namespace netrel::detail
