#pragma once

#include <algorithm>
#include <utility>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/order/work_model.hpp>
#include <netrel/engine/planar/cap_tables.hpp>
#include <netrel/engine/planar/dyck_word.hpp>
#include <netrel/engine/sweep/run_sweep.hpp>

namespace netrel::detail {

/// A type that is not trivially copyable is taken to hold as much again on the heap, and a little more.
template <ring T>
inline constexpr double planar_number_bytes =
    std::is_trivially_copyable_v<T> ? sizeof(T) : 2 * sizeof(T) + 32;

inline double planar_sweep_bytes(std::size_t width, double number_bytes) {
  return (catalan(width) + catalan(width - 1)) * number_bytes;
}

/// The all-terminal sweep for a planar graph. Its boundary is a closed curve, so the states are the
/// non-crossing partitions. A state's rank is its place in one array: there are no keys and no hashing.
///
/// To join two neighbouring slots, or to take a slot out of its block, is to cap two points and then put
/// them back paired with each other. All words with one capped image thus send their mass to the one among
/// them that has the points paired already, and a step runs in place, one such family after another.
template <ring T>
class planar_sweep {
 public:
  using value_type = T;

  struct level {
    unsigned width = 1;
    buffer<T> masses;
    T failed = T(0);

    [[nodiscard]] double bytes() const { return static_cast<double>(masses.size() * sizeof(T)); }
    [[nodiscard]] weights<T> result() const { return {masses.data()[0], failed}; }
  };

  planar_sweep(const schedule& plan, const problem_weights<T>& all, cap_tables& tables, supervisor& guard)
      : plan_(plan), weights_(all), tables_(tables), guard_(guard) {
    guard.require_memory(planar_sweep_bytes(plan.width, planar_number_bytes<T>),
                         {describe_sweep(plan.width)});
    if (2 * plan.width > longest_dyck_word) {
      refuse(limit::size, describe_sweep(plan.width), " is past the limit of ", longest_dyck_word / 2);
    }
    tables.build(plan, guard);
  }

  [[nodiscard]] level start() const {
    level first;
    first.masses.discard_and_resize(1);
    first.masses.data()[0] = T(1);
    return first;
  }

  void advance(level& now, std::size_t index) {
    const sweep_step& step = plan_.steps[index];
    const cap_table& table = tables_.for_step(index);
    if (step.kind == action::open || step.kind == action::retire) {
      now.width = step.kind == action::open ? now.width + 1 : now.width - 1;
      spare_.discard_and_resize(completions[2 * now.width][0]);
      now.masses.swap(spare_);
    }
    T* const masses = now.masses.data();
    if (step.kind == action::open) {
      sum_over_rows(table, [&](const cap_table::row& row, T*) {
        return insert_slot(table, row, spare_.data(), masses);
      });
    } else if (step.kind == action::retire) {
      now.failed += sum_over_rows(table, [&](const cap_table::row& row, T*) {
        return remove_slot(table, row, spare_.data(), masses);
      });
    } else {
      const weights<T>& w = weights_.link[step.subject];
      const T isolated = sum_over_rows(table, [&](const cap_table::row& row, T* scratch) {
        return decide_link(table, row, step.kind == action::join, w, masses, scratch);
      });
      now.failed = T(now.failed * T(w.up + w.down) + isolated * w.down);
    }
  }

 private:
  /// The tasks do not depend on the number of threads, and so neither does the sum.
  template <std::invocable<const cap_table::row&, T*> Kernel>
  T sum_over_rows(const cap_table& table, const Kernel& kernel) {
    sums_.assign(table.tasks.size() - 1, T(0));
    if (sums_.size() > 1) scratch_.resize(guard_.threads());
    guard_.for_each(sums_.size(), [&](std::size_t task, unsigned worker) {
      buffer<T>& scratch = scratch_[worker];
      T sum(0);
      run_vectorised<T>([&] {
        for (std::size_t i = table.tasks[task]; i < table.tasks[task + 1]; ++i) {
          const std::size_t length = table.maps[table.rows[i].paired.columns].size;
          if (scratch.size() < length) scratch.assign(length, T(0));
          sum += kernel(table.rows[i], scratch.data());
        }
      });
      sums_[task] = std::move(sum);
    });
    T total(0);
    for (const T& sum : sums_) total += sum;
    return total;
  }

  template <std::invocable<T&, std::size_t> Visit>
  static void visit_piece(const cap_table& table, const cap_table::piece& part, T* masses,
                          const Visit& visit) {
    T* const first = masses + part.offset;
    for_each_column(table.maps[part.columns],
                    [&](std::size_t from, std::size_t to) { visit(first[from], to); });
  }

  template <std::invocable<T&, std::size_t> Visit>
  static void visit_others(const cap_table& table, const cap_table::row& row, T* masses, const Visit& visit) {
    for (std::uint32_t i = row.first_other; i < row.last_other; ++i)
      visit_piece(table, table.others[i], masses, visit);
  }

  /// Returns the mass in which the slot of a hand-over was alone, so that the link was its last chance.
  /// `gathered` is all zero before and after.
  static T decide_link(const cap_table& table, const cap_table::row& row, bool is_join, const weights<T>& w,
                       T* masses, T* gathered) {
    const T keep = is_join ? w.down : w.up;
    const T change = is_join ? w.up : w.down;
    const T keep_paired = is_join ? T(w.up + w.down) : w.up;
    const T zero(0);
    visit_others(table, row, masses, [&](T& mass, std::size_t to) {
      gathered[to] += mass;
      mass *= keep;
    });
    T isolated(0);
    if (!is_join) visit_piece(table, row.paired, masses, [&](T& mass, std::size_t) { isolated += mass; });
    visit_piece(table, row.paired, masses, [&](T& mass, std::size_t to) {
      mass *= keep_paired;
      gathered[to] *= change;
      mass += gathered[to];
      gathered[to] = zero;
    });
    return isolated;
  }

  /// Returns the mass in which the slot was alone, and is now cut off.
  static T remove_slot(const cap_table& table, const cap_table::row& row, T* wide, T* narrow) {
    T* const target = narrow + row.offset;
    T isolated(0);
    visit_piece(table, row.paired, wide, [&](T& mass, std::size_t) { isolated += mass; });
    std::fill_n(target, table.maps[row.paired.columns].size, T(0));
    visit_others(table, row, wide, [&](T& mass, std::size_t to) { target[to] += mass; });
    return isolated;
  }

  static T insert_slot(const cap_table& table, const cap_table::row& row, T* narrow, T* wide) {
    const T zero(0);
    visit_piece(table, row.paired, wide, [&](T& mass, std::size_t to) { mass = narrow[row.offset + to]; });
    visit_others(table, row, wide, [&](T& mass, std::size_t) { mass = zero; });
    return zero;
  }

  const schedule& plan_;
  const problem_weights<T>& weights_;
  cap_tables& tables_;
  supervisor& guard_;
  buffer<T> spare_;
  buffer<buffer<T>> scratch_{1};
  buffer<T> sums_;
};

}  // namespace netrel::detail
