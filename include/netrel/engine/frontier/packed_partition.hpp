#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

namespace netrel::detail {

/// A partition of the boundary's slots, with one lane of `Bits` bits for each. A block's lowest slot is its
/// leader. The other members name their leader; the leader names itself, or holds one of two codes.
///
///     slot   0  1  2  3  4  5
///     lane   0  M  0  A  1  5      blocks {0, 2}, {1, 4} (marked) and {5}; slot 3 is absent
///
/// Each partition has one encoding, and an operation is a few instructions on each word. A slot that is
/// not in use is an unmarked block of its own.
template <unsigned Bits, std::size_t Words>
class packed_partition {
  static constexpr unsigned lanes = 64 / Bits;
  static constexpr unsigned marked = (1U << Bits) - 1;
  static constexpr unsigned absent = marked - 1;
  static constexpr std::uint64_t ones = ~std::uint64_t{0} / marked;  // 1 in every lane
  static constexpr std::uint64_t low_bits = ones * (marked / 2);

 public:
  static constexpr unsigned capacity = lanes * Words < absent ? lanes * Words : absent;

  static packed_partition singletons() {
    packed_partition result{};
    // The lanes to spare must not look like members of any block.
    for (unsigned slot = 0; slot < lanes * Words; ++slot) result.set(slot, slot < capacity ? slot : absent);
    return result;
  }

  [[nodiscard]] unsigned leader(unsigned slot) const { return std::min(get(slot), slot); }
  [[nodiscard]] bool is_absent(unsigned slot) const { return get(slot) == absent; }
  [[nodiscard]] bool is_marked(unsigned slot) const { return get(leader(slot)) == marked; }

  [[nodiscard]] int marked_blocks() const {
    int count = 0;
    for (const std::uint64_t word : words_) count += std::popcount(lanes_equal(word, marked));
    return count;
  }

  /// A bit for each slot that leads an unmarked block.
  [[nodiscard]] std::uint64_t leaders() const
    requires(capacity <= 64)
  {
    std::uint64_t all = 0;
    for (unsigned i = 0; i < Words; ++i) {
      constexpr std::uint64_t counting = Bits == 4 ? 0xfedcba9876543210 : 0x0706050403020100;
      std::uint64_t found = lanes_equal(words_[i] ^ (counting + ones * lanes * i), 0);
      if constexpr (Bits == 4) found = (found | found >> 3) & 0x0303030303030303;
      if constexpr (Bits == 4) found = (found | found >> 6) & 0x000f000f000f000f;
      // The product gathers the lanes' bits at the top of the word.
      all |= found * (Bits == 4 ? 0x1001001001000 : 0x0102040810204080) >> (64 - lanes) << (lanes * i);
    }
    return all & (~std::uint64_t{0} >> (64 - capacity));
  }

  /// Another slot of its block, or itself if it is alone.
  [[nodiscard]] unsigned mate(unsigned slot) const {
    packed_partition others = *this;
    others.set(slot, absent);
    return leader(slot) != slot ? leader(slot) : others.first_naming(slot, slot);
  }

  void mark(unsigned slot) { set(leader(slot), marked); }

  /// For a slot that is a block of its own.
  void set_absent(unsigned slot) { set(slot, absent); }
  void clear(unsigned slot) { set(slot, slot); }

  // The two operations are free of branches: which way one would go is as good as random.

  /// Merges the blocks of two slots that are present. A mark on either covers both.
  void join(unsigned a, unsigned b) {
    const unsigned first = leader(a);
    const unsigned second = leader(b);
    const unsigned kept = std::min(first, second);
    const unsigned lost = first ^ second ^ kept;
    const unsigned code = get(kept) | (static_cast<unsigned>(get(lost) == marked) * marked);
    rename(lost, kept);
    set(lost, kept);
    set(kept, code);
  }

  /// Makes the slot an unmarked block of its own, and tells whether others remain in its former block.
  bool detach(unsigned slot) {
    const unsigned code = get(slot);
    set(slot, absent);
    const unsigned heir = first_naming(slot, slot);
    rename(slot, heir);
    set(heir, heir | (static_cast<unsigned>(code == marked) * marked));
    set(slot, slot);
    return std::min(code, slot) != heir;
  }

  [[nodiscard]] std::uint64_t hash() const {
    std::uint64_t h = 0;
    for (const std::uint64_t word : words_) {
      h = (h ^ word) * 0x9e3779b97f4a7c15;
      h ^= h >> 32;
    }
    return h * 0xbf58476d1ce4e5b9;
  }

  friend bool operator==(const packed_partition& a, const packed_partition& b) {
    std::uint64_t difference = 0;
    for (std::size_t i = 0; i < Words; ++i) difference |= a.words_[i] ^ b.words_[i];
    return difference == 0;
  }

 private:
  /// 1 in each lane that holds `value`.
  static std::uint64_t lanes_equal(std::uint64_t word, unsigned value) {
    const std::uint64_t difference = word ^ (ones * value);
    return ~(((difference & low_bits) + low_bits) | difference | low_bits) >> (Bits - 1);
  }

  static std::size_t word_of(unsigned slot) { return Words == 1 ? 0 : slot / lanes; }

  [[nodiscard]] unsigned get(unsigned slot) const {
    return static_cast<unsigned>(words_[word_of(slot)] >> (slot % lanes * Bits)) & marked;
  }
  void set(unsigned slot, unsigned value) {
    words_[word_of(slot)] ^= std::uint64_t{get(slot) ^ value} << (slot % lanes * Bits);
  }
  void rename(unsigned from, unsigned to) {
    for (std::uint64_t& word : words_) word ^= lanes_equal(word, from) * (from ^ to);
  }

  /// The lowest slot whose lane holds `value`.
  [[nodiscard]] unsigned first_naming(unsigned value, unsigned otherwise) const {
    for (unsigned i = Words; i-- > 0;) {
      const std::uint64_t found = lanes_equal(words_[i], value);
      const unsigned slot = i * lanes + static_cast<unsigned>(std::countr_zero(found)) / Bits;
      otherwise ^= (otherwise ^ slot) * static_cast<unsigned>(found != 0);
    }
    return otherwise;
  }

  std::array<std::uint64_t, Words> words_;
};

using narrow_partition = packed_partition<4, 1>;
using wide_partition = packed_partition<8, 4>;
using wider_partition = packed_partition<8, 12>;
using widest_partition = packed_partition<8, 31>;

}  // namespace netrel::detail
