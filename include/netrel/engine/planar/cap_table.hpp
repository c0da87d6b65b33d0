#pragma once

#include <concepts>
#include <cstdint>

#include <netrel/core/detail/buffer.hpp>

namespace netrel::detail {

/// Where `cap` sends every word, in space near the square root of their number.
///
/// In lexical order, the words that share a first half form a row, with a column for each second half.
/// What a cap does to one half depends on the other only through a few classes: whether the capped points
/// pair across the middle, and how deep. So whole rows go to whole rows, by a few shared column maps.
struct cap_table {
  struct column_pair {
    std::uint32_t from;
    std::uint32_t to;
  };
  struct column_map {
    std::uint32_t size = 0;
    buffer<column_pair> pairs;  ///< empty for the identity
  };
  /// Part of a row of long words.
  struct piece {
    std::uint64_t offset;
    std::uint32_t columns;
  };
  /// A row of short words, and all the long words that go to it. Those of `paired` have the two points paired
  /// with each other, and correspond one to one to the short words.
  struct row {
    std::uint64_t offset;
    piece paired;
    std::uint32_t first_other;
    std::uint32_t last_other;
  };

  buffer<row> rows;
  buffer<piece> others;
  buffer<column_map> maps;
  buffer<std::size_t> tasks{1, 0};  ///< boundaries in `rows` that split the work about evenly
};

/// For the words of `width` slots, capped at `point` and the next one round the circle.
template <on_demand = void>
cap_table make_cap_table(unsigned width, unsigned point);

NETREL_DETAIL_PRECOMPILED(make_cap_table<>);

/// Calls `visit(from, to)` for each column. The identity goes in runs of fixed length, which compilers
/// vectorise at -O2 as well.
template <std::invocable<std::size_t, std::size_t> Visit>
NETREL_DETAIL_TRIVIAL inline void for_each_column(const cap_table::column_map& map, const Visit& visit) {
  if (!map.pairs.empty()) {
    for (const cap_table::column_pair& pair : map.pairs) visit(pair.from, pair.to);
    return;
  }
  constexpr std::size_t run = 4;
  std::size_t first = 0;
  for (; first + run <= map.size; first += run) {
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC ivdep
#endif
    for (std::size_t i = 0; i < run; ++i) visit(first + i, first + i);
  }
  for (; first < map.size; ++first) visit(first, first);
}

}  // namespace netrel::detail

#ifndef NETREL_COMPILED
#include <netrel/engine/planar/cap_table_builder.hpp>
#endif
