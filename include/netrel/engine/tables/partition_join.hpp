#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <tuple>

#include <netrel/engine/frontier/transition.hpp>
#include <netrel/engine/tables/pairing.hpp>

namespace netrel::detail {

template <boundary_state State>
struct partition_table : weighed_shape {
  buffer<State> states{};

  /// Which of these slots are absent in a state.
  slot_set operator()(std::size_t state, slot_set among) const {
    slot_set absent = 0;
    for (; among != 0; among &= among - 1)
      absent |= states[state].is_absent(lowest_slot(among)) ? only_slot(lowest_slot(among)) : 0;
    return absent;
  }
};

/// Joins two tables. The blocks of a pair merge where they overlap, and the leaving vertex then gives up its
/// slot.
template <boundary_state State>
class partition_join {
  using table = partition_table<State>;

 public:
  partition_join(const join_plan& plan, const join_step& step, const pruning& rule, const table& a,
                 const table& b)
      : plan_(plan), step_(step), rule_(rule), a_(a), b_(b), has_needs_(!plan.whole.needed.empty()) {}

  table run(supervisor& guard, double bytes_in_use) && {
    const std::size_t pairs = pairing(plan_, step_, rule_, {a_, a_}, {b_, b_}).choose(out_, guard);
    list_changes();
    const auto require_room = [&](std::size_t states) {
      guard.require_memory(bytes_in_use + 4.0 * static_cast<double>(pairs) +
                               2.0 * static_cast<double>(states * (sizeof(State) + 16)),
                           {describe_sweep(plan_.width())});
    };
    require_room(a_.size);
    out_.targets.reserve(pairs);
    out_.states.reserve(std::min(pairs, a_.size / 4 * 5));
    index_.assign(std::bit_ceil(2 * std::min(pairs, a_.size) + 2 * batch_.size()), none);
    for (std::size_t row = 0; row < a_.size; ++row) {
      const auto [first, count] = out_.run_of(row);
      for (std::uint32_t i = first; i < first + count; ++i) {
        enter(joined(a_.states[row], i),
              a_.shares.empty() ? 0 : a_.shares[row] * b_.shares[out_.partners[i]]);
        if (waiting_ < batch_.size()) continue;
        flush();
        if (out_.targets.size() % 65536 == 0) guard.check();
        if (2 * (out_.states.size() + batch_.size()) <= index_.size()) continue;
        require_room(2 * out_.states.size());
        double_the_index();
      }
    }
    flush();
    out_.size = out_.states.size();
    return std::move(out_);
  }

 private:
  static constexpr std::uint8_t a_mark = 255;

  struct arrival {
    State state;
    std::uint64_t hash;
    double share;
  };

  /// Each state of the smaller table becomes a list of changes to one of the larger.
  void list_changes() {
    for (const std::uint32_t partner : out_.partners) {
      const State& state = b_.states[partner];
      for (const vertex_id v : plan_.steps[step_.smaller].scope) {
        const unsigned slot = plan_.slot[v];
        if (state.is_absent(slot) || state.leader(slot) != slot)
          changes_.push_back(
              {static_cast<std::uint8_t>(slot), static_cast<std::uint8_t>(state.leader(slot))});
        if (!state.is_absent(slot) && state.leader(slot) == slot && state.is_marked(slot))
          changes_.push_back({static_cast<std::uint8_t>(slot), a_mark});
      }
      first_change_.push_back(static_cast<std::uint32_t>(changes_.size()));
    }
  }

  [[nodiscard]] State joined(State state, std::uint32_t partner_index) const {
    const bool has_failed = has_needs_ && (state.is_absent(root_slot) ||
                                           b_.states[out_.partners[partner_index]].is_absent(root_slot));
    for (std::uint32_t i = first_change_[partner_index]; i < first_change_[partner_index + 1]; ++i) {
      const auto [slot, leader] = changes_[i];
      if (slot == leader) {
        state.set_absent(slot);
      } else if (leader == a_mark) {
        state.mark(slot);
      } else if (!has_failed && (sizeof(State) == 8 || state.leader(slot) != state.leader(leader))) {
        state.join(slot, leader);
      }
    }
    if (has_needs_) return judged(state, has_failed);
    if (step_.leaving == none) return state;

    state.detach(plan_.slot[step_.leaving]);
    return step_.has_all_ties && state.mate(root_slot) == root_slot ? hopeless(state) : state;
  }

  /// A block with a needed vertex must not close. All failures are one state, in which the root is absent.
  [[nodiscard]] State judged(State state, bool has_failed) const {
    if (step_.leaving != none) {
      const unsigned slot = plan_.slot[step_.leaving];
      const bool is_needed = plan_.needs_all ? plan_.whole.needed[step_.leaving] : state.is_marked(slot);
      has_failed = (!state.detach(slot) && is_needed) || has_failed;
    }
    state.clear(root_slot);
    const bool is_cut_off = step_.leaving != none && step_.has_all_ties && state.mate(root_slot) == root_slot;
    if (!has_failed && !is_cut_off) return state;
    has_failed =
        has_failed || (plan_.needs_all ? !step_.scope.empty() && step_.scope[0] < plan_.whole.first_risk
                                       : state.marked_blocks() > 0);
    state = hopeless(state);
    if (has_failed) state.set_absent(root_slot);
    return state;
  }

  /// Once the root is cut off for good, it no longer matters what is connected.
  [[nodiscard]] State hopeless(const State& state) const {
    State apart = State::singletons();
    for (const vertex_id v : step_.scope) {
      if (state.is_absent(plan_.slot[v])) apart.set_absent(plan_.slot[v]);
    }
    return apart;
  }

  [[nodiscard]] std::size_t home(std::uint64_t hash) const { return (hash >> 26) & (index_.size() - 1); }

  /// States wait in a batch while their part of the index comes into the cache.
  void enter(const State& state, double share) {
    batch_[waiting_] = {state, state.hash(), share};
    prefetch(&index_[home(batch_[waiting_++].hash)]);
  }

  void flush() {
    for (std::size_t i = 0; i < waiting_; ++i) {
      if (const std::uint32_t found = index_[home(batch_[i].hash)]; found != none)
        prefetch(&out_.states[found]);
    }
    for (std::size_t i = 0; i < waiting_; ++i) {
      const arrival& next = batch_[i];
      std::size_t at = home(next.hash);
      while (index_[at] != none && !(out_.states[index_[at]] == next.state))
        at = (at + 1) & (index_.size() - 1);
      if (index_[at] == none) {
        index_[at] = static_cast<std::uint32_t>(out_.states.size());
        out_.states.push_back(next.state);
        if (!rule_.chances.empty()) out_.shares.push_back(0);
      }
      out_.targets.push_back(index_[at]);
      if (!rule_.chances.empty()) out_.shares[index_[at]] += next.share;
    }
    waiting_ = 0;
  }

  void double_the_index() {
    index_.assign(2 * index_.size(), none);
    for (std::uint32_t i = 0; i < out_.states.size(); ++i) {
      std::size_t at = home(out_.states[i].hash());
      while (index_[at] != none) at = (at + 1) & (index_.size() - 1);
      index_[at] = i;
    }
  }

  const join_plan& plan_;
  const join_step& step_;
  const pruning& rule_;
  const table& a_;
  const table& b_;
  bool has_needs_;
  table out_;
  /// A slot, with its leader, `a_mark`, or itself if it is absent.
  buffer<std::array<std::uint8_t, 2>> changes_;
  buffer<std::uint32_t> first_change_{1, 0};
  buffer<std::uint32_t> index_;
  std::array<arrival, 32> batch_;
  std::size_t waiting_ = 0;
};

}  // namespace netrel::detail
