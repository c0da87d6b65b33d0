#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include <netrel/study/catalogue.hpp>

// Settings for a front end in which a network keeps the options that it was read with. Those are *standing*:
// they are part of the network, as its columns are, and hold for every study of it until a call replaces
// them.

namespace netrel::study::detail {

/// Each option's name, with its values. A toggle has none.
using keywords = std::map<std::string, std::vector<std::string>>;

struct call_settings {
  settings asked;        ///< for the study
  read_options reading;  ///< for its network
  keywords read_with;    ///< the options that `reading` was made from
};

/// Whether what a call says of one option leaves no room for what the network says of the other.
inline bool replaces(const option& given, const option& standing) {
  if (!given.is_for_reading() && given.group != "Links") return false;
  const bool is_chance = is_one_of(given.name(), " up down up_attribute down_attribute down_per_length ");
  return given.name() == standing.name() || given.name() == standing.needs ||
         is_one_of(given.name(), standing.excludes) || is_one_of(standing.name(), given.excludes) ||
         (is_chance && standing.group == "Failures" &&
          !is_one_of(standing.name(), " time_unit length_attribute "));
}

/// Throws `input_error`, which names the option, as `command::check` does.
template <on_demand = void>
call_settings settings_of_call(const command& study, const keywords& given, keywords standing) {
  const command& reader = command_named("inspect");  // it takes every option for reading
  const auto option_of = [](const command& own, const std::string& name) -> const option& {
    if (const option* const found = own.find(name)) return *found;
    reject('{', own.name, "} cannot honour {.", name, '}');
  };
  call_settings call;
  for (const auto& [name, values] : given) {
    const option& one = option_of(study, name);
    one.set_each(call.asked, values);
    if (one.is_for_reading()) call.read_with[name] = values;
    std::erase_if(standing, [&](const auto& other) { return replaces(one, option_of(reader, other.first)); });
  }
  settings whole = call.asked;
  for (const auto& [name, values] : standing) {
    const option& one = option_of(reader, name);
    one.set_each(whole, values);
    call.read_with[name] = values;
    if (study.takes(one)) one.set_each(call.asked, values);
  }
  study.check(call.asked);
  call.reading = study.reading(whole);
  // A study that has no use for failure figures may pass over them, but a lifetime would have one.
  for (const auto& [name, values] : standing) {
    if (call.reading.lifetimes && is_one_of(name, " mtbf failure_rate rates ")) option_of(study, name);
  }
  return call;
}

}  // namespace netrel::study::detail
