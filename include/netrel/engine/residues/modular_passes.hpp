#pragma once

#include <algorithm>
#include <atomic>
#include <span>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/modular.hpp>
#include <netrel/engine/plan/exact_plan.hpp>
#include <netrel/engine/residues/residues.hpp>
#include <netrel/engine/sweep/side_by_side.hpp>

namespace netrel::detail {

/// A pass in `residues` takes about as long as this many in `double`.
inline constexpr double residue_pass_cost = 4;

/// Roughly, for numbers of this size.
template <on_demand = void>
double bytes_to_solve(const kernel_plan& plan, double number_bytes) {
  if (plan.method == engine::planar)
    return plan.steps.aim == goal::terminals ? marked_sweep_bytes(plan.steps, number_bytes)
                                             : planar_sweep_bytes(plan.steps.width, number_bytes);
  if (plan.method == engine::subsets)
    return std::exp2(static_cast<double>(plan.kernel.node.size())) * 4 * number_bytes;
  double states = plan.method == engine::frontier ? work_model(plan.kernel).states(plan.steps.width, 2) : 0;
  for (std::size_t i = 0; plan.joins && i < plan.joins->plan.steps.size(); ++i)
    states = std::max(states, plan.joins->plan.steps[i].states);
  return states * 6 * (number_bytes + 8);
}

/// For each entry of `primes`, one lane of a pass: `compute(job of each lane, supervisor)`, modulo that
/// prime. Passes run side by side, each on one thread.
template <on_demand = void>
std::vector<std::uint32_t> run_in_lanes(std::span<const std::uint32_t> primes, const kernel_plan* costliest,
                                        supervisor& guard,
                                        function_ref<residues(const lane_array&, supervisor&)> compute) {
  std::vector<std::uint32_t> results;
  const auto run_pass = [&](std::size_t pass, lane_array* values, supervisor& own) {
    lane_array jobs{};
    lane_array moduli{};
    for (std::size_t lane = 0; lane < residues::lanes; ++lane) {
      jobs[lane] = static_cast<std::uint32_t>(std::min(pass * residues::lanes + lane, primes.size() - 1));
      moduli[lane] = primes[jobs[lane]];
    }
    const residues::scope arithmetic(moduli);
    *values = compute(jobs, own).plain();
  };
  for_each_result<lane_array>({"computing residues", (primes.size() + residues::lanes - 1) / residues::lanes,
                               1, costliest == nullptr ? 0 : bytes_to_solve(*costliest, sizeof(residues))},
                              guard, run_pass, [&](std::size_t, lane_array* values) {
                                results.insert(results.end(), values->begin(), values->end());
                              });
  results.resize(primes.size());
  return results;
}

NETREL_DETAIL_PRECOMPILED(solve_kernel<residues>);
NETREL_DETAIL_PRECOMPILED(run_in_lanes<>);

/// A kernel's reliability times the product of its elements' denominators is an integer no larger than that
/// product, so its residues determine it. The sweep then needs no big numbers and no gcd.
template <multiprecision_rational T>
probability<T> solve_rational_kernel(const kernel_plan& plan, const buffer<outcomes<T>>& elements,
                                     supervisor& guard) {
  using integer = decltype(numerator(T()));
  buffer<element_id> used = plan.kernel.link;
  for (const element_id e : plan.kernel.node) {
    if (e != none) used.push_back(e);
  }
  integer common = 1;
  for (const element_id e : used) common *= lcm(denominator(elements[e].up), denominator(elements[e].down));
  const std::vector<std::uint32_t> primes = primes_covering(common, common);
  const auto compute = [&](const lane_array& jobs, supervisor& share) {
    const auto reduce_fraction = [&](const T& x) {
      const integer top = numerator(x);
      const integer bottom = denominator(x);
      lane_array plain{};
      for (std::size_t lane = 0; lane < residues::lanes; ++lane) {
        const std::uint32_t p = primes[jobs[lane]];
        plain[lane] = static_cast<std::uint32_t>(integer_modulus(top, p) *
                                                 inverse_modulo(integer_modulus(bottom, p), p) % p);
      }
      return residues(plain);
    };
    buffer<outcomes<residues>> reduced(*std::max_element(used.begin(), used.end()) + std::size_t{1});
    for (const element_id e : used) {
      reduced[e] = {reduce_fraction(elements[e].up), reduce_fraction(elements[e].down),
                    reduce_fraction(elements[e].fatal)};
    }
    return solve_kernel<residues>(plan, reduced, share).up * reduce_fraction(T(common));
  };
  const std::vector<std::uint32_t> remainders = run_in_lanes(primes, &plan, guard, compute);
  remainder_combiner<integer> combiner(1);
  for (std::size_t i = 0; i < primes.size(); ++i) {
    guard.check();
    combiner.add(primes[i], {&remainders[i], 1});
  }
  const T value(combiner.values()[0], common);
  return sides<T>(value, 1 - value);
}

/// The cost of evaluating a plan in `T`, in units of one evaluation in `double`. It need only be rough.
template <ring T>
double evaluation_cost(std::size_t edges) {
  if constexpr (multiprecision_rational<T>) return residue_pass_cost * (1 + static_cast<double>(edges) / 100);
  return std::floating_point<T> ? 1 : 30;
}

/// For so many evaluations in `T`.
template <ring T>
plan_purpose purpose_of(std::size_t evaluations, std::size_t edges) {
  const double shared = std::same_as<T, double> && evaluations > 3 ? 0.3 : 1;  // by running in lanes
  return {.evaluations = static_cast<double>(evaluations) * evaluation_cost<T>(edges) * shared,
          .is_repeated = evaluations > 1 || (multiprecision_rational<T> && edges > 100)};
}

/// For one evaluation, at chances that must outlast the planning.
template <ring T>
plan_purpose purpose_of(const std::vector<probability<T>>& given, std::size_t edges) {
  plan_purpose purpose = purpose_of<T>(1, edges);
  if constexpr (std::same_as<T, double>) purpose.chances = &given;
  return purpose;
}

/// `evaluate_directly`, but by way of residues for the rationals of Boost.Multiprecision.
template <ring T>
probability<T> evaluate_plan(const exact_plan& plan, const std::vector<probability<T>>& given,
                             supervisor& guard) {
  if constexpr (multiprecision_rational<T>) {
    const buffer<outcomes<T>> elements = plan.arithmetic.elements<T>(given, &guard);
    probability<T> result = plan.arithmetic.required_are_up(elements, &guard);
    for (std::size_t i = 0; i < plan.kernels.size(); ++i)
      result = both(result, solve_rational_kernel(plan.in_turn(i), elements, guard));
    return result;
  } else {
    return evaluate_directly(plan, given, guard);
  }
}

}  // namespace netrel::detail
