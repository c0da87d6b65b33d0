#pragma once

// Opt-in: the umbrella header leaves this one out, because it needs Boost.Graph.

#include <concepts>
#include <vector>

#include <netrel/core/detail/compiler.hpp>

#include <boost/graph/graph_traits.hpp>
#include <boost/property_map/property_map.hpp>

#include <netrel/core/probability.hpp>
#include <netrel/graph/graph.hpp>

namespace netrel {

template <class G>
concept undirected_boost_graph =
    std::derived_from<typename boost::graph_traits<G>::directed_category, boost::undirected_tag> &&
    requires(const G& g) {
      vertices(g);
      edges(g);
    };

/// A Boost graph as netrel sees it. It converts to `const graph<>&`, and turns property maps into
/// probabilities:
///
///     const boost_graph adapted(g);
///     reliability(adapted, adapted.links_up(get(&Link::availability, g)));
///
/// Ids follow the order of `vertices(g)` and `edges(g)`. Later changes to `g` are not seen.
template <undirected_boost_graph G>
class boost_graph {
 public:
  using vertex_descriptor = typename boost::graph_traits<G>::vertex_descriptor;
  using edge_descriptor = typename boost::graph_traits<G>::edge_descriptor;

  explicit boost_graph(const G& g) {
    for (auto [v, last] = vertices(g); v != last; ++v) {
      structure_.add_vertex(*v);
      vertices_.push_back(*v);
    }
    for (auto [e, last] = edges(g); e != last; ++e) {
      structure_.add_edge(source(*e, g), target(*e, g));
      edges_.push_back(*e);
    }
  }

  operator const graph<>&() const { return structure_; }  // NOLINT(google-explicit-constructor)

  [[nodiscard]] vertex_id id_of(const vertex_descriptor& v) const { return structure_.vertex(v); }
  [[nodiscard]] const vertex_descriptor& vertex_at(vertex_id v) const { return vertices_.at(v); }
  [[nodiscard]] const edge_descriptor& edge_at(edge_id id) const { return edges_.at(id); }

  /// The probabilities that a property map of numbers holds.
  template <class Map>
  using probabilities =
      std::vector<probability<detail::number_t<typename boost::property_traits<Map>::value_type>>>;

  template <std::copyable Map>
  [[nodiscard]] probabilities<Map> links_up(const Map& map) const {
    return read(map, edges_, true, "link ");
  }
  template <std::copyable Map>
  [[nodiscard]] probabilities<Map> links_down(const Map& map) const {
    return read(map, edges_, false, "link ");
  }
  template <std::copyable Map>
  [[nodiscard]] probabilities<Map> nodes_up(const Map& map) const {
    return read(map, vertices_, true, "node ");
  }
  template <std::copyable Map>
  [[nodiscard]] probabilities<Map> nodes_down(const Map& map) const {
    return read(map, vertices_, false, "node ");
  }

 private:
  template <std::copyable Map, std::copyable Descriptor>
  static probabilities<Map> read(const Map& map, const std::vector<Descriptor>& keys, bool is_up,
                                 const char* kind) {
    using boost::get;
    probabilities<Map> result;
    for (const Descriptor& key : keys) {
      const typename probabilities<Map>::value_type::value_type value(get(map, key));
      detail::require_probability(value, kind, result.size());
      result.push_back(is_up ? up(value) : down(value));
    }
    return result;
  }

  graph<vertex_descriptor> structure_;
  std::vector<vertex_descriptor> vertices_;
  std::vector<edge_descriptor> edges_;
};

}  // namespace netrel
