#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <netrel/bounds/enclosure.hpp>
#include <netrel/bounds/harary_bounds.hpp>
#include <netrel/design/detail/circulant_classes.hpp>

namespace netrel {

/// Which reliability must meet the target.
enum class requirement { all_terminal, worst_pair };

/// A topology that provably meets its target.
struct topology_design {
  graph<> topology;
  std::size_t degree = 0;
  std::vector<std::size_t> jumps{};  ///< of a circulant; empty for a Harary graph
  probability<double> guaranteed{};  ///< a lower bound on the required reliability
  std::string evidence{};            ///< where that bound comes from
  bool proved_fewest_in_families =
      true;  ///< every Harary graph and circulant of a lower degree was shown to fail
};

namespace detail {

/// Tries each degree in turn: by the cheap formulas first, and then by enclosures.
template <on_demand = void>
class topology_search {
 public:
  topology_search(std::size_t n, const probability<double>& link, const probability<double>& target,
                  requirement need, const options& limits)
      : n_(n), link_(link), target_(target), pair_(need == requirement::worst_pair), guard_(limits) {}

  std::optional<topology_design> run() {
    for (std::size_t degree = 1; degree < n_; ++degree) {
      guard_.report("trying degrees", as_real(degree) / as_real(n_));
      if (isolation_rules_out(degree)) continue;
      const bool proved_so_far = all_refuted_;
      std::optional<topology_design> found = try_harary(degree);
      if (!found && degree > 2 && n_ * degree % 2 == 0) found = try_circulants(degree);
      if (!found) continue;
      found->proved_fewest_in_families = proved_so_far;
      return found;
    }
    if (all_refuted_) return std::nullopt;
    throw limit_error(
        limit::size,
        "design_topology: no topology could be proved to meet the target, and not all were shown to miss it");
  }

 private:
  // The target was rounded too, so a bound that is within one rounding of it decides nothing.
  [[nodiscard]] bool meets(const probability<double>& lower) const {
    return !less_reliable(lower, rounded_link(target_, true));
  }
  [[nodiscard]] bool misses(const probability<double>& upper) const {
    return less_reliable(upper, rounded_link(target_, false));
  }

  /// Some of the vertices of this degree are isolated, by Bonferroni's inequality for the best number of
  /// them.
  [[nodiscard]] bool isolation_rules_out(std::size_t degree) const {
    const extended q = better_link(link_).down;
    const double of_this_degree = as_real(pair_ || degree == 1 ? 2 : n_ - n_ * degree % 2);
    const double count = std::min(of_this_degree, std::floor(1 + std::pow(link_.down, 1 - as_real(degree))));
    const extended some =
        extended(count) * power(q, degree) - extended(count * (count - 1) / 2) * power(q, 2 * degree - 1);
    return misses(down_at_least<double>(some).upper);
  }

  std::optional<topology_design> try_harary(std::size_t degree) {
    using enum harary_formula;
    topology_design design{harary_graph(n_, degree), degree};
    const std::vector<std::pair<harary_formula, const char*>> formulas{
        {pair_ ? pair_sum : all_terminal_sum, "the sum over the Harary graph's cuts"},
        {pair_paths, "disjoint paths in the Harary graph"}};
    for (const auto& [formula, name] : formulas) {
      if (degree == 1 || (formula == pair_paths && !pair_)) break;
      design.guaranteed = harary_bounds(n_, degree, link_, formula).lower;
      design.evidence = name;
      if (meets(design.guaranteed)) return design;
    }
    return by_enclosure(std::move(design));
  }

  std::optional<topology_design> try_circulants(std::size_t degree) {
    std::optional<topology_design> found;
    std::size_t tries_left = std::max<std::size_t>(4, 2000 / n_);
    const bool tried_all = for_each_circulant(n_, degree, guard_, [&](const std::vector<std::size_t>& jumps) {
      if (jumps == harary_jumps(n_, degree)) return true;
      if (tries_left-- == 0) return false;
      found = by_enclosure({circulant_graph(n_, jumps), degree, jumps});
      return !found;
    });
    all_refuted_ = all_refuted_ && tried_all;
    return found;
  }

  /// Narrows the interval only as far as it takes to decide.
  reliability_bounds<double> enclose(const graph<>& g, const terminals& chosen) {
    constexpr std::size_t most_states = 20'000;
    enclosure bounds;
    for (const double tolerance : {0.3, 1e-3, 1e-11}) {
      bounds = enclose_reliability(g, link_, chosen, {tolerance, most_states, guard_.remaining()});
      guard_.check();
      if (meets(bounds.lower) || misses(bounds.upper) || !bounds.converged) break;
    }
    return {bounds.lower, bounds.upper};
  }

  /// One pair of each kind, the farthest on the circle first.
  [[nodiscard]] std::vector<terminals> pairs_to_check(std::size_t degree) const {
    const auto n = static_cast<vertex_id>(n_);
    if (degree == 1) return {{0, n - 1}};
    std::vector<terminals> pairs;
    for (vertex_id gap = n / 2; gap > 0; --gap) {
      for (vertex_id s = 0; s < (n_ * degree % 2 == 0 ? 1 : n); ++s) pairs.push_back({s, (s + gap) % n});
    }
    return pairs;
  }

  std::optional<topology_design> by_enclosure(topology_design design) {
    design.evidence = "a certified enclosure for all nodes";
    reliability_bounds<double> bounds = enclose(design.topology, {});
    if (pair_ && !meets(bounds.lower)) {
      design.evidence = "a certified enclosure for each pair";
      bounds = {{}, {}};
      for (const terminals& pair : pairs_to_check(design.degree)) {
        const reliability_bounds<double> own = enclose(design.topology, pair);
        if (less_reliable(own.lower, bounds.lower)) bounds = own;
        if (!meets(bounds.lower)) break;
      }
    }
    design.guaranteed = bounds.lower;
    if (meets(bounds.lower)) return design;
    all_refuted_ = all_refuted_ && misses(bounds.upper);
    return std::nullopt;
  }

  std::size_t n_;
  probability<double> link_;
  probability<double> target_;
  bool pair_;
  supervisor guard_;
  bool all_refuted_ = true;
};

}  // namespace detail

/// The Harary graph or circulant on n nodes with the fewest links that can be proved to meet the target; none
/// if even the complete graph misses it. For each degree it tries up to max(4, 2000 / n) circulants.
/// A target that a graph meets with equality, to the last digit, cannot be proved in floating point.
template <detail::on_demand = void>
[[nodiscard]] std::optional<topology_design> design_topology(std::size_t n, const probability<double>& link,
                                                             const probability<double>& target,
                                                             requirement need = requirement::all_terminal,
                                                             const options& limits = {}) {
  detail::require_at_least(n, 2, "design_topology", "the number of nodes");
  if (n > 10'000) detail::refuse(limit::size, "design_topology: ", n, " nodes are past the limit of 10000");
  return detail::topology_search<>(n, link, target, need, limits).run();
}

}  // namespace netrel
