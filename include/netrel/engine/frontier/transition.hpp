#pragma once

#include <cstdint>

#include <netrel/engine/frontier/packed_partition.hpp>
#include <netrel/engine/sweep/schedule.hpp>

namespace netrel::detail {

/// What becomes of a state's mass under a step's changing outcome.
enum class fate : std::uint8_t {
  continues = 0,  ///< in the state that results
  succeeds,       ///< all terminals are connected, whatever follows
  fails,          ///< a terminal is cut off, whatever follows
  sealed,         ///< all survivors so far form one finished component: success if no other vertex is up
  doubted         ///< enclosures only: counted as in a better state, and may yet fail
};

template <class State>
concept boundary_state = requires(State state, unsigned slot) {
  { State::singletons() } -> std::same_as<State>;
  { state.detach(slot) } -> std::same_as<bool>;
  state.join(slot, slot);
  { state.hash() } -> std::same_as<std::uint64_t>;
};

/// The rules of one step of the frontier sweep. They are all that the engine knows about connectivity.
struct transition {
  sweep_step step;
  goal aim;
  bool no_terminal_to_come;

  transition(const schedule& plan, std::size_t index)
      : step(plan.steps[index]),
        aim(plan.aim),
        no_terminal_to_come(plan.aim == goal::terminals && index >= plan.last_mark) {}

  [[nodiscard]] bool decides_an_element() const {
    return step.kind == action::join || step.kind == action::hand_over || step.kind == action::fail;
  }

  /// Changes the state by the outcome that changes states: up for a join, and otherwise down.
  template <boundary_state State>
  fate apply(State& state) const {
    switch (step.kind) {
      case action::join:
        if (state.is_absent(step.slot) || state.is_absent(step.other)) return fate::continues;
        state.join(step.slot, step.other);
        return verdict(state);
      case action::mark:
        if (!state.is_absent(step.slot)) state.mark(step.slot);
        return verdict(state);
      case action::revive:
        if (state.is_absent(step.slot)) state.clear(step.slot);
        return fate::continues;
      default:
        return leave_block(state);
    }
  }

  template <boundary_state State>
  [[nodiscard]] fate verdict(const State& state) const {
    return no_terminal_to_come && state.marked_blocks() == 1 ? fate::succeeds : fate::continues;
  }

 private:
  /// A block that loses its last slot can never grow again.
  template <boundary_state State>
  fate leave_block(State& state) const {
    const bool holds_terminal = aim == goal::all_vertices || state.is_marked(step.slot);
    const bool closed = !state.detach(step.slot);
    if (step.kind == action::fail) state.set_absent(step.slot);
    const fate lost = aim == goal::survivors && state.marked_blocks() == 0 ? fate::sealed : fate::fails;
    return static_cast<fate>(static_cast<int>(lost) * static_cast<int>(closed) *
                             static_cast<int>(holds_terminal));
  }
};

}  // namespace netrel::detail
