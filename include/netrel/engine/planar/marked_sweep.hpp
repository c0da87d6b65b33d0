#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include <netrel/engine/planar/marked_words.hpp>
#include <netrel/engine/planar/planar_sweep.hpp>

namespace netrel::detail {

/// Of the most masses that a sweep with terminals holds, and its words.
inline double marked_sweep_bytes(const schedule& plan, double number_bytes) {
  constexpr double for_a_word = 25;
  double most = 0;
  std::size_t width = 1;
  std::size_t marks = 0;
  for (const sweep_step& step : plan.steps) {
    if (step.kind == action::retire) --width;
    if (step.kind != action::open && step.kind != action::mark) continue;
    ++(step.kind == action::open ? width : marks);
    most = std::max(most, marked_states(width, marks));
  }
  return 2 * most * number_bytes + for_a_word * catalan(plan.width);
}

/// The planar sweep for some terminals. A state is a non-crossing partition with a mark on each block that
/// holds one. As in `planar_sweep`, a step runs in place, one family of words after another.
template <ring T>
class marked_sweep {
  using move = marked_words::move;

 public:
  struct level {
    std::size_t width = 1;
    buffer<T> masses;
    weights<T> ended{T(0), T(0)};  ///< in success, and in failure

    /// The last slot's block is marked, unless the terminals have left together.
    [[nodiscard]] weights<T> result() const { return {T(ended.up + masses[1]), ended.down}; }
  };

  marked_sweep(const schedule& plan, const problem_weights<T>& all, cap_tables& tables, supervisor& guard)
      : plan_(plan), weights_(all), tables_(tables), guard_(guard) {
    guard.require_memory(marked_sweep_bytes(plan, planar_number_bytes<T>), {describe_sweep(plan.width)});
    if (plan.width > widest_marked_sweep)
      refuse(limit::size, describe_sweep(plan.width), " is past the limit of ", widest_marked_sweep);
    tables.build(plan, guard);
    words_ = make_marked_words(plan.width);
  }

  [[nodiscard]] level start() const { return {1, buffer<T>(words_->size(1), T(1))}; }

  void advance(level& now, std::size_t index) {
    const sweep_step& step = plan_.steps[index];
    if (step.kind == action::mark) {
      spare_.assign(static_cast<std::size_t>(std::round(marked_states(now.width, ++marks_))), T(0));
      words_->mark(now.width, step.slot, [&](const buffer<move>& moves) {
        guard_.check();
        for_each_mass(moves, [&](std::size_t from, std::size_t to) { spare_[to] += now.masses[from]; });
      });
      now.masses.swap(spare_);
    } else if (step.kind == action::open) {
      spare_.assign(words_->size(++now.width), T(0));
      now.masses.swap(spare_);
      copy(index, now.width, true, spare_, now.masses);
    } else if (step.kind == action::retire) {
      decide(now, index, {T(0), T(1)});
      spare_.discard_and_resize(words_->size(now.width - 1));
      copy(index, now.width--, false, spare_, now.masses);
      now.masses.swap(spare_);
    } else {
      decide(now, index, weights_.link[step.subject]);
    }
  }

 private:
  template <std::invocable<std::size_t, std::size_t> Visit>
  static void for_each_mass(const buffer<move>& moves, const Visit& visit) {
    for (const auto [from, to, map, count] : moves) {
      for (std::size_t i = 0; i < count; ++i) visit(from + i, to + map[i]);
    }
  }

  /// Between the words without the step's slot, and those in which it is alone.
  void copy(std::size_t index, std::size_t width, bool widens, buffer<T>& narrow, buffer<T>& wide) {
    const cap_table& table = tables_.for_step(index);
    guard_.for_each(table.tasks.size() - 1, [&](std::size_t task, unsigned) {
      buffer<move> moves;
      for (std::size_t i = table.tasks[task]; i < table.tasks[task + 1]; ++i) {
        words_->list_opening(table, table.rows[i], width, plan_.steps[index].slot, moves);
        for_each_mass(moves, [&](std::size_t from, std::size_t to) {
          (widens ? wide[to] : narrow[from]) = widens ? narrow[from] : wide[to];
        });
      }
    });
  }

  /// The tasks do not depend on the number of threads, and so neither do the sums.
  void decide(level& now, std::size_t index, const weights<T>& link) {
    const cap_table& table = tables_.for_step(index);
    const sweep_step& step = plan_.steps[index];
    const T either = link.up + link.down;
    bool adds_up = false;
    if constexpr (std::floating_point<T>) adds_up = either == 1;
    T* const masses = now.masses.data();
    buffer<weights<T>> alone(table.tasks.size() - 1, {T(0), T(0)});  // as the only marked block, and not
    guard_.for_each(alone.size(), [&](std::size_t task, unsigned) {
      const T keep = step.kind == action::join ? link.down : link.up;
      const T change = step.kind == action::join ? link.up : link.down;
      marked_words::row_moves moves;
      const auto scale =
          [masses](const buffer<move>& some,
                   const T factor) {  // NOLINT(performance-unnecessary-value-param): no mass can alias a copy
            T sum(0);
            for_each_mass(some, [&](std::size_t, std::size_t at) {
              sum += masses[at];
              masses[at] *= factor;
            });
            return sum;
          };
      weights<T> sums{T(0), T(0)};
      for (std::size_t i = table.tasks[task]; i < table.tasks[task + 1]; ++i) {
        if (!std::is_trivially_copyable_v<T> || i % 64 == 63) guard_.check();
        words_->list_link(table, table.rows[i], now.width, step, !adds_up, moves);
        run_vectorised<T>([&] {
          scale(moves.unchanged, either);
          sums.up += scale(moves.complete, keep);
          sums.down += scale(moves.cut_off, keep);
          for_each_mass(moves.changed, [masses, keep, change](std::size_t from, std::size_t to) {
            masses[to] += T(masses[from] * change);
            masses[from] *= keep;
          });
        });
      }
      alone[task] = std::move(sums);
    });
    weights<T> closed{T(0), T(0)};
    for (const weights<T>& sums : alone) {
      (index > plan_.last_mark ? closed.up : closed.down) += sums.up;
      closed.down += sums.down;
    }
    now.ended = {T(now.ended.up * either + closed.up * link.down),
                 T(now.ended.down * either + closed.down * link.down)};
  }

  const schedule& plan_;
  const problem_weights<T>& weights_;
  cap_tables& tables_;
  supervisor& guard_;
  std::unique_ptr<marked_words> words_;
  std::size_t marks_ = 0;
  buffer<T> spare_;
};

}  // namespace netrel::detail
