#pragma once

#include <cmath>

#include <netrel/engine/adjoint/outlook.hpp>
#include <netrel/engine/joins/tree_engine.hpp>

namespace netrel::detail {

/// For each element, the mass of the rest in which the whole has one end, with that element up and with it
/// down. Outlooks go back along the pairs as masses came forward, so nothing is subtracted.
template <ring T>
buffer<weights<T>> leaf_outlooks(const join_plan& plan, const table_shapes& shapes,
                                 const buffer<buffer<T>>& mass, bool of_failure, std::size_t element_count,
                                 const supervisor& guard) {
  buffer<buffer<T>> outlook(plan.steps.size());
  const std::uint32_t last = plan.last_steps[0];
  T whole(0);
  for (std::size_t state = 0; state < mass[last].size(); ++state)
    whole += T(mass[last][state] *
               outlook[last].push_back(T(shapes.has_failed(last, state) == of_failure ? 1 : 0)));
  buffer<weights<T>> found(element_count, {whole, whole});
  for (std::uint32_t i = last + 1; i-- > 0;) {
    const join_step& step = plan.steps[i];
    const table_shape& shape = shapes.shape(i);
    const buffer<T> own = std::move(outlook[i]);
    if (!step.is_leaf()) {
      guard.report("joining back", 1 - static_cast<double>(i) / static_cast<double>(plan.steps.size()));
      const buffer<T>& a = mass[step.larger];
      const buffer<T>& b = mass[step.smaller];
      buffer<T>& of_a = outlook[step.larger] = buffer<T>(a.size(), T(0));
      buffer<T>& of_b = outlook[step.smaller] = buffer<T>(b.size(), T(0));
      for_each_joined_pair<T>(shape, guard,
                              [&](std::size_t row, std::uint32_t partner, std::uint32_t target) {
                                of_a[row] += T(b[partner] * own[target]);
                                of_b[partner] += T(a[row] * own[target]);
                              });
    } else if (step.element != none) {
      weights<T>& sum = found[step.element] = {T(0), T(0)};
      for (std::size_t state = 0; state < own.size(); ++state) {
        if (shape.outcomes[state] != table_shape::down) sum.up += own[state];
        if (shape.outcomes[state] != table_shape::up) sum.down += own[state];
      }
    }
  }
  return found;
}

/// One pass forward that keeps every table, and the passes back.
template <ring T>
class join_adjoint {
 public:
  join_adjoint(const kernel_joins<>& joins, const problem_weights<T>& all, supervisor& guard)
      : plan_(joins.plan),
        shapes_(joins.shapes(true, guard)),
        element_count_(all.link.size() + all.node.size()),
        guard_(guard),
        result_(join_to_end(plan_, *shapes_, all, guard, &mass_)) {}

  [[nodiscard]] const joined_weights<T>& result() const { return result_; }

  [[nodiscard]] buffer<weights<T>> outlooks(bool of_failure) const {
    return leaf_outlooks(plan_, *shapes_, mass_, of_failure, element_count_, guard_);
  }

 private:
  const join_plan& plan_;
  std::shared_ptr<table_shapes> shapes_;
  std::size_t element_count_;
  supervisor& guard_;
  buffer<buffer<T>> mass_;
  joined_weights<T> result_;
};

/// The gains, from passes in fixed point. Each weight is taken from its smaller side, so that no sum
/// reaches 1.
template <std::size_t Digits, std::floating_point T>
void sharpen_gains(const kernel_joins<>& joins, const problem_weights<T>& all, buffer<sensitivity<T>>& found,
                   supervisor& guard) {
  using precise = fixed_point<Digits>;
  problem_weights<precise> exact;
  for (const auto& [from, to] : {std::pair(&all.link, &exact.link), std::pair(&all.node, &exact.node)}) {
    for (const weights<T>& w : *from) {
      const precise smaller = precise().plus(short_fraction(std::min(w.up, w.down)), precise(1));
      to->push_back(w.up < w.down ? weights<precise>{smaller, smaller.complement()}
                                  : weights<precise>{smaller.complement(), smaller});
    }
  }
  const join_adjoint<precise> passes(joins, exact, guard);
  const buffer<weights<precise>> outlooks = passes.outlooks(false);
  for (std::size_t e = 0; e < found.size(); ++e) {
    found[e].gain = static_cast<T>(outlooks[e].up - outlooks[e].down);
    if (found[e].terms > 0) found[e].terms = static_cast<T>(passes.result().pairs * (Digits + 1));
  }
}

/// By element of the joins. An element that is in no table has no terms.
template <outlook Outlook, ring T>
std::pair<weights<T>, buffer<sensitivity<T>>> join_sensitivities(const kernel_joins<>& joins,
                                                                 const problem_weights<T>& all,
                                                                 supervisor& guard) {
  std::pair<weights<T>, buffer<sensitivity<T>>> found{{T(0), T(0)}, {}};
  {
    const join_adjoint<T> passes(joins, all, guard);
    found.first = passes.result();
    const buffer<weights<T>> success = passes.outlooks(false);
    const buffer<weights<T>> failure = passes.outlooks(true);
    for (const weights<T>& w : success) found.second.push_back({T(0), w.down, T(0)});
    // The two outlooks share no rounding, as those of a sweep do.
    const T roundings(2 + static_cast<int>(std::sqrt(joins.plan.steps.size())));
    for (const join_step& step : joins.plan.steps) {
      const element_id e = step.element;
      if (e == none) continue;
      bool by_failure = true;
      if constexpr (ordered<T>) by_failure = failure[e].down < success[e].up;
      const T& larger = by_failure ? failure[e].down : success[e].up;
      found.second[e].gain = larger - (by_failure ? failure[e].up : success[e].down);
      found.second[e].terms = larger * roundings;
    }
  }
  if constexpr (Outlook::digits > 0) sharpen_gains<Outlook::digits>(joins, all, found.second, guard);
  return found;
}

}  // namespace netrel::detail
