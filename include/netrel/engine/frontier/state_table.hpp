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
  buffer<state_shard<State, T>> shards{1};  ///< those of other ranks are empty here
  std::size_t on_other_ranks = 0;

  [[nodiscard]] static std::size_t home(const State& state, std::size_t shard_count) {
    return (state.hash() >> 54) & (shard_count - 1);
  }

  [[nodiscard]] std::size_t size() const {
    std::size_t sum = 0;
    for (const auto& shard : shards) sum += shard.entries().size();
    return sum;
  }

  [[nodiscard]] std::size_t size_on_all_ranks() const { return size() + on_other_ranks; }

  [[nodiscard]] double bytes() const {
    std::size_t sum = 0;
    for (const auto& shard : shards) sum += shard.bytes();
    return static_cast<double>(sum);
  }

  /// Depends on the number of states alone, so that the order of additions never depends on threads.
  [[nodiscard]] std::size_t suitable_shard_count() const {
    constexpr std::size_t states_per_shard = 4096;
    const std::size_t wanted =
        std::min<std::size_t>(std::bit_ceil(size_on_all_ranks() / states_per_shard + 1), 1024);
    return wanted > 2 * shards.size() || 2 * wanted < shards.size() || shards.size() == 1 ? wanted
                                                                                          : shards.size();
  }
};

/// The only way by which mass passes between shards: each posts one mailbag, and then each collects its part
/// of all mailbags, in the order of the senders.
template <boundary_state State, ring T>
class shard_exchange {
 public:
  using entry = state_mass<State, T>;

  void open(std::size_t senders, std::size_t receivers) {
    bags_.resize(senders);
    receivers_ = receivers;
  }

  /// Senders may post at the same time.
  void post(std::size_t sender, entry* mail, entry* last) {
    mailbag& p = bags_[sender];
    const auto receiver = [this](const entry* e) {
      return state_table<State, T>::home(e->state, receivers_);
    };
    p.first.assign(receivers_ + 2, 0);
    for (const entry* e = mail; e != last; ++e) ++p.first[receiver(e) + 2];
    std::partial_sum(p.first.begin(), p.first.end(), p.first.begin());
    p.make_room(p.first.back());
    for (entry* e = mail; e != last; ++e) p.mail[p.first[receiver(e) + 1]++] = std::move(*e);
  }

  /// Between posting and collecting, if the shards are dealt to ranks: each gets the parts of the others'
  /// mailbags that are for its own shards.
  void ship(workers& ranks) {
    const auto first_of = [&](unsigned rank) { return ranks.first_task(rank, receivers_); };
    const std::size_t own = first_of(ranks.rank());
    const std::size_t past_own = first_of(ranks.rank() + 1);
    const auto send = [&](function_ref<parcel(mailbag&, unsigned, std::size_t, std::size_t)> part) {
      buffer<parcel> out;
      buffer<parcel> in;
      for (unsigned peer = 0; peer < ranks.rank_count(); ++peer) {
        for (std::size_t i = 0; peer != ranks.rank() && i < bags_.size(); ++i) {
          if (ranks.owns(i, bags_.size()))
            out.push_back(part(bags_[i], peer, first_of(peer), first_of(peer + 1)));
          if (i >= ranks.first_task(peer, bags_.size()) && i < ranks.first_task(peer + 1, bags_.size()))
            in.push_back(part(bags_[i], peer, own, past_own));
        }
      }
      ranks.exchange(out, in);
    };
    send([&](mailbag& p, unsigned peer, std::size_t from, std::size_t to) {
      p.first.resize(receivers_ + 2);
      return parcel{peer, &p.first[from], (to - from + 1) * sizeof(std::uint32_t)};
    });
    for (std::size_t i = 0; i < bags_.size(); ++i) {
      if (ranks.owns(i, bags_.size())) continue;
      mailbag& p = bags_[i];
      for (std::size_t receiver = past_own + 1; receiver-- > own;) p.first[receiver] -= p.first[own];
      if (p.mail.size() > 2 * std::size_t{p.first[past_own]} + 64)
        p.mail = {};  // it was once this rank's own
      p.make_room(p.first[past_own]);
    }
    send([&](mailbag& p, unsigned peer, std::size_t from, std::size_t to) {
      return parcel{peer, p.mail.data() + p.first[from], (p.first[to] - p.first[from]) * sizeof(entry)};
    });
  }

  /// Receivers may collect at the same time, once all have posted.
  void collect(std::size_t receiver, state_shard<State, T>& shard) const {
    const auto part = [&](std::size_t sender, std::size_t of) {
      return bags_[sender].mail.data() + bags_[sender].first[of];
    };
    for (std::size_t sender = 0; sender < bags_.size(); ++sender) {
      if (sender + 2 < bags_.size()) prefetch(part(sender + 2, receiver));
      shard.absorb(part(sender, receiver), part(sender, receiver + 1));
    }
  }

  [[nodiscard]] double bytes() const {
    std::size_t sum = 0;
    for (const mailbag& p : bags_) sum += p.mail.size() * sizeof(entry) + p.first.size() * 4;
    return static_cast<double>(sum);
  }

 private:
  struct mailbag {
    buffer<entry> mail;           // by receiver
    buffer<std::uint32_t> first;  // of each receiver's part

    void make_room(std::size_t count) {
      if (mail.size() < count) mail.discard_and_resize(count / 8 * 9 + 8);
    }
  };
  buffer<mailbag> bags_;
  std::size_t receivers_ = 1;
};

}  // namespace netrel::detail
