#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <utility>
#include <vector>

#include <netrel/exact/reliability.hpp>
#include <netrel/model/detail/case_weighing.hpp>
#include <netrel/service/detail/many_cases.hpp>
#include <netrel/service/detail/standing_plan.hpp>
#include <netrel/service/service.hpp>

namespace netrel {

/// A model and a question, for exact answers in many cases that differ only in their chances. The first call
/// of each measure makes a plan, and later ones only do its sums. Cases that come together are quicker still.
///
/// A case in which something fails that never did before needs a new plan. With switching times, repairs
/// take as long as in the model, so a case changes how often things fail. Copies share their plans, and any
/// threads may call at once. The measures throw as `reliability` and `service` do.
template <field T = double>
class prepared_network {
 public:
  /// Gives the case of this number. It is called in order, on the calling thread.
  using case_source = std::function<failure_case<T>(std::size_t)>;
  /// Is given a case's number and its result, likewise.
  using service_sink = std::function<void(std::size_t, service_result<T>)>;

  /// The plans are searched for as long as is worth it for `expected_cases`. The model needs no chances for
  /// its links, if every case has some.
  template <any_model Model>
    requires std::same_as<number_type<Model>, T>
  explicit prepared_network(const Model& model, const question& asked = {}, std::size_t expected_cases = 1000)
      : shared_(std::make_shared<shared>(detail::as_model(model), asked,
                                         std::max<std::size_t>(expected_cases, 1))) {}

  [[nodiscard]] const network_model<T>& model() const { return shared_->model; }

  [[nodiscard]] probability<T> reliability(const failure_case<T>& one = {},
                                           const options& limits = {}) const {
    return reliability_in_each(1, [&](std::size_t) { return one; }, limits)[0];
  }

  [[nodiscard]] std::vector<probability<T>> reliability_in_each(const std::vector<failure_case<T>>& cases,
                                                                const options& limits = {}) const {
    return reliability_in_each(cases.size(), [&](std::size_t i) { return cases[i]; }, limits);
  }

  /// For more cases than are to be held at once.
  [[nodiscard]] std::vector<probability<T>> reliability_in_each(std::size_t count, const case_source& cases,
                                                                const options& limits = {}) const;

  [[nodiscard]] service_result<T> service(const failure_case<T>& one = {}, const options& limits = {}) const {
    return std::move(service_in_each({one}, limits)[0]);
  }

  [[nodiscard]] std::vector<service_result<T>> service_in_each(const std::vector<failure_case<T>>& cases,
                                                               const options& limits = {}) const {
    std::vector<service_result<T>> all;
    service_in_each(
        cases.size(), [&](std::size_t i) { return cases[i]; },
        [&](std::size_t, service_result<T> found) { all.push_back(std::move(found)); }, limits);
    return all;
  }

  /// For more cases or results than are to be held at once.
  void service_in_each(std::size_t count, const case_source& cases, const service_sink& take,
                       const options& limits = {}) const;

 private:
  using chances = std::vector<probability<T>>;

  struct shared {
    shared(network_model<T> whole, question wanted, std::size_t count)
        : model(std::move(whole)), asked(std::move(wanted)), expected_cases(count) {}

    network_model<T> model;
    question asked;
    std::size_t expected_cases;
    std::mutex mutex;
    std::optional<detail::standing_plan<T, detail::exact_plan>> of_whole;
    std::optional<detail::standing_plan<T, detail::service_plan>> of_each_node;
  };

  /// So many cases are held at a time.
  static std::size_t batch_for(const detail::question_shape& asked, std::size_t threads) {
    return detail::double_lanes::count * threads * (1 + 10'000 / asked.element_count());
  }

  [[nodiscard]] chances given_in(const failure_case<T>& one, std::size_t number, std::size_t count,
                                 const detail::question_shape& asked) const {
    try {
      return detail::given_in(one, model(), asked);
    } catch (const input_error& problem) {
      if (count == 1) throw;
      detail::reject("case ", number, ": ", problem.what());
    }
  }

  std::shared_ptr<shared> shared_;
};

template <any_model Model>
prepared_network(const Model&, const question& = {}, std::size_t = 0) -> prepared_network<number_type<Model>>;

template <field T>
std::vector<probability<T>> prepared_network<T>::reliability_in_each(std::size_t count,
                                                                     const case_source& cases,
                                                                     const options& limits) const {
  using namespace detail;
  supervisor guard(limits);
  if (const std::scoped_lock lock(shared_->mutex); !shared_->of_whole)
    shared_->of_whole.emplace(pose_for_whole(with_some_chances(model()), shared_->asked));
  const question_shape& asked = shared_->of_whole->shape();
  const std::size_t scenarios = asked.scenario_count();
  std::vector<probability<T>> values;
  while (values.size() < count) {
    std::vector<chances> batch(
        std::min(count - values.size(), count == 1 ? 1 : batch_for(asked, guard.threads())));
    for (std::size_t i = 0; i < batch.size(); ++i)
      batch[i] = given_in(cases(values.size() + i), values.size() + i, count, asked);
    const auto plan = shared_->of_whole->for_cases(batch, [&](const question_shape& simpler) {
      return plan_many_questions(simpler, batch[0], std::max(count, shared_->expected_cases) * scenarios,
                                 guard);
    });
    const std::vector<probability<T>> found = evaluate_each<T>(
        *plan, batch.size() * scenarios, guard,
        [&](std::size_t i) { return asked.chances_in(i % scenarios, batch[i / scenarios]); });
    for (std::size_t i = 0; i < batch.size(); ++i)
      values.push_back(mean_over_scenarios<T>(asked, batch[i], {&found[i * scenarios], scenarios}));
  }
  return values;
}

template <field T>
void prepared_network<T>::service_in_each(std::size_t count, const case_source& cases,
                                          const service_sink& take, const options& limits) const {
  using namespace detail;
  supervisor guard(limits);
  if (const std::scoped_lock lock(shared_->mutex); !shared_->of_each_node)
    shared_->of_each_node.emplace(pose_for_each_node(with_some_chances(model()), shared_->asked));
  const question_shape& asked = shared_->of_each_node->shape();
  const std::size_t n = asked.g.vertex_count();
  for (std::size_t first = 0; first < count;) {
    std::vector<chances> batch(std::min(count - first, count == 1 ? 1 : batch_for(asked, guard.threads())));
    std::vector<std::vector<outage_parts<T>>> parts(batch.size(),
                                                    std::vector<outage_parts<T>>(model().devices ? n : 0));
    for (std::size_t i = 0; i < batch.size(); ++i) {
      const failure_case<T> one = cases(first + i);
      batch[i] = given_in(one, first + i, count, asked);
      if (has_switching(model()))
        parts[i] = switching_of(model_in(one, model()), shared_->asked, guard).nodes;
    }
    const auto plan = shared_->of_each_node->for_cases(batch, [&](const question_shape& simpler) {
      constexpr double replayed_share = 0.1;  // of the time of a pass that finds its states
      const auto expected = static_cast<double>(std::max(count, shared_->expected_cases));
      return plan_many_services(simpler, pass_cost<T> * (1 + replayed_share * expected), guard);
    });
    serve_each<T>(*plan, batch, n, guard, [&](std::size_t i, const probability<T>* nodes) {
      service_result<T> found{{nodes, nodes + n}, plan->width(), std::move(parts[i])};
      for (vertex_id v = 0; v < found.parts.size(); ++v) add_switching(found.nodes[v], found.parts[v]);
      take(first + i, std::move(found));
    });
    first += batch.size();
  }
}

#ifdef NETREL_COMPILED
extern template class prepared_network<double>;
#endif

}  // namespace netrel
