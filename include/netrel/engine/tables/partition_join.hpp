#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>

#include <netrel/engine/frontier/transition.hpp>
#include <netrel/engine/tables/pairing.hpp>
#include <netrel/engine/tables/state_numbering.hpp>
#include <netrel/engine/tables/table_masses.hpp>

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
      : plan_(plan),
        step_(step),
        rule_(rule),
        a_(a),
        b_(b),
        has_needs_(!plan.whole.needed.empty()),
        leaving_(step.leaving == none ? none : plan.slot[step.leaving]) {}

  table run(state_numbering<State>& numbering, supervisor& guard, double bytes_in_use) && {
    pairing(plan_, step_, rule_, {a_, a_}, {b_, b_}).choose(out_, guard);
    list_changes();
    out_.states = numbering.run(
        out_, guard,
        [this](const table_shape::stretch& rows, State* made) {
          // In one loop, each pair would be a chain of instructions too long to overlap with the next.
          run_vectorised<State>([&] {
            out_.for_each_pair(rows, [&](std::uint32_t row, std::uint32_t k, std::uint32_t pair) {
              made[pair - rows.first_pair] = merged(a_.states[row], k);
            });
            for (State& state : std::span(made, rows.end_pair - rows.first_pair))
              state = has_needs_ ? judged(state) : after_leaving(state);
          });
        },
        [&](double bytes) { guard.require_memory(bytes_in_use + bytes, {describe_sweep(plan_.width())}); });
    if (!rule_.chances.empty()) out_.shares = joined_masses(out_, a_.shares, b_.shares, guard);
    return std::move(out_);
  }

 private:
  static constexpr std::uint8_t a_mark = 255;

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

  [[nodiscard]] State merged(State state, std::uint32_t partner_index) const {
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
    if (has_failed) state.set_absent(root_slot);
    return state;
  }

  [[nodiscard]] State after_leaving(State state) const {
    if (leaving_ == none) return state;

    state.detach(leaving_);
    return step_.has_all_ties && state.mate(root_slot) == root_slot ? hopeless(state) : state;
  }

  /// A block with a needed vertex must not close. All failures are one state, in which the root is absent.
  [[nodiscard]] State judged(State state) const {
    bool has_failed = state.is_absent(root_slot);
    if (leaving_ != none) {
      const unsigned slot = leaving_;
      const bool is_needed = plan_.needs_all ? plan_.whole.needed[step_.leaving] : state.is_marked(slot);
      has_failed = (!state.detach(slot) && is_needed) || has_failed;
    }
    state.clear(root_slot);
    const bool is_cut_off = leaving_ != none && step_.has_all_ties && state.mate(root_slot) == root_slot;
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

  const join_plan& plan_;
  const join_step& step_;
  const pruning& rule_;
  const table& a_;
  const table& b_;
  bool has_needs_;
  unsigned leaving_;  // its slot
  table out_;
  /// A slot, with its leader, `a_mark`, or itself if it is absent.
  buffer<std::array<std::uint8_t, 2>> changes_;
  buffer<std::uint32_t> first_change_{1, 0};
};

}  // namespace netrel::detail
