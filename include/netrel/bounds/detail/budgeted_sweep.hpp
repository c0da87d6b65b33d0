#pragma once

#include <bit>
#include <cstdint>
#include <vector>

#include <netrel/bounds/detail/reunion_risks.hpp>
#include <netrel/engine/frontier/frontier_sweep.hpp>

namespace netrel::detail {

/// The frontier sweep with a budget of states.
///
/// A state that is not kept has two of its blocks merged, and its mass goes to the state that results.
/// Merging can only help, so the failures counted are a lower bound. It makes a difference only if the rest
/// of the graph would not have connected the two blocks anyway, so the mass times the risk of that is all
/// that is in doubt. The states kept are those that would add the most doubt.
///
/// Masses have 30 digits. They are only added and multiplied, so after any feasible number of operations
/// their rounding error is still far below that of a `double`.
template <boundary_state State>
class budgeted_sweep {
  using exact_sweep = frontier_sweep<State, double_double>;
  using entry = typename exact_sweep::entry;
  static constexpr std::size_t worth_sharding = 15'000;  // with a smaller budget, each rank works by itself

 public:
  using level = typename exact_sweep::level;

  budgeted_sweep(const problem& kernel, const schedule& plan, vertex_id first,
                 const problem_weights<double_double>& all, std::size_t budget, supervisor& guard)
      : ranks_(budget < worth_sharding ? nullptr : guard.ranks()),
        sweep_(plan, all, guard, ranks_),
        risks_(kernel, plan, all),
        plan_(plan),
        budget_(budget),
        guard_(guard) {
    risks_.seat(0, first);
  }

  [[nodiscard]] level start() const { return sweep_.start(); }
  [[nodiscard]] weights<double_double> result_of(const level& last) const { return sweep_.result_of(last); }

  void advance(level& now, std::size_t index) {
    guard_.spend(nanoseconds::budgeted_state * static_cast<double>(now.states.size()));
    sweep_.advance(now, index);
    risks_.follow(plan_.steps[index]);
    if (now.states.size_on_all_ranks() <= budget_ || !is_settled_after(index)) return;
    const std::vector<reunion_risk> pairs = risks_.safest_pairs();
    guard_.spend(nanoseconds::reunion_pair * static_cast<double>(pairs.size()));
    // Merged states may be new ones, so one pass may not be enough; each leaves them with fewer blocks.
    while (now.states.size_on_all_ranks() > budget_) thin_out(now, pairs, transition(plan_, index));
  }

 private:
  /// Between a vertex's arrival and its `fail` or `mark`, a state does not yet say all about it.
  [[nodiscard]] bool is_settled_after(std::size_t index) const {
    if (index + 1 == plan_.steps.size() || plan_.steps[index].kind == action::revive) return false;
    return plan_.steps[index + 1].kind != action::fail && plan_.steps[index + 1].kind != action::mark;
  }

  static const reunion_risk* safest_merge(const State& state, const std::vector<reunion_risk>& pairs) {
    for (const reunion_risk& pair : pairs) {
      if (state.leader(pair.slot) != state.leader(pair.other) && !state.is_absent(pair.slot) &&
          !state.is_absent(pair.other))
        return &pair;
    }
    return nullptr;
  }

  /// The doubt's exponent and first three bits.
  static std::uint16_t grade(double doubt) {
    return static_cast<std::uint16_t>(std::bit_cast<std::uint64_t>(std::abs(doubt)) >> 49);
  }

  void thin_out(level& now, const std::vector<reunion_risk>& pairs, const transition& rule) {
    auto& shards = now.states.shards;
    std::vector<std::vector<std::uint16_t>> grades(shards.size());
    guard_.for_each(shards.size(), [&](std::size_t i, unsigned) {
      grades[i].reserve(shards[i].entries().size());
      for (const entry& e : shards[i].entries()) {
        const reunion_risk* const merge = safest_merge(e.state, pairs);
        grades[i].push_back(grade(e.mass.high * (merge != nullptr ? merge->chance : 1)));
      }
    });
    std::vector<std::size_t> census(grade(2) + 1U);
    for (const std::vector<std::uint16_t>& own : grades) {
      for (const std::uint16_t g : own) ++census[g];
    }
    if (ranks_ != nullptr) ranks_->add_up(census.data(), census.size());
    std::size_t pass_mark = census.size();
    for (std::size_t kept = 0; pass_mark > 1 && kept + census[pass_mark - 1] <= (2 * budget_ + 2) / 3;)
      kept += census[--pass_mark];

    sweep_.exchange(
        now, shards.size(),
        [&](state_shard<State, double_double>& shard, entry* mail, typename exact_sweep::sinks& decided) {
          const std::vector<std::uint16_t>& own = grades[static_cast<std::size_t>(&shard - shards.data())];
          std::size_t kept = 0;
          for (std::size_t i = 0; i < own.size(); ++i) {
            entry e = shard.entries()[i];
            if (own[i] >= pass_mark) {
              shard.entries()[kept++] = e;
              continue;
            }
            const reunion_risk* const merge = safest_merge(e.state, pairs);
            decided[fate::doubted] += e.mass * double_double(merge != nullptr ? merge->chance : 1);
            if (merge != nullptr) e.state.join(merge->slot, merge->other);
            if (merge == nullptr || e.mass.high == 0 || rule.verdict(e.state) == fate::succeeds) {
              decided[fate::succeeds] += e.mass;
            } else {
              *mail++ = e;
            }
          }
          shard.truncate(kept);
          return mail;
        });
  }

  workers* ranks_;
  exact_sweep sweep_;
  reunion_risks risks_;
  const schedule& plan_;
  std::size_t budget_;
  supervisor& guard_;
};

}  // namespace netrel::detail
