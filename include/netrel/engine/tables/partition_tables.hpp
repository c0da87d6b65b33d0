#pragma once

#include <bit>
#include <cstdint>
#include <memory>

#include <netrel/engine/tables/partition_join.hpp>

namespace netrel::detail {

/// The bits of each number of 14. In a `std::array` it would take a second to compile.
inline constexpr struct bit_count_table {
  std::uint8_t of[1 << 14]{};
  constexpr bit_count_table() {
    for (unsigned i = 1; i < sizeof of; ++i) of[i] = static_cast<std::uint8_t>(of[i / 2] + i % 2);
  }
} bit_counts;

/// States are partitions of the slots. The root's block is led by the root, since its slot is the lowest.
template <boundary_state State>
class partition_tables final : public state_tables {
 public:
  partition_tables(const join_plan& plan, const pruning& rule, supervisor& guard)
      : plan_(plan), rule_(rule), guard_(guard), tables_(plan.steps.size()) {}

  void build(std::uint32_t index, double bytes_in_use) override {
    const join_step& step = plan_.steps[index];
    tables_[index] = std::make_unique<table>();
    partition_table<State>& made = *tables_[index];
    made = step.is_leaf()
               ? leaf(step)
               : partition_join<State>(plan_, step, rule_, *tables_[step.larger], *tables_[step.smaller])
                     .run(guard_, bytes_in_use);
  }

  void release(std::uint32_t step) override { tables_[step].reset(); }
  [[nodiscard]] const table_shape& shape(std::uint32_t step) const override { return *tables_[step]; }

  [[nodiscard]] bool has_failed(std::uint32_t step, std::size_t state) const override {
    return tables_[step]->states[state].is_absent(root_slot);
  }

  [[nodiscard]] double bytes(std::uint32_t step) const override {
    const table& t = *tables_[step];
    return static_cast<double>(sizeof(table) + t.size * sizeof(State) +
                               8 * (t.shares.size() + t.runs.size()) +
                               4 * (t.targets.size() + t.partners.size()));
  }

  const buffer<std::uint32_t>& places(std::uint32_t step) override {
    table& t = *tables_[step];
    if (!t.first_place.empty()) return t.first_place;
    const slot_set scope = plan_.slots_of(plan_.steps[step]);
    t.first_place.discard_and_resize(t.size + 1);
    t.open_leaders.discard_and_resize(t.size);
    std::uint64_t count = t.first_place[0] = 0;
    for (std::size_t i = 0; i < t.size; ++i) {
      t.open_leaders[i] = t.states[i].leaders() & scope;
      count += first_open_place + count_slots(t.open_leaders[i]);
      t.first_place[i + 1] = static_cast<std::uint32_t>(count);
    }
    if (count >= none)
      refuse(limit::size, describe_sweep(plan_.width()), " has over ", none, " blocks in one table");
    return t.first_place;
  }

  void open(std::uint32_t index, bool with_smaller) override {
    const join_step& step = plan_.steps[index];
    for (const std::uint32_t each : {index, step.larger, step.smaller}) places(each);
    now_ = {tables_[index].get(), tables_[step.larger].get(), tables_[step.smaller].get(),
            step.leaving == none ? none : plan_.slot[step.leaving], with_smaller};
    routes_.discard_and_resize(now_.smaller->size *
                               (2 + step.scope.size() + 1 + plan_.steps[step.smaller].scope.size()));
    smaller_mates_.clear();
    for (const State& state : now_.smaller->states) smaller_mates_.push_back(mate_of_leaving(state));
  }

  /// A block is found again by its leader's slot, or, if that has left, by another of its slots.
  const std::uint32_t* routes(std::size_t row, std::size_t first_pair) override {
    const auto [made, larger, smaller, leaving, with_smaller] = now_;
    const auto [first, count] = made->run_of(row);
    const unsigned own_mate = mate_of_leaving(larger->states[row]);
    const slot_set own_leaders = larger->open_leaders[row];
    std::uint32_t* out = routes_.data();
    for (std::uint32_t i = 0; i < count; ++i) {
      const std::uint32_t partner = made->partners[first + i];
      const std::uint32_t target = made->targets[first_pair + i];
      const State state = made->states[target];
      const slot_set open = made->open_leaders[target];
      const std::uint32_t base = *out++ = made->first_place[target];
      const auto place_of = [&](unsigned slot) {
        const unsigned leader = state.leader(slot);
        return base + (first_open_place + count_slots(open & (only_slot(leader) - 1))) *
                          (leader != root_slot ? 1U : 0U);
      };
      const unsigned mate = std::min(own_mate, smaller_mates_[partner]);
      const std::uint32_t of_leaving = mate == none ? base + lost_place : place_of(mate);
      if (leaving != none) *out++ = of_leaving;
      const auto add_routes = [&](slot_set leaders) {
        for (; leaders != 0; leaders &= leaders - 1) {
          const std::uint32_t place = place_of(lowest_slot(leaders));
          *out++ = lowest_slot(leaders) == now_.leaving ? of_leaving : place;
        }
      };
      add_routes(own_leaders);
      if (with_smaller) add_routes(smaller->open_leaders[partner]);
    }
    return routes_.data();
  }

 private:
  struct table : partition_table<State> {
    buffer<std::uint32_t> first_place;
    buffer<slot_set> open_leaders;
  };
  struct open_step {
    const table* made;
    const table* larger;
    const table* smaller;
    unsigned leaving;
    bool with_smaller;
  };

  /// Without an instruction for it, which a portable build lacks, `std::popcount` is a call.
  static unsigned count_slots(slot_set slots) {
    unsigned count = 0;
    for (unsigned shift = 0; shift < State::capacity; shift += 14)
      count += bit_counts.of[(slots >> shift) % sizeof bit_counts];
    return count;
  }

  [[nodiscard]] unsigned mate_of_leaving(const State& state) const {
    if (now_.leaving == none) return none;
    const unsigned mate = state.mate(now_.leaving);
    return mate == now_.leaving ? none : mate;
  }

  [[nodiscard]] std::uint32_t place_in(const State& state, const join_step& step, unsigned slot) const {
    if (state.is_absent(slot)) return lost_place;
    if (state.leader(slot) == root_slot) return served_place;
    return first_open_place +
           count_slots(state.leaders() & plan_.slots_of(step) & (only_slot(state.leader(slot)) - 1));
  }

  /// A needed vertex marks its block from the start, unless all are needed.
  [[nodiscard]] partition_table<State> leaf(const join_step& step) const {
    partition_table<State> made;
    for_each_leaf_state(plan_, step, rule_, made, [&](bool connects, slot_set absent) {
      State state = State::singletons();
      for (const vertex_id v : step.scope) {
        if ((absent & only_slot(plan_.slot[v])) != 0) state.set_absent(plan_.slot[v]);
        if (!plan_.needs_all && !plan_.whole.needed.empty() && plan_.whole.needed[v])
          state.mark(plan_.slot[v]);
      }
      if (connects) {
        const auto [u, v] = plan_.whole.structure.edges()[step.link];
        state.join(plan_.slot[u], plan_.slot[v]);
        state.clear(root_slot);
      }
      made.states.push_back(state);
      if (!plan_.is_chain(step)) return;
      const auto [u, v] = plan_.whole.structure.edges()[step.link];
      made.ends.push_back({place_in(state, step, plan_.slot[u]), place_in(state, step, plan_.slot[v])});
    });
    return made;
  }

  const join_plan& plan_;
  const pruning& rule_;
  supervisor& guard_;
  buffer<std::unique_ptr<table>> tables_;
  open_step now_{};
  buffer<unsigned> smaller_mates_;
  buffer<std::uint32_t> routes_;
};

}  // namespace netrel::detail
