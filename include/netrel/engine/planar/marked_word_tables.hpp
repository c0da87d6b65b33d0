#pragma once

#include <array>
#include <bit>
#include <memory>
#include <utility>

#include <netrel/core/detail/machine.hpp>
#include <netrel/engine/planar/dyck_word.hpp>
#include <netrel/engine/planar/marked_words.hpp>

namespace netrel::detail {

template <on_demand = void>
class marked_word_tables final : public marked_words {
 public:
  explicit marked_word_tables(std::size_t most_slots) : most_blocks_(static_cast<unsigned>(most_slots)) {
    make_maps();
  }

  std::size_t size(std::size_t width) override {
    words& own = of_width_[width];
    if (own.blocks.empty()) {
      own.blocks.reserve(completions[2 * width][0]);
      own.leaders.reserve(completions[2 * width][0]);
      list_words(own, static_cast<unsigned>(width), {});
    }
    if (own.first.empty()) {
      own.first.discard_and_resize(own.blocks.size() + 1);
      own.first[0] = 0;
      run_vectorised<char>([&] {
        for (std::size_t i = 0; i < own.blocks.size(); ++i)
          own.first[i + 1] = own.first[i] + sets_of_[count(own.leaders[i])];
      });
    }
    return own.first.back();
  }

  void mark(std::size_t width, std::uint32_t slot, function_ref<void(const buffer<move>&)> apply) override {
    size(width);
    const words& own = of_width_[width];
    const buffer<std::size_t> old_first = std::move(of_width_[width].first);
    const buffer<block_set> old_sets = sets_;
    for (words& each : of_width_) each.first.clear();
    if (marks_ < most_blocks_) {
      ++marks_;
      make_maps();
    }
    size(width);
    std::array<buffer<std::uint32_t>, widest_marked_sweep> maps;
    for (unsigned block = 0; block < width; ++block) {
      for (const block_set set : old_sets) maps[block].push_back(place_[set | 1U << block]);
    }
    constexpr std::size_t at_once = 4096;
    buffer<move> moves;
    for (std::size_t i = 0; i < own.blocks.size(); ++i) {
      moves.push_back({old_first[i], own.first[i], maps[block_of(own.blocks[i], slot)].data(),
                       old_first[i + 1] - old_first[i]});
      if (moves.size() < at_once && i + 1 < own.blocks.size()) continue;
      apply(moves);
      moves.clear();
    }
  }

  void list_link(const cap_table& table, const cap_table::row& row, std::size_t width, const sweep_step& step,
                 bool with_unchanged, row_moves& to) const override {
    const bool is_join = step.kind == action::join;
    const std::size_t paired = table.maps[row.paired.columns].size;
    std::size_t others = 0;
    for (std::uint32_t i = row.first_other; i < row.last_other; ++i)
      others += table.maps[table.others[i].columns].size;
    to.unchanged.discard_and_resize(with_unchanged ? paired : 0);
    to.cut_off.discard_and_resize(is_join ? 0 : paired);
    to.complete.discard_and_resize(is_join || marks_ == 0 ? 0 : paired);
    to.changed.discard_and_resize(others);
    run_vectorised<char>([&] {
      if (with_unchanged || !is_join) list_paired(table, row, of_width_[width], step, to);
      list_changed(table, row, of_width_[width], step.slot, is_join ? merged_ : split_, to.changed.data());
    });
  }

  void list_opening(const cap_table& table, const cap_table::row& row, std::size_t width, std::uint32_t slot,
                    buffer<move>& to) const override {
    const words& wide = of_width_[width];
    const std::size_t* const narrow = &of_width_[width - 1].first[row.offset];
    to.discard_and_resize(table.maps[row.paired.columns].size);
    for_each_column(table.maps[row.paired.columns], [&](std::size_t from, std::size_t column) {
      const unsigned block = block_of(wide.blocks[row.paired.offset + from], slot);
      to[column] = {narrow[column], wide.first[row.paired.offset + from], split_[block][block].data(),
                    narrow[column + 1] - narrow[column]};
    });
  }

 private:
  using block_set = std::uint32_t;
  using maps_by_blocks =
      std::array<std::array<buffer<std::uint32_t>, widest_marked_sweep>, widest_marked_sweep>;

  /// By rank.
  struct words {
    buffer<std::uint64_t> blocks;   // four bits for each slot
    buffer<std::uint16_t> leaders;  // the first slot of each block
    buffer<std::size_t> first;      // of its masses
  };

  /// The first slots of a word.
  struct beginning {
    unsigned slot = 0;
    unsigned leaders = 0;
    unsigned count = 0;  // of the blocks
    unsigned open = 0;   // of those that get more slots
    std::uint64_t stack = 0;
    std::uint64_t blocks = 0;
  };

  static unsigned count(unsigned bits) { return static_cast<unsigned>(std::popcount(bits)); }
  static unsigned block_of(std::uint64_t blocks, unsigned slot) {
    return static_cast<unsigned>(blocks >> 4 * slot) % 16;
  }

  void list_paired(const cap_table& table, const cap_table::row& row, const words& own, const sweep_step step,
                   row_moves& to) const {
    const bool is_join = step.kind == action::join;
    const std::size_t alone = marks_ > 0 ? 1 : 0;
    for_each_column(table.maps[row.paired.columns], [&](std::size_t from, std::size_t column) {
      const std::size_t word = row.paired.offset + from;
      const std::size_t first = own.first[word];
      const std::size_t all = own.first[word + 1] - first;
      const unsigned block = block_of(own.blocks[word], step.slot);
      const std::size_t unmarked = is_join ? all : sets_of_[count(own.leaders[word]) - 1];
      if (!to.unchanged.empty())
        to.unchanged[column] = {0, first, is_join ? same_.data() : split_[block][block].data(), unmarked};
      if (is_join) return;
      to.cut_off[column] = {0, first, holding_[block].data() + alone, all - unmarked - alone};
      if (alone > 0) to.complete[column] = {0, first, holding_[block].data(), 1};
    });
  }

  /// All that the loop reads is held by value, since its stores could change whatever it read by reference.
  static void list_changed(const cap_table& table, const cap_table::row& row, const words& own, unsigned slot,
                           const maps_by_blocks& maps, move* next) {
    const cap_table::column_map& paired = table.maps[row.paired.columns];
    for (std::uint32_t i = row.first_other; i < row.last_other; ++i) {
      for_each_column(
          table.maps[table.others[i].columns],
          [&next, &maps, slot, first = own.first.data(), leaders = own.leaders.data(),
           blocks = own.blocks.data(), from_row = table.others[i].offset, to_row = row.paired.offset,
           pairs = paired.pairs.empty() ? nullptr : paired.pairs.data()](std::size_t from,
                                                                         std::size_t column) {
            const std::size_t word = from_row + from;
            const std::size_t target = to_row + (pairs == nullptr ? column : pairs[column].from);
            // Of the two words, one has a leader more, and so a block that the step merges or splits off.
            const unsigned before = leaders[word];
            const unsigned after = leaders[target];
            const unsigned other = count((before | after) & ((before ^ after) - 1));
            *next++ = {first[word], first[target], maps[block_of(blocks[target], slot)][other].data(),
                       first[word + 1] - first[word]};
          });
    }
  }

  /// A slot's two brackets are, in lexical order: the last of its block, one in the middle, alone, the first.
  // NOLINTNEXTLINE(misc-no-recursion): as deep as the width
  static void list_words(words& all, unsigned width, const beginning& so_far) {
    const auto [slot, leaders, count, open, stack, blocks] = so_far;
    if (slot == width) {
      all.blocks.push_back(blocks);
      all.leaders.push_back(static_cast<std::uint16_t>(leaders));
      return;
    }
    const unsigned left = width - slot - 1;
    const std::uint64_t in_old = blocks | (stack % 16) << 4 * slot;
    const std::uint64_t in_new = blocks | std::uint64_t{count} << 4 * slot;
    if (open > 0) list_words(all, width, {slot + 1, leaders, count, open - 1, stack / 16, in_old});
    if (open > 0 && open <= left) list_words(all, width, {slot + 1, leaders, count, open, stack, in_old});
    if (open <= left)
      list_words(all, width, {slot + 1, leaders | 1U << slot, count + 1, open, stack, in_new});
    if (open < left)
      list_words(all, width,
                 {slot + 1, leaders | 1U << slot, count + 1, open + 1, stack * 16 + count, in_new});
  }

  void make_maps() {
    sets_.clear();
    same_.clear();
    place_.assign(std::size_t{1} << most_blocks_, 0);
    for (block_set set = 0; set < place_.size(); ++set) {
      if (count(set) <= marks_) {
        place_[set] = same_.push_back(static_cast<std::uint32_t>(sets_.size()));
        sets_.push_back(set);
      }
      if ((set & (set + 1)) == 0) sets_of_[count(set)] = sets_.size();
    }
    for (unsigned a = 0; a < most_blocks_; ++a) {
      holding_[a].clear();
      for (const block_set set : sets_) {
        if ((set >> a & 1) != 0) holding_[a].push_back(place_[set]);
      }
      for (unsigned b = a; b < most_blocks_; ++b) make_maps(a, b);
    }
  }

  /// A join merges block `b` into `a`. A split leaves the slot as block `a`, and if that was its block's
  /// first, the rest as block `b`.
  void make_maps(unsigned a, unsigned b) {
    const block_set below = (1U << b) - 1;
    merged_[a][b].clear();
    split_[a][b].clear();
    for (const block_set set : sets_) {
      const block_set with_mark = set | (set >> b & 1) << a;
      merged_[a][b].push_back(place_[(with_mark & below) | (with_mark >> 1 & ~below)]);
      if (set >= place_.size() / 2) continue;
      const block_set moved = a == b ? 0 : set >> a & 1;
      const block_set rest = set ^ moved << a;
      split_[a][b].push_back(place_[(rest & below) | moved << b | (rest & ~below) << 1]);
    }
  }

  unsigned most_blocks_;
  unsigned marks_ = 0;
  std::array<words, widest_marked_sweep + 1> of_width_;
  buffer<block_set> sets_;                                      // that have few enough blocks, ascending
  buffer<std::uint32_t> place_;                                 // of each among those
  std::array<std::size_t, widest_marked_sweep + 1> sets_of_{};  // the first so many blocks
  buffer<std::uint32_t> same_;
  std::array<buffer<std::uint32_t>, widest_marked_sweep> holding_;  // the sets with this block
  maps_by_blocks merged_, split_;
};

template <on_demand>
std::unique_ptr<marked_words> make_marked_words(std::size_t most_slots) {
  return std::make_unique<marked_word_tables<>>(most_slots);
}

}  // namespace netrel::detail
