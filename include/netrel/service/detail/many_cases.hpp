#pragma once

#include <algorithm>
#include <memory>
#include <span>
#include <vector>

#include <netrel/engine/joins/recorded_routes.hpp>
#include <netrel/engine/joins/served_nodes.hpp>
#include <netrel/engine/plan/question_plan.hpp>
#include <netrel/engine/residues/many_models.hpp>

namespace netrel::detail {

/// For so many evaluations at about the `first` chances. Where failures are rare, a plan that leaves out
/// unlikely states in each may beat any that shares its states among them.
template <ring T>
exact_plan plan_many_questions(const question_shape& asked, const std::vector<probability<T>>& first,
                               std::size_t count, supervisor& guard) {
  plan_purpose purpose = purpose_of<T>(count, asked.g.edge_count());
  if constexpr (std::same_as<T, double>) {
    supervisor quiet = guard.share(1);
    const plan_purpose once = purpose_of(first, asked.g.edge_count());
    exact_plan alone = plan_question(asked, once, quiet);
    if (alone.leaves_out_states()) {
      const double all = alone.nanoseconds() * static_cast<double>(count);
      purpose.most_nanoseconds = std::min(all / 20, long_search);
      exact_plan shared = plan_question(asked, purpose, quiet);
      const bool is_shared = shared.nanoseconds() * purpose.evaluations < all;
      guard.announce(is_shared ? forecast(shared.arithmetic, shared.kernels, purpose.evaluations)
                               : forecast(alone.arithmetic, alone.kernels, static_cast<double>(count)));
      return std::move(is_shared ? shared : alone);
    }
  }
  return plan_question(asked, purpose, guard);
}

/// With a record of its joins, if that fits in an eighth of the memory.
template <on_demand = void>
service_plan plan_many_services(const question_shape& asked, double evaluations, supervisor& guard) {
  service_plan plan = plan_exact_service(asked, evaluations, guard);
  constexpr double bytes_for_a_pair = 50;
  if (!plan.joins.is_possible() || !guard.fits(8 * bytes_for_a_pair * plan.joins.pairs)) return plan;
  const std::optional<limit_error> reached =
      limit_met_by([&] { plan.joins.record = std::make_shared<recorded_routes<>>(plan.joins, guard); });
  if (reached && reached->cause() != limit::memory) throw limit_error(*reached);
  return plan;
}
NETREL_DETAIL_PRECOMPILED(plan_many_services<>);

/// One case in each lane. `found` gets the first `count` vertices of one after another.
template <on_demand = void>
void serve_in_lanes(const service_plan& plan, std::span<const std::vector<probability<double>>> cases,
                    std::size_t count, probability<double>* found, supervisor& guard) {
  buffer<weights<double_lanes>> elements(cases[0].size(), {double_lanes(1), double_lanes(0)});
  for (std::size_t e = 0; e < elements.size(); ++e) {
    for (std::size_t i = 0; i < cases.size(); ++i) {
      elements[e].up.lane[i] = cases[i][e].up;
      elements[e].down.lane[i] = cases[i][e].down;
    }
  }
  const service_masses<double_lanes> masses =
      pass_there_and_back<double_lanes>(plan, {}, elements, {}, guard);
  for (std::size_t i = 0; i < cases.size(); ++i) {
    for (std::size_t v = 0; v < count; ++v)
      *found++ = normalised<double>({masses.nodes[v].up.lane[i], masses.nodes[v].down.lane[i]});
  }
}
NETREL_DETAIL_PRECOMPILED(serve_in_lanes<>);

/// Groups of cases run side by side. One that needs much memory takes all threads and ranks itself.
template <field T>
void serve_each(const service_plan& plan, std::span<const std::vector<probability<T>>> cases,
                std::size_t count, supervisor& guard,
                function_ref<void(std::size_t, const probability<T>*)> take) {
  double states = 0;
  for (const join_step& step : plan.joins.steps) states += step.states;
  constexpr double numbers_for_a_state = 6;
  const double bytes =
      bytes_of_number<T> * numbers_for_a_state * (states + static_cast<double>(cases[0].size()));
  const bool has_lanes =
      std::same_as<T, double> && cases.size() > 2 && guard.fits(4 * double_lanes::count * bytes);
  const std::size_t group = has_lanes ? double_lanes::count : 1;
  const auto cases_of = [&](std::size_t i) {
    return cases.subspan(i * group, std::min(group, cases.size() - i * group));
  };
  const auto serve = [&](std::size_t i, probability<T>* found, supervisor& own) {
    if constexpr (std::same_as<T, double>) {
      if (has_lanes) return serve_in_lanes(plan, cases_of(i), count, found, own);
    }
    const std::vector<probability<T>> nodes = served_nodes(plan, count, cases[i], own);
    std::copy(nodes.begin(), nodes.end(), found);
  };
  const auto take_group = [&](std::size_t i, probability<T>* found) {
    for (std::size_t k = 0; k < cases_of(i).size(); ++k) take(i * group + k, found + k * count);
  };
  const std::size_t groups = (cases.size() + group - 1) / group;
  if (groups > 1 && guard.fits(4 * static_cast<double>(group) * bytes))
    return for_each_result<probability<T>>(
        {"serving in each case", groups, group * count, static_cast<double>(group) * bytes}, guard, serve,
        take_group);
  std::vector<probability<T>> found(group * count);
  for (std::size_t i = 0; i < groups; ++i) {
    serve(i, found.data(), guard);
    take_group(i, found.data());
  }
}

}  // namespace netrel::detail
