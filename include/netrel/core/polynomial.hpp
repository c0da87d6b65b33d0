#pragma once

#include <algorithm>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <netrel/core/big_number.hpp>

namespace netrel {

/// A polynomial in one variable with exact coefficients. It is a `ring`, so `up(polynomial::variable())`
/// turns a formula into its polynomial.
template <class Coefficient>
  requires std::same_as<Coefficient, big_int> || std::same_as<Coefficient, rational>
class basic_polynomial {
 public:
  basic_polynomial() = default;
  explicit basic_polynomial(int constant) : basic_polynomial(std::vector<Coefficient>{constant}) {}
  explicit basic_polynomial(const Coefficient& constant)
      : basic_polynomial(std::vector<Coefficient>{constant}) {}

  /// From the coefficients of x^0, x^1, ...
  explicit basic_polynomial(std::vector<Coefficient> coefficients) : coefficients_(std::move(coefficients)) {
    trim();
  }

  [[nodiscard]] static basic_polynomial variable() {
    return basic_polynomial(std::vector<Coefficient>{0, 1});
  }

  /// Of x^0, x^1, ..., up to the last that is not zero.
  [[nodiscard]] const std::vector<Coefficient>& coefficients() const& { return coefficients_; }
  [[nodiscard]] std::vector<Coefficient> coefficients() && { return std::move(coefficients_); }

  /// By Horner's rule. With mixed signs this cancels in floating point; a `network_polynomial` does not.
  template <class X>
    requires ring<detail::number_t<X>>
  [[nodiscard]] detail::number_t<X> operator()(const X& x) const {
    using T = detail::number_t<X>;
    using W = detail::working_t<T>;
    const W at{T(x)};
    W sum(0);
    for (auto c = coefficients_.rbegin(); c != coefficients_.rend(); ++c) {
      if constexpr (std::same_as<Coefficient, rational>) {
        sum = W(sum * at + detail::from_rational<W>(*c));
      } else {
        sum = W(sum * at + detail::from_integer<W>(*c));
      }
    }
    return static_cast<T>(sum);
  }

  [[nodiscard]] basic_polynomial derivative() const {
    std::vector<Coefficient> result;
    for (std::size_t i = 1; i < coefficients_.size(); ++i) result.emplace_back(coefficients_[i] * i);
    return basic_polynomial(std::move(result));
  }

  /// Such as "3p^2 - 2p^3".
  [[nodiscard]] std::string to_string(std::string_view variable_name = "x") const {
    std::string text;
    for (std::size_t i = 0; i < coefficients_.size(); ++i) {
      if (coefficients_[i] == 0) continue;
      const bool negative = coefficients_[i] < 0;
      if (!text.empty()) text += negative ? " - " : " + ";
      if (text.empty() && negative) text += '-';
      const Coefficient magnitude = abs(coefficients_[i]);
      if (magnitude != 1 || i == 0)
        text += detail::to_text(magnitude) + (i > 0 && std::same_as<Coefficient, rational> ? " " : "");
      if (i > 0) text += variable_name;
      if (i > 1) text.append("^").append(std::to_string(i));
    }
    return text.empty() ? "0" : text;
  }

  basic_polynomial& operator+=(const basic_polynomial& other) { return add_multiple(other, 1); }
  basic_polynomial& operator-=(const basic_polynomial& other) { return add_multiple(other, -1); }
  basic_polynomial& operator*=(const basic_polynomial& other) { return *this = *this * other; }
  friend basic_polynomial operator+(basic_polynomial a, const basic_polynomial& b) {
    return std::move(a += b);
  }
  friend basic_polynomial operator-(basic_polynomial a, const basic_polynomial& b) {
    return std::move(a -= b);
  }
  friend basic_polynomial operator*(const basic_polynomial& a, const basic_polynomial& b) {
    std::vector<Coefficient> product(a.coefficients_.size() + b.coefficients_.size());
    for (std::size_t i = 0; i < a.coefficients_.size(); ++i) {
      if (a.coefficients_[i] == 0) continue;
      for (std::size_t j = 0; j < b.coefficients_.size(); ++j) {
        product[i + j] += a.coefficients_[i] * b.coefficients_[j];
      }
    }
    return basic_polynomial(std::move(product));
  }
  friend bool operator==(const basic_polynomial&, const basic_polynomial&) = default;
  friend std::ostream& operator<<(std::ostream& out, const basic_polynomial& p) {
    return out << p.to_string();
  }

 private:
  basic_polynomial& add_multiple(const basic_polynomial& other, int factor) {
    coefficients_.resize(std::max(coefficients_.size(), other.coefficients_.size()));
    for (std::size_t i = 0; i < other.coefficients_.size(); ++i) {
      coefficients_[i] += other.coefficients_[i] * factor;
    }
    trim();
    return *this;
  }

  void trim() {
    while (!coefficients_.empty() && coefficients_.back() == 0) coefficients_.pop_back();
  }

  std::vector<Coefficient> coefficients_;
};

using polynomial = basic_polynomial<big_int>;

/// For the few formulas that divide by constants, such as the means over an ensemble.
using rational_polynomial = basic_polynomial<rational>;

}  // namespace netrel
