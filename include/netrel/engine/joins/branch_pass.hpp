#pragma once

#include <utility>

#include <netrel/engine/joins/service_pass.hpp>
#include <netrel/engine/tree/branches.hpp>

namespace netrel::detail {

/// The first is up, and then the second. The first's masses add up to 1.
template <ring T>
weights<T> in_series(const weights<T>& first, const weights<T>& second) {
  return {T(first.up * second.up), T(first.down + first.up * second.down)};
}

/// The part of a chain between some point and one end. Each sum is over its demands.
template <ring T>
struct chain_piece {
  weights<T> chance{T(1), T(0)};
  T demand = T(0);
  T only_to_point = T(0);  ///< times the chance of reaching the point, and not the end
  T not_to_end = T(0);
  T to_neither = T(0);

  /// Moves the point past one more element.
  void extend(const weights<T>& element, const T* own_demand) {
    const weights<T> longer = in_series(element, chance);
    if (own_demand != nullptr) {
      demand += *own_demand;
      only_to_point = element.up * T(only_to_point + *own_demand * chance.down);
      to_neither = element.up * to_neither + element.down * T(not_to_end + *own_demand);
      not_to_end += T(*own_demand * longer.down);
    }
    chance = longer;
  }
};

/// A pass over a whole problem. It folds the branches into the kernel, runs the joins, and unfolds what they
/// have found. Only what is at stake is a difference.
template <ring T>
class branch_pass {
 public:
  /// `demands` is empty, or has one for each vertex.
  branch_pass(const branches& cut, const buffer<weights<T>>& elements, buffer<T> demands)
      : cut_(cut), elements_(elements), demands_(std::move(demands)) {}

  service_masses<T> run(const join_plan& joins, const pruning& rule, supervisor& guard) && {
    const pruning kernel_rule = folded(rule);
    const kernel_masses<T> kernel = service_pass<T>(joins, kernel_rule, folded(guard), guard).run();
    return unfolded(kernel, rule, guard);
  }

  /// Each demand also grows by all that it would pass on to its twigs, so with demands it is called once.
  kernel_numbers<T> folded(supervisor& guard) {
    guard.spend(nanoseconds::branch_vertex * pass_cost<T> * static_cast<double>(cut_.size()));
    guard.require_memory(
        cut_.bytes() + bytes_of_number<T> * (has_demands() ? 9 : 6) * static_cast<double>(cut_.vertex_count),
        {"the service of each node"});
    for (std::size_t i = 0; has_demands() && i < cut_.twigs.size(); ++i) {
      check_now_and_then<T>(i, guard);
      const auto [v, parent, link, node] = cut_.twigs[i];
      demands_[parent] += T(demands_[v] * T(weights_of(link).up * weights_of(node).up));
    }
    kernel_numbers<T> kernel;
    for (const chain& c : cut_.chains) {
      const chain_piece<T> piece = all_of(c, true, guard);
      kernel.elements.push_back(piece.chance);
      if (!has_demands()) continue;
      kernel.loads.push_back({T(piece.chance.up * piece.demand),
                              {all_of(c, false, guard).only_to_point, piece.only_to_point},
                              piece.to_neither});
    }
    for (const element_id e : cut_.elements) kernel.elements.push_back(elements_[e]);
    for (std::size_t v = 0; has_demands() && v < cut_.vertices.size(); ++v)
      kernel.demands.push_back(demands_[cut_.vertices[v]]);
    return kernel;
  }

  service_masses<T> unfolded(const kernel_masses<T>& kernel, const pruning& rule, const supervisor& guard) {
    unfold_kernel(kernel, !rule.chances.empty());
    for (std::size_t i = 0; i < cut_.chains.size(); ++i) unfold_chain(i, kernel, guard);
    for (std::size_t i = cut_.twigs.size(); i-- > 0;) {
      check_now_and_then<T>(i, guard);
      unfold_twig(cut_.twigs[i], rule);
    }
    return std::move(found_);
  }

 private:
  [[nodiscard]] bool has_demands() const { return !demands_.empty(); }
  [[nodiscard]] const weights<T>& weights_of(element_id e) const {
    return e == none ? certain_ : elements_[e];
  }

  void extend_by_link(chain_piece<T>& piece, element_id link) const {
    if (link != none) piece.extend(elements_[link], has_demands() ? &nothing_ : nullptr);
  }
  void extend_by_node(chain_piece<T>& piece, const branch_vertex& member) const {
    if (member.node != none || has_demands())
      piece.extend(weights_of(member.node), has_demands() ? &demands_[member.vertex] : nullptr);
  }

  /// From the first end to the second, or back.
  [[nodiscard]] chain_piece<T> all_of(const chain& c, bool is_forward, const supervisor& guard) const {
    chain_piece<T> piece;
    if (!is_forward) extend_by_link(piece, c.last_link);
    for (std::uint32_t i = 0; i < c.count; ++i) {
      check_now_and_then<T>(i, guard);
      const branch_vertex& member = cut_.members_of(c)[is_forward ? i : c.count - 1 - i];
      if (is_forward) extend_by_link(piece, member.link);
      extend_by_node(piece, member);
      if (!is_forward) extend_by_link(piece, member.link);
    }
    if (is_forward) extend_by_link(piece, c.last_link);
    return piece;
  }

  [[nodiscard]] pruning folded(const pruning& rule) const {
    pruning kernel{{}, rule.threshold, rule.few_pairs};
    if (rule.chances.empty()) return kernel;
    const auto chance_of = [&](element_id e) { return e == none ? probability<double>() : rule.chances[e]; };
    for (const chain& c : cut_.chains) {
      probability<double>& whole = kernel.chances.emplace_back(chance_of(c.last_link));
      for (const branch_vertex& m : cut_.members_of(c))
        whole = both(whole, both(chance_of(m.link), chance_of(m.node)));
    }
    for (const element_id e : cut_.elements) kernel.chances.push_back(rule.chances[e]);
    return kernel;
  }

  void unfold_kernel(const kernel_masses<T>& kernel, bool is_pruned) {
    found_.pairs = kernel.pairs + 4 * static_cast<double>(cut_.size());
    found_.nodes.assign(cut_.vertex_count, {T(0), T(1)});
    if (is_pruned) found_.left_out.resize(cut_.vertex_count);
    for (const vertex_id v : cut_.roots) found_.nodes[v] = certain_;
    for (std::size_t v = 0; v < cut_.vertices.size(); ++v) {
      found_.nodes[cut_.vertices[v]] = kernel.nodes[v];
      if (is_pruned) found_.left_out[cut_.vertices[v]] = kernel.left_out[v];
    }
    if (!has_demands()) return;
    found_.at_stake.assign(elements_.size(), T(0));
    for (std::size_t i = 0; i < cut_.elements.size(); ++i)
      found_.at_stake[cut_.elements[i]] = kernel.at_stake[cut_.chains.size() + i];
  }

  void unfold_chain(std::size_t index, const kernel_masses<T>& kernel, const supervisor& guard) {
    const chain& c = cut_.chains[index];
    const chain_outlook<T>& outlook = kernel.chains[index];
    const auto note_stake = [&](element_id e, const chain_piece<T>& before, const T& own,
                                const chain_piece<T>& after) {
      if (e != none) found_.at_stake[e] = stake_between(before, own, after, outlook, kernel.at_stake[index]);
    };
    chain_piece<T> piece;
    extend_by_link(piece, c.last_link);
    beyond_.clear();
    beyond_.reserve(c.count);
    for (std::size_t i = c.count; i-- > 0;) {
      beyond_.push_back(piece);
      extend_by_node(piece, cut_.members_of(c)[i]);
      extend_by_link(piece, cut_.members_of(c)[i].link);
    }
    piece = {};
    for (const branch_vertex& member : cut_.members_of(c)) {
      check_now_and_then<T>(beyond_.size(), guard);
      if (has_demands()) {
        chain_piece<T> with_member = beyond_.back();
        extend_by_node(with_member, member);
        note_stake(member.link, piece, nothing_, with_member);
      }
      extend_by_link(piece, member.link);
      found_.nodes[member.vertex] =
          in_series(weights_of(member.node), served_between(piece.chance, beyond_.back().chance, outlook));
      if (!found_.left_out.empty()) found_.left_out[member.vertex] = kernel.left_out_of_chains[index];
      if (has_demands()) note_stake(member.node, piece, demands_[member.vertex], beyond_.back());
      extend_by_node(piece, member);
      beyond_.pop_back();
    }
    if (has_demands()) note_stake(c.last_link, piece, nothing_, {});
  }

  static weights<T> served_between(const weights<T>& before, const weights<T>& after,
                                   const chain_outlook<T>& outlook) {
    const T joined = before.up * after.up;
    const T first = before.up * after.down;
    const T second = before.down * after.up;
    return {T(joined * outlook.joined.up + first * outlook.apart[0].up + second * outlook.apart[1].up),
            T(joined * outlook.joined.down + first * outlook.apart[0].down + second * outlook.apart[1].down +
              before.down * after.down)};
  }

  /// Of an element with its `own` demand. If the rest of the chain is whole, it decides the chain, and the
  /// stake of that lies `outside`. If one side is broken, it decides who reaches the other end.
  static T stake_between(const chain_piece<T>& before, const T& own, const chain_piece<T>& after,
                         const chain_outlook<T>& outlook, const T& outside) {
    const auto& [joined, apart] = outlook;
    const T when_whole = outside + before.demand * T(apart[0].down - joined.down) +
                         after.demand * T(apart[1].down - joined.down) + own * joined.up;
    return T(before.chance.up * after.chance.up) * when_whole +
           T(before.chance.up * apart[0].up) * T(after.only_to_point + own * after.chance.down) +
           T(after.chance.up * apart[1].up) * T(before.only_to_point + own * before.chance.down);
  }

  void unfold_twig(const branch_vertex& twig, const pruning& rule) {
    const weights<T>& parent = found_.nodes[twig.parent];
    weights<T>& own = found_.nodes[twig.vertex] = parent;
    if (!found_.left_out.empty()) found_.left_out[twig.vertex] = found_.left_out[twig.parent];
    for (const element_id e : {twig.link, twig.node}) {
      if (e == none) continue;
      own = in_series(elements_[e], own);
      if (!found_.left_out.empty()) found_.left_out[twig.vertex] *= rule.chances[e].up;
    }
    if (!has_demands()) return;
    const T passed_on = parent.up * demands_[twig.vertex];
    if (twig.link != none) found_.at_stake[twig.link] = passed_on * weights_of(twig.node).up;
    if (twig.node != none) found_.at_stake[twig.node] = passed_on * weights_of(twig.link).up;
  }

  const branches& cut_;
  const buffer<weights<T>>& elements_;
  buffer<T> demands_;
  weights<T> certain_{T(1), T(0)};
  T nothing_ = T(0);
  buffer<chain_piece<T>> beyond_;  // from each member of one chain to its second end, the last member first
  service_masses<T> found_;
};

}  // namespace netrel::detail
