#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include <netrel/engine/tree/lowering.hpp>

namespace netrel::detail {

/// A plan for a question, for as long as the cases fit it. It takes for granted that some elements never
/// fail, and that some opposite arcs fail alike; cases that differ get a new plan. Any threads may share it.
template <ring T, std::movable Plan>
class standing_plan {
 public:
  using chances = std::vector<probability<T>>;

  explicit standing_plan(question_shape asked) : asked_(std::move(asked)) {}

  [[nodiscard]] const question_shape& shape() const { return asked_; }

  std::shared_ptr<const Plan> for_cases(std::span<const chances> cases,
                                        function_ref<Plan(const question_shape&)> make) {
    const std::scoped_lock lock(mutex_);
    if (can_fail_.empty()) can_fail_ = asked_.can_fail;
    for (const chances& given : cases) {
      if (admit(given)) plan_.reset();
    }
    if (plan_) return plan_;
    question_shape simpler = asked_;
    simpler.can_fail = can_fail_;
    twins_.clear();
    drop_directions<>(simpler, [&](element_id a, element_id b) {
      const auto is_alike = [&](const chances& given) { return are_alike(given[a], given[b]); };
      const bool are_twins = !have_twins_differed_ && std::all_of(cases.begin(), cases.end(), is_alike);
      if (are_twins) twins_.push_back({a, b});
      return are_twins;
    });
    plan_ = std::make_shared<const Plan>(make(simpler));
    ++plans_;
    return plan_;
  }

 private:
  static bool are_alike([[maybe_unused]] const probability<T>& a, [[maybe_unused]] const probability<T>& b) {
    if constexpr (ordered<T>) return a.up == b.up && a.down == b.down;
    return false;
  }

  /// Returns whether the plan must change for it. Where each case lets something else fail, all links or all
  /// nodes may do so from the third plan on.
  bool admit(const chances& given) {
    bool is_new = false;
    for (std::uint32_t e = 0; e < asked_.perfect_element(); ++e) {
      if (can_fail_[e] || is_known_zero(given[e].down)) continue;
      is_new = can_fail_[e] = true;
      if (plans_ < 2) continue;
      const bool is_link = e < asked_.node_element(0);
      const bool is_risk = e >= asked_.risk_element(0);
      std::fill(can_fail_.begin() + (is_link   ? 0
                                     : is_risk ? asked_.risk_element(0)
                                               : asked_.node_element(0)),
                can_fail_.begin() + (is_link   ? asked_.node_element(0)
                                     : is_risk ? asked_.perfect_element()
                                               : asked_.risk_element(0)),
                true);
    }
    for (const auto [a, b] : twins_) {
      if (!are_alike(given[a], given[b])) is_new = have_twins_differed_ = true;
    }
    return is_new;
  }

  question_shape asked_;
  std::mutex mutex_;
  buffer<bool> can_fail_;
  buffer<edge> twins_;
  bool have_twins_differed_ = false;
  std::size_t plans_ = 0;
  std::shared_ptr<const Plan> plan_;
};

}  // namespace netrel::detail
