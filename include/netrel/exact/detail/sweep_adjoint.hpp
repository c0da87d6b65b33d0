#pragma once

#include <utility>
#include <vector>

#include <netrel/exact/detail/solve_kernel.hpp>

// The backward pass of the two sweeps, for weights that add up to 1. A state's outlook is its chance of
// success and of failure over the steps still to come. An element matters where its two outcomes lead to
// different outlooks, in proportion to the mass that gets there.

namespace netrel::detail {

/// What one element means for a kernel.
template <ring T>
struct sensitivity {
  T gain = T(0);     ///< the chance of success with the element up, less that with it down
  T if_down = T(0);  ///< the latter
  T terms = T(0);  ///< the size of what was subtracted to find the gain: its rounding error is in proportion

  /// For mass whose outlook the element does not change.
  void add_indifferent(const T& mass, const weights<T>& outlook) { if_down += T(mass * outlook.up); }

  /// The difference is taken on whichever side is the smaller.
  void add(const T& mass, const weights<T>& if_up, const weights<T>& when_down) {
    add_indifferent(mass, when_down);
    bool by_failure = true;
    if constexpr (ordered<T>) by_failure = when_down.down < if_up.up;
    const T& larger = by_failure ? when_down.down : if_up.up;
    gain += T(mass * T(larger - (by_failure ? if_up.down : when_down.up)));
    terms += T(mass * larger);
  }

  void operator+=(const sensitivity& other) {
    gain += other.gain;
    if_down += other.if_down;
    terms += other.terms;
  }
};

template <ring T>
weights<T> mixed_outlook(const weights<T>& element, const weights<T>& if_up, const weights<T>& if_down) {
  return {T(element.up * if_up.up + element.down * if_down.up),
          T(element.up * if_up.down + element.down * if_down.down)};
}

template <ring T>
sensitivity<T> total_of(const std::vector<sensitivity<T>>& parts) {
  sensitivity<T> total;
  for (const sensitivity<T>& part : parts) total += part;
  return total;
}

template <boundary_state State, ring T>
class frontier_adjoint {
 public:
  using sweep = frontier_sweep<State, T>;

  frontier_adjoint(const kernel_plan& plan, const problem_weights<T>& all, supervisor& guard,
                   typename sweep::level last)
      : plan_(plan.steps), weights_(all), guard_(guard), states_(std::move(last.states)) {
    for (const auto& shard : states_.shards) outlooks_.emplace_back(shard.entries().size(), success_);
  }

  sensitivity<T> step_back(typename sweep::level& before, std::size_t index) {
    const transition rule(plan_, index);
    const auto& shards = before.states.shards;
    std::vector<std::vector<weights<T>>> earlier(shards.size());
    std::vector<sensitivity<T>> parts(shards.size());
    guard_.for_each(shards.size(), [&](std::size_t i, unsigned) {
      sensitivity<T> part;
      earlier[i].reserve(shards[i].entries().size());
      for (const auto& [state, mass] : shards[i].entries()) {
        State next = state;
        const fate result = rule.apply(next);
        if (!rule.decides_an_element()) {
          earlier[i].push_back(outlook_of(result, next));
          continue;
        }
        // A state that is kept stays where it is, unless the shards were dealt anew.
        const weights<T>& kept = shards.size() == outlooks_.size() ? outlooks_[i][earlier[i].size()]
                                                                   : outlook_of(fate::continues, state);
        if (result == fate::continues && next == state) {
          part.add_indifferent(mass, earlier[i].emplace_back(kept));
          continue;
        }
        const weights<T>& changed = outlook_of(result, next);
        const bool up_changes = rule.step.kind == action::join;
        part.add(mass, up_changes ? changed : kept, up_changes ? kept : changed);
        earlier[i].push_back(mixed_outlook(weights_of(rule.step, weights_), up_changes ? changed : kept,
                                           up_changes ? kept : changed));
      }
      parts[i] = std::move(part);
    });
    outlooks_ = std::move(earlier);
    std::swap(states_, before.states);
    sensitivity<T> total = total_of(parts);
    total.add_indifferent(before.decided[fate::succeeds], success_);
    return total;
  }

 private:
  [[nodiscard]] const weights<T>& outlook_of(fate result, const State& state) const {
    if (result != fate::continues) return result == fate::succeeds ? success_ : failure_;
    const std::size_t shard = state_table<State, T>::home(state, states_.shards.size());
    return outlooks_[shard][states_.shards[shard].find(state)];
  }

  const schedule& plan_;
  const problem_weights<T>& weights_;
  supervisor& guard_;
  weights<T> success_{T(1), T(0)};
  weights<T> failure_{T(0), T(1)};
  state_table<State, T> states_;
  std::vector<std::vector<weights<T>>> outlooks_;
};

template <ring T>
class planar_adjoint {
 public:
  using sweep = planar_sweep<T>;

  planar_adjoint(const kernel_plan& plan, const problem_weights<T>& all, supervisor& guard,
                 const typename sweep::level& /*last*/)
      : plan_(plan), weights_(all), guard_(guard) {
    outlooks_.discard_and_resize(1);
    outlooks_.data()[0] = {T(1), T(0)};
  }

  sensitivity<T> step_back(const typename sweep::level& before, std::size_t index) {
    const sweep_step& step = plan_.steps.steps[index];
    const cap_table& table = plan_.tables->for_step(index);
    if (before.masses.size() != outlooks_.size()) {
      spare_.discard_and_resize(before.masses.size());
      std::swap(spare_, outlooks_);
    }
    std::vector<sensitivity<T>> parts(table.tasks.size() - 1);
    guard_.for_each(parts.size(), [&](std::size_t task, unsigned) {
      run_vectorised<T>([&] {
        sensitivity<T> part;
        for (std::size_t i = table.tasks[task]; i < table.tasks[task + 1]; ++i) {
          if (step.kind == action::open || step.kind == action::retire) {
            undo_resize(table, table.rows[i], step.kind == action::open);
          } else if (step.kind == action::join) {
            undo_link<true>(table, table.rows[i], step, before.masses.data(), part);
          } else {
            undo_link<false>(table, table.rows[i], step, before.masses.data(), part);
          }
        }
        parts[task] = std::move(part);
      });
    });
    return total_of(parts);
  }

 private:
  template <std::invocable<std::size_t, std::size_t> Visit>
  static void visit(const cap_table& table, const cap_table::piece& part, const Visit& use) {
    for_each_column(table.maps[part.columns],
                    [&](std::size_t from, std::size_t to) { use(part.offset + from, to); });
  }

  void undo_resize(const cap_table& table, const cap_table::row& row, bool opened) {
    weights<T>* const earlier = outlooks_.data();
    const weights<T>* const later = spare_.data();
    if (opened)
      return visit(table, row.paired,
                   [&](std::size_t at, std::size_t to) { earlier[row.offset + to] = later[at]; });
    visit(table, row.paired, [&](std::size_t at, std::size_t) { earlier[at] = failure_; });
    for (std::uint32_t i = row.first_other; i < row.last_other; ++i) {
      visit(table, table.others[i],
            [&](std::size_t at, std::size_t to) { earlier[at] = later[row.offset + to]; });
    }
  }

  template <bool IsJoin>
  void undo_link(const cap_table& table, const cap_table::row& row, const sweep_step& step, const T* masses,
                 sensitivity<T>& part) {
    const weights<T> w = weights_.link[step.subject];
    weights<T>* const outlook = outlooks_.data();
    const auto decide = [&](std::size_t at, const weights<T>& changed) {
      part.add(masses[at], IsJoin ? changed : outlook[at], IsJoin ? outlook[at] : changed);
      outlook[at] = mixed_outlook(w, IsJoin ? changed : outlook[at], IsJoin ? outlook[at] : changed);
    };
    const auto& paired = table.maps[row.paired.columns].pairs;
    for (std::uint32_t i = row.first_other; i < row.last_other; ++i) {
      visit(table, table.others[i], [&](std::size_t at, std::size_t to) {
        decide(at, outlook[row.paired.offset + (paired.empty() ? to : paired[to].from)]);
      });
    }
    visit(table, row.paired, [&](std::size_t at, std::size_t) {
      IsJoin ? part.add_indifferent(masses[at], outlook[at]) : decide(at, failure_);
    });
  }

  const kernel_plan& plan_;
  const problem_weights<T>& weights_;
  supervisor& guard_;
  weights<T> failure_{T(0), T(1)};
  dense_array<weights<T>> outlooks_;
  dense_array<weights<T>> spare_;
};

}  // namespace netrel::detail
