#pragma once

#include <concepts>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include <netrel/rules/detail/state_space.hpp>

namespace netrel {

/// Some of a model's elements, each by its place in the model's list.
struct element_set {
  std::vector<edge_id> links{};
  std::vector<vertex_id> nodes{};
  std::vector<std::size_t> risks{};
  std::vector<std::size_t> units{};
};

/// Which elements are up. One is down if it has failed or one of its risks strikes. A link or a unit is also
/// down while one of its nodes is. The state lasts only while the rule is being called.
class network_state {
 public:
  network_state(const detail::space_shape& space, const detail::buffer<bool>& is_down)
      : space_(space), is_down_(is_down) {}

  // These throw `input_error` for an element that the model does not have.
  [[nodiscard]] bool link_is_up(edge_id id) const { return !at(id, 0, space_.node_element(0), "link"); }
  [[nodiscard]] bool node_is_up(vertex_id v) const {
    return !at(v, space_.node_element(0), space_.risk_element(0), "node");
  }
  [[nodiscard]] bool risk_strikes(std::size_t risk) const {
    return at(risk, space_.risk_element(0), space_.first_group(), "risk");
  }
  [[nodiscard]] bool unit_is_up(std::size_t unit) const {
    return !at(unit, space_.first_group(), is_down_.size(), "unit");
  }

  /// All that is down, with the risks that strike.
  [[nodiscard]] element_set down() const {
    element_set all;
    for (std::uint32_t c = 0; c < is_down_.size(); ++c) {
      if (!is_down_[c]) continue;
      if (c < space_.node_element(0)) {
        all.links.push_back(c);
      } else if (c < space_.risk_element(0)) {
        all.nodes.push_back(c - space_.node_element(0));
      } else if (c < space_.first_group()) {
        all.risks.push_back(c - space_.risk_element(0));
      } else {
        all.units.push_back(c - space_.first_group());
      }
    }
    return all;
  }

 private:
  [[nodiscard]] bool at(std::size_t i, std::size_t first, std::size_t end, const char* kind) const {
    if (i >= end - first)
      detail::reject("the rule asks for ", kind, " ", i, ", and the model has ", end - first);
    return is_down_[first + i];
  }

  const detail::space_shape& space_;
  const detail::buffer<bool>& is_down_;
};

/// A rule's answer with its reason, which spares many calls.
///
/// Where the answer is `true` or an amount, the witness is a path or a flow: no more is lost while these
/// elements stay up. Where it is `false`, the witness is a cut: the state fails while these stay down.
template <std::movable Value>
struct witnessed {
  Value value;
  std::optional<element_set> witness{};
};

template <class Value>
witnessed(Value, element_set) -> witnessed<Value>;

/// The rule has lost less in a worse state, or has contradicted a witness of its own.
class monotonicity_error : public hypothesis_error {
 public:
  monotonicity_error(const std::string& message, element_set better, element_set worse)
      : hypothesis_error(message),
        states_(std::make_shared<const both>(std::move(better), std::move(worse))) {}

  /// What is down in the two states.
  [[nodiscard]] const element_set& better_state() const noexcept { return states_->first; }
  [[nodiscard]] const element_set& worse_state() const noexcept { return states_->second; }

 private:
  using both = std::pair<element_set, element_set>;
  std::shared_ptr<const both> states_;  // an exception's copy must not throw
};

namespace detail {

template <class Answer>
struct value_of_answer {
  using type = Answer;
};
template <class Value>
struct value_of_answer<witnessed<Value>> {
  using type = Value;
};

template <class Rule>
using rule_value =
    typename value_of_answer<std::remove_cvref_t<std::invoke_result_t<Rule&, const network_state&>>>::type;

}  // namespace detail

/// Takes a state, and returns whether it works as a `bool`, or how much is lost in it as a number of 0 or
/// more. Either may be `witnessed`. It must be *monotone*: it never loses less when more is down.
template <class Rule, class T>
concept rule_over = std::invocable<Rule&, const network_state&> &&
                    (std::same_as<detail::rule_value<Rule>, bool> ||
                     (ordered_field<T> && std::constructible_from<T, detail::rule_value<Rule>>));

}  // namespace netrel
