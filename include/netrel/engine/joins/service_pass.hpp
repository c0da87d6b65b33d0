#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include <netrel/engine/joins/back_step.hpp>
#include <netrel/engine/joins/chain_ends.hpp>
#include <netrel/engine/sweep/checkpoints.hpp>
#include <netrel/engine/sweep/run_sweep.hpp>
#include <netrel/engine/tables/make_tables.hpp>
#include <netrel/engine/tables/table_masses.hpp>

namespace netrel::detail {

template <ring T>
struct service_masses {
  /// For each vertex, the mass in which it is served and that in which it is not. They add up to 1, less what
  /// was left out.
  buffer<weights<T>> nodes{};
  /// For each element, if demands were given: the unserved demand with it down, less that with it up.
  buffer<T> at_stake{};
  /// For each vertex, if there was any pruning: the probability that its part of the network left out.
  buffer<double> left_out{};
  double pairs = 0;  ///< no value passes through more than four times as many roundings
};

template <ring T>
struct kernel_numbers {
  buffer<weights<T>> elements{};
  buffer<T> demands{};            ///< for each vertex, or empty
  buffer<chain_load<T>> loads{};  ///< for each chain, with demands
};

template <ring T>
struct kernel_masses : service_masses<T> {
  buffer<chain_outlook<T>> chains{};
  buffer<double> left_out_of_chains{};
};

/// One pass forward gives each state its mass. One pass back gives each open block of each state its outlook:
/// the mass of the rest of the network in which the block ends up served, and that in which it is lost. A
/// vertex's value is the sum, over the join at which it leaves, of masses times the outlook of its block.
/// Nothing is subtracted. With demands, it also finds what each element is to blame for.
template <ring T>
class service_pass final : checkpoints::maker {
  using table = pass_table<T>;

 public:
  service_pass(const join_plan& plan, const pruning& rule, const kernel_numbers<T>& given, supervisor& guard)
      : plan_(plan),
        elements_(given.elements),
        demands_(given.demands),
        loads_(given.loads),
        guard_(guard),
        states_(plan.record ? plan.record : make_state_tables(plan, rule, guard)),
        tables_(plan.steps.size()),
        kept_(*this, plan.steps.size(), working_tables, bytes_kept_freely, guard, plan.bytes()) {}

  kernel_masses<T> run() && {
    // The large steps back are shared by the ranks, and between them each rank works for itself.
    guard_.on_every_rank([this] {
      forward();
      start_back();
      go_back_alone();
    });
    while (!pending_.empty()) {
      step_back(true);
      guard_.on_every_rank([this] { go_back_alone(); });
    }
    return std::move(found_);
  }

 private:
  /// Room for the outlooks of one join, which take more than its tables do.
  static constexpr double working_tables = 6;
  /// Making the tables again would take half as long again as the pass does.
  static constexpr double bytes_kept_freely = 4e8;
  /// With the least that the allocator gives for each of its lists.
  static constexpr double bytes_of_a_table = sizeof(table) + 200;

  void forward() {
    buffer<double> by_part(plan_.last_steps.size());
    for (std::uint32_t i = 0; i < plan_.steps.size(); ++i) {
      report("joining forward", i);
      kept_.forward(i);
      by_part[plan_.steps[i].part] += states_->shape(i).left_out;
      found_.pairs += static_cast<double>(states_->shape(i).targets.size());
    }
    found_.left_out.resize(plan_.slot.size());
    found_.left_out_of_chains.resize(plan_.whole.chains);
    for (const join_step& step : plan_.steps) {
      if (step.leaving != none) found_.left_out[step.leaving] = by_part[step.part];
      if (plan_.is_chain(step)) found_.left_out_of_chains[step.link] = by_part[step.part];
    }
  }

  void start_back() {
    found_.chains.resize(plan_.whole.chains);
    for (const std::uint32_t slot : plan_.slot)
      found_.nodes.push_back({T(slot == root_slot ? 1 : 0), T(slot == none ? 1 : 0)});
    if (has_demands()) found_.at_stake.assign(elements_.size(), T(0));
    pending_ = plan_.last_steps;
    for (const std::uint32_t last : pending_) {
      make_room_for_outlooks(last);
      // What is served or lost stays so, whatever the rest does.
      tables_[last]->outlook.assign(tables_[last]->outlook.size(), {T(0), T(0)});
      if (!tables_[last]->mass.empty())
        tables_[last]->outlook[served_place].up = tables_[last]->outlook[lost_place].down = T(1);
    }
  }

  /// Ends before a step that is worth sharing, with all made ready for it.
  void go_back_alone() {
    constexpr std::size_t pairs_worth_sharing = 100'000;
    while (!pending_.empty()) {
      const std::uint32_t i = pending_.back();
      report("joining back", 2 * steps_back_++);
      if (plan_.steps[i].is_leaf()) {
        note_leaf(i);
        pending_.pop_back();
        kept_.release(i);
        continue;
      }
      for (const std::uint32_t input : inputs_of(i)) kept_.restore(input);
      make_room_for_outlooks(plan_.steps[i].larger);
      if (needs_outlooks(plan_.steps[i].smaller)) make_room_for_outlooks(plan_.steps[i].smaller);
      if (std::is_trivially_copyable_v<T> && guard_.ranks() != nullptr &&
          states_->shape(i).targets.size() > pairs_worth_sharing)
        return;
      step_back(false);
    }
  }

  void step_back(bool is_shared) {
    const std::uint32_t i = pending_.back();
    const join_step& step = plan_.steps[i];
    weights<T> value =
        back_step<T>(routed_join(*states_, step, i, needs_outlooks(step.smaller)), tables_of(i))
            .run(is_shared, guard_);
    if (step.leaving != none) found_.nodes[step.leaving] = std::move(value);
    pending_.pop_back();
    kept_.release(i);
    for (const std::uint32_t input : inputs_of(i))
      needs_outlooks(input) ? void(pending_.push_back(input)) : kept_.release(input);
  }

  [[nodiscard]] bool has_demands() const { return !demands_.empty(); }
  [[nodiscard]] bool needs_outlooks(std::uint32_t i) const {
    return has_demands() || plan_.steps[i].hides_vertices;
  }

  void report(const char* stage, std::size_t done) const {
    guard_.report(stage, static_cast<double>(done) / static_cast<double>(plan_.steps.size()));
  }

  void claim(std::uint32_t i, double bytes) {
    guard_.require_memory(kept_.claim(i, bytes), {describe_sweep(plan_.width())});
  }

  [[nodiscard]] joined_tables<T> tables_of(std::uint32_t i) const {
    const join_step& step = plan_.steps[i];
    return {*tables_[i], *tables_[step.larger], *tables_[step.smaller],
            step.leaving == none || !has_demands() ? nullptr : &demands_[step.leaving]};
  }

  [[nodiscard]] std::array<std::uint32_t, 2> inputs_of(std::uint32_t i) const override {
    return {plan_.steps[i].larger, plan_.steps[i].smaller};
  }

  void drop(std::uint32_t i) override {
    if (tables_[i]->outlook.capacity() > spare_.capacity()) spare_.swap(tables_[i]->outlook);
    tables_[i].reset();
    states_->release(i);
  }

  void make(std::uint32_t i) override {
    const join_step& step = plan_.steps[i];
    states_->build(i, kept_.bytes_in_use());
    const table_shape& shape = states_->shape(i);
    table& made = *(tables_[i] = std::make_unique<table>());
    const std::size_t places = has_demands() ? states_->places(i).back() : 0;
    claim(i, bytes_of_a_table + states_->bytes(i) +
                 bytes_of_number<T> * static_cast<double>(shape.size + places));
    made.waiting.assign(places, T(0));
    if (step.is_leaf()) {
      made.mass = leaf_masses(shape, step.element == none ? nullptr : &elements_[step.element]);
      if (has_demands() && plan_.is_chain(step))
        load_chain(made, shape, states_->places(i), loads_[step.link]);
      return;
    }
    // The states have counted a pass in `double`.
    guard_.spend(((has_demands() ? cost_of_demands : pass_cost<T>)-1) *
                 time_to_join(plan_.steps[step.larger], plan_.steps[step.smaller],
                              static_cast<double>(shape.targets.size())));
    made.mass = joined_masses(shape, tables_[step.larger]->mass, tables_[step.smaller]->mass, guard_);
    if (has_demands()) carry_demands(routed_join(*states_, step, i, true), tables_of(i), guard_);
  }

  void make_room_for_outlooks(std::uint32_t i) {
    table& t = *tables_[i];
    const std::size_t places = states_->places(i).back();
    claim(i, 2 * bytes_of_number<T> * static_cast<double>(places) +
                 static_cast<double>((4 + plan_.slot_count) * t.mass.size()));
    if (2 * places > spare_.capacity()) t.outlook.swap(spare_);  // fresh memory costs more than a step does
    t.outlook.discard_and_resize(places);
    if (has_demands()) t.unserved.assign(t.mass.size(), T(0));
  }

  /// A leaf's first state has its element up, and its second down.
  void note_leaf(std::uint32_t i) {
    const join_step& step = plan_.steps[i];
    const table& leaf = *tables_[i];
    if (has_demands() && step.element != none)
      found_.at_stake[step.element] = leaf.unserved[1] - leaf.unserved[0];
    if (plan_.is_chain(step))
      found_.chains[step.link] = outlook_of_chain(leaf, states_->shape(i), states_->places(i));
  }

  const join_plan& plan_;
  const buffer<weights<T>>& elements_;
  const buffer<T>& demands_;
  const buffer<chain_load<T>>& loads_;
  supervisor& guard_;
  std::shared_ptr<state_tables> states_;
  buffer<std::unique_ptr<table>> tables_;
  checkpoints kept_;
  buffer<weights<T>> spare_;
  buffer<std::uint32_t> pending_;  // the tables that have their outlooks, and have not passed them down
  std::size_t steps_back_ = 0;
  kernel_masses<T> found_;
};

}  // namespace netrel::detail
