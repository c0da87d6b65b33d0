#pragma once

#include <ostream>
#include <utility>
#include <vector>

#include <netrel/core/combinatorics.hpp>
#include <netrel/core/polynomial.hpp>
#include <netrel/core/probability.hpp>

namespace netrel {

/// The reliability of a network of m equal links, as a function of their probability:
/// R = sum of F_i q^i p^(m-i), where a link is up with p and down with q.
class network_polynomial {
 public:
  /// From F_0, ..., F_m. Throws `input_error` unless 0 <= F_i <= C(m, i).
  explicit network_polynomial(std::vector<big_int> f_form) : working_(std::move(f_form)) {
    if (working_.empty()) detail::reject("network_polynomial: the F form needs at least F_0");
    failing_ = detail::binomial_row(edge_count(), edge_count());
    for (std::size_t i = 0; i < working_.size(); ++i) {
      failing_[i] -= working_[i];
      if (working_[i] < 0 || failing_[i] < 0) {
        detail::reject("network_polynomial: F_", i, " = ", detail::to_text(working_[i]),
                       " is not between 0 and C(", edge_count(), ", ", i, ")");
      }
    }
  }

  [[nodiscard]] std::size_t edge_count() const { return working_.size() - 1; }

  /// F_i: the sets of i failed links that leave the network working.
  [[nodiscard]] std::vector<big_int> f_form() const { return working_; }

  /// N_i = F_(m-i): the sets of i working links that suffice.
  [[nodiscard]] std::vector<big_int> n_form() const { return {working_.rbegin(), working_.rend()}; }

  /// C_i = C(m, i) - F_i: the sets of i failed links that bring the network down.
  [[nodiscard]] std::vector<big_int> c_form() const { return failing_; }

  /// H_0, ..., H_d with R = p^(m-d) times the sum of H_i q^i, where F_d is the last F that is not zero.
  /// For all-terminal reliability no H_i is negative, and they add up to the number of spanning trees.
  [[nodiscard]] std::vector<big_int> h_form() const { return expand(polynomial(working_).coefficients()); }

  /// R in powers of p.
  [[nodiscard]] polynomial power_form() const { return polynomial(expand(n_form())); }

  /// Both sides to a few units in the last place, also where the coefficients exceed the type's range.
  template <ring T>
  [[nodiscard]] probability<T> operator()(const probability<T>& link) const {
    const probability<detail::working_t<T>> p = detail::to_working(link);
    return detail::narrow<T>(detail::sides(detail::homogeneous_sum(working_, p.down, p.up),
                                           detail::homogeneous_sum(failing_, p.down, p.up)));
  }

  /// dR/dp. Its coefficients count the links whose failure would be fatal, so nothing cancels.
  template <ring T>
  [[nodiscard]] T derivative(const probability<T>& link) const {
    std::vector<big_int> critical;
    critical.reserve(edge_count());
    for (std::size_t i = 0; i < edge_count(); ++i) {
      critical.emplace_back(working_[i] * (edge_count() - i) - working_[i + 1] * (i + 1));
    }
    const probability<detail::working_t<T>> p = detail::to_working(link);
    return static_cast<T>(detail::homogeneous_sum(critical, p.down, p.up));
  }

  friend bool operator==(const network_polynomial&, const network_polynomial&) = default;
  friend std::ostream& operator<<(std::ostream& out, const network_polynomial& r) {
    return out << r.power_form().to_string("p");
  }

 private:
  /// The sum of c_i x^i (1 - x)^(last - i), in powers of x.
  static std::vector<big_int> expand(const std::vector<big_int>& c) {
    std::vector<big_int> result(c.size());
    for (std::size_t i = 0; i < c.size(); ++i) {
      for (std::size_t j = i; j > 0; --j) result[j] -= result[j - 1];
      result[i] += c[i];
    }
    return result;
  }

  std::vector<big_int> working_;
  std::vector<big_int> failing_;
};

}  // namespace netrel
