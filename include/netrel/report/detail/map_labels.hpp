#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <string>
#include <vector>

#include <netrel/report/detail/wording.hpp>

namespace netrel::detail {

/// Fine enough for the closest zoom.
inline std::string point_text(const position& p) {
  return number_text(p.x, 2, std::chars_format::fixed) + ',' + number_text(p.y, 2, std::chars_format::fixed);
}

/// Knows where a map has ink, and puts labels where it has none.
class label_placer {
 public:
  label_placer(double width, double height)
      : columns_(cell_of(width)),
        rows_(cell_of(height)),
        cells_(static_cast<std::size_t>(columns_ * rows_)) {}

  void add_line(position a, position b) {
    for (const std::size_t i : cells_along(a, b)) cells_[i] = std::max(cells_[i], ink::drawing);
  }

  void add_spot(position centre, double radius) {
    for (const std::size_t i : cells_around(centre, {radius, radius})) cells_[i] = ink::drawing;
  }

  /// The name as near to `spot` as there is room, with a leader if that is not beside it; or nothing.
  [[nodiscard]] std::string place(const std::string& name, position spot, double font_size) {
    // The type has a fixed pitch, so the width is known. A script of three bytes a letter may take two
    // places.
    double places = 0;
    for (const char c : name) {
      const auto byte = static_cast<unsigned char>(c);
      places += byte >= 0xE0 ? 2 : (byte & 0xC0U) == 0x80 ? 0 : 1;
    }
    const position half{0.31 * font_size * places + 1, 0.6 * font_size};
    for (const double gap : {12.0, 17.0, 30.0, 46.0, 66.0, 90.0, 120.0}) {
      for (const int sixteenths : {12, 4, 0, 8, 14, 10, 2, 6, 13, 11, 3, 5, 15, 9, 1, 7}) {
        const double angle = sixteenths * std::numbers::pi / 8;
        const position way{std::cos(angle), std::sin(angle)};
        const position foot{spot.x + gap * way.x, spot.y + gap * way.y};
        const position centre{foot.x + half.x * std::clamp(2 * way.x, -1.0, 1.0),
                              foot.y + half.y * std::clamp(2 * way.y, -1.0, 1.0)};
        const std::vector<std::size_t> box = cells_around(centre, half);
        const position start{spot.x + 6 * way.x, spot.y + 6 * way.y};
        const std::vector<std::size_t> leader = cells_along(start, foot);
        if (box.empty() || holds(box, ink::drawing) || holds(leader, ink::label)) continue;
        add_line(start, foot);
        for (const std::size_t i : box) cells_[i] = ink::label;
        return concat(gap > 12 ? concat("<path d=\"M", point_text(start), "L", point_text(foot), "\"/>") : "",
                      "<text transform=\"translate(", point_text({centre.x, centre.y + 0.34 * font_size}),
                      ")\">", escape_markup(name), "</text>\n");
      }
    }
    return "";
  }

 private:
  enum class ink : std::uint8_t { blank, drawing, label };

  static int cell_of(double coordinate) { return static_cast<int>(std::floor(coordinate / 2)); }

  /// None if the box leaves the map.
  [[nodiscard]] std::vector<std::size_t> cells_around(position centre, position half) const {
    const int left = cell_of(centre.x - half.x);
    const int right = cell_of(centre.x + half.x);
    const int top = cell_of(centre.y - half.y);
    const int bottom = cell_of(centre.y + half.y);
    std::vector<std::size_t> found;
    if (left < 0 || top < 0 || right >= columns_ || bottom >= rows_) return found;
    for (int y = top; y <= bottom; ++y) {
      for (int i = y * columns_ + left; i <= y * columns_ + right; ++i)
        found.push_back(static_cast<std::size_t>(i));
    }
    return found;
  }

  [[nodiscard]] std::vector<std::size_t> cells_along(position a, position b) const {
    const int steps = 1 + cell_of(std::hypot(b.x - a.x, b.y - a.y));
    std::vector<std::size_t> found;
    for (int i = 0; i <= steps; ++i) {
      const position p{a.x + (b.x - a.x) * i / steps, a.y + (b.y - a.y) * i / steps};
      for (const std::size_t cell : cells_around(p, {1.5, 1.5})) found.push_back(cell);
    }
    return found;
  }

  [[nodiscard]] bool holds(const std::vector<std::size_t>& cells, ink least) const {
    return std::any_of(cells.begin(), cells.end(), [&](std::size_t i) { return cells_[i] >= least; });
  }

  int columns_;
  int rows_;
  std::vector<ink> cells_;
};

}  // namespace netrel::detail
