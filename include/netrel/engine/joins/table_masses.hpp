#pragma once

#include <algorithm>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/engine/problem.hpp>
#include <netrel/engine/tables/table_shapes.hpp>

namespace netrel::detail {

/// Digits on the heap cannot be counted.
template <ring T>
inline constexpr double bytes_of_number = sizeof(T) * (std::is_trivially_copyable_v<T> ? 1 : 3);

/// The time of one pass, in units of one in `double`.
template <ring T>
inline constexpr double pass_cost =
    std::is_trivially_copyable_v<T> && sizeof(T) <= 16 ? std::max(1.0, sizeof(T) / 16.0 + 0.5) : 50;

/// In a loop whose turns each take a few operations.
template <ring T>
void check_now_and_then(std::size_t turn, const supervisor& guard) {
  if (!std::is_trivially_copyable_v<T> || turn % 1024 == 1023) guard.check();
}

/// Without an element, this is the table of nothing.
template <ring T>
buffer<T> leaf_masses(const table_shape& shape, const weights<T>* element) {
  buffer<T> mass;
  for (const table_shape::outcome outcome : shape.outcomes) {
    if (element == nullptr || outcome == table_shape::either) {
      mass.push_back(element == nullptr ? T(1) : T(element->up + element->down));
    } else {
      mass.push_back(outcome == table_shape::up ? element->up : element->down);
    }
  }
  return mass;
}

/// Calls `visit(state of the larger table, of the smaller, of the result)`, which computes in `T`.
template <ring T, std::invocable<std::size_t, std::uint32_t, std::uint32_t> Visit>
void for_each_joined_pair(const table_shape& shape, std::size_t rows, const supervisor& guard,
                          const Visit& visit) {
  const std::size_t stretch = std::is_trivially_copyable_v<T> ? 1024 : 1;
  const std::uint32_t* target = shape.targets.data();
  for (std::size_t start = 0; start < rows; start += stretch) {
    if (start > 0) guard.check();
    run_vectorised<T>([&] {
      for (std::size_t row = start; row < std::min(rows, start + stretch); ++row) {
        const auto [first, count] = shape.run_of(row);
        for (std::uint32_t k = first; k < first + count; ++k) visit(row, shape.partners[k], *target++);
      }
    });
  }
}

/// Built-in floating types, and those that add several of them side by side.
template <class T>
concept rounds_as_hardware = std::floating_point<T> || std::floating_point<typename T::lane_type>;

/// Kahan's addition: `excess` keeps what the sum has rounded, for the next term. Other types just add.
template <ring T>
void add_keeping_digits(T& sum, [[maybe_unused]] T& excess, const T& term) {
  if constexpr (rounds_as_hardware<T>) {
    const T corrected = term - excess;
    const T next = sum + corrected;
    excess = (next - sum) - corrected;
    sum = next;
  } else {
    sum += term;
  }
}

/// Millions of pairs may end in one state, and equal terms all round one way. So large joins keep what each
/// addition loses. `mass` is room to use again, since fresh memory costs as much as the join.
template <ring T>
buffer<T> joined_masses(const table_shape& shape, const buffer<T>& larger, const buffer<T>& smaller,
                        const supervisor& guard, buffer<T> mass = {}) {
  mass.assign(shape.size, T(0));
  if constexpr (rounds_as_hardware<T>) {
    constexpr std::size_t many_pairs = 256;
    if (shape.targets.size() > many_pairs) {
      buffer<T> excess(shape.size, T(0));
      for_each_joined_pair<T>(
          shape, larger.size(), guard, [&](std::size_t row, std::uint32_t partner, std::uint32_t target) {
            add_keeping_digits(mass[target], excess[target], T(larger[row] * smaller[partner]));
          });
      return mass;
    }
  }
  for_each_joined_pair<T>(shape, larger.size(), guard,
                          [&](std::size_t row, std::uint32_t partner, std::uint32_t target) {
                            mass[target] += T(larger[row] * smaller[partner]);
                          });
  return mass;
}

}  // namespace netrel::detail
