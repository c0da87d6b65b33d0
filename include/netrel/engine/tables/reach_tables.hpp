#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include <netrel/core/detail/random_source.hpp>
#include <netrel/core/detail/sort_by_keys.hpp>
#include <netrel/engine/tables/reach_index.hpp>

namespace netrel::detail {

/// The tables of a network with one-way links.
template <on_demand = void>
class reach_tables final : public state_tables {
 public:
  reach_tables(const join_plan& plan, const pruning& rule, supervisor& guard)
      : plan_(plan), rule_(rule), guard_(guard), tables_(plan.steps.size()) {}

  void build(std::uint32_t index, double bytes_in_use) override {
    tables_[index] = std::make_unique<reach_table>();
    plan_.steps[index].is_leaf() ? build_leaf(index) : build_join(index, bytes_in_use);
  }

  void release(std::uint32_t step) override { tables_[step].reset(); }
  [[nodiscard]] const table_shape& shape(std::uint32_t step) const override { return *tables_[step]; }
  [[nodiscard]] double bytes(std::uint32_t step) const override { return tables_[step]->bytes(); }
  [[nodiscard]] bool has_failed(std::uint32_t step, std::size_t state) const override {
    return (tables_[step]->state(state)[0] & only_slot(root_slot)) != 0;
  }
  const buffer<std::uint32_t>& places(std::uint32_t step) override { return tables_[step]->first_place; }

  /// A table that is left out as the smaller one has no open blocks.
  const std::uint32_t* routes(std::uint32_t index, std::size_t stretch, bool /*with_smaller*/,
                              buffer<std::uint32_t>& room) const override {
    const reach_table& made = *tables_[index];
    reach_merger merger(plan_, index);
    buffer<std::uint32_t> of_smaller;
    room.clear();
    made.for_each_pair(made.stretches[stretch], [&](std::uint32_t row, std::uint32_t k, std::uint32_t pair) {
      const std::uint32_t base = room.push_back(made.first_place[made.targets[pair]]);
      if (plan_.steps[index].leaving == none) room.push_back(base);
      const std::size_t end =
          room.size() + larger(index).open_blocks(row).size() + (plan_.steps[index].leaving == none ? 0 : 1);
      merger.merge(larger(index).state(row), smaller(index).state(made.partners[k]));
      for_each_block(index, merger, row, made.partners[k], [&](slot_set feeders) {
        (room.size() < end ? room : of_smaller).push_back(base + made.place_of(feeders, made.targets[pair]));
      });
      if (k + 1 < made.run_of(row).first + made.run_of(row).count) return;
      for (const std::uint32_t route : of_smaller) room.push_back(route);
      of_smaller.clear();
    });
    return room.data();
  }

 private:
  /// The open blocks of one table as they are found, each as its state and its feeders.
  class block_set {
   public:
    using block = std::pair<std::uint32_t, slot_set>;

    /// Most have been seen a moment ago, which a small cache tells. Sorting finds the rest.
    void add(const block& found, std::size_t pairs) {
      if (recent_.empty()) recent_.resize(std::bit_ceil(std::min<std::size_t>(pairs, 1 << 16)));
      if (std::exchange(recent_[scramble(scramble(found.first) + found.second) & (recent_.size() - 1)],
                        found) == found)
        return;
      blocks_.push_back(found);
      if (blocks_.size() > 2 * distinct_ + 65536) sorted();
    }

    const std::vector<block>& sorted() {
      sort_and_drop_repeats(blocks_);
      distinct_ = blocks_.size();
      return blocks_;
    }

    [[nodiscard]] double bytes() const { return static_cast<double>(blocks_.capacity() * sizeof(block)); }

   private:
    std::vector<block> blocks_;
    std::vector<block> recent_;
    std::size_t distinct_ = 0;
  };

  [[nodiscard]] const reach_table& larger(std::uint32_t step) const {
    return *tables_[plan_.steps[step].larger];
  }
  [[nodiscard]] const reach_table& smaller(std::uint32_t step) const {
    return *tables_[plan_.steps[step].smaller];
  }
  [[nodiscard]] bool asks_about_each() const { return plan_.whole.needed.empty(); }

  /// The feeders of the leaving vertex, and then those of each open block of a pair that has been merged.
  template <std::invocable<slot_set> Visit>
  void for_each_block(std::uint32_t index, const reach_merger& merger, std::size_t row, std::size_t partner,
                      const Visit& visit) const {
    if (const vertex_id v = plan_.steps[index].leaving; v != none)
      visit(merger.feeders_of(only_slot(plan_.slot[v])));
    for (const slot_set feeders : larger(index).open_blocks(row)) visit(merger.feeders_of(feeders));
    for (const slot_set feeders : smaller(index).open_blocks(partner)) visit(merger.feeders_of(feeders));
  }

  void build_leaf(std::uint32_t index) {
    const join_step& step = plan_.steps[index];
    reach_table& made = *tables_[index];
    reach_merger merger(plan_, index);
    for_each_leaf_state(plan_, step, rule_, made, [&](bool connects, slot_set absent) {
      const graph<>& g = plan_.whole.structure;
      connects ? merger.start_with_link(plan_.slot[g.edges()[step.link].u],
                                        plan_.slot[g.edges()[step.link].v], g.is_one_way(step.link))
               : merger.start_with(absent);
      merger.write(made.words);
      made.first_word.push_back(made.words.size());
    });
    lay_out(made, {});
  }

  void build_join(std::uint32_t step, double bytes_in_use) {
    const reach_table& a = larger(step);
    const reach_table& b = smaller(step);
    reach_table& made = *tables_[step];
    const std::size_t pairs = pairing(plan_, plan_.steps[step], rule_, {a, a}, {b, b}).choose(made, guard_);
    guard_.require_memory(bytes_in_use + 4.0 * static_cast<double>(pairs), {describe_sweep(plan_.width())});
    made.targets.reserve(pairs);
    reach_merger merger(plan_, step);
    reach_index index(made, std::min(pairs, a.size), !rule_.chances.empty());
    block_set found;
    buffer<std::pair<std::size_t, slot_set>> unplaced;  // blocks, by the pair whose target is not yet known
    const auto flush = [&] {
      index.flush();
      for (const auto& [pair, feeders] : unplaced) found.add({made.targets[pair], feeders}, pairs);
      unplaced.clear();
      if (made.targets.size() % 4096 != 0) return;
      guard_.check();
      guard_.require_memory(bytes_in_use + 2 * (made.bytes() + index.bytes() + found.bytes()),
                            {describe_sweep(plan_.width())});
    };
    for (std::size_t row = 0, pair = 0; row < a.size; ++row) {
      const auto [first, count] = made.run_of(row);
      for (std::uint32_t i = first; i < first + count; ++i, ++pair) {
        const std::uint32_t partner = made.partners[i];
        merger.merge(a.state(row), b.state(partner));
        merger.write(index.pending());
        if (asks_about_each()) {
          for_each_block(step, merger, row, partner, [&](slot_set feeders) {
            if (feeders > reach_merger::served) unplaced.push_back({pair, feeders});
          });
        }
        if (index.enter(a.shares.empty() ? 0 : a.shares[row] * b.shares[partner])) flush();
      }
    }
    flush();
    lay_out(made, found.sorted());
  }

  void lay_out(reach_table& made, const std::vector<typename block_set::block>& blocks) const {
    if (!asks_about_each()) return;
    if (first_open_place * std::uint64_t{made.size} + blocks.size() >= none)
      refuse(limit::size, describe_sweep(plan_.width()), " has over ", none, " blocks in one table");
    made.feeders.reserve(first_open_place * made.size + blocks.size());
    auto next = blocks.begin();
    for (std::size_t state = 0; state < made.size; ++state) {
      made.first_place.push_back(static_cast<std::uint32_t>(made.feeders.size()));
      for (std::uint32_t place = 0; place < first_open_place; ++place) made.feeders.push_back(0);
      for (; next != blocks.end() && next->first == state; ++next) made.feeders.push_back(next->second);
    }
    made.first_place.push_back(static_cast<std::uint32_t>(made.feeders.size()));
  }

  const join_plan& plan_;
  const pruning& rule_;
  supervisor& guard_;
  buffer<std::unique_ptr<reach_table>> tables_;
};

}  // namespace netrel::detail
