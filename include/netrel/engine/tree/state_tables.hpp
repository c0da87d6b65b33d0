#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include <netrel/engine/tree/join_plan.hpp>

// All that the joins know about connectivity is behind this interface, and is compiled once. What remains for
// a number type is sums of products over lists of places.

namespace netrel::detail {

/// Which pairs of states make which state. There is a row for each state of the larger table.
struct table_shape {
  struct run {
    std::uint32_t first;
    std::uint32_t count;
  };
  enum outcome : std::uint8_t { down, up, either };

  std::size_t size = 0;
  buffer<std::uint32_t> partners{};  ///< the smaller table's states; each row meets a run of them
  buffer<run> runs{};                ///< empty if every row meets all
  buffer<std::uint32_t> targets{};   ///< for each pair, row by row
  buffer<outcome> outcomes{};        ///< of a leaf: what its element is in each state
  double left_out = 0;               ///< the probability of the pairs that were too unlikely

  [[nodiscard]] run run_of(std::size_t row) const {
    return runs.empty() ? run{0, static_cast<std::uint32_t>(partners.size())} : runs[row];
  }
};

/// A state has a place for what is served, one for what is lost, and then one for each open block: a block
/// that holds a vertex of the scope that is up, but not the root.
inline constexpr std::uint32_t served_place = 0;
inline constexpr std::uint32_t lost_place = 1;
inline constexpr std::uint32_t first_open_place = 2;

/// Leaves out the pairs of states that are less likely than `threshold`, by these chances of the elements.
struct pruning {
  std::vector<probability<double>> chances{};
  double threshold = 0;
};

class state_tables {
 public:
  state_tables() = default;
  state_tables(const state_tables&) = delete;
  state_tables& operator=(const state_tables&) = delete;
  virtual ~state_tables() = default;

  /// The step's two tables must exist. The same step always gives the same table. `bytes_in_use` is for the
  /// limit.
  virtual void build(std::uint32_t step, double bytes_in_use) = 0;
  virtual void release(std::uint32_t step) = 0;
  [[nodiscard]] virtual const table_shape& shape(std::uint32_t step) const = 0;
  [[nodiscard]] virtual double bytes(std::uint32_t step) const = 0;

  /// Whether a needed vertex is cut off in this state.
  [[nodiscard]] virtual bool has_failed(std::uint32_t step, std::size_t state) const = 0;

  /// The first place of each state, and then the number of all places.
  virtual const buffer<std::uint32_t>& places(std::uint32_t step) = 0;

  /// Prepares `routes` for a step whose three tables exist.
  virtual void open(std::uint32_t step, bool with_smaller) = 0;
  /// For each pair of the row, these places of its target: the first; where the leaving vertex ends up, if
  /// any; and where each open block of the larger state ends up, and then of the smaller, if that was asked
  /// for.
  virtual const std::uint32_t* routes(std::size_t row, std::size_t first_pair) = 0;
};

}  // namespace netrel::detail
