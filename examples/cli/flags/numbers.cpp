#include <charconv>
#include <cmath>

#include <netrel/core/parse.hpp>

#include "flags/numbers.hpp"

namespace netrel::cli {

double positive(const std::string& text, const std::string& place) {
  const auto value = parse_rational(text, place).convert_to<double>();
  if (!(value > 0) || std::isinf(value))
    throw input_error(place + ": \"" + text + "\" is not a number above 0");
  return value;
}

std::uint64_t whole_number(const std::string& text, const std::string& place) {
  std::uint64_t value = 0;
  const auto [end, problem] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (problem == std::errc() && end == text.data() + text.size()) return value;
  throw input_error(
      place + ": \"" + text +
      (problem == std::errc::result_out_of_range ? "\" is too large" : "\" is not a whole number"));
}

}  // namespace netrel::cli
