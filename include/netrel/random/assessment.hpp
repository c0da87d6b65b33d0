#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include <netrel/core/detail/compiler.hpp>

#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>

#include <netrel/core/detail/extended.hpp>
#include <netrel/core/detail/machine.hpp>
#include <netrel/model/lifetime_law.hpp>

// Sajadi's assessment is a vote: the giant component is taken to survive while more than the threshold's
// share of the links, or of the nodes, work. It is neither the network's reliability nor a bound on it.

namespace netrel {
namespace detail {

/// The Poisson-binomial distribution: for each k, the chance that k of the trials succeed.
template <ring T>
std::vector<T> success_masses(const std::vector<probability<T>>& trials) {
  std::vector<T> mass(trials.size() + 6, T(0));  // of k successes at k + 1, with zeros around
  std::vector<T> next = mass;
  mass[1] = T(1);
  std::size_t first = 1;
  std::size_t last = 1;
  for (const probability<T>& trial : trials) {
    mass[first - 1] = mass[++last] = T(0);
    run_vectorised<T>([p = trial, from = mass.data(), to = next.data(), first, last] {
      for (std::size_t k = first; k <= last; k += 4) {  // runs of four vectorise at -O2 as well
        const auto at = [&](std::size_t i) -> T { return from[i] * p.down + from[i - 1] * p.up; };
        const std::array<T, 4> run{at(k), at(k + 1), at(k + 2), at(k + 3)};
        std::copy(run.begin(), run.end(), to + k);
      }
    });
    mass.swap(next);
    if constexpr (std::floating_point<T>) {
      while (first < last && mass[first] < std::numeric_limits<T>::min()) ++first;
      while (first < last && mass[last] < std::numeric_limits<T>::min()) --last;
    }
  }
  next.assign(trials.size() + 1, T(0));
  for (std::size_t k = first; k <= last; ++k) next[k - 1] = mass[k];
  return next;
}

/// Takes out the drift that rounding gave to all masses alike.
template <ring T>
probability<T> normalised_tails(const probability<T>& tails) {
  if constexpr (std::floating_point<T>)
    return sides(tails.up / (tails.up + tails.down), tails.down / (tails.up + tails.down));
  return tails;
}

}  // namespace detail

/// The chance that more than `count` of the independent trials succeed, and that they do not: both tails of
/// the Poisson-binomial distribution, each to its own precision. O(n^2) operations, and O(n^1.5) in a
/// built-in floating type, which drops the masses that it cannot represent anyway.
template <ring T>
[[nodiscard]] probability<T> more_than(std::size_t count, const std::vector<probability<T>>& trials) {
  const std::vector<T> masses = detail::success_masses(trials);
  probability<T> tails = detail::sides(T(0), T(0));
  for (std::size_t k = 0; k < masses.size(); ++k) (k > count ? tails.up : tails.down) += masses[k];
  return detail::normalised_tails(tails);
}

/// The same for n equal trials: the binomial tails, by the incomplete beta function.
template <detail::on_demand = void>
[[nodiscard]] probability<double> more_than(std::size_t count, std::size_t n,
                                            const probability<double>& trial) {
  if (count >= n) return detail::impossible<double>();
  const bool from_up = trial.up < trial.down;  // the smaller side has the digits
  const auto a = static_cast<double>(from_up ? count + 1 : n - count);
  const double b = static_cast<double>(n) + 1 - a;
  const double x = from_up ? trial.up : trial.down;
  const probability<double> tails = detail::sides(boost::math::ibeta(a, b, x), boost::math::ibetac(a, b, x));
  return from_up ? tails : detail::opposite(tails);
}

namespace detail {

/// floor(threshold voters), where a threshold such as 1/3 may have been rounded down.
inline std::size_t votes_to_beat(double threshold, std::size_t voters) {
  require_probability(threshold, "the percolation threshold");
  return static_cast<std::size_t>(threshold * static_cast<double>(voters) * (1 + 1e-14));
}

}  // namespace detail

/// The estimate of the giant component's survival. The voters are the links; give the nodes' probabilities
/// instead for the variant of Li and others.
template <ring T>
[[nodiscard]] approximation<T> giant_component_survival(double threshold,
                                                        const std::vector<probability<T>>& voters) {
  const probability<T> vote = more_than(detail::votes_to_beat(threshold, voters.size()), voters);
  return {vote.up, vote.down};
}

/// The same for n voters with one probability.
template <detail::on_demand = void>
[[nodiscard]] approximation<double> giant_component_survival(double threshold, std::size_t n,
                                                             const probability<double>& voter) {
  const probability<double> vote = more_than(detail::votes_to_beat(threshold, n), n, voter);
  return {vote.up, vote.down};
}

/// The same where links and nodes both fail: the working share of the links, times that of the nodes, must
/// exceed the threshold. With either kind perfect, this is the vote of the other.
template <ring T>
[[nodiscard]] approximation<T> giant_component_survival(double threshold,
                                                        const std::vector<probability<T>>& links,
                                                        const std::vector<probability<T>>& nodes) {
  const std::size_t to_beat = detail::votes_to_beat(threshold, links.size() * nodes.size());
  const std::vector<T> of_links = detail::success_masses(links);
  const std::vector<T> of_nodes = detail::success_masses(nodes);
  std::vector<T> fewer(of_links.size() + 1, T(0));  // than k links work
  std::vector<T> at_least = fewer;
  for (std::size_t k = 0; k < of_links.size(); ++k) fewer[k + 1] = fewer[k] + of_links[k];
  for (std::size_t k = of_links.size(); k-- > 0;) at_least[k] = at_least[k + 1] + of_links[k];
  probability<T> vote = detail::sides(T(0), T(0));
  for (std::size_t working = 0; working < of_nodes.size(); ++working) {
    const std::size_t needed =
        working == 0 ? of_links.size() : std::min(to_beat / working + 1, of_links.size());
    vote.up += T(of_nodes[working] * at_least[needed]);
    vote.down += T(of_nodes[working] * fewer[needed]);
  }
  vote = detail::normalised_tails(vote);
  return {vote.up, vote.down};
}

struct poisson_assessment {
  approximation<double> survival;
  double
      le_cam_bound;  ///< on the sum of absolute differences between the two distributions of working voters
};

/// `giant_component_survival` with a Poisson distribution of the working voters. It is close only while each
/// is unlikely to work.
template <detail::on_demand = void>
[[nodiscard]] poisson_assessment poisson_giant_component_survival(
    double threshold, const std::vector<probability<double>>& voters) {
  const auto needed = static_cast<double>(detail::votes_to_beat(threshold, voters.size()) + 1);
  double mean = 0;
  double squares = 0;
  for (const probability<double>& voter : voters) {
    mean += voter.up;
    squares += voter.up * voter.up;
  }
  if (mean == 0) return {{0, 1}, 0};
  return {{boost::math::gamma_p(needed, mean, detail::tolerant_policy()),
           boost::math::gamma_q(needed, mean, detail::tolerant_policy())},
          2 * squares};
}

}  // namespace netrel
