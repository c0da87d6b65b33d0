#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <initializer_list>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include <netrel/io/detail/meaning/attributes.hpp>
#include <netrel/io/detail/text/records.hpp>
#include <netrel/model/detail/reading_account.hpp>

// Failure rates and repair times, in the units in which people keep them.

namespace netrel::detail {

/// So much time for so many events, of which either may be 0.
struct mean_time {
  rational time;
  rational events;
  std::string unit;
  std::string name;
  bool is_rate = false;
  rational kilometres = 0;  ///< if it is not 0, the events are for each such length of a link
};

struct stated_times {
  std::optional<mean_time> working{};
  std::optional<mean_time> repair{};
};

/// The product of some fractions over that of others. Reducing it only at the end saves most of the time that
/// a large file with rates takes to read.
struct fraction_product {
  using factors = std::initializer_list<std::reference_wrapper<const rational>>;
  big_int top = 1;
  big_int bottom = 1;

  fraction_product(factors above, factors below) {
    for (const rational& x : above) multiply(numerator(x), denominator(x));
    for (const rational& x : below) multiply(denominator(x), numerator(x));
  }

  [[nodiscard]] rational reduced() const { return {top, bottom}; }

 private:
  void multiply(const big_int& above, const big_int& below) {
    top *= above;
    bottom *= below;
  }
};

/// How many km a unit such as "ft", "mile" or "100km" is. It has small letters and no spaces.
inline std::optional<rational> kilometres_in(std::string_view unit) {
  struct length_unit {
    std::string_view spellings;
    std::uint64_t tenths_of_mm;
  };
  static constexpr std::array<length_unit, 5> units{
      {{" km kilometre kilometres kilometer kilometers ", 10'000'000},
       {" m metre metres meter meters ", 10'000},
       {" mi mile miles ", 16'093'440},
       {" ft foot feet ", 3048},
       {" kft ", 3'048'000}}};
  const std::size_t digits = std::min(unit.find_first_not_of("0123456789."), unit.size());
  const rational count = digits == 0 ? 1 : try_parse_rational(unit.substr(0, digits)).value_or(0);
  for (const length_unit& known : units) {
    if (count > 0 && is_one_of(unit.substr(digits), known.spellings))
      return rational(count * known.tenths_of_mm / 10'000'000);
  }
  return std::nullopt;
}

/// What stands above the line of a rate's unit: a word such as "faults", or a scale such as "1e-3" or "%".
inline std::optional<rational> scale_of_events(std::string above) {
  if (above.find_first_of("0123456789%,") == std::string::npos) return rational(1);
  if (above.starts_with("10^")) above.replace(0, 3, "1e");
  const std::optional<rational> scale = try_parse_rational(above == "%" ? "1%" : above);
  return scale > 0 ? scale : std::nullopt;
}

/// The unit may be like "1/yr", "f/km/yr", "per100milesperyear" or "fit", or empty. None if it is not known.
inline std::optional<mean_time> rate_in(std::string unit, const rational& events, std::string_view name) {
  mean_time rate{1, events, "", std::string(name), true};
  if (unit == "fit") return mean_time{1'000'000'000, events, "hour", rate.name, true};
  if (unit.empty()) return rate;
  for (std::size_t at = 0; (at = unit.find("per")) != std::string::npos;) unit.replace(at, 3, "/");
  const std::size_t line = unit.find('/');
  const std::optional<rational> scale =
      scale_of_events(line == std::string::npos ? "" : unit.substr(0, line));
  if (!scale) return std::nullopt;
  rate.time /= *scale;
  unit.erase(0, line + 1);
  for (std::size_t at = unit.size(); at-- > 0;) {
    const bool is_decimal_point = unit[at] == '.' && at > 0 && is_digit(unit[at - 1]);
    if (!is_decimal_point && std::string_view("/*-._").find(unit[at]) != std::string_view::npos)
      unit.erase(at, 1);
  }
  const auto fits = [&](std::string_view length, std::string_view time) {
    const time_unit* const known = find_time_unit(time);
    if (known == nullptr) return false;
    rate.unit = known->name;
    rate.kilometres = kilometres_in(length).value_or(0);
    return length.empty() || rate.kilometres != 0;
  };
  const std::string_view whole = unit;
  for (std::size_t split = 0; split < whole.size(); ++split) {
    if (fits(whole.substr(0, split), whole.substr(split)) ||
        fits(whole.substr(split), whole.substr(0, split)))
      return rate;
  }
  return std::nullopt;
}

/// Such as "0.2/km/year" or "14 per 100 miles per year".
inline mean_time parse_failure_rate(std::string_view text, std::string_view place) {
  text = trim(text);
  const std::size_t end = std::min(text.find_first_not_of("0123456789.eE+-"), text.size());
  const std::optional<rational> events = try_parse_rational(text.substr(0, end));
  const bool is_whole =
      !trim(text.substr(end)).starts_with(',') && !starts_like_a_number(trim(text.substr(end)));
  const std::optional<mean_time> rate =
      events && *events >= 0 && is_whole
          ? rate_in(attribute_name(concat('(', text.substr(end))).unit, *events, place)
          : std::nullopt;
  if (!rate)
    reject(place, ": ", quote(text), " is not a rate such as 0.05/year, 0.2/km/year or 14/100mi/year");
  return *rate;
}

/// Failure rates and repair times, by the value of one attribute of the links.
struct times_by_kind {
  std::string file;
  std::string attribute;
  std::map<std::string, stated_times> rows{};
  table_account account{};

  [[nodiscard]] bool is_all_by_length() const {
    return !rows.empty() && std::all_of(rows.begin(), rows.end(), [](const auto& row) {
      return row.second.working && row.second.working->kilometres != 0;
    });
  }

  /// Letter case does not matter, and 8 is 8.0.
  static std::string key_of(std::string_view value) {
    const std::optional<rational> number =
        starts_like_a_number(trim(value)) ? try_parse_rational(value) : std::nullopt;
    return number ? concat(from_rational<double>(*number)) : lower_case(trim(value));
  }
};

}  // namespace netrel::detail
