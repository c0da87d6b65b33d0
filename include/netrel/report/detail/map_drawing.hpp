#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <string>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/report/detail/colour_scale.hpp>
#include <netrel/report/detail/device_marks.hpp>
#include <netrel/report/detail/layout.hpp>
#include <netrel/report/detail/map_labels.hpp>

namespace netrel::detail {

/// Past so many nodes, a map has small marks and few names.
inline constexpr std::size_t most_nodes_of_a_small_map = 150;

/// The classes s0 and so on of the style.
inline constexpr std::size_t section_colours = 6;

/// What a map shows besides the network. Any of it may be empty.
struct map_content {
  colour_scale links{};
  colour_scale nodes{};
  std::vector<vertex_id> sources{};
  std::vector<vertex_id> terminals{};
  std::vector<edge> new_links{};
  std::vector<edge> at_risk{};     ///< members of the shared risks that matter; a node is a loop
  std::vector<vertex_id> named{};  ///< those whose names matter most come first
  std::vector<int> sections{};     ///< a colour for each link and then each node, in place of the scales
  std::vector<named_device> devices{};
  std::vector<named_device> new_devices{};
};

class map_drawing {
 public:
  map_drawing(const network& net, std::vector<position> places, map_content content)
      : net_(net),
        shown_(std::move(content)),
        at_(std::move(places)),
        is_small_(at_.size() <= most_nodes_of_a_small_map) {
    const auto [left, right] =
        std::minmax_element(at_.begin(), at_.end(), [](position a, position b) { return a.x < b.x; });
    const auto [bottom, top] =
        std::minmax_element(at_.begin(), at_.end(), [](position a, position b) { return a.y < b.y; });
    const position centre{(left->x + right->x) / 2, (bottom->y + top->y) / 2};
    const double tallest = at_.size() <= 40 ? 440 : 720;
    const double scale =
        1 / std::max({(right->x - left->x) / (width - 2 * margin), (top->y - bottom->y) / tallest, 1e-300});
    height_ = std::ceil(std::max(120.0, (top->y - bottom->y) * scale + 70));
    for (position& p : at_)
      p = {width / 2 + (p.x - centre.x) * scale, height_ / 2 - (p.y - centre.y) * scale};
    middles_ = middles();
  }

  /// The map with its key. It has two sets of names, since one that suits a desk is too small on a phone.
  [[nodiscard]] std::string figure(const std::string& description) const {
    label_placer room(width, height_);
    std::string text = concat("<figure><svg class=\"map", is_small_ ? "" : " crowded",
                              shown_.sections.empty() ? "" : " sectioned", R"(" role="img" aria-label=")",
                              description, "\" viewBox=\"0 0 ", width, " ", height_, "\">\n");
    for (const edge& e : shown_.at_risk) {
      text += concat(R"(<path class="risk" d=")", line(e, middle_of(e, 0), room), "\"/>\n");
      room.add_spot(middle_of(e, 0), 8);
    }
    text += links(room);
    // In a crowd, the nodes would hide the new links.
    text += is_small_ ? new_links(room) : nodes(room);
    text += is_small_ ? nodes(room) : new_links(room);
    text += devices(shown_.devices, false, room) + devices(shown_.new_devices, true, room);
    return concat(text, labels(room, "wide", 12, is_small_ ? 70 : 16),
                  labels(room, "narrow", 27, is_small_ ? 14 : 5), "</svg>\n", shown_.nodes.key("dot n"),
                  shown_.links.key("c"), key_of_marks(), "</figure>\n");
  }

 private:
  static constexpr double width = 960;
  static constexpr double margin = 70;

  /// The worst last, so that they lie on top.
  static std::vector<std::uint32_t> drawing_order(const colour_scale& scale, std::size_t count) {
    std::vector<std::uint32_t> order(count);
    std::iota(order.begin(), order.end(), 0);
    sort_stably(order,
                [&](std::uint32_t a, std::uint32_t b) { return scale.class_of(a) < scale.class_of(b); });
    return order;
  }

  /// Half way along a link. Parallel links bend to alternate sides.
  [[nodiscard]] position middle_of(edge e, int earlier_twins) const {
    const position a = at_[std::min(e.u, e.v)];
    const position b = at_[std::max(e.u, e.v)];
    const int lane = earlier_twins % 2 == 0 ? -earlier_twins / 2 : (earlier_twins + 1) / 2;
    const double length = std::max(1.0, std::hypot(a.x - b.x, a.y - b.y));
    const double bend = std::min(8.0, length / 4) * lane / length;
    return {(a.x + b.x) / 2 + bend * (a.y - b.y), (a.y + b.y) / 2 + bend * (b.x - a.x)};
  }

  std::string line(edge e, position middle, label_placer& room) const {
    const position a = at_[e.u];
    const position b = at_[e.v];
    room.add_line(a, middle);
    room.add_line(middle, b);
    return concat('M', point_text(a), 'Q',
                  point_text({2 * middle.x - (a.x + b.x) / 2, 2 * middle.y - (a.y + b.y) / 2}), ' ',
                  point_text(b));
  }

  std::string arrow(edge e, position middle, label_placer& room) const {
    const double degrees =
        std::atan2(at_[e.v].y - at_[e.u].y, at_[e.v].x - at_[e.u].x) * 180 / std::numbers::pi;
    room.add_spot(middle, is_small_ ? 6 : 4);
    return concat(R"(<path class="arrow" d=")", is_small_ ? "M7,0L-5,5V-5Z" : "M4,0L-3,3V-3Z",
                  "\" transform=\"translate(", point_text(middle), ") rotate(", std::round(degrees),
                  ")\"/>\n");
  }

  /// Of each link.
  [[nodiscard]] std::vector<position> middles() const {
    std::map<std::pair<vertex_id, vertex_id>, int> drawn;
    std::vector<position> all;
    for (const edge& e : net_.topology.edges()) all.push_back(middle_of(e, drawn[std::minmax(e.u, e.v)]++));
    return all;
  }

  [[nodiscard]] std::string colour_of(std::size_t element, const char* scale, int level) const {
    return shown_.sections.empty() ? concat(scale, level) : concat('s', shown_.sections[element]);
  }

  /// Each stands on its link, near its node. A crowded map hides the present ones until it is zoomed, unless
  /// it is of sections.
  std::string devices(const std::vector<named_device>& some, bool are_new, label_placer& room) const {
    std::string text;
    for (const named_device& one : some) {
      const position from = at_[one.node];
      const position way{middles_[one.link].x - from.x, middles_[one.link].y - from.y};
      const auto [u, v] = net_.topology.edges()[one.link];
      const position to = at_[u ^ v ^ one.node];
      const double t = std::min(0.27, 10 / std::max(1.0, std::hypot(way.x, way.y)));
      const double bulge = 4 * t * (1 - t);  // of a link that bends round its twin
      const position place{from.x + t * (to.x - from.x) + bulge * (way.x - (to.x - from.x) / 2),
                           from.y + t * (to.y - from.y) + bulge * (way.y - (to.y - from.y) / 2)};
      const std::string degrees =
          number_text(std::round(std::atan2(way.y, way.x) * 180 / std::numbers::pi), 3);
      const std::string at_place =
          concat("\" transform=\"translate(", point_text(place), ") rotate(", degrees, ")");
      if (is_small_ || are_new) room.add_spot(place, are_new ? 12 : 6);
      text += concat("<path class=\"device", one.is_tie ? " tie" : "", are_new ? " proposed" : "", "\" d=\"",
                     mark_of(one.kind).outline, at_place, is_small_ || are_new ? "" : " scale(.4)",
                     "\"><title>", are_new ? "Worth adding: " : "", escape_markup(one.kind), " at ",
                     node_text(net_, one.node), ", on ", ends_text(net_, one.link), "</title></path>\n");
      if (are_new)
        text +=
            concat(R"(<path class="ring" d="M-11,0a11,11 0 0 0 22,0a11,11 0 0 0-22,0)", at_place, "\"/>\n");
    }
    return text;
  }

  std::string links(label_placer& room) const {
    std::string text;
    std::string arrows;
    for (const edge_id id : drawing_order(shown_.links, net_.topology.edge_count())) {
      const edge e = net_.topology.edges()[id];
      const position middle = middles_[id];
      text += concat("<path class=\"link ", colour_of(id, "c", shown_.links.class_of(id)), "\" d=\"",
                     line(e, middle, room), "\" data-link=\"", id, "\"><title>", ends_text(net_, id),
                     shown_.links.remark(id), "</title></path>\n");
      if (net_.topology.is_one_way(id)) arrows += arrow(e, middle, room);
    }
    return text + arrows;
  }

  /// One that is too short to be seen gets a ring.
  std::string new_links(label_placer& room) const {
    std::string text;
    for (const edge& e : shown_.new_links) {
      int twins = 0;
      for (const edge& old : net_.topology.edges()) twins += old == e || old == edge{e.v, e.u} ? 1 : 0;
      const position middle = middle_of(e, twins);
      const std::string title = concat("<title>Worth adding: ", ends_text(net_, e), "</title></path>\n");
      text += concat(R"(<path class="new" d=")", line(e, middle, room), "\">", title);
      if (std::hypot(at_[e.u].x - at_[e.v].x, at_[e.u].y - at_[e.v].y) > 25) continue;
      room.add_spot(middle, 16);
      text +=
          concat(R"(<path class="ring" d="M-15,0a15,15 0 0 0 30,0a15,15 0 0 0-30,0" transform="translate()",
                 point_text(middle), ")\">", title);
    }
    return text;
  }

  std::string nodes(label_placer& room) const {
    buffer<bool> is_terminal(at_.size());
    for (const vertex_id v : shown_.terminals) is_terminal[v] = true;
    std::string squares;
    for (const vertex_id v : shown_.sources) {
      const double half = is_small_ ? 8.5 : shown_.sources.size() > 50 ? 2.5 : 4;
      room.add_spot(at_[v], half);
      squares += concat(R"(<path class="source" d="M)", point_text({-half, -half}), "h", 2 * half, "v",
                        2 * half, "h-", 2 * half, "Z\" transform=\"translate(", point_text(at_[v]),
                        ")\"><title>Source: ", node_text(net_, v), "</title></path>\n");
    }
    std::string text;
    for (const vertex_id v : drawing_order(shown_.nodes, at_.size())) {
      const int level = shown_.nodes.class_of(v);
      const double plain = is_small_ ? 3.5 : 1.1;
      const double coloured = is_small_ ? 4.5 + 0.6 * level : 1.2 + 0.65 * level;
      const double radius = is_terminal[v] ? plain + 3 : shown_.nodes.empty() ? plain : coloured;
      const std::string style = shown_.nodes.empty() && shown_.sections.empty() && is_small_
                                    ? "node"
                                    : "node " + colour_of(net_.topology.edge_count() + v, "n", level);
      room.add_spot(at_[v], radius);
      text += concat("<circle class=\"", is_terminal[v] ? "terminal" : style, "\" transform=\"translate(",
                     point_text(at_[v]), ")\" r=\"", radius, "\" data-node=\"", v, "\"><title>",
                     node_text(net_, v), shown_.nodes.remark(v), "</title></circle>\n");
    }
    // A large square frames its node, and a small one would be lost under the others.
    return is_small_ ? squares + text : text + squares;
  }

  /// Names for as many nodes as have room. On a crowded map, one is enough for a neighbourhood.
  [[nodiscard]] std::string labels(label_placer room, const char* style, double font_size,
                                   std::size_t most) const {
    std::vector<vertex_id> wanted = shown_.named;
    for (vertex_id v = 0; is_small_ && v < at_.size(); ++v) wanted.push_back(v);
    wanted.resize(std::min<std::size_t>(wanted.size(), is_small_ ? 1000 : 120));
    std::vector<vertex_id> placed;
    std::string text;
    for (const vertex_id v : wanted) {
      const auto is_near = [&](vertex_id w) {
        return w == v ||
               (at_.size() > 40 && std::hypot(at_[v].x - at_[w].x, at_[v].y - at_[w].y) < 2 * font_size);
      };
      if (placed.size() == most || net_.node_name(v).size() > 60 ||
          std::any_of(placed.begin(), placed.end(), is_near))
        continue;
      const std::string label = room.place(net_.node_name(v), at_[v], font_size);
      if (!label.empty()) placed.push_back(v);
      text += label;
    }
    return concat("<g class=\"", style, "\" font-size=\"", font_size, "\">", text, "</g>\n");
  }

  [[nodiscard]] std::string key_of_marks() const {
    return concat(
        "<p class=\"key\">", shown_.sources.empty() ? "" : R"(<span><i class="source"></i> source</span> )",
        net_.topology.has_one_way_edges() ? "<span>&#9658; one-way link</span> " : "",
        shown_.at_risk.empty() ? "" : R"(<span><i class="risk"></i> in a risk that matters</span> )",
        shown_.new_links.empty() ? "" : R"(<span><i class="new"></i> worth adding</span> )",
        key_of_devices(shown_.devices, shown_.new_devices, !is_small_ && shown_.sections.empty()),
        shown_.sections.empty() ? "" : "Each stretch of one colour is a section. ",
        has_map(net_) ? "Nodes stand at the file's coordinates."
                      : "The file has no coordinates, so the layout is schematic.",
        "</p>");
  }

  const network& net_;
  map_content shown_;
  std::vector<position> at_;
  std::vector<position> middles_;
  bool is_small_;
  double height_;
};

/// The ends of these links, in their order.
inline std::vector<vertex_id> ends_of_links(const graph<>& g, const std::vector<edge_id>& links) {
  std::vector<vertex_id> ends;
  for (const edge_id id : links) ends.insert(ends.end(), {g.edges()[id].u, g.edges()[id].v});
  return ends;
}

}  // namespace netrel::detail
