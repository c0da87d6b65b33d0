#pragma once

#include <algorithm>
#include <initializer_list>
#include <numeric>
#include <utility>
#include <vector>

#include <netrel/graph/graph.hpp>

namespace netrel {
namespace detail {

inline void require_vertex(const graph<>& g, vertex_id v, const char* role) {
  if (v >= g.vertex_count())
    reject(role, " ", v, " is not one of the graph's ", g.vertex_count(), " vertices");
}

inline void require_distinct_vertices(const graph<>& g, vertex_id s, vertex_id t) {
  require_vertex(g, s, "terminal");
  require_vertex(g, t, "terminal");
  if (s == t) reject("the two terminals are the same vertex, ", s);
}

}  // namespace detail

/// The vertices that must stay connected to each other, by id. By default, all of them.
class terminals {
 public:
  terminals() = default;
  terminals(std::initializer_list<vertex_id> vertices) : terminals(std::vector<vertex_id>(vertices)) {}

  /// Throws `input_error` for an empty list, which is more often a mistake than a way to say "all".
  explicit terminals(std::vector<vertex_id> vertices) : chosen_(std::move(vertices)) {
    if (chosen_.empty()) detail::reject("terminals: the list is empty; leave it out to choose all vertices");
    std::sort(chosen_.begin(), chosen_.end());
    chosen_.erase(std::unique(chosen_.begin(), chosen_.end()), chosen_.end());
  }

  /// The terminals, ascending. Throws `input_error` if one is not a vertex of `g`, or `g` has none.
  [[nodiscard]] std::vector<vertex_id> in(const graph<>& g) const {
    if (g.vertex_count() == 0) detail::reject("the graph has no vertices");
    if (!chosen_.empty()) {
      detail::require_vertex(g, chosen_.back(), "terminal");
      return chosen_;
    }
    std::vector<vertex_id> all(g.vertex_count());
    std::iota(all.begin(), all.end(), 0);
    return all;
  }

 private:
  std::vector<vertex_id> chosen_;
};

namespace detail {

inline std::vector<bool> terminal_flags(const graph<>& g, const terminals& chosen) {
  std::vector<bool> flags(g.vertex_count());
  for (const vertex_id v : chosen.in(g)) flags[v] = true;
  return flags;
}

}  // namespace detail
}  // namespace netrel
