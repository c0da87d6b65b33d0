#pragma once

#include <algorithm>
#include <array>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include <netrel/io/detail/source_text.hpp>

namespace netrel::detail {

/// A named value of a node or a link, as its file spells it.
struct attribute {
  std::string_view name;
  std::string_view value;
  std::size_t offset;
};

/// "Availability (%)" is the key "availability" with the unit "%".
struct attribute_name {
  std::string key;
  std::string unit;

  explicit attribute_name(std::string_view name) {
    const std::size_t split = std::min(name.find_first_of("([%"), name.size());
    for (const char c : lower_case(name.substr(0, split))) {
      if (c != ' ' && c != '_' && c != '-' && c != '\t' && c != '\n') key += c;
    }
    for (const char c : lower_case(name.substr(split))) {
      if (std::string_view("()[] \n").find(c) == std::string_view::npos) unit += c;
    }
  }

  [[nodiscard]] bool is_any(std::initializer_list<std::string_view> keys) const {
    return std::find(keys.begin(), keys.end(), key) != keys.end();
  }
};

enum class meaning { none, up, down, mtbf, mttr, length, cost, label, name, x, y };

/// The meanings of attribute names. "weight", "p" and "probability" have none: they do not say which side
/// of what they are.
inline meaning meaning_of(std::string_view name, const read_options& settings) {
  const attribute_name n(name);
  const auto is = [&](const std::string& chosen) {
    const attribute_name wanted(chosen);
    return !chosen.empty() && n.key == wanted.key && (wanted.unit.empty() || n.unit == wanted.unit);
  };
  if (is(settings.up_attribute)) return meaning::up;
  if (is(settings.down_attribute)) return meaning::down;
  if (is(settings.cost_attribute)) return meaning::cost;
  if (settings.length_attribute.empty() ? n.is_any({"length", "distance", "dist", "km", "lengthkm"})
                                        : is(settings.length_attribute)) {
    return meaning::length;
  }
  if (n.key == "label") return meaning::label;
  if (n.key == "name") return meaning::name;
  if (n.is_any({"longitude", "lon", "lng", "long", "x"})) return meaning::x;
  if (n.is_any({"latitude", "lat", "y"})) return meaning::y;
  if (!settings.up_attribute.empty() || !settings.down_attribute.empty()) return meaning::none;
  if (n.is_any({"reliability", "availability", "up", "upprobability"})) return meaning::up;
  if (n.is_any(
          {"failure", "down", "unreliability", "unavailability", "failureprobability", "downprobability"}))
    return meaning::down;
  if (n.is_any({"mtbf", "mttf"})) return meaning::mtbf;
  return n.key == "mttr" ? meaning::mttr : meaning::none;
}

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
    if (!value || *value < 0)
      source_.fail(a.offset, a.name, " ", quote(a.value), " is not a number of 0 or more");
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
