#pragma once

#include <cstdint>
#include <utility>

#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/engine/planar/cap_table.hpp>
#include <netrel/engine/planar/dyck_word.hpp>

namespace netrel::detail {

/// Sorts the halves of the words into their classes, and maps one word of each.
class cap_table_builder {
 public:
  cap_table_builder(unsigned width, unsigned point)
      : half_(width),
        p_(point + 1 == 2 * width ? 0 : point),
        q_(point + 1 == 2 * width ? point : point + 1),
        short_half_(width - (p_ < width ? 1 : 0) - (q_ < width ? 1 : 0)) {}

  cap_table build() && {
    auto& [rows, others, maps, tasks] = table_;
    buffer<keyed_item> pieces;
    for (const buffer<dyck_word>& firsts : first_halves(half_)) {
      if (!firsts.empty()) add_height(firsts, pieces);
    }
    sort_by_keys(pieces);
    constexpr std::size_t words_per_task = 8192;
    std::size_t words = 0;
    for (const auto& [destination, offset, columns] : pieces) {
      const auto count = static_cast<std::uint32_t>(others.size());
      if (const bool is_unpaired = destination % 2 != 0; is_unpaired) {
        others.push_back({offset, columns});
        ++rows.back().last_other;
      } else {
        if (words >= words_per_task * tasks.size()) tasks.push_back(rows.size());
        rows.push_back({destination / 2, {offset, columns}, count, count});
      }
      words += maps[columns].size;
    }
    tasks.push_back(rows.size());
    return std::move(table_);
  }

 private:
  /// Halves of one class are interchangeable as far as the other half can tell.
  [[nodiscard]] unsigned class_of(dyck_word word, bool first_half) const {
    const auto inside = [&](unsigned point) { return (point < half_) == first_half; };
    const auto crosses = [&](unsigned point) { return inside(point) && !inside(partner(word, point)); };
    if (!inside(p_) || !inside(q_)) return crosses(p_) || crosses(q_) ? 1 : 0;
    if (crosses(p_) && crosses(q_)) return 2 + height_after(word, p_);
    return partner(word, p_) == q_ ? 1 : 0;
  }

  /// A piece's key is twice the short row that it goes to, plus one unless its two points are paired.
  void add_height(const buffer<dyck_word>& firsts, buffer<keyed_item>& pieces) {
    buffer<buffer<dyck_word>> row_classes(half_ + 4);
    buffer<buffer<dyck_word>> column_classes(half_ + 4);
    const dyck_word some_second = mirror(firsts[0], half_);
    for (const dyck_word first : firsts) {
      const dyck_word second = mirror(first, half_);
      row_classes[class_of(first | some_second, true)].push_back(first);
      column_classes[class_of(firsts[0] | second, false)].push_back(second);
    }
    for (const buffer<dyck_word>& row_words : row_classes) {
      for (const buffer<dyck_word>& column_words : column_classes) {
        if (row_words.empty() || column_words.empty()) continue;
        const auto map = static_cast<std::uint32_t>(table_.maps.size());
        table_.maps.push_back(map_columns(row_words[0], column_words));
        for (const dyck_word first : row_words) {
          const dyck_word word = first | column_words[0];
          const std::uint64_t target = rank_share(cap(word, p_, q_), 2 * half_ - 2, 0, short_half_);
          pieces.push_back(
              {2 * target + (partner(word, p_) != q_ ? 1 : 0), rank_share(word, 2 * half_, 0, half_), map});
        }
      }
    }
  }

  [[nodiscard]] cap_table::column_map map_columns(dyck_word first, const buffer<dyck_word>& seconds) const {
    cap_table::column_map map{static_cast<std::uint32_t>(seconds.size()), {}};
    if (q_ < half_ && class_of(first | seconds[0], true) < 2) return map;  // the second half is untouched
    buffer<keyed_item> columns;
    for (const dyck_word second : seconds) {
      const dyck_word word = first | second;
      columns.push_back({rank_share(word, 2 * half_, half_, 2 * half_), 0,
                         static_cast<std::uint32_t>(
                             rank_share(cap(word, p_, q_), 2 * half_ - 2, short_half_, 2 * half_ - 2))});
    }
    sort_by_keys(columns);
    map.pairs.reserve(columns.size());
    for (const keyed_item& column : columns)
      map.pairs.push_back({static_cast<std::uint32_t>(column.key), column.item});
    return map;
  }

  unsigned half_;
  unsigned p_;
  unsigned q_;
  unsigned short_half_;
  cap_table table_;
};

template <on_demand>
cap_table make_cap_table(unsigned width, unsigned point) {
  return cap_table_builder(width, point).build();
}

}  // namespace netrel::detail
