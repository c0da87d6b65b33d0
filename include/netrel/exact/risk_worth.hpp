#pragma once

#include <optional>
#include <vector>

#include <netrel/exact/importance.hpp>

namespace netrel {

/// The measures of probabilistic risk assessment. Q is the unreliability, and Q(down) and Q(up) are that with
/// the element held so. A ratio is none where it would divide by 0.
template <field T>
struct element_risk : element_importance<T> {
  std::optional<T> risk_achievement_worth{};  ///< Q(down) / Q
  std::optional<T> risk_reduction_worth{};    ///< Q / Q(up)
  /// (Q - Q(up)) / Q, which is the `criticality`. The sum over minimal cuts of that name approximates this.
  T fussell_vesely = T(0);
};

template <field T>
struct risk_result {
  probability<T> reliability;
  std::vector<element_risk<T>> links{};  ///< by edge id
  std::vector<element_risk<T>> nodes{};  ///< by vertex id, if the model is `links_and_nodes`
};

/// `importance`, with the measures that follow from it. In floating point, Q(up) would cancel for the few
/// elements that cause nearly all failures, so each of those takes one more evaluation.
template <failure_model Model>
  requires field<number_type<Model>>
[[nodiscard]] risk_result<number_type<Model>> risk_worths(const graph<>& g, const Model& model,
                                                          const terminals& chosen = {},
                                                          const options& limits = {}) {
  using T = number_type<Model>;
  const detail::supervisor guard(limits);
  const importance_result<T> found = importance(g, model, chosen, guard.remaining());
  const std::vector<probability<T>> given = detail::element_probabilities(g, model);
  const T& whole = found.reliability.down;
  const auto with_it_up = [&](std::size_t e, const element_importance<T>& element) -> T {
    if constexpr (detail::rounds<T>) {
      if (T(9) < T(element.criticality * T(10))) {
        detail::listed_model<T> changed = detail::as_lists(g, given);
        (e < g.edge_count() ? changed.links[e] : changed.nodes[e - g.edge_count()]) = {};
        return reliability(g, changed, chosen, guard.remaining()).down;
      }
    }
    return whole - element.improvement_potential;
  };
  const auto ratio = [](const T& a, const T& b) {
    return detail::is_known_zero(b) ? std::nullopt : std::optional<T>(a / b);
  };
  risk_result<T> result{found.reliability};
  for (std::size_t e = 0; e < found.links.size() + found.nodes.size(); ++e) {
    const bool is_link = e < g.edge_count();
    const element_importance<T>& element = is_link ? found.links[e] : found.nodes[e - g.edge_count()];
    (is_link ? result.links : result.nodes)
        .push_back({element, ratio(T(whole + given[e].up * element.birnbaum), whole),
                    ratio(whole, with_it_up(e, element)), element.criticality});
  }
  return result;
}

}  // namespace netrel
