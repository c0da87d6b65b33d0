#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <netrel/io/detail/meaning/attributes.hpp>
#include <netrel/io/detail/text/decimal.hpp>

namespace netrel::detail {

/// Reads numbers as people write them, with a decimal comma or groups of thousands.
class number_reader {
 public:
  /// `point_may_group`: the file has semicolons, so "1.250" may well be 1250. A decimal comma anywhere in
  /// the file says the same.
  number_reader(const source_text& source, bool point_may_group)
      : source_(source), point_may_group_(point_may_group) {}

  [[nodiscard]] rational as_probability(const attribute& a) {
    std::string text = without_spaces(a.value);
    if (text.find(',') != std::string::npos) note_decimal_comma();
    std::replace(text.begin(), text.end(), ',', '.');
    if (holds_percentages(a) && !text.ends_with('%')) text += '%';
    const std::optional<rational> value = try_parse_rational(text);
    if (value && *value >= 0 && numerator(*value) <= denominator(*value)) return *value;
    const bool maybe_percent = value && *value > 1 && *value <= 100 && !text.ends_with('%');
    source_.fail(a.offset, inert(a.name), " ", quote(a.value), " is not a probability between 0 and 1",
                 maybe_percent ? "; if it is a percentage, add % to it or to its column's name" : "");
  }

  /// A length or a time.
  [[nodiscard]] rational as_amount(const attribute& a) {
    rational value = as_number(a);
    if (value.sign() < 0)
      source_.fail(a.offset, inert(a.name), " ", quote(a.value), " is not a number of 0 or more");
    return value;
  }

  /// In the `unit` of its column, unless the cell is like "30 min", or like "4:30" on a clock.
  [[nodiscard]] timed_amount as_time(const attribute& a, std::string unit) {
    if (const std::optional<rational> hours = hours_on_a_clock(a.value)) {
      if ((unit == "minute" || unit == "second") && a.value.find(':') == a.value.rfind(':'))
        source_.fail(a.offset, inert(a.name), " ", quote(a.value),
                     " may be hours and minutes, or minutes and seconds; write it as h:mm:ss");
      return {*hours, "hour"};
    }
    const auto [number, word] = split_unit(a.value);
    const time_unit* const own = word.empty() || number.empty() ? nullptr : find_time_unit(word);
    if (own == nullptr) return {as_amount(a), std::move(unit)};
    return {as_amount({a.name, number, a.offset}), std::string(own->name)};
  }

  [[nodiscard]] rational as_number(const attribute& a) {
    std::string text = without_spaces(a.value);
    if (const std::size_t last = text.find_last_of(".,"); last != std::string::npos) {
      const char mark = text[last];
      const bool repeated = text.find(mark) != last;
      const std::size_t first = text.find_first_of(".,");
      const bool grouped_look = is_grouped(text, repeated ? text.size() : last, text[first]);
      if (first == last && is_grouped(text, text.size(), mark)) {
        doubtful_ = {concat(a.name, " ", quote(a.value)), a.offset};
        if (mark == ',' || point_may_group_) refuse_doubtful();
      }
      if (mark == ',' && !repeated) note_decimal_comma();
      if (first != last && grouped_look) std::erase(text, char{text[first]});
      std::replace(text.begin(), text.end(), ',', '.');
    }
    const std::optional<rational> value = try_parse_rational(text);
    if (!value) source_.fail(a.offset, inert(a.name), " ", quote(a.value), " is not a number");
    return *value;
  }

 private:
  /// "Down (ppm)" must not pass for a plain probability.
  [[nodiscard]] bool holds_percentages(const attribute& a) const {
    if (a.name.find_first_of("([%") == std::string_view::npos) return false;
    const std::string unit = attribute_name(a.name).unit;
    if (unit == "%" || unit == "in%" || unit == "percent" || unit == "pct") return true;
    if (unit.empty() || unit == "0-1" || unit == "fraction" || unit == "probability") return false;
    source_.fail(a.offset, "the unit of ", quote(a.name),
                 " is not known; give a plain probability, or a percentage under (%)");
  }

  void note_decimal_comma() {
    point_may_group_ = true;
    refuse_doubtful();
  }

  void refuse_doubtful() const {
    if (!doubtful_) return;
    source_.fail(
        doubtful_->second, doubtful_->first,
        " is ambiguous: the mark may group thousands or start decimals; drop it, or add a fourth decimal");
  }

  /// Whether the text before `end` is like 12,345,678.
  static bool is_grouped(std::string_view text, std::size_t end, char mark) {
    if (end < 5 || end % 4 == 0 || text[0] == '0') return false;
    for (std::size_t i = 0; i < end; ++i) {
      if ((end - i) % 4 == 0 ? text[i] != mark : !is_digit(text[i])) return false;
    }
    return true;
  }

  /// Drops the spaces that do not break, which group thousands and precede "%".
  static std::string without_spaces(std::string_view value) {
    std::string text(trim(value));
    for (const std::string_view space : {"\xC2\xA0", "\xE2\x80\xAF"}) {
      for (std::size_t at = 0;
           text.size() <= max_decimal_digits && (at = text.find(space, at)) != std::string::npos;)
        text.erase(at, space.size());
    }
    return text;
  }

  const source_text& source_;
  bool point_may_group_;
  std::optional<std::pair<std::string, std::size_t>> doubtful_;  // the last value like 1.250, and its offset
};

}  // namespace netrel::detail
