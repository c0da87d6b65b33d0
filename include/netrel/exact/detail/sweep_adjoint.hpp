#pragma once

#include <utility>
#include <vector>

#include <netrel/exact/detail/outlook.hpp>
#include <netrel/exact/detail/solve_kernel.hpp>

// The backward pass of the two sweeps. Each holds the outlooks of one level's states, and `step_back` turns
// them into those of the level before.

namespace netrel::detail {

template <ring T>
sensitivity<T> total_of(const std::vector<sensitivity<T>>& parts) {
  sensitivity<T> total;
  for (const sensitivity<T>& part : parts) total += part;
  return total;
}

template <boundary_state State, outlook Outlook>
class frontier_adjoint {
  using T = typename Outlook::value_type;

 public:
  using sweep = frontier_sweep<State, T>;
  static constexpr double storage_in_levels = 2 + 2.0 * sizeof(Outlook) / sizeof(typename sweep::entry);

  frontier_adjoint(const kernel_plan& plan, const problem_weights<T>& all, supervisor& guard,
                   typename sweep::level last)
      : plan_(plan.steps), weights_(all), guard_(guard), states_(std::move(last.states)) {
    for (const auto& shard : states_.shards) outlooks_.emplace_back(shard.entries().size(), success_);
  }

  sensitivity<T> step_back(typename sweep::level& before, std::size_t index) {
    const transition rule(plan_, index);
    const auto& shards = before.states.shards;
    const typename Outlook::element element(rule.decides_an_element() ? weights_of(rule.step, weights_)
                                                                      : weights<T>{T(1), T(0)});
    std::vector<std::vector<Outlook>> earlier(shards.size());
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
        const Outlook& kept = shards.size() == outlooks_.size() ? outlooks_[i][earlier[i].size()]
                                                                : outlook_of(fate::continues, state);
        if (result == fate::continues && next == state) {
          part.if_down += T(mass * earlier[i].emplace_back(kept).up);
          continue;
        }
        const Outlook& changed = outlook_of(result, next);
        const bool up_changes = rule.step.kind == action::join;
        earlier[i].push_back(
            element.decide(mass, up_changes ? changed : kept, up_changes ? kept : changed, part));
      }
      parts[i] = std::move(part);
    });
    outlooks_ = std::move(earlier);
    std::swap(states_, before.states);
    sensitivity<T> total = total_of(parts);
    total.if_down += before.decided[fate::succeeds];
    return total;
  }

 private:
  [[nodiscard]] const Outlook& outlook_of(fate result, const State& state) const {
    if (result != fate::continues) return result == fate::succeeds ? success_ : failure_;
    const std::size_t shard = state_table<State, T>::home(state, states_.shards.size());
    return outlooks_[shard][states_.shards[shard].find(state)];
  }

  const schedule& plan_;
  const problem_weights<T>& weights_;
  supervisor& guard_;
  Outlook success_ = Outlook::success();
  Outlook failure_ = Outlook::failure();
  state_table<State, T> states_;
  std::vector<std::vector<Outlook>> outlooks_;
};

template <outlook Outlook>
class planar_adjoint {
  using T = typename Outlook::value_type;

 public:
  using sweep = planar_sweep<T>;
  static constexpr double storage_in_levels = 2.0 * sizeof(Outlook) / sizeof(T);

  planar_adjoint(const kernel_plan& plan, const problem_weights<T>& all, supervisor& guard,
                 const typename sweep::level& /*last*/)
      : plan_(plan), weights_(all), guard_(guard) {
    outlooks_.discard_and_resize(1);
    outlooks_.data()[0] = Outlook::success();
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
    Outlook* const earlier = outlooks_.data();
    const Outlook* const later = spare_.data();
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
    const typename Outlook::element link(weights_.link[step.subject]);
    Outlook* const outlooks = outlooks_.data();
    const auto decide = [&](std::size_t at, const Outlook& changed) {
      outlooks[at] =
          link.decide(masses[at], IsJoin ? changed : outlooks[at], IsJoin ? outlooks[at] : changed, part);
    };
    const auto& paired = table.maps[row.paired.columns].pairs;
    for (std::uint32_t i = row.first_other; i < row.last_other; ++i) {
      visit(table, table.others[i], [&](std::size_t at, std::size_t to) {
        decide(at, outlooks[row.paired.offset + (paired.empty() ? to : paired[to].from)]);
      });
    }
    visit(table, row.paired, [&](std::size_t at, std::size_t) {
      if constexpr (IsJoin) {
        part.if_down += T(masses[at] * outlooks[at].up);
      } else {
        decide(at, failure_);
      }
    });
  }

  const kernel_plan& plan_;
  const problem_weights<T>& weights_;
  supervisor& guard_;
  Outlook failure_ = Outlook::failure();
  dense_array<Outlook> outlooks_;
  dense_array<Outlook> spare_;
};

}  // namespace netrel::detail
