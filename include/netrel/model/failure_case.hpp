#pragma once

#include <vector>

#include <netrel/core/probability.hpp>

namespace netrel {

/// Other chances for a model: those of a storm, a season or a year. The lists are by id, and one that is
/// empty leaves the model's own.
template <ring T = double>
struct failure_case {
  std::vector<probability<T>> links{};
  std::vector<probability<T>> nodes{};
  std::vector<probability<T>> risks{};  ///< `down` is that it strikes
};

}  // namespace netrel
