#pragma once

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>
#include <vector>

#include <boost/multiprecision/cpp_bin_float.hpp>

#include <netrel/exact/detail/sweep_adjoint.hpp>

namespace netrel::detail {

template <ring T>
struct kernel_sensitivities {
  weights<T> result;
  std::vector<std::pair<element_id, sensitivity<T>>> elements;
};

/// Hands a sweep's levels out from the last to the first. It keeps them all if they fit its budget. Otherwise
/// it keeps the middle of what is missing, and computes the rest again from there: a logarithmic factor in
/// time.
template <class Sweep>
  requires requires(Sweep sweep) { sweep.start(); }
class level_replay {
  using level = typename Sweep::level;

 public:
  level_replay(Sweep sweep, const schedule& plan, supervisor& guard)
      : sweep_(std::move(sweep)), plan_(plan), guard_(guard) {}

  /// Runs the sweep for the first time, and returns its last level.
  level forward() {
    level now = sweep_.start();
    for (std::size_t i = 0; i < plan_.steps.size(); ++i) {
      guard_.report("sweeping forward", static_cast<double>(i) / static_cast<double>(plan_.steps.size()));
      const double bytes = now.bytes() * (std::is_trivially_copyable_v<typename Sweep::value_type> ? 1 : 3);
      bytes_before_.push_back(bytes_before_.back() + bytes);
      largest_ = std::max(largest_, bytes);
      if (i == 0 || (kept_.size() == i && has_room(bytes_before_.back()))) keep(i, now);
      while (kept_.size() > 1 && !has_room(0)) take();
      sweep_.advance(now, i);
    }
    return now;
  }

  /// The level before step `index`. The indices must fall one by one.
  level before(std::size_t index) {
    guard_.report("sweeping back", 1 - static_cast<double>(index) / static_cast<double>(plan_.steps.size()));
    if (kept_.back().first == index) return take();
    level now = kept_.back().second;
    for (std::size_t at = kept_.back().first; at < index;) {
      const bool all_fit = has_room(bytes_before_[index] - bytes_before_[at]);
      for (const std::size_t stop = all_fit ? at + 1 : (at + index + 1) / 2; at < stop; ++at) {
        guard_.check();
        sweep_.advance(now, at);
      }
      if (at < index) keep(at, now);
    }
    return now;
  }

 private:
  /// The sweep itself, the outlooks and a few checkpoints need room too.
  bool has_room(double bytes) { return guard_.fits(kept_bytes_ + bytes + 14 * largest_); }

  void keep(std::size_t index, const level& now) {
    kept_bytes_ += bytes_before_[index + 1] - bytes_before_[index];
    if (const double bytes = kept_bytes_ + 5 * largest_; !guard_.fits(bytes))
      guard_.require_memory(bytes, "the backward pass of " + describe_sweep(plan_.width));
    kept_.emplace_back(index, now);
  }

  level take() {
    kept_bytes_ -= bytes_before_[kept_.back().first + 1] - bytes_before_[kept_.back().first];
    level top = std::move(kept_.back().second);
    kept_.pop_back();
    return top;
  }

  Sweep sweep_;
  const schedule& plan_;
  supervisor& guard_;
  std::vector<std::pair<std::size_t, level>> kept_;
  std::vector<double> bytes_before_{0};
  double kept_bytes_ = 0;
  double largest_ = 0;
};

template <class Adjoint, ring T>
  requires std::same_as<typename Adjoint::sweep::value_type, T>
kernel_sensitivities<T> sweep_there_and_back(typename Adjoint::sweep sweep, const kernel_plan& plan,
                                             const problem_weights<T>& all, supervisor& guard) {
  level_replay levels(std::move(sweep), plan.steps, guard);
  auto last = levels.forward();
  kernel_sensitivities<T> found{last.result(), {}};
  Adjoint adjoint(plan, all, guard, std::move(last));
  for (std::size_t i = plan.steps.steps.size(); i-- > 0;) {
    sensitivity<T> s = adjoint.step_back(levels.before(i), i);
    const sweep_step& step = plan.steps.steps[i];
    if (!transition(plan.steps, i).decides_an_element()) continue;
    found.elements.emplace_back(
        (step.kind == action::fail ? plan.kernel.node : plan.kernel.link)[step.subject], std::move(s));
  }
  return found;
}

template <ring T>
kernel_sensitivities<T> sensitivities_of(const kernel_plan& plan, const problem_weights<T>& all,
                                         supervisor& guard) {
  if (plan.method == engine::planar)
    return sweep_there_and_back<planar_adjoint<T>>({plan.steps, all, *plan.tables, guard}, plan, all, guard);
  return with_state_for(plan.steps, guard, [&]<class State>(State) {
    return sweep_there_and_back<frontier_adjoint<State, T>>({plan.steps, all, guard}, plan, all, guard);
  });
}

/// The last resort, for a gain more than 1e20 times smaller than the terms that it is the difference of.
using very_precise =
    boost::multiprecision::number<boost::multiprecision::cpp_bin_float<150>, boost::multiprecision::et_off>;

/// The sensitivities of a built-in floating type `T`, computed in `P`. A gain is a difference; if any has
/// kept fewer digits than ten, or than half of `T`'s, the kernel is done again in a more precise type.
template <std::floating_point T, ring P = T>
kernel_sensitivities<extended> precise_sensitivities(const kernel_plan& plan,
                                                     const std::vector<outcomes<extended>>& elements,
                                                     supervisor& guard) {
  using plain = std::conditional_t<std::floating_point<P>, P, double>;
  const auto convert = [&](element_id e) {
    const probability<P> p = widen<P>(narrow<plain>(given_harmless(elements[e])));
    return weights<P>{p.up, p.down};
  };
  const kernel_sensitivities<P> found = sensitivities_of(plan, weigh<P>(plan.kernel, convert), guard);
  const auto value = [](const P& x) { return extended(static_cast<plain>(x)); };
  kernel_sensitivities<extended> result{{value(found.result.up), value(found.result.down)}, {}};
  const extended rounding(std::floating_point<P> ? 4 * std::numeric_limits<plain>::epsilon() : 1e-30);
  const extended tolerance(std::same_as<T, float> ? 1e-4 : 1e-10);
  bool resolved = true;
  for (const auto& [e, s] : found.elements) {
    resolved = resolved && !(value(s.gain) * tolerance < value(s.terms) * rounding);
    result.elements.push_back({e, {std::max(value(s.gain), extended(0)), value(s.if_down), extended(0)}});
  }
  if constexpr (!std::same_as<P, very_precise>) {
    if (!resolved)
      return precise_sensitivities<T,
                                   std::conditional_t<std::floating_point<P>, double_double, very_precise>>(
          plan, elements, guard);
  }
  return result;
}

/// Given that no link is fatal.
template <field T>
kernel_sensitivities<working_t<T>> kernel_importance(const kernel_plan& plan,
                                                     const std::vector<outcomes<working_t<T>>>& elements,
                                                     supervisor& guard) {
  if constexpr (std::floating_point<T>) {
    return precise_sensitivities<T>(plan, elements, guard);
  } else {
    const auto convert = [&](element_id e) {
      const probability<T> p = given_harmless(elements[e]);
      return weights<T>{p.up, p.down};
    };
    return sensitivities_of(plan, weigh<T>(plan.kernel, convert), guard);
  }
}

}  // namespace netrel::detail
