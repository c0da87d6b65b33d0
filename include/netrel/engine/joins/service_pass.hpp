#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include <netrel/engine/joins/table_masses.hpp>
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
};

/// One pass forward gives each state its mass. One pass back gives each open block of each state its outlook:
/// the mass of the rest of the network in which the block ends up served, and that in which it is lost. A
/// vertex's value is the sum, over the join at which it leaves, of masses times the outlook of its block.
/// Nothing is subtracted.
///
/// With demands, the forward pass also carries the demand that waits in each block, and the backward pass the
/// demand outside that a state leaves unserved. At an element's own table, that is what the element is to
/// blame for.
template <ring T>
class service_pass {
 public:
  /// `demands` is empty, or has one for each vertex of the plan.
  service_pass(const join_plan& plan, const pruning& rule, const buffer<weights<T>>& elements,
               const buffer<T>& demands, supervisor& guard)
      : plan_(plan),
        elements_(elements),
        demands_(demands),
        guard_(guard),
        states_(make_state_tables(plan, rule, guard)),
        tables_(plan.steps.size()) {}

  /// Of the large tables it keeps ever fewer, about the root of their number. Returns, for each part, the
  /// probability that was left out.
  buffer<double> forward() {
    constexpr double always_kept = 2e7;
    buffer<double> left_out(plan_.last_steps.size());
    buffer<double> to_restore(plan_.steps.size());  // in bytes
    double kept = 0;
    for (std::uint32_t i = 0; i < plan_.steps.size(); ++i) {
      const join_step& step = plan_.steps[i];
      report("joining forward", i);
      build(i);
      left_out[step.part] += states_->shape(i).left_out;
      pairs_ += static_cast<double>(states_->shape(i).targets.size());
      if (step.is_leaf()) continue;
      to_restore[i] = tables_[i]->bytes + to_restore[step.larger] + to_restore[step.smaller];
      if (kept < always_kept || to_restore[i] > kept || step.scope.empty()) {
        kept += tables_[i]->bytes;
        to_restore[i] = 0;
      }
      for (const std::uint32_t child : {step.larger, step.smaller}) {
        if (to_restore[child] > 0) release(child);
      }
    }
    return left_out;
  }

  /// Of the forward pass. No value passes through more than four times as many roundings.
  [[nodiscard]] double pairs() const { return pairs_; }

  service_masses<T> backward() && {
    for (const std::uint32_t slot : plan_.slot)
      found_.nodes.push_back({T(slot == root_slot ? 1 : 0), T(slot == none ? 1 : 0)});
    if (has_demands()) found_.at_stake.assign(elements_.size(), T(0));
    buffer<std::uint32_t> pending = plan_.last_steps;
    for (const std::uint32_t last : pending) {
      clear_outlooks(last);
      if (!tables_[last]->mass.empty()) set_rest(*tables_[last], 0, T(1));
    }
    for (std::size_t done = 0; !pending.empty(); ++done) {
      const std::uint32_t i = pending.back();
      pending.pop_back();
      report("joining back", 2 * done);
      const join_step& step = plan_.steps[i];
      if (step.is_leaf()) {
        note_stake(i);
      } else {
        step_back(i);
        for (const std::uint32_t child : {step.larger, step.smaller}) {
          if (needs_outlooks(child)) pending.push_back(child);
        }
      }
      release(i);
    }
    return std::move(found_);
  }

 private:
  struct table {
    buffer<T> mass;              // by state
    buffer<T> waiting;           // by place: mass times demand
    buffer<weights<T>> outlook;  // by place
    buffer<T> unserved;          // by state
    double bytes = 0;
  };

  [[nodiscard]] bool has_demands() const { return !demands_.empty(); }
  [[nodiscard]] bool needs_outlooks(std::uint32_t i) const {
    return has_demands() || !plan_.steps[i].is_leaf();
  }

  void report(const char* stage, std::size_t done) const {
    guard_.report(stage, static_cast<double>(done) / static_cast<double>(plan_.steps.size()));
  }

  void claim(table& t, double bytes) {
    t.bytes += bytes;
    guard_.require_memory(bytes_ += bytes, {describe_sweep(plan_.width())});
  }

  void release(std::uint32_t i) {
    bytes_ -= tables_[i]->bytes;
    if (tables_[i]->outlook.capacity() > spare_.capacity()) spare_.swap(tables_[i]->outlook);
    tables_[i].reset();
    states_->release(i);
  }

  void build(std::uint32_t i) {
    const join_step& step = plan_.steps[i];
    states_->build(i, bytes_);
    const table_shape& shape = states_->shape(i);
    table& made = *(tables_[i] = std::make_unique<table>());
    const std::size_t places = has_demands() ? states_->places(i).back() : 0;
    claim(made, states_->bytes(i) + bytes_of_number<T> * static_cast<double>(shape.size + places));
    made.waiting.assign(places, T(0));
    made.mass = step.is_leaf()
                    ? leaf_masses(shape, step.element == none ? nullptr : &elements_[step.element])
                    : joined_masses(shape, tables_[step.larger]->mass, tables_[step.smaller]->mass, guard_);
    if (has_demands() && !step.is_leaf()) carry_demands(i);
  }

  /// Builds again what the forward pass did not keep below this table.
  void restore(std::uint32_t i) {
    buffer<std::uint32_t> missing(1, i);
    for (std::size_t k = 0; k < missing.size(); ++k) {
      const join_step& step = plan_.steps[missing[k]];
      for (const std::uint32_t child : {step.larger, step.smaller}) {
        if (!tables_[child]) missing.push_back(child);
      }
    }
    for (std::size_t k = missing.size(); k-- > 1;) build(missing[k]);
  }

  void clear_outlooks(std::uint32_t i) {
    table& t = *tables_[i];
    const std::size_t places = states_->places(i).back();
    claim(t, 2 * bytes_of_number<T> * static_cast<double>(places) + 12 * static_cast<double>(t.mass.size()));
    if (2 * places > spare_.capacity()) t.outlook.swap(spare_);  // fresh memory costs more than a step does
    t.outlook.assign(places, {T(0), T(0)});
    if (has_demands()) t.unserved.assign(t.mass.size(), T(0));
  }

  /// What is served or lost stays so, whatever the rest does.
  static void set_rest(table& t, std::uint32_t first_place, const T& rest) {
    t.outlook[first_place + served_place].up += rest;
    t.outlook[first_place + lost_place].down += rest;
  }

  /// One state of a pair.
  struct side {
    table& of;
    std::size_t state;
    std::uint32_t first_place;
    std::uint32_t open_blocks;
    const std::uint32_t* routes;  // of its open blocks

    [[nodiscard]] const T& mass() const { return of.mass[state]; }
  };
  struct joined_pair {
    side larger, smaller;
    std::uint32_t target;
    std::uint32_t first_place;
    std::uint32_t place_of_leaving;
  };

  template <std::invocable<const joined_pair&> Visit>
  void for_each_pair(std::uint32_t i, bool with_smaller, const Visit& visit) {
    const join_step& step = plan_.steps[i];
    states_->open(i, with_smaller);
    const table_shape& shape = states_->shape(i);
    const std::uint32_t* const a_places = states_->places(step.larger).data();
    const std::uint32_t* const b_places = states_->places(step.smaller).data();
    table& a = *tables_[step.larger];
    table& b = *tables_[step.smaller];
    const std::uint32_t heads = step.leaving == none ? 1 : 2;
    for (std::size_t row = 0, pair = 0; row < a.mass.size(); ++row) {
      if (!std::is_trivially_copyable_v<T> || row % 1024 == 0) guard_.check();
      const auto [first, count] = shape.run_of(row);
      const std::uint32_t* route = states_->routes(row, pair);
      const std::uint32_t a_open = a_places[row + 1] - a_places[row] - first_open_place;
      for (std::uint32_t k = first; k < first + count; ++k) {
        const std::uint32_t s = shape.partners[k];
        const std::uint32_t b_open = with_smaller ? b_places[s + 1] - b_places[s] - first_open_place : 0;
        visit({{a, row, a_places[row], a_open, route + heads},
               {b, s, b_places[s], b_open, route + heads + a_open},
               shape.targets[pair++],
               route[0],
               route[heads - 1]});
        route += heads + a_open + b_open;
      }
    }
  }

  /// Calls `move(place of the target, mass times demand)` for what waits or is lost in one state of a pair.
  template <std::invocable<std::uint32_t, const T&> Move>
  static void for_each_demand(const side& from, std::uint32_t first_place, const Move& move) {
    const T* const waiting = &from.of.waiting[from.first_place];
    move(first_place + lost_place, waiting[lost_place]);
    for (std::uint32_t k = 0; k < from.open_blocks; ++k) move(from.routes[k], waiting[first_open_place + k]);
  }

  void carry_demands(std::uint32_t i) {
    const vertex_id leaving = plan_.steps[i].leaving;
    buffer<T>& waiting = tables_[i]->waiting;
    for_each_pair(i, true, [&](const joined_pair& p) {
      for (const auto& [from, other] : {std::pair(&p.larger, &p.smaller), std::pair(&p.smaller, &p.larger)}) {
        const T& mass = other->mass();
        for_each_demand(*from, p.first_place,
                        [&](std::uint32_t place, const T& demand) { waiting[place] += T(demand * mass); });
      }
      if (leaving != none)
        waiting[p.place_of_leaving] += T(T(p.larger.mass() * p.smaller.mass()) * demands_[leaving]);
    });
  }

  void step_back(std::uint32_t i) {
    const join_step& step = plan_.steps[i];
    restore(i);
    const bool with_smaller = needs_outlooks(step.smaller);
    clear_outlooks(step.larger);
    if (with_smaller) clear_outlooks(step.smaller);
    const table& made = *tables_[i];
    const weights<T>* const outlook = made.outlook.data();
    const auto add = [](weights<T>& sum, const T& mass, const weights<T>& w) {
      sum.up += T(mass * w.up);
      sum.down += T(mass * w.down);
    };
    const auto pass_down = [&](const joined_pair& p, const side& to, const T& other_mass) {
      set_rest(to.of, to.first_place, T(other_mass * outlook[p.first_place + served_place].up));
      weights<T>* const own = to.of.outlook.data() + to.first_place + first_open_place;
      for (std::uint32_t k = 0; k < to.open_blocks; ++k) add(own[k], other_mass, outlook[to.routes[k]]);
    };
    weights<T> value{T(0), T(0)};
    for_each_pair(i, with_smaller, [&](const joined_pair& p) {
      pass_down(p, p.larger, T(p.smaller.mass()));
      if (with_smaller) pass_down(p, p.smaller, T(p.larger.mass()));
      if (step.leaving != none)
        add(value, T(p.larger.mass() * p.smaller.mass()), outlook[p.place_of_leaving]);
      if (has_demands()) pass_unserved_down(p, made, step.leaving);
    });
    if (step.leaving != none) found_.nodes[step.leaving] = std::move(value);
  }

  void pass_unserved_down(const joined_pair& p, const table& made, vertex_id leaving) const {
    T above = made.unserved[p.target];
    if (leaving != none) above += T(demands_[leaving] * made.outlook[p.place_of_leaving].down);
    for (const auto& [to, other] : {std::pair(&p.larger, &p.smaller), std::pair(&p.smaller, &p.larger)}) {
      T& sum = to->of.unserved[to->state];
      sum += T(other->mass() * above);
      for_each_demand(*other, p.first_place, [&](std::uint32_t place, const T& demand) {
        sum += T(demand * made.outlook[place].down);
      });
    }
  }

  /// A leaf's first state has its element up, and its second down.
  void note_stake(std::uint32_t i) {
    const element_id e = plan_.steps[i].element;
    if (e != none) found_.at_stake[e] = tables_[i]->unserved[1] - tables_[i]->unserved[0];
  }

  const join_plan& plan_;
  const buffer<weights<T>>& elements_;
  const buffer<T>& demands_;
  supervisor& guard_;
  std::unique_ptr<state_tables> states_;
  buffer<std::unique_ptr<table>> tables_;
  buffer<weights<T>> spare_;
  service_masses<T> found_;
  double bytes_ = 0;
  double pairs_ = 0;
};

}  // namespace netrel::detail
