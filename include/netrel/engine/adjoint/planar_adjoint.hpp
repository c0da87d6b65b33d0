#pragma once

#include <utility>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/adjoint/outlook.hpp>
#include <netrel/engine/plan/kernel_plan.hpp>
#include <netrel/engine/planar/planar_sweep.hpp>

namespace netrel::detail {

/// The backward pass of the planar sweep. It holds the outlooks of one level's states, and `step_back` turns
/// them into those of the level before.
template <outlook Outlook>
class planar_adjoint {
  using T = typename Outlook::value_type;

 public:
  using sweep = planar_sweep<T>;
  static constexpr double storage_in_levels = 2.0 * sizeof(Outlook) / sizeof(T);

  planar_adjoint(const kernel_plan& plan, const problem_weights<T>& all, supervisor& guard,
                 const typename sweep::level& /*last*/)
      : plan_(plan), weights_(all), guard_(guard) {
    outlooks_.discard_and_resize(1);
    outlooks_.data()[0] = Outlook::success();
  }

  sensitivity<T> step_back(const typename sweep::level& before, std::size_t index) {
    const sweep_step& step = plan_.steps.steps[index];
    const cap_table& table = plan_.tables->for_step(index);
    if (before.masses.size() != outlooks_.size()) {
      spare_.discard_and_resize(before.masses.size());
      spare_.swap(outlooks_);
    }
    buffer<sensitivity<T>> parts(table.tasks.size() - 1);
    guard_.for_each(parts.size(), [&](std::size_t task, unsigned) {
      run_vectorised<T>([&] {
        sensitivity<T> part;
        for (std::size_t i = table.tasks[task]; i < table.tasks[task + 1]; ++i) {
          if (step.kind == action::open || step.kind == action::retire) {
            undo_resize(table, table.rows[i], step.kind == action::open);
          } else if (step.kind == action::join) {
            undo_link<true>(table, table.rows[i], step, before.masses.data(), part);
          } else {
            undo_link<false>(table, table.rows[i], step, before.masses.data(), part);
          }
        }
        parts[task] = std::move(part);
      });
    });
    return total_of(parts);
  }

 private:
  template <std::invocable<std::size_t, std::size_t> Visit>
  NETREL_DETAIL_TRIVIAL static void visit(const cap_table& table, const cap_table::piece& part,
                                          const Visit& use) {
    for_each_column(table.maps[part.columns],
                    [&](std::size_t from, std::size_t to) { use(part.offset + from, to); });
  }

  void undo_resize(const cap_table& table, const cap_table::row& row, bool opened) {
    Outlook* const earlier = outlooks_.data();
    const Outlook* const later = spare_.data();
    if (opened)
      return visit(table, row.paired,
                   [&](std::size_t at, std::size_t to) { earlier[row.offset + to] = later[at]; });
    visit(table, row.paired, [&](std::size_t at, std::size_t) { earlier[at] = failure_; });
    for (std::uint32_t i = row.first_other; i < row.last_other; ++i) {
      visit(table, table.others[i],
            [&](std::size_t at, std::size_t to) { earlier[at] = later[row.offset + to]; });
    }
  }

  template <bool IsJoin>
  void undo_link(const cap_table& table, const cap_table::row& row, const sweep_step& step, const T* masses,
                 sensitivity<T>& part) {
    const typename Outlook::element link(weights_.link[step.subject]);
    Outlook* const outlooks = outlooks_.data();
    const auto decide = [&](std::size_t at, const Outlook& changed) {
      outlooks[at] =
          link.decide(masses[at], IsJoin ? changed : outlooks[at], IsJoin ? outlooks[at] : changed, part);
    };
    const auto& paired = table.maps[row.paired.columns].pairs;
    for (std::uint32_t i = row.first_other; i < row.last_other; ++i) {
      visit(table, table.others[i], [&](std::size_t at, std::size_t to) {
        decide(at, outlooks[row.paired.offset + (paired.empty() ? to : paired[to].from)]);
      });
    }
    visit(table, row.paired, [&](std::size_t at, std::size_t) {
      if constexpr (IsJoin) {
        part.if_down += T(masses[at] * outlooks[at].up);
      } else {
        decide(at, failure_);
      }
    });
  }

  const kernel_plan& plan_;
  const problem_weights<T>& weights_;
  supervisor& guard_;
  Outlook failure_ = Outlook::failure();
  buffer<Outlook> outlooks_;
  buffer<Outlook> spare_;
};

}  // namespace netrel::detail
