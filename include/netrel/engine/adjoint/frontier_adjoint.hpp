#pragma once

#include <utility>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/adjoint/outlook.hpp>
#include <netrel/engine/frontier/frontier_sweep.hpp>
#include <netrel/engine/plan/kernel_plan.hpp>

namespace netrel::detail {

/// The backward pass of the frontier sweep. It holds the outlooks of one level's states, and `step_back`
/// turns them into those of the level before.
template <boundary_state State, outlook Outlook>
class frontier_adjoint {
  using T = typename Outlook::value_type;

 public:
  using sweep = frontier_sweep<State, T>;
  static constexpr double storage_in_levels = 2 + 2.0 * sizeof(Outlook) / sizeof(typename sweep::entry);

  frontier_adjoint(const kernel_plan& plan, const problem_weights<T>& all, supervisor& guard,
                   typename sweep::level last)
      : plan_(plan.steps), weights_(all), guard_(guard), states_(std::move(last.states)) {
    for (const auto& shard : states_.shards) outlooks_.push_back({shard.entries().size(), success_});
  }

  sensitivity<T> step_back(typename sweep::level& before, std::size_t index) {
    const transition rule(plan_, index);
    const auto& shards = before.states.shards;
    const typename Outlook::element element(rule.decides_an_element() ? weights_of(rule.step, weights_)
                                                                      : weights<T>{T(1), T(0)});
    buffer<buffer<Outlook>> earlier(shards.size());
    buffer<sensitivity<T>> parts(shards.size());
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
          part.if_down += T(mass * earlier[i].push_back(kept).up);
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
  buffer<buffer<Outlook>> outlooks_;
};

}  // namespace netrel::detail
