#pragma once

#include <optional>

#include <netrel/bounds/detail/one_sided.hpp>
#include <netrel/engine/joins/forward_pass.hpp>
#include <netrel/engine/joins/narrowing.hpp>
#include <netrel/engine/joins/served_nodes.hpp>
#include <netrel/engine/tables/make_tables.hpp>
#include <netrel/engine/tree/lowering.hpp>

namespace netrel::detail {

NETREL_DETAIL_PRECOMPILED(pass_there_and_back<double_double>);

/// For the plan of an enclosure, whose settings it checks.
inline join_purpose purpose_of_rounds(double tolerance, const supervisor& guard) {
  require_strict_arithmetic();
  if (!(tolerance > 0)) reject("the tolerance ", tolerance, " is not positive");
  require_no_other_engine(guard);
  return {.evaluations = 3, .is_exact = false};
}

inline constexpr double first_threshold = 1e-10;
inline constexpr double steepest_round = 1e-6;

/// The rounds of an enclosure. Returns the limit that ended them, if one did.
inline std::optional<limit_error> enclose_in_rounds(pruning& rule, function_ref<double()> round) {
  rule.threshold = first_threshold;
  return limit_met_by([&] { narrow_in_rounds(rule, steepest_round, round); });
}

/// The masses that a pass has kept are lower bounds, and with what it left out, upper ones.
inline reliability_bounds<extended> bounds_from(const joined_weights<double_double>& kept) {
  const extended succeeded(kept.up, 0);
  const extended failed(kept.down, 0);
  const extended unknown(kept.left_out * left_out_margin);
  return {sides(succeeded, failed + unknown), sides(succeeded + unknown, failed)};
}

}  // namespace netrel::detail
