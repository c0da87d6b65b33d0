#pragma once

#include <algorithm>
#include <memory>
#include <utility>

#include <netrel/engine/joins/chain_ends.hpp>
#include <netrel/engine/joins/table_masses.hpp>
#include <netrel/engine/joins/unserved_demand.hpp>
#include <netrel/engine/sweep/checkpoints.hpp>
#include <netrel/engine/sweep/run_sweep.hpp>
#include <netrel/engine/tables/make_tables.hpp>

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
        states_(make_state_tables(plan, rule, guard)),
        tables_(plan.steps.size()),
        kept_(*this, plan.steps.size(), working_tables, checkpoints::small_bytes, guard, plan.bytes()) {}

  kernel_masses<T> run() && {
    forward();
    backward();
    return std::move(found_);
  }

 private:
  /// Room for the outlooks of one join, which take more than its tables do.
  static constexpr double working_tables = 6;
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

  void backward() {
    found_.chains.resize(plan_.whole.chains);
    for (const std::uint32_t slot : plan_.slot)
      found_.nodes.push_back({T(slot == root_slot ? 1 : 0), T(slot == none ? 1 : 0)});
    if (has_demands()) found_.at_stake.assign(elements_.size(), T(0));
    buffer<std::uint32_t> pending = plan_.last_steps;
    for (const std::uint32_t last : pending) {
      clear_outlooks(last);
      // What is served or lost stays so, whatever the rest does.
      if (!tables_[last]->mass.empty())
        tables_[last]->outlook[served_place].up = tables_[last]->outlook[lost_place].down = T(1);
    }
    for (std::size_t done = 0; !pending.empty(); ++done) {
      const std::uint32_t i = pending.back();
      pending.pop_back();
      report("joining back", 2 * done);
      const join_step& step = plan_.steps[i];
      if (step.is_leaf()) {
        note_leaf(i);
      } else {
        step_back(i);
        for (const std::uint32_t child : {step.larger, step.smaller}) {
          if (needs_outlooks(child)) pending.push_back(child);
        }
      }
      kept_.release(i);
    }
  }

  [[nodiscard]] bool has_demands() const { return !demands_.empty(); }
  [[nodiscard]] bool needs_outlooks(std::uint32_t i) const {
    return has_demands() || !plan_.steps[i].is_leaf() || plan_.is_chain(plan_.steps[i]);
  }

  void report(const char* stage, std::size_t done) const {
    guard_.report(stage, static_cast<double>(done) / static_cast<double>(plan_.steps.size()));
  }

  void claim(std::uint32_t i, double bytes) {
    guard_.require_memory(kept_.claim(i, bytes), {describe_sweep(plan_.width())});
  }

  /// Null if no vertex leaves.
  [[nodiscard]] const T* demand_leaving(const join_step& step) const {
    return step.leaving == none ? nullptr : &demands_[step.leaving];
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
    table& a = *tables_[step.larger];
    table& b = *tables_[step.smaller];
    made.mass = joined_masses(shape, a.mass, b.mass, guard_);
    if (!has_demands()) return;
    for_each_routed_pair(*states_, step, i, a, b, true, guard_, [&](const routed_pair<T>& p) {
      carry_demands(p, demand_leaving(step), made.waiting);
    });
  }

  void clear_outlooks(std::uint32_t i) {
    table& t = *tables_[i];
    const std::size_t places = states_->places(i).back();
    claim(i, 2 * bytes_of_number<T> * static_cast<double>(places) + 12 * static_cast<double>(t.mass.size()));
    if (2 * places > spare_.capacity()) t.outlook.swap(spare_);  // fresh memory costs more than a step does
    t.outlook.assign(places, {T(0), T(0)});
    if (has_demands()) t.unserved.assign(t.mass.size(), T(0));
  }

  void step_back(std::uint32_t i) {
    const join_step& step = plan_.steps[i];
    for (const std::uint32_t input : inputs_of(i)) kept_.restore(input);
    const bool with_smaller = needs_outlooks(step.smaller);
    clear_outlooks(step.larger);
    if (with_smaller) clear_outlooks(step.smaller);
    const table& made = *tables_[i];
    const weights<T>* const outlook = made.outlook.data();
    // Each sum has a term for every partner of its state, and the vertex's own has one for every pair.
    weights<T> value{T(0), T(0)};
    weights<T> value_excess = value;
    smaller_excess_.assign(with_smaller ? tables_[step.smaller]->outlook.size() : 0, value);
    const auto add = [](weights<T>& sum, weights<T>& excess, const T& mass, const weights<T>& w) {
      add_keeping_digits(sum.up, excess.up, T(mass * w.up));
      add_keeping_digits(sum.down, excess.down, T(mass * w.down));
    };
    const auto pass_down = [&](const routed_pair<T>& p, const pair_side<T>& to, weights<T>* excess,
                               const T& other_mass) {
      weights<T>* const own = to.of.outlook.data() + to.first_place;
      add_keeping_digits(own[served_place].up, excess[served_place].up,
                         T(other_mass * outlook[p.first_place + served_place].up));
      own[lost_place].down = own[served_place].up;
      for (std::uint32_t k = first_open_place; k < first_open_place + to.open_blocks; ++k)
        add(own[k], excess[k], other_mass, outlook[to.routes[k - first_open_place]]);
    };
    std::size_t row = none;
    for_each_routed_pair(
        *states_, step, i, *tables_[step.larger], *tables_[step.smaller], with_smaller, guard_,
        [&](const routed_pair<T>& p) {
          if (std::exchange(row, p.larger.state) != p.larger.state)
            start_row(first_open_place + p.larger.open_blocks);
          pass_down(p, p.larger, row_excess_.data(), T(p.smaller.mass()));
          if (with_smaller)
            pass_down(p, p.smaller, &smaller_excess_[p.smaller.first_place], T(p.larger.mass()));
          if (step.leaving != none)
            add(value, value_excess, T(p.larger.mass() * p.smaller.mass()), outlook[p.place_of_leaving]);
          if (has_demands()) pass_unserved_down(p, demand_leaving(step), made);
        });
    if (step.leaving != none) found_.nodes[step.leaving] = std::move(value);
  }

  void start_row(std::size_t places) {
    if (row_excess_.size() < places) row_excess_.assign(places, {T(0), T(0)});
    if constexpr (rounds_as_hardware<T>) std::fill_n(row_excess_.data(), places, weights<T>{T(0), T(0)});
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
  std::unique_ptr<state_tables> states_;
  buffer<std::unique_ptr<table>> tables_;
  checkpoints kept_;
  buffer<weights<T>> spare_;
  buffer<weights<T>> row_excess_;  // for the sums of one state of the larger table
  buffer<weights<T>> smaller_excess_;
  kernel_masses<T> found_;
};

}  // namespace netrel::detail
