#pragma once

#include <netrel/engine/sweep/run_sweep.hpp>
#include <netrel/engine/tables/table_masses.hpp>
#include <netrel/engine/tree/join_plan.hpp>

// Are all the needed vertices served? Only the forward pass is needed for that.

namespace netrel::detail {

template <ring T>
struct joined_weights : weights<T> {
  double left_out = 0;
  double pairs = 0;
};

template <ring T>
const weights<T>* weights_of(const join_step& leaf, const problem_weights<T>& all) {
  if (leaf.element == none) return nullptr;
  return leaf.element < all.link.size() ? &all.link[leaf.element] : &all.node[leaf.element - all.link.size()];
}

/// The weights of success and of failure. `kept`, if given, gets the masses of every table.
template <ring T>
joined_weights<T> join_to_end(const join_plan& plan, table_shapes& shapes, const problem_weights<T>& all,
                              supervisor& guard, buffer<buffer<T>>* kept = nullptr) {
  buffer<buffer<T>> mass(plan.steps.size());
  joined_weights<T> result{{T(0), T(0)}};
  buffer<T> room;
  double bytes = plan.bytes();
  const auto bytes_of = [&](std::uint32_t i) {
    return shapes.bytes(i) + bytes_of_number<T> * static_cast<double>(shapes.shape(i).size);
  };
  const auto build = [&](std::uint32_t i) -> const table_shape& {
    shapes.build(i, bytes);
    guard.require_memory(bytes += bytes_of(i), {describe_sweep(plan.width())});
    return shapes.shape(i);
  };
  for (std::uint32_t i = 0; i < plan.steps.size(); ++i) {
    const join_step& step = plan.steps[i];
    if (step.is_leaf()) continue;
    guard.report("joining", static_cast<double>(i) / static_cast<double>(plan.steps.size()));
    for (const std::uint32_t child : {step.larger, step.smaller}) {
      if (plan.steps[child].is_leaf())
        mass[child] = leaf_masses(build(child), weights_of(plan.steps[child], all));
    }
    const table_shape& shape = build(i);
    if (2 * shape.size > room.capacity()) mass[i].swap(room);  // a small table would only hold it up
    mass[i] = joined_masses(shape, mass[step.larger], mass[step.smaller], guard, std::move(mass[i]));
    result.left_out += shape.left_out;
    result.pairs += static_cast<double>(shape.targets.size());
    for (const std::uint32_t child : {step.larger, step.smaller}) {
      if (kept != nullptr) break;
      bytes -= bytes_of(child);
      shapes.release(child);
      if (mass[child].capacity() > room.capacity()) room.swap(mass[child]);
      mass[child] = {};
    }
  }
  const std::uint32_t last = plan.last_steps[0];
  for (std::size_t s = 0; s < mass[last].size(); ++s)
    (shapes.has_failed(last, s) ? result.down : result.up) += mass[last][s];
  if (kept != nullptr) kept->swap(mass);
  return result;
}

}  // namespace netrel::detail
