#pragma once

#include <utility>
#include <vector>

#include <netrel/model/failure_model.hpp>

namespace netrel {

/// One cause that takes several links and nodes down together, such as a duct, a power supply or a flood.
/// Its members also fail alone, and may be in other risks too.
template <ring T>
struct shared_risk {
  probability<T> chance;  ///< `down` is the chance that it strikes
  std::vector<edge_id> links{};
  std::vector<vertex_id> nodes{};
};

/// Independent failures, and shared risks beside them.
template <failure_model Model>
struct model_with_risks {
  Model alone;
  std::vector<shared_risk<number_type<Model>>> risks{};
  bool are_exclusive = false;
};

/// The risks strike independently of each other.
template <failure_model Model>
[[nodiscard]] model_with_risks<Model> with_risks(Model alone,
                                                 std::vector<shared_risk<number_type<Model>>> risks) {
  return {std::move(alone), std::move(risks), false};
}

/// At most one risk strikes, as in a list of disasters. Their chances must not add up to more than 1.
template <failure_model Model>
[[nodiscard]] model_with_risks<Model> with_exclusive_risks(
    Model alone, std::vector<shared_risk<number_type<Model>>> risks) {
  return {std::move(alone), std::move(risks), true};
}

/// 1 / MTBF, by id, in one unit of time. The nodes' may be left empty if none fails.
template <ring T>
struct failure_rates {
  std::vector<T> links;
  std::vector<T> nodes{};
  std::vector<T> risks{};  ///< in the model's order
};

namespace detail {

template <class Model>
struct model_number<model_with_risks<Model>> : model_number<Model> {};

template <class Model>
inline constexpr bool has_risks = false;
template <class Model>
inline constexpr bool has_risks<model_with_risks<Model>> = true;

}  // namespace detail

/// A `failure_model`, with shared risks or without.
template <class Model>
concept any_failure_model = failure_model<Model> || detail::has_risks<Model>;

}  // namespace netrel
