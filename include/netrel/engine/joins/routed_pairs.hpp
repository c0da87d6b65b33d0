#pragma once

#include <concepts>
#include <type_traits>

#include <netrel/engine/problem.hpp>
#include <netrel/engine/tables/state_tables.hpp>

namespace netrel::detail {

/// The numbers of one table, in a pass there and back.
template <ring T>
struct pass_table {
  buffer<T> mass;              ///< by state
  buffer<weights<T>> outlook;  ///< by place: the mass of the rest in which it ends up served, and lost
  buffer<T> waiting;           ///< by place: mass times the demand of the vertices that have left
  buffer<T> unserved;          ///< by state: the rest's mass times the demand that goes unserved in it
};

/// One state of a pair.
template <ring T>
struct pair_side {
  pass_table<T>& of;
  std::size_t state;
  std::uint32_t first_place;
  std::uint32_t open_blocks;
  const std::uint32_t* routes;  ///< for each open block, its place in the target

  [[nodiscard]] const T& mass() const { return of.mass[state]; }
};

/// Two states, the `target` that they make, and where each of their blocks ends up in it.
template <ring T>
struct routed_pair {
  pair_side<T> larger, smaller;
  std::uint32_t target;
  std::uint32_t first_place;
  std::uint32_t place_of_leaving;
};

/// Visits the pairs of join `i`, of the tables `a` and `b`. The blocks of `b` are routed only on request.
template <ring T, std::invocable<const routed_pair<T>&> Visit>
void for_each_routed_pair(state_tables& states, const join_step& step, std::uint32_t i, pass_table<T>& a,
                          pass_table<T>& b, bool with_smaller, const supervisor& guard, const Visit& visit) {
  states.open(i, with_smaller);
  const table_shape& shape = states.shape(i);
  const std::uint32_t* const a_places = states.places(step.larger).data();
  const std::uint32_t* const b_places = states.places(step.smaller).data();
  const std::uint32_t heads = step.leaving == none ? 1 : 2;
  for (std::size_t row = 0, pair = 0; row < a.mass.size(); ++row) {
    if (!std::is_trivially_copyable_v<T> || row % 1024 == 0) guard.check();
    const auto [first, count] = shape.run_of(row);
    const std::uint32_t* route = states.routes(row, pair);
    const std::uint32_t a_open = a_places[row + 1] - a_places[row] - first_open_place;
    for (std::uint32_t k = first; k < first + count; ++k) {
      const std::uint32_t s = shape.partners[k];
      const std::uint32_t b_open = with_smaller ? b_places[s + 1] - b_places[s] - first_open_place : 0;
      visit({{a, row, a_places[row], a_open, route + heads},
             {b, s, b_places[s], b_open, route + heads + a_open},
             shape.targets[pair++],
             route[0],
             route[heads - 1]});
      route += heads + a_open + b_open;
    }
  }
}

}  // namespace netrel::detail
