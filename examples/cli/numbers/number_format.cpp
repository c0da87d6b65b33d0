#include <algorithm>
#include <cfenv>
#include <cmath>

#include "numbers/number_format.hpp"
#include "output/terminal.hpp"

namespace netrel::cli {
namespace {

enum class rounding { down, nearest, up };

/// Such as 9.72e-01, for a number that is not negative.
std::string scientific_text(const rational& x, int digits, rounding direction) {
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
    std::string text = big_int((top + offset) / bottom).str();
    if (text.size() > static_cast<std::size_t>(digits)) continue;
    if (digits > 1) text.insert(1, ".");
    return text + (exponent < 0 ? "e-" : "e+") + (std::abs(exponent) < 10 ? "0" : "") +
           std::to_string(std::abs(exponent));
  }
}

/// The digits without their point, and the power of ten of the first.
std::pair<std::string, long> split_scientific(const std::string& text) {
  std::string digits = text.substr(0, text.find('e'));
  std::erase(digits, '.');
  return {digits, std::stol(text.substr(text.find('e') + 1))};
}

/// A table shows 8.20e+01 as 82.0, and 5.05e-01 as 0.505.
value decimal(const std::string& scientific) {
  if (scientific == "0" || scientific.starts_with('-')) return value::digits(scientific);
  auto [plain, exponent] = split_scientific(scientific);
  if (exponent < -4 || exponent >= std::ssize(plain)) return value::digits(scientific);
  if (exponent < 0) plain.insert(0, static_cast<std::size_t>(-exponent), '0');
  if (const auto point = static_cast<std::size_t>(std::max(0L, exponent)) + 1; point < plain.size())
    plain.insert(point, ".");
  return value::digits(scientific).shown_as(plain);
}

/// A true 0 raises no flag.
bool has_underflowed(double x) { return x < 1e-300 && (x > 0 || std::fetestexcept(FE_UNDERFLOW) != 0); }

}  // namespace

number_format::number_format(const std::string& asked) {
  if (asked == "double") return;
  const bool is_count =
      !asked.empty() && asked.size() <= 5 && asked.find_first_not_of("0123456789") == std::string::npos;
  digits_ = is_count ? std::stoi(asked) : 0;
  if (asked != "rational" && (digits_ == 0 || digits_ > 10'000)) {
    throw input_error("--number: \"" + asked +
                      "\" is not double, rational or a count of digits from 1 to 10000");
  }
}

void number_format::require_double() const {
  if (!is_double()) throw input_error("--number: this computation works in double only");
}

value number_format::operator()(const long_float& x) const {
  if (x == 0 || digits_ == 1)
    return (*this)(x.convert_to<rational>());  // to Boost, no decimals means all of them
  return decimal(x.str(digits_ - 1, std::ios::scientific));
}

value number_format::operator()(const rational& x) const {
  if (is_double()) return x.convert_to<double>();
  if (digits_ == 0) return value::digits(x.str());
  return decimal((x < 0 ? "-" : "") + scientific_text(abs(x), digits_, rounding::nearest));
}

value number_format::operator()(const std::vector<rational>& xs) const {
  value list = value::list();
  for (const rational& x : xs) list.push_back((*this)(x));
  return list;
}

value number_format::bound(const long_float& x, bool is_upper) const {
  if (x < ldexp(long_float(1), -1'000'000)) return value::digits(is_upper && x != 0 ? "1e-300000" : "0");
  return bound(x.convert_to<rational>(), is_upper);
}

value number_format::bound(const rational& x, bool is_upper) const {
  if (is_double()) {
    const auto nearest = x.convert_to<double>();
    return (is_upper ? rational(nearest) < x : rational(nearest) > x)
               ? std::nextafter(nearest, is_upper ? HUGE_VAL : 0)
               : nearest;
  }
  return digits_ == 0 ? value::digits(x.str())
                      : decimal(scientific_text(x, digits_, is_upper ? rounding::up : rounding::down));
}

value number_format::side(double x, double other) const {
  if (has_underflowed(x)) {
    notice(
        "a probability is below 1e-300, where a double underflows; --number 15 gives its digits, if the "
        "command computes exactly");
    return value(x).shown_as("below 1e-300 (underflow)");
  }
  if (has_underflowed(other)) return value(x).shown_as("1 - less than 1e-300");
  return other > 0 && other < 1e-15 ? value(x).shown_as("1 - " + value(other).text()) : value(x);
}

value number_format::side(const long_float& x, const long_float& other) const {
  return other > 0 && other < 0.1 ? near_one((*this)(x), (*this)(other)) : (*this)(x);
}

value number_format::side(const rational& x, const rational& other) const {
  return digits_ > 0 && other > 0 && other * 10 < 1 ? near_one((*this)(x), (*this)(other)) : (*this)(x);
}

value number_format::near_one(value whole, const value& rest) const {
  const auto [digits, exponent] = split_scientific(rest.text());
  if (exponent < -15) return std::move(whole).shown_as("1 - " + rest.text());
  const auto places = static_cast<unsigned>(digits_ - 1 - exponent);
  return std::move(whole).shown_as("0." + big_int(pow(big_int(10), places) - big_int(digits)).str());
}

}  // namespace netrel::cli
