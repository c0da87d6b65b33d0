#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <netrel/core/detail/random_source.hpp>
#include <netrel/rules/detail/checked_rule.hpp>

namespace netrel::detail {

/// Judges by a user's rule, whose calls may be slow and whose witness is optional.
template <ring T>
class user_judge {
 public:
  user_judge(const state_space<T>& space, checked_rule<T>& rule) : space_(space), rule_(rule) {}

  state_loss<T> examine(const box_to_judge<T>& box, reliances& witness) {
    const rule_answer<T> answer = recall_or_ask(box.ranges);
    if (box.most == nullptr) {
      rule_.note_worst(answer.loss);
      check_all_if_few(box.ranges);
      return answer.loss;
    }
    const state_loss<T> loss = rule_.between(box, answer.loss);
    if (is_less(loss, *box.most)) {
      answer.members ? rely_on(*answer.members, witness) : search_for_witness(box, loss, witness);
    }
    spot_check(box.ranges, loss, witness, answer.members.has_value());
    return loss;
  }

 private:
  using members = buffer<std::uint32_t>;

  /// As Byun, Ryu and Straub do, the paths and cuts of earlier states answer for later ones.
  rule_answer<T> recall_or_ask(const state_box& box) {
    constexpr std::size_t most_kept = 1024;  // the first come from the likeliest states, and serve most often
    const buffer<bool>& is_down = rule_.state_of(box);
    const auto are_all = [&](const members& some, bool down) {
      return std::all_of(some.begin(), some.end(), [&](std::uint32_t c) { return is_down[c] == down; });
    };
    for (const rule_answer<T>& known : kept_) {
      if (are_all(known.members.value(), known.loss.fails)) return known;
    }
    rule_answer<T> answer = rule_.ask(box);
    if (answer.members && (answer.is_yes_or_no || !answer.loss.fails) && kept_.size() < most_kept)
      kept_.push_back(answer);
    return answer;
  }

  void rely_on(const members& needed, reliances& witness) const {
    const auto rely_on_node = [&](vertex_id v) { witness.add_with_risks(space_.node_element(v)); };
    for (const std::uint32_t c : needed) {
      c < space_.risk_element(0) ? witness.add_with_risks(c) : witness.add(c);
      if (c >= space_.first_group()) rely_on_node(rule_.node_of_unit(c));
      if (c >= space_.node_element(0)) continue;
      rely_on_node(space_.g.edges()[c].u);
      rely_on_node(space_.g.edges()[c].v);
    }
  }

  /// Takes down as much as does no harm, by halves. A call spent so saves one for that component's child, so
  /// only those are tried whose children would have to be judged.
  void search_for_witness(const box_to_judge<T>& box, const state_loss<T>& loss, reliances& witness) {
    members tried;
    members untried;
    for (std::uint32_t c = 0; c < box.ranges.size(); ++c) {
      bool is_telling = true;
      if constexpr (std::same_as<T, double>) is_telling = space_.chance_of(c).down >= box.telling_share;
      if (box.ranges[c].is_free()) (is_telling ? tried : untried).push_back(c);
    }
    trial_ = box.ranges;
    std::vector<std::span<const std::uint32_t>> waiting;
    if (!tried.empty()) waiting.emplace_back(tried.data(), tried.size());
    while (!waiting.empty()) {
      const std::span<const std::uint32_t> some = waiting.back();
      waiting.pop_back();
      for (const std::uint32_t c : some) trial_[c].best = 1;
      const state_loss<T> without = rule_.ask(trial_).loss;
      rule_.require_order(box.ranges, loss, trial_, without);
      if (!is_less(loss, without)) continue;
      for (const std::uint32_t c : some) trial_[c].best = 0;
      if (some.size() == 1) witness.add(some[0]);
      if (some.size() > 1)
        waiting.insert(waiting.end(), {some.subspan(some.size() / 2), some.first(some.size() / 2)});
    }
    for (const std::uint32_t c : untried) witness.add(c);
  }

  /// Compares each state of a tiny scenario with those that have one more down.
  void check_all_if_few(state_box state) {
    constexpr std::size_t most_components = 6;
    members loose;
    for (std::uint32_t c = 0; c < state.size(); ++c) {
      if (space_.whole[c].is_free()) loose.push_back(c);
    }
    for (unsigned down = 0; loose.size() <= most_components && down >> loose.size() == 0; ++down) {
      for (std::size_t i = 0; i < loose.size(); ++i) state[loose[i]].best = down >> i & 1;
      const state_loss<T> loss = rule_.ask(state).loss;
      for (const std::uint32_t c : loose) {
        trial_ = state;
        if (std::exchange(trial_[c].best, 1) == 0)
          rule_.require_order(state, loss, trial_, rule_.ask(trial_).loss);
      }
    }
  }

  /// Splitting never looks into what it settles, and so would never see that a rule is not monotone. This
  /// asks about the worst settled state and some others: in the first boxes, and then in one of every 32.
  void spot_check(const state_box& box, const state_loss<T>& loss, const reliances& witness, bool was_given) {
    constexpr int checks = 8;
    constexpr int boxes_per_check = 4;
    if (++credit_ < checks * boxes_per_check) return;
    state_box worst = box;
    for (const reliance& part : witness.list()) worst[part.component].worst = 0;
    members loose;
    for (std::uint32_t c = 0; c < box.size(); ++c) {
      if (worst[c].is_free()) loose.push_back(c);
      worst[c].best = worst[c].worst;
    }
    if (loose.empty()) return;
    credit_ -= checks * boxes_per_check;
    const state_loss<T> at_worst = rule_.ask(worst).loss;
    rule_.require_order(box, loss, worst, at_worst);
    if (was_given) rule_.require_no_more(box, loss, worst, at_worst);
    const std::size_t offset = random_.below(loose.size());
    for (std::size_t i = 1; i < std::min<std::size_t>(checks, 2 * loose.size() - 1); ++i) {
      trial_ = box;  // by turns with one more down, and with half of the rest too
      for (const std::uint32_t c : loose) trial_[c].best = i % 2 == 0 ? random_.bits() & 1 : 0;
      trial_[loose[(offset + i / 2) % loose.size()]].best = 1;
      const state_loss<T> within = rule_.ask(trial_).loss;
      rule_.require_order(box, loss, trial_, within);
      rule_.require_order(trial_, within, worst, at_worst);
    }
  }

  const state_space<T>& space_;
  checked_rule<T>& rule_;
  std::vector<rule_answer<T>> kept_;
  state_box trial_;
  random_source random_{1};
  std::int64_t credit_ = 256;  // in boxes
};

}  // namespace netrel::detail
