#pragma once

#include <array>
#include <concepts>
#include <cstdint>

#include <netrel/core/detail/buffer.hpp>

namespace netrel::detail {

/// Which pairs of states make which state. There is a row for each state of the larger table.
struct table_shape {
  struct run {
    std::uint32_t first;
    std::uint32_t count;
  };
  /// Some rows, which are one task for a thread.
  struct stretch {
    std::uint32_t first_row;
    std::uint32_t end_row;
    std::uint32_t first_pair;
    std::uint32_t end_pair;
  };
  static constexpr std::size_t pairs_in_a_stretch = 4096;

  enum outcome : std::uint8_t { down, up, either };

  std::size_t size = 0;
  buffer<std::uint32_t> partners{};  ///< the smaller table's states; each row meets a run of them
  buffer<run> runs{};                ///< empty if every row meets all
  buffer<std::uint32_t> targets{};   ///< for each pair, row by row
  buffer<stretch> stretches{};       ///< no number of threads changes them, and so none changes a sum
  buffer<outcome> outcomes{};        ///< of a leaf: what its element is in each state
  buffer<std::array<std::uint32_t, 2>> ends{};  ///< of a chain: in each state, the places of its two ends
  double left_out = 0;                          ///< the probability of the pairs that were too unlikely

  [[nodiscard]] run run_of(std::size_t row) const {
    return runs.empty() ? run{0, static_cast<std::uint32_t>(partners.size())} : runs[row];
  }

  /// Once the runs are chosen.
  void divide(std::size_t row_count) {
    for (std::uint32_t row = 0, pair = 0; row < row_count;) {
      const stretch start{row, row, pair, pair};
      for (; row < row_count && std::max(pair - start.first_pair, row - start.first_row) < pairs_in_a_stretch;
           ++row)
        pair += run_of(row).count;
      stretches.push_back({start.first_row, row, start.first_pair, pair});
    }
  }

  [[nodiscard]] std::size_t rows() const { return stretches.empty() ? 0 : stretches.back().end_row; }
  [[nodiscard]] std::size_t pairs() const { return stretches.empty() ? 0 : stretches.back().end_pair; }

  /// Calls `visit(row, index in the partners, index in the targets)`.
  template <std::invocable<std::uint32_t, std::uint32_t, std::uint32_t> Visit>
  void for_each_pair(const stretch& rows, const Visit& visit) const {
    for (std::uint32_t row = rows.first_row, pair = rows.first_pair; row < rows.end_row; ++row) {
      const auto [first, count] = run_of(row);
      for (std::uint32_t k = first; k < first + count; ++k) visit(row, k, pair++);
    }
  }
};

/// All that the joins know about connectivity is behind this interface, and is compiled once. What remains
/// for a number type is sums of products.
class table_shapes {
 public:
  table_shapes() = default;
  table_shapes(const table_shapes&) = delete;
  table_shapes& operator=(const table_shapes&) = delete;
  virtual ~table_shapes() = default;

  /// The step's two tables must exist. The same step always gives the same table. `bytes_in_use` is for the
  /// limit.
  virtual void build(std::uint32_t step, double bytes_in_use) = 0;
  virtual void release(std::uint32_t step) = 0;
  [[nodiscard]] virtual const table_shape& shape(std::uint32_t step) const = 0;
  [[nodiscard]] virtual double bytes(std::uint32_t step) const = 0;
  /// Whether a needed vertex is cut off in this state of the last table.
  [[nodiscard]] virtual bool has_failed(std::uint32_t step, std::size_t state) const = 0;
};

}  // namespace netrel::detail
