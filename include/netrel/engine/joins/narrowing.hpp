#pragma once

#include <algorithm>
#include <cmath>

#include <netrel/core/detail/function_ref.hpp>
#include <netrel/engine/tables/state_tables.hpp>

namespace netrel::detail {

/// What a pass leaves out falls with about its threshold to this power.
inline constexpr double left_out_exponent = 0.8;

/// Sums of what is left out are in `double`, and are raised by this factor to cover their rounding.
inline constexpr double left_out_margin = 1 + 1e-5;

/// Repeats a pass with ever lower thresholds, from the rule's own. `round()` returns by what factor it left
/// out too much, and a factor of 1 or less ends the rounds. Each aims a little lower than that factor
/// suggests, but at no less than `steepest` times the last threshold. Returns false if the threshold would
/// underflow.
inline bool narrow_in_rounds(pruning& rule, double steepest, function_ref<double()> round) {
  constexpr double overshoot = 1.5;
  while (rule.threshold > 1e-300) {
    const double excess = round();
    if (excess <= 1) return true;
    rule.threshold *= std::max(steepest, std::pow(overshoot * excess, -1 / left_out_exponent));
  }
  return false;
}

}  // namespace netrel::detail
