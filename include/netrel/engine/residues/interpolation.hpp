#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <netrel/core/combinatorics.hpp>
#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/residues/modular_passes.hpp>
#include <netrel/graph/detail/disjoint_sets.hpp>

namespace netrel::detail {

/// Turns the values at 0, 1, 2, ... into the polynomial's coefficients, in place, by Newton's differences.
inline void interpolate(std::span<std::uint32_t> values, std::uint32_t prime) {
  const auto minus = [prime](std::uint32_t a, std::uint32_t b) { return a >= b ? a - b : a + prime - b; };
  const auto times = [prime](std::uint64_t a, std::uint64_t b) {
    return static_cast<std::uint32_t>(a * b % prime);
  };
  std::uint32_t factorial = 1;
  for (std::size_t k = 1; k < values.size(); ++k) {
    for (std::size_t i = values.size() - 1; i >= k; --i) values[i] = minus(values[i], values[i - 1]);
    factorial = times(factorial, k);
  }
  std::uint64_t inverse_factorial = inverse_modulo(factorial, prime);
  for (std::size_t k = values.size(); k-- > 0; inverse_factorial = times(inverse_factorial, k)) {
    values[k] = times(values[k], inverse_factorial);
    for (std::size_t i = k; i + 1 < values.size(); ++i) values[i] = minus(values[i], times(values[i + 1], k));
  }
}

/// F(z) = the sum of F_i z^i is (1 + z)^m times the reliability at q = z / (1 + z). It is evaluated at
/// enough points, modulo enough primes, and rebuilt. Every engine and every reduction thus serves for
/// polynomials as it is, and the memory needed does not grow with the degree.
template <on_demand = void>
std::vector<big_int> interpolated_f_form(const problem& whole, supervisor& guard) {
  const std::size_t m = whole.link.size();
  const auto terminals =
      static_cast<std::size_t>(std::count(whole.terminal.begin(), whole.terminal.end(), true));
  std::size_t fewest_up = terminals - 1;
  const buffer<std::uint32_t> distance = distances_from(adjacency(whole.structure), whole.first_terminal());
  for (vertex_id v = 0; v < distance.size(); ++v) {
    if (whole.terminal[v]) fewest_up = std::max<std::size_t>(fewest_up, distance[v]);
  }
  if (fewest_up > m) return std::vector<big_int>(m + 1);

  const std::size_t points = m - fewest_up + 1;
  const std::vector<std::uint32_t> primes = primes_covering(binomial(m, std::min(points - 1, m / 2)));
  std::vector<std::uint32_t> moduli;
  for (const std::uint32_t prime : primes) moduli.insert(moduli.end(), points, prime);
  const double passes = std::ceil(static_cast<double>(moduli.size()) / residues::lanes);
  const exact_plan plan = make_plan(whole, {.evaluations = passes * residue_pass_cost}, guard);

  const auto compute = [&](const lane_array& jobs, supervisor& share) {
    lane_array total{};
    lane_array up_side{};
    for (std::size_t lane = 0; lane < residues::lanes; ++lane) {
      total[lane] = static_cast<std::uint32_t>(1 + jobs[lane] % points);
      up_side[lane] = static_cast<std::uint32_t>(inverse_modulo(total[lane], moduli[jobs[lane]]));
    }
    const std::vector given(plan.arithmetic.inputs,
                            sides(residues(up_side), residues(1) - residues(up_side)));
    return evaluate_directly(plan, given, share).up * power(residues(total), m);
  };
  std::vector<std::uint32_t> values =
      run_in_lanes(moduli, plan.kernels.empty() ? nullptr : &plan.in_turn(0), guard, compute);

  remainder_combiner<big_int> combiner(points);
  for (std::size_t i = 0; i < primes.size(); ++i) {
    guard.report("interpolating", static_cast<double>(i) / static_cast<double>(primes.size()));
    const std::span<std::uint32_t> own = std::span(values).subspan(i * points, points);
    interpolate(own, primes[i]);
    combiner.add(primes[i], own);
  }
  std::vector<big_int> f = combiner.values();
  f.resize(m + 1);
  return f;
}

NETREL_DETAIL_PRECOMPILED(interpolated_f_form<>);

}  // namespace netrel::detail
