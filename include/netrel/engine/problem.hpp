#pragma once

#include <algorithm>
#include <cstdint>
#include <numeric>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/probability.hpp>
#include <netrel/graph/graph.hpp>

namespace netrel::detail {

/// An element is anything that can be up or down: a link, a node, or a part of the network that a
/// reduction has replaced by one link. A problem names its elements by number, so that it can be evaluated
/// many times, and in any number type.
using element_id = std::uint32_t;

/// Do the terminals stay connected?
struct problem {
  graph<> structure;
  buffer<element_id> link;  ///< for each edge
  buffer<element_id> node;  ///< for each vertex; `none` if it cannot fail
  buffer<bool> terminal;

  /// Every problem has one.
  [[nodiscard]] vertex_id first_terminal() const {
    vertex_id v = 0;
    while (!terminal[v]) ++v;
    return v;
  }

  [[nodiscard]] bool is_all_terminal() const {
    bool all = true;
    for (const bool is_terminal : terminal) all &= is_terminal;
    return all;
  }

  [[nodiscard]] bool has_failing_nodes() const {
    bool any = false;
    for (const element_id e : node) any |= e != none;
    return any;
  }

  NETREL_DETAIL_OUTLINED vertex_id add_vertex(bool is_terminal, element_id element) {
    terminal.push_back(is_terminal);
    node.push_back(element);
    return structure.add_vertex();
  }
  NETREL_DETAIL_OUTLINED void add_edge(vertex_id u, vertex_id v, element_id element) {
    structure.add_edge(u, v);
    link.push_back(element);
  }
};

/// The elements are the links, and then the nodes. An empty `fallible` means that no node fails.
NETREL_DETAIL_OUTLINED inline problem make_problem(const graph<>& g, buffer<bool> terminal,
                                                   const buffer<bool>& fallible = {}) {
  problem p{require_two_way(g), buffer<element_id>(g.edge_count()),
            buffer<element_id>(g.vertex_count(), none), std::move(terminal)};
  std::iota(p.link.begin(), p.link.end(), 0);
  for (vertex_id v = 0; v < fallible.size(); ++v) {
    if (fallible[v]) p.node[v] = static_cast<element_id>(g.edge_count() + v);
  }
  return p;
}

/// The three outcomes of an element, which add up to 1. It joins its ends, or it does not, or it has
/// swallowed a terminal and cut that off from both ends, which is fatal whatever happens elsewhere.
template <ring T>
struct outcomes {
  T up;
  T down;
  T fatal;

  [[nodiscard]] probability<T> joins() const { return sides<T>(up, down + fatal); }
  [[nodiscard]] probability<T> is_harmless() const { return sides<T>(up + down, fatal); }
};

/// Two masses that need not add up to 1, such as those of an element's outcomes that are not fatal.
template <ring T>
struct weights {
  T up;
  T down;
};

/// The weights of a problem's elements, by edge and by vertex.
template <ring T>
struct problem_weights {
  buffer<weights<T>> link;
  buffer<weights<T>> node;
};

/// `convert` turns an element's number into its weights.
template <ring T, std::invocable<element_id> Convert>
problem_weights<T> weigh(const problem& p, Convert convert) {
  problem_weights<T> result;
  for (const element_id e : p.link) result.link.push_back(convert(e));
  for (const element_id e : p.node) result.node.push_back(e == none ? weights<T>{T(1), T(0)} : convert(e));
  return result;
}

/// The chance that no link of the problem is fatal.
template <ring T>
probability<T> links_are_harmless(const problem& p, const buffer<outcomes<T>>& elements) {
  probability<T> result;
  for (const element_id e : p.link) result = both(result, elements[e].is_harmless());
  return result;
}

/// The element's chances, given that it is not fatal.
template <field T>
probability<T> given_harmless(const outcomes<T>& element) {
  const T total = element.up + element.down;
  return is_known_zero(total) ? impossible<T>() : sides<T>(element.up / total, element.down / total);
}

}  // namespace netrel::detail
