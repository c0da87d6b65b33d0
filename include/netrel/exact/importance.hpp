#pragma once

#include <utility>
#include <vector>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/adjoint/kernel_importance.hpp>
#include <netrel/exact/reliability.hpp>

namespace netrel {

/// How much one link or node matters.
template <ring T>
struct element_importance {
  T birnbaum;               ///< the reliability with it up, less that with it down
  T criticality;            ///< the chance that, the network being down, repairing it alone would do
  T improvement_potential;  ///< the reliability that making it perfect would gain
};

template <ring T>
struct importance_result {
  probability<T> reliability;
  std::vector<element_importance<T>> links{};  ///< by edge id
  std::vector<element_importance<T>> nodes{};  ///< by vertex id, if the model has chances for the nodes
};

template <ring T>
struct importance_with_risks : importance_result<T> {
  std::vector<element_importance<T>> risks{};  ///< in the model's order
};

namespace detail {

/// For each factor, the product of all the others, without dividing.
template <ring T>
std::vector<T> products_of_others(const std::vector<T>& factors) {
  std::vector<T> result(factors.size(), T(1));
  for (std::size_t i = 1; i < factors.size(); ++i) result[i] = result[i - 1] * factors[i - 1];
  T later(1);
  for (std::size_t i = factors.size(); i-- > 0; later *= factors[i]) result[i] *= later;
  return result;
}

/// Takes the sensitivities back through the reductions. The reliability is gain * up + if_down * (up + down)
/// in any one element's outcomes, and in these terms each junction has positive coefficients: nothing
/// cancels.
template <ring T>
void pass_to_inputs(const recipe& arithmetic, const buffer<outcomes<T>>& elements,
                    std::vector<sensitivity<T>>& of) {
  for (std::size_t i = arithmetic.steps.size(); i-- > 0;) {
    const auto [kind, first, second] = arithmetic.steps[i];
    const sensitivity<T>& whole = of[arithmetic.inputs + i];
    for (const auto& [part, other] : {std::pair(first, second), std::pair(second, first)}) {
      const outcomes<T>& o = elements[other];
      if (kind == junction::parallel) {
        of[part] = {T(whole.gain * o.down), T(whole.gain * o.up + whole.if_down * T(o.up + o.down))};
      } else if (kind == junction::series_at_terminal) {
        of[part] = {T(whole.gain * o.up + whole.if_down * o.down), T(whole.if_down * o.up)};
      } else {
        of[part] = {T(whole.gain * o.up), whole.if_down};
      }
    }
  }
}

/// The reliability is a product: of the required elements, of the kernels' links being harmless, and of the
/// kernels' success given that. The result's `links` holds all elements.
template <field T>
importance_result<T> importance_by_plan(const exact_plan& plan, const std::vector<probability<T>>& given,
                                        supervisor& guard) {
  using W = working_t<T>;
  const buffer<outcomes<W>> elements = plan.arithmetic.elements<W>(given, &guard);
  probability<W> whole = plan.arithmetic.required_are_up(elements, &guard);
  std::vector<W> factors;
  factors.reserve(plan.arithmetic.required.size() + plan.kernels.size());
  for (const element_id e : plan.arithmetic.required) factors.push_back(elements[e].up);
  std::vector<kernel_sensitivities<W>> kernels;
  for (const kernel_plan& kernel : plan.kernels) {
    const weights<W>& masses = kernels.emplace_back(kernel_importance<T>(kernel, elements, guard)).result;
    const probability<W> factor =
        both(links_are_harmless(kernel.kernel, elements), given_harmless<W>({masses.up, masses.down, W(0)}));
    whole = both(whole, factor);
    factors.push_back(factor.up);
  }

  const std::vector<W> others = products_of_others(factors);
  auto rest = others.begin();
  std::vector<sensitivity<W>> of(elements.size());
  for (const element_id e : plan.arithmetic.required) of[e].gain = *rest++;
  for (const kernel_sensitivities<W>& kernel : kernels) {
    std::vector<W> harmless;
    harmless.reserve(kernel.elements.size());
    for (const auto& [e, s] : kernel.elements) harmless.push_back(elements[e].is_harmless().up);
    harmless = products_of_others(harmless);
    for (std::size_t i = 0; i < harmless.size(); ++i) {
      const W scale = *rest * harmless[i];
      const auto& [e, s] = kernel.elements[i];
      // A kernel of joins lists the required elements too, and has no gain from them.
      of[e] = {W(of[e].gain + s.gain * scale), W(s.if_down * scale)};
    }
    ++rest;
  }
  pass_to_inputs(plan.arithmetic, elements, of);

  importance_result<T> result{narrow<T>(whole)};
  for (std::size_t e = 0; e < given.size(); ++e) {
    const W potential = of[e].gain * elements[e].down;
    const W criticality = is_known_zero(whole.down) ? W(0) : W(potential / whole.down);
    result.links.push_back(
        {static_cast<T>(of[e].gain), static_cast<T>(criticality), static_cast<T>(potential)});
  }
  return result;
}

template <field T>
std::vector<T> gains_in(const importance_result<T>& found) {
  std::vector<T> gains;
  gains.reserve(found.links.size());
  for (const element_importance<T>& element : found.links) gains.push_back(element.birnbaum);
  return gains;
}

/// That of the model's own elements, from the Birnbaum importance of the question's.
template <field T>
importance_result<T> importance_from(const posed_question<T>& asked, const probability<T>& whole,
                                     const std::vector<T>& gains) {
  importance_result<T> result{whole};
  for (const T& gain : asked.own_stakes(gains)) {
    const T potential = gain * asked.own_chance(result.links.size()).down;
    result.links.push_back({gain, is_known_zero(whole.down) ? T(0) : T(potential / whole.down), potential});
  }
  return result;
}

/// What a risk adds to the case of none, as a sum of positive terms: its members go down one after another,
/// and each adds its chance of having been up, times its importance just then. `first` and `last` are those
/// importances while no other member is held down, and while all are.
template <field T>
T gain_member_by_member(const exact_plan& plan, const posed_question<T>& asked, std::size_t risk,
                        const T& first, const T& last, supervisor& guard) {
  const buffer<std::uint32_t>& members = asked.risks[risk];
  std::vector<probability<T>> chances = asked.given;
  T gain(0);
  for (std::size_t i = 0; i < members.size(); ++i) {
    const std::uint32_t e = members[i];
    gain += T(chances[e].up * (i == 0 ? first
                               : i + 1 == members.size()
                                   ? last
                                   : importance_by_plan(plan, chances, guard).links[e].birnbaum));
    chances[e] = impossible<T>();
  }
  return gain;
}

/// What a scenario has taken down does not matter in it. An exclusive risk matters by what it adds to the
/// case of none.
template <field T>
importance_result<T> importance_over_scenarios(const exact_plan& plan, const posed_question<T>& asked,
                                               supervisor& guard) {
  std::vector<T> gains(asked.given.size(), T(0));
  const auto add = [&](const T& weight, const importance_result<T>& found) {
    for (std::uint32_t e = 0; e < asked.perfect_element(); ++e) {
      if (!asked.is_exclusive(e)) gains[e] += T(weight * found.links[e].birnbaum);
    }
  };
  std::vector<probability<T>> values;
  const importance_result<T> calm = importance_by_plan(plan, asked.given, guard);
  for (std::size_t r = 0; r < asked.exclusive_risks; ++r) {
    const buffer<std::uint32_t>& members = asked.risks[r];
    importance_result<T> found = importance_by_plan(plan, asked.chances_in(r), guard);
    const probability<T>& struck = values.emplace_back(found.reliability);
    T gain = struck.down - calm.reliability.down;
    if constexpr (rounds<T>) {
      constexpr int most_lost = 1000;  // of the values' fourteen digits, this leaves eleven
      const bool by_up = calm.reliability.up < struck.down;
      if (by_up) gain = calm.reliability.up - struck.up;
      if (!members.empty() && T(gain * T(most_lost)) < (by_up ? calm.reliability.up : struck.down))
        gain = gain_member_by_member(plan, asked, r, calm.links[members[0]].birnbaum,
                                     found.links[members.back()].birnbaum, guard);
    }
    for (const std::uint32_t e : members) found.links[e].birnbaum = T(0);
    add(asked.weight_of(r), found);
    gains[asked.risk_element(r)] = gain;
  }
  values.push_back(calm.reliability);
  add(asked.calm(), calm);
  return importance_from(asked, mean_over_scenarios<T>(asked, asked.given, values), gains);
}

/// `links` holds the model's links, nodes and risks. Those that cannot fail have no meaningful figures.
template <field T>
importance_result<T> importance_of(const posed_question<T>& asked, const options& limits) {
  supervisor guard(limits);
  const double evaluations = (std::floating_point<T> ? 5 : 200) * static_cast<double>(asked.scenario_count());
  const exact_plan plan = plan_question(asked, {.evaluations = evaluations, .goes_back = true}, guard);
  if (asked.exclusive_risks > 0) return importance_over_scenarios(plan, asked, guard);
  importance_result<T> found = importance_by_plan(plan, asked.given, guard);
  if (!asked.carrier.empty()) return importance_from(asked, found.reliability, gains_in(found));
  found.links.pop_back();
  return found;
}

NETREL_DETAIL_PRECOMPILED(importance_of<double>);

}  // namespace detail

/// The importance of every link from one forward and one backward sweep. For that of the nodes too, give the
/// model chances for them, with `up(1)` for perfect ones.
///
/// Built-in floating types keep ten digits of every value, however small: where the backward pass would lose
/// more, it starts again with longer numbers; see docs/reference/accuracy.md.
/// A multiprecision floating type keeps half of its digits, or else this throws `limit_error`.
/// It also throws as `reliability` does, and `hypothesis_error` if the options ask for the subset or the
/// pivotal engine.
template <any_model Model>
  requires field<number_type<Model>>
[[nodiscard]] importance_with_risks<number_type<Model>> importance(const Model& model,
                                                                   const question& asked = {},
                                                                   const options& limits = {}) {
  using T = number_type<Model>;
  detail::posed_question<T> posed = detail::pose_for_whole(detail::as_model(model), asked);
  posed.let_all_fail();
  const importance_result<T> found = detail::importance_of(posed, limits);
  return detail::by_kind(importance_with_risks<T>{{found.reliability}}, posed, found.links);
}

template <any_failure_model Model>
  requires field<number_type<Model>>
[[nodiscard]] std::conditional_t<failure_model<Model>, importance_result<number_type<Model>>,
                                 importance_with_risks<number_type<Model>>>
importance(const graph<>& g, const Model& model, const terminals& chosen = {}, const options& limits = {}) {
  return importance(make_model(g, model), {chosen}, limits);
}

template <any_failure_model Model, std::same_as<sources> Sources>
  requires field<number_type<Model>>
[[nodiscard]] importance_with_risks<number_type<Model>> importance(const graph<>& g, const Model& model,
                                                                   const Sources& supply,
                                                                   const terminals& chosen = {},
                                                                   const options& limits = {}) {
  return importance(make_model(g, model), {chosen, supply}, limits);
}

template <failure_model Model>
  requires field<number_type<Model>>
[[nodiscard]] importance_result<number_type<Model>> importance(const graph<>& g, const Model& model,
                                                               const options& limits) {
  return importance(g, model, terminals(), limits);
}

}  // namespace netrel
