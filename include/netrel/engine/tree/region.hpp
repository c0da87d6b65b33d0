#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/engine/tree/supply_problem.hpp>
#include <netrel/graph/detail/adjacency.hpp>

namespace netrel::detail {

/// A piece of a problem, as a problem of its own. Its vertex 0 is the root, and a link that comes in from
/// outside is a tie to that. With those ties down the piece is served no better than in the whole, and with
/// them up no worse.
struct region {
  supply_problem piece{};
  buffer<element_id> elements{};  ///< the whole's, for each of the piece's; `none` is one that never fails
  buffer<element_id> borders{};   ///< the piece's elements on the links from outside
  buffer<edge_id> chains{};       ///< the whole's links, for the piece's chains
};

/// Finds and cuts out the regions of a kernel.
template <on_demand = void>
class region_map {
 public:
  explicit region_map(const supply_problem& whole)
      : whole_(whole), arcs_(two_way(whole.structure)), last_visit_(whole.node.size(), none) {}

  /// Up to `size` vertices, the nearest to the seed first. No way leads through the root.
  buffer<vertex_id> around(vertex_id seed, std::size_t size) {
    buffer<vertex_id> found(1, seed);
    last_visit_[seed] = ++visits_;
    for (std::size_t i = 0; i < found.size(); ++i) {
      for (const arc& a : arcs_[found[i]]) {
        if (found.size() == size) return found;
        if (!whole_.is_root(a.to) && std::exchange(last_visit_[a.to], visits_) != visits_)
          found.push_back(a.to);
      }
    }
    return found;
  }

  /// The links at the vertex that come from the root.
  [[nodiscard]] std::size_t ties_of(vertex_id v) const {
    return static_cast<std::size_t>(std::count_if(arcs_[v].begin(), arcs_[v].end(),
                                                  [this](const arc& a) { return whole_.is_root(a.to); }));
  }
  [[nodiscard]] std::size_t degree_of(vertex_id v) const { return arcs_[v].size(); }

  /// The vertices are ascending, and keep their order. Any thread may call it.
  [[nodiscard]] region cut_out(const buffer<vertex_id>& vertices) const {
    region made;
    made.piece.add_vertex(true, none);
    for (const vertex_id v : vertices) made.piece.add_vertex(false, borrow(whole_.node[v], made));
    buffer<edge_id> links;
    for (const vertex_id v : vertices) {
      for (const arc& a : arcs_[v]) {
        const bool leads_away = whole_.structure.is_one_way(a.id) && whole_.structure.edges()[a.id].u == v;
        if (place_in(vertices, a.to) != 0 ? a.to < v : !leads_away) links.push_back(a.id);
      }
    }
    const auto is_border = [&](edge_id id) {
      const auto is_outside = [&](vertex_id v) { return place_in(vertices, v) == 0 && !whole_.is_root(v); };
      return is_outside(whole_.structure.edges()[id].u) || is_outside(whole_.structure.edges()[id].v);
    };
    for (const bool are_chains : {true, false}) {
      for (const edge_id id : links) {
        if (are_chains != (id < whole_.chains && !is_border(id))) continue;
        if (are_chains) made.chains.push_back(id);
        add_link(id, is_border(id), vertices, made);
      }
    }
    made.piece.chains = made.chains.size();
    add_risks(made);
    return made;
  }

 private:
  /// 0 for the root and for all outside.
  static vertex_id place_in(const buffer<vertex_id>& vertices, vertex_id v) {
    const vertex_id* const found = std::lower_bound(vertices.begin(), vertices.end(), v);
    return found != vertices.end() && *found == v ? static_cast<vertex_id>(found - vertices.begin() + 1) : 0;
  }

  static element_id add_element(element_id e, region& made) {
    made.elements.push_back(e);
    return static_cast<element_id>(made.elements.size() - 1);
  }
  static element_id borrow(element_id e, region& made) { return e == none ? none : add_element(e, made); }

  void add_link(edge_id id, bool is_border, const buffer<vertex_id>& vertices, region& made) const {
    const auto [u, v] = whole_.structure.edges()[id];
    made.piece.add_edge(place_in(vertices, u), place_in(vertices, v),
                        is_border ? made.borders.push_back(add_element(whole_.link[id], made))
                                  : borrow(whole_.link[id], made));
    if (whole_.structure.is_one_way(id))
      made.piece.structure.make_one_way(static_cast<edge_id>(made.piece.link.size() - 1));
    if (!whole_.causes.empty()) made.piece.causes.push_back(whole_.causes[id]);
  }

  void add_risks(region& made) const {
    buffer<vertex_id> risks;
    for (const buffer<vertex_id>& causes : made.piece.causes) {
      for (const vertex_id cause : causes) risks.push_back(cause);
    }
    if (risks.empty()) return made.piece.causes.clear();
    sort_and_drop_repeats(risks);
    made.piece.first_risk = static_cast<vertex_id>(made.piece.node.size());
    for (const vertex_id risk : risks) made.piece.add_vertex(false, borrow(whole_.node[risk], made));
    for (buffer<vertex_id>& causes : made.piece.causes) {
      for (vertex_id& cause : causes) cause = made.piece.first_risk + place_in(risks, cause) - 1;
    }
  }

  const supply_problem& whole_;
  adjacency arcs_;
  buffer<std::uint32_t> last_visit_;
  std::uint32_t visits_ = 0;
};

}  // namespace netrel::detail
