#pragma once

#include <algorithm>
#include <array>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/frontier/state_table.hpp>
#include <netrel/engine/order/work_model.hpp>
#include <netrel/engine/sweep/run_sweep.hpp>

namespace netrel::detail {

/// The sweep for any graph. After each step, every assignment of up and down to the elements decided so far
/// is counted exactly once: in the mass of the boundary state that it produces, or in a sink if the answer
/// no longer depends on the rest. Masses are only multiplied by weights and added.
template <boundary_state State, ring T>
class frontier_sweep {
 public:
  using value_type = T;
  using entry = state_mass<State, T>;

  /// The masses of the fates other than `continues`.
  struct sinks {
    std::array<T, 5> mass{T(0), T(0), T(0), T(0), T(0)};
    T& operator[](fate f) { return mass[static_cast<std::size_t>(f)]; }
    const T& operator[](fate f) const { return mass[static_cast<std::size_t>(f)]; }
  };

  struct level {
    state_table<State, T> states;
    sinks decided;

    [[nodiscard]] double bytes() const { return states.bytes(); }

    [[nodiscard]] T undecided() const {
      T sum(0);
      for (const auto& shard : states.shards) {
        for (const entry& e : shard.entries()) sum += e.mass;
      }
      return sum;
    }

    /// After the last step, where what has not failed has succeeded.
    [[nodiscard]] weights<T> result() const {
      return {T(decided[fate::succeeds] + undecided()), decided[fate::fails]};
    }
  };

  /// With `ranks`, each holds only its own shards of a level. They must be the supervisor's.
  frontier_sweep(const schedule& plan, const problem_weights<T>& all, supervisor& guard,
                 workers* ranks = nullptr)
      : plan_(plan),
        weights_(all),
        guard_(guard),
        ranks_(std::is_trivially_copyable_v<T> ? ranks : nullptr) {}

  [[nodiscard]] level start() const {
    level first;
    const entry whole{State::singletons(), T(1)};
    if (ranks_ == nullptr || ranks_->owns(0, 1)) first.states.shards[0].absorb(&whole, &whole + 1);
    return first;
  }

  void advance(level& now, std::size_t index) {
    guard_.spend(nanoseconds::frontier_state * static_cast<double>(now.states.size()));
    const transition rule(plan_, index);
    if (!rule.decides_an_element()) return move_all(now, [rule](State& state) { return rule.apply(state); });
    if (now.states.suitable_shard_count() > now.states.shards.size()) {
      move_all(now, [](State&) { return fate::continues; });
    }
    const weights<T>& w = weights_of(rule.step, weights_);
    if (rule.step.kind == action::fail && plan_.aim == goal::survivors) {
      now.decided[fate::fails] += T(now.decided[fate::sealed] * w.up);
      now.decided[fate::sealed] *= w.down;
    } else {
      for (T& mass : now.decided.mass) mass *= T(w.up + w.down);
    }
    const bool up_changes = rule.step.kind == action::join;
    const T& keep = up_changes ? w.down : w.up;
    const T& change = up_changes ? w.up : w.down;
    exchange(now, now.states.shards.size(), [&](state_shard<State, T>& shard, entry* mail, sinks& decided) {
      run_vectorised<T>([&] { mail = branch(rule, keep, change, shard.entries(), mail, decided); });
      return mail;
    });
  }

  /// One round between the shards. `send(shard, mail, sinks)` takes mass out of a shard, into at most one
  /// piece of mail for each of its entries or into the sinks, and returns the end of the mail.
  void exchange(level& now, std::size_t shard_count,
                function_ref<entry*(state_shard<State, T>&, entry*, sinks&)> send) {
    auto& shards = now.states.shards;
    require_room(now);
    post_office_.open(shards.size(), shard_count);
    partial_sinks_.assign(shards.size(), sinks{});
    outboxes_.resize(shards.size() == 1 ? std::max<std::size_t>(1, outboxes_.size()) : guard_.threads());
    for_each_shard(shards.size(), [&](std::size_t i, unsigned worker) {
      buffer<entry>& outbox = outboxes_[worker];
      if (outbox.size() <= shards[i].entries().size())
        outbox.discard_and_resize(2 * shards[i].entries().size() + 1);
      sinks decided;
      post_office_.post(i, outbox.data(), send(shards[i], outbox.data(), decided));
      partial_sinks_[i] = std::move(decided);
    });
    if (ranks_ != nullptr) ship(shards, shard_count);
    for (const sinks& part : partial_sinks_) {
      for (const fate f : {fate::succeeds, fate::fails, fate::sealed, fate::doubted})
        now.decided[f] += part[f];
    }
    shards.resize(shard_count);
    for_each_shard(shard_count, [&](std::size_t i, unsigned) {
      if (shard_count > 1) shards[i].warm_up();
      post_office_.collect(i, shards[i]);
    });
    if (ranks_ == nullptr) return;
    std::size_t everywhere = now.states.size();
    ranks_->add_up(&everywhere, 1);
    now.states.on_other_ranks = everywhere - now.states.size();
  }

  /// From the last level. That has one state at most, so it does not matter which rank holds it.
  [[nodiscard]] weights<T> result_of(const level& last) const {
    if (ranks_ == nullptr) return last.result();
    T undecided = last.undecided();
    ranks_->add_up(&undecided, 1);
    return {T(last.decided[fate::succeeds] + undecided), last.decided[fate::fails]};
  }

 private:
  void for_each_shard(std::size_t count, workers::task body) {
    ranks_ == nullptr ? guard_.for_each(count, body) : guard_.spread(count, nullptr, 0, body);
  }

  NETREL_DETAIL_COLD void ship(buffer<state_shard<State, T>>& shards, std::size_t new_count) {
    ranks_->share_results(partial_sinks_.data(), shards.size(), sizeof(sinks));
    if (shards.size() != new_count) shards.clear();  // they are empty, and some go to other ranks
    post_office_.ship(*ranks_);
  }

  /// One outcome keeps each state, so that share stays in place and is never hashed.
  static entry* branch(const transition rule, const T& keep, const T& changing, buffer<entry>& entries,
                       entry* mail, sinks& decided) {
    // NOLINTNEXTLINE(performance-unnecessary-copy-initialization): no store can alias a copy
    const T change = changing;
    const std::array<T, 2> staying{T(keep + change), keep};
    for (entry& e : entries) {
      State next = e.state;
      const fate result = rule.apply(next);
      const auto moves = static_cast<std::size_t>(!(next == e.state));
      const auto continues = static_cast<std::size_t>(result == fate::continues);
      T mass = e.mass * change;
      e.mass *= staying[moves | (1 - continues)];
      if (std::floating_point<T> || continues == 0)
        decided[result] += mass;  // a wasted addition costs less than a branch
      *mail = {next, std::move(mass)};
      mail += moves & continues;
    }
    return mail;
  }

  template <std::invocable<State&> Change>
  void move_all(level& now, const Change& change) {
    exchange(now, now.states.suitable_shard_count(),
             [&](state_shard<State, T>& shard, entry* mail, sinks& decided) {
               for (entry& e : shard.entries()) {
                 if (const fate result = change(e.state); result != fate::continues) {
                   decided[result] += e.mass;
                 } else {
                   *mail++ = std::move(e);
                 }
               }
               shard.truncate(0);
               return mail;
             });
  }

  /// In one round every state may send a piece of mail, and every piece may found a state.
  NETREL_DETAIL_OUTLINED void require_room(const level& now) {
    const auto states = static_cast<double>(now.states.size());
    double bytes = now.bytes() +
                   std::max(post_office_.bytes(), states * sizeof(entry) * (ranks_ == nullptr ? 1 : 2)) +
                   states * (sizeof(entry) + 12);
    if (!std::is_trivially_copyable_v<T> &&
        states > 1000) {  // the digits may be on the heap, where we cannot count them
      if (resident_at_start_ < 0) resident_at_start_ = resident_memory();
      bytes = std::max(bytes, 2 * (resident_memory() - resident_at_start_));
    }
    guard_.require_memory(bytes, {describe_sweep(plan_.width)});
  }

  const schedule& plan_;
  const problem_weights<T>& weights_;
  supervisor& guard_;
  workers* ranks_;
  shard_exchange<State, T> post_office_;
  buffer<buffer<entry>> outboxes_;
  buffer<sinks> partial_sinks_;
  double resident_at_start_ = -1;
};

/// Calls `use(State{})` with the smallest state that holds the schedule's boundary. A boundary that is too
/// wide for any order of magnitude of memory is refused before the sweep starts.
template <std::invocable<narrow_partition> Use>
auto with_state_for(const schedule& plan, supervisor& guard, Use use)
    -> std::invoke_result_t<Use, narrow_partition> {
  if (plan.width <= narrow_partition::capacity) return use(narrow_partition{});
  const double fewest_bytes = catalan(plan.width) / 1000 * 64;
  guard.require_memory(fewest_bytes, {describe_sweep(plan.width)});
  if (plan.width > wide_partition::capacity) {
    refuse(limit::size, describe_sweep(plan.width), " is past the limit of ", wide_partition::capacity);
  }
  return use(wide_partition{});
}

}  // namespace netrel::detail
