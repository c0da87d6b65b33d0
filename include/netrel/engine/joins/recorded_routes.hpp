#pragma once

#include <algorithm>
#include <memory>

#include <netrel/engine/joins/routed_pairs.hpp>
#include <netrel/engine/tables/make_tables.hpp>

namespace netrel::detail {

/// The shapes, places and routes of all steps, for passes without pruning or demands. Any number of them
/// share it, also at the same time, and do nothing but their sums.
template <on_demand = void>
class recorded_routes final : public state_tables {
 public:
  recorded_routes(const join_plan& plan, supervisor& guard) : steps_(plan.steps.size()) {
    const pruning keep_all;
    const std::unique_ptr<state_tables> found = make_state_tables(plan, keep_all, guard);
    for (std::uint32_t i = 0; i < plan.steps.size(); ++i) {
      guard.report("preparing", static_cast<double>(i) / static_cast<double>(plan.steps.size()));
      found->build(i, bytes_);
      steps_[i] = {found->shape(i), found->places(i)};
      bytes_ += found->bytes(i) + 4 * static_cast<double>(steps_[i].places.size());
      const join_step& step = plan.steps[i];
      if (step.is_leaf()) continue;
      record(routed_join(*found, step, i, plan.steps[step.smaller].hides_vertices), steps_[i], guard);
      for (const std::uint32_t input : {step.larger, step.smaller}) found->release(input);
    }
  }

  void build(std::uint32_t /*step*/, double /*bytes_in_use*/) override {}
  void release(std::uint32_t /*step*/) override {}
  [[nodiscard]] const table_shape& shape(std::uint32_t step) const override { return steps_[step].shape; }
  [[nodiscard]] double bytes(std::uint32_t /*step*/) const override { return 0; }
  [[nodiscard]] bool has_failed(std::uint32_t /*step*/, std::size_t /*state*/) const override {
    return false;
  }
  const buffer<std::uint32_t>& places(std::uint32_t step) override { return steps_[step].places; }
  const std::uint32_t* routes(std::uint32_t step, std::size_t stretch, bool /*with_smaller*/,
                              buffer<std::uint32_t>& /*room*/) const override {
    return steps_[step].routes[stretch].data();
  }

 private:
  struct recorded_step {
    table_shape shape{};
    buffer<std::uint32_t> places{};
    buffer<buffer<std::uint32_t>> routes{};  // by stretch
  };

  void record(const routed_join& join, recorded_step& to, supervisor& guard) {
    buffer<std::uint32_t> room;
    for (std::size_t stretch = 0; stretch < join.shape.stretches.size(); ++stretch) {
      const std::span<const std::uint32_t> all = join.for_each_row(stretch, room, [](const routed_row&) {});
      guard.require_memory(bytes_ += static_cast<double>(all.size_bytes()),
                           {"keeping the steps of the joins"});
      buffer<std::uint32_t>& kept = to.routes.push_back({});
      kept.discard_and_resize(all.size());
      std::copy(all.begin(), all.end(), kept.begin());
    }
  }

  buffer<recorded_step> steps_;
  double bytes_ = 0;
};

}  // namespace netrel::detail
