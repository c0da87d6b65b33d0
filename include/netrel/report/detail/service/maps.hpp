#pragma once

#include <array>
#include <string>
#include <vector>

#include <netrel/report/detail/service/wording.hpp>

namespace netrel::detail {

/// The maps of the page.
class service_maps : service_wording {
 public:
  explicit service_maps(const service_wording& words) : service_wording(words) {}

  /// A crowded one cannot show the colours of both nodes and links.
  [[nodiscard]] bool are_one() const {
    return found_.served.nodes.size() <= most_nodes_of_a_small_map || !found_.blamed;
  }

  [[nodiscard]] std::string map(bool of_nodes, bool of_links) const {
    map_content content = common_content();
    if (of_nodes) {
      std::vector<double> chances;
      chances.reserve(found_.served.nodes.size());
      for (vertex_id v = 0; v < found_.served.nodes.size(); ++v)
        chances.push_back(found_.served.is_only_below(v) ? 0 : found_.served.nodes[v].down);
      content.nodes = colour_scale::of_minutes("Minutes down a year", chances);
      for (vertex_id v = 0; v < chances.size(); ++v) {
        if (found_.served.is_only_below(v))
          content.nodes.set_limit(v, found_.served.interval_of(v).unreliability_upper());
      }
      content.named = found_.never_served;
      content.named.insert(content.named.end(), found_.ranking.begin(), found_.ranking.end());
    }
    if (of_links && found_.blamed) {
      content.links = colour_scale::of_shares("Share of the blame", shares_of(found_.blamed->links));
      content.at_risk = members_at_risk(net_, model_, shares_of(found_.blamed->risks));
      add_links_to_map(content, net_, found_);
    }
    return map_drawing(net_, found_.places, std::move(content))
        .figure(of_nodes ? "The network, with its nodes coloured by their time without service"
                         : "The network, with its links coloured by their blame");
  }

  [[nodiscard]] std::string of_sections() const {
    map_content content = common_content();
    content.sections = colours_of_sections();
    return map_drawing(net_, found_.places, std::move(content))
        .figure("The network, with each section in one colour, and its devices");
  }

 private:
  [[nodiscard]] map_content common_content() const {
    map_content content{.sources = supply_.list()};
    if (model_.devices && net_.devices) content.devices = *net_.devices;
    for (const proposed_device& one : found_.new_devices) content.new_devices.push_back(one);
    return content;
  }

  /// For each link and then each node. Neighbours differ, as far as the colours last.
  [[nodiscard]] std::vector<int> colours_of_sections() const {
    const section_map map(model_.topology, model_.devices.value());
    std::vector<int> of_section(found_.sections.size(), -1);
    for (std::size_t i = 0; i < of_section.size(); ++i) {
      std::array<int, section_colours> uses{};
      for (const std::size_t d : found_.sections[i].devices) {
        const device<>& one = model_.devices.value()[d];
        for (const std::uint32_t e : {one.link, map.node_element(one.node)}) {
          if (const int taken = of_section[map.section_of(e)]; taken >= 0)
            ++uses[static_cast<std::size_t>(taken)];
        }
      }
      std::size_t best = i % uses.size();
      for (std::size_t colour = 0; colour < uses.size(); ++colour)
        best = uses[colour] < uses[best] ? colour : best;
      of_section[i] = static_cast<int>(best);
    }
    std::vector<int> colours;
    colours.reserve(map.element_count());
    for (std::uint32_t e = 0; e < map.element_count(); ++e) colours.push_back(of_section[map.section_of(e)]);
    return colours;
  }
};

}  // namespace netrel::detail
