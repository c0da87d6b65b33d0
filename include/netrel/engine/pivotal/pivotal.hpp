#pragma once

#include <utility>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/supervisor.hpp>
#include <netrel/engine/reduce/reduction.hpp>
#include <netrel/graph/detail/adjacency.hpp>

namespace netrel::detail {

/// The element to condition on: a node that can fail, or else a link at a terminal of least degree, whose
/// loss is the likeliest to let a reduction follow.
inline element_id choose_pivot(const problem& kernel) {
  for (const element_id node : kernel.node) {
    if (node != none) return node;
  }
  const adjacency arcs(kernel.structure);
  vertex_id best = none;
  for (vertex_id v = 0; v < arcs.vertex_count(); ++v) {
    if (kernel.terminal[v] && (best == none || arcs[v].size() < arcs[best].size())) best = v;
  }
  return kernel.link[arcs[best].front().id];
}

/// The kernel given the pivot's state: a link is contracted or deleted, a node made perfect or cut off.
inline problem condition_on(const problem& kernel, element_id pivot, bool is_up) {
  problem result{graph<>(kernel.node.size()), {}, kernel.node, kernel.terminal};
  for (element_id& node : result.node) node = node == pivot ? none : node;
  edge merged{none, none};
  for (edge_id id = 0; is_up && id < kernel.link.size(); ++id) {
    if (kernel.link[id] != pivot) continue;
    merged = kernel.structure.edges()[id];
    result.terminal[merged.u] = kernel.terminal[merged.u] || kernel.terminal[merged.v];
    result.terminal[merged.v] = false;
  }
  for (edge_id id = 0; id < kernel.link.size(); ++id) {
    const auto [u, v] = kernel.structure.edges()[id];
    if (kernel.link[id] == pivot || (!is_up && (kernel.node[u] == pivot || kernel.node[v] == pivot)))
      continue;
    result.add_edge(u == merged.v ? merged.u : u, v == merged.v ? merged.u : v, kernel.link[id]);
  }
  return result;
}

/// R(G) = p R(G with the pivot up) + q R(G with the pivot down), reducing after every step. The stack of
/// open cases is explicit, because its depth grows with the graph.
template <ring T>
probability<T> solve_by_pivoting(const problem& kernel, buffer<outcomes<T>> elements, supervisor& guard) {
  struct open_case {
    buffer<problem> kernels;  // the last is being solved
    probability<T> product;   // of the factors solved so far
    std::size_t element_count;
    int branches_started = 0;
    element_id pivot = none;
    probability<T> if_up{};
  };
  buffer<open_case> stack;
  stack.push_back({buffer<problem>(1, kernel), {}, elements.size()});
  const double bytes_per_case = 24 * static_cast<double>(kernel.link.size());
  probability<T> solved;
  while (!stack.empty()) {
    open_case& top = stack.back();
    if (top.branches_started == 2) {
      const outcomes<T>& pivot = elements[top.pivot];
      top.product =
          both(top.product, sides<T>(pivot.up * top.if_up.up + pivot.down * solved.up,
                                     pivot.up * top.if_up.down + pivot.down * solved.down + pivot.fatal));
      top.kernels.pop_back();
      top.branches_started = 0;
    }
    if (top.kernels.empty()) {
      solved = top.product;
      stack.pop_back();
      continue;
    }
    guard.report("pivoting", 0);
    guard.require_memory(bytes_per_case * static_cast<double>(stack.size()), {"pivotal decomposition"});
    const bool is_up = top.branches_started++ == 0;
    if (is_up) {
      top.pivot = choose_pivot(top.kernels.back());
    } else {
      top.if_up = solved;
    }
    elements.truncate(top.element_count);
    reduction branch = reduce(condition_on(top.kernels.back(), top.pivot, is_up), elements.size());
    branch.arithmetic.extend(elements);
    stack.push_back(
        {std::move(branch.kernels), branch.arithmetic.required_are_up(elements), elements.size()});
  }
  return solved;
}

}  // namespace netrel::detail
