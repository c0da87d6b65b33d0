#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>

#include <netrel/io/detail/text/source_text.hpp>
#include <netrel/model/detail/time_units.hpp>

namespace netrel::detail {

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
};

/// Whether the user's word stands for that name. It may leave out the unit.
inline bool is_called(std::string_view name, std::string_view word) {
  if (word.empty()) return false;
  const attribute_name own(name);
  const attribute_name wanted(word);
  return own.key == wanted.key && ((wanted.unit.empty() && !own.key.empty()) || own.unit == wanted.unit);
}

enum class meaning : unsigned char {
  none,
  up,
  down,
  mtbf,
  mttr,
  failure_rate,
  repair_rate,
  length,
  cost,
  id,
  label,
  name,
  type,
  directed,
  in_service,
  out_of_service,
  status,
  closed,
  open,
  circuits,
  demand,
  customers,
  source,
  risk,
  lifetime,
  capacity,
  x,
  y
};

inline bool is_about_failure(meaning meant) { return meant >= meaning::up && meant <= meaning::repair_rate; }

/// A named value of a node or a link, as its file spells it. A `column_ledger` fills in the rest.
struct attribute {
  std::string_view name;
  std::string_view value;
  std::size_t offset;
  meaning meant = meaning::none;
  meaning usually = meaning::none;  ///< if the options named no attribute
  bool is_loosely_named = false;    ///< so a bad value is no reason to refuse the file
};

/// The key's stem, if what follows it is a unit, as in "mttr_hours" and "failure rate per km year". That unit
/// goes to `name.unit`.
inline meaning timed_meaning(attribute_name& name) {
  constexpr std::array<std::pair<std::string_view, meaning>, 16> stems{
      {{"mtbf", meaning::mtbf},
       {"mttf", meaning::mtbf},
       {"meantimebetweenfailures", meaning::mtbf},
       {"meantimetofailure", meaning::mtbf},
       {"mttr", meaning::mttr},
       {"meantimetorepair", meaning::mttr},
       {"repairtime", meaning::mttr},
       {"meanrepairtime", meaning::mttr},
       {"outageduration", meaning::mttr},
       {"outagetime", meaning::mttr},
       {"failurerate", meaning::failure_rate},
       {"outagerate", meaning::failure_rate},
       {"failures", meaning::failure_rate},
       {"lambda", meaning::failure_rate},
       {"repairrate", meaning::repair_rate},
       {"mu", meaning::repair_rate}}};
  for (const auto& [stem, meant] : stems) {
    if (!name.key.starts_with(stem)) continue;
    const std::string suffix = name.key.substr(stem.size());
    if (!suffix.empty() && !suffix.starts_with("per") && !suffix.starts_with('/') &&
        find_time_unit(suffix) == nullptr)
      continue;
    if (stem == "failures" && suffix.empty() && name.unit.empty())
      continue;  // a count, over who knows how long
    name.unit.insert(0, suffix);
    return meant;
  }
  return meaning::none;
}

inline constexpr std::string_view units_of_demand =
    " w kw mw gw kva mva gpm lps lpm cmh cmd mgd mld mbps gbps ";

/// Such as "capacity (MW)" or "capacity_gbps".
inline bool names_a_capacity(std::string_view name) {
  constexpr std::string_view stem = "capacity";
  const std::string key = attribute_name(name).key;
  return key == stem || (key.starts_with(stem) && is_one_of(key.substr(stem.size()), units_of_demand));
}

inline bool reads_capacities(const read_options& settings) {
  return settings.capacities || !settings.units.empty();
}

/// The meanings of attribute names. "weight", "p" and "probability" have none: they do not say which side
/// of what they are.
inline meaning meaning_of(std::string_view name, const read_options& settings) {
  attribute_name n(name);
  const auto is = [name](const std::string& chosen) { return is_called(name, chosen); };
  if (is(settings.risk_attribute)) return meaning::risk;
  if (is(settings.type_attribute)) return meaning::type;
  if (is(settings.up_attribute)) return meaning::up;
  if (is(settings.down_attribute)) return meaning::down;
  if (is(settings.cost_attribute)) return meaning::cost;
  if (is(settings.length_attribute)) return meaning::length;
  if (is(settings.in_service_attribute)) return meaning::in_service;
  const bool usual_chances = settings.up_attribute.empty() && settings.down_attribute.empty();
  const bool usual_service = settings.in_service_attribute.empty();
  const std::array<std::tuple<meaning, bool, std::string_view>, 20> usual{
      {{meaning::length, settings.length_attribute.empty(), " length distance dist km lengthkm "},
       {meaning::up, usual_chances, " reliability availability up upprobability "},
       {meaning::down, usual_chances,
        " failure down unreliability unavailability failureprobability downprobability "},
       {meaning::in_service, usual_service, " inservice brstatus "},
       {meaning::out_of_service, usual_service, " outofservice "},
       {meaning::status, usual_service, " status state active enabled "},
       {meaning::closed, true, " closed isclosed normallyclosed "},
       {meaning::open, true, " open isopen normallyopen "},
       {meaning::circuits, true, " parallel numparallel parallelcircuits "},
       {meaning::id, true, " id link linkid edgeid lineid pipeid branchid "},
       {meaning::label, true, " label "},
       {meaning::name, true, " name "},
       {meaning::type, settings.type_attribute.empty(), " type kind "},
       {meaning::lifetime, settings.lifetimes, " lifetime law lifetimelaw "},
       {meaning::directed, true, " directed oneway "},
       {meaning::demand, true, " demand basedemand load pd "},
       {meaning::customers, true, " customers "},
       {meaning::source, true, " source issource "},
       {meaning::x, true, " longitude lon lng long x "},
       {meaning::y, true, " latitude lat y "}}};
  for (const auto& [meant, applies, keys] : usual) {
    if (applies && is_one_of(n.key, keys)) return meant;
  }
  for (const std::string_view stem : {"demand", "load"}) {
    if (n.key.starts_with(stem) && is_one_of(n.key.substr(stem.size()), units_of_demand))
      return meaning::demand;
  }
  if (reads_capacities(settings) && names_a_capacity(name)) return meaning::capacity;
  return usual_chances ? timed_meaning(n) : meaning::none;
}

inline std::optional<bool> yes_or_no(std::string_view text) {
  const std::string word = attribute_name(trim(text)).key;
  if (is_one_of(word, " 1 1.0 true t yes y on x ja oui si s\xC3\xAD sim wahr vrai verdadero ")) return true;
  if (is_one_of(word, " 0 0.0 false f no n off nein nee non n\xC3\xA3o falsch faux falso ")) return false;
  return std::nullopt;
}

/// Words for a link that is not there, as keys.
inline constexpr std::string_view idle_words =
    " out outofservice inactive disabled planned proposed decommissioned abandoned retired removed "
    "underconstruction ausserbetrieb au\xC3\x9F"
    "erbetrieb stillgelegt geplant horsservice fueradeservicio ";

/// Whether a word, as a key, says that a valve or a switch is closed; none if it tells no position.
inline std::optional<bool> says_closed(std::string_view word) {
  if (is_one_of(word, " closed close shut normallyclosed nc ")) return true;
  if (is_one_of(word, " open opened normallyopen ")) return false;
  return std::nullopt;
}

/// As in "demand (MW)" or "load_kw"; empty if there is none.
inline std::string unit_as_written(std::string_view name) {
  const std::size_t open = name.find_first_of("([");
  if (open != std::string_view::npos)
    return std::string(trim(name.substr(open + 1, name.find_last_of(")]") - open - 1)));
  const std::string_view last_word = name.substr(name.find_last_of(" _") + 1);
  return is_one_of(lower_case(last_word), units_of_demand) ? std::string(last_word) : "";
}

/// A node's or a link's attributes that have a value, by what they mean.
struct by_meaning {
  std::array<const attribute*, static_cast<std::size_t>(meaning::y) + 1> first{};

  const attribute* operator[](meaning m) const { return first[static_cast<std::size_t>(m)]; }
  [[nodiscard]] const attribute* either(meaning m, meaning otherwise) const {
    return (*this)[m] != nullptr ? (*this)[m] : (*this)[otherwise];
  }
};

}  // namespace netrel::detail
