#pragma once

#include <array>
#include <bit>
#include <cstdint>

#include <netrel/core/detail/buffer.hpp>

namespace netrel::detail {

/// A non-crossing partition of w slots is a balanced word of 2w brackets. Slot i owns the points 2i and
/// 2i + 1, on its left and right, and the brackets pair the points by tracing the outline of each block:
///
///     slot      0     1     2     3
///     point    0 1   2 3   4 5   6 7
///     word     ( (   ( )   ) )   ( )       blocks {0, 2}, {1} and {3}
///
/// So slot i is alone exactly if 2i is paired with 2i + 1, and is with slot i + 1 exactly if 2i + 1 is paired
/// with 2i + 2. Point p is bit p, and an opening bracket is a 1.
using dyck_word = std::uint64_t;

inline constexpr unsigned longest_dyck_word = 48;

constexpr dyck_word first_points(unsigned count) { return (dyck_word{1} << count) - 1; }

/// The brackets that are open after `length` points.
constexpr unsigned height_after(dyck_word word, unsigned length) {
  return 2 * static_cast<unsigned>(std::popcount(word & first_points(length))) - length;
}

constexpr unsigned partner(dyck_word word, unsigned point) {
  const dyck_word opening = (word >> point) & 1;
  for (int unmatched = 1; unmatched != 0;) {
    point = opening != 0 ? point + 1 : point - 1;
    unmatched += ((word >> point) & 1) == opening ? 1 : -1;
  }
  return point;
}

/// Removes the points p < q, which are neighbours on the circle, and pairs their partners with each other.
constexpr dyck_word cap(dyck_word word, unsigned p, unsigned q) {
  const unsigned a = partner(word, p);
  const unsigned b = partner(word, q);
  word = (word | dyck_word{1} << (a < b ? a : b)) & ~(dyck_word{1} << (a < b ? b : a));
  for (const unsigned gone : {q, p}) word = (word & first_points(gone)) | (word >> (gone + 1) << gone);
  return word;
}

/// [length][height]: the ways to close `height` open brackets with `length` more points.
inline constexpr auto completions = [] {
  std::array<std::array<std::uint64_t, longest_dyck_word + 2>, longest_dyck_word + 1> ways{};
  ways[0][0] = 1;
  for (unsigned length = 1; length <= longest_dyck_word; ++length) {
    for (unsigned h = 0; h <= length; ++h)
      ways[length][h] = ways[length - 1][h + 1] + (h > 0 ? ways[length - 1][h - 1] : 0);
  }
  return ways;
}();

/// A word's rank in lexical order, with ")" first, is a sum over its opening brackets. This is the share of
/// the points from `first` up to `last`. It depends on the earlier ones only through their height.
NETREL_DETAIL_OUTLINED inline std::uint64_t rank_share(dyck_word word, unsigned length, unsigned first,
                                                       unsigned last) {
  std::uint64_t rank = 0;
  auto opened = static_cast<unsigned>(std::popcount(word & first_points(first)));
  for (dyck_word rest = word & first_points(last) & ~first_points(first); rest != 0; rest &= rest - 1) {
    const auto point = static_cast<unsigned>(std::countr_zero(rest));
    if (const unsigned h = 2 * opened++ - point; h > 0) rank += completions[length - point - 1][h - 1];
  }
  return rank;
}

/// The first halves of the words of 2 * `half` points, by their height.
inline buffer<buffer<dyck_word>> first_halves(unsigned half) {
  buffer<buffer<dyck_word>> words(half + 2);
  words[0].push_back(0);
  for (unsigned point = 0; point < half; ++point) {
    for (unsigned h = point % 2; h <= point; h += 2) {
      for (const dyck_word word : words[h]) {
        if (h > 0) words[h - 1].push_back(word);
        words[h + 1].push_back(word | dyck_word{1} << point);
      }
      words[h].clear();
    }
  }
  return words;
}

/// The second half that is a first half's mirror image.
constexpr dyck_word mirror(dyck_word first_half, unsigned half) {
  dyck_word word = 0;
  for (unsigned point = 0; point < half; ++point)
    word |= (~first_half >> point & 1) << (2 * half - 1 - point);
  return word;
}

}  // namespace netrel::detail
