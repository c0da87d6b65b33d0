#pragma once

#include <algorithm>
#include <concepts>
#include <numeric>
#include <vector>

#include <netrel/core/detail/supervisor.hpp>

namespace netrel::detail {

/// Multiplying all jumps by a number coprime to n only renames the vertices. Is this the least of such lists?
inline bool is_first_of_its_class(std::size_t n, const std::vector<std::size_t>& jumps) {
  std::vector<std::size_t> image(jumps.size());
  for (std::size_t factor = 2; factor <= n / 2; ++factor) {
    if (std::gcd(factor, n) != 1) continue;
    std::transform(jumps.begin(), jumps.end(), image.begin(),
                   [&](std::size_t jump) { return std::min(jump * factor % n, n - jump * factor % n); });
    std::sort(image.begin(), image.end());
    if (image < jumps) return false;
  }
  return true;
}

/// Calls `visit(jumps)` for the connected circulants of this degree, Harary's first, while it returns true.
/// Returns whether it came to the end. `n * degree` must be even.
template <std::predicate<const std::vector<std::size_t>&> Visit>
bool for_each_circulant(std::size_t n, std::size_t degree, const supervisor& guard, Visit visit) {
  const std::size_t chosen = degree / 2;
  const std::size_t longest = (n - 1) / 2;
  std::vector<std::size_t> jumps(chosen);
  std::iota(jumps.begin(), jumps.end(), 1);
  if (degree % 2 != 0) jumps.push_back(n / 2);
  while (true) {
    guard.check();
    std::size_t divisor = n;
    for (const std::size_t jump : jumps) divisor = std::gcd(divisor, jump);
    if (divisor == 1 && is_first_of_its_class(n, jumps) && !visit(jumps)) return false;
    std::size_t movable = chosen;
    while (movable > 0 && jumps[movable - 1] == longest - chosen + movable) --movable;
    if (movable == 0) return true;
    std::iota(jumps.begin() + static_cast<std::ptrdiff_t>(movable - 1),
              jumps.begin() + static_cast<std::ptrdiff_t>(chosen), jumps[movable - 1] + 1);
  }
}

}  // namespace netrel::detail
