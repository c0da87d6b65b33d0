#pragma once

#include <functional>
#include <type_traits>
#include <utility>

#include <netrel/rules/detail/exact_loss.hpp>
#include <netrel/rules/detail/sampled_loss.hpp>
#include <netrel/rules/detail/user_judge.hpp>
#include <netrel/rules/rule.hpp>

namespace netrel {
namespace detail {

/// A model with a user's rule, made ready for splitting. The rule is called on the calling thread alone.
template <ring T>
struct ruled_model {
  supervisor guard;
  state_space<T> space;

  ruled_model(const network_model<T>& model, const erased_rule<T>& own, options limits)
      : guard(on_one_thread(std::move(limits))),
        space(pose(require_no_devices(model, "a rule"), std::optional(sources{0})), model.units,
              identical_units::apart, guard),
        checked_(space, model.units, own, guard),
        judge_(space, checked_),
        is_yes_or_no_(own.is_yes_or_no) {}

  ruled_model(const ruled_model&) = delete;

  /// It refers to this object.
  [[nodiscard]] judge<T> rule() const {
    constexpr double nanoseconds = 50'000;  // a guess, for one that is written in Python
    return {*this, nanoseconds, is_yes_or_no_};
  }

  state_loss<T> operator()(unsigned /*worker*/, const box_to_judge<T>& box, reliances& witness) const {
    return judge_.examine(box, witness);
  }

 private:
  static options on_one_thread(options limits) {
    limits.threads = 1;
    return without_ranks(std::move(limits));
  }

  checked_rule<T> checked_;
  mutable user_judge<T> judge_;
  bool is_yes_or_no_;
};

template <ring T>
loss_result<T> expected_loss_of(const network_model<T>& model, const erased_rule<T>& rule,
                                const options& limits) {
  ruled_model<T> own(model, rule, limits);
  return exact_loss(own.space, own.rule(), own.guard);
}

template <on_demand = void>
loss_enclosure enclosed_loss_of(const network_model<>& model, const erased_rule<double>& rule,
                                const enclosure_options& settings) {
  ruled_model<double> own(model, rule, settings.limits);
  return enclosed_loss(own.space, own.rule(), no_outside_bounds, settings, own.guard);
}

template <on_demand = void>
loss_estimate sampled_loss_of(const network_model<>& model, const erased_rule<double>& rule,
                              const estimate_options& settings) {
  ruled_model<double> own(model, rule, settings.limits);
  return sampled_loss(own.space, own.rule(), no_outside_bounds, settings, own.guard);
}

NETREL_DETAIL_PRECOMPILED(expected_loss_of<double>);
NETREL_DETAIL_PRECOMPILED(enclosed_loss_of<>);
NETREL_DETAIL_PRECOMPILED(sampled_loss_of<>);

/// Gives a rule's answers one type.
template <ring T, rule_over<T> Rule>
struct rule_adapter {
  Rule& rule;

  witnessed<state_loss<T>> operator()(const network_state& state) const {
    auto answer = std::invoke(rule, state);
    if constexpr (std::same_as<decltype(answer), rule_value<Rule>>) {
      return {as_loss(answer)};
    } else {
      return {as_loss(answer.value), std::move(answer.witness)};
    }
  }

  /// It refers to this object.
  [[nodiscard]] erased_rule<T> erased() const { return {*this, std::same_as<rule_value<Rule>, bool>}; }

  static state_loss<T> as_loss(const rule_value<Rule>& value) {
    if constexpr (std::same_as<rule_value<Rule>, bool>) {
      return loss_unless<T>(value);
    } else {
      const auto amount = static_cast<T>(value);
      return {amount, T(0) < amount};
    }
  }
};

}  // namespace detail

/// The probability that a state works by a rule of your own, and the expected loss; see `rule_over`. A rule
/// that says yes or no loses 1 where it says no. It is called on the calling thread alone.
///
/// The states are split into boxes until the loss in each is known, which may take exponential time. Throws
/// `monotonicity_error` if the rule is seen not to be monotone, though no sample of its answers can prove
/// that it is. Throws `hypothesis_error` for a model with devices, and `limit_error` at a limit, or if the
/// work would take years.
template <any_model Model, rule_over<number_type<Model>> Rule>
[[nodiscard]] loss_result<number_type<Model>> expected_loss(const Model& model, Rule rule,
                                                            const options& limits = {}) {
  return detail::expected_loss_of(detail::as_model(model),
                                  detail::rule_adapter<number_type<Model>, Rule>{rule}.erased(), limits);
}

/// Guaranteed bounds on the same, for a monotone rule. The boxes that matter most are split first, until the
/// tolerance is met. After `max_states` boxes, or at the limit of time or memory, it returns the bounds so
/// far, marked as not converged.
template <any_model Model, rule_over<double> Rule>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] loss_enclosure enclose_loss(const Model& model, Rule rule,
                                          const enclosure_options& settings = {.tolerance = 1e-3}) {
  return detail::enclosed_loss_of(detail::as_model(model), detail::rule_adapter<double, Rule>{rule}.erased(),
                                  settings);
}

/// An estimate of the same. It splits the likely states and samples the others, so rare failures need few
/// samples. When memory is full it only samples, as it does from the start with `sampler::plain`. It stops at
/// the tolerance, at `max_samples` or at the time limit, and throws `limit_error` if it has no sample by
/// then.
template <any_model Model, rule_over<double> Rule>
  requires std::same_as<number_type<Model>, double>
[[nodiscard]] loss_estimate estimate_loss(const Model& model, Rule rule,
                                          const estimate_options& settings = {}) {
  return detail::sampled_loss_of(detail::as_model(model), detail::rule_adapter<double, Rule>{rule}.erased(),
                                 settings);
}

}  // namespace netrel
