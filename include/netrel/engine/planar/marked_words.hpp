#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/function_ref.hpp>
#include <netrel/engine/planar/cap_table.hpp>
#include <netrel/engine/sweep/schedule.hpp>

namespace netrel::detail {

inline constexpr std::size_t widest_marked_sweep = 16;

/// The non-crossing partitions of `width` slots, each with every set of up to `marks` of its blocks.
inline double marked_states(std::size_t width, std::size_t marks) {
  double all = 0;
  double partitions = 1;  // with so many blocks: a Narayana number
  for (std::size_t blocks = 1; blocks <= width; ++blocks) {
    double sets = 1;
    for (std::size_t size = 0; size <= std::min(marks, blocks); ++size) {
      all += partitions * sets;
      sets *= static_cast<double>(blocks - size) / static_cast<double>(size + 1);
    }
    partitions *= static_cast<double>((width - blocks) * (width - blocks + 1)) /
                  static_cast<double>(blocks * (blocks + 1));
  }
  return all;
}

/// Where the masses of a planar sweep with terminals lie, and where a step sends them. No number type enters.
///
/// The words keep the order of their ranks. Each has a run of masses, one for each set of its blocks that may
/// be marked. Blocks count in the order of their first slots, and sets in the order of their bits, so what a
/// step does to a run depends only on two blocks' numbers, and is one of a few shared maps.
class marked_words {
 public:
  /// Takes the `count` masses from `from` on to `to` plus each entry of the map.
  struct move {
    std::size_t from;
    std::size_t to;
    const std::uint32_t* map;
    std::size_t count;
  };

  /// What a step does to one row of its cap table. In the first three lists, the masses stay at `to` plus the
  /// map. Their words are those in which the step's two points are paired.
  struct row_moves {
    buffer<move> unchanged;
    buffer<move> cut_off;   ///< the slot is alone in a marked block, and there are others
    buffer<move> complete;  ///< it is the only marked block
    buffer<move> changed;
  };

  marked_words() = default;
  marked_words(const marked_words&) = delete;
  marked_words& operator=(const marked_words&) = delete;
  virtual ~marked_words() = default;

  /// The number of masses. It must be asked before any moves at this width, and again after `mark`.
  virtual std::size_t size(std::size_t width) = 0;
  /// Makes room for one more mark. Lists the moves that put it on the slot's block, a few at a time.
  virtual void mark(std::size_t width, std::uint32_t slot, function_ref<void(const buffer<move>&)> apply) = 0;
  /// For a join, or for the slot's leaving its block. Any thread may call it.
  virtual void list_link(const cap_table& table, const cap_table::row& row, std::size_t width,
                         const sweep_step& step, bool with_unchanged, row_moves& to) const = 0;
  /// From the words without the slot to those of this width, in which it is alone and unmarked. Likewise.
  virtual void list_opening(const cap_table& table, const cap_table::row& row, std::size_t width,
                            std::uint32_t slot, buffer<move>& to) const = 0;
};

template <on_demand = void>
std::unique_ptr<marked_words> make_marked_words(std::size_t most_slots);
NETREL_DETAIL_PRECOMPILED(make_marked_words<>);

}  // namespace netrel::detail

#ifndef NETREL_COMPILED
#include <netrel/engine/planar/marked_word_tables.hpp>
#endif
