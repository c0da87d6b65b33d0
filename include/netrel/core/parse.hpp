#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <optional>
#include <string>
#include <string_view>

#include <netrel/core/big_number.hpp>
#include <netrel/core/error.hpp>

namespace netrel {
namespace detail {

/// Far above real use, and low enough that "1e999999999" cannot exhaust time or memory.
inline constexpr int max_decimal_digits = 10'000;

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }

inline std::string_view trim(std::string_view text) {
  const auto is_space = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  while (!text.empty() && is_space(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_space(text.back())) text.remove_suffix(1);
  return text;
}

/// ASCII letters only, whatever the locale.
inline std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

/// `words` has each between spaces.
inline bool is_one_of(std::string_view text, std::string_view words) {
  for (std::size_t at = 0; !text.empty() && (at = words.find(text, at + 1)) != std::string_view::npos;) {
    if (words[at - 1] == ' ' && words.substr(at + text.size()).starts_with(' '))
      return text.find(' ') == std::string_view::npos;
  }
  return false;
}

/// A user's text for a message: in quotes, cut to a readable length, and without control characters.
inline std::string quote(std::string_view text) {
  std::size_t shown = std::min<std::size_t>(text.size(), 60);
  while (shown > 0 && shown < text.size() && (text[shown] & 0xC0) == 0x80) --shown;
  return '"' + inert(text.substr(0, shown)) + (shown < text.size() ? "...\"" : "\"");
}

/// Whatever the locale.
inline std::string number_text(double value, int digits,
                               std::chars_format format = std::chars_format::general) {
  std::array<char, 400> buffer{};
  return {buffer.data(),
          std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format, digits).ptr};
}

/// Drops a leading sign, and tells whether it was a minus.
inline bool take_minus(std::string_view& text) {
  const bool minus = text.starts_with('-');
  if (minus || text.starts_with('+')) text.remove_prefix(1);
  return minus;
}

template <std::integral Integer>
std::optional<Integer> try_parse_integer(std::string_view text, int base = 10) {
  Integer value = 0;
  const char* const last = text.data() + text.size();
  const auto [end, status] = std::from_chars(last - text.size(), last, value, base);
  return status == std::errc() && end == last ? std::optional(value) : std::nullopt;
}

template <on_demand = void>
std::optional<rational> try_parse_decimal(std::string_view text) {
  const bool minus = take_minus(text);
  int exponent = 0;
  if (const std::size_t mark = text.find_first_of("eE"); mark != std::string_view::npos) {
    std::string_view tail = text.substr(mark + 1);
    const bool negative = take_minus(tail);
    const std::optional<unsigned> magnitude = try_parse_integer<unsigned>(tail);
    if (!magnitude || *magnitude > max_decimal_digits) return std::nullopt;
    exponent = negative ? -static_cast<int>(*magnitude) : static_cast<int>(*magnitude);
    text = text.substr(0, mark);
  }
  if (text.empty() || text == "." || text.size() > max_decimal_digits) return std::nullopt;
  big_int digits = 0;
  bool past_point = false;
  for (const char c : text) {
    if (c == '.' && !past_point) {
      past_point = true;
      continue;
    }
    if (!is_digit(c)) return std::nullopt;
    digits *= 10;
    digits += c - '0';
    if (past_point) --exponent;
  }
  if (minus) digits *= -1;
  const big_int scale = power(big_int(10), static_cast<unsigned>(std::abs(exponent)));
  return exponent < 0 ? rational(digits, scale) : rational(big_int(digits * scale));
}

template <on_demand = void>
std::optional<rational> try_parse_rational(std::string_view text) {
  text = trim(text);
  const bool percent = text.ends_with('%');
  if (percent) text = trim(text.substr(0, text.size() - 1));
  const std::size_t slash = text.find('/');
  std::optional<rational> value = try_parse_decimal(trim(text.substr(0, slash)));
  if (!value) return std::nullopt;
  if (slash != std::string_view::npos) {
    const std::optional<rational> divisor = try_parse_decimal(trim(text.substr(slash + 1)));
    if (!divisor || *divisor <= 0) return std::nullopt;
    *value /= *divisor;
  }
  if (percent) *value /= 100;
  return value;
}

NETREL_DETAIL_PRECOMPILED(try_parse_rational<>);

/// The error names `place`.
inline double require_positive(double value, std::string_view place) {
  if (!(value > 0) || std::isinf(value)) reject(place, ": \"", value, "\" is not a number above 0");
  return value;
}

}  // namespace detail

/// The exact value of a decimal ("0.075"), an exponent form ("9.0E-1"), a fraction ("3/40") or a
/// percentage ("99.9%"), whatever the locale. Throws `input_error`, which names `place`, for anything else.
[[nodiscard]] inline rational parse_rational(std::string_view text,
                                             std::string_view place = "parse_rational") {
  if (const std::optional<rational> value = detail::try_parse_rational(text)) return *value;
  detail::reject(place, ": ", detail::quote(text),
                 " is not a number such as 0.99, 1e-3, 9/10 or 99.9% (with at most ",
                 detail::max_decimal_digits, " digits, and no larger an exponent)");
}

/// As `parse_rational`, for a value that must lie in [0, 1]. Pass the result to `up` or `down`.
[[nodiscard]] inline rational parse_probability(std::string_view text,
                                                std::string_view place = "parse_probability") {
  rational value = parse_rational(text, place);
  if (value < 0 || numerator(value) > denominator(value)) {
    detail::reject(place, ": ", detail::quote(text), " is not a probability between 0 and 1");
  }
  return value;
}

}  // namespace netrel
