#pragma once

#include <cfenv>
#include <optional>
#include <string>
#include <vector>

#include <netrel/study/detail/number_types.hpp>
#include <netrel/study/result.hpp>

namespace netrel::study::detail {

using namespace netrel::detail;

enum class rounding { down, nearest, up };

/// Such as 9.72e-01, for a number that is not negative.
NETREL_DETAIL_OUTLINED inline std::string scientific_text(const rational& x, int digits, rounding direction) {
  if (x == 0) return "0";
  const auto ten_to = [](long exponent) {
    return big_int(pow(big_int(10), static_cast<unsigned>(std::max(0L, exponent))));
  };
  const double bits = static_cast<double>(msb(numerator(x))) - static_cast<double>(msb(denominator(x)));
  for (auto exponent = static_cast<long>(std::floor((bits - 1) * std::log10(2.0)));; ++exponent) {
    const big_int top = numerator(x) * ten_to(digits - 1 - exponent);
    const big_int bottom = denominator(x) * ten_to(exponent + 1 - digits);
    big_int offset = 0;
    if (direction != rounding::down)
      offset = direction == rounding::up ? big_int(bottom - 1) : big_int(bottom / 2);
    std::string text = to_text(big_int((top + offset) / bottom));
    if (text.size() > static_cast<std::size_t>(digits)) continue;
    if (digits > 1) text.insert(1, ".");
    return text + (exponent < 0 ? "e-" : "e+") + (std::abs(exponent) < 10 ? "0" : "") +
           std::to_string(std::abs(exponent));
  }
}

/// The digits without their point, and the power of ten of the first.
NETREL_DETAIL_OUTLINED inline std::pair<std::string, long> split_scientific(const std::string& text) {
  std::string digits = text.substr(0, text.find('e'));
  std::erase(digits, '.');
  return {digits, std::stol(text.substr(text.find('e') + 1))};
}

/// A table shows 8.20e+01 as 82.0, and 5.05e-01 as 0.505.
NETREL_DETAIL_OUTLINED inline value decimal(const std::string& scientific) {
  if (scientific == "0" || scientific.starts_with('-')) return value::digits(scientific);
  auto [plain, exponent] = split_scientific(scientific);
  if (exponent < -4 || exponent >= std::ssize(plain)) return value::digits(scientific);
  if (exponent < 0) plain.insert(0, static_cast<std::size_t>(-exponent), '0');
  if (const auto point = static_cast<std::size_t>(std::max(0L, exponent)) + 1; point < plain.size())
    plain.insert(point, ".");
  return value::digits(scientific).shown_as(plain);
}

inline value counted_exactly(const big_int& count) {
  return value::digits(
      count >= 0 && count <= UINT64_MAX ? std::to_string(count.convert_to<std::uint64_t>()) : to_text(count),
      value::sense::count);
}

/// Each of the items, as `convert` writes it.
template <class Item, std::invocable<const Item&> Convert>
value list_of(const std::vector<Item>& items, const Convert& convert) {
  std::vector<value> list;
  list.reserve(items.size());
  for (const Item& item : items) list.push_back(convert(item));
  return list;
}

inline value list_of(const std::vector<std::size_t>& counts) {
  return std::vector<value>(counts.begin(), counts.end());
}

inline value counts_of(const std::vector<big_int>& counts) { return list_of(counts, counted_exactly); }

/// A list that a table and CSV show as one cell.
inline value in_one_cell(const value& list, const char* separator = ", ") {
  std::string text;
  for (const value& item : list.items()) text += (text.empty() ? "" : separator) + item.shown();
  return list.shown_as(std::move(text));
}

/// Chooses the number type, and writes numbers, as `settings::number` asks.
template <on_demand = void>
class number_format {
 public:
  /// One that is only `preferred` gives way where a computation works in `double` alone.
  explicit number_format(const std::string& asked, bool is_preferred = false) : is_preferred_(is_preferred) {
    if (asked.empty() || asked == "double") return;
    digits_ = try_parse_integer<int>(asked).value_or(0);
    if (asked != "rational" && (digits_ <= 0 || digits_ > max_decimal_digits))
      reject("{.number}: ", quote(asked), " is not double, rational or a count of digits from 1 to ",
             max_decimal_digits);
  }

  /// Calls `use(T{})` with the type to compute in.
  template <std::invocable<double> Use>
  void with_type(const Use& use) const {
    if (is_double()) return use(0.0);
    if (asks_for_at_most(most_float_digits)) return use(long_float());
    use(rational());
  }

  /// The same, for a use of `importance`. That vouches for half of a long float's digits, and throws where
  /// more would cancel. `use` is then called again with fractions, so it must have changed nothing by then.
  template <std::invocable<double> Use>
  void with_type_for_differences(const Use& use) const {
    if (is_double()) return use(0.0);
    if (asks_for_at_most(std::numeric_limits<long_float>::digits10 / 2 - 5)) {
      const std::optional<limit_error> reached = limit_met_by([&] { use(long_float()); });
      if (!reached) return;
      if (reached->cause() != limit::size) throw limit_error(*reached);
    }
    use(rational());
  }

  [[nodiscard]] bool is_double() const { return digits_ < 0; }
  [[nodiscard]] bool asks_for_at_most(int digits) const { return digits_ > 0 && digits_ <= digits; }
  /// Whether it has written a `double` that may have.
  [[nodiscard]] bool has_met_underflow() const { return has_met_underflow_; }

  void require_double() {
    if (is_preferred_) digits_ = -1;
    if (!is_double()) reject("{.number}: this computation works in double only");
  }

  value operator()(double x) const { return x; }
  NETREL_DETAIL_OUTLINED value operator()(const long_float& x) const {
    if (x == 0 || digits_ == 1)
      return (*this)(x.convert_to<rational>());  // to Boost, no decimals means all of them
    return decimal(x.str(digits_ - 1, std::ios::scientific));
  }

  NETREL_DETAIL_OUTLINED value operator()(const rational& x) const {
    if (is_double()) return x.convert_to<double>();
    if (digits_ == 0) return value::digits(to_text(x), value::sense::fraction);
    return decimal((x < 0 ? "-" : "") + scientific_text(abs(x), digits_, rounding::nearest));
  }

  template <field T>
  value operator()(const std::optional<T>& x) const {
    return x ? (*this)(*x) : value();
  }
  template <field T>
  value operator()(const std::vector<T>& xs) const {
    return list_of(xs, *this);
  }

  /// A bound, which is rounded away from the truth where it is cut to digits.
  value bound(double x, bool /*is_upper*/) const { return x; }
  NETREL_DETAIL_OUTLINED value bound(const long_float& x, bool is_upper) const {
    if (x < ldexp(long_float(1), -1'000'000)) return value::digits(is_upper && x != 0 ? "1e-300000" : "0");
    return bound(x.convert_to<rational>(), is_upper);
  }

  NETREL_DETAIL_OUTLINED value bound(const rational& x, bool is_upper) const {
    if (is_double()) {
      const auto nearest = x.convert_to<double>();
      return (is_upper ? rational(nearest) < x : rational(nearest) > x)
                 ? std::nextafter(nearest, is_upper ? HUGE_VAL : 0)
                 : nearest;
    }
    return digits_ == 0 ? (*this)(x)
                        : decimal(scientific_text(x, digits_, is_upper ? rounding::up : rounding::down));
  }

  /// One side of a probability. People see a side near 1 with as many digits after its nines as the `other`
  /// has. A `double` that may have underflowed says so.
  NETREL_DETAIL_OUTLINED value side(double x, double other) const {
    // A true 0 raises no flag.
    const auto has_underflowed = [](double y) {
      return y < 1e-300 && (y > 0 || std::fetestexcept(FE_UNDERFLOW) != 0);
    };
    if (has_underflowed(x)) {
      has_met_underflow_ = true;
      return value(x).shown_as("below 1e-300 (underflow)");
    }
    if (has_underflowed(other)) return value(x).shown_as("1 - less than 1e-300");
    return other > 0 && other < 1e-15 ? value(x).shown_as("1 - " + value(other).text()) : value(x);
  }

  template <multiprecision T>
  value side(const T& x, const T& other) const {
    return digits_ > 0 && other > 0 && other * 10 < 1 ? near_one((*this)(x), (*this)(other)) : (*this)(x);
  }

  template <ring T>
  record& add_bounds(record& to, const reliability_bounds<T>& bounds,
                     const std::string& name = "unreliability") const {
    return to.set(name + "_lower", bound(bounds.unreliability_lower(), false))
        .set(name + "_upper", bound(bounds.unreliability_upper(), true));
  }

  template <ring T>
  record& add_sides(record& to, const probability<T>& x, const std::string& name = "reliability") const {
    return to.set(name, side(x.up, x.down)).set("un" + name, side(x.down, x.up));
  }

 private:
  NETREL_DETAIL_OUTLINED value near_one(const value& whole, const value& rest) const {
    const auto [digits, exponent] = split_scientific(rest.text());
    if (exponent < -15) return whole.shown_as("1 - " + rest.text());
    const auto places = static_cast<unsigned>(digits_ - 1 - exponent);
    return whole.shown_as("0." + to_text(big_int(pow(big_int(10), places) - big_int(digits))));
  }

  bool is_preferred_;
  int digits_ = -1;  // 0 for fractions
  mutable bool has_met_underflow_ = false;
};

#ifdef NETREL_COMPILED
extern template class number_format<>;
#endif

}  // namespace netrel::study::detail
