#pragma once

#include <algorithm>
#include <type_traits>
#include <utility>

#include <netrel/engine/joins/unserved_demand.hpp>

namespace netrel::detail {

/// Passes the outlooks of a table down to the two that were joined in it. Each task has rows of its own in
/// the larger table. For the smaller table and the leaving vertex it has sums of its own, and these are added
/// in order, so that no number of threads or ranks changes a digit.
template <ring T>
class back_step {
 public:
  /// The two tables have room for what they get.
  back_step(const routed_join& join, const joined_tables<T>& tables)
      : join_(join),
        tables_(tables),
        has_demands_(!tables.made.unserved.empty()),
        gathers_(rounds_as_hardware<T> && join.with_smaller() && join.shape.runs.empty() &&
                 join.shape.rows() > at_once),
        sums_of_a_task_(1 + (join.with_smaller() ? join.smaller_places.back() : 0)),
        tasks_(tasks_for(join)) {
    partner_masses_.reserve(join.shape.partners.size());
    for (const std::uint32_t partner : join.shape.partners)
      partner_masses_.push_back(tables.smaller.mass[partner]);
  }

  /// A task's own sums must be few beside its pairs, though a few tasks are worth more of them.
  static std::size_t tasks_for(const routed_join& join) {
    constexpr std::size_t most = 64;
    constexpr std::size_t few = 4;
    constexpr std::size_t pairs_for_a_sum = 8;
    const std::size_t sums = join.with_smaller() ? join.smaller_places.back() : 0;
    const std::size_t for_each_sum =
        std::max(join.shape.pairs(), join.shape.rows()) / std::max<std::size_t>(sums, 1);
    const std::size_t affordable = std::max(for_each_sum / pairs_for_a_sum, std::min(for_each_sum, few));
    return std::clamp<std::size_t>(std::min(join.shape.stretches.size(), affordable), 1, most);
  }

  /// Returns the masses of the leaving vertex. If it `is_shared`, all ranks must call it.
  weights<T> run(bool is_shared, supervisor& guard) && {
    sums_.assign(tasks_ * sums_of_a_task_, {T(0), T(0)});
    if (has_demands_) unserved_.assign(tasks_ * tables_.smaller.mass.size(), T(0));
    const auto work = [&](std::size_t task, unsigned) { run_task(task, guard); };
    if (is_shared) {
      guard.spread(tasks_, sums_.data(), sums_of_a_task_ * sizeof(weights<T>), work);
      share_rows(*guard.ranks());
    } else {
      guard.for_each(tasks_, work);
    }
    for (std::size_t i = 0; i < sums_of_a_task_; ++i) {
      weights<T> excess{T(0), T(0)};
      for (std::size_t task = 1; task < tasks_; ++task)
        add(sums_[i], excess, sums_[task * sums_of_a_task_ + i]);
      if (i > 0) tables_.smaller.outlook[i - 1] = std::move(sums_[i]);
    }
    if (join_.with_smaller()) finish_smaller();
    return std::move(sums_[0]);
  }

 private:
  static constexpr std::size_t at_once = 16;  // so few terms lose no digits

  static weights<T> times(const T& mass, const weights<T>& w) { return {T(mass * w.up), T(mass * w.down)}; }
  static weights<T> plus(const weights<T>& a, const weights<T>& b) {
    return {T(a.up + b.up), T(a.down + b.down)};
  }
  static void add(weights<T>& sum, weights<T>& excess, const weights<T>& term) {
    add_keeping_digits(sum.up, excess.up, term.up);
    add_keeping_digits(sum.down, excess.down, term.down);
  }

  [[nodiscard]] std::size_t first_stretch(std::size_t task) const {
    return join_.shape.stretches.size() * task / tasks_;
  }

  void run_task(std::size_t task, const supervisor& guard) {
    // Side by side in `sums_`, two tasks' sums would share a line of the cache.
    buffer<weights<T>> sums((gathers_ ? 3 : 2) * sums_of_a_task_, {T(0), T(0)});
    weights<T>* const excess = &sums[sums_of_a_task_];
    weights<T>* const gathered = excess + sums_of_a_task_;
    buffer<T> unserved(unserved_.size() / tasks_, T(0));
    buffer<std::uint32_t> room;
    for (std::size_t stretch = first_stretch(task); stretch < first_stretch(task + 1); ++stretch) {
      if (stretch > first_stretch(task)) guard.check();
      run_vectorised<T>([&] {
        join_.for_each_row(stretch, room, [&](const routed_row& row) {
          if constexpr (!std::is_trivially_copyable_v<T>) guard.check();
          prefetch_outlooks(row);
          add(sums[0], excess[0], pass_to_larger(row));
          if (!join_.with_smaller()) return;
          pass_to_smaller(row, unserved.data(), [&](std::size_t place, const weights<T>& term) {
            if (gathers_)
              gathered[place + 1] = plus(gathered[place + 1], term);
            else
              add(sums[place + 1], excess[place + 1], term);
          });
          if (!gathers_ ||
              (row.state % at_once != 0 && row.state + 1 != join_.shape.stretches[stretch].end_row))
            return;
          for (std::size_t i = 1; i < sums_of_a_task_; ++i)
            add(sums[i], excess[i], std::exchange(gathered[i], {T(0), T(0)}));
        });
      });
    }
    std::move(sums.data(), excess, &sums_[task * sums_of_a_task_]);
    std::move(unserved.begin(), unserved.end(), unserved_.data() + task * unserved.size());
  }

  /// Returns the row's share in the leaving vertex.
  weights<T> pass_to_larger(const routed_row& row) const {
    const weights<T>* const outlook = tables_.made.outlook.data();
    const T* const mass = partner_masses_.data() + row.partners.first;
    const std::size_t count = row.partners.count;
    const std::size_t stride = row.routes_of_a_pair;
    const auto term = [&](std::size_t pair, std::size_t route) {
      return times(mass[pair], outlook[row.routes[pair * stride + route]]);
    };
    // The first two routes fill the first two places, of which the second is set right below.
    weights<T>* const own = &tables_.larger.outlook[row.first_place];
    static_assert(first_block_route == first_open_place);
    if (rounds_as_hardware<T> && count == 4) {  // two links, as in most rows of a wide network
      for (std::size_t k = 0; k < stride; ++k)
        own[k] = plus(plus(term(0, k), term(1, k)), plus(term(2, k), term(3, k)));
    } else if (rounds_as_hardware<T> && count == 2) {
      for (std::size_t k = 0; k < stride; ++k) own[k] = plus(term(0, k), term(1, k));
    } else {
      for (std::size_t k = 0; k < stride; ++k) {
        weights<T> sum{T(0), T(0)};
        weights<T> excess = sum;
        for (std::size_t pair = 0; pair < count;) {
          weights<T> some = term(pair, k);
          while (++pair < count && pair % at_once != 0) some = plus(some, term(pair, k));
          add(sum, excess, some);
        }
        own[k] = std::move(sum);
      }
    }
    return times(tables_.larger.mass[row.state],
                 std::exchange(own[lost_place], {T(0), own[served_place].up}));
  }

  void prefetch_outlooks(const routed_row& row) const {
    constexpr std::size_t ahead = 16;
    const buffer<std::uint32_t>& targets = join_.shape.targets;
    const std::size_t end = std::min(targets.size(), row.first_pair + ahead + row.partners.count);
    for (std::size_t pair = row.first_pair + ahead; pair < end; ++pair) {
      prefetch(&tables_.made.outlook[join_.places[targets[pair]]]);
      prefetch(&tables_.made.outlook[join_.places[targets[pair] + 1] - 1]);
    }
  }

  template <std::invocable<std::size_t, const weights<T>&> Add>
  void pass_to_smaller(const routed_row& row, T* unserved, const Add& add_at) const {
    const T& mass = tables_.larger.mass[row.state];
    join_.for_each_pair(row, [&](const routed_pair& p) {
      const auto pass = [&](std::size_t place, std::uint32_t route) {
        add_at(p.smaller.first_place + place, times(mass, tables_.made.outlook[route]));
      };
      pass(served_place, p.first_place + served_place);
      for (std::size_t k = 0; k < p.smaller.routes.size(); ++k)
        pass(first_open_place + k, p.smaller.routes[k]);
      if (has_demands_)
        pass_unserved_down(p, tables_, tables_.larger.unserved[row.state], unserved[p.smaller.state]);
    });
  }

  void finish_smaller() {
    pass_table<T>& smaller = tables_.smaller;
    for (std::size_t state = 0; state < smaller.mass.size(); ++state) {
      weights<T>* const own = &smaller.outlook[join_.smaller_places[state]];
      own[lost_place].down = own[served_place].up;
      for (std::size_t task = 0; has_demands_ && task < tasks_; ++task)
        smaller.unserved[state] += unserved_[task * smaller.mass.size() + state];
    }
  }

  void share_rows(workers& ranks) {
    const auto first_row = [&](std::size_t task) -> std::size_t {
      return task == tasks_ ? tables_.larger.mass.size()
                            : join_.shape.stretches[first_stretch(task)].first_row;
    };
    ranks.share_results(tables_.larger.outlook.data(), tasks_, [&](std::size_t task) {
      return join_.larger_places[first_row(task)] * sizeof(weights<T>);
    });
    if (!has_demands_) return;
    ranks.share_results(tables_.larger.unserved.data(), tasks_,
                        [&](std::size_t task) { return first_row(task) * sizeof(T); });
    ranks.share_results(unserved_.data(), tasks_, unserved_.size() / tasks_ * sizeof(T));
  }

  const routed_join& join_;
  const joined_tables<T>& tables_;
  bool has_demands_;
  bool gathers_;  // every row adds to all the smaller table's sums, so a few rows are first added plainly
  std::size_t sums_of_a_task_;  // the leaving vertex's, and then the smaller table's outlooks
  std::size_t tasks_;
  buffer<T> partner_masses_;
  buffer<weights<T>> sums_;
  buffer<T> unserved_;  // of the smaller table, for each task
};

}  // namespace netrel::detail
