#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/rules/detail/judge.hpp>
#include <netrel/rules/rule.hpp>

namespace netrel::detail {

/// A user's rule without its type.
template <ring T>
struct erased_rule {
  function_ref<witnessed<state_loss<T>>(const network_state&)> ask;
  bool is_yes_or_no;
  /// An element for a message, from its kind and its place. By default it is "link 3".
  std::optional<function_ref<std::string(std::string_view, std::size_t)>> name{};
};

template <ring T>
struct rule_answer {
  state_loss<T> loss;
  bool is_yes_or_no;
  std::optional<buffer<std::uint32_t>> members{};  ///< of its witness, as components
};

/// Asks a user's rule about the best state of a box, and refuses answers that cannot be right.
template <ring T>
class checked_rule {
 public:
  checked_rule(const state_space<T>& space, const std::vector<supply_unit<T>>& units,
               const erased_rule<T>& rule, const supervisor& guard)
      : space_(space), units_(units), rule_(rule), guard_(guard) {}

  [[nodiscard]] vertex_id node_of_unit(std::uint32_t c) const {
    return units_[c - space_.first_group()].node;
  }

  /// Whether each component is down, as the rule sees it. It lasts until the next call.
  const buffer<bool>& state_of(const state_box& box) {
    space_.mark_down(box, is_down_);
    const auto is_down = [&](vertex_id v) { return is_down_[space_.node_element(v)]; };
    for (edge_id id = 0; id < space_.g.edge_count(); ++id)
      is_down_[id] = is_down_[id] || is_down(space_.g.edges()[id].u) || is_down(space_.g.edges()[id].v);
    for (std::uint32_t c = space_.risk_element(0); c < box.size(); ++c)
      is_down_.push_back(box[c].best > 0 || (c >= space_.first_group() && is_down(node_of_unit(c))));
    return is_down_;
  }

  /// The first answers are kept, since the search for witnesses and the spot checks meet states again.
  rule_answer<T> ask(const state_box& box) {
    constexpr std::size_t most_words_kept = 1 << 17;
    constexpr std::size_t words_of_an_entry = 32;
    guard_.check();
    state_of(box);
    std::vector<std::uint32_t> down;
    for (std::uint32_t c = 0; c < is_down_.size(); ++c) {
      if (is_down_[c]) down.push_back(c);
    }
    if (const auto known = answers_.find(down); known != answers_.end()) return known->second;
    rule_answer<T> answer = ask_anew(box);
    words_kept_ += words_of_an_entry + down.size() + (answer.members ? answer.members->size() : 0);
    if (words_kept_ < most_words_kept) answers_.emplace(std::move(down), answer);
    return answer;
  }

  /// The loss in the worst state of a scenario.
  void note_worst(const state_loss<T>& loss) {
    if (is_less(greatest_, loss)) greatest_ = loss;
  }

  /// The loss of a box's best state, which must lie between the two that are known.
  state_loss<T> between(const box_to_judge<T>& box, const state_loss<T>& loss) {
    if (is_clearly_less(*box.most, loss)) {
      state_box worst = box.ranges;
      for (std::uint32_t c = 0; c < worst.size(); ++c)
        worst[c].best = std::max(worst[c].best, space_.whole[c].worst);
      require_order(box.ranges, loss, worst, ask(worst).loss);
      blame_a_witness(box.ranges);
    }
    if (is_clearly_less(loss, *box.least)) {
      // The better state has some of these up again.
      state_box better = box.ranges;
      for (std::uint32_t c = 0; c < better.size(); ++c) {
        if (!space_.whole[c].is_free() || std::exchange(better[c].best, 0) == 0) continue;
        require_order(better, ask(better).loss, box.ranges, loss);
        better[c].best = 1;
      }
      blame_a_witness(box.ranges);
    }
    return is_less(loss, *box.least) ? *box.least : is_less(*box.most, loss) ? *box.most : loss;
  }

  void require_order(const state_box& better, const state_loss<T>& of_better, const state_box& worse,
                     const state_loss<T>& of_worse) {
    if (is_clearly_less(of_worse, of_better))
      throw_for("the rule is not monotone: it ", better, of_better, worse, of_worse);
  }

  /// All of the better state's witness is up in the worse one.
  void require_no_more(const state_box& better, const state_loss<T>& of_better, const state_box& worse,
                       const state_loss<T>& of_worse) {
    if (is_clearly_less(of_better, of_worse))
      throw_for("the rule's witness does not hold: it ", better, of_better, worse, of_worse);
  }

 private:
  rule_answer<T> ask_anew(const state_box& box) {
    const witnessed<state_loss<T>> given = rule_.ask(network_state(space_, is_down_));
    if (!is_an_amount(given.value.amount))
      reject("the rule's loss is negative or not finite with ", describe(box), " down");
    rule_answer<T> answer{given.value, rule_.is_yes_or_no};
    if (!given.witness) return answer;
    buffer<std::uint32_t>& members = answer.members.emplace();
    const bool is_cut = rule_.is_yes_or_no && answer.loss.fails;
    const auto add = [&](const auto& listed, std::uint32_t first, std::size_t end, const char* kind) {
      for (const std::size_t i : listed) {
        if (i >= end - first)
          reject("the rule's witness has ", kind, " ", i, ", and the model has ", end - first);
        if (is_down_[first + i] != is_cut)
          reject(is_cut ? "the rule's cut has " : "the rule's witness relies on ", name(kind, i),
                 ", which is ", is_cut ? "up" : "down", " in that state");
        members.push_back(static_cast<std::uint32_t>(first + i));
      }
    };
    add(given.witness->links, 0, space_.node_element(0), "link");
    add(given.witness->nodes, space_.node_element(0), space_.risk_element(0), "node");
    add(given.witness->risks, space_.risk_element(0), space_.first_group(), "risk");
    add(given.witness->units, space_.first_group(), box.size(), "unit");
    return answer;
  }

  /// A rule that rounds may differ in its last digits between two states that lose the same.
  [[nodiscard]] bool is_clearly_less(const state_loss<T>& a, const state_loss<T>& b) const {
    if constexpr (rounds<T>) {
      return T(a.amount + greatest_.amount * std::numeric_limits<T>::epsilon() * T(4096)) < b.amount;
    } else {
      return is_less(a, b);
    }
  }

  [[noreturn]] void blame_a_witness(const state_box& box) {
    const element_set down = network_state(space_, state_of(box)).down();
    throw monotonicity_error(
        inert(concat("the rule is not monotone, or a witness does not hold: its answer with ", describe(box),
                     " down contradicts an earlier one"),
              true),
        down, down);
  }

  [[noreturn]] void throw_for(const char* start, const state_box& better, const state_loss<T>& of_better,
                              const state_box& worse, const state_loss<T>& of_worse) {
    const std::string text = concat(start, describe(of_better), " with ", describe(better), " down, but ",
                                    describe(of_worse), " with ", describe(worse), " down");
    element_set fewer = network_state(space_, state_of(better)).down();
    throw monotonicity_error(inert(text, true), std::move(fewer),
                             network_state(space_, state_of(worse)).down());
  }

  [[nodiscard]] std::string describe(const state_loss<T>& loss) const {
    if constexpr (printable<T>) {
      if (!rule_.is_yes_or_no) return concat("loses ", loss.amount);
    }
    return loss.fails ? "fails" : "works";
  }

  /// What has failed by itself.
  [[nodiscard]] std::string describe(const state_box& box) const {
    constexpr std::size_t most = 12;
    buffer<bool> has_failed;
    for (const level_range& range : box) has_failed.push_back(range.best > 0);
    const element_set down = network_state(space_, has_failed).down();
    std::string text;
    std::size_t count = 0;
    const auto add = [&](const auto& listed, const char* kind) {
      for (const std::size_t i : listed) {
        if (count++ < most) text += (text.empty() ? "" : ", ") + name(kind, i);
      }
    };
    add(down.links, "link");
    add(down.nodes, "node");
    add(down.risks, "risk");
    add(down.units, "unit");
    return count == 0 ? "nothing" : count > most ? concat(text, " and ", count - most, " more") : text;
  }

  [[nodiscard]] std::string name(const char* kind, std::size_t i) const {
    return rule_.name ? (*rule_.name)(kind, i) : concat(kind, ' ', i);
  }

  const state_space<T>& space_;
  const std::vector<supply_unit<T>>& units_;
  const erased_rule<T>& rule_;
  const supervisor& guard_;
  buffer<bool> is_down_;
  state_loss<T> greatest_;
  std::map<std::vector<std::uint32_t>, rule_answer<T>> answers_;  // by what is down
  std::uint64_t words_kept_ = 0;
};

}  // namespace netrel::detail
