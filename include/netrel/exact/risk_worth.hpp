#pragma once

#include <optional>
#include <vector>

#include <netrel/exact/importance.hpp>

namespace netrel {

/// The measures of probabilistic risk assessment. Q is the unreliability, and Q(down) and Q(up) are that with
/// the element held so. A ratio is none where it would divide by 0.
template <field T>
struct element_worth : element_importance<T> {
  std::optional<T> risk_achievement_worth{};  ///< Q(down) / Q
  std::optional<T> risk_reduction_worth{};    ///< Q / Q(up)
  /// (Q - Q(up)) / Q, which is the `criticality`. The sum over minimal cuts of that name approximates this.
  T fussell_vesely = T(0);
};

template <field T>
struct worth_result {
  probability<T> reliability;
  std::vector<element_worth<T>> links{};  ///< by edge id
  std::vector<element_worth<T>> nodes{};  ///< by vertex id, if the model has chances for the nodes
  std::vector<element_worth<T>> risks{};  ///< in the model's order
};

namespace detail {

template <field T>
worth_result<T> worths_of(posed_question<T> asked, const options& limits) {
  const supervisor guard(limits);
  asked.let_all_fail();
  const importance_result<T> found = importance_of(asked, guard.remaining());
  const T& whole = found.reliability.down;
  const auto with_it_up = [&](std::size_t e) -> T {
    if constexpr (rounds<T>) {
      if (T(9) < T(found.links[e].criticality * T(10))) {
        posed_question<T> changed = asked;
        changed.make_perfect(static_cast<std::uint32_t>(e));
        return reliability_of(std::move(changed), guard.remaining()).down;
      }
    }
    return whole - found.links[e].improvement_potential;
  };
  const auto ratio = [](const T& a, const T& b) {
    return is_known_zero(b) ? std::nullopt : std::optional<T>(a / b);
  };
  const std::vector<T> gains = gains_in(found);
  const std::vector<T> rises = asked.rises_when_down(gains);
  // One exclusive risk may be far milder than the mean, so it is added to the case of none.
  std::optional<T> calm;
  if (asked.exclusive_risks > 0) {
    posed_question<T> changed = asked;
    for (std::size_t r = 0; r < asked.exclusive_risks; ++r) changed.given[asked.risk_element(r)] = {};
    changed.given.back() = {};
    calm = reliability_of(std::move(changed), guard.remaining()).down;
  }
  std::vector<element_worth<T>> all;
  all.reserve(rises.size());
  for (std::size_t e = 0; e < gains.size(); ++e) {
    const T with_it_down = calm && e >= asked.risk_element(0) ? T(*calm + gains[e]) : T(whole + rises[e]);
    all.push_back({found.links[e], ratio(with_it_down, whole), ratio(whole, with_it_up(e)),
                   found.links[e].criticality});
  }
  return by_kind(worth_result<T>{found.reliability}, asked, all);
}

}  // namespace detail

/// `importance`, with the measures that follow from it. In floating point, Q(up) would cancel for the few
/// elements that cause nearly all failures, so each of those takes one more evaluation.
template <any_model Model>
  requires field<number_type<Model>>
[[nodiscard]] worth_result<number_type<Model>> risk_worths(const Model& model, const question& asked = {},
                                                           const options& limits = {}) {
  return detail::worths_of(detail::pose_for_whole(detail::as_model(model), asked), limits);
}

template <any_failure_model Model>
  requires field<number_type<Model>>
[[nodiscard]] worth_result<number_type<Model>> risk_worths(const graph<>& g, const Model& model,
                                                           const terminals& chosen = {},
                                                           const options& limits = {}) {
  return risk_worths(make_model(g, model), {chosen}, limits);
}

template <any_failure_model Model, std::same_as<sources> Sources>
  requires field<number_type<Model>>
[[nodiscard]] worth_result<number_type<Model>> risk_worths(const graph<>& g, const Model& model,
                                                           const Sources& supply,
                                                           const terminals& chosen = {},
                                                           const options& limits = {}) {
  return risk_worths(make_model(g, model), {chosen, supply}, limits);
}

}  // namespace netrel
