#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include <netrel/core/detail/machine.hpp>
#include <netrel/engine/tables/pairing.hpp>
#include <netrel/engine/tables/reach_state.hpp>

namespace netrel::detail {

/// The states of a table with one-way links, one after another.
struct reach_table : weighed_shape {
  buffer<std::uint64_t> words{};
  buffer<std::size_t> first_word{1, 0};
  /// Only where each vertex is asked about. An open block is the vertices that have left with the same
  /// feeders, and is known by those.
  buffer<std::uint32_t> first_place{};
  buffer<slot_set> feeders{};  ///< by place, ascending in each state

  [[nodiscard]] reach_state state(std::size_t i) const {
    return {words.data() + first_word[i], first_word[i + 1] - first_word[i]};
  }
  [[nodiscard]] std::span<const slot_set> open_blocks(std::size_t i) const {
    return {feeders.data() + first_place[i] + first_open_place,
            first_place[i + 1] - first_place[i] - first_open_place};
  }
  [[nodiscard]] std::uint32_t place_of(slot_set block, std::size_t i) const {
    if (block <= reach_merger::served) return block == 0 ? lost_place : served_place;
    const std::span<const slot_set> open = open_blocks(i);
    return first_open_place +
           static_cast<std::uint32_t>(std::lower_bound(open.begin(), open.end(), block) - open.begin());
  }
  /// Which of these slots are absent in a state.
  slot_set operator()(std::size_t i, slot_set among) const { return absent_in(state(i)) & among; }

  [[nodiscard]] double bytes() const {
    return static_cast<double>(
        sizeof(reach_table) + 4 * (targets.size() + partners.size() + first_place.size()) +
        8 * (words.capacity() + first_word.size() + feeders.size() + shares.size() + runs.size()));
  }
};

/// Gives each distinct state of a join its number.
class reach_index {
 public:
  reach_index(reach_table& out, std::size_t expected, bool has_shares)
      : out_(out), has_shares_(has_shares), index_(std::bit_ceil(2 * expected + 4 * batch_.size()), {}) {}

  /// Where the next state is to be written, before `enter`.
  buffer<std::uint64_t>& pending() { return pending_; }

  /// States wait in a batch while their part of the index comes into the cache. Returns whether it is full.
  bool enter(double share) {
    std::uint64_t hash = 0;
    for (std::size_t i = waiting_ == 0 ? 0 : batch_[waiting_ - 1].end; i < pending_.size(); ++i) {
      hash = (hash ^ pending_[i]) * 0x9e3779b97f4a7c15;
      hash ^= hash >> 32;
    }
    batch_[waiting_] = {pending_.size(), static_cast<std::uint32_t>(hash * 0xbf58476d1ce4e5b9 >> 32), share};
    prefetch(&index_[batch_[waiting_].hash & (index_.size() - 1)]);
    return ++waiting_ == batch_.size();
  }

  void flush() {
    for (std::size_t i = 0, start = 0; i < waiting_; start = batch_[i++].end) {
      const std::uint32_t target =
          find_or_add({pending_.data() + start, batch_[i].end - start}, batch_[i].hash);
      out_.targets.push_back(target);
      if (has_shares_) out_.shares[target] += batch_[i].share;
    }
    waiting_ = 0;
    pending_.clear();
    if (2 * (out_.size + batch_.size()) > index_.size()) grow();
  }

  [[nodiscard]] double bytes() const { return static_cast<double>(index_.size() * sizeof(place)); }

 private:
  struct place {
    std::uint32_t state = none;
    std::uint32_t hash = 0;
  };

  struct arrival {
    std::size_t end;  // in `pending_`
    std::uint32_t hash;
    double share;
  };

  std::uint32_t find_or_add(reach_state state, std::uint32_t hash) {
    std::size_t at = hash & (index_.size() - 1);
    for (; index_[at].state != none; at = (at + 1) & (index_.size() - 1)) {
      if (index_[at].hash != hash) continue;
      const reach_state known = out_.state(index_[at].state);
      std::uint64_t difference = known.size() ^ state.size();
      for (std::size_t i = 0; i < std::min(known.size(), state.size()); ++i)
        difference |= known[i] ^ state[i];
      if (difference == 0) return index_[at].state;
    }
    for (const std::uint64_t word : state) out_.words.push_back(word);
    out_.first_word.push_back(out_.words.size());
    if (has_shares_) out_.shares.push_back(0);
    index_[at] = {static_cast<std::uint32_t>(out_.size++), hash};
    return index_[at].state;
  }

  void grow() {
    buffer<place> larger(2 * index_.size(), {});
    for (const place& known : index_) {
      if (known.state == none) continue;
      std::size_t at = known.hash & (larger.size() - 1);
      while (larger[at].state != none) at = (at + 1) & (larger.size() - 1);
      larger[at] = known;
    }
    index_.swap(larger);
  }

  reach_table& out_;
  bool has_shares_;
  std::array<arrival, 32> batch_{};
  buffer<place> index_;
  buffer<std::uint64_t> pending_;
  std::size_t waiting_ = 0;
};

}  // namespace netrel::detail
