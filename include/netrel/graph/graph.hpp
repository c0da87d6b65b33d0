#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <initializer_list>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/random_source.hpp>
#include <netrel/core/error.hpp>

namespace netrel {

/// Vertices and edges are numbered from 0, in the order in which they were added.
using vertex_id = std::uint32_t;
using edge_id = std::uint32_t;

/// The most vertices, and the most edges, that a graph may have.
inline constexpr std::size_t max_graph_size = 100'000'000;

/// The ends of an edge. A one-way edge runs from `u` to `v`.
struct edge {
  vertex_id u = 0;
  vertex_id v = 0;
  friend bool operator==(const edge&, const edge&) = default;
};

namespace detail {

/// Stands for "no vertex" and "no edge".
inline constexpr std::uint32_t none = UINT32_MAX;

template <class Label>
concept label = std::copyable<Label> && std::equality_comparable<Label> && requires(const Label& name) {
  { std::hash<Label>{}(name) } -> std::convertible_to<std::size_t>;
};

/// Takes a `double`, so that a product of sizes cannot wrap round before it is checked.
inline void require_graph_size(double count, const char* what) {
  if (count > static_cast<double>(max_graph_size)) {
    refuse(limit::size, count, " ", what, " are more than the limit of ", max_graph_size);
  }
}

}  // namespace detail

template <class Label = void>
  requires std::is_void_v<Label> || detail::label<Label>
class graph;

/// A multigraph whose vertices are known by number. Parallel edges and loops are kept. An edge works both
/// ways unless it is made one-way; a function that cannot honour that throws `hypothesis_error`.
template <>
class graph<void> {
 public:
  graph() = default;

  /// Isolated vertices.
  explicit graph(std::size_t vertices) : vertex_count_(vertices) {
    detail::require_graph_size(static_cast<double>(vertices), "vertices");
  }

  /// The edges, with vertices from 0 to the highest that they name: `graph<>{{0, 1}, {1, 2}}`.
  graph(std::initializer_list<edge> edges) {
    for (const edge& e : edges) {
      const std::size_t highest = e.u > e.v ? e.u : e.v;
      detail::require_graph_size(static_cast<double>(highest + 1), "vertices");
      if (highest >= vertex_count_) vertex_count_ = highest + 1;
      add_edge(e.u, e.v);
    }
  }

  vertex_id add_vertex() {
    detail::require_graph_size(static_cast<double>(vertex_count_ + 1), "vertices");
    return static_cast<vertex_id>(vertex_count_++);
  }

  /// Throws `input_error` if an end is not a vertex.
  NETREL_DETAIL_OUTLINED edge_id add_edge(vertex_id u, vertex_id v) {
    if (u >= vertex_count_ || v >= vertex_count_) {
      detail::reject("add_edge: the edge ", u, "-", v, " leaves the graph's ", vertex_count_, " vertices");
    }
    detail::require_graph_size(static_cast<double>(edges_.size() + 1), "edges");
    edges_.push_back({u, v});
    return static_cast<edge_id>(edges_.size() - 1);
  }

  /// Throws `input_error` if there is no such edge.
  void make_one_way(edge_id id) {
    if (id >= edges_.size())
      detail::reject("make_one_way: ", id, " is not one of the ", edges_.size(), " edges");
    if (id >= one_way_.size()) one_way_.resize(std::size_t{id} + 1);
    one_way_[id] = true;
  }
  [[nodiscard]] bool is_one_way(edge_id id) const { return id < one_way_.size() && one_way_[id]; }
  [[nodiscard]] bool has_one_way_edges() const { return !one_way_.empty(); }

  [[nodiscard]] std::size_t vertex_count() const { return vertex_count_; }
  [[nodiscard]] std::size_t edge_count() const { return edges_.size(); }

  /// Indexed by edge id.
  [[nodiscard]] std::span<const edge> edges() const { return {edges_.data(), edges_.size()}; }

  friend bool operator==(const graph& a, const graph& b) {
    bool same = a.vertex_count_ == b.vertex_count_ && a.edges_ == b.edges_;
    for (edge_id id = 0; same && id < a.edges_.size(); ++id) same = a.is_one_way(id) == b.is_one_way(id);
    return same;
  }

 private:
  std::size_t vertex_count_ = 0;
  std::vector<edge> edges_;
  detail::buffer<bool> one_way_;  // up to the last that is
};

namespace detail {

NETREL_DETAIL_OUTLINED inline const graph<>& require_two_way(const graph<>& g) {
  if (!g.has_one_way_edges()) return g;
  throw hypothesis_error("the graph has one-way links, which only a question with sources can honour");
}

inline std::size_t count_one_way(const graph<>& g) {
  std::size_t count = 0;
  for (edge_id id = 0; g.has_one_way_edges() && id < g.edge_count(); ++id)
    count += g.is_one_way(id) ? 1U : 0U;
  return count;
}

/// The same graph with every edge working both ways.
inline graph<> two_way(const graph<>& g) {
  graph<> plain(g.vertex_count());
  for (const edge& e : g.edges()) plain.add_edge(e.u, e.v);
  return plain;
}

}  // namespace detail

/// A graph whose vertices also have distinct labels. It converts to `const graph<>&` without a copy, and
/// that is what every algorithm takes. They know vertices by id, also where labels are integers: `vertex`
/// gives it.
template <class Label>
  requires std::is_void_v<Label> || detail::label<Label>
class graph {
 public:
  graph() = default;
  graph(std::initializer_list<std::pair<Label, Label>> edges) {
    for (const auto& [a, b] : edges) add_edge(a, b);
  }

  /// The vertex with this label, which is added if there is none.
  vertex_id add_vertex(const Label& name) {
    if (2 * labels_.size() >= index_.size()) grow_index();
    vertex_id& known = index_[place_of(name)];
    if (known != detail::none) return known;
    detail::require_graph_size(static_cast<double>(labels_.size() + 1), "vertices");
    labels_.push_back(name);
    return known = structure_.add_vertex();
  }

  /// Adds the ends as well, where they are new.
  edge_id add_edge(const Label& a, const Label& b) {
    const vertex_id u = add_vertex(a);
    return structure_.add_edge(u, add_vertex(b));
  }

  edge_id add_edge_by_id(vertex_id u, vertex_id v) { return structure_.add_edge(u, v); }
  void make_one_way(edge_id id) { structure_.make_one_way(id); }
  [[nodiscard]] bool is_one_way(edge_id id) const { return structure_.is_one_way(id); }
  [[nodiscard]] bool has_one_way_edges() const { return structure_.has_one_way_edges(); }

  [[nodiscard]] std::optional<vertex_id> find_vertex(const Label& name) const {
    const vertex_id found = index_.empty() ? detail::none : index_[place_of(name)];
    return found == detail::none ? std::nullopt : std::optional(found);
  }

  /// Throws `input_error` if no vertex has this label.
  [[nodiscard]] vertex_id vertex(const Label& name) const {
    if (const std::optional<vertex_id> known = find_vertex(name)) return *known;
    if constexpr (detail::printable<Label>) {
      detail::reject("vertex: no vertex has the label ", name);
    } else {
      detail::reject("vertex: no vertex has the given label");
    }
  }

  [[nodiscard]] const Label& label(vertex_id v) const {
    if (v >= labels_.size()) detail::reject("label: ", v, " is not one of the ", labels_.size(), " vertices");
    return labels_[v];
  }

  [[nodiscard]] std::size_t vertex_count() const { return structure_.vertex_count(); }
  [[nodiscard]] std::size_t edge_count() const { return structure_.edge_count(); }
  [[nodiscard]] std::span<const edge> edges() const { return structure_.edges(); }
  operator const graph<>&() const { return structure_; }  // NOLINT(google-explicit-constructor)

 private:
  /// Where the label's vertex is in the index, or would go.
  [[nodiscard]] std::size_t place_of(const Label& name) const {
    for (auto i = static_cast<std::size_t>(detail::scramble(std::hash<Label>{}(name)));; ++i) {
      const vertex_id v = index_[i &= index_.size() - 1];
      if (v == detail::none || labels_[v] == name) return i;
    }
  }

  void grow_index() {
    index_.assign(index_.empty() ? 32 : 2 * index_.size(), detail::none);
    for (vertex_id v = 0; v < labels_.size(); ++v) index_[place_of(labels_[v])] = v;
  }

  graph<> structure_;
  std::vector<Label> labels_;
  std::vector<vertex_id>
      index_;  // by open addressing: a map would hold each label again, in a node of its own
};

}  // namespace netrel
