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

/// Elements that are counted together.
struct element_class {
  buffer<element_id> members;
  std::size_t points;  ///< no set of this many failed members or more works
};

/// Room for the count of each number of failures in each class.
inline double count_of_points(const std::vector<element_class>& classes) {
  double points = 1;
  for (const element_class& own : classes) points *= static_cast<double>(own.points);
  return points;
}

inline std::vector<std::uint32_t> primes_for(const std::vector<element_class>& classes) {
  big_int most = 1;
  for (const element_class& own : classes)
    most *= binomial(own.members.size(), std::min(own.points - 1, own.members.size() / 2));
  return primes_covering(most);
}

inline plan_purpose purpose_of(const std::vector<element_class>& classes) {
  const double passes =
      std::ceil(count_of_points(classes) * static_cast<double>(primes_for(classes).size()) / residues::lanes);
  return {.evaluations = passes * residue_pass_cost, .is_repeated = passes > 1};
}

/// Along each axis in turn. The last class varies fastest.
inline void interpolate(std::span<std::uint32_t> values, const std::vector<element_class>& classes,
                        std::uint32_t prime, const supervisor& guard) {
  std::size_t stride = values.size();
  for (const element_class& own : classes) {
    stride /= own.points;
    std::vector<std::uint32_t> line(own.points);
    for (std::size_t start = 0; start < values.size(); ++start) {
      if (start / stride % own.points != 0) continue;
      guard.check();
      for (std::size_t i = 0; i < line.size(); ++i) line[i] = values[start + i * stride];
      interpolate(line, prime);
      for (std::size_t i = 0; i < line.size(); ++i) values[start + i * stride] = line[i];
    }
  }
}

/// For each number of failures in each class, how many such sets leave the plan's question working. Elements
/// of no class are up.
///
/// These are the coefficients of the reliability at q = z / (1 + z), times (1 + z) for each member, with one
/// z for each class. That is evaluated at enough points, modulo enough primes, and rebuilt. Every engine and
/// every reduction thus serves as it is, and the memory needed does not grow with the degree.
template <on_demand = void>
std::vector<big_int> count_working_sets(const exact_plan& plan, const std::vector<element_class>& classes,
                                        supervisor& guard) {
  const auto points = static_cast<std::size_t>(count_of_points(classes));
  const std::vector<std::uint32_t> primes = primes_for(classes);
  std::vector<std::uint32_t> moduli;
  for (const std::uint32_t prime : primes) moduli.insert(moduli.end(), points, prime);
  const auto compute = [&](const lane_array& jobs, supervisor& share) {
    std::vector<probability<residues>> given(plan.arithmetic.inputs);
    residues scale(1);
    std::size_t stride = points;
    for (const element_class& own : classes) {
      stride /= own.points;
      lane_array total{};
      lane_array up_side{};
      for (std::size_t lane = 0; lane < residues::lanes; ++lane) {
        total[lane] = static_cast<std::uint32_t>(1 + jobs[lane] / stride % own.points);
        up_side[lane] = static_cast<std::uint32_t>(inverse_modulo(total[lane], moduli[jobs[lane]]));
      }
      const probability<residues> chance = sides(residues(up_side), residues(1) - residues(up_side));
      for (const element_id e : own.members) given[e] = chance;
      scale *= power(residues(total), own.members.size());
    }
    return evaluate_directly(plan, given, share).up * scale;
  };
  std::vector<std::uint32_t> values =
      run_in_lanes(moduli, plan.kernels.empty() ? nullptr : &plan.in_turn(0), guard, compute);
  remainder_combiner<big_int> combiner(points);
  for (std::size_t i = 0; i < primes.size(); ++i) {
    guard.report("interpolating", static_cast<double>(i) / static_cast<double>(primes.size()));
    const std::span<std::uint32_t> own = std::span(values).subspan(i * points, points);
    interpolate(own, classes, primes[i], guard);
    combiner.add(primes[i], own);
  }
  return combiner.values();
}
NETREL_DETAIL_PRECOMPILED(count_working_sets<>);

/// The links are one class.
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

  const std::vector<element_class> links{{whole.link, m - fewest_up + 1}};
  std::vector<big_int> f = count_working_sets(make_plan(whole, purpose_of(links), guard), links, guard);
  f.resize(m + 1);
  return f;
}

NETREL_DETAIL_PRECOMPILED(interpolated_f_form<>);

}  // namespace netrel::detail
