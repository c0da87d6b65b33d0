#pragma once

#include <cstdint>
#include <vector>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/model/detail/amounts.hpp>

// The states of a model. A *component* is a link, a node, a risk, or a group of identical units, in that
// order. Its *level* in a state is the number of its members that are down, so only a group's exceeds 1.

namespace netrel::detail {

struct level_range {
  std::uint32_t best = 0;
  std::uint32_t worst = 0;

  [[nodiscard]] bool is_free() const { return best < worst; }
  friend bool operator==(const level_range&, const level_range&) = default;
};

/// A *box* holds all the states in which each component's level is within its range. In its *best state*,
/// each has its best level.
using state_box = buffer<level_range>;

/// All of a space but its probabilities.
struct space_shape : question_shape {
  state_box whole{};                              ///< without the levels that cannot occur
  std::vector<buffer<std::uint32_t>> risks_of{};  ///< for each link and node; empty if there are no risks
  buffer<std::uint32_t> group_of_unit{};          ///< as a component
  calm_rounding calm_error{};                     ///< in `double`

  [[nodiscard]] std::uint32_t first_group() const { return risk_element(risks.size()); }

  /// For each link and node, whether it is down in the box's best state: by itself, or by a risk.
  void mark_down(const state_box& box, buffer<bool>& is_down) const {
    const std::uint32_t count = risk_element(0);
    is_down.discard_and_resize(count);
    for (std::uint32_t e = 0; e < count; ++e) is_down[e] = box[e].best > 0;
    for (std::size_t r = 0; r < risks.size(); ++r) {
      if (box[risk_element(r)].best == 0) continue;
      for (const std::uint32_t e : risks[r]) is_down[e] = true;
    }
  }
};

/// Whether a rule can tell identical units at one node apart.
enum class identical_units : unsigned char { apart, grouped };

template <ring T>
class state_space : public space_shape {
 public:
  state_space(const posed_question<T>& asked, const std::vector<supply_unit<T>>& units, identical_units way,
              const supervisor& guard)
      : space_shape{asked}, chances_(asked.given.begin(), asked.given.begin() + first_group()) {
    if constexpr (std::same_as<T, double>) calm_error = rounding_of_calm(asked);
    for (std::size_t scenario = 0; scenario < scenario_count(); ++scenario)
      weights_.push_back(asked.weight_of(scenario));
    risks_of.resize(risks.empty() ? 0 : risk_element(0));
    for (std::size_t r = 0; r < risks.size(); ++r) {
      for (const std::uint32_t e : risks[r]) risks_of[e].push_back(risk_element(r));
    }
    add_units(units, way, guard);
    for (std::uint32_t c = 0; c < chances_.size(); ++c) {
      const bool is_perfect = c >= node_element(0) && c < risk_element(0) && !models_nodes;
      const bool stays_up = is_perfect || is_exclusive(c) || is_known_zero(chances_[c].down);
      whole.push_back(
          {!stays_up && is_known_zero(chances_[c].up) ? size_of(c) : 0, stays_up ? 0 : size_of(c)});
    }
  }

  /// Of each of its members.
  [[nodiscard]] const probability<T>& chance_of(std::uint32_t c) const { return chances_[c]; }
  [[nodiscard]] std::uint32_t size_of(std::uint32_t c) const {
    return c < first_group() ? 1 : static_cast<std::uint32_t>(levels_[c - first_group()].size() - 1);
  }

  /// Of the exclusive risks, just one strikes in each scenario but the last.
  [[nodiscard]] const T& weight_of(std::size_t scenario) const { return weights_[scenario]; }

  /// Given that the level is in a free range: that it is at most `most_down`, and that it is more.
  [[nodiscard]] probability<T> divide(std::uint32_t c, level_range range, std::uint32_t most_down) const {
    if constexpr (field<T>) {
      if (size_of(c) > 1) {
        const T within = chance_within(c, {range.best, most_down});
        const T beyond = chance_within(c, {most_down + 1, range.worst});
        const T all = within + beyond;
        return is_known_zero(all) ? probability<T>() : sides<T>(within / all, beyond / all);
      }
    }
    return chances_[c];
  }

  /// The mean level, given that it is in the range.
  [[nodiscard]] T mean_level(std::uint32_t c, level_range range) const
    requires field<T>
  {
    if (!range.is_free()) return T(static_cast<int>(range.best));
    if (size_of(c) == 1) return chances_[c].down;
    T moment(0);
    for (std::uint32_t level = range.best; level <= range.worst; ++level)
      moment += T(T(static_cast<int>(level)) * levels_[c - first_group()][level]);
    const T all = chance_within(c, range);
    return is_known_zero(all) ? T(static_cast<int>(range.worst)) : T(moment / all);
  }

  /// A random level of a free range, from a number that is uniform between 0 and 1.
  [[nodiscard]] std::uint32_t level_at(std::uint32_t c, level_range range, double uniform) const
    requires std::same_as<T, double>
  {
    if (size_of(c) == 1) return uniform < chances_[c].down ? 1 : 0;
    double left = uniform * chance_within(c, range);
    std::uint32_t level = range.worst;
    while (level > range.best && (left -= levels_[c - first_group()][level]) >= 0) --level;
    return level;
  }

  /// The most roundings in the probability of a box, with those of the inputs. A group of n may be divided n
  /// times, each time by sums of n terms with 3n roundings.
  [[nodiscard]] std::size_t roundings() const {
    std::size_t count = 2;
    for (std::uint32_t c = 0; c < whole.size(); ++c) {
      const std::size_t n = size_of(c);
      count += !whole[c].is_free() ? 0 : n == 1 ? 2 : 10 * n * n;
    }
    return count;
  }

 private:
  [[nodiscard]] T chance_within(std::uint32_t c, level_range range) const {
    T sum(0);
    for (std::uint32_t level = range.best; level <= range.worst; ++level)
      sum += levels_[c - first_group()][level];
    return sum;
  }

  void add_units(const std::vector<supply_unit<T>>& units, identical_units way, const supervisor& guard) {
    std::vector<buffer<std::uint32_t>> founders(units.empty() ? 0
                                                              : g.vertex_count());  // of each node's groups
    for (std::uint32_t i = 0; i < units.size(); ++i) {
      const supply_unit<T>& unit = units[i];
      guard.check();
      require_vertex(g, unit.node, "a unit's node");
      require_probability(unit.chance.up, "unit ", i);
      require_probability(unit.chance.down, "unit ", i);
      if (!is_an_amount(unit.capacity)) reject("the capacity of unit ", i, " is negative or not finite");
      std::uint32_t group = none;
      if constexpr (ordered_field<T>) {
        for (const std::uint32_t other : founders[unit.node]) {
          if (units[other].capacity == unit.capacity && units[other].chance == unit.chance)
            group = group_of_unit[other];
        }
      }
      if (group == none) {
        if (way == identical_units::grouped) founders[unit.node].push_back(i);
        group = static_cast<std::uint32_t>(chances_.size());
        chances_.push_back(unit.chance);
        levels_.push_back({T(1)});
      }
      group_of_unit.push_back(group);
      add_member(levels_[group - first_group()], unit.chance);
    }
  }

  static void add_member(std::vector<T>& levels, const probability<T>& chance) {
    levels.push_back(T(0));
    for (std::size_t level = levels.size() - 1; level > 0; --level)
      levels[level] = T(levels[level] * chance.up) + T(levels[level - 1] * chance.down);
    levels[0] *= chance.up;
  }

  std::vector<probability<T>> chances_;
  std::vector<std::vector<T>> levels_;  // for each group, the probability of each level
  std::vector<T> weights_;
};

}  // namespace netrel::detail
