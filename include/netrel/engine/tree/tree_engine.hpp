#pragma once

#include <utility>

#include <netrel/engine/sweep/run_sweep.hpp>
#include <netrel/engine/tree/table_masses.hpp>

// Do the terminals of a kernel stay connected? The first is the root, and a block that holds another must not
// close. Only the forward pass is needed.

namespace netrel::detail {

inline constexpr double forward_share = 0.5;  ///< of the time of a pass there and back

/// The plan's elements are the kernel's edges, and then its vertices.
template <on_demand = void>
join_plan plan_kernel_joins(const problem& kernel, join_purpose purpose, supervisor& guard) {
  buffer<bool> is_root(kernel.node.size());
  is_root[kernel.first_terminal()] = true;
  buffer<bool> fallible;
  for (vertex_id v = 0; v < kernel.node.size(); ++v) {
    fallible.push_back(kernel.node[v] != none);
    purpose.marks += kernel.terminal[v] && !is_root[v] ? 1 : 0;
  }
  if (kernel.is_all_terminal()) purpose.marks = 0;
  purpose.evaluations *= forward_share;
  join_plan plan = plan_joins(make_problem(kernel.structure, std::move(is_root), fallible), purpose, guard);
  plan.needed = kernel.terminal;
  plan.needs_all = kernel.is_all_terminal();
  return plan;
}

template <ring T>
struct joined_weights : weights<T> {
  double left_out = 0;
  double pairs = 0;
};

/// The weights of success and of failure. A kernel has no cut vertex, so it is one part.
template <ring T>
joined_weights<T> join_to_end(const join_plan& plan, const pruning& rule, const problem_weights<T>& all,
                              supervisor& guard) {
  const std::unique_ptr<state_tables> states = make_state_tables(plan, rule, guard);
  buffer<buffer<T>> mass(plan.steps.size());
  joined_weights<T> result{{T(0), T(0)}};
  double bytes = 0;
  const auto bytes_of = [&](std::uint32_t i) {
    return states->bytes(i) + bytes_of_number<T> * static_cast<double>(states->shape(i).size);
  };
  const auto build = [&](std::uint32_t i) -> const table_shape& {
    states->build(i, bytes);
    guard.require_memory(bytes += bytes_of(i), {describe_sweep(plan.width())});
    return states->shape(i);
  };
  for (std::uint32_t i = 0; i < plan.steps.size(); ++i) {
    const join_step& step = plan.steps[i];
    if (step.is_leaf()) continue;
    guard.report("joining", static_cast<double>(i) / static_cast<double>(plan.steps.size()));
    for (const std::uint32_t child : {step.larger, step.smaller}) {
      if (!plan.steps[child].is_leaf()) continue;
      const element_id e = plan.steps[child].element;
      const std::size_t links = all.link.size();
      mass[child] =
          leaf_masses(build(child), e == none ? nullptr : (e < links ? &all.link[e] : &all.node[e - links]));
    }
    const table_shape& shape = build(i);
    mass[i] = joined_masses(shape, mass[step.larger], mass[step.smaller], guard);
    result.left_out += shape.left_out;
    result.pairs += static_cast<double>(shape.targets.size());
    for (const std::uint32_t child : {step.larger, step.smaller}) {
      bytes -= bytes_of(child);
      states->release(child);
      mass[child] = {};
    }
  }
  const std::uint32_t last = plan.last_steps[0];
  for (std::size_t s = 0; s < mass[last].size(); ++s)
    (states->has_failed(last, s) ? result.down : result.up) += mass[last][s];
  return result;
}

}  // namespace netrel::detail
