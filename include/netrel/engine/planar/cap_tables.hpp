#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/engine/planar/cap_table.hpp>
#include <netrel/engine/sweep/schedule.hpp>

namespace netrel::detail {

/// The tables for the steps of one planar schedule. They wait for the first sweep, which knows whether its
/// states fit in memory; after that, any number of threads may share them.
class cap_tables {
 public:
  /// A join caps the gap to the next slot, and the other steps cap the slot itself.
  void build(const schedule& plan, supervisor& guard) {
    const std::scoped_lock lock(mutex_);
    if (!of_step_.empty()) return;
    std::map<std::pair<unsigned, unsigned>, std::size_t> places;
    std::vector<std::pair<unsigned, unsigned>> needed;
    std::vector<std::size_t> of_step;
    unsigned width = 1;
    for (const sweep_step& step : plan.steps) {
      if (step.kind == action::open) ++width;
      const auto [place, is_new] =
          places.try_emplace({width, 2 * step.slot + (step.kind == action::join ? 1 : 0)}, needed.size());
      if (is_new) needed.push_back(place->first);
      of_step.push_back(place->second);
      if (step.kind == action::retire) --width;
    }
    tables_.resize(needed.size());
    const std::size_t tasks = plan.width < 10 ? 1 : needed.size();
    guard.for_each(tasks, [&](std::size_t task, unsigned) {
      for (std::size_t i = task; i < needed.size(); i += tasks)
        tables_[i] = std::make_unique<cap_table>(needed[i].first, needed[i].second);
    });
    of_step_ = std::move(of_step);
  }

  [[nodiscard]] const cap_table& for_step(std::size_t index) const { return *tables_[of_step_[index]]; }

 private:
  std::mutex mutex_;
  std::vector<std::unique_ptr<cap_table>> tables_;
  std::vector<std::size_t> of_step_;
};

}  // namespace netrel::detail
