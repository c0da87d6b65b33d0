#pragma once

#include <array>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/text/records.hpp>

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

/// EPANET's input file: sections in any order, with ";" before a comment. Reservoirs and tanks are sources. A
/// junction's demand is its base demand, or the sum of its lines in [DEMANDS].
class epanet_reader {
 public:
  explicit epanet_reader(const reading& job) : job_(job), builder_(job, network_builder::nodes::declared) {}

  void read() {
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
    settle_demands();
    for (const auto& [id, offset] : closed_) {
      if (offset != 0)
        builder_.doubt(offset, "a link that starts closed is kept, since a control may open it: ", quote(id));
    }
    job_.deliver(builder_);
  }

 private:
  void read_definition(const std::string& section, const word_lines& line) {
    network& net = builder_.result();
    if (section == "[title]" && net.name.empty()) net.name = line.line();
    if (section == "[options]" && is_word(line[0], "units")) net.demand_unit = line[1];
    if (section == "[status]" && line.size() == 2)
      closed_[std::string(line[0])] = is_word(line[1], "closed") || line[1] == "0" ? line.offset() : 0;
    if (section == "[tags]" && line.size() > 2 && is_word(line[0], "link"))
      tags_[std::string(line[1])] = line[2];
    if (section != "[junctions]" && section != "[reservoirs]" && section != "[tanks]") return;
    const attribute type{"type", std::string_view(section).substr(1, section.size() - 3), line.offset()};
    const vertex_id v = builder_.add_node(line[0], {&type, 1}, line.offset());
    demands_.push_back(
        {section == "[junctions]" && line.size() > 2 ? number(line, 2) : rational(), false, line.offset()});
    if (section != "[junctions]") net.source_nodes.push_back(v);
    net.sources_are_declared = true;
  }

  void read_reference(const std::string& section, const word_lines& line) {
    if (section == "[pipes]" || section == "[pumps]" || section == "[valves]")
      return read_link(section, line);
    if (section == "[demands]" && !is_word(line[0], "multiply")) {
      const std::optional<vertex_id> v = builder_.find_node(line[0]);
      if (!v || *v >= demands_.size())
        job_.source.fail(line.offset(), "a demand is given for ", quote(line[0]),
                         ", which is not a declared node");
      demand& own = demands_[*v];
      own = {number(line, 1) + (own.is_listed ? own.amount : rational()), true, line.offset()};
    }
    if (const std::optional<vertex_id> v =
            section == "[coordinates]" ? builder_.find_node(line[0]) : std::nullopt)
      builder_.describe_node(
          *v, std::array{attribute{"x", line[1], line.offset()}, attribute{"y", line[2], line.offset()}},
          line.offset());
  }

  /// A pipe's status is its seventh or eighth word, and a valve's type its fifth. The format has no
  /// material, and models keep that as the link's tag.
  void read_link(const std::string& section, const word_lines& line) {
    if (line.size() < 3) line.expected("a link's id and its two nodes");
    const bool is_pipe = section == "[pipes]";
    const std::string status =
        is_pipe && line.size() > 6 ? lower_case(line[std::min<std::size_t>(line.size(), 8) - 1]) : "";
    if (status == "closed") closed_.try_emplace(std::string(line[0]), line.offset());
    const bool is_one_way =
        section == "[pumps]" || status == "cv" || (!is_pipe && is_one_of(lower_case(line[4]), " prv psv "));
    const std::size_t at = line.offset();
    const bool is_valve = section == "[valves]" && is_valve_type(line[4], job_.settings);
    const bool is_in_feet = is_one_of(lower_case(builder_.result().demand_unit), " cfs gpm mgd imgd afd ");
    const auto tagged = tags_.find(line[0]);
    const std::string_view tag = tagged == tags_.end() ? std::string_view() : tagged->second;
    const std::array given{
        attribute{"id", line[0], at},
        attribute{"type", is_valve ? line[4] : std::string_view(section).substr(1, section.size() - 3), at},
        attribute{is_in_feet ? "length (ft)" : "length (m)", is_pipe ? line[3] : "0", at},
        attribute{"diameter", section == "[pumps]" ? "" : line[is_pipe ? 4 : 3], at},
        attribute{"tag", tag, at},
        attribute{"material", tag, at}};
    if (!is_pipe && job_.settings.down_per_length)
      builder_.doubt(at, "a pump or a valve has no length, and so never fails");
    builder_.add_link(line[1], line[2], given, at, is_one_way ? direction::hydraulic : direction::pipe);
  }

  static rational number(const word_lines& line, std::size_t i) {
    if (const std::optional<rational> value = try_parse_rational(line[i])) return *value;
    line.expected("a node with a number for its demand");
  }

  void settle_demands() {
    for (const demand& own : demands_) {
      if (own.amount < 0)
        builder_.doubt(own.offset,
                       "a negative demand is an inflow; it counts as no demand, and as no source");
      builder_.result().demands.emplace_back(std::max(own.amount, rational()));
    }
  }

  struct demand {
    rational amount;
    bool is_listed;
    std::size_t offset;
  };

  const reading& job_;
  network_builder builder_;
  std::vector<demand> demands_;
  std::map<std::string, std::string, std::less<>> tags_;
  std::map<std::string, std::size_t> closed_;  // where each link is said to be; 0 if [STATUS] opens it
};

inline void read_epanet(const reading& job) { epanet_reader(job).read(); }

}  // namespace netrel::detail
