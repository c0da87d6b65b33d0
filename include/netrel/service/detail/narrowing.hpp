#pragma once

#include <algorithm>
#include <cmath>
#include <new>
#include <utility>

#include <netrel/bounds/detail/one_sided.hpp>
#include <netrel/engine/joins/served_nodes.hpp>
#include <netrel/engine/tree/lowering.hpp>

namespace netrel::detail {

NETREL_DETAIL_PRECOMPILED(pass_there_and_back<double_double>);

template <on_demand = void>
join_plan plan_pruned_joins(const question_shape& asked, double tolerance, supervisor& guard) {
  require_strict_arithmetic();
  if (!(tolerance > 0)) reject("the tolerance ", tolerance, " is not positive");
  require_no_other_engine(guard);
  return plan_joins(as_supply(asked), {.evaluations = 3, .is_exact = false}, guard);
}

/// The chance that no exclusive risk strikes is a difference, and so has the error of all that it subtracts.
struct calm_rounding {
  double relative = 0;
  double absolute = 0;  ///< in its place, where hardly any chance is left
};

inline calm_rounding rounding_of_calm(const posed_question<double>& asked) {
  if (!asked.risks_are_exclusive) return {};
  const double error = static_cast<double>(asked.risks.size() + 1) * 0x1p-51;
  return asked.calm() > 1e-6 ? calm_rounding{2 * error / asked.calm(), 0} : calm_rounding{0, 2 * error};
}

/// Lowers the rule's threshold until a round is good enough, or a limit is reached after the first. `round()`
/// returns by what factor it left out too much. The threshold stays that of the last round that ended.
inline void narrow_in_rounds(pruning& rule, function_ref<double()> round) {
  rule.threshold = 1e-10;
  for (double excess = round(); excess > 1;) {
    // What is left out falls with about the threshold to the power of 0.8.
    const double last =
        std::exchange(rule.threshold, rule.threshold * std::max(1e-6, std::pow(1.5 * excess, -1 / 0.8)));
    try {
      excess = round();
    } catch (const limit_error& reached) {
      if (reached.cause() == limit::stop_request) throw;
      rule.threshold = last;
      return;
    } catch (const std::bad_alloc&) {  // the system's limit, met before our own
      rule.threshold = last;
      return;
    }
  }
}

}  // namespace netrel::detail
