#pragma once

#include <array>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/formats/epanet_demands.hpp>

namespace netrel::detail {

inline bool has_section(std::string_view text, std::string_view names) {
  for (std::size_t at = 0; (at = text.find('[', at)) != std::string_view::npos; ++at) {
    const std::size_t before = at == 0 ? std::string_view::npos : text.find_last_not_of(" \t", at - 1);
    const std::string_view name = text.substr(at + 1, 20);
    if ((before == std::string_view::npos || text[before] == '\n') &&
        is_one_of(lower_case(name.substr(0, name.find(']'))), names))
      return true;
  }
  return false;
}

/// SWMM's files have the same look, and conduits in place of pipes.
inline bool is_epanet(std::string_view text) {
  const std::string_view first = first_line_but(text, ";");
  return first.starts_with('[') && has_section(text, " junctions reservoirs tanks ") &&
         has_section(text, " pipes pumps valves ") && !has_section(text, " conduits ");
}

/// EPANET's input file: sections in any order, with ";" before a comment. Reservoirs and tanks are sources.
class epanet_reader {
 public:
  explicit epanet_reader(const reading& job) : job_(job), builder_(job, network_builder::nodes::declared) {}

  void read() {
    if (has_section(job_.source.text, " conduits "))
      reject(job_.source.name, ": netrel does not read this format, which is SWMM's input");
    builder_.result().demand_unit = "GPM";
    for (const bool nodes_are_known : {false, true}) {
      std::string section;
      for (word_lines line(job_.source, ';'); line.next(true) && section != "[end]";) {
        if (line[0].starts_with('[')) {
          section = lower_case(line[0]);
        } else if (nodes_are_known) {
          read_reference(section, line);
        } else {
          read_definition(section, line);
        }
      }
    }
    demands_.finish();
    builder_.assume("sources", "reservoirs and tanks");
    if (has_kept_a_closed_link_) builder_.assume("closed links", "kept, since a control may open them");
    job_.deliver(builder_);
  }

 private:
  static constexpr std::string_view sections =
      " [title] [junctions] [reservoirs] [tanks] [pipes] [pumps] [valves] [controls] [rules] [demands] "
      "[sources] "
      "[emitters] [leakage] [patterns] [curves] [quality] [status] [roughness] [energy] [reactions] [mixing] "
      "[report] "
      "[times] [options] [coordinates] [vertices] [labels] [backdrop] [tags] ";

  void read_definition(const std::string& section, const word_lines& line) {
    network& net = builder_.result();
    if (!section.empty() && !is_one_of(section, sections) && section != std::exchange(last_unknown_, section))
      builder_.doubt(line.offset(), "a section that EPANET does not know is left out: ", quote(section));
    if (section == "[title]" && net.name.empty()) net.name = line.line();
    if (section == "[options]" && lower_case(line[0]).starts_with("unit")) net.demand_unit = line[1];
    if (section == "[options]") demands_.read_option(line);
    if (section == "[patterns]") demands_.add_factors(line);
    if (section == "[status]" && line.size() > 1) note_status(line);
    if (section == "[emitters]" && whole_decimal(line[1]) > 0)
      builder_.doubt(line.offset(),
                     "an emitter's flow depends on the pressure, and counts as no demand: ", quote(line[0]));
    if (section == "[tags]" && line.size() > 2 && is_word(line[0], "link"))
      tags_[std::string(line[1])] = line[2];
    if (const auto x = whole_decimal(line[1]), y = whole_decimal(line[2]); section == "[vertices]" && x && y)
      bends_[std::string(line[0])].push_back({*x, *y});
    if (section != "[junctions]" && section != "[reservoirs]" && section != "[tanks]") return;
    const attribute type{"type", std::string_view(section).substr(1, section.size() - 3), line.offset()};
    const vertex_id v = builder_.add_node(line[0], {&type, 1}, line.offset());
    demands_.add_node(line, section == "[junctions]");
    if (section != "[junctions]") net.source_nodes.push_back(v);
    net.sources_are_declared = true;
  }

  void read_reference(const std::string& section, const word_lines& line) {
    if (section == "[pipes]" || section == "[pumps]" || section == "[valves]")
      return read_link(section, line);
    if (section == "[demands]") return demands_.add_category(line);
    if (const std::optional<vertex_id> v =
            section == "[coordinates]" ? builder_.find_node(line[0]) : std::nullopt)
      builder_.describe_node(
          *v, std::array{attribute{"x", line[1], line.offset()}, attribute{"y", line[2], line.offset()}},
          line.offset());
  }

  /// A line of [STATUS], for one link or for a range of ids.
  struct status_line {
    std::string first, last, setting;
    std::size_t offset;

    [[nodiscard]] bool covers(std::string_view id) const {
      const auto number = [](std::string_view text) {
        return try_parse_integer<std::uint64_t>(text.substr(0, text.find_first_not_of("0123456789")))
            .value_or(0);
      };
      if (number(first) == 0 || number(last) == 0) return first <= id && id <= last;
      return number(first) <= number(id) && number(id) <= number(last);
    }
  };

  void note_status(const word_lines& line) {
    status_line one{std::string(line[0]), std::string(line[1]), lower_case(line[line.size() - 1]),
                    line.offset()};
    constexpr std::size_t most_ranges = 1000;
    if (ranges_.size() == most_ranges)
      refuse(limit::size, job_.source.place(line.offset()), ": over ", most_ranges,
             " ranges of links have a status");
    if (line.size() > 2) return ranges_.push_back(std::move(one));
    statuses_.insert_or_assign(std::string(line[0]), std::move(one));
  }

  /// Where the file says so, if the link starts closed. A speed of 0 stops a pump, but a valve's setting of 0
  /// is a setting.
  [[nodiscard]] std::optional<std::size_t> closed_at(const word_lines& line, bool is_pump,
                                                     bool starts_closed) const {
    const auto own = statuses_.find(line[0]);
    const status_line* last = own == statuses_.end() ? nullptr : &own->second;
    for (const status_line& range : ranges_) {
      if ((last == nullptr || range.offset > last->offset) && range.covers(line[0])) last = &range;
    }
    if (last == nullptr) return starts_closed ? std::optional(line.offset()) : std::nullopt;
    const std::optional<double> setting = whole_decimal(last->setting);
    const bool is_closed =
        setting ? (is_pump ? setting == 0 : starts_closed) : last->setting.starts_with("closed");
    return is_closed ? std::optional(last->offset) : std::nullopt;
  }

  /// A pipe's status is its seventh or eighth word, and a valve's type its fifth. The format has no
  /// material, and models keep that as the link's tag.
  void read_link(const std::string& section, const word_lines& line) {
    if (line.size() < 3) line.expected("a link's id and its two nodes");
    const read_options& settings = job_.settings;
    const bool is_pipe = section == "[pipes]";
    const std::string status =
        is_pipe && line.size() > 6 ? lower_case(line[std::min<std::size_t>(line.size(), 8) - 1]) : "";
    const std::optional<std::size_t> closed = closed_at(line, section == "[pumps]", status == "closed");
    const bool is_one_way =
        section == "[pumps]" || status == "cv" || (!is_pipe && is_one_of(lower_case(line[4]), " prv psv "));
    const std::size_t at = line.offset();
    const bool is_valve = section == "[valves]" && is_valve_type(line[4], settings);
    const bool is_in_feet = is_one_of(lower_case(builder_.result().demand_unit), " cfs gpm mgd imgd afd ");
    const auto tagged = tags_.find(std::string(line[0]));
    const std::string_view tag = tagged == tags_.end() ? std::string_view() : tagged->second;
    const std::array given{
        attribute{"id", line[0], at},
        attribute{"type", is_valve ? line[4] : std::string_view(section).substr(1, section.size() - 3), at},
        attribute{is_in_feet ? "length (ft)" : "length (m)", is_pipe ? line[3] : "0", at},
        attribute{is_in_feet ? "diameter (in)" : "diameter (mm)",
                  section == "[pumps]" ? "" : line[is_pipe ? 4 : 3], at},
        attribute{"tag", tag, at},
        attribute{"material", tag, at},
        attribute{"status", settings.drop_closed ? (closed ? "closed" : "open") : "", at}};
    if (closed && !settings.drop_closed) {
      builder_.doubt(*closed,
                     "a link that starts closed is kept, since a control may open it: ", quote(line[0]),
                     "; {.drop_closed} leaves it out");
      has_kept_a_closed_link_ = true;
    }
    if (status == "cv" && settings.directions != link_directions::refused && !settings.directed &&
        !settings.ignore_directions)
      builder_.doubt(at, "a pipe with a check valve is taken to work both ways: ", quote(line[0]),
                     "; {.directed} makes such pipes, the pumps and the pressure valves one-way");
    if (!is_pipe && settings.down_per_length)
      builder_.doubt(at, "a pump or a valve has no length, and so never fails");
    const std::size_t first = builder_.result().topology.edge_count();
    builder_.add_link(line[1], line[2], given, at, is_one_way ? direction::hydraulic : direction::pipe);
    if (const auto bends = bends_.extract(std::string(line[0])))
      builder_.route_links_from(first, bends.mapped());
  }

  const reading& job_;
  network_builder builder_;
  epanet_demands demands_{builder_};
  std::map<std::string, std::string> tags_;
  std::map<std::string, std::vector<position>> bends_;
  std::map<std::string, status_line, std::less<>> statuses_;
  std::vector<status_line> ranges_;
  std::string last_unknown_;
  bool has_kept_a_closed_link_ = false;
};

inline void read_epanet(const reading& job) { epanet_reader(job).read(); }

}  // namespace netrel::detail
