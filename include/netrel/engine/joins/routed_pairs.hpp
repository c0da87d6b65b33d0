#pragma once

#include <concepts>
#include <span>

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
struct pair_side {
  std::uint32_t state;
  std::uint32_t first_place;
  std::span<const std::uint32_t> routes;  ///< for each open block, its place in the target
};

/// Two states, the `target` that they make, and where each of their blocks ends up in it.
struct routed_pair {
  pair_side larger, smaller;
  std::uint32_t target;
  std::uint32_t first_place;
  std::uint32_t place_of_leaving;
};

/// The pairs of one state of the larger table.
struct routed_row {
  std::uint32_t state;
  std::uint32_t first_place;
  table_shape::run partners;
  std::uint32_t first_pair;
  std::uint32_t routes_of_a_pair;
  const std::uint32_t* routes;
};

/// Reads the routes of one join, on any thread. The smaller table's blocks are routed only on request.
class routed_join {
 public:
  routed_join(state_tables& states, const join_step& step, std::uint32_t index, bool with_smaller)
      : shape(states.shape(index)),
        places(states.places(index)),
        larger_places(states.places(step.larger)),
        smaller_places(states.places(step.smaller)),
        with_smaller_(with_smaller),
        states_(states),
        index_(index) {}

  const table_shape& shape;
  const buffer<std::uint32_t>& places;
  const buffer<std::uint32_t>& larger_places;
  const buffer<std::uint32_t>& smaller_places;

  [[nodiscard]] bool with_smaller() const { return with_smaller_; }

  /// Returns all the routes of the stretch.
  template <std::invocable<const routed_row&> Visit>
  std::span<const std::uint32_t> for_each_row(std::size_t stretch, buffer<std::uint32_t>& room,
                                              const Visit& visit) const {
    const std::uint32_t* const first_route = states_.routes(index_, stretch, with_smaller_, room);
    const std::uint32_t* routes = first_route;
    const auto [first_row, end_row, first_pair, end_pair] = shape.stretches[stretch];
    for (std::uint32_t row = first_row, pair = first_pair; row < end_row; ++row) {
      const auto [first, count] = shape.run_of(row);
      const std::uint32_t each = first_block_route + open_blocks(larger_places, row);
      visit({row, larger_places[row], {first, count}, pair, each, routes});
      pair += count;
      routes += std::size_t{count} * each;
      for (std::uint32_t k = first; with_smaller_ && k < first + count; ++k)
        routes += open_blocks(smaller_places, shape.partners[k]);
    }
    return {first_route, routes};
  }

  template <std::invocable<const routed_pair&> Visit>
  void for_each_pair(const routed_row& row, const Visit& visit) const {
    const std::uint32_t* own = row.routes;
    const std::uint32_t* of_smaller = own + std::size_t{row.partners.count} * row.routes_of_a_pair;
    for (std::uint32_t i = 0; i < row.partners.count; ++i, own += row.routes_of_a_pair) {
      const std::uint32_t partner = shape.partners[row.partners.first + i];
      const std::uint32_t open = with_smaller_ ? open_blocks(smaller_places, partner) : 0;
      visit({{row.state, row.first_place, {own + first_block_route, own + row.routes_of_a_pair}},
             {partner, smaller_places[partner], {of_smaller, open}},
             shape.targets[row.first_pair + i],
             own[0],
             own[1]});
      of_smaller += open;
    }
  }

 private:
  static std::uint32_t open_blocks(const buffer<std::uint32_t>& first_places, std::uint32_t state) {
    return first_places[state + 1] - first_places[state] - first_open_place;
  }

  bool with_smaller_;
  const state_tables& states_;
  std::uint32_t index_;
};

/// The numbers of a join's three tables.
template <ring T>
struct joined_tables {
  pass_table<T>& made;
  pass_table<T>& larger;
  pass_table<T>& smaller;
  const T* leaving_demand;  ///< null if no vertex leaves, or there are no demands
};

}  // namespace netrel::detail
