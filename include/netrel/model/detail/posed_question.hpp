#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <netrel/core/detail/extended.hpp>
#include <netrel/graph/graph.hpp>

namespace netrel::detail {

/// Which vertices do the sources reach? This holds all of the model and the question but their numbers.
///
/// The elements are the links, the nodes, the risks, and one that never fails, for what a method adds. With
/// exclusive risks there is a last one, which is up while none of them strikes.
struct question_shape {
  graph<> g;
  buffer<bool> source;
  buffer<bool> needed{};    ///< all of these must be served. If it is empty, each vertex is asked about.
  buffer<bool> can_fail{};  ///< for each element
  std::vector<buffer<std::uint32_t>> risks{};  ///< the members of each, as elements, ascending
  std::size_t exclusive_risks = 0;             ///< of the first so many, at most one strikes
  std::size_t own_risks = 0;  ///< the first so many are the model's, and the rest are sections
  bool models_nodes = false;  ///< whether a measure of each element includes the nodes
  /// With devices, for each link and node: the element that fails for its whole section.
  buffer<std::uint32_t> carrier{};

  [[nodiscard]] std::uint32_t node_element(vertex_id v) const {
    return static_cast<std::uint32_t>(g.edge_count() + v);
  }
  [[nodiscard]] std::uint32_t risk_element(std::size_t risk) const {
    return static_cast<std::uint32_t>(g.edge_count() + g.vertex_count() + risk);
  }
  [[nodiscard]] std::uint32_t perfect_element() const { return risk_element(risks.size()); }
  [[nodiscard]] std::size_t element_count() const {
    return std::size_t{perfect_element()} + (exclusive_risks > 0 ? 2 : 1);
  }
  /// The links, nodes and risks of the model come first.
  [[nodiscard]] std::uint32_t own_elements() const { return risk_element(own_risks); }
  [[nodiscard]] bool is_exclusive(std::uint32_t e) const {
    return e >= risk_element(0) && e < risk_element(exclusive_risks);
  }
  [[nodiscard]] std::uint32_t carrier_of(std::uint32_t e) const {
    return e < carrier.size() ? carrier[e] : e;
  }

  /// Whether each scenario is one of independent elements and two-way links, which every engine takes.
  [[nodiscard]] bool is_plain() const { return !g.has_one_way_edges() && risks.size() == exclusive_risks; }

  /// Exclusive risks are answered one by one, and then the case of none. Otherwise there is just one
  /// scenario.
  [[nodiscard]] std::size_t scenario_count() const { return exclusive_risks + 1; }

  template <ring T>
  [[nodiscard]] T weight_of(std::size_t scenario, const std::vector<probability<T>>& given) const {
    if (exclusive_risks == 0) return T(1);
    return scenario < exclusive_risks ? given[risk_element(scenario)].down : given.back().up;
  }

  template <ring T>
  [[nodiscard]] std::vector<probability<T>> chances_in(std::size_t scenario,
                                                       std::vector<probability<T>> given) const {
    if (scenario < exclusive_risks) {
      for (const std::uint32_t e : risks[scenario]) given[e] = impossible<T>();
    }
    return given;
  }

  /// For a measure of each element, which asks what would happen if it did.
  void let_all_fail() {
    for (std::uint32_t e = 0; e < own_elements(); ++e) {
      if (models_nodes || e < g.edge_count() || e >= risk_element(0)) can_fail[carrier_of(e)] = true;
    }
  }
};

/// A section is up while all of its members are. Those get their chances `alone`, and the other elements, up
/// to `count`, as they are `given`.
template <ring T>
std::vector<probability<T>> weighed_by_section(std::span<const probability<T>> alone,
                                               const buffer<std::uint32_t>& carrier,
                                               std::vector<probability<T>> given, std::size_t count) {
  given.resize(count);
  std::vector<probability<working_t<T>>> sections(count);
  for (std::size_t e = 0; e < alone.size(); ++e) {
    given[e] = {};
    if (!is_known_zero(alone[e].down))
      sections[carrier[e]] = both(sections[carrier[e]], to_working(alone[e]));
  }
  for (const std::uint32_t e : carrier) given[e] = narrow<T>(sections[e]);
  return given;
}

/// A question with the chance of each element.
template <ring T>
struct posed_question : question_shape {
  std::vector<probability<T>> given{};
  T doubt_of_calm = T(0);               ///< the most that rounding has changed it
  std::vector<probability<T>> alone{};  ///< with devices: the chance of each link and node by itself

  /// As the model has it.
  [[nodiscard]] const probability<T>& own_chance(std::size_t e) const {
    return e < alone.size() ? alone[e] : given[e];
  }

  /// That none of the exclusive risks strikes.
  [[nodiscard]] const T& calm() const { return given.back().up; }

  void weigh_sections() { given = weighed_by_section<T>(alone, carrier, given, given.size()); }

  /// For each link and node, the chance that the rest of its section is up. Only then does it matter.
  [[nodiscard]] std::vector<T> rest_of_sections() const {
    std::vector<T> rest(alone.size(), T(1));
    for (const bool is_forward : {true, false}) {
      std::vector<T> so_far(given.size(), T(1));
      for (std::size_t i = 0; i < alone.size(); ++i) {
        const std::size_t e = is_forward ? i : alone.size() - 1 - i;
        rest[e] *= so_far[carrier[e]];
        so_far[carrier[e]] *= alone[e].up;
      }
    }
    return rest;
  }

  /// From how much worse each element makes a measure when it is down than when it is up: the same for the
  /// model's own elements.
  [[nodiscard]] std::vector<T> own_stakes(const std::vector<T>& stakes) const {
    std::vector<T> own = alone.empty() ? std::vector<T>() : rest_of_sections();
    for (std::size_t e = 0; e < own.size(); ++e) own[e] *= stakes[carrier[e]];
    own.insert(own.end(), stakes.begin() + std::ssize(own), stakes.begin() + own_elements());
    return own;
  }

  /// The model's element never fails. An exclusive risk leaves its chance to the case of none.
  void make_perfect(std::uint32_t e) {
    if (e < alone.size()) {
      alone[e] = {};
      return weigh_sections();
    }
    const T chance = std::exchange(given[e], {}).down;
    if (!is_exclusive(e)) return;
    given.back() = sides<T>(calm() + chance, T(0));
    for (std::size_t r = 0; r < exclusive_risks; ++r) given.back().down += given[risk_element(r)].down;
  }

  [[nodiscard]] T weight_of(std::size_t scenario) const { return question_shape::weight_of(scenario, given); }
  [[nodiscard]] std::vector<probability<T>> chances_in(std::size_t scenario) const {
    return question_shape::chances_in(scenario, given);
  }

  /// From the `own_stakes`: how much worse each makes the measure when it is down than on average.
  [[nodiscard]] std::vector<T> rises_when_down(const std::vector<T>& stakes) const {
    std::vector<T> rises;
    rises.reserve(stakes.size());
    for (std::uint32_t e = 0; e < stakes.size(); ++e) rises.push_back(T(stakes[e] * own_chance(e).up));
    // While an exclusive risk strikes, those before it and those after it do not.
    T before(0);
    T after(0);
    for (std::size_t r = 0; r < exclusive_risks; ++r) {
      const std::uint32_t first = risk_element(r);
      const std::uint32_t last = risk_element(exclusive_risks - 1 - r);
      rises[first] = rises[first] - before;
      rises[last] = rises[last] - after;
      before += T(given[first].down * stakes[first]);
      after += T(given[last].down * stakes[last]);
    }
    return rises;
  }
};

/// The chance that no exclusive risk strikes may be a difference, and then has the error of all that it
/// subtracts.
struct calm_rounding {
  double relative = 0;
  double absolute = 0;  ///< in its place, where hardly any chance is left
};

inline calm_rounding rounding_of_calm(const posed_question<double>& asked) {
  const double error = asked.doubt_of_calm;
  if (error == 0) return {};
  return error < 1e-9 * asked.calm() ? calm_rounding{2 * error / asked.calm(), 0}
                                     : calm_rounding{0, 2 * error};
}

/// Deals a list by element to the result's `links`, `nodes` and `risks`.
template <class Result, std::copyable Item>
  requires requires(Result result, Item item) { result.risks.push_back(item); }
Result by_kind(Result result, const question_shape& asked, const std::vector<Item>& items) {
  const auto at = [&](std::uint32_t e) { return items.begin() + static_cast<std::ptrdiff_t>(e); };
  result.links.assign(at(0), at(asked.node_element(0)));
  if (asked.models_nodes) result.nodes.assign(at(asked.node_element(0)), at(asked.risk_element(0)));
  result.risks.assign(at(asked.risk_element(0)), at(asked.own_elements()));
  return result;
}

}  // namespace netrel::detail
