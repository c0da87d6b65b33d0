#pragma once

#include <algorithm>
#include <cstdint>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include <netrel/engine/planar/dyck_word.hpp>

namespace netrel::detail {

/// Where `cap` sends every word, in space near the square root of their number.
///
/// In lexical order, the words that share a first half form a row, with a column for each second half.
/// What a cap does to one half depends on the other only through a few classes: whether the capped points
/// pair across the middle, and how deep. So whole rows go to whole rows, by a few shared column maps.
class cap_table {
 public:
  struct column_pair {
    std::uint32_t from;
    std::uint32_t to;
  };
  struct column_map {
    std::uint32_t size = 0;
    std::vector<column_pair> pairs;  ///< empty for the identity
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

  std::vector<row> rows;
  std::vector<piece> others;
  std::vector<column_map> maps;
  std::vector<std::size_t> tasks{0};  ///< boundaries in `rows` that split the work about evenly

  /// For the words of `width` slots, capped at `point` and the next one round the circle.
  cap_table(unsigned width, unsigned point)
      : half_(width),
        p_(point + 1 == 2 * width ? 0 : point),
        q_(point + 1 == 2 * width ? point : point + 1),
        short_half_(width - (p_ < width ? 1 : 0) - (q_ < width ? 1 : 0)) {
    std::vector<placed_piece> pieces;
    for (const std::vector<dyck_word>& firsts : first_halves(half_)) {
      if (!firsts.empty()) add_height(firsts, pieces);
    }
    std::sort(pieces.begin(), pieces.end(), [](const placed_piece& a, const placed_piece& b) {
      return std::tie(a.target, a.unpaired, a.part.offset) < std::tie(b.target, b.unpaired, b.part.offset);
    });
    constexpr std::size_t words_per_task = 16384;
    std::size_t words = 0;
    for (const placed_piece& next : pieces) {
      const auto count = static_cast<std::uint32_t>(others.size());
      if (next.unpaired) {
        others.push_back(next.part);
        ++rows.back().last_other;
      } else {
        if (words >= words_per_task * tasks.size()) tasks.push_back(rows.size());
        rows.push_back({next.target, next.part, count, count});
      }
      words += maps[next.part.columns].size;
    }
    tasks.push_back(rows.size());
  }

 private:
  struct placed_piece {
    std::uint64_t target;
    bool unpaired;
    piece part;
  };
  using classes = std::map<unsigned, std::vector<dyck_word>>;

  /// Halves of one class are interchangeable as far as the other half can tell.
  [[nodiscard]] unsigned class_of(dyck_word word, bool first_half) const {
    const auto inside = [&](unsigned point) { return (point < half_) == first_half; };
    const auto crosses = [&](unsigned point) { return inside(point) && !inside(partner(word, point)); };
    if (!inside(p_) || !inside(q_)) return crosses(p_) || crosses(q_) ? 1 : 0;
    if (crosses(p_) && crosses(q_)) return 2 + height_after(word, p_);
    return partner(word, p_) == q_ ? 1 : 0;
  }

  void add_height(const std::vector<dyck_word>& firsts, std::vector<placed_piece>& pieces) {
    classes row_classes;
    classes column_classes;
    const dyck_word some_second = mirror(firsts[0], half_);
    for (const dyck_word first : firsts) {
      const dyck_word second = mirror(first, half_);
      row_classes[class_of(first | some_second, true)].push_back(first);
      column_classes[class_of(firsts[0] | second, false)].push_back(second);
    }
    for (const auto& [row_class, row_words] : row_classes) {
      for (const auto& [column_class, column_words] : column_classes) {
        const auto map = static_cast<std::uint32_t>(maps.size());
        maps.push_back(map_columns(row_words[0], column_words));
        for (const dyck_word first : row_words) {
          const dyck_word word = first | column_words[0];
          pieces.push_back({rank_share(cap(word, p_, q_), 2 * half_ - 2, 0, short_half_),
                            partner(word, p_) != q_,
                            {rank_share(word, 2 * half_, 0, half_), map}});
        }
      }
    }
  }

  [[nodiscard]] column_map map_columns(dyck_word first, const std::vector<dyck_word>& seconds) const {
    column_map map{static_cast<std::uint32_t>(seconds.size()), {}};
    if (q_ < half_ && class_of(first | seconds[0], true) < 2) return map;  // the second half is untouched
    for (const dyck_word second : seconds) {
      const dyck_word word = first | second;
      map.pairs.push_back({static_cast<std::uint32_t>(rank_share(word, 2 * half_, half_, 2 * half_)),
                           static_cast<std::uint32_t>(
                               rank_share(cap(word, p_, q_), 2 * half_ - 2, short_half_, 2 * half_ - 2))});
    }
    std::sort(map.pairs.begin(), map.pairs.end(),
              [](column_pair a, column_pair b) { return a.from < b.from; });
    return map;
  }

  unsigned half_;
  unsigned p_;
  unsigned q_;
  unsigned short_half_;
};

/// Calls `visit(from, to)` for each column. The identity goes in runs of fixed length, which compilers
/// vectorise at -O2 as well.
template <std::invocable<std::size_t, std::size_t> Visit>
void for_each_column(const cap_table::column_map& map, const Visit& visit) {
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
