#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

#include <netrel/model/network.hpp>

namespace netrel::detail {

inline constexpr double radians_a_degree = std::numbers::pi / 180;
inline constexpr double mean_earth_radius = 6371.0088;  ///< in km

/// In km, on a sphere of the Earth's mean radius.
inline double great_circle(const position& a, const position& b) {
  const auto haversine = [](double degrees) { return std::pow(std::sin(degrees * radians_a_degree / 2), 2); };
  const double chord = haversine(a.y - b.y) + std::cos(a.y * radians_a_degree) *
                                                  std::cos(b.y * radians_a_degree) * haversine(a.x - b.x);
  return 2 * mean_earth_radius * std::asin(std::sqrt(std::min(chord, 1.0)));
}

/// The longitude and latitude of a place on a web map, whose own distances are far too long.
inline position from_web_mercator(position p) {
  constexpr double radius = 6'378'137;
  return {p.x / radius / radians_a_degree, std::atan(std::sinh(p.y / radius)) / radians_a_degree};
}

/// Measures in metres, between longitudes and latitudes or in a plane.
struct surface {
  bool is_globe = true;
  double metres_a_unit = 1;  ///< of a plane

  [[nodiscard]] double distance(position a, position b) const {
    return is_globe ? 1000 * great_circle(a, b) : metres_a_unit * std::hypot(a.x - b.x, a.y - b.y);
  }

  [[nodiscard]] double length(std::span<const position> path) const {
    double sum = 0;
    for (std::size_t i = 1; i < path.size(); ++i) sum += distance(path[i - 1], path[i]);
    return sum;
  }

  /// How far along each axis a place can be that is within so many metres, with room for rounding.
  [[nodiscard]] position margin(position p, double metres) const {
    const double reach =
        1.001 * metres / (is_globe ? 1000 * mean_earth_radius * radians_a_degree : metres_a_unit);
    return {is_globe ? reach / std::cos(std::min(std::abs(p.y) + reach, 90.0) * radians_a_degree) : reach,
            reach};
  }

  /// To the segment as a map draws it: straight in the coordinates.
  [[nodiscard]] double distance_to_segment(position p, position a, position b) const {
    const double squeeze = is_globe ? std::pow(std::cos(p.y * radians_a_degree), 2) : 1;
    const position along{b.x - a.x, b.y - a.y};
    const double square = squeeze * along.x * along.x + along.y * along.y;
    const double share =
        square > 0 ? std::clamp((squeeze * (p.x - a.x) * along.x + (p.y - a.y) * along.y) / square, 0.0, 1.0)
                   : 0;
    return distance(p, {a.x + share * along.x, a.y + share * along.y});
  }
};

}  // namespace netrel::detail
