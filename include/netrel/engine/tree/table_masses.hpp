#pragma once

#include <netrel/engine/tree/joins.hpp>

namespace netrel::detail {

/// Digits on the heap cannot be counted.
template <ring T>
inline constexpr double bytes_of_number = sizeof(T) * (std::is_trivially_copyable_v<T> ? 1 : 3);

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

template <ring T>
buffer<T> joined_masses(const table_shape& shape, const buffer<T>& larger, const buffer<T>& smaller,
                        const supervisor& guard) {
  buffer<T> mass(shape.size, T(0));
  const std::uint32_t* target = shape.targets.data();
  for (std::size_t row = 0; row < larger.size(); ++row) {
    if (!std::is_trivially_copyable_v<T> || row % 1024 == 1023) guard.check();
    const auto [first, count] = shape.run_of(row);
    for (std::uint32_t k = first; k < first + count; ++k)
      mass[*target++] += T(larger[row] * smaller[shape.partners[k]]);
  }
  return mass;
}

}  // namespace netrel::detail
