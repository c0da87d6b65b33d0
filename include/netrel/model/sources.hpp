#pragma once

#include <initializer_list>
#include <utility>
#include <vector>

#include <netrel/graph/terminals.hpp>

namespace netrel {

/// The vertices that supply the others, by id. A node is *served* while it is up and a working source reaches
/// it through working links and nodes.
class sources {
 public:
  sources(std::initializer_list<vertex_id> vertices) : sources(std::vector<vertex_id>(vertices)) {}

  /// Throws `input_error` for an empty list.
  explicit sources(std::vector<vertex_id> vertices) : chosen_(std::move(vertices)) {
    if (chosen_.empty()) detail::reject("sources: the list is empty, so no node could be served");
  }

  [[nodiscard]] const std::vector<vertex_id>& list() const { return chosen_; }

 private:
  std::vector<vertex_id> chosen_;
};

namespace detail {

/// For each vertex, whether it is a source.
inline buffer<bool> source_flags(const graph<>& g, const sources& supply) {
  buffer<bool> flags(g.vertex_count());
  for (const vertex_id v : supply.list()) {
    require_vertex(g, v, "source");
    flags[v] = true;
  }
  return flags;
}

}  // namespace detail
}  // namespace netrel
