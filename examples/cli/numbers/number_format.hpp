#pragma once

#include <optional>
#include <string>
#include <vector>

#include <netrel/core/big_number.hpp>

#include "numbers/model.hpp"
#include "output/value.hpp"

namespace netrel::cli {

/// Writes numbers as `--number` asks.
class number_format {
 public:
  explicit number_format(const std::string& asked);

  /// Calls `use(T{})` with the type to compute in.
  template <std::invocable<double> Use>
  void with_type(const Use& use) const {
    if (is_double()) return use(0.0);
    if (asks_for_at_most(most_float_digits)) return use(long_float());
    use(rational());
  }

  [[nodiscard]] bool is_double() const { return digits_ < 0; }
  [[nodiscard]] bool asks_for_at_most(int digits) const { return digits_ > 0 && digits_ <= digits; }
  void require_double() const;

  value operator()(double x) const { return x; }
  value operator()(const long_float& x) const;
  value operator()(const rational& x) const;
  value operator()(const std::vector<rational>& xs) const;
  template <field T>
  value operator()(const std::optional<T>& x) const {
    return x ? (*this)(*x) : value();
  }

  /// A bound, which is rounded away from the truth where it is cut to digits.
  value bound(double x, bool /*is_upper*/) const { return x; }
  value bound(const long_float& x, bool is_upper) const;
  value bound(const rational& x, bool is_upper) const;

  /// One side of a probability. A table shows a side near 1 with as many digits after its nines as the
  /// `other` has. A `double` that may have underflowed says so.
  value side(double x, double other) const;
  value side(const long_float& x, const long_float& other) const;
  value side(const rational& x, const rational& other) const;

  template <ring T>
  void add_bounds(value& result, const reliability_bounds<T>& bounds,
                  const std::string& name = "unreliability") const {
    result[name + "_lower"] = bound(bounds.unreliability_lower(), false);
    result[name + "_upper"] = bound(bounds.unreliability_upper(), true);
  }

  template <ring T>
  void add_sides(value& result, const probability<T>& x, const std::string& name = "reliability") const {
    result[name] = side(x.up, x.down);
    result["un" + name] = side(x.down, x.up);
  }

 private:
  [[nodiscard]] value near_one(value whole, const value& rest) const;

  int digits_ = -1;  // 0 for fractions
};

}  // namespace netrel::cli
