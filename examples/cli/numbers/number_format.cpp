#include <algorithm>
#include <cmath>

#include "numbers/number_format.hpp"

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
  return value::digits(x.str(digits_ - 1, std::ios::scientific));
}

value number_format::operator()(const rational& x) const {
  if (is_double()) return x.convert_to<double>();
  if (digits_ == 0) return value::digits(x.str());
  return value::digits((x < 0 ? "-" : "") + scientific_text(abs(x), digits_, rounding::nearest));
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
  return value::digits(digits_ == 0 ? x.str()
                                    : scientific_text(x, digits_, is_upper ? rounding::up : rounding::down));
}

}  // namespace netrel::cli
