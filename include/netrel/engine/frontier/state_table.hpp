#pragma once

#include <algorithm>
#include <bit>
#include <numeric>

#include <netrel/core/detail/buffer.hpp>
#include <netrel/core/detail/supervisor.hpp>
#include <netrel/engine/frontier/state_shard.hpp>

namespace netrel::detail {

/// The states of a level, dealt by hash to shards that share nothing.
template <boundary_state State, ring T>
struct state_table {
  buffer<state_shard<State, T>> shards{1};

  [[nodiscard]] static std::size_t home(const State& state, std::size_t shard_count) {
    return (state.hash() >> 54) & (shard_count - 1);
  }

  [[nodiscard]] std::size_t size() const {
    std::size_t sum = 0;
    for (const auto& shard : shards) sum += shard.entries().size();
    return sum;
  }

  [[nodiscard]] double bytes() const {
    std::size_t sum = 0;
    for (const auto& shard : shards) sum += shard.bytes();
    return static_cast<double>(sum);
  }

  /// Depends on the number of states alone, so that the order of additions never depends on threads.
  [[nodiscard]] std::size_t suitable_shard_count() const {
    constexpr std::size_t states_per_shard = 4096;
    const std::size_t wanted = std::min<std::size_t>(std::bit_ceil(size() / states_per_shard + 1), 1024);
    return wanted > 2 * shards.size() || 2 * wanted < shards.size() || shards.size() == 1 ? wanted
                                                                                          : shards.size();
  }
};

/// The only way by which mass passes between shards: each posts one parcel, and then each collects its part
/// of all parcels, in the order of the senders. To put shards on different machines, replace this class.
template <boundary_state State, ring T>
class shard_exchange {
 public:
  using entry = state_mass<State, T>;

  void open(std::size_t senders, std::size_t receivers) {
    parcels_.resize(senders);
    receivers_ = receivers;
  }

  /// Senders may post at the same time.
  void post(std::size_t sender, entry* mail, entry* last) {
    parcel& p = parcels_[sender];
    const auto receiver = [this](const entry* e) {
      return state_table<State, T>::home(e->state, receivers_);
    };
    p.first.assign(receivers_ + 2, 0);
    for (const entry* e = mail; e != last; ++e) ++p.first[receiver(e) + 2];
    std::partial_sum(p.first.begin(), p.first.end(), p.first.begin());
    if (p.mail.size() < p.first.back()) p.mail.discard_and_resize(std::size_t{p.first.back()} / 8 * 9 + 8);
    for (entry* e = mail; e != last; ++e) p.mail[p.first[receiver(e) + 1]++] = std::move(*e);
  }

  /// Receivers may collect at the same time, once all have posted.
  void collect(std::size_t receiver, state_shard<State, T>& shard) const {
    const auto part = [&](std::size_t sender, std::size_t of) {
      return parcels_[sender].mail.data() + parcels_[sender].first[of];
    };
    for (std::size_t sender = 0; sender < parcels_.size(); ++sender) {
      if (sender + 2 < parcels_.size()) prefetch(part(sender + 2, receiver));
      shard.absorb(part(sender, receiver), part(sender, receiver + 1));
    }
  }

  [[nodiscard]] double bytes() const {
    std::size_t sum = 0;
    for (const parcel& p : parcels_) sum += p.mail.size() * sizeof(entry) + p.first.size() * 4;
    return static_cast<double>(sum);
  }

 private:
  struct parcel {
    buffer<entry> mail;           // by receiver
    buffer<std::uint32_t> first;  // of each receiver's part
  };
  buffer<parcel> parcels_;
  std::size_t receivers_ = 1;
};

}  // namespace netrel::detail
