#pragma once

#include <concepts>
#include <utility>

#include <netrel/engine/joins/routed_pairs.hpp>
#include <netrel/engine/tables/table_masses.hpp>

// Blame needs the unserved demand given each state of an element. Forward, each block carries the demand of
// the vertices that have left it, and so share its fate. Back, each state learns what goes unserved outside
// its table.

namespace netrel::detail {

/// The time of a pass that carries demands, in units of one that does not.
inline constexpr double cost_of_demands = 8;

/// Calls `move(place of the target, mass times demand)` for what waits or is lost in one state of a pair.
template <ring T, std::invocable<std::uint32_t, const T&> Move>
void for_each_demand(const pass_table<T>& of, const pair_side& from, std::uint32_t first_place,
                     const Move& move) {
  const T* const waiting = &of.waiting[from.first_place];
  move(first_place + lost_place, waiting[lost_place]);
  for (std::size_t k = 0; k < from.routes.size(); ++k) move(from.routes[k], waiting[first_open_place + k]);
}

/// Adds up what the pairs leave waiting in their targets.
template <ring T>
void carry_demands(const routed_join& join, const joined_tables<T>& tables, supervisor& guard) {
  buffer<T>& waiting = tables.made.waiting;
  const auto carry = [&](const routed_pair& p) {
    const T& a = tables.larger.mass[p.larger.state];
    const T& b = tables.smaller.mass[p.smaller.state];
    for_each_demand(tables.larger, p.larger, p.first_place,
                    [&](std::uint32_t place, const T& demand) { waiting[place] += T(demand * b); });
    for_each_demand(tables.smaller, p.smaller, p.first_place,
                    [&](std::uint32_t place, const T& demand) { waiting[place] += T(demand * a); });
    if (tables.leaving_demand != nullptr) waiting[p.place_of_leaving] += T(T(a * b) * *tables.leaving_demand);
  };
  for_each_target_range(join.shape, guard, [&](target_range own) {
    buffer<std::uint32_t> room;
    for (std::size_t stretch = 0; stretch < join.shape.stretches.size(); ++stretch) {
      join.for_each_row(stretch, room, [&](const routed_row& row) {
        check_now_and_then<T>(row.state, guard);
        join.for_each_pair(row, [&](const routed_pair& p) {
          if (own.holds(p.target)) carry(p);
        });
      });
    }
  });
}

/// For each state of the pair, the rest is the other state and all that lies outside their target.
template <ring T>
void pass_unserved_down(const routed_pair& p, const joined_tables<T>& tables, T& of_larger, T& of_smaller) {
  const pass_table<T>& made = tables.made;
  T above = made.unserved[p.target];
  if (tables.leaving_demand != nullptr)
    above += T(*tables.leaving_demand * made.outlook[p.place_of_leaving].down);
  const auto add = [&](T& sum, const pass_table<T>& of, const pair_side& other) {
    sum += T(of.mass[other.state] * above);
    for_each_demand(of, other, p.first_place, [&](std::uint32_t place, const T& demand) {
      sum += T(demand * made.outlook[place].down);
    });
  };
  add(of_larger, tables.smaller, p.smaller);
  add(of_smaller, tables.larger, p.larger);
}

}  // namespace netrel::detail
