#pragma once

#include <algorithm>
#include <cstdint>
#include <locale>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>

#include <netrel/core/parse.hpp>

namespace netrel::detail {

/// The number that a text starts with, with a decimal point or comma, whatever the locale.
inline std::optional<double> try_parse_double(std::string_view text) {
  std::string digits(text);
  if (digits.find('.') == std::string::npos) std::replace(digits.begin(), digits.end(), ',', '.');
  std::istringstream in(digits);
  in.imbue(std::locale::classic());
  double value = 0;
  return in >> value ? std::optional(value) : std::nullopt;
}

/// The same for a text that is just one number. It is quick for up to 15 digits, whose quotient by a power of
/// ten is rounded only once.
inline std::optional<double> whole_decimal(std::string_view text) {
  const bool is_negative = text.starts_with('-');
  std::uint64_t digits = 0;
  std::size_t count = 0;
  std::size_t at = is_negative || text.starts_with('+') ? 1 : 0;
  double scale = 0;  // until the mark
  for (; at < text.size(); ++at) {
    if (is_digit(text[at])) {
      digits = 10 * digits + static_cast<std::uint64_t>(text[at] - '0');
      scale *= 10;
      ++count;
    } else if ((text[at] == '.' || text[at] == ',') && scale == 0) {
      scale = 1;
    } else {
      break;
    }
  }
  if (count == 0) return std::nullopt;
  if (at == text.size() && count <= 15)
    return (is_negative ? -1 : 1) * static_cast<double>(digits) / std::max(scale, 1.0);
  const bool is_whole =
      at == text.size() || ((text[at] == 'e' || text[at] == 'E') && is_digit(text.back()) &&
                            text.find_first_not_of("0123456789", at + 2) == std::string_view::npos);
  return is_whole ? try_parse_double(text) : std::nullopt;
}

}  // namespace netrel::detail
