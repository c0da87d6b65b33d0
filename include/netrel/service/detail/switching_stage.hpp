#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include <netrel/graph/detail/dominators.hpp>
#include <netrel/model/detail/posed_question.hpp>
#include <netrel/model/detail/section_map.hpp>

namespace netrel::detail {

/// When a device acts: at once is stage 0, and each distinct time starts another.
struct device_action {
  std::uint32_t stage = 0;
  bool is_tie = false;
};

/// The parts of the sections, and what joins them: devices, and one-way links within a section.
struct part_graph {
  graph<> g;
  buffer<std::optional<device_action>> action{};  ///< by edge
  buffer<bool> source{};
  std::vector<buffer<vertex_id>> risks{};  ///< the parts that each strikes

  /// `own` is not folded into sections.
  part_graph(const question_shape& own, const section_map& map, const buffer<device_action>& actions)
      : g(map.part_count()), source(map.part_count()) {
    for (edge_id id = 0; id < own.g.edge_count(); ++id) {
      const auto [u, v] = own.g.edges()[id];
      const std::array parts{map.part_of(map.node_element(u)), map.part_of(id),
                             map.part_of(map.node_element(v))};
      for (const unsigned end : {0U, 1U}) {
        if (parts[end] == parts[end + 1]) continue;
        const edge_id added = g.add_edge(parts[end], parts[end + 1]);
        if (own.g.is_one_way(id)) g.make_one_way(added);
        const std::uint32_t at = map.device_at(id, end);
        action.push_back(at == none ? std::nullopt : std::optional(actions[at]));
      }
    }
    for (vertex_id v = 0; v < own.source.size(); ++v)
      source[map.part_of(map.node_element(v))] |= own.source[v];
    for (const buffer<std::uint32_t>& members : own.risks) {
      buffer<vertex_id>& parts = risks.emplace_back();
      for (const std::uint32_t e : members) parts.push_back(map.part_of(e));
    }
  }
};

/// Who is without service during each fault, once the devices up to some stage have acted.
///
/// What two-way links join within a zone becomes one vertex. As a rule that is the whole zone, and then a
/// fault in it cuts off just what that vertex dominates.
class switching_stage {
 public:
  switching_stage(const part_graph& parts, std::uint32_t stage)
      : supply_(supply_graph(parts, stage)), order_(supply_, root()), lost_(zone_.size(), place_range()) {
    for (vertex_id part = 0; part < zone_.size(); ++part) widen(lost_[zone_[part]], below(part));
    for (vertex_id part = 0; part < zone_.size(); ++part) confirm(lost_[zone_[part]], below(part));
  }

  [[nodiscard]] std::uint32_t zone_of(vertex_id part) const { return zone_[part]; }

  /// All parts that no source reaches, even without a fault, share the last place.
  [[nodiscard]] std::uint32_t place_of(vertex_id part) const { return below(part).first; }
  [[nodiscard]] std::uint32_t last_place() const { return order_.reached(); }

  /// The places that a fault in these parts cuts off. None if they are no range, as may happen where a zone
  /// has several ways in, or a risk strikes several zones.
  [[nodiscard]] std::optional<place_range> lost_to(std::span<const vertex_id> fault) const {
    std::optional<place_range> lost = place_range();
    for (const vertex_id part : fault) {
      if (!lost_[zone_[part]]) return std::nullopt;
      widen(lost, *lost_[zone_[part]]);
    }
    for (const vertex_id part : fault) confirm(lost, lost_[zone_[part]].value_or(place_range()));
    return lost;
  }

  /// By part, for any fault. It takes a search of the whole graph.
  [[nodiscard]] buffer<bool> served_despite(std::span<const vertex_id> fault) const {
    buffer<bool> is_struck(zone_.size());
    for (const vertex_id part : fault) is_struck[zone_[part]] = true;
    buffer<bool> is_barred(supply_.vertex_count());
    for (vertex_id part = 0; part < zone_.size(); ++part) is_barred[vertex_[part]] = is_struck[zone_[part]];
    if (!arcs_) arcs_.emplace(supply_, heading::forward);
    const buffer<std::uint32_t> distance = distances_from(*arcs_, root(), is_barred);
    buffer<bool> is_served;
    for (const vertex_id v : vertex_) is_served.push_back(distance[v] != none);
    return is_served;
  }

 private:
  [[nodiscard]] vertex_id root() const { return static_cast<vertex_id>(supply_.vertex_count() - 1); }
  [[nodiscard]] place_range below(vertex_id part) const { return order_.below(vertex_[part]); }

  // Two ranges are apart, or one holds the other. So several are one range just if the earliest holds all.
  static void widen(std::optional<place_range>& all, place_range one) {
    if (all && !one.is_empty() && (all->is_empty() || one.first < all->first)) all = one;
  }
  static void confirm(std::optional<place_range>& all, place_range one) {
    if (all && !one.is_empty() && !all->holds(one)) all.reset();
  }

  /// Also finds each part's zone and vertex.
  graph<> supply_graph(const part_graph& parts, std::uint32_t stage) {
    const auto has_acted = [&](edge_id id) {
      return parts.action[id].value_or(device_action{none}).stage <= stage;
    };
    const auto is_open = [&](edge_id id) {
      return parts.action[id].value_or(device_action()).is_tie && !has_acted(id);
    };
    disjoint_sets zones(parts.g.vertex_count());
    disjoint_sets vertices(parts.g.vertex_count());
    for (edge_id id = 0; id < parts.g.edge_count(); ++id) {
      const auto [u, v] = parts.g.edges()[id];
      if (has_acted(id) || is_open(id)) continue;
      zones.unite(u, v);
      if (!parts.g.is_one_way(id)) vertices.unite(u, v);
    }
    zone_ = zones.numbered();
    vertex_ = vertices.numbered();
    graph<> supply(vertices.count() + 1);
    for (edge_id id = 0; id < parts.g.edge_count(); ++id) {
      if (is_open(id)) continue;
      const edge_id added = supply.add_edge(vertex_[parts.g.edges()[id].u], vertex_[parts.g.edges()[id].v]);
      if (parts.g.is_one_way(id)) supply.make_one_way(added);
    }
    for (vertex_id part = 0; part < vertex_.size(); ++part) {
      if (parts.source[part]) supply.add_edge(static_cast<vertex_id>(vertices.count()), vertex_[part]);
    }
    return supply;
  }

  buffer<std::uint32_t> zone_;  // by part
  buffer<vertex_id> vertex_;    // by part
  graph<> supply_;              // the last vertex feeds the sources
  dominator_order order_;
  buffer<std::optional<place_range>> lost_;  // by zone
  mutable std::optional<adjacency> arcs_;
};

}  // namespace netrel::detail
