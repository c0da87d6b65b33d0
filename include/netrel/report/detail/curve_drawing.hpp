#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include <netrel/report/detail/map_labels.hpp>
#include <netrel/report/detail/reliability_findings.hpp>

namespace netrel::detail {

/// A path through points that are evenly spaced in x, without the command that leads to the first. Each slope
/// is the harmonic mean of the chords beside it (Fritsch and Butland), so it has no corners and no overshoot.
inline std::string smooth_path(const std::vector<position>& points) {
  const auto rise_at = [&](std::size_t i) {
    const std::size_t earlier = std::max<std::size_t>(i, 1);
    const std::size_t later = std::min(i + 1, points.size() - 1);
    const double before = points[earlier].y - points[earlier - 1].y;
    const double after = points[later].y - points[later - 1].y;
    return before * after > 0 ? 2 * before * after / (before + after) : 0;
  };
  std::string text = point_text(points[0]);
  for (std::size_t i = 1; i < points.size(); ++i) {
    const position a = points[i - 1];
    const position b = points[i];
    const double third = (b.x - a.x) / 3;
    text += concat('C', point_text({a.x + third, a.y + rise_at(i - 1) / 3}), ' ',
                   point_text({b.x - third, b.y - rise_at(i) / 3}), ' ', point_text(b));
  }
  return text;
}

/// Whether the bounds are within a factor of ten of each other at most of the points short of certain
/// failure.
inline bool band_is_telling(const std::vector<curve_point>& curve) {
  int balance = 0;
  for (const curve_point& p : curve) {
    if (p.unreliability < 0.99) balance += p.upper <= 10 * p.lower ? 1 : -2;
  }
  return balance > 0;
}

/// The unreliability against the links', both on logarithmic scales, perhaps within the band of its bounds.
/// `marked` is the network's own point, if all its links are alike.
inline std::string curve_drawing(const std::vector<curve_point>& curve, bool with_band,
                                 const std::optional<position>& marked) {
  const double first = std::round(std::log10(curve.front().link_down));
  double least = 1;
  for (const curve_point& p : curve) least = p.unreliability > 0 ? std::min(least, p.unreliability) : least;
  const double floor = std::min(-1.0, std::floor(std::log10(least)));
  const auto place = [&](double x, double y) {
    return position{620 - 530 * std::log10(x) / first,
                    15 + 280 * std::clamp(std::log10(std::max(y, 1e-320)) / floor, 0.0, 1.0)};
  };
  const auto tick = [](int power, position at) {
    return concat(
        "<text transform=\"translate(", point_text(at), ")\">",
        power == 0 ? "1" : concat(R"(10<tspan dy="-6" font-size="75%">&#8722;)", -power, "</tspan>"),
        "</text>\n");
  };
  std::string text =
      R"(<svg class="curve" role="img" aria-label="The unreliability of the network against that of its links" viewBox="0 0 640 356">)";
  for (int power = 0; power >= first; power -= static_cast<int>(std::ceil(-first / 8))) {
    const position foot = place(std::pow(10, power), 0);
    text += concat(R"(<path class="grid" d="M)", point_text(foot), "V15\"/>", tick(power, {foot.x, 322}));
  }
  for (int power = 0; power >= floor; power -= static_cast<int>(std::ceil(-floor / 8))) {
    const double y = place(1, std::pow(10, power)).y;
    text += concat(R"(<path class="grid" d="M)", point_text({90, y}), "H620\"/>", tick(power, {58, y + 5}));
  }
  std::vector<position> values;
  std::vector<position> upper;
  std::vector<position> lower;
  for (const curve_point& p : curve) {
    values.push_back(place(p.link_down, p.unreliability));
    upper.push_back(place(p.link_down, p.upper));
    lower.insert(lower.begin(), place(p.link_down, p.lower));
  }
  if (with_band)
    text += concat(R"(<path class="band" d="M)", smooth_path(upper), "L", smooth_path(lower), "Z\"/>\n");
  text += concat(R"(<path class="value" d="M)", smooth_path(values), "\"/>\n");
  if (marked && marked->x >= curve.front().link_down)
    text += concat(R"svg(<circle class="here" r="5" transform="translate()svg",
                   point_text(place(marked->x, marked->y)), ")\"/>\n");
  return text + R"svg(<text x="355" y="349">A link's chance of being down</text>
<text transform="translate(18,165) rotate(-90)">The network's chance</text></svg>
)svg";
}

}  // namespace netrel::detail
