#pragma once

#include <vector>

#include <netrel/core/detail/supervisor.hpp>
#include <netrel/core/probability.hpp>

namespace netrel::detail {

/// Steps through the complete graphs K_1, K_2, ..., in O(n) operations each. With p and q the link's sides
/// and b the node's chance of being up, every formula here is a sum of positive terms, and none divides.
template <ring T>
class gilbert_recurrence {
 public:
  gilbert_recurrence(probability<T> link, probability<T> node)
      : link_(std::move(link)), node_(std::move(node)) {}

  [[nodiscard]] std::size_t size() const { return terms_.size() - 1; }

  /// Without one vertex, a second vertex lies in a component of some size k, which must have a link to the
  /// first and none to the rest: P_n = sum of C(n-2, k-1) (1 - q^k) q^(k (n-k-1)) P_k P_(n-k).
  void grow() {
    const std::size_t n = terms_.size();
    T connected(n == 1 ? 1 : 0);
    for (std::size_t k = 1; k < n; ++k)
      connected +=
          T(T(terms_[k].binomial * terms_[k].attached) * T(terms_[k].apart * terms_[n - k].connected));
    const probability<T> any_link = either(terms_.back().any_link, link_);
    const T nodes_up = terms_.back().nodes_up * node_.up;
    terms_.push_back({connected, any_link, T(connected * any_link.up), nodes_up,
                      T(node_.down + node_.up * any_link.down)});
    previous_binomials_.resize(n + 1, T(0));
    for (std::size_t k = n; k >= 1; --k) {
      term& t = terms_[k];
      previous_binomials_[k] = t.binomial;
      t.binomial = k == 1 ? T(1) : T(t.binomial + terms_[k - 1].binomial);
      if (k == n) continue;
      t.apart *= t.any_link.down;
      t.shunned *= t.no_neighbour;
    }
  }

  /// (15): a given node is up, and its component has k nodes.
  [[nodiscard]] T component_chance(std::size_t k) const { return terms_[k].binomial * isolated_survivors(k); }

  /// P_n; its other side is the sum in (3). Calling this for every n is what `survivors` needs.
  [[nodiscard]] probability<T> all_connected() const {
    T apart(0);
    for (std::size_t k = 1; k < size(); ++k) apart += T(terms_[k].binomial * isolated(k));
    return sides(terms_.back().connected, apart);
  }

  /// Q_n, by (17) and (4).
  [[nodiscard]] probability<T> pair_connected() const {
    return pair_sum([this](std::size_t k) { return isolated(k); }, T(0));
  }

  /// S_n, by (20); the other side has the first node down, or in a component without the second.
  [[nodiscard]] probability<T> surviving_pair_connected() const {
    return pair_sum([this](std::size_t k) { return isolated_survivors(k); }, node_.down);
  }

  /// R_n by (19), given P_0, ..., P_n.
  [[nodiscard]] probability<T> survivors_connected(const std::vector<probability<T>>& connected) const {
    probability<T> sum = sides(T(0), T(0));
    T nodes_down(1);
    for (std::size_t k = size() + 1; k-- > 0; nodes_down *= node_.down) {
      const T ways = k == size() ? T(1) : T(terms_[k].binomial + terms_[k + 1].binomial);
      const T weight = ways * T(terms_[k].nodes_up * nodes_down);
      sum.up += T(weight * connected[k].up);
      sum.down += T(weight * connected[k].down);
    }
    return sum;
  }

 private:
  /// What is known about a set of k of the n vertices.
  struct term {
    T connected;              // P_k
    probability<T> any_link;  // from another vertex: 1 - q^k
    T attached;               // both of these
    T nodes_up;               // b^k
    T no_neighbour;           // another node is down, or has no link to the set
    T binomial = T(0);        // C(n-1, k-1)
    T apart = T(1);           // q^(k (n-k))
    T shunned = T(1);         // no_neighbour^(n-k)
  };

  [[nodiscard]] T isolated(std::size_t k) const { return terms_[k].connected * terms_[k].apart; }
  [[nodiscard]] T isolated_survivors(std::size_t k) const {
    return T(terms_[k].connected * terms_[k].nodes_up) * terms_[k].shunned;
  }

  template <std::invocable<std::size_t> Component>
  [[nodiscard]] probability<T> pair_sum(const Component& is_component, const T& first_is_down) const {
    if (size() == 1) return sides(is_component(1), first_is_down);
    probability<T> sum = sides(T(0), first_is_down);
    for (std::size_t k = 1; k <= size(); ++k) {
      const T chance = is_component(k);
      sum.up += T(previous_binomials_[k - 1] * chance);
      sum.down += T(previous_binomials_[k] * chance);
    }
    return sum;
  }

  probability<T> link_;
  probability<T> node_;
  std::vector<term> terms_{{T(1), impossible<T>(), T(0), T(1), T(1)}};
  std::vector<T> previous_binomials_;  // C(n-2, k-1)
};

}  // namespace netrel::detail
