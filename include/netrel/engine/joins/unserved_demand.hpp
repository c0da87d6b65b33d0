#pragma once

#include <concepts>
#include <utility>

#include <netrel/engine/joins/routed_pairs.hpp>

// Blame needs the unserved demand given each state of an element. Forward, each block carries the demand of
// the vertices that have left it, and so share its fate. Back, each state learns what goes unserved outside
// its table.

namespace netrel::detail {

/// The time of a pass that carries demands, in units of one that does not.
inline constexpr double cost_of_demands = 8;

/// Calls `move(place of the target, mass times demand)` for what waits or is lost in one state of a pair.
template <ring T, std::invocable<std::uint32_t, const T&> Move>
void for_each_demand(const pair_side<T>& from, std::uint32_t first_place, const Move& move) {
  const T* const waiting = &from.of.waiting[from.first_place];
  move(first_place + lost_place, waiting[lost_place]);
  for (std::uint32_t k = 0; k < from.open_blocks; ++k) move(from.routes[k], waiting[first_open_place + k]);
}

/// Adds what one pair leaves waiting in its target. `leaving` is the leaving vertex's demand, or null.
template <ring T>
void carry_demands(const routed_pair<T>& p, const T* leaving, buffer<T>& waiting) {
  for (const auto& [from, other] : {std::pair(&p.larger, &p.smaller), std::pair(&p.smaller, &p.larger)}) {
    const T& mass = other->mass();
    for_each_demand(*from, p.first_place,
                    [&](std::uint32_t place, const T& demand) { waiting[place] += T(demand * mass); });
  }
  if (leaving != nullptr) waiting[p.place_of_leaving] += T(T(p.larger.mass() * p.smaller.mass()) * *leaving);
}

/// For each state of the pair, the rest is the other state and all that lies outside their target.
template <ring T>
void pass_unserved_down(const routed_pair<T>& p, const T* leaving, const pass_table<T>& made) {
  T above = made.unserved[p.target];
  if (leaving != nullptr) above += T(*leaving * made.outlook[p.place_of_leaving].down);
  for (const auto& [to, other] : {std::pair(&p.larger, &p.smaller), std::pair(&p.smaller, &p.larger)}) {
    T& sum = to->of.unserved[to->state];
    sum += T(other->mass() * above);
    for_each_demand(*other, p.first_place, [&](std::uint32_t place, const T& demand) {
      sum += T(demand * made.outlook[place].down);
    });
  }
}

}  // namespace netrel::detail
