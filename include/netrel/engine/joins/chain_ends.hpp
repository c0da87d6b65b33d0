#pragma once

#include <array>

#include <netrel/engine/joins/routed_pairs.hpp>

// What a chain and the table of its link tell each other. A state in which an end is down stands for the
// chain whole and for the chain broken alike.

namespace netrel::detail {

/// The chain's demand, times the chance of each way in which it lies.
template <ring T>
struct chain_load {
  T joined = T(0);                     ///< the chain is whole
  std::array<T, 2> apart{T(0), T(0)};  ///< it is broken, and the demand still reaches this end
  T lost = T(0);
};

/// The masses in which the rest of the network serves the chain, and does not.
template <ring T>
struct chain_outlook {
  weights<T> joined{T(0), T(0)};                                  ///< while it is whole
  std::array<weights<T>, 2> apart{{{T(0), T(0)}, {T(0), T(0)}}};  ///< each end, while it is broken
};

inline std::uint32_t place_of_whole_chain(const std::array<std::uint32_t, 2>& ends) {
  return ends[0] == lost_place ? ends[1] : ends[0];
}

template <ring T>
void load_chain(pass_table<T>& leaf, const table_shape& shape, const buffer<std::uint32_t>& places,
                const chain_load<T>& load) {
  for (std::size_t state = 0; state < shape.size; ++state) {
    T* const waiting = &leaf.waiting[places[state]];
    if (shape.outcomes[state] != table_shape::down)
      waiting[place_of_whole_chain(shape.ends[state])] += load.joined;
    if (shape.outcomes[state] == table_shape::up) continue;
    for (const std::size_t end : {0U, 1U}) waiting[shape.ends[state][end]] += load.apart[end];
    waiting[lost_place] += load.lost;
  }
}

template <ring T>
chain_outlook<T> outlook_of_chain(const pass_table<T>& leaf, const table_shape& shape,
                                  const buffer<std::uint32_t>& places) {
  chain_outlook<T> found;
  for (std::size_t state = 0; state < shape.size; ++state) {
    const auto add = [&](weights<T>& sum, std::uint32_t place) {
      sum.up += leaf.outlook[places[state] + place].up;
      sum.down += leaf.outlook[places[state] + place].down;
    };
    if (shape.outcomes[state] != table_shape::down)
      add(found.joined, place_of_whole_chain(shape.ends[state]));
    if (shape.outcomes[state] == table_shape::up) continue;
    for (const std::size_t end : {0U, 1U}) add(found.apart[end], shape.ends[state][end]);
  }
  return found;
}

}  // namespace netrel::detail
