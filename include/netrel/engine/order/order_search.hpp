#pragma once

#include <algorithm>
#include <array>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/engine/order/beam_search.hpp>
#include <netrel/engine/order/find_order.hpp>
#include <netrel/graph/detail/disjoint_sets.hpp>

namespace netrel::detail {

template <on_demand>
vertex_order search_order(const adjacency& arcs, const problem& kernel, bool circular, vertex_order best,
                          const search_economy& economy, supervisor& guard) {
  constexpr double fair_share = 0.6;
  constexpr std::size_t attempts = 4;
  constexpr std::array<std::array<double, 2>, 5> styles{
      {{1.45, 0.3}, {1.2, 0}, {1.2, 0.03}, {1, 0}, {1.3, 0.01}}};
  const auto n = static_cast<double>(arcs.vertex_count());
  const auto budget = [&] {
    if (economy.must_succeed && best.vertices.empty()) return HUGE_VAL;
    const double sweep = std::min(best.work, economy.work_bound) * economy.nanoseconds_per_state;
    const double most = std::min(economy.most_nanoseconds, economy.is_exact && sweep > 6e14 ? 3e8 : 2e10);
    return guard.time_to_search(std::min(fair_share * sweep, most)) / nanoseconds::search_arc;
  };
  const auto can_afford_a_round = [&] {
    return budget() - best.effort > 50 * attempts * n &&
           best.effort < std::max(budget() / 5, 4 * best.effort_at_last_gain);
  };
  if (!can_afford_a_round()) return best;

  const auto fresh = [&] {
    return beam_search(arcs, kernel.terminal, work_model(kernel, circular), circular);
  };
  std::array<beam_search, attempts> searches{fresh(), fresh(), fresh(), fresh()};
  buffer<vertex_id> terminals;
  for (vertex_id v = 0; v < arcs.vertex_count(); ++v) {
    if (kernel.terminal[v]) terminals.push_back(v);
  }
  buffer<vertex_id> orders(attempts * arcs.vertex_count());
  random_source random(1);
  const double widest_beam = std::max(1.0, std::min(5e3, 2e6 / n));  // its history takes memory
  // For a planar sweep with terminals the start matters more than the beam, so it gets more rounds.
  const bool tries_many_starts = circular && !kernel.is_all_terminal();
  const double widening = tries_many_starts ? 1.2 : 1.4;
  const double first_beam = tries_many_starts ? 3 : 2;
  for (std::size_t round = 0; can_afford_a_round(); ++round) {
    const vertex_id terminal = terminals[random.below(terminals.size())];
    const auto anywhere = static_cast<vertex_id>(random.below(arcs.vertex_count()));
    if (round < best.rounds) continue;
    ++best.rounds;
    guard.check();
    const double beam_width = std::min(first_beam * std::pow(widening, round), widest_beam);
    const double expected = std::min(best.work, economy.work_bound) * economy.nanoseconds_per_state * 1e-9;
    guard.tell("searching for an order", best.effort / budget(),
               economy.is_exact && expected < HUGE_VAL ? expected : 0);
    const vertex_id rim = farthest_from(arcs, anywhere);
    const bool known = !best.vertices.empty();
    const std::array<vertex_id, attempts> starts{known ? best.vertices[0] : farthest_from(arcs, rim),
                                                 known ? best.vertices.back() : rim, terminal, rim};
    std::array<std::array<double, 2>, attempts> work_and_effort{};
    const double effort_limit = budget() - best.effort;
    guard.spread(attempts, work_and_effort.data(), 2 * sizeof(double), [&](std::size_t i, unsigned) {
      const auto [penalty, hindsight] = styles[(round + i) % styles.size()];
      const vertex_order found =
          searches[i].run({starts[i], static_cast<std::size_t>(beam_width), penalty, hindsight,
                           std::min(best.work, economy.work_bound), effort_limit / 2,
                           std::uint64_t{round * attempts + i} << 32},
                          guard);
      std::copy(found.vertices.begin(), found.vertices.end(), &orders[i * arcs.vertex_count()]);
      work_and_effort[i] = {found.work, searches[i].effort()};
    });
    if (guard.ranks() != nullptr)
      guard.ranks()->share_results(orders.data(), attempts, arcs.vertex_count() * sizeof(vertex_id));
    for (std::size_t i = 0; i < attempts; ++i) {
      const auto [work, effort] = work_and_effort[i];
      best.effort += effort + 4 * n;
      guard.spend((effort + 4 * n) * nanoseconds::search_arc);
      if (work < 0.9 * best.work) best.effort_at_last_gain = best.effort;
      if (!(work < best.work)) continue;
      best.work = work;
      best.vertices.resize(arcs.vertex_count());
      std::copy_n(&orders[i * arcs.vertex_count()], arcs.vertex_count(), best.vertices.begin());
    }
  }
  return best;
}

template <on_demand>
vertex_order greedy_order(const problem& p, const adjacency& arcs) {
  work_model model(p);
  const vertex_id start = farthest_from(arcs, p.first_terminal());
  // Where many vertices hang on a few hubs, as leaves do on spines, each comes and goes while those stay.
  const std::size_t hub_degree = 2 * arcs.arc_count() / arcs.vertex_count() + 1;
  std::size_t hubs = 0;
  for (vertex_id v = 0; v < arcs.vertex_count(); ++v) hubs += arcs[v].size() >= hub_degree ? 1 : 0;
  vertex_order best;
  for (int attempt = 0; attempt < (hubs > 0 && hubs <= 32 ? 2 : 1); ++attempt) {
    vertex_order found =
        greedy_search(arcs, p.terminal, model, attempt == 0 ? SIZE_MAX : hub_degree).from(start);
    if (attempt == 0 || found.work < best.work) best = std::move(found);
  }
  return best;
}

template <on_demand>
vertex_order find_order(const problem& p, const adjacency& arcs, double nanoseconds_per_state,
                        double most_nanoseconds, supervisor& guard) {
  vertex_order order = greedy_order(p, arcs);
  if (disjoint_sets(p.structure).count() > 1) return order;
  const search_economy economy{nanoseconds_per_state, most_nanoseconds};
  return search_order(arcs, p, false, std::move(order), economy, guard);
}

}  // namespace netrel::detail
