#pragma once

#include <functional>
#include <ranges>
#include <vector>

#include <netrel/core/detail/compiler.hpp>

#include <boost/math/distributions/complement.hpp>
#include <boost/math/policies/policy.hpp>

#include <netrel/core/probability.hpp>

namespace netrel {

/// How long one link lasts: a distribution of Boost.Math, a callable from a time to a `probability<double>`,
/// or a distribution function. The last gives only the down side, so late survival chances lose their digits.
template <class Law>
concept lifetime_law = std::is_invocable_r_v<probability<double>, const Law&, double> ||
                       std::is_invocable_r_v<double, const Law&, double> ||
                       (!std::ranges::range<Law> && requires(const Law& law) { cdf(law, 1.0); });

/// One law for all links, or a range of them in the order of the edge ids.
template <class Source>
concept lifetime_source = lifetime_law<Source> || lifetime_law<std::ranges::range_value_t<const Source>>;

namespace detail {

/// With a large shape, Boost's gamma functions overflow on their way to a result that they then get right.
using tolerant_policy =
    boost::math::policies::policy<boost::math::policies::overflow_error<boost::math::policies::ignore_error>>;

template <lifetime_law Law>
probability<double> state_at(const Law& law, double time) {
  if constexpr (std::is_invocable_r_v<probability<double>, const Law&, double>) {
    return law(time);
  } else if constexpr (std::is_invocable_r_v<double, const Law&, double>) {
    const double failed = law(time);
    require_probability(failed, "the distribution function at time ", time);
    return down(failed);
  } else {
    return sides<double>(cdf(boost::math::complement(law, time)), cdf(law, time));
  }
}

/// A survival function is easily passed for a distribution function.
template <lifetime_law Law>
void require_rising(const Law& law) {
  if constexpr (std::is_invocable_r_v<double, const Law&, double> &&
                !std::is_invocable_r_v<probability<double>, const Law&, double>) {
    if (law(0.0) == 1)
      reject("the distribution function is 1 at time 0; if it is a survival function, return up(x)");
  }
}

/// The states of `count` links at any time. It keeps its own copy of the laws.
template <lifetime_source Source>
std::function<std::vector<probability<double>>(double)> link_states(const Source& source, std::size_t count) {
  if constexpr (lifetime_law<Source>) {
    require_rising(source);
    return [source, count](double time) { return std::vector(count, state_at(source, time)); };
  } else {
    std::vector<std::ranges::range_value_t<const Source>> laws;
    laws.reserve(count);
    for (const auto& law : source) laws.push_back(law);
    if (laws.size() != count)
      reject(laws.size(), " lifetimes were given for ", count, " links, nodes or types");
    for (const auto& law : laws) require_rising(law);
    return [laws = std::move(laws)](double time) {
      std::vector<probability<double>> states;
      states.reserve(laws.size());
      for (const auto& law : laws) states.push_back(state_at(law, time));
      return states;
    };
  }
}

}  // namespace detail

}  // namespace netrel
