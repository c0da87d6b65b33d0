#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include <netrel/engine/problem.hpp>

namespace netrel::detail {

/// Nanoseconds for a unit of each kind of work, measured on one core of a 2024 server. Only their ratios
/// matter: they choose the engine, and how long to search for an order. No clock is read, so the same
/// problem always gets the same plan and the same rounding.
namespace nanoseconds {
inline constexpr double call = 1900;
inline constexpr double recipe_element = 11;
inline constexpr double sweep_step = 200;
inline constexpr double frontier_state = 12;
inline constexpr double budgeted_state = 60;  // of an enclosure, beside its `frontier_state`
inline constexpr double reunion_pair = 500;   // two slots whose merging an enclosure weighs
inline constexpr double planar_state = 1.2;
inline constexpr double marked_state = 1.2;
inline constexpr double marked_word = 8;
inline constexpr double planar_setup = 2e5;
inline constexpr double planar_half_word = 3500;  // in all the tables of a sweep
inline constexpr double subset_term = 1;
inline constexpr double search_arc = 10;
inline constexpr double branch_vertex = 100;
inline constexpr double join = 3000;
inline constexpr double joined_pair = 20;
inline constexpr double joined_slot = 3;  // for each pair
inline constexpr double replayed_join = 100;
inline constexpr double replayed_pair = 1.5;
// One sample, for each link and node: the most that seven water and power networks took.
inline constexpr double merge_sample = 25;
inline constexpr double plain_sample = 5;
}  // namespace nanoseconds

/// The time of what cannot be done. It is finite, because -ffast-math takes infinity never to occur.
inline constexpr double never = 1e200;

/// The number of non-crossing partitions of n points.
inline double catalan(std::size_t n) {
  double count = 1;
  for (std::size_t k = 0; k < std::min<std::size_t>(n, 200); ++k) {
    count *= static_cast<double>(4 * k + 2) / static_cast<double>(k + 2);
  }
  return count;
}

/// Estimates how many states a sweep of a problem has at a boundary.
class work_model {
 public:
  /// A planar sweep with terminals takes time for each word too, which counts as so many more states.
  explicit work_model(const problem& p, bool is_planar = false)
      : all_terminal_(p.is_all_terminal()),
        for_a_word_(is_planar && !all_terminal_ ? nanoseconds::marked_word / nanoseconds::marked_state : 0),
        failing_nodes_(p.has_failing_nodes()),
        // Sparse graphs are close to planar; in dense ones every partition occurs.
        density_(std::clamp(static_cast<double>(p.link.size()) / static_cast<double>(p.node.size()) / 2 - 1,
                            0.0, 1.0)) {}

  /// With `width` vertices on the boundary, and `terminals` at or behind it.
  double states(std::size_t width, std::size_t terminals) {
    const std::size_t known = std::min(width, widest);
    while (rows_.size() <= known) add_row();
    return rows_[known][all_terminal_ ? 0 : std::min(terminals, most_terminals)] *
           static_cast<double>(width - known + 1);
  }

  /// The states visited when a vertex with `links` edges to the boundary joins it, and `leaving` of those
  /// edges are the last of a boundary vertex. The first of these hands its place to the new vertex.
  double work(std::size_t width, std::size_t links, std::size_t leaving, std::size_t terminals) {
    if (leaving == 0) return static_cast<double>(links + 1) * states(width + 1, terminals);
    double sum = states(width, terminals);
    for (std::size_t gone = 1; gone < leaving; ++gone) sum += 2 * states(width + 1 - gone, terminals);
    return sum + static_cast<double>(links - leaving) * states(width + 1 - leaving, terminals);
  }

  /// By what factor the states grow, if they go this share of the way from non-crossing partitions to all.
  double growth_towards_all(std::size_t width, double share) {
    width = std::min(width, widest);
    while (rows_.size() < width) add_row();
    return std::pow(bell_[0] / catalan(rows_.size()), std::max(0.0, share - density_));
  }

 private:
  static constexpr std::size_t most_terminals = 8;
  static constexpr std::size_t widest = 130;

  NETREL_DETAIL_COLD void add_row() {
    const auto width = static_cast<double>(rows_.size());
    const double non_crossing = catalan(rows_.size());
    double partitions = non_crossing * std::pow(bell_[0] / non_crossing, density_);
    if (failing_nodes_) partitions *= std::pow(1.25, width);
    // Each terminal may mark another of about width / 2 blocks.
    auto& row = rows_.push_back({});
    double ways = 1;
    double markings = 0;
    row[0] = partitions * (1 + for_a_word_);
    for (std::size_t marked = 1; marked <= most_terminals; ++marked) {
      ways *= std::max(0.0, (width + 3) / 2 - static_cast<double>(marked)) / static_cast<double>(marked);
      markings += ways;
      row[marked] = partitions * (markings + for_a_word_);
    }
    buffer<double> next(1, bell_.back());
    for (const double above : bell_) next.push_back(next.back() + above);
    bell_ = std::move(next);
  }

  bool all_terminal_;
  double for_a_word_;
  bool failing_nodes_;
  double density_;
  buffer<double> bell_{1, 1.0};  // a row of Bell's triangle
  buffer<std::array<double, most_terminals + 1>> rows_;
};

/// The order in which a sweep takes in the vertices, each with its edges to those before it.
struct vertex_order {
  buffer<vertex_id> vertices;
  double work = HUGE_VAL;  ///< states visited, by the work model
  /// How far the search for it has come, so that a later one goes on from there.
  std::size_t rounds = 0;
  double effort = 0;
  double effort_at_last_gain = 0;
};

}  // namespace netrel::detail
