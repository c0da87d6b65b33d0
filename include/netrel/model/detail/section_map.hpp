#pragma once

#include <utility>
#include <vector>

#include <netrel/graph/detail/disjoint_sets.hpp>
#include <netrel/model/device.hpp>

namespace netrel::detail {

template <class Device>
concept any_device = std::derived_from<Device, device<decltype(Device::switching_time)>>;

/// How devices divide a graph. Its elements are the links, and then the nodes.
///
/// A section has several *parts* only if it holds one-way links. All of a part is served together.
class section_map {
 public:
  /// `at_ends` has two entries for each link: the device at its first end and at its second, or `none`.
  NETREL_DETAIL_OUTLINED section_map(const graph<>& g, buffer<std::uint32_t> at_ends)
      : links_(static_cast<std::uint32_t>(g.edge_count())), at_ends_(std::move(at_ends)) {
    const std::size_t elements = g.edge_count() + g.vertex_count();
    disjoint_sets sections(elements);
    disjoint_sets parts(elements);
    for (edge_id id = 0; id < links_; ++id) {
      const std::uint32_t u = node_element(g.edges()[id].u);
      const std::uint32_t v = node_element(g.edges()[id].v);
      const bool holds_u = device_at(id, 0) == none;
      const bool holds_v = device_at(id, 1) == none;
      if (holds_u) sections.unite(id, u);
      if (holds_u) parts.unite(id, u);
      if (holds_v) sections.unite(id, v);
      if (holds_v && !(holds_u && g.is_one_way(id))) parts.unite(id, v);
    }
    section_ = sections.numbered();
    part_ = parts.numbered();
    section_count_ = sections.count();
    part_count_ = parts.count();
  }

  /// Throws `input_error` for a device that is not at an end of a link, and for two in one place.
  template <any_device Device>
  section_map(const graph<>& g, const std::vector<Device>& devices) : section_map(g, by_end(g, devices)) {}

  [[nodiscard]] std::size_t section_count() const { return section_count_; }
  [[nodiscard]] std::size_t part_count() const { return part_count_; }
  [[nodiscard]] std::size_t element_count() const { return section_.size(); }
  [[nodiscard]] std::uint32_t node_element(vertex_id v) const { return links_ + v; }

  /// Both are numbered in the order of their first elements.
  [[nodiscard]] std::uint32_t section_of(std::uint32_t element) const { return section_[element]; }
  [[nodiscard]] std::uint32_t part_of(std::uint32_t element) const { return part_[element]; }

  /// Its place in the list, or `none`. A link's ends are 0 and 1.
  [[nodiscard]] std::uint32_t device_at(edge_id id, unsigned end) const {
    return at_ends_[2 * std::size_t{id} + end];
  }

 private:
  template <any_device Device>
  static buffer<std::uint32_t> by_end(const graph<>& g, const std::vector<Device>& devices) {
    buffer<std::uint32_t> at_ends(2 * g.edge_count(), none);
    for (std::uint32_t i = 0; i < devices.size(); ++i) place(g, i, devices[i].link, devices[i].node, at_ends);
    return at_ends;
  }

  /// A device on a loop is at both of its ends.
  NETREL_DETAIL_OUTLINED static void place(const graph<>& g, std::uint32_t i, edge_id link, vertex_id node,
                                           buffer<std::uint32_t>& at_ends) {
    if (link >= g.edge_count())
      reject("device ", i, ": link ", link, " is not one of the graph's ", g.edge_count(), " edges");
    const auto [u, v] = g.edges()[link];
    if (node != u && node != v) reject("device ", i, ": node ", node, " is not an end of link ", link);
    std::uint32_t* const ends = &at_ends[2 * std::size_t{link}];
    if (const std::uint32_t other = ends[node == u ? 0 : 1]; other != none)
      reject("devices ", other, " and ", i, " are in the same place");
    if (node == u) ends[0] = i;
    if (node == v) ends[1] = i;
  }

  std::uint32_t links_;
  buffer<std::uint32_t> at_ends_;
  buffer<std::uint32_t> section_;
  buffer<std::uint32_t> part_;
  std::size_t section_count_;
  std::size_t part_count_;
};

/// Each link and node that meet without a device.
inline std::vector<std::pair<edge_id, vertex_id>> free_ends(const graph<>& g, const section_map& map) {
  std::vector<std::pair<edge_id, vertex_id>> ends;
  for (edge_id id = 0; id < g.edge_count(); ++id) {
    const auto [u, v] = g.edges()[id];
    if (map.device_at(id, 0) == none) ends.emplace_back(id, u);
    if (map.device_at(id, 1) == none && u != v) ends.emplace_back(id, v);
  }
  return ends;
}

}  // namespace netrel::detail
