#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <netrel/io/detail/geometry/surface.hpp>
#include <netrel/io/detail/meaning/chance_reader.hpp>
#include <netrel/io/detail/meaning/whole_network.hpp>

namespace netrel::detail {

inline bool is_valve_type(std::string_view type, const read_options& settings) {
  return std::any_of(settings.valves.begin(), settings.valves.end(),
                     [&](const std::string& one) { return is_word(type, lower_case(one)); });
}

/// Gives each link its probability and its failure rate: from its attributes, a table by kind, the options,
/// and its length.
class link_chances {
 public:
  /// `by_kind` may be null.
  link_chances(chance_reader& reader, const read_options& settings, const times_by_kind* by_kind,
               network& result, doubts& doubted)
      : reader_(reader),
        source_(reader.source()),
        settings_(settings),
        by_kind_(by_kind),
        result_(result),
        doubted_(doubted) {
    const auto time_for_all = [](const std::string& text, const char* name) {
      const timed_amount time = parse_time(text, name);
      return mean_time{time.amount, 1, time.unit, name};
    };
    if (!settings.mtbf.empty()) for_all_.working = time_for_all(settings.mtbf, "{.mtbf}");
    if (!settings.failure_rate.empty())
      for_all_.working = parse_failure_rate(settings.failure_rate, "{.failure_rate}");
    if (!settings.mttr.empty()) for_all_.repair = time_for_all(settings.mttr, "{.mttr}");
    if (settings.length_unit.empty()) return;
    const std::optional<rational> unit = kilometres_in(lower_case(settings.length_unit));
    if (!unit) reject("{.length_unit}: ", quote(settings.length_unit), " is not km, m, mi or ft");
    reader.set_bare_length(*unit);
  }

  void read(edge_id id, std::span<const attribute> given, const by_meaning& found, std::size_t offset) {
    if (settings_.down_per_length) return read_by_length(id, found, {}, offset);
    if (read_plain(id, found)) return;
    const bool has_own = found.either(meaning::up, meaning::down) != nullptr;
    stated_times times = by_kind_ == nullptr ? for_all_
                         : has_own           ? stated_times()
                                             : times_of_kind(given, found, offset);
    if ((has_own && !times.working && !times.repair) || !is_by_length(found, times))
      return store(id, reader_.read(found, times, offset));
    const attribute* const length = found[meaning::length];
    if (length == nullptr) {
      stated_times own = reader_.times_in(found);
      if (!times.working) times.working = std::move(own.working);
      if (!times.repair) times.repair = std::move(own.repair);
      if (times.repair) return read_by_length(id, found, times, offset);
    } else if (length->value == "0") {
      doubted_.add(source_, offset,
                   "a link of length 0, such as a pump or a valve, never fails by a rate for each length");
    }
    store(id, reader_.read(found, times, offset));
  }

  /// `is_on_the_globe` tells of each node whether its position is a longitude and a latitude.
  void finish(const std::vector<bool>& is_on_the_globe) {
    for (const unmeasured_link& link : unmeasured_) measure_on_the_globe(link, is_on_the_globe);
    if (settings_.ignore_link_probabilities) return;
    if (!settings_.length_attribute.empty() && !settings_.down_per_length && !settings_.lengths &&
        !reader_.has_used_a_length())
      reject("{.length_attribute} requires {.down_per_length}, {.max_length}, or a failure rate for each km");
    const std::optional<rational>& longest = reader_.longest_bare_length();
    if (!settings_.length_unit.empty() && !longest && !settings_.lengths)
      doubted_.add(
          source_, doubts::whole_file,
          "{.length_unit} changes nothing here, since no rate is multiplied by a length that names no unit");
    // The column of a limit may well hold a latency or a cost.
    if (settings_.lengths && !settings_.length_attribute.empty() && settings_.length_unit.empty() && longest)
      reject(
          "{.length_attribute} makes ", quote(settings_.length_attribute),
          " the length for the failure rates too, and it names no unit of length; give {.length_unit} if it "
          "is a length, or else give each link a rate of its own");
    constexpr int unlikely_km = 100;
    if (settings_.length_unit.empty() && longest &&
        (by_kind_ != nullptr || for_all_.working || *longest > unlikely_km))
      doubted_.add(source_, doubts::whole_file,
                   "the lengths name no unit, and are taken to be in km; {.length_unit} says otherwise");
  }

  [[nodiscard]] bool has_measured_any() const { return !unmeasured_.empty(); }
  [[nodiscard]] bool has_found_any() const { return has_found_any_; }

 private:
  struct unmeasured_link {
    edge_id id;
    stated_times times;
    std::size_t offset;
  };

  /// Most large files give one short decimal for each link, and that needs no big number.
  bool read_plain(edge_id id, const by_meaning& found) {
    const attribute* const side = found.either(meaning::up, meaning::down);
    const bool is_alone = side != nullptr &&
                          (found[meaning::up] == nullptr || found[meaning::down] == nullptr) &&
                          !for_all_.working && !for_all_.repair &&
                          found.either(meaning::mtbf, meaning::failure_rate) == nullptr &&
                          found.either(meaning::mttr, meaning::repair_rate) == nullptr;
    auto plain = is_alone ? packed_fractions::parse_plain(side->value) : std::nullopt;
    if (!plain || std::any_of(side->name.begin(), side->name.end(),
                              [](char c) { return c == '(' || c == '[' || c == '%'; }))
      return false;
    if (side == found[meaning::down]) plain->digits = plain->scale() - plain->digits;
    result_.internal.link_up.set(id, *plain);
    return has_found_any_ = true;
  }

  bool is_by_length(const by_meaning& found, const stated_times& times) {
    if (times.working) return times.working->kilometres != 0;
    return found[meaning::mtbf] == nullptr && found[meaning::failure_rate] != nullptr &&
           reader_.is_by_length(*found[meaning::failure_rate]);
  }

  [[nodiscard]] std::string_view kind_in(std::span<const attribute> given, const by_meaning& found) const {
    const attribute_name wanted(by_kind_->attribute);
    if (wanted.key == "type" && found[meaning::type] != nullptr) return trim(found[meaning::type]->value);
    for (const attribute& a : given) {
      const attribute_name own(a.name);
      if (own.key != wanted.key) continue;
      if (!own.unit.empty() && !wanted.unit.empty() && !own.unit.starts_with(wanted.unit) &&
          !wanted.unit.starts_with(own.unit))
        source_.fail(a.offset, "the links have ", quote(a.name), ", but ", by_kind_->file,
                     " has another unit: ", quote(by_kind_->attribute));
      return trim(a.value);
    }
    return "";
  }

  /// The table gives what the link itself does not, and the options give what the table does not.
  stated_times times_of_kind(std::span<const attribute> given, const by_meaning& found, std::size_t offset) {
    const std::string_view kind = kind_in(given, found);
    const auto row = by_kind_->rows.find(times_by_kind::key_of(kind));
    const bool has_row = row != by_kind_->rows.end();
    const auto lack = [&](const char* what) {
      return kind.empty()
                 ? concat("the link has no ", quote(by_kind_->attribute), " to look up in ", by_kind_->file)
                 : concat(by_kind_->file, " has no ", has_row ? what : "row", " for the ",
                          inert(by_kind_->attribute), " ", quote(kind));
    };
    stated_times times;
    if (found.either(meaning::mtbf, meaning::failure_rate) == nullptr) {
      times.working = has_row && row->second.working ? row->second.working : for_all_.working;
      const bool has_no_length = found[meaning::length] != nullptr && found[meaning::length]->value == "0";
      if (!times.working && has_no_length && by_kind_->is_all_by_length()) {  // so any row leaves it perfect
        const mean_time& any = by_kind_->rows.begin()->second.working.value();
        return {any, mean_time{0, 1, any.unit, any.name}};
      }
      if (!times.working)
        source_.fail(offset, lack("failure rate"),
                     "; {.column} renames a column that was missed, and {.failure_rate} gives a rate to all "
                     "that the table lacks");
      if (!has_row) doubted_.add(source_, offset, "a link gets the rate for all links, since ", lack(""));
    }
    if (found.either(meaning::mttr, meaning::repair_rate) == nullptr) {
      times.repair = has_row && row->second.repair ? row->second.repair : for_all_.repair;
      if (!times.repair)
        source_.fail(offset, lack("repair time"),
                     "; {.column} renames a column that was missed, and {.mttr} gives a repair time to all "
                     "that the table lacks");
    }
    return times;
  }

  void store(edge_id id, stated_failure failure) {
    has_found_any_ = has_found_any_ || failure.up;
    if (failure.up) result_.internal.link_up.set(id, std::move(*failure.up));
    if (!failure.rate) return;
    if (result_.link_failure_rate.size() <= id) result_.link_failure_rate.resize(std::size_t{id} + 1);
    result_.link_failure_rate[id] = std::move(failure.rate);
  }

  void read_by_length(edge_id id, const by_meaning& found, const stated_times& times, std::size_t offset) {
    const attribute* const length = found[meaning::length];
    if (length != nullptr) {
      const auto [amount, unit] = chance_reader::length_in(*length, reader_.numbers());
      if (!unit_in_cells_) unit_in_cells_ = unit.value_or(0);
      if (unit_in_cells_ != unit.value_or(0))
        source_.fail(offset, "the lengths differ in their units, so {.down_per_length} has no meaning");
      return set_by_length(id, amount, *length);
    }
    if (!settings_.length_attribute.empty())
      source_.fail(offset, "the link has no attribute ", quote(settings_.length_attribute));
    unmeasured_.push_back({id, times, offset});
  }

  void set_by_length(edge_id id, const rational& length, const attribute& origin) {
    rational chance = 1 - length * settings_.down_per_length.value_or(0);
    if (chance < 0 || chance > 1)
      source_.fail(origin.offset, inert(origin.name), " ", quote(origin.value),
                   " times the failure figure is not between 0 and 1");
    result_.internal.link_up.set(id, std::move(chance));
  }

  /// To the metre, so that the last digit of a sine changes no result.
  void measure_on_the_globe(const unmeasured_link& link, const std::vector<bool>& is_on_the_globe) {
    const auto& [id, times, offset] = link;
    const auto [u, v] = result_.topology.edges()[id];
    for (const vertex_id end : {u, v}) {
      if (end < is_on_the_globe.size() && is_on_the_globe[end]) continue;
      source_.fail(
          offset, "the link has no length, and ", quote(result_.node_name(end)),
          " no longitude and latitude; name the attribute that holds the length ({.length_attribute})");
    }
    const auto metres =
        std::llround(1000 * great_circle(result_.positions[u].value(), result_.positions[v].value()));
    doubted_.add(source_, offset,
                 "a link without a length is as long as the great circle between its ends, in km");
    const std::string shown =
        times.working ? concat(metres) : concat(static_cast<double>(metres) / 1000, " km");
    const attribute length{times.working ? "length (m)" : "the great circle", shown, offset};
    by_meaning found;
    found.first[static_cast<std::size_t>(meaning::length)] = &length;
    times.working ? store(id, reader_.read(found, times, offset))
                  : set_by_length(id, rational(metres, 1000), length);
  }

  chance_reader& reader_;
  const source_text& source_;
  const read_options& settings_;
  const times_by_kind* by_kind_;
  network& result_;
  doubts& doubted_;
  stated_times for_all_;
  std::vector<unmeasured_link> unmeasured_;
  std::optional<rational> unit_in_cells_;  // of the first length; 0 if it has none
  bool has_found_any_ = false;
};

}  // namespace netrel::detail
