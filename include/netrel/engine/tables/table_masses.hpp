#pragma once

#include <algorithm>
#include <array>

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

struct target_range {
  std::uint32_t first;
  std::uint32_t count;

  [[nodiscard]] bool holds(std::uint32_t target) const { return target - first < count; }
};

/// Sums into the targets divide over threads by their target, so that each keeps the order of its terms. A
/// sample tells which ranges have about as many pairs.
NETREL_DETAIL_OUTLINED inline void for_each_target_range(const table_shape& shape, supervisor& guard,
                                                         function_ref<void(target_range)> add) {
  constexpr std::size_t sampled = 256;
  constexpr std::size_t pairs_for_a_thread = 4 * table_shape::pairs_in_a_stretch;
  const std::size_t most = std::min(shape.targets.size() / pairs_for_a_thread, sampled / 16);
  const std::size_t ways = most > 1 ? std::min<std::size_t>(most, guard.threads()) : 1;
  if (ways == 1) return add({0, none});
  std::array<std::uint32_t, sampled> sample{};
  for (std::size_t i = 0; i < sampled; ++i)
    sample[i] = shape.targets[shape.targets.size() / sampled * i + i % 7];
  std::sort(sample.begin(), sample.end());
  const auto start = [&](std::size_t way) {
    return way == 0 ? 0 : way == ways ? none : sample[sampled * way / ways];
  };
  guard.for_each(ways, [&](std::size_t way, unsigned) { add({start(way), start(way + 1) - start(way)}); });
}

/// Calls `visit(state of the larger table, of the smaller, of the result)`, which computes in `T`.
template <ring T, std::invocable<std::size_t, std::uint32_t, std::uint32_t> Visit>
void for_each_joined_pair(const table_shape& shape, const supervisor& guard, const Visit& visit) {
  for (const table_shape::stretch& rows : shape.stretches) {
    if (rows.first_row > 0) guard.check();
    run_vectorised<T>([&] {
      shape.for_each_pair(rows, [&](std::uint32_t row, std::uint32_t k, std::uint32_t pair) {
        if constexpr (!std::is_trivially_copyable_v<T>) guard.check();
        visit(row, shape.partners[k], shape.targets[pair]);
      });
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
                        supervisor& guard, buffer<T> mass = {}) {
  constexpr std::size_t many_pairs = 256;
  mass.assign(shape.size, T(0));
  buffer<T> excess(rounds_as_hardware<T> && shape.targets.size() > many_pairs ? shape.size : 0, T(0));
  for_each_target_range(shape, guard, [&](target_range own) {
    for_each_joined_pair<T>(shape, guard, [&](std::size_t row, std::uint32_t partner, std::uint32_t target) {
      if (!own.holds(target)) return;
      const T term = larger[row] * smaller[partner];
      if (excess.empty()) {
        mass[target] += term;
      } else {
        add_keeping_digits(mass[target], excess[target], term);
      }
    });
  });
  return mass;
}

}  // namespace netrel::detail
