#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include <netrel/engine/tree/join_plan.hpp>

namespace netrel::detail {

/// What one-way links make of a table.
struct table_flow {
  std::uint32_t starts = 0;   ///< entrances from which a link of the table leads on
  std::uint32_t ends = 0;     ///< vertices of the scope that a link of the table leads to
  std::uint32_t both = 0;     ///< starts that are ends
  std::uint32_t one_way = 0;  ///< links
  std::uint32_t waiting = 0;  ///< vertices that have left, and whose fate matters
};

/// The factors by which a table grows. They are rules of thumb, which only rank orders of elimination.
namespace growth {
inline constexpr double failing_nodes = 1.4;       ///< for each vertex of the scope, where links fail too
inline constexpr double only_failing_nodes = 1.1;  ///< likewise, where no link does
inline constexpr double inner_link = 0.7;          ///< for each link within the scope, there
inline constexpr double one_way_link = 1.3;        ///< for each in the table
inline constexpr double relation = 3.2;            ///< for each start and end, of the relations that occur
inline constexpr double rarity_of_relations = 10;  ///< divides that power
inline constexpr double reached_end = 1.3;         ///< for each end, where others lead to it beside the root
inline constexpr double waiting_set = 2.2;         ///< for each entrance that a vertex may wait on
inline constexpr int likely_failures = 7;          ///< so many meet in a state that is not left out
inline constexpr double links_of_a_vertex = 1.5;   ///< in a sparse network
}  // namespace growth

/// Estimates the size of tables, and the work of joining them.
class join_model {
 public:
  /// `kernel` shows how dense the network is.
  join_model(const problem& kernel, const join_plan& plan, bool is_exact) : whole_(plan.whole) {
    std::size_t marks = 0;
    bool has_failing_nodes = false;
    for (vertex_id v = 0; v < std::min<std::size_t>(whole_.node.size(), whole_.first_risk); ++v) {
      marks += !plan.needs_all && !whole_.needed.empty() && whole_.needed[v] && plan.is_eliminated(v) ? 1 : 0;
      has_failing_nodes = has_failing_nodes || whole_.node[v] != none;
    }
    const auto perfect =
        static_cast<std::size_t>(std::count(whole_.link.begin() + whole_.chains, whole_.link.end(), none));
    only_nodes_fail_ = has_failing_nodes && whole_.causes.empty() && !whole_.structure.has_one_way_edges() &&
                       perfect > 0 && perfect + whole_.chains == whole_.link.size();
    const double each = only_nodes_fail_    ? growth::only_failing_nodes
                        : has_failing_nodes ? growth::failing_nodes
                                            : 1;
    problem shape = kernel;
    shape.terminal.assign(shape.node.size(), marks == 0);
    work_model partitions(shape);
    // Of the ways to fail among so many boundary vertices, those with a few failures are kept.
    for (std::size_t n = 0; n < likely_.size(); ++n) {
      double ways = 1;
      likely_[n] = is_exact ? never : 1;
      for (int k = 1; k <= growth::likely_failures; ++k)
        likely_[n] += ways *= (static_cast<double>(n) * growth::links_of_a_vertex + k) / k / 2;
      if (n < partitions_.size()) partitions_[n] = partitions.states(n, marks) * std::pow(each, n);
    }
  }

  /// Then neighbours that are up are always in one block, so a link within a scope leaves fewer states.
  [[nodiscard]] bool only_nodes_fail() const { return only_nodes_fail_; }

  [[nodiscard]] double states(const join_step& table, const table_flow& flow, std::size_t inner_links) const {
    const std::size_t risks = risks_of(table);
    double states = partitions_[width_of(table) - risks];
    if (inner_links > 0) states *= std::pow(growth::inner_link, std::min(inner_links, table.scope.size()));
    if (flow.one_way > 0) {
      // Who is reached, and who reaches whom. Of all relations, a sparse network has about the second number.
      const double relations =
          std::min(std::exp2(std::min(flow.starts * flow.ends - flow.both, highest_power)),
                   1 + std::pow(growth::relation, flow.starts + flow.ends) / growth::rarity_of_relations);
      const double reached =
          table.ties == 0 ? 1 : std::pow(flow.starts == 0 ? 2 : growth::reached_end, flow.ends);
      // Each of those may wait on any set of entrances. Where all are asked about, such sets are only listed.
      const double sets = std::min(flow.waiting, whole_.needed.empty() ? 1U : 3U) * (flow.starts - flow.both);
      states = std::min(states * std::pow(growth::one_way_link, std::min(flow.one_way, highest_power)),
                        relations * reached * std::pow(growth::waiting_set, sets));
    }
    return std::min(likely_[width_of(table)], std::ldexp(states, static_cast<int>(risks)));
  }

  /// Two states meet only if they agree on the risks that they share.
  [[nodiscard]] double pairs(const join_step& a, const join_step& b) const {
    double pairs = a.states * b.states;
    for (std::size_t i = b.scope.size() - risks_of(b); i < b.scope.size(); ++i)
      pairs /= std::binary_search(a.scope.begin(), a.scope.end(), b.scope[i]) ? 2 : 1;
    return std::clamp(pairs, 1.0, likely_[width_of(a) + width_of(b)]);
  }

 private:
  static constexpr unsigned highest_power = 300;  // keeps the estimates finite

  static std::size_t width_of(const join_step& table) {
    return table.scope.size() + (table.ties > 0 ? 1 : 0);
  }

  [[nodiscard]] std::size_t risks_of(const join_step& table) const {
    std::size_t count = 0;
    while (count < table.scope.size() && table.scope[table.scope.size() - 1 - count] >= whole_.first_risk)
      ++count;
    return count;
  }

  const supply_problem& whole_;
  bool only_nodes_fail_ = false;
  std::array<double, most_join_slots + 1> partitions_{};
  std::array<double, 2 * most_join_slots + 1> likely_{};
};

}  // namespace netrel::detail
