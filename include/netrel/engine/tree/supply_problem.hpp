#pragma once

#include <cstdint>
#include <span>

#include <netrel/engine/problem.hpp>

namespace netrel::detail {

/// At most one of these risks strikes.
struct exclusive_strikes {
  buffer<buffer<element_id>> struck{};  ///< the elements that each takes down
  element_id first = none;              ///< the first risk's own element
};

/// Which vertices do the sources reach? The sources are the problem's terminals. Its edges may be one-way,
/// and a link without an element never fails alone.
///
/// A shared risk is a vertex without edges, which is down while it strikes. A link is down while one of its
/// ends is, or one of its `causes`.
struct supply_problem : problem {
  /// If there are any, the one question is whether all of these are served. None of them can fail.
  buffer<bool> needed{};
  buffer<buffer<vertex_id>> causes{};  ///< for each edge, if there are risks
  vertex_id first_risk = none;         ///< they are the last vertices
  exclusive_strikes scenarios{};
  std::size_t chains = 0;  ///< the first so many links stand for chains of vertices

  [[nodiscard]] std::span<const vertex_id> causes_of(edge_id id) const {
    return causes.empty() ? std::span<const vertex_id>() : std::span(causes[id].data(), causes[id].size());
  }
  [[nodiscard]] bool is_root(vertex_id v) const { return terminal[v] && node[v] == none; }
};

}  // namespace netrel::detail
