#pragma once

#include <initializer_list>
#include <utility>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/graph/graph.hpp>

namespace netrel {

class terminals;

namespace detail {

/// For each vertex, whether it is a terminal.
inline buffer<bool> terminal_flags(const graph<>& g, const terminals& chosen);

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
  template <detail::on_demand = void>  // or else GCC 12 would find that `{.limits = {.threads = 1}}` may be a
                                       // vector
  explicit terminals(std::vector<vertex_id> vertices) : chosen_(std::move(vertices)) {
    if (chosen_.empty()) detail::reject("terminals: the list is empty; leave it out to choose all vertices");
  }

  /// False for the default, which names none.
  [[nodiscard]] bool are_named() const { return !chosen_.empty(); }

  /// The terminals, ascending. Throws `input_error` if one is not a vertex of `g`, or `g` has none.
  [[nodiscard]] std::vector<vertex_id> in(const graph<>& g) const {
    const detail::buffer<bool> is_chosen = detail::terminal_flags(g, *this);
    std::vector<vertex_id> list;
    for (vertex_id v = 0; v < is_chosen.size(); ++v) {
      if (is_chosen[v]) list.push_back(v);
    }
    return list;
  }

 private:
  friend detail::buffer<bool> detail::terminal_flags(const graph<>& g, const terminals& chosen);

  std::vector<vertex_id> chosen_;
};

inline detail::buffer<bool> detail::terminal_flags(const graph<>& g, const terminals& chosen) {
  if (g.vertex_count() == 0) reject("the graph has no vertices");
  buffer<bool> flags(g.vertex_count(), chosen.chosen_.empty());
  for (const vertex_id v : chosen.chosen_) {
    require_vertex(g, v, "terminal");
    flags[v] = true;
  }
  return flags;
}

}  // namespace netrel
