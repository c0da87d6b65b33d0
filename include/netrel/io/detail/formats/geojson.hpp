#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/core/detail/sort_stably.hpp>
#include <netrel/io/detail/formats/geojson_names.hpp>
#include <netrel/io/detail/text/escape.hpp>

namespace netrel::detail {

/// Lines are links and points are nodes. Ends meet where they are drawn together, unless the lines'
/// properties name the points at which they end.
class geojson_reader {
 public:
  explicit geojson_reader(const reading& job)
      : job_(job),
        builder_(job, network_builder::nodes::declared),
        map_(job.source, job.guard, builder_.doubted()) {}

  void read() {
    if (job_.points != nullptr) take_points_of(*job_.points);
    builder_.result().name = map_.name;
    settle_ground();
    ends_ = end_properties(map_.lines.empty() ? map_.without_geometry : map_.lines, job_.settings);
    if (!ends_ && !job_.settings.ends.empty())
      reject(job_.source.name, ": no line has the properties ", listed_names(job_.settings.ends),
             " that {.ends} names");
    sort_out_unplaced();
    if (map_.lines.empty())
      reject(job_.source.name,
             ": the file has no lines; {.nodes} takes a file of points beside one of lines");
    for (std::size_t end = 0; ends_ && end < 2; ++end)
      end_ids_.at(end) = values_of(ends_->at(end), map_.lines);
    choose_point_ids() ? join_by_names() : join_by_distance();
    describe_points();
    add_links();
    job_.deliver(builder_);
  }

 private:
  /// One link: a feature, or a part of one that touches no other.
  struct strand {
    std::size_t feature;
    edge ends;
  };

  void take_points_of(const source_text& file) {
    feature_collection other(file, job_.guard, builder_.doubted());
    if (other.is_on_the_globe != map_.is_on_the_globe || other.plane != map_.plane)
      reject(file.name, ": the points are not in the coordinate system of ", job_.source.name);
    if (other.points.empty() || !other.lines.empty())
      reject(file.name, ": {.nodes} needs a file with points, and no lines");
    if (!map_.points.empty())
      builder_.doubt(doubts::whole_file, "the points of {.nodes} replace the file's own");
    map_.points = std::move(other.points);
    map_.holds_results = map_.holds_results || other.holds_results;
  }

  void settle_ground() {
    const read_options& settings = job_.settings;
    if (settings.snap && *settings.snap < 0) reject("{.snap} must be 0 or more");
    if (settings.snap) snap_ = from_rational<double>(*settings.snap);
    network_internals& own = builder_.result().internal;
    own.is_on_the_globe = ground_.is_globe = map_.is_on_the_globe;
    own.coordinate_system = map_.plane;
    if (ground_.is_globe) return;
    ground_.metres_a_unit =
        1000 *
        from_rational<double>(kilometres_in(lower_case(settings.length_unit)).value_or(rational(1, 1000)));
    if (settings.length_unit.empty() && !map_.is_in_metres)
      builder_.doubt(doubts::whole_file,
                     "the coordinates are no longitudes and latitudes, and are taken to be in metres; "
                     "{.length_unit} says otherwise");
  }

  /// A feature without a geometry can still be a link that names its ends, or a node that they name.
  void sort_out_unplaced() {
    if (map_.without_geometry.empty()) return;
    owned_attributes given;
    const auto has = [&](const std::string& name) {
      return given.find(name) != nullptr && !given.find(name)->empty();
    };
    for (map_feature& feature : map_.without_geometry) {
      feature.read_properties(given);
      (ends_ && has(ends_->at(0)) && has(ends_->at(1)) ? map_.lines : map_.points)
          .push_back(std::move(feature));
    }
    for (std::vector<map_feature>* all : {&map_.points, &map_.lines}) {
      sort_stably(*all, [](const map_feature& a, const map_feature& b) { return a.offset < b.offset; });
    }
  }

  /// Returns whether the lines' properties say how they are joined.
  bool choose_point_ids() {
    std::vector<point_ids> ways = ways_to_name(map_.points, job_.settings.column);
    const auto names_all_ends = [this](const point_ids& way) {
      const std::set<std::string_view> known(way.values.begin(), way.values.end());
      const auto is_known = [&](const std::string& id) { return !id.empty() && known.contains(id); };
      return ends_ && std::all_of(end_ids_[0].begin(), end_ids_[0].end(), is_known) &&
             std::all_of(end_ids_[1].begin(), end_ids_[1].end(), is_known);
    };
    const auto fitting = std::find_if(ways.begin(), ways.end(), names_all_ends);
    const bool is_by_names = !job_.settings.ends.empty() || (fitting != ways.end() && !job_.settings.snap);
    if (is_by_names && job_.settings.snap) reject("join the lines by {.ends} or by {.snap}, not both");
    if (!ways.empty()) ids_ = std::move(fitting != ways.end() ? *fitting : ways[0]);
    ids_.values.resize(map_.points.size());
    return is_by_names;
  }

  void join_by_names() {
    builder_.assume("ends",
                    concat("as ", quote(ends_.value()[0]), " and ", quote(ends_.value()[1]), " name them"));
    for (std::size_t i = 0; i < map_.points.size(); ++i) {
      const map_feature& point = map_.points[i];
      if (ids_.values[i].empty() && !point.parts.empty())
        point.source->fail(point.offset,
                           "a point has no id of its own for the lines to name; {.column} NAME=id gives one");
      point_nodes_.push_back(
          ids_.values[i].empty()
              ? none
              : node_named(ids_.values[i], point.parts.empty() ? nullptr : point.parts[0].data()));
    }
    for (std::size_t i = 0; i < map_.lines.size(); ++i) {
      const map_feature& line = map_.lines[i];
      if (end_ids_[0][i].empty() || end_ids_[1][i].empty())
        job_.source.fail(line.offset, "a line does not name both of its ends");
      polyline& path = paths_.emplace_back();
      lengths_.push_back(0);
      for (const polyline& part : chained(line.parts, ground_, snap_)) {
        path.insert(path.end(), part.begin(), part.end());
        lengths_.back() += ground_.length(part);
      }
      const vertex_id u = node_named(end_ids_[0][i], path.empty() ? nullptr : &path.front());
      const vertex_id v = node_named(end_ids_[1][i], path.empty() ? nullptr : &path.back());
      strands_.push_back({i, {u, v}});
      const std::optional<position>& start = builder_.result().positions[u];
      if (start && !path.empty() &&
          ground_.distance(*start, path.back()) < ground_.distance(*start, path.front()))
        std::reverse(path.begin(), path.end());
    }
  }

  /// The first place that a node is given is its own.
  vertex_id node_named(const std::string& id, const position* place) {
    const std::optional<vertex_id> known = builder_.find_node(id);
    const vertex_id v = known ? *known : builder_.add_node(id, {}, 0);
    std::vector<std::optional<position>>& all = builder_.result().positions;
    if (!known) all.emplace_back();
    if (place != nullptr && !all[v]) all[v] = *place;
    return v;
  }

  void join_by_distance() {
    builder_.assume("ends", concat("joined where they are within ", snap_, " m"));
    std::vector<position> places;
    for (const map_feature& point : map_.points) {
      if (!point.parts.empty()) places.push_back(point.parts[0][0]);
    }
    const std::size_t first_end = places.size();
    for (std::size_t i = 0; i < map_.lines.size(); ++i) {
      std::vector<polyline> chains = chained(std::move(map_.lines[i].parts), ground_, snap_);
      if (chains.empty()) leave_out(map_.lines[i]);
      if (chains.size() > 1)
        builder_.doubt(
            map_.lines[i].offset,
            "a line has parts that do not follow on from each other, and each is a link of its own");
      for (polyline& chain : chains) {
        places.insert(places.end(), {chain.front(), chain.back()});
        strands_.push_back({i, {}});
        lengths_.push_back(ground_.length(chain));
        paths_.push_back(std::move(chain));
      }
    }
    const std::vector<vertex_id> nodes = nodes_of_places(places, ground_, snap_, job_.guard);
    std::vector<position> centres;
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (nodes[i] == centres.size()) centres.push_back(places[i]);
    }
    for (std::size_t next = 0; const map_feature& point : map_.points)
      point_nodes_.push_back(point.parts.empty() ? none : nodes[next++]);
    for (std::size_t i = 0; i < strands_.size(); ++i)
      strands_[i].ends = {nodes[first_end + 2 * i], nodes[first_end + 2 * i + 1]};
    add_nodes(centres);
    doubt_near_misses(centres);
  }

  void leave_out(const map_feature& feature) {
    builder_.doubted().add(*feature.source, feature.offset, "a feature without a geometry is left out");
  }

  /// A node is named by its point, by the lines that end at it, or else by its coordinates.
  void add_nodes(const std::vector<position>& centres) {
    std::vector<std::string> names = names_from_lines(centres.size());
    for (std::size_t i = map_.points.size(); i-- > 0;) {
      if (point_nodes_[i] != none && !ids_.values[i].empty()) names[point_nodes_[i]] = ids_.values[i];
    }
    const auto shortest = [](double x) {
      const std::string text = real_text(x);
      return text.ends_with(".0") ? text.substr(0, text.size() - 2) : text;
    };
    for (vertex_id v = 0; v < centres.size(); ++v) {
      const std::string place = shortest(centres[v].x) + ' ' + shortest(centres[v].y);
      builder_.add_node(
          names[v].empty() ? place : (builder_.find_node(names[v]) ? names[v] + ' ' + place : names[v]), {},
          0);
      builder_.result().positions.emplace_back(centres[v]);
    }
  }

  /// All are empty unless the properties and the drawing agree.
  std::vector<std::string> names_from_lines(std::size_t count) {
    std::vector<std::string> names(count);
    std::map<std::string, vertex_id, std::less<>> places;
    for (std::size_t i = 0; ends_ && i < 2 * strands_.size(); ++i) {
      const strand& link = strands_[i / 2];
      const std::string& name = end_ids_.at(i % 2)[link.feature];
      const vertex_id v = i % 2 == 0 ? link.ends.u : link.ends.v;
      if (name.empty()) continue;
      if (names[v].empty()) names[v] = name;
      if (names[v] == name && places.try_emplace(name, v).first->second == v) continue;
      builder_.doubt(map_.lines[link.feature].offset,
                     "the lines are joined as they are drawn, though their properties differ: ",
                     listed_names({ends_->begin(), ends_->end()}), "; {.ends} joins them by those");
      ends_.reset();
      names.assign(count, "");
    }
    return names;
  }

  void doubt_near_misses(const std::vector<position>& centres) {
    const auto name = [this](vertex_id v) { return quote(builder_.result().topology.label(v)); };
    std::vector<edge> links;
    std::vector<bool> is_linked(centres.size());
    for (std::size_t i = 0; i < strands_.size(); ++i) {
      const auto [u, v] = links.emplace_back(strands_[i].ends);
      is_linked[u] = is_linked[v] = true;
      if (u == v && paths_[i].front() != paths_[i].back())
        builder_.doubt(map_.lines[strands_[i].feature].offset,
                       "both ends of a line meet, so it joins nothing; a smaller {.snap} keeps them apart");
    }
    const near_miss_finder finder(centres, links, paths_, ground_, job_.guard);
    finder.for_each_gap([&](vertex_id u, vertex_id v, double metres) {
      const double scale = std::pow(10, 1 - std::floor(std::log10(metres)));
      builder_.doubt(doubts::whole_file, "two places are close, and are not joined: ", name(u), " and ",
                     name(v), "; {.snap} ", std::ceil(metres * scale) / scale, " would join them");
    });
    finder.for_each_tee(snap_, [&](vertex_id v, std::size_t i) {
      builder_.doubt(map_.lines[strands_[i].feature].offset,
                     "a node lies along a line, and is not joined to it: ", name(v),
                     "; split the line there if they meet");
    });
    for (std::size_t i = 0; i < map_.points.size(); ++i) {
      if (point_nodes_[i] != none && !is_linked[point_nodes_[i]])
        builder_.doubted().add(*map_.points[i].source, map_.points[i].offset,
                               "a point is at no line's end, and so is cut off: ", name(point_nodes_[i]));
    }
  }

  void describe_points() {
    if (map_.points.empty()) return;
    network& net = builder_.result();
    const source_text& file = job_.points != nullptr ? *job_.points : job_.source;
    column_ledger columns(job_.settings, "nodes");
    if (!ids_.property.empty()) columns.take(ids_.property, "id");
    if (map_.holds_results) set_results_aside(columns);
    chance_reader reader = builder_.attribute_meanings().reader_for(file, false);
    const std::vector<std::optional<position>> drawn =
        net.positions;  // a property called x must not move a node
    std::vector<bool> is_described(drawn.size());
    owned_attributes given;
    for (std::size_t i = 0; i < map_.points.size(); ++i) {
      const vertex_id v = point_nodes_[i];
      if (v == none) leave_out(map_.points[i]);
      if (v == none) continue;
      if (is_described[v])
        builder_.doubted().add(
            file, map_.points[i].offset,
            "points in one place are one node, with the sum of their demands and customers: ",
            quote(net.topology.label(v)));
      is_described[v] = true;
      const auto take = [v](std::vector<std::optional<rational>>& loads) {
        return v < loads.size() ? std::exchange(loads[v], std::nullopt) : std::nullopt;
      };
      const std::array before{std::pair(&net.demands, take(net.demands)),
                              std::pair(&net.customers, take(net.customers))};
      map_.points[i].read_properties(given);
      builder_.attribute_meanings().describe_node(v, columns.admit(given.view()), reader, false);
      for (const auto& [loads, earlier] : before) {
        if (earlier) (*loads)[v] = *earlier + (*loads)[v].value_or(0);
      }
    }
    net.positions = drawn;
    sort_and_drop_repeats(net.source_nodes);
    net.sources_are_declared = !net.source_nodes.empty();
    builder_.attribute_meanings().account_for_nodes(columns, file);
  }

  /// A node's availability from the sources is not its own.
  void set_results_aside(column_ledger& columns) {
    for (const std::string& name : property_names(map_.points)) {
      if (is_about_failure(meaning_of(name, {})) && !renamed(name, job_.settings.column))
        columns.declare(name, '(' + name + ')');
    }
    builder_.doubt(doubts::whole_file,
                   "the file holds netrel's results, which say nothing of how its nodes and links fail");
  }

  void add_links() {
    column_ledger& columns = builder_.attribute_meanings().link_columns();
    const bool is_in_own_unit = !ground_.is_globe && !job_.settings.length_unit.empty();
    const bool has_lengths =
        job_.settings.length_attribute.empty() &&
        std::none_of(paths_.begin(), paths_.end(), [](const polyline& path) { return path.empty(); });
    if (has_lengths) columns.supply("(geometry)", is_in_own_unit ? "length" : "length (km)");
    for (const std::string& name : property_names(map_.lines)) {
      const bool is_end = ends_ && (name == ends_->at(0) || name == ends_->at(1));
      if (is_end) columns.take(name, name == ends_->at(0) ? "first end" : "second end");
      if (!is_end && (name == "source" || name == "target") && !has_a_use_for_links(name))
        columns.take(name, "");
    }
    owned_attributes given;
    for (std::size_t i = 0; i < strands_.size(); ++i) {
      const map_feature& line = map_.lines[strands_[i].feature];
      line.read_properties(given);
      if (!line.id.empty()) given.add("fid", line.id, line.offset);
      // To a millionth, so that the last digit of a sine changes no result.
      const double length = lengths_[i] / (is_in_own_unit ? ground_.metres_a_unit : 1000);
      if (has_lengths) given.add("(geometry)", length < 5e-7 ? "0" : millionths(length), line.offset);
      const std::size_t first = builder_.result().topology.edge_count();
      builder_.add_link(strands_[i].ends.u, strands_[i].ends.v, given.view(), line.offset);
      if (paths_[i].size() > 2)
        builder_.route_links_from(first, {paths_[i].begin() + 1, paths_[i].end() - 1});
    }
  }

  [[nodiscard]] bool has_a_use_for_links(const std::string& name) const {
    return renamed(name, job_.settings.column) || meaning_of(name, job_.settings) != meaning_of(name, {});
  }

  static std::string millionths(double x) {
    std::array<char, 48> room{};
    return {room.data(),
            std::to_chars(room.data(), room.data() + room.size(), x, std::chars_format::fixed, 6).ptr};
  }

  const reading& job_;
  network_builder builder_;
  feature_collection map_;
  surface ground_;
  double snap_ = 0.02;  // above what rounding to seven decimals of a degree can part
  std::optional<std::array<std::string, 2>> ends_;
  std::array<std::vector<std::string>, 2> end_ids_;  // by line
  point_ids ids_;
  std::vector<vertex_id> point_nodes_;  // `none` for one that is left out
  std::vector<strand> strands_;
  std::vector<polyline> paths_;  // by strand, as are the metres
  std::vector<double> lengths_;
};

inline void read_geojson(const reading& job) { geojson_reader(job).read(); }

}  // namespace netrel::detail
