#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/io/detail/text/escape.hpp>
#include <netrel/report/detail/findings.hpp>

namespace netrel::detail {

inline std::string number_text(double value, int digits,
                               std::chars_format format = std::chars_format::general) {
  std::array<char, 400> buffer{};
  return {buffer.data(),
          std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format, digits).ptr};
}

inline std::string point_text(const position& p) {
  return number_text(p.x, 1, std::chars_format::fixed) + ',' + number_text(p.y, 1, std::chars_format::fixed);
}

inline std::string link_name(const network& net, edge e) {
  return escape_markup(net.node_name(e.u)) + " &#8211; " + escape_markup(net.node_name(e.v));
}

/// The network, with each link in one of five classes by its criticality.
class map_drawing {
 public:
  /// The least criticality of the classes 4, 3, 2 and 1, relative to the highest.
  static constexpr std::array<double, 4> class_floors{0.3, 0.03, 0.003, 0.0003};

  map_drawing(const network& net, const report_findings& found)
      : net_(net), found_(found), at_(found.places) {
    const auto [left, right] =
        std::minmax_element(at_.begin(), at_.end(), [](position a, position b) { return a.x < b.x; });
    const auto [bottom, top] =
        std::minmax_element(at_.begin(), at_.end(), [](position a, position b) { return a.y < b.y; });
    const position centre{(left->x + right->x) / 2, (bottom->y + top->y) / 2};
    const double scale =
        1 / std::max({(right->x - left->x) / (width - 2 * margin), (top->y - bottom->y) / 680, 1e-300});
    height_ = std::max(120.0, (top->y - bottom->y) * scale + 70);
    for (position& p : at_)
      p = {width / 2 + (p.x - centre.x) * scale, height_ / 2 - (p.y - centre.y) * scale};
  }

  [[nodiscard]] std::string svg(const buffer<bool>& terminal) const {
    std::string text = concat(
        R"(<svg class="map" role="img" aria-label="The network, with its links coloured by criticality" viewBox="0 0 )",
        width, " ", std::ceil(height_), "\">\n", links());
    for (const link_addition<double>& addition : found_.additions) {
      const edge e{found_.candidates[addition.candidate].u, found_.candidates[addition.candidate].v};
      text += concat(R"(<path class="new" d=")", line(e, 0), "\"><title>Worth adding: ", link_name(net_, e),
                     "</title></path>\n");
    }
    const bool all = std::find(terminal.begin(), terminal.end(), false) == terminal.end();
    for (vertex_id v = 0; v < at_.size(); ++v) {
      const bool stands_out = terminal[v] && !all;
      text += concat("<circle class=\"", stands_out ? "terminal" : "node", "\" transform=\"translate(",
                     point_text(at_[v]), ")\" r=\"", (at_.size() > 150 ? 1.6 : 3.5) + (stands_out ? 3 : 0),
                     "\"><title>", escape_markup(net_.node_name(v)), "</title></circle>\n");
    }
    return text + labels() + "</svg>\n";
  }

 private:
  static constexpr double width = 960;
  static constexpr double margin = 70;

  /// Parallel links bend to alternate sides.
  [[nodiscard]] std::string line(edge e, int earlier_twins) const {
    const position a = at_[std::min(e.u, e.v)];
    const position b = at_[std::max(e.u, e.v)];
    const int lane = earlier_twins % 2 == 0 ? -earlier_twins / 2 : (earlier_twins + 1) / 2;
    const double bend = 10.0 * lane / std::max(1.0, std::hypot(a.x - b.x, a.y - b.y));
    return 'M' + point_text(a) + 'Q' +
           point_text({(a.x + b.x) / 2 + bend * (a.y - b.y), (a.y + b.y) / 2 + bend * (b.x - a.x)}) + ' ' +
           point_text(b);
  }

  /// The most critical last, so that they lie on top.
  [[nodiscard]] std::string links() const {
    std::vector<edge_id> order = found_.by_criticality();
    std::reverse(order.begin(), order.end());
    std::map<std::pair<vertex_id, vertex_id>, int> drawn;
    std::string text;
    for (const edge_id id : order) {
      const edge e = net_.topology.edges()[id];
      const double own = found_.criticality[id];
      const auto level = std::count_if(class_floors.begin(), class_floors.end(), [&](double floor) {
        return own > floor * found_.criticality[order.back()];
      });
      text += concat("<path class=\"link c", level, "\" d=\"", line(e, drawn[std::minmax(e.u, e.v)]++),
                     "\"><title>", link_name(net_, e), ": ", number_text(100 * own, 3), "%</title></path>\n");
    }
    return text;
  }

  /// Names for as many nodes as have room, starting at the most critical links.
  [[nodiscard]] std::string labels() const {
    constexpr std::size_t most = 70;
    std::vector<std::pair<position, double>> placed;
    buffer<bool> tried(at_.size());
    std::string text;
    for (const edge_id id : found_.by_criticality()) {
      for (const vertex_id v : {net_.topology.edges()[id].u, net_.topology.edges()[id].v}) {
        const std::string& name = net_.node_name(v);
        const double half = 3.3 * static_cast<double>(name.size()) + 3;
        if (tried[v] || half > 90 || placed.size() == (at_.size() > 150 ? most / 3 : most)) continue;
        tried[v] = true;
        const position here{std::clamp(at_[v].x, half, width - half), at_[v].y - 7};
        const auto overlaps = [&](const auto& other) {
          return std::abs(other.first.x - here.x) < half + other.second &&
                 std::abs(other.first.y - here.y) < 13;
        };
        if (std::any_of(placed.begin(), placed.end(), overlaps)) continue;
        placed.emplace_back(here, half);
        text +=
            "<text transform=\"translate(" + point_text(here) + ")\">" + escape_markup(name) + "</text>\n";
      }
    }
    return text;
  }

  const network& net_;
  const report_findings& found_;
  std::vector<position> at_;
  double height_;
};

/// The unreliability against the links', both on logarithmic scales, within the band of its bounds.
/// `marked` is the network's own point, if all its links are alike.
inline std::string curve_drawing(const std::vector<curve_point>& curve,
                                 const std::optional<position>& marked) {
  const double first = std::round(std::log10(curve.front().link_down));
  double least = 1;
  for (const curve_point& p : curve) least = p.unreliability > 0 ? std::min(least, p.unreliability) : least;
  const double floor = std::min(-1.0, std::floor(std::log10(least)));
  const auto place = [&](double x, double y) {
    return position{930 - 850 * std::log10(x) / first,
                    15 + 330 * std::clamp(std::log10(std::max(y, 1e-320)) / floor, 0.0, 1.0)};
  };
  const auto tick = [](int power) {
    return power == 0 ? std::string("1")
                      : concat("10<tspan dy=\"-6\" font-size=\"11\">&#8722;", -power, "</tspan>");
  };
  std::string text =
      R"(<svg class="curve" role="img" aria-label="The unreliability of the network against that of its links" viewBox="0 0 960 400">)";
  for (int power = 0; power >= first; --power) {
    const position foot = place(std::pow(10, power), 0);
    text +=
        concat(R"(<path class="grid" d="M)", point_text(foot), R"svg(V15"/><text transform="translate()svg",
               point_text({foot.x, 368}), ")\">", tick(power), "</text>\n");
  }
  for (int power = 0; power >= floor; power -= static_cast<int>(std::ceil(-floor / 8))) {
    const double y = place(1, std::pow(10, power)).y;
    text += concat(R"(<path class="grid" d="M)", point_text({80, y}),
                   R"svg(H930"/><text transform="translate()svg", point_text({54, y + 5}), ")\">",
                   tick(power), "</text>\n");
  }
  std::string values;
  std::string band;
  for (const curve_point& p : curve) {
    values += ' ' + point_text(place(p.link_down, p.unreliability));
    band =
        point_text(place(p.link_down, p.lower)) + ' ' + band + ' ' + point_text(place(p.link_down, p.upper));
  }
  text += R"(<polygon class="band" points=")" + band + R"("/><polyline class="value" points=")" + values +
          "\"/>\n";
  if (marked && marked->x >= curve.front().link_down)
    text += R"svg(<circle class="here" r="6" transform="translate()svg" +
            point_text(place(marked->x, marked->y)) + ")\"/>\n";
  return text + R"svg(<text x="505" y="394">A link's chance of being down</text>
<text transform="translate(16,180) rotate(-90)">The network's chance of being down</text></svg>
)svg";
}

}  // namespace netrel::detail
