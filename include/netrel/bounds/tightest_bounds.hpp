#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include <netrel/bounds/harary_bounds.hpp>

namespace netrel {

template <ring T>
struct named_bounds : reliability_bounds<T> {
  std::string name;
};

/// The best of several bounds, and the names of those that gave each side of the reliability.
template <ring T>
struct combined_bounds : reliability_bounds<T> {
  std::string lower_source = "trivial";
  std::string upper_source = "trivial";
  std::vector<named_bounds<T>> candidates{};  ///< all that were tried
};

namespace detail {

/// What one bound may cost, by the estimate of its work.
inline constexpr double affordable_nanoseconds = 5e9;

/// The degree, if `g` is a Harary graph with its vertices numbered round the circle; otherwise 0.
inline std::size_t harary_degree(const graph<>& g) {
  const std::size_t degree = 2 * g.edge_count() / g.vertex_count();
  return degree >= 2 && degree < g.vertex_count() &&
                 sorted_edges(g) == sorted_edges(harary_graph(g.vertex_count(), degree))
             ? degree
             : 0;
}

/// The bounds that apply to a graph and are affordable. What they count is counted once, for any number of
/// link probabilities. The graph must outlive this.
template <ordered_field T>
class bound_catalogue {
 public:
  bound_catalogue(const graph<>& g, const terminals& chosen, const options& limits) {
    supervisor guard(limits);
    const std::vector<vertex_id> list = chosen.in(g);
    if (list.size() == 1) {
      add("single terminal", [](const link_chance&) { return reliability_bounds<T>{{}, {}}; });
    } else if (!is_connected(g, chosen)) {
      add("disconnected", [](const link_chance&) { return reliability_bounds<T>{.upper = impossible<T>()}; });
    } else {
      add_cut_bounds(g, chosen, guard);
      if (is_connected(g)) add_spanning_bounds(g, list.size(), guard);
      if (list.size() == 2) {
        add("disjoint paths", [lengths = disjoint_path_lengths(g, list[0], list[1])](const link_chance& p) {
          return at_least<T>(any_path_is_up(lengths, worse_link(p)));
        });
      }
    }
  }

  [[nodiscard]] combined_bounds<T> operator()(const probability<T>& link) const {
    combined_bounds<T> best;
    for (const auto& [name, formula] : formulas_) {
      const reliability_bounds<T> bounds = formula(link);
      best.candidates.push_back({bounds, name});
      if (less_reliable(best.lower, bounds.lower)) {
        best.lower = bounds.lower;
        best.lower_source = name;
      }
      if (less_reliable(bounds.upper, best.upper)) {
        best.upper = bounds.upper;
        best.upper_source = name;
      }
    }
    return best;
  }

 private:
  using link_chance = probability<T>;
  using bound_formula = std::function<reliability_bounds<T>(const link_chance&)>;

  void add(std::string name, bound_formula formula) {
    formulas_.emplace_back(std::move(name), std::move(formula));
  }

  void add_cut_bounds(const graph<>& g, const terminals& chosen, supervisor& guard) {
    add("one minimum cut", [lambda = edge_connectivity(g, chosen)](const link_chance& p) {
      return at_most<T>(any_of(better_link(p), lambda));
    });
    const auto from_counts = [](std::vector<big_int> counts) {
      return [counts = std::move(counts)](const link_chance& p) { return bounds_from_cuts(counts, p); };
    };
    const split_order order(g, guard);
    const split_query splits{.kept_near = only(0, g), .max_index = g.edge_count()};
    if (2 * std::min(walk_nanoseconds(g, splits), order.nanoseconds(splits)) < affordable_nanoseconds) {
      add("cuts", from_counts(count_cuts(g, chosen, guard.remaining())));
    }
    if (order.nanoseconds(minimal_cut_query(g, chosen, SIZE_MAX)) < affordable_nanoseconds ||
        g.vertex_count() <= 18) {
      add("minimal cuts", from_counts(count_minimal_cuts(g, chosen, {.limits = guard.remaining()})));
    }
    if (regular_degree(g) >= 3U)
      add("regular graph", [&g, chosen](const link_chance& p) { return regular_graph_bounds(g, p, chosen); });
  }

  /// A lower bound for all vertices is one for any terminals; an upper bound is not.
  void add_spanning_bounds(const graph<>& g, std::size_t terminal_count, supervisor& guard) {
    const std::size_t n = g.vertex_count();
    const double steps_per_prime = affordable_nanoseconds / 5 / (spanning_tree_bits(g) / 30 + 10);
    if (laplacian_elimination(g, guard, steps_per_prime).work() <= steps_per_prime) {
      add("spanning trees", [&g, all = terminal_count == n,
                             trees = count_spanning_trees(g, guard.remaining())](const link_chance& p) {
        const reliability_bounds<T> bounds = bounds_from_trees(g, trees, p);
        return all ? bounds : reliability_bounds<T>{.lower = bounds.lower};
      });
    }
    const bool pair = terminal_count == 2;
    if (pair && as_real(n) * as_real(g.edge_count()) * 10 < affordable_nanoseconds) {
      add("diameter", [longest = diameter(g, guard.remaining()).value_or(n)](const link_chance& p) {
        return at_least<T>(all_of(worse_link(p), longest));
      });
    }
    if (const std::size_t degree = harary_degree(g); degree != 0) {
      const auto harary = [n, degree](harary_formula formula) {
        return [=](const link_chance& p) { return harary_bounds(n, degree, p, formula); };
      };
      add("Harary sum", harary(pair ? harary_formula::pair_sum : harary_formula::all_terminal_sum));
      add("Harary closed form",
          harary(pair ? harary_formula::pair_closed_form : harary_formula::all_terminal_closed_form));
    }
  }

  std::vector<std::pair<std::string, bound_formula>> formulas_;
};

}  // namespace detail

/// The tightest of the bounds that apply and that are estimated to take a few seconds at most. The estimate
/// reads no clock, so the choice is the same on every machine. They allow for one rounding of `link`'s
/// smaller side. For many digits, see `enclose_reliability`.
template <ordered_field T>
[[nodiscard]] combined_bounds<T> tightest_bounds(const graph<>& g, const probability<T>& link,
                                                 const terminals& chosen = {}, const options& limits = {}) {
  return detail::bound_catalogue<T>(g, chosen, limits)(link);
}

template <ordered_field T>
[[nodiscard]] combined_bounds<T> tightest_bounds(const graph<>& g, const probability<T>& link,
                                                 const options& limits) {
  return tightest_bounds(g, link, terminals(), limits);
}

}  // namespace netrel
