#pragma once

#include <netrel/engine/joins/forward_pass.hpp>

namespace netrel::detail {

/// The shapes of all steps, without their states. Any number of passes share them, also at the same time,
/// and are then spared all hashing.
class recorded_shapes final : public table_shapes {
 public:
  recorded_shapes(const join_plan& plan, table_shapes& found, supervisor& guard)
      : shapes_(plan.steps.size()) {
    const auto record = [&](std::uint32_t i) {
      found.build(i, bytes_);
      const table_shape& shape = shapes_[i] = found.shape(i);
      bytes_ += static_cast<double>(sizeof shape + 4 * (shape.targets.size() + shape.partners.size()) +
                                    8 * shape.runs.size());
      guard.require_memory(bytes_ + found.bytes(i), {"keeping the steps of ", describe_sweep(plan.width())});
    };
    for (std::uint32_t i = 0; i < plan.steps.size(); ++i) {
      const join_step& step = plan.steps[i];
      if (step.is_leaf()) continue;
      guard.report("joining", static_cast<double>(i) / static_cast<double>(plan.steps.size()));
      for (const std::uint32_t child : {step.larger, step.smaller}) {
        if (plan.steps[child].is_leaf()) record(child);
      }
      record(i);
      for (const std::uint32_t child : {step.larger, step.smaller}) found.release(child);
    }
    const std::uint32_t last = plan.last_steps[0];
    for (std::size_t state = 0; state < shapes_[last].size; ++state)
      failed_.push_back(found.has_failed(last, state));
  }

  void build(std::uint32_t /*step*/, double /*bytes_in_use*/) override {}
  void release(std::uint32_t /*step*/) override {}
  [[nodiscard]] const table_shape& shape(std::uint32_t step) const override { return shapes_[step]; }
  [[nodiscard]] double bytes(std::uint32_t step) const override {
    return 4 * static_cast<double>(shapes_[step].targets.size());
  }
  [[nodiscard]] bool has_failed(std::uint32_t /*step*/, std::size_t state) const override {
    return failed_[state];
  }

 private:
  buffer<table_shape> shapes_;
  buffer<bool> failed_;
  double bytes_ = 0;
};

}  // namespace netrel::detail
