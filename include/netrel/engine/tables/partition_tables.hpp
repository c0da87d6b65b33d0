#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <memory>

#include <netrel/engine/tables/partition_join.hpp>

namespace netrel::detail {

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
                     .run(numbering_, guard_, bytes_in_use);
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
    t.first_place.discard_and_resize(t.size + 1);
    t.place_of_slot.discard_and_resize(t.size * plan_.slot_count);
    const slot_set scope = plan_.slots_of(plan_.steps[step]);
    constexpr std::size_t at_once = 4096;
    guard_.for_each((t.size + at_once - 1) / at_once, [&](std::size_t task, unsigned) {
      run_vectorised<State>([&] {
        for (std::size_t i = task * at_once; i < std::min(t.size, (task + 1) * at_once); ++i)
          t.first_place[i + 1] = lay_out(t.states[i], scope, &t.place_of_slot[i * plan_.slot_count]);
      });
    });
    std::uint64_t count = t.first_place[0] = 0;
    for (std::size_t i = 1; i <= t.size; ++i)
      t.first_place[i] = static_cast<std::uint32_t>(count += t.first_place[i]);
    if (count >= none)
      refuse(limit::size, describe_sweep(plan_.width()), " has over ", none, " blocks in one table");
    return t.first_place;
  }

  const std::uint32_t* routes(std::uint32_t index, std::size_t stretch, bool with_smaller,
                              buffer<std::uint32_t>& room) const override {
    const join_step& step = plan_.steps[index];
    const table_shape::stretch& rows = tables_[index]->stretches[stretch];
    room.discard_and_resize((rows.end_pair - rows.first_pair) *
                            (first_block_route + 2 * (step.scope.size() + 1)));
    run_vectorised<State>([&] { list_routes(step, *tables_[index], rows, with_smaller, room.data()); });
    return room.data();
  }

 private:
  struct table : partition_table<State> {
    buffer<std::uint32_t> first_place;
    buffer<std::uint8_t> place_of_slot;  // for each state, and each slot of the scope that is present
  };

  /// What the routes need to know of one state of a pair.
  struct open_blocks {
    slot_set leaders;
    unsigned mate_of_leaving;  // `none` if it is alone
  };

  /// Open blocks have their places in the order of their leaders. Returns the number of places.
  std::uint32_t lay_out(const State& state, slot_set scope, std::uint8_t* place_of_slot) const {
    const slot_set open = state.leaders() & scope;
    std::fill_n(place_of_slot, plan_.slot_count, served_place);
    for (; scope != 0; scope &= scope - 1) {
      const unsigned leader = state.leader(lowest_slot(scope));
      place_of_slot[lowest_slot(scope)] =
          static_cast<std::uint8_t>((first_open_place + std::popcount(open & (only_slot(leader) - 1))) *
                                    (leader != root_slot ? 1U : 0U));
    }
    return first_open_place + static_cast<std::uint32_t>(std::popcount(open));
  }

  /// A block is found again by its leader's slot, or, if that has left, by another of its slots.
  void list_routes(const join_step& step, const table& made, const table_shape::stretch rows,
                   bool with_smaller, std::uint32_t* out) const {
    constexpr std::uint32_t ahead = 16;
    const std::size_t slots = plan_.slot_count;
    const unsigned leaving = step.leaving == none ? none : plan_.slot[step.leaving];
    const auto blocks_of = [leaving](const State& state, slot_set scope) -> open_blocks {
      const unsigned mate = leaving == none ? none : state.mate(leaving);
      return {state.leaders() & scope, mate == leaving ? none : mate};
    };
    const slot_set larger_scope = plan_.slots_of(plan_.steps[step.larger]);
    const slot_set smaller_scope = with_smaller ? plan_.slots_of(plan_.steps[step.smaller]) : 0;
    const State* const larger = tables_[step.larger]->states.data();
    const auto blocks_of_partner = [&](std::size_t k) {
      return blocks_of(tables_[step.smaller]->states[made.partners[k]], smaller_scope);
    };
    buffer<open_blocks> partners;  // listed once, unless the stretch cannot meet them all
    if (made.partners.size() <= rows.end_pair - rows.first_pair)
      partners.discard_and_resize(made.partners.size());
    for (std::size_t k = 0; k < partners.size(); ++k) partners[k] = blocks_of_partner(k);
    for (std::uint32_t row = rows.first_row, pair = rows.first_pair; row < rows.end_row; ++row) {
      const auto [first, count] = made.run_of(row);
      const open_blocks own = blocks_of(larger[row], larger_scope);
      std::uint32_t* of_smaller = out + std::size_t{count} * (first_block_route + std::popcount(own.leaders));
      for (std::uint32_t k = first; k < first + count; ++k, ++pair) {
        const std::uint32_t soon = made.targets[std::min(pair + ahead, rows.end_pair - 1)];
        prefetch(&made.place_of_slot[soon * slots]);
        prefetch(&made.first_place[soon]);
        const std::uint8_t* const place = &made.place_of_slot[made.targets[pair] * slots];
        const std::uint32_t base = *out++ = made.first_place[made.targets[pair]];
        const open_blocks partner = partners.empty() ? blocks_of_partner(k) : partners[k];
        const unsigned mate = std::min(own.mate_of_leaving, partner.mate_of_leaving);
        const std::uint32_t if_mated = place[mate == none ? root_slot : mate];
        const std::uint32_t of_leaving = *out++ =
            base + if_mated + (mate == none ? lost_place - served_place : 0);
        const auto add_routes = [&](slot_set leaders, std::uint32_t*& to) {
          for (; leaders != 0; leaders &= leaders - 1) {
            const std::uint32_t if_staying = base + place[lowest_slot(leaders)];
            *to++ = lowest_slot(leaders) == leaving ? of_leaving : if_staying;
          }
        };
        add_routes(own.leaders, out);
        add_routes(partner.leaders, of_smaller);
      }
      out = of_smaller;
    }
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
      std::array<std::uint8_t, State::capacity> place{};
      lay_out(state, plan_.slots_of(step), place.data());
      const auto place_of_end = [&](unsigned slot) {
        return state.is_absent(slot) ? lost_place : place[slot];
      };
      made.ends.push_back({place_of_end(plan_.slot[u]), place_of_end(plan_.slot[v])});
    });
    return made;
  }

  const join_plan& plan_;
  const pruning& rule_;
  supervisor& guard_;
  buffer<std::unique_ptr<table>> tables_;
  state_numbering<State> numbering_;
};

}  // namespace netrel::detail
