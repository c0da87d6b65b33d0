#pragma once

#include <functional>
#include <map>
#include <optional>
#include <vector>

#include <netrel/rules/detail/loss_types.hpp>
#include <netrel/rules/rule.hpp>

#include "support/bounds.hpp"
#include "support/whole_model.hpp"

namespace netrel::test {

/// What enumeration finds of a loss.
struct loss_truth {
  probability<rational> chance = probability<rational>::from_sides(0, 0);
  rational mean;
};

/// A mixed case with lengths, capacities and units. All amounts are in tenths, so that ties are common and no
/// `double` holds them. The elements are the links, the nodes, the risks and the units.
struct limited_case : mixed_case {
  /// In tenths, from the set of elements that are down by themselves.
  using loss_function = std::function<int(std::uint64_t)>;

  std::vector<int> lengths, needs;
  std::vector<std::optional<int>> link_limits, source_limits;
  std::vector<supply_unit<rational>> units;

  explicit limited_case(unsigned seed, bool has_units) : mixed_case(seed, has_units ? 6 : 8) {
    std::mt19937 random(seed + 3);
    const auto below = [&](unsigned bound) { return static_cast<int>(random() % bound); };
    const auto limit = [&](unsigned bound) {
      return seed % 9 == 4 || below(4) == 0 ? std::nullopt : std::optional(below(bound));
    };
    while (lengths.size() < links.size()) {
      lengths.push_back(below(5));
      link_limits.push_back(limit(9));
    }
    while (needs.size() < nodes.size()) {
      needs.push_back(below(2) * below(5));
      source_limits.push_back(limit(12));
    }
    for (int i = has_units && seed % 9 != 4 ? below(5) : 0; i > 0; --i) {
      const auto node = static_cast<vertex_id>(random() % g.vertex_count());
      const supply_unit<rational> fresh{node, rational(below(6), 10), down(rational(below(4), 7))};
      units.push_back(units.empty() || below(2) == 0 ? fresh : units.back());
    }
  }

  template <class T>
  [[nodiscard]] network_model<T> whole() const {
    const auto tenths = [](int count) { return T(T(count) / T(10)); };
    const auto limit = [&](std::optional<int> count) {
      return count ? std::optional(tenths(*count)) : std::nullopt;
    };
    network_model<T> all = make_model(g, model<T>());
    all.sources = starts;
    for (const int length : lengths) all.link_lengths.push_back(tenths(length));
    for (const int need : needs) all.demands.push_back(tenths(need));
    for (const std::optional<int>& own : link_limits) all.link_capacities.push_back(limit(own));
    for (const std::optional<int>& own : source_limits) all.source_capacities.push_back(limit(own));
    for (const supply_unit<rational>& unit : units)
      all.units.push_back({unit.node, tenths(size_of_unit(unit)), probability_cast<T>(unit.chance)});
    return all;
  }

  [[nodiscard]] std::size_t first_unit() const { return first_risk() + risks.size(); }

  /// With what the risks and the nodes take down.
  [[nodiscard]] std::uint64_t all_down(std::uint64_t failed) const {
    for (std::size_t r = 0; r < risks.size(); ++r) {
      if (!has(failed, first_risk() + r)) continue;
      for (const edge_id id : risks[r].links) failed |= subsets(id);
      for (const vertex_id v : risks[r].nodes) failed |= subsets(links.size() + v);
    }
    const auto is_down = [&](vertex_id v) { return has(failed, links.size() + v); };
    for (edge_id id = 0; id < links.size(); ++id)
      failed |= is_down(g.edges()[id].u) || is_down(g.edges()[id].v) ? subsets(id) : 0;
    for (std::size_t i = 0; i < units.size(); ++i)
      failed |= is_down(units[i].node) ? subsets(first_unit() + i) : 0;
    return failed;
  }

  [[nodiscard]] std::uint64_t down_in(const network_state& state) const {
    std::uint64_t set = 0;
    for (edge_id id = 0; id < links.size(); ++id) set |= state.link_is_up(id) ? 0 : subsets(id);
    for (vertex_id v = 0; v < nodes.size(); ++v) set |= state.node_is_up(v) ? 0 : subsets(links.size() + v);
    for (std::size_t r = 0; r < risks.size(); ++r)
      set |= state.risk_strikes(r) ? subsets(first_risk() + r) : 0;
    for (std::size_t i = 0; i < units.size(); ++i) set |= state.unit_is_up(i) ? 0 : subsets(first_unit() + i);
    return set;
  }

  /// By the max-flow min-cut theorem: the most that any set of nodes needs beyond what it can get.
  [[nodiscard]] int shortfall_without(std::uint64_t failed) const {
    constexpr int unlimited = 1000;
    failed = all_down(failed);
    std::vector<int> lacks = needs;
    for (vertex_id v = 0; v < nodes.size(); ++v) {
      const bool has_units =
          std::any_of(units.begin(), units.end(), [&](const auto& u) { return u.node == v; });
      if (std::count(starts.begin(), starts.end(), v) > 0 && !has(failed, links.size() + v))
        lacks[v] -= source_limits[v].value_or(has_units ? 0 : unlimited);
    }
    for (std::size_t i = 0; i < units.size(); ++i)
      lacks[units[i].node] -= has(failed, first_unit() + i) ? 0 : size_of_unit(units[i]);
    int most = 0;
    for (std::uint64_t set = 1; set < subsets(nodes.size()); ++set) {
      int sum = 0;
      for (vertex_id v = 0; v < nodes.size(); ++v) sum += has(set, v) ? lacks[v] : 0;
      for (edge_id id = 0; id < links.size() && sum > most; ++id) {
        const auto [u, v] = g.edges()[id];
        if (!has(failed, id) && has(set, u) != has(set, v) && (has(set, v) || !g.is_one_way(id)))
          sum -= link_limits[id].value_or(unlimited);
      }
      most = std::max(most, sum);
    }
    return most;
  }

  /// By Bellman and Ford, with one round for each hop.
  [[nodiscard]] bool reaches_within(std::uint64_t failed, std::size_t hops, int longest) const {
    failed = all_down(failed);
    std::vector<int> distance(nodes.size(), longest + 1);
    for (const vertex_id s : starts) distance[s] = has(failed, links.size() + s) ? longest + 1 : 0;
    for (std::size_t round = 0; round < hops; ++round) {
      const std::vector<int> before = distance;
      for (edge_id id = 0; id < links.size(); ++id) {
        const auto [u, v] = g.edges()[id];
        if (!has(failed, id)) distance[v] = std::min(distance[v], before[u] + lengths[id]);
        if (!has(failed, id) && !g.is_one_way(id))
          distance[u] = std::min(distance[u], before[v] + lengths[id]);
      }
    }
    const std::vector<vertex_id> wanted = chosen.in(g);
    return std::all_of(wanted.begin(), wanted.end(), [&](vertex_id v) { return distance[v] <= longest; });
  }

  /// Perhaps with one element that never fails.
  [[nodiscard]] loss_truth truth_of(const loss_function& loss, std::size_t perfect = SIZE_MAX) const {
    std::vector<probability<rational>> all = every_chance();
    if (perfect < all.size()) all[perfect] = {};
    std::map<int, rational> by_loss;
    const std::function<void(std::size_t, std::uint64_t, const rational&)> visit =
        [&](std::size_t e, std::uint64_t failed, const rational& chance) {
          if (chance == 0) return;
          if (e == all.size()) {
            by_loss[loss(failed)] += chance;
          } else if (exclusive && e >= first_risk() && e < first_unit()) {
            rational none_strikes = 1;
            for (; e < first_unit(); none_strikes -= all[e++].down)
              visit(first_unit(), failed | subsets(e), chance * all[e].down);
            visit(e, failed, chance * none_strikes);
          } else {
            visit(e + 1, failed, chance * all[e].up);
            visit(e + 1, failed | subsets(e), chance * all[e].down);
          }
        };
    visit(0, 0, 1);
    loss_truth found;
    for (const auto& [tenths, chance] : by_loss) {
      (tenths == 0 ? found.chance.up : found.chance.down) += chance;
      found.mean += chance * tenths / 10;
    }
    return found;
  }

  [[nodiscard]] std::vector<probability<rational>> every_chance() const {
    std::vector<probability<rational>> all = all_elements();
    for (const supply_unit<rational>& unit : units) all.push_back(unit.chance);
    return all;
  }

 private:
  static int size_of_unit(const supply_unit<rational>& unit) {
    return rational(unit.capacity * 10).convert_to<int>();
  }
};

template <class T>
std::vector<T> in_one_list(const avoidable_losses<T>& found) {
  std::vector<T> all;
  for (const std::vector<T>* some : {&found.links, &found.nodes, &found.risks, &found.units})
    all.insert(all.end(), some->begin(), some->end());
  return all;
}

inline bool holds(const loss_enclosure& found, const loss_truth& truth) {
  return contains(found, truth.chance) && rational(found.expected_loss_lower) <= truth.mean &&
         truth.mean <= rational(found.expected_loss_upper);
}

/// Two nodes with so many links between them.
inline network_model<> bundle(std::size_t links, double each_down) {
  graph<> g(2);
  while (g.edge_count() < links) g.add_edge(0, 1);
  return make_model(g, down(each_down));
}

/// The chance that so many of n are down.
inline rational binomial_chance(unsigned n, unsigned failed, const rational& q) {
  rational chance = 1;
  for (unsigned i = 0; i < n; ++i) chance *= i < failed ? rational(q * (n - i) / (i + 1)) : rational(1 - q);
  return chance;
}

}  // namespace netrel::test
