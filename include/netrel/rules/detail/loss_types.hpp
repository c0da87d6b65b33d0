#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <netrel/bounds/detail/enclosure_types.hpp>
#include <netrel/sampling/detail/estimate_types.hpp>

namespace netrel {

/// For each element, so much of the expected loss would go if it never failed. One that is never up counts as
/// absent, and has 0.
template <ring T>
struct avoidable_losses {
  std::vector<T> links{};
  std::vector<T> nodes{};
  std::vector<T> risks{};  ///< may be empty if they are exclusive, and one is certain to strike
  std::vector<T> units{};
  T error = T(0);  ///< no figure is further than this from the truth, but for rounding
};

/// `up` is the probability that nothing is lost, and `down` that something is.
template <ring T>
struct loss_result : probability<T> {
  T expected_loss = T(0);
  avoidable_losses<T> avoidable{};  ///< empty in a type that cannot divide
  std::uint64_t states = 0;         ///< that were judged
};

/// The same within guaranteed bounds. `relative_width` and `converged` hold for both figures.
struct loss_enclosure : enclosure {
  double expected_loss_lower = 0;
  double expected_loss_upper = HUGE_VAL;
  avoidable_losses<double> avoidable{};
  std::optional<loss_result<double>> exact{};  ///< if no state was left open
};

/// The same from samples. The error and the 95% interval here are those of the expected loss.
struct loss_estimate {
  estimate reliability{};  ///< that nothing is lost
  double expected_loss = 0;
  double standard_error = 0;
  double confidence_lower = 0;
  double confidence_upper = HUGE_VAL;
  std::uint64_t samples = 0;
  bool converged = false;                ///< both figures meet the tolerance
  avoidable_losses<double> avoidable{};  ///< not sampled, so its error is that of the bounds
};

}  // namespace netrel
