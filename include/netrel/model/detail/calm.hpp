#pragma once

#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

#include <netrel/model/network_model.hpp>

namespace netrel::detail {

/// The chance of *calm*: that none of the exclusive risks strikes.
template <ring T>
struct calm_chance {
  probability<T> chance;  ///< `down` is the sum of the risks' chances
  T doubt = T(0);         ///< the most that rounding has changed `up`
};

/// It is the likeliest risk's own chance of not striking, less the others' chances, so one risk that is
/// nearly certain loses no digits. What is left within the rounding of those is taken as 0. Throws
/// `input_error` if the chances add up to more than 1.
template <ring T>
calm_chance<T> calm_of(const network_model<T>& model) {
  const std::vector<shared_risk<T>>& risks = model.risks;
  std::size_t likeliest = 0;
  if constexpr (ordered<T>) {
    for (std::size_t r = 0; r < risks.size(); ++r)
      likeliest = risks[likeliest].chance.down < risks[r].chance.down ? r : likeliest;
  }
  const probability<T>& first = risks[likeliest].chance;
  T others(0);
  for (std::size_t r = 0; r < risks.size(); ++r) others += r == likeliest ? T(0) : risks[r].chance.down;
  calm_chance<T> calm{sides<T>(first.up - others, first.down + others)};
  T& left = calm.chance.up;
  T excess_allowed(0);
  if constexpr (rounds<T>) {
    const T epsilon = std::numeric_limits<T>::epsilon();
    excess_allowed = epsilon * T(static_cast<int>(risks.size()));
    const bool was_subtracted = T(T(1) - first.down) == first.up && T(0) < others;
    calm.doubt = excess_allowed * others + epsilon * (was_subtracted ? T(1) : first.up);
    const std::optional<T>& stated = model.chance_of_no_risk;
    if (stated && !(calm.doubt < T(*stated - left)) && !(calm.doubt < T(left - *stated)))
      return {sides<T>(*stated, T(1) < calm.chance.down ? T(1) : calm.chance.down), T(epsilon * *stated)};
  }
  if constexpr (ordered<T>) {
    if (T(left + excess_allowed) < T(0)) reject("the chances of the exclusive risks add up to more than 1");
    if (left < calm.doubt) {
      left = T(0);
      calm.doubt += calm.doubt;
    }
    if (T(1) < calm.chance.down) calm.chance.down = T(1);
  }
  return calm;
}

}  // namespace netrel::detail
