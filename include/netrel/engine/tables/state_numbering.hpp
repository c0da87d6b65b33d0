#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <numeric>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/engine/frontier/transition.hpp>
#include <netrel/engine/tables/table_shapes.hpp>

namespace netrel::detail {

/// Gives each distinct state of a join its number, on any number of threads.
///
/// The stretches go in waves. First each deals its pairs' states to shards, by their hash. Then each shard
/// tells its new states from those it knows. They are numbered in the order of their first pairs, as one
/// thread would: neighbouring rows then have neighbouring targets, which halves the time of all later sums.
template <boundary_state State>
class state_numbering {
  struct arrival {
    State state;
    std::uint32_t pair;
    std::uint32_t key;  // its hash, and later its number within the shard
  };
  static constexpr std::size_t most_shards = 8;
  static constexpr std::size_t stretches_in_a_wave = sizeof(State) > 8 ? 16 : 64;

 public:
  /// Writes the state of each pair of a stretch, in order.
  using state_maker = function_ref<void(const table_shape::stretch&, State*)>;

  /// Fills in the `shape`'s targets and size. `require_room` hears of the bytes that are needed for that.
  buffer<State> run(table_shape& shape, supervisor& guard, state_maker make,
                    function_ref<void(double)> require_room) {
    shard_count_ = shape.stretches.size() < most_shards / 2 ? 1 : most_shards;
    const auto for_each = [&](std::size_t count, function_ref<void(std::size_t)> body) {
      if (shard_count_ > 1) return guard.for_each(count, [&](std::size_t i, unsigned) { body(i); });
      for (std::size_t i = 0; i < count; ++i) body(i);
    };
    const auto make_room = [&](std::size_t count) {
      require_room(4.0 * static_cast<double>(shape.pairs()) +
                   static_cast<double>(count) * (3 * sizeof(State) + 32));
    };
    const std::size_t expected = std::min(shape.pairs(), shape.rows());
    make_room(expected);
    shape.targets.discard_and_resize(shape.pairs());
    for_each(shard_count_, [&](std::size_t s) { shards_[s].clear(expected / shard_count_); });
    for (std::size_t first = 0; first < shape.stretches.size(); first += stretches_in_a_wave) {
      const std::size_t count = std::min(stretches_in_a_wave, shape.stretches.size() - first);
      if (wave_.size() < count) wave_.resize(count);
      for_each(count, [&](std::size_t i) { deal(shape.stretches[first + i], make, wave_[i]); });
      for_each(shard_count_, [&](std::size_t s) {
        for (std::size_t i = 0; i < count; ++i) shards_[s].look_up(wave_[i].hands[s]);
      });
      for (std::size_t i = 0; i < count; ++i) {
        wave_[i].first_number = static_cast<std::uint32_t>(shape.size);
        for (std::size_t s = 0; s < shard_count_; ++s) shape.size += wave_[i].hands[s].first_pairs.size();
      }
      make_room(shape.size);
      for_each(count, [&](std::size_t i) { number_new_states(wave_[i]); });
      for_each(count, [&](std::size_t i) {
        write_targets(wave_[i], shape.targets.data() + shape.stretches[first + i].first_pair);
      });
    }
    buffer<State> states;
    states.discard_and_resize(shape.size);
    const std::size_t ways = shard_count_ > 1 ? most_shards : 1;
    for_each(ways, [&](std::size_t way) {
      for (std::size_t s = 0; s < shard_count_; ++s)
        shards_[s].write(shape.size * way / ways, shape.size * (way + 1) / ways, states);
    });
    return states;
  }

 private:
  /// What one stretch gives to one shard. Pairs count from the stretch's first.
  struct alignas(64) hand {
    buffer<arrival> arrivals;
    buffer<std::uint32_t> first_pairs;  // of the new states
    std::uint32_t first_key = 0;        // likewise
  };

  struct dealt_stretch {
    std::array<hand, most_shards> hands;
    std::size_t pairs = 0;
    std::uint32_t first_number = 0;
  };

  void deal(const table_shape::stretch& rows, state_maker make, dealt_stretch& to) const {
    buffer<State> states;
    states.discard_and_resize(to.pairs = rows.end_pair - rows.first_pair);
    make(rows, states.data());
    for (std::size_t s = 0; s < shard_count_; ++s) {
      to.hands[s].arrivals.clear();
      to.hands[s].arrivals.reserve(to.pairs / shard_count_ * 5 / 4);
    }
    const std::size_t mask = shard_count_ - 1;
    for (std::uint32_t pair = 0; pair < states.size(); ++pair) {
      const std::uint64_t hash = states[pair].hash();
      to.hands[hash >> 61 & mask].arrivals.push_back(
          {states[pair], pair, static_cast<std::uint32_t>(hash >> 26)});
    }
  }

  void number_new_states(const dealt_stretch& dealt) {
    buffer<std::uint32_t> numbers(dealt.pairs, 0);
    for (std::size_t s = 0; s < shard_count_; ++s) {
      for (const std::uint32_t pair : dealt.hands[s].first_pairs) numbers[pair] = 1;
    }
    std::exclusive_scan(numbers.begin(), numbers.end(), numbers.begin(), dealt.first_number);
    for (std::size_t s = 0; s < shard_count_; ++s) {
      std::uint32_t key = dealt.hands[s].first_key;
      for (const std::uint32_t pair : dealt.hands[s].first_pairs) shards_[s].numbers[key++] = numbers[pair];
    }
  }

  void write_targets(const dealt_stretch& dealt, std::uint32_t* targets) const {
    for (std::size_t s = 0; s < shard_count_; ++s) {
      for (const arrival& known : dealt.hands[s].arrivals)
        targets[known.pair] = shards_[s].numbers[known.key];
    }
  }

  class alignas(64) shard {
   public:
    buffer<std::uint32_t> numbers;  ///< in the table, by key; ascending

    void clear(std::size_t expected) {
      states_.clear();
      numbers.clear();
      index_.assign(std::bit_ceil(2 * expected + 8), none);
    }

    void look_up(hand& dealt) {
      buffer<arrival>& arrivals = dealt.arrivals;
      dealt.first_pairs.clear();
      dealt.first_key = static_cast<std::uint32_t>(states_.size());
      constexpr std::size_t ahead = 8;
      while (2 * (states_.size() + arrivals.size()) > index_.size()) double_the_index();
      const std::size_t mask = index_.size() - 1;
      for (std::size_t i = 0; i < arrivals.size(); ++i) {
        if (i + 2 * ahead < arrivals.size()) {
          prefetch(&index_[arrivals[i + 2 * ahead].key & mask]);
          const std::uint32_t known = index_[arrivals[i + ahead].key & mask];
          prefetch(states_.data() + (known == none ? 0 : known));
        }
        arrival& next = arrivals[i];
        std::size_t at = next.key & mask;
        while (index_[at] != none && !(states_[index_[at]] == next.state)) at = (at + 1) & mask;
        if (index_[at] == none) {
          index_[at] = static_cast<std::uint32_t>(states_.size());
          states_.push_back(next.state);
          dealt.first_pairs.push_back(next.pair);
        }
        next.key = index_[at];
      }
      numbers.resize(states_.size());
    }

    void write(std::size_t first_number, std::size_t end_number, buffer<State>& all) const {
      auto key = static_cast<std::size_t>(std::lower_bound(numbers.begin(), numbers.end(), first_number) -
                                          numbers.begin());
      for (; key < numbers.size() && numbers[key] < end_number; ++key) all[numbers[key]] = states_[key];
    }

   private:
    void double_the_index() {
      index_.assign(2 * index_.size(), none);
      for (std::uint32_t i = 0; i < states_.size(); ++i) {
        std::size_t at = states_[i].hash() >> 26 & (index_.size() - 1);
        while (index_[at] != none) at = (at + 1) & (index_.size() - 1);
        index_[at] = i;
      }
    }

    buffer<std::uint32_t> index_;
    buffer<State> states_;
  };

  std::size_t shard_count_ = 1;
  buffer<dealt_stretch> wave_;
  std::array<shard, most_shards> shards_;
};

}  // namespace netrel::detail
