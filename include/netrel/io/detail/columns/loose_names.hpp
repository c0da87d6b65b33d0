#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <netrel/io/detail/meaning/mean_times.hpp>

// The names that other tools give to columns, such as "MW Load". They count where no column has netrel's own.

namespace netrel::detail {

/// "peakLoad_MW2" is peak, Load, MW and 2. Letters outside ASCII count as small ones.
inline std::vector<std::string> words_of(std::string_view name) {
  const auto is_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
  const auto is_small = [](char c) { return (c >= 'a' && c <= 'z') || static_cast<unsigned char>(c) > 127; };
  std::vector<std::string> words;
  char last = ' ';
  for (std::size_t i = 0; i < name.size(); last = name[i++]) {
    const char c = name[i];
    if (!is_capital(c) && !is_small(c) && !is_digit(c)) continue;
    const bool starts_a_word = i + 2 < name.size() && is_small(name[i + 1]) && is_small(name[i + 2]);
    // "kW" and "kVA" are one word each.
    const bool goes_on = is_digit(c) ? is_digit(last)
                         : is_small(c)
                             ? is_small(last) || is_capital(last)
                             : !starts_a_word && (is_capital(last) || (last == 'k' && words.back() == "k"));
    if (!goes_on) words.emplace_back();
    words.back() += c;
  }
  return words;
}

/// The words of a name, to ask which it has. Each list is of small letters, with each word between spaces.
class name_words {
 public:
  explicit name_words(std::string_view name) : words_(words_of(name)) {}

  /// As the name spells it; empty if there is none.
  [[nodiscard]] std::string first_of(std::string_view list) const {
    const auto found = std::find_if(words_.begin(), words_.end(), [list](const std::string& word) {
      return is_one_of(lower_case(word), list);
    });
    return found == words_.end() ? "" : *found;
  }
  [[nodiscard]] bool has(std::string_view list) const { return !first_of(list).empty(); }
  [[nodiscard]] bool has_only(std::string_view list) const {
    return std::all_of(words_.begin(), words_.end(),
                       [list](const std::string& word) { return is_one_of(lower_case(word), list); });
  }

 private:
  std::vector<std::string> words_;
};

struct loose_name {
  std::string read_as;
  bool is_weak = false;  ///< it gives way to any other
};

inline std::optional<loose_name> loose_demand(std::string_view name) {
  const name_words all(name);
  const name_words words(name.substr(0, name.find_first_of("([")));
  const std::string key = attribute_name(name).key;
  const bool is_power = is_one_of(key, " pmw pkw pset pdmw pdkw pload ploadmw ploadkw ") ||
                        (is_one_of(key, " p pl ") && all.has(" w kw mw "));
  const std::string fillers = concat(
      " load loads demand demands consumption average avg mean base total active real "
      "p bus node nodal point water in peak max maximum",
      units_of_demand);
  if (!is_power && !(words.has(" load loads demand demands consumption ") && words.has_only(fillers)))
    return std::nullopt;
  if (all.has(" mvar kvar var id ") || name.find('%') != std::string_view::npos) return std::nullopt;
  std::string unit = unit_as_written(name);
  if (unit.empty()) unit = words.first_of(units_of_demand);
  return loose_name{unit.empty() ? "demand" : "demand (" + unit + ')',
                    is_power || words.has(" peak max maximum ")};
}

/// "Load (%)" is more likely how full something is, and "Load (kvar)" is no energy.
inline bool is_unlikely_demand(std::string_view name) {
  const attribute_name parsed(name);
  return is_one_of(parsed.unit, " var kvar mvar ") || (parsed.key == "load" && parsed.unit == "%");
}

inline std::optional<loose_name> loose_name_of_nodes(std::string_view name) {
  if (std::optional<loose_name> demand = loose_demand(name)) return demand;
  const name_words words(name);
  if ((words.has(" customers consumers subscribers ") || (words.has(" customer ") && words.has(" count "))) &&
      words.has_only(" customers consumers subscribers customer count number num no nr n of total served "))
    return loose_name{"customers"};
  if (words.has(" name ") && words.has_only(" name bus node station substation site junction "))
    return loose_name{"label"};
  return std::nullopt;
}

inline std::optional<loose_name> loose_name_of_links(std::string_view name, const read_options& settings) {
  const std::string key = attribute_name(name).key;
  if (is_one_of(key, " uid lid assetid facilityid cableid linkname linename pipename branchname edgename "))
    return loose_name{"id"};
  if (is_one_of(key, " fid objectid gid rowindex ")) return loose_name{"id", true};
  // A failure figure for each length has no unit, so it is not applied to a length that is merely guessed.
  const std::string unit = key.starts_with("length") ? key.substr(6) : "";
  if (kilometres_in(unit) && !settings.down_per_length && settings.length_attribute.empty())
    return loose_name{"length (" + unit + ')'};
  return std::nullopt;
}

}  // namespace netrel::detail
