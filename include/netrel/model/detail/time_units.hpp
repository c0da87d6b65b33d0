#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <netrel/core/parse.hpp>

namespace netrel::detail {

/// As utilities count them, without leap days.
inline constexpr std::uint64_t hours_a_year = 8760;
inline constexpr double minutes_a_year = 60 * hours_a_year;

/// A unit of time by any of its names, as a number of seconds.
struct time_unit {
  std::string_view name;
  std::string_view spellings;
  std::uint64_t seconds;
};

inline const time_unit* find_time_unit(std::string_view spelling) {
  static constexpr std::array<time_unit, 7> units{
      {{"second", " s sec secs second seconds ", 1},
       {"minute", " min mins minute minutes ", 60},
       {"hour", " h hr hrs hour hours ", 3600},
       {"day", " d day days ", 86'400},
       {"week", " wk week weeks ", 604'800},
       {"month", " month months ", 3600 * hours_a_year / 12},
       {"year", " a y yr yrs year years annum ", 3600 * hours_a_year}}};
  for (const time_unit& unit : units) {
    if (is_one_of(spelling, unit.spellings)) return &unit;
  }
  return nullptr;
}

/// How many of `to` one of `from` is; none unless they are the same, or both known.
inline std::optional<rational> time_ratio(const std::string& from, const std::string& to) {
  if (from == to) return std::optional<rational>(std::in_place, 1);
  if (find_time_unit(from) == nullptr || find_time_unit(to) == nullptr) return std::nullopt;
  return rational(find_time_unit(from)->seconds, find_time_unit(to)->seconds);
}

/// A time or its reciprocal, in a unit that is known, unknown or not given.
struct timed_amount {
  rational amount;
  std::string unit;
};

/// A text such as "250 m", as its number and its last word in small letters.
inline std::pair<std::string_view, std::string> split_unit(std::string_view text) {
  const std::size_t end = text.find_last_of("0123456789.") + 1;
  return {trim(text.substr(0, end)), lower_case(trim(text.substr(end)))};
}

/// Such as "4:30" or "100:00:30"; none for any other text.
inline std::optional<rational> hours_on_a_clock(std::string_view text) {
  text = trim(text);
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const std::string_view rest = text.substr(colon + 1);
  if (rest.size() != 2 && (rest.size() < 5 || rest[2] != ':' || !is_digit(rest[3]))) return std::nullopt;
  const auto hours = try_parse_integer<std::uint32_t>(text.substr(0, colon));
  const auto minutes = try_parse_integer<std::uint32_t>(rest.substr(0, 2));
  const std::optional<rational> seconds = rest.size() == 2 ? rational() : try_parse_rational(rest.substr(3));
  if (!hours || !minutes || !seconds || *minutes >= 60 || *seconds >= 60) return std::nullopt;
  return rational(*hours + (*minutes + *seconds / 60) / 60);
}

/// Such as "8", "8h", "4:30" or "5 years". `place` is for the error.
inline timed_amount parse_time(std::string_view text, std::string_view place) {
  if (const std::optional<rational> hours = hours_on_a_clock(text)) return {*hours, "hour"};
  text = trim(text);
  const auto [number, spelling] = split_unit(text);
  const std::optional<rational> amount = try_parse_rational(number);
  if (!amount || *amount < 0 || (!spelling.empty() && find_time_unit(spelling) == nullptr))
    reject(place, ": ", quote(text), " is not a time such as 2000, 8h or 5 years");
  return {*amount, spelling.empty() ? "" : std::string(find_time_unit(spelling)->name)};
}

}  // namespace netrel::detail
