#pragma once

#include <optional>
#include <ranges>
#include <utility>
#include <vector>

#include <netrel/core/network_polynomial.hpp>

namespace netrel {

/// A system of N equal units that fails with the K-th of them, where K may be random. A network is one: its
/// links fail in a uniformly random order, and K is the failure that disconnects it.
class k_out_of_n_system {
 public:
  /// From P_0, ..., P_N, where P_k is the chance that K <= k. Throws `input_error` unless they rise within
  /// [0, 1].
  explicit k_out_of_n_system(std::vector<rational> failed_by) : failed_by_(std::move(failed_by)) {
    if (failed_by_.empty()) detail::reject("k_out_of_n_system: the distribution needs at least P_0");
    for (std::size_t k = 0; k < failed_by_.size(); ++k) {
      detail::require_probability(failed_by_[k], "k_out_of_n_system: P_", k);
      if (k > 0 && failed_by_[k] < failed_by_[k - 1])
        detail::reject("k_out_of_n_system: P_", k, " = ", detail::to_text(failed_by_[k]), " is less than P_",
                       k - 1);
    }
  }

  /// A network's: P_k is the share of the sets of k links whose loss disconnects the terminals.
  explicit k_out_of_n_system(const network_polynomial& network)
      : k_out_of_n_system(shares(network.c_form())) {}

  /// Fails with exactly the k-th unit.
  [[nodiscard]] static k_out_of_n_system conventional(std::size_t k, std::size_t n) {
    if (k == 0 || k > n) detail::reject("k_out_of_n_system: K = ", k, " is not between 1 and N = ", n);
    std::vector<rational> failed_by(k, 0);
    failed_by.resize(n + 1, 1);
    return k_out_of_n_system(std::move(failed_by));
  }

  /// Propositions 5.4 to 5.7.
  [[nodiscard]] static k_out_of_n_system tree(std::size_t edges) { return conventional(1, edges); }
  [[nodiscard]] static k_out_of_n_system cycle(std::size_t edges) { return conventional(2, edges); }

  [[nodiscard]] std::size_t unit_count() const { return failed_by_.size() - 1; }

  /// P_0, ..., P_N.
  [[nodiscard]] std::vector<rational> failure_distribution() const { return failed_by_; }

  /// s_1, ..., s_N: the chance that the k-th failure is the system's. They add up to less than 1 only if the
  /// system is down from the start, or never.
  [[nodiscard]] std::vector<rational> signature() const {
    std::vector<rational> result;
    for (std::size_t k = 1; k < failed_by_.size(); ++k)
      result.emplace_back(failed_by_[k] - failed_by_[k - 1]);
    return result;
  }

  /// For j from 0 to N, the chance that the system works when exactly j units do.
  [[nodiscard]] std::vector<rational> survival_signature() const {
    std::vector<rational> result;
    result.reserve(failed_by_.size());
    for (const rational& p : std::views::reverse(failed_by_)) result.emplace_back(1 - p);
    return result;
  }

  /// (2.1), repaired: the down side is the sum of P_k C(N, k) F^k (1 - F)^(N - k), with F the unit's.
  template <field T>
  [[nodiscard]] probability<T> operator()(const probability<T>& unit) const {
    using W = detail::working_t<T>;
    const probability<W> p = detail::to_working(unit);
    const std::vector<W> sets = detail::binomial_row<W>(unit_count(), unit_count());
    const std::vector<W> all_up = detail::powers(p.up, unit_count());
    probability<W> sum = detail::sides(W(0), W(0));
    W all_down(1);
    for (std::size_t k = 0; k < sets.size(); ++k, all_down *= p.down) {
      const W exactly_k = sets[k] * W(all_down * all_up[unit_count() - k]);
      sum.up += W(exactly_k * detail::from_rational<W>(1 - failed_by_[k]));
      sum.down += W(exactly_k * detail::from_rational<W>(failed_by_[k]));
    }
    return detail::narrow<T>(sum);
  }

  /// For units that fail at a constant rate; none if the system may never fail. With k units down, the next
  /// failure takes 1 / ((N - k) rate) on average.
  [[nodiscard]] std::optional<rational> mean_time_to_failure(const rational& rate = 1) const {
    if (rate <= 0)
      detail::reject("mean_time_to_failure: the rate ", detail::to_text(rate), " is not positive");
    if (failed_by_.back() != 1) return std::nullopt;
    rational sum = 0;
    for (std::size_t k = 0; k < unit_count(); ++k) sum += (1 - failed_by_[k]) / (unit_count() - k);
    return rational(sum / rate);
  }

  friend bool operator==(const k_out_of_n_system&, const k_out_of_n_system&) = default;

 private:
  static std::vector<rational> shares(const std::vector<big_int>& failing) {
    const std::vector<big_int> sets = detail::binomial_row(failing.size() - 1, failing.size() - 1);
    std::vector<rational> result;
    result.reserve(sets.size());
    for (std::size_t k = 0; k < sets.size(); ++k) result.emplace_back(failing[k], sets[k]);
    return result;
  }

  std::vector<rational> failed_by_;
};

}  // namespace netrel
