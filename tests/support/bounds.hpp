#pragma once

#include <vector>

#include "support/checks.hpp"

namespace netrel::test {

/// From 1e-6 to 0.999.
inline std::vector<rational> failure_range() {
  return {rational(1, 1'000'000), rational(1, 1000), rational(1, 10),
          rational(1, 2),         rational(9, 10),   rational(999, 1000)};
}

/// Exactly, on both sides: a `double` is a rational too.
template <class T>
bool contains(const reliability_bounds<T>& b, const probability<rational>& truth) {
  return rational(b.lower.up) <= truth.up && truth.up <= rational(b.upper.up) &&
         rational(b.upper.down) <= truth.down && truth.down <= rational(b.lower.down);
}

}  // namespace netrel::test
