#pragma once

#include <vector>

#include <netrel/core/network_polynomial.hpp>
#include <netrel/design/detail/real_roots.hpp>

namespace netrel {

/// Which network is the more reliable, for links that are neither certainly up nor certainly down.
enum class verdict {
  equal,
  first,   ///< the first is at least as reliable for every probability
  second,  ///< the second is
  depends  ///< the curves cross
};

/// The curves cross where a link's chance of being up lies from `lower` to `upper`, which agree to 18 digits.
struct crossing_point {
  rational lower;
  rational upper;
  bool first_is_better_above;
};

struct comparison {
  netrel::verdict verdict = verdict::equal;
  std::vector<crossing_point> crossings{};  ///< ascending. Curves that only touch do not cross.
};

/// Decides in exact arithmetic. The networks may have different numbers of links.
template <detail::on_demand = void>
[[nodiscard]] comparison compare_reliability(const network_polynomial& first,
                                             const network_polynomial& second, const options& limits = {}) {
  const polynomial difference = first.power_form() - second.power_form();
  if (difference.coefficients().empty()) return {};
  std::vector<detail::root_interval> roots =
      detail::roots_between_0_and_1(difference, detail::supervisor(limits));
  roots.push_back({1, 1});
  const auto first_leads = [&](const rational& from, const rational& to) {
    return difference(rational((from + to) / 2)) > 0;
  };
  bool leading = first_leads(0, roots[0].lower);
  comparison result{leading ? verdict::first : verdict::second};
  for (std::size_t i = 0; i + 1 < roots.size(); ++i) {
    if (first_leads(roots[i].upper, roots[i + 1].lower) == leading) continue;
    leading = !leading;
    result.verdict = verdict::depends;
    result.crossings.push_back({roots[i].lower, roots[i].upper, leading});
  }
  return result;
}

}  // namespace netrel
