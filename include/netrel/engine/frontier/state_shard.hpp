#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/machine.hpp>
#include <netrel/engine/frontier/transition.hpp>

namespace netrel::detail {

template <boundary_state State, ring T>
struct state_mass {
  State state;
  T mass;
};

/// A flat hash table, small enough for a core's cache. The entries lie side by side, so a pass over them
/// meets no gaps, and an open-addressing index finds them.
template <boundary_state State, ring T>
class state_shard {
 public:
  using entry = state_mass<State, T>;

  [[nodiscard]] buffer<entry>& entries() { return entries_; }
  [[nodiscard]] const buffer<entry>& entries() const { return entries_; }
  [[nodiscard]] std::size_t bytes() const {
    return entries_.capacity() * sizeof(entry) + index_.capacity() * 4;
  }

  /// Where the state stands in `entries`, or `none`.
  [[nodiscard]] std::uint32_t find(const State& state) const { return index_[probe(state)]; }

  /// Adds each mass to its state's, in the order given.
  void absorb(const entry* arrival, const entry* last) {
    for (; arrival != last; ++arrival) {
      std::uint32_t& place = index_[probe(arrival->state)];
      if (place != none) {
        entries_[place].mass += arrival->mass;
        continue;
      }
      place = static_cast<std::uint32_t>(entries_.size());
      if (entries_.size() == entries_.capacity()) entries_.reserve(entries_.size() / 4 * 5 + 16);
      entries_.push_back(*arrival);
      if (4 * entries_.size() > index_.size()) reindex(2 * index_.size());
    }
  }

  /// Drops all entries past the first `count`. Call it also after changing their states or their order.
  void truncate(std::size_t count) {
    const std::size_t expected = std::max<std::size_t>(entries_.size() / 2, count);
    entries_.truncate(count);
    reindex(std::bit_ceil(4 * expected + 4));
  }

  /// Reading in order is several times faster than missing the cache at random.
  void warm_up() const {
    constexpr std::size_t line = 64;
    for (std::size_t i = 0; i < index_.size(); i += line / 4) prefetch(&index_[i]);
    for (std::size_t i = 0; i < entries_.size(); i += std::max<std::size_t>(1, line / sizeof(entry)))
      prefetch(&entries_[i]);
  }

 private:
  /// The hash's top bits choose the shard, so the index takes lower ones.
  [[nodiscard]] std::size_t probe(const State& state) const {
    const std::size_t mask = index_.size() - 1;
    std::size_t i = (state.hash() >> 26) & mask;
    while (index_[i] != none && !(entries_[index_[i]].state == state)) i = (i + 1) & mask;
    return i;
  }

  NETREL_DETAIL_OUTLINED void reindex(std::size_t size) {
    index_.assign(size, none);
    for (std::uint32_t place = 0; place < entries_.size(); ++place) {
      std::size_t i = (entries_[place].state.hash() >> 26) & (size - 1);
      while (index_[i] != none) i = (i + 1) & (size - 1);
      index_[i] = place;
    }
  }

  buffer<entry> entries_;
  buffer<std::uint32_t> index_{4, none};
};

}  // namespace netrel::detail
