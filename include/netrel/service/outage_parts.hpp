#pragma once

#include <netrel/core/number.hpp>

namespace netrel {

/// How much of the time, and how often, one kind of interruption leaves a node without service.
template <ring T>
struct interruptions {
  T unavailability = T(0);
  T frequency = T(0);
};

/// With devices, a node's unavailability and its frequency are each the sum of these.
template <ring T>
struct outage_parts {
  /// It waits for a repair, whatever is switched. This has all overlaps of faults. Its frequency is 0 in a
  /// result that has no frequencies.
  interruptions<T> repair{};
  /// A fault cuts it off until a device acts, or until the repair if that is sooner. These two are the
  /// switching part, which takes one fault at a time.
  interruptions<T> sustained{};
  interruptions<T> momentary{};  ///< where the device acts within the model's `momentary_time`

  [[nodiscard]] T switching_unavailability() const {
    return sustained.unavailability + momentary.unavailability;
  }
};

}  // namespace netrel
