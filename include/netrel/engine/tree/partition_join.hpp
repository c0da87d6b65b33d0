#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <tuple>
#include <vector>

#include <netrel/engine/frontier/transition.hpp>
#include <netrel/engine/sweep/run_sweep.hpp>
#include <netrel/engine/tree/state_tables.hpp>

namespace netrel::detail {

using slot_set = std::uint64_t;

inline slot_set only_slot(unsigned slot) { return slot_set{1} << slot; }
inline unsigned lowest_slot(slot_set slots) { return static_cast<unsigned>(std::countr_zero(slots)); }

template <boundary_state State>
struct partition_table : table_shape {
  buffer<State> states{};
  buffer<double> shares{};  ///< the masses by the pruning's chances, if there is any
};

/// Joins two tables. Two states make a pair if they agree on which of their shared vertices are up. Their
/// blocks merge where they overlap, and the leaving vertex then gives up its slot.
template <boundary_state State>
class partition_join {
  using table = partition_table<State>;

 public:
  partition_join(const join_plan& plan, const join_step& step, const pruning& rule, const table& a,
                 const table& b)
      : plan_(plan), step_(step), rule_(rule), a_(a), b_(b) {
    const join_step& first = plan.steps[step.larger];
    const join_step& second = plan.steps[step.smaller];
    const vertex_id weighed = std::min(first.weighed, second.weighed);
    for (const vertex_id v : first.scope) {
      if (plan.whole.node[v] != none && v != weighed) unweighed_in_a_.push_back(v);
    }
    for (const vertex_id v : second.scope) {
      if (plan.whole.node[v] == none) continue;
      const bool is_shared = std::binary_search(first.scope.begin(), first.scope.end(), v);
      if (is_shared) shared_ |= only_slot(plan.slot[v]);
      if (!is_shared && v != weighed) unweighed_in_b_.push_back(v);
    }
    constexpr std::size_t few_pairs = 256;
    threshold_ = a.size * b.size > few_pairs ? rule.threshold : 0;
  }

  table run(supervisor& guard, double bytes_in_use) && {
    list_partners();
    const std::size_t pairs = choose_runs();
    const auto require_room = [&](std::size_t states) {
      guard.require_memory(bytes_in_use + 4.0 * static_cast<double>(pairs) +
                               2.0 * static_cast<double>(states * (sizeof(State) + 16)),
                           {describe_sweep(plan_.width())});
    };
    require_room(a_.size);
    if (pairs >= none)
      refuse(limit::size, describe_sweep(plan_.width()), " joins over ", none, " pairs of states");
    out_.targets.reserve(pairs);
    out_.states.reserve(std::min(pairs, a_.size / 4 * 5));
    index_.assign(std::bit_ceil(2 * std::min(pairs, a_.size) + 2 * batch_.size()), none);
    for (std::size_t row = 0; row < a_.size; ++row) {
      const auto [first, count] = out_.run_of(row);
      for (std::uint32_t i = first; i < first + count; ++i) {
        enter(joined(a_.states[row], i),
              a_.shares.empty() ? 0 : a_.shares[row] * b_.shares[out_.partners[i]]);
        if (waiting_ < batch_.size()) continue;
        flush();
        if (out_.targets.size() % 65536 == 0) guard.check();
        if (2 * (out_.states.size() + batch_.size()) <= index_.size()) continue;
        require_room(2 * out_.states.size());
        double_the_index();
      }
    }
    flush();
    out_.size = out_.states.size();
    return std::move(out_);
  }

 private:
  static constexpr std::uint8_t a_mark = 255;

  struct partner {
    slot_set absent;    // among the shared
    double likelihood;  // given the other state
    std::uint32_t state;
  };
  struct arrival {
    State state;
    std::uint64_t hash;
    double share;
  };

  [[nodiscard]] slot_set absent_among_shared(const State& state) const {
    slot_set absent = 0;
    for (slot_set rest = shared_; rest != 0; rest &= rest - 1)
      absent |= state.is_absent(lowest_slot(rest)) ? only_slot(lowest_slot(rest)) : 0;
    return absent;
  }

  [[nodiscard]] double likelihood(const table& t, std::size_t i, const buffer<vertex_id>& unweighed) const {
    if (threshold_ == 0) return 1;
    double product = t.shares[i];
    for (const vertex_id v : unweighed) {
      const probability<double>& p = rule_.chances[plan_.whole.node[v]];
      product *= t.states[i].is_absent(plan_.slot[v]) ? p.down : p.up;
    }
    return product;
  }

  /// Each state of the smaller table becomes a list of changes to one of the larger.
  void list_partners() {
    for (std::uint32_t i = 0; i < b_.size; ++i)
      partners_.push_back({absent_among_shared(b_.states[i]), likelihood(b_, i, unweighed_in_b_), i});
    std::sort(partners_.begin(), partners_.end(), [](const partner& x, const partner& y) {
      return std::tie(x.absent, y.likelihood, x.state) < std::tie(y.absent, x.likelihood, y.state);
    });
    for (const partner& p : partners_) {
      out_.partners.push_back(p.state);
      const State& state = b_.states[p.state];
      for (const vertex_id v : plan_.steps[step_.smaller].scope) {
        const unsigned slot = plan_.slot[v];
        if (state.is_absent(slot) || state.leader(slot) != slot)
          changes_.push_back(
              {static_cast<std::uint8_t>(slot), static_cast<std::uint8_t>(state.leader(slot))});
        if (!state.is_absent(slot) && state.leader(slot) == slot && state.is_marked(slot))
          changes_.push_back({static_cast<std::uint8_t>(slot), a_mark});
      }
      first_change_.push_back(static_cast<std::uint32_t>(changes_.size()));
    }
  }

  /// Returns the number of pairs.
  std::size_t choose_runs() {
    if (shared_ == 0 && threshold_ == 0) return a_.size * b_.size;
    buffer<double> from_here_on(partners_.size());  // among those with the same vertices down
    for (std::size_t i = partners_.size(); i-- > 0;) {
      const bool is_last = i + 1 == partners_.size() || partners_[i + 1].absent != partners_[i].absent;
      from_here_on[i] = partners_[i].likelihood + (is_last ? 0 : from_here_on[i + 1]);
    }
    std::size_t pairs = 0;
    out_.runs.reserve(a_.size);
    for (std::size_t row = 0; row < a_.size; ++row) {
      const slot_set absent = absent_among_shared(a_.states[row]);
      const double own = likelihood(a_, row, unweighed_in_a_);
      const auto first = std::partition_point(partners_.begin(), partners_.end(),
                                              [&](const partner& p) { return p.absent < absent; });
      const auto last = std::partition_point(first, partners_.end(), [&](const partner& p) {
        return p.absent == absent && own * p.likelihood >= threshold_;
      });
      if (last != partners_.end() && last->absent == absent)
        out_.left_out += own * from_here_on[static_cast<std::size_t>(last - partners_.begin())];
      out_.runs.push_back(
          {static_cast<std::uint32_t>(first - partners_.begin()), static_cast<std::uint32_t>(last - first)});
      pairs += static_cast<std::size_t>(last - first);
    }
    return pairs;
  }

  [[nodiscard]] State joined(State state, std::uint32_t partner_index) const {
    const bool has_failed =
        !plan_.needed.empty() &&
        (state.is_absent(root_slot) || b_.states[out_.partners[partner_index]].is_absent(root_slot));
    for (std::uint32_t i = first_change_[partner_index]; i < first_change_[partner_index + 1]; ++i) {
      const auto [slot, leader] = changes_[i];
      if (slot == leader) {
        state.set_absent(slot);
      } else if (leader == a_mark) {
        state.mark(slot);
      } else if (!has_failed && (sizeof(State) == 8 || state.leader(slot) != state.leader(leader))) {
        state.join(slot, leader);
      }
    }
    if (!plan_.needed.empty()) return judged(state, has_failed);
    if (step_.leaving == none) return state;

    state.detach(plan_.slot[step_.leaving]);
    return step_.has_all_ties && state.mate(root_slot) == root_slot ? hopeless(state) : state;
  }

  /// A needed vertex marks its block as it leaves, and a marked block must not close. All failures are one
  /// state, in which the root is absent.
  [[nodiscard]] State judged(State state, bool has_failed) const {
    if (step_.leaving != none) {
      const unsigned slot = plan_.slot[step_.leaving];
      if (!plan_.needs_all && plan_.needed[step_.leaving]) state.mark(slot);
      const bool is_needed = plan_.needs_all || state.is_marked(slot);
      has_failed = (!state.detach(slot) && is_needed) || has_failed;
    }
    state.clear(root_slot);
    const bool is_cut_off = step_.leaving != none && step_.has_all_ties && state.mate(root_slot) == root_slot;
    if (!has_failed && !is_cut_off) return state;
    has_failed = has_failed || (plan_.needs_all ? !step_.scope.empty() : state.marked_blocks() > 0);
    state = hopeless(state);
    if (has_failed) state.set_absent(root_slot);
    return state;
  }

  /// Once the root is cut off for good, it no longer matters what is connected.
  [[nodiscard]] State hopeless(const State& state) const {
    State apart = State::singletons();
    for (const vertex_id v : step_.scope) {
      if (state.is_absent(plan_.slot[v])) apart.set_absent(plan_.slot[v]);
    }
    return apart;
  }

  [[nodiscard]] std::size_t home(std::uint64_t hash) const { return (hash >> 26) & (index_.size() - 1); }

  /// States wait in a batch while their part of the index comes into the cache.
  void enter(const State& state, double share) {
    batch_[waiting_] = {state, state.hash(), share};
    prefetch(&index_[home(batch_[waiting_++].hash)]);
  }

  void flush() {
    for (std::size_t i = 0; i < waiting_; ++i) {
      if (const std::uint32_t found = index_[home(batch_[i].hash)]; found != none)
        prefetch(&out_.states[found]);
    }
    for (std::size_t i = 0; i < waiting_; ++i) {
      const arrival& next = batch_[i];
      std::size_t at = home(next.hash);
      while (index_[at] != none && !(out_.states[index_[at]] == next.state))
        at = (at + 1) & (index_.size() - 1);
      if (index_[at] == none) {
        index_[at] = static_cast<std::uint32_t>(out_.states.size());
        out_.states.push_back(next.state);
        if (!rule_.chances.empty()) out_.shares.push_back(0);
      }
      out_.targets.push_back(index_[at]);
      if (!rule_.chances.empty()) out_.shares[index_[at]] += next.share;
    }
    waiting_ = 0;
  }

  void double_the_index() {
    index_.assign(2 * index_.size(), none);
    for (std::uint32_t i = 0; i < out_.states.size(); ++i) {
      std::size_t at = home(out_.states[i].hash());
      while (index_[at] != none) at = (at + 1) & (index_.size() - 1);
      index_[at] = i;
    }
  }

  const join_plan& plan_;
  const join_step& step_;
  const pruning& rule_;
  const table& a_;
  const table& b_;
  table out_;
  slot_set shared_ = 0;  // those that can fail
  double threshold_ = 0;
  buffer<vertex_id> unweighed_in_a_, unweighed_in_b_;
  std::vector<partner> partners_;
  buffer<std::array<std::uint8_t, 2>>
      changes_;  // a slot, with its leader, `a_mark`, or itself if it is absent
  buffer<std::uint32_t> first_change_{1, 0};
  buffer<std::uint32_t> index_;
  std::array<arrival, 32> batch_;
  std::size_t waiting_ = 0;
};

}  // namespace netrel::detail
