#pragma once

#include <memory>

#include <netrel/engine/joins/forward_pass.hpp>

namespace netrel::detail {

inline constexpr double forward_share = 0.5;  ///< of the time of a pass there and back

/// The first terminal is the source, and the others are needed.
inline supply_problem from_first_terminal(const problem& kernel) {
  buffer<bool> is_root(kernel.node.size());
  is_root[kernel.first_terminal()] = true;
  buffer<bool> fallible;
  for (const element_id e : kernel.node) fallible.push_back(e != none);
  return {make_problem(kernel.structure, std::move(is_root), fallible), kernel.terminal};
}

struct join_offer {
  std::shared_ptr<const kernel_joins> joins{};  ///< null if there is no offer
  double nanoseconds = never;                   ///< for each evaluation
};

/// With `is_repeated`, the evaluations are separate passes, and share one record of the shapes.
template <on_demand = void>
NETREL_DETAIL_COLD join_offer offer_joins(supply_problem whole, join_purpose purpose, bool is_repeated,
                                          supervisor& guard);
NETREL_DETAIL_PRECOMPILED(offer_joins<>);

inline double mean_chance_of_failure(const problem_weights<double>& all) {
  double sum = 0;
  for (const weights<double>& w : all.link) sum += w.down;
  return sum / static_cast<double>(all.link.size());
}

/// Against a quicker rival, `offer_likely_joins` cannot earn back its trials.
inline double least_rival_of_likely_joins(std::size_t links) {
  constexpr double fixed_nanoseconds = 5e6;
  constexpr double passes = 10;
  return fixed_nanoseconds + passes * nanoseconds::join * static_cast<double>(links);
}

inline constexpr double short_search = 3e6;  ///< nanoseconds, for a first idea of what a rival would take
inline constexpr double long_search = 3e9;   ///< and for a tree that may win

/// Whether `offer_likely_joins` is worth its trials.
inline bool may_have_unlikely_states(const problem_weights<double>& all) {
  constexpr double rare = 0.04;
  return mean_chance_of_failure(all) < rare;
}

/// For one evaluation in `double`, at about these weights. Where failures are rare, nearly all states of a
/// wide table together weigh less than the last bit of the result, and need not be made. There is no offer
/// unless it beats `rival_nanoseconds`. `path` is a sweep's order, or empty.
template <on_demand = void>
NETREL_DETAIL_COLD join_offer offer_likely_joins(const supply_problem& whole,
                                                 const problem_weights<double>& all, double rival_nanoseconds,
                                                 const buffer<vertex_id>& path, supervisor& guard);
NETREL_DETAIL_PRECOMPILED(offer_likely_joins<>);

}  // namespace netrel::detail

#ifndef NETREL_COMPILED
#include <netrel/engine/joins/join_offers.hpp>
#endif
