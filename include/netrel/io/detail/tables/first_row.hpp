#pragma once

#include <algorithm>
#include <string>

#include <netrel/io/detail/meaning/network_builder.hpp>
#include <netrel/io/detail/text/records.hpp>

namespace netrel::detail {

/// A header or a line of counts that nothing marks is read as a link. This tells where the first link looks
/// so.
inline void doubt_first_link(network_builder& builder, std::size_t offset) {
  const graph<std::string>& g = builder.result().topology;
  if (g.edge_count() < 2) return;
  const auto [u, v] = g.edges()[0];
  const auto others = g.edges().subspan(1);
  const auto is_elsewhere = [&](vertex_id end) {
    return std::any_of(others.begin(), others.end(), [end](edge e) { return e.u == end || e.v == end; });
  };
  const std::size_t own_nodes = (is_elsewhere(u) ? 0 : 1) + (u == v || is_elsewhere(v) ? 0 : 1);
  const auto nodes = try_parse_integer<std::size_t>(g.label(u));
  const auto links = try_parse_integer<std::size_t>(g.label(v));
  if (nodes && links && (*links == others.size() || 2 * *links == others.size()) &&
      *nodes >= g.vertex_count() - own_nodes) {
    builder.doubt(offset,
                  "the first line may count the nodes and the links, but is read as a link; {.skip_lines} "
                  "leaves it out");
  } else if (own_nodes == 2 && !(nodes && links) &&
             (g.label(u).size() > 2 || starts_like_a_number(g.label(others[0].u)))) {
    builder.doubt(offset,
                  "the first line may be a header, but is read as a link; {.ends} takes it for one, and "
                  "{.skip_lines} leaves it out");
  }
}

}  // namespace netrel::detail
