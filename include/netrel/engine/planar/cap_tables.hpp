#pragma once

#include <mutex>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/supervisor.hpp>
#include <netrel/engine/planar/cap_table.hpp>
#include <netrel/engine/sweep/schedule.hpp>

namespace netrel::detail {

/// The tables for the steps of one planar schedule. They wait for the first sweep, which knows whether its
/// states fit in memory; after that, any number of threads may share them.
class cap_tables {
 public:
  /// A join caps the gap to the next slot, and the other steps cap the slot itself.
  NETREL_DETAIL_COLD void build(const schedule& plan, supervisor& guard) {
    const std::scoped_lock lock(mutex_);
    if (!of_step_.empty()) return;
    const std::size_t points = 2 * plan.width + 2;
    buffer<std::uint32_t> places((plan.width + 1) * points, none);  // in `tables_`, by width and point
    buffer<std::size_t> needed;
    buffer<std::size_t> of_step;
    std::size_t width = 1;
    for (const sweep_step& step : plan.steps) {
      if (step.kind == action::mark) {
        of_step.push_back(none);
        continue;
      }
      if (step.kind == action::open) ++width;
      const std::size_t key =
          width * points + 2 * std::size_t{step.slot} + (step.kind == action::join ? 1 : 0);
      if (places[key] == none) {
        places[key] = static_cast<std::uint32_t>(needed.size());
        needed.push_back(key);
      }
      of_step.push_back(places[key]);
      if (step.kind == action::retire) --width;
    }
    tables_.resize(needed.size());
    const std::size_t tasks = plan.width < 10 ? 1 : needed.size();
    guard.for_each(tasks, [&](std::size_t task, unsigned) {
      for (std::size_t i = task; i < needed.size(); i += tasks)
        tables_[i] = make_cap_table(static_cast<unsigned>(needed[i] / points),
                                    static_cast<unsigned>(needed[i] % points));
    });
    of_step_.swap(of_step);
  }

  [[nodiscard]] const cap_table& for_step(std::size_t index) const { return tables_[of_step_[index]]; }

 private:
  std::mutex mutex_;
  buffer<cap_table> tables_;
  buffer<std::size_t> of_step_;
};

}  // namespace netrel::detail
