#pragma once

#include <deque>
#include <optional>
#include <span>
#include <vector>

#include <netrel/engine/plan/question_plan.hpp>
#include <netrel/engine/residues/interpolation.hpp>

namespace netrel {

/// The type of each link and node, by id, numbered from 0. One without a type, or past the end, never fails.
struct component_types {
  std::vector<std::optional<std::size_t>> links{};
  std::vector<std::optional<std::size_t>> nodes{};
};

/// The most entries that a survival signature may have.
inline constexpr std::size_t max_signature_entries = 2'000'000;

/// For each number of working components of each type, the chance that the network works if those are chosen
/// at random (Coolen and Coolen-Maturi). It holds all that the structure contributes, so any laws of the
/// types can then be tried at little cost.
class typed_signature {
 public:
  /// `working_sets` counts, for each entry, the choices with which the network works.
  typed_signature(std::vector<std::size_t> type_sizes, std::vector<big_int> working_sets)
      : sizes_(std::move(type_sizes)), working_(std::move(working_sets)), failing_{1} {
    for (const std::size_t size : sizes_) {
      std::vector<big_int> longer;
      const std::vector<big_int> row = detail::binomial_row(size, size);
      for (const big_int& before : failing_) {
        for (const big_int& ways : row) longer.emplace_back(before * ways);
      }
      failing_ = std::move(longer);
    }
    if (failing_.size() != working_.size())
      detail::reject("typed_signature: ", working_.size(), " counts were given where ", failing_.size(),
                     " are needed");
    for (std::size_t i = 0; i < working_.size(); ++i) {
      failing_[i] -= working_[i];
      if (working_[i] < 0 || failing_[i] < 0)
        detail::reject("typed_signature: count ", i, " is out of range");
    }
  }

  /// How many components each type has.
  [[nodiscard]] const std::vector<std::size_t>& type_sizes() const { return sizes_; }

  /// The entries are in lexicographic order of their `working` counts.
  [[nodiscard]] std::size_t size() const { return working_.size(); }

  [[nodiscard]] std::vector<std::size_t> working(std::size_t entry) const {
    std::vector<std::size_t> counts(sizes_.size());
    for (std::size_t type = sizes_.size(); type-- > 0; entry /= sizes_[type] + 1)
      counts[type] = entry % (sizes_[type] + 1);
    return counts;
  }

  [[nodiscard]] rational survival(std::size_t entry) const {
    return {working_.at(entry), working_.at(entry) + failing_.at(entry)};
  }

  /// The reliability, from one probability for each type.
  template <ring T>
  [[nodiscard]] probability<T> operator()(const std::vector<probability<T>>& of_type) const {
    if (of_type.size() != sizes_.size())
      detail::reject(of_type.size(), " probabilities were given for ", sizes_.size(), " types");
    return detail::narrow<T>(detail::sides(weighted_sum(working_, of_type), weighted_sum(failing_, of_type)));
  }

 private:
  /// Sums one type out at a time, from the last.
  template <ring T>
  [[nodiscard]] detail::working_t<T> weighted_sum(const std::vector<big_int>& counts,
                                                  const std::vector<probability<T>>& of_type) const {
    using W = detail::working_t<T>;
    std::vector<W> sums;
    sums.reserve(counts.size());
    for (const big_int& count : counts) sums.push_back(detail::from_integer<W>(count));
    for (std::size_t type = sizes_.size(); type-- > 0;) {
      const std::size_t size = sizes_[type];
      const probability<W> p = detail::to_working(of_type[type]);
      const std::vector<W> ups = detail::powers(p.up, size);
      const std::vector<W> downs = detail::powers(p.down, size);
      std::vector<W> fewer(sums.size() / (size + 1), W(0));
      for (std::size_t i = 0; i < sums.size(); ++i)
        fewer[i / (size + 1)] += W(sums[i] * W(ups[i % (size + 1)] * downs[size - i % (size + 1)]));
      sums = std::move(fewer);
    }
    return sums[0];
  }

  std::vector<std::size_t> sizes_;
  std::vector<big_int> working_;
  std::vector<big_int> failing_;
};

namespace detail {

/// So many of these elements are on every path to some needed vertex.
inline std::size_t fewest_needed(const question_shape& asked, const buffer<element_id>& members) {
  buffer<std::uint32_t> cost(asked.element_count(), 0);
  for (const element_id e : members) cost[e] = 1;
  const adjacency out(asked.g, heading::forward);
  buffer<std::uint32_t> least(out.vertex_count(), none);
  std::deque<vertex_id> queue;
  const auto offer = [&](vertex_id v, std::uint32_t before) {
    if (before + cost[asked.node_element(v)] >= least[v]) return;
    least[v] = before + cost[asked.node_element(v)];
    queue.push_back(v);
  };
  for (vertex_id v = 0; v < least.size(); ++v) {
    if (asked.source[v]) offer(v, 0);
  }
  for (; !queue.empty(); queue.pop_front()) {
    for (const arc& a : out[queue.front()]) offer(a.to, least[queue.front()] + cost[a.id]);
  }
  std::size_t most = 0;
  for (vertex_id v = 0; v < least.size(); ++v) {
    if (asked.needed[v] && least[v] != none) most = std::max<std::size_t>(most, least[v]);
  }
  return most;
}

/// From counts by failed components, up to each class's points, to all counts by working ones.
inline std::vector<big_int> by_working_components(std::vector<big_int> counts,
                                                  const std::vector<element_class>& classes,
                                                  std::size_t entries) {
  std::vector<big_int> all(entries);
  for (std::size_t i = 0; i < counts.size(); ++i) {
    std::size_t entry = 0;
    for (std::size_t type = classes.size(), rest = i, stride = 1; type-- > 0;) {
      const std::size_t size = classes[type].members.size();
      entry += (size - rest % classes[type].points) * stride;
      rest /= classes[type].points;
      stride *= size + 1;
    }
    all[entry] = std::move(counts[i]);
  }
  return all;
}

template <on_demand = void>
typed_signature signature_of(const graph<>& g, const component_types& types, const sources& supply,
                             const terminals& chosen, const options& limits) {
  if (types.links.size() > g.edge_count() || types.nodes.size() > g.vertex_count())
    reject("survival_signature: there are more types than links or nodes");
  question_shape asked{g, source_flags(g, supply), terminal_flags(g, chosen),
                       buffer<bool>(g.edge_count() + g.vertex_count() + 1)};
  std::vector<element_class> classes;
  for (element_id e = 0; e < asked.perfect_element(); ++e) {
    const auto& own = e < g.edge_count() ? types.links : types.nodes;
    const std::size_t id = e < g.edge_count() ? e : e - g.edge_count();
    if (id >= own.size() || !own[id]) continue;
    if (*own[id] >= asked.perfect_element()) reject("survival_signature: there are not ", *own[id], " types");
    classes.resize(std::max(classes.size(), *own[id] + 1), {{}, 1});
    classes[*own[id]].members.push_back(e);
    ++classes[*own[id]].points;
    asked.can_fail[e] = true;
  }
  if (count_of_points(classes) > max_signature_entries)
    refuse(limit::size, "a signature of ", count_of_points(classes), " entries is past the limit of ",
           max_signature_entries);
  const auto entries = static_cast<std::size_t>(count_of_points(classes));
  for (element_class& own : classes) own.points -= fewest_needed(asked, own.members);
  supervisor guard(limits);
  // Only the joins have no states for links that never fail.
  const bool has_perfect_links =
      std::count(asked.can_fail.begin(), asked.can_fail.begin() + g.edge_count(), false) > 0;
  const exact_plan plan = has_perfect_links && guard.requested_engine() == engine::automatic
                              ? plan_by_joins(asked, purpose_of(classes), guard)
                              : plan_question(asked, purpose_of(classes), guard);
  std::vector<std::size_t> sizes;
  sizes.reserve(classes.size());
  for (const element_class& own : classes) sizes.push_back(own.members.size());
  return {std::move(sizes),
          by_working_components(count_working_sets(plan, classes, guard), classes, entries)};
}
NETREL_DETAIL_PRECOMPILED(signature_of<>);

}  // namespace detail

/// Exactly. It takes an evaluation in residues for about every five entries, and all share their transitions.
/// Throws `limit_error` past `max_signature_entries`, and as `reliability` does.
template <detail::on_demand = void>
[[nodiscard]] typed_signature survival_signature(const graph<>& g, const component_types& types,
                                                 const terminals& chosen = {}, const options& limits = {}) {
  return detail::signature_of(g, types, detail::first_of(g, chosen), chosen, limits);
}

/// For every terminal being served. Links may be one-way.
template <std::same_as<sources> Sources>
[[nodiscard]] typed_signature survival_signature(const graph<>& g, const component_types& types,
                                                 const Sources& supply, const terminals& chosen = {},
                                                 const options& limits = {}) {
  return detail::signature_of(g, types, supply, chosen, limits);
}

}  // namespace netrel
