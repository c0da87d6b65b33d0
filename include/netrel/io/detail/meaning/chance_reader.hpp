#pragma once

#include <optional>
#include <span>
#include <string>
#include <utility>

#include <netrel/io/detail/meaning/doubts.hpp>
#include <netrel/io/detail/meaning/mean_times.hpp>
#include <netrel/io/detail/meaning/number_reader.hpp>

namespace netrel::detail {

/// What a file says of how one link or node fails.
struct stated_failure {
  std::optional<rational> up{};
  std::optional<rational> rate{};  ///< in the network's unit of time
};

/// Turns one file's attributes into probabilities and rates.
class chance_reader {
 public:
  /// `time_unit` is the network's. If the user has named none, the first rate sets it.
  chance_reader(const source_text& source, bool point_may_group, std::optional<std::string>& time_unit,
                const std::string& named_unit, doubts& doubted)
      : source_(source),
        numbers_(source, point_may_group),
        other_numbers_(numbers_),
        time_unit_(time_unit),
        named_unit_(named_unit),
        doubted_(doubted) {}

  [[nodiscard]] const source_text& source() const { return source_; }
  number_reader& numbers() { return numbers_; }

  /// Two attributes that mean the same must agree. `sense` says which of their meanings counts.
  by_meaning sort_out(std::span<const attribute> attributes, bool lengths_count = false,
                      meaning attribute::* sense = &attribute::meant) {
    by_meaning found;
    for (const attribute& a : attributes) {
      const meaning meant = a.*sense;
      if (meant == meaning::none || trim(a.value).empty()) continue;
      const attribute*& first = found.first[static_cast<std::size_t>(meant)];
      if (first == nullptr) {
        first = &a;
      } else if (meant == meaning::up || meant == meaning::down) {
        require_agreement(numbers_.as_probability(*first) == numbers_.as_probability(a), *first, a);
      } else if (first->value != a.value &&
                 (meant == meaning::cost || (meant == meaning::length && lengths_count) ||
                  ((meant == meaning::mtbf || meant == meaning::mttr) && unit_of(*first) == unit_of(a)))) {
        require_agreement(numbers_.as_amount(*first) == numbers_.as_amount(a), *first, a);
      }
    }
    return found;
  }

  /// A number that most commands do not need, and so is no reason to refuse the file. After one that cannot
  /// be read, `is_readable` stays false.
  std::optional<rational> side_number(const attribute& a, bool& is_readable) {
    try {
      if (is_readable) return other_numbers_.as_number(a);
    } catch (const input_error& problem) {
      is_readable = false;
      doubted_.add(source_, doubts::whole_file, "an attribute is left out: ", problem.what());
    }
    return std::nullopt;
  }

  /// What the attributes say, before any length is taken into account.
  stated_times times_in(const by_meaning& found) {
    stated_times times;
    if (const attribute* failing = found.either(meaning::mtbf, meaning::failure_rate))
      times.working = time_of(*failing, found, numbers_);
    if (const attribute* repair = found.either(meaning::mttr, meaning::repair_rate))
      times.repair = time_of(*repair, found, numbers_);
    return times;
  }

  /// A stated probability comes first. The `given` times, if any, stand in for the attributes.
  stated_failure read(const by_meaning& found, const stated_times& given = {}, std::size_t offset = 0) {
    const attribute* const failing = found.either(meaning::mtbf, meaning::failure_rate);
    const attribute* const repair = found.either(meaning::mttr, meaning::repair_rate);
    const bool is_given = given.working || given.repair;
    const std::optional<rational> stated = is_given ? std::nullopt : stated_probability(found);
    if (failing == nullptr && repair == nullptr && !is_given) return {stated};
    offset = failing != nullptr ? failing->offset : (repair != nullptr ? repair->offset : offset);
    if (stated) return with_rate(*stated, found, failing, repair);
    if ((failing == nullptr && !given.working) || (repair == nullptr && !given.repair)) {
      const attribute* const lone = failing != nullptr ? failing : repair;
      if (is_given || is_one_of(attribute_name(lone->name).key, " mtbf mttf mttr "))
        source_.fail(offset,
                     "an availability needs both MTBF and MTTR, and only one is given; {.mtbf} or {.mttr} "
                     "gives the other for all links, and a node or a risk needs a column for it");
      doubted_.add(source_, offset,
                   "a probability needs a failure rate and a repair time, and there is only ",
                   quote(lone->name));
      return {};
    }
    return from_cycle(over_length(given.working ? *given.working : time_of(*failing, found, numbers_), found,
                                  numbers_, offset),
                      over_length(given.repair ? *given.repair : time_of(*repair, found, numbers_), found,
                                  numbers_, offset),
                      offset);
  }

  /// With the km in its unit, if the cell has one of its own.
  static std::pair<rational, std::optional<rational>> length_in(const attribute& a, number_reader& numbers) {
    const auto [number, word] = split_unit(a.value);
    std::optional<rational> unit = word.empty() || number.empty() ? std::nullopt : kilometres_in(word);
    return {numbers.as_amount({a.name, unit ? number : a.value, a.offset}), std::move(unit)};
  }

  bool is_by_length(const attribute& rate) {
    const std::optional<mean_time>& unit = unit_of_rate(rate);
    return unit && unit->kilometres != 0;
  }

  [[nodiscard]] bool has_used_a_length() const { return has_used_a_length_; }
  [[nodiscard]] const std::optional<rational>& longest_bare_length() const { return longest_bare_length_; }
  /// The unit of a length that names none.
  void set_bare_length(rational kilometres) { bare_length_ = std::move(kilometres); }

  /// For a lifetime, which needs no repair time.
  std::optional<rational> lone_rate(const by_meaning& found) {
    const attribute* const failing = found.either(meaning::mtbf, meaning::failure_rate);
    if (failing == nullptr) return std::nullopt;
    std::optional<rational> rate = rate_of(
        over_length(time_of(*failing, found, numbers_), found, numbers_, failing->offset), failing->offset);
    if (!rate)
      source_.fail(failing->offset, quote(failing->name), " ", quote(failing->value),
                   " gives no rate in the unit of the others");
    return rate;
  }

 private:
  static std::string unit_of(const attribute& a) {
    attribute_name name(a.name);
    timed_meaning(name);
    return name.unit;
  }

  void require_agreement(bool agree, const attribute& a, const attribute& b) const {
    if (agree) return;
    source_.fail(b.offset, inert(a.name), " ", quote(a.value), " and ", inert(b.name), " ", quote(b.value),
                 " disagree; drop one, or name the one to use ({.up_attribute}, {.down_attribute}, "
                 "{.length_attribute})");
  }

  [[nodiscard]] std::optional<rational> stated_probability(const by_meaning& found) {
    const attribute* const works = found[meaning::up];
    const attribute* const fails = found[meaning::down];
    if (fails == nullptr && works == nullptr) return std::nullopt;
    if (fails == nullptr) {
      rational chance = numbers_.as_probability(*works);
      if (works->name.find('%') != std::string_view::npos &&
          works->value.find('%') == std::string_view::npos && chance > 0 && chance * 100 <= 1)
        doubted_.add(source_, works->offset,
                     "a chance of working is read as a percentage, and may be meant as a fraction: ",
                     quote(works->name), " is ", quote(works->value));
      return chance;
    }
    rational result = 1 - numbers_.as_probability(*fails);
    // A spreadsheet's 1 - x is rounded, so the two may differ in the last digits of a double.
    if (works != nullptr)
      require_agreement(abs(rational(result - numbers_.as_probability(*works))) * 1'000'000'000'000 < 1,
                        *works, *fails);
    return result;
  }

  /// Rows mostly repeat their columns, so the last is kept.
  const std::optional<mean_time>& unit_of_rate(const attribute& a) {
    if (!last_rate_ || last_rate_->name != a.name) last_rate_ = rate_in(unit_of(a), 0, a.name);
    return last_rate_;
  }

  mean_time time_of(const attribute& a, const by_meaning& found, number_reader& numbers) {
    if (&a == found[meaning::mtbf] || &a == found[meaning::mttr]) {
      const std::string unit = unit_of(a);
      const time_unit* const known = find_time_unit(unit.starts_with("in") ? unit.substr(2) : unit);
      timed_amount time = numbers.as_time(a, known != nullptr ? std::string(known->name) : unit);
      return {std::move(time.amount), 1, std::move(time.unit), std::string(a.name)};
    }
    std::optional<mean_time> rate = unit_of_rate(a);
    if (!rate)
      source_.fail(a.offset, "the unit of ", quote(a.name),
                   " is not known; give one such as (1/year), (1/h), (1/km/year) or (FIT)");
    rate->events = numbers.as_amount(a);
    return std::move(*rate);
  }

  /// For the whole link, where the rate is for each km or mile.
  mean_time over_length(mean_time rate, const by_meaning& found, number_reader& numbers, std::size_t offset) {
    if (rate.kilometres.is_zero()) return rate;
    const attribute* const length = found[meaning::length];
    if (length == nullptr) source_.fail(offset, quote(rate.name), " needs the link's length");
    const auto [amount, own_unit] = length_in(*length, numbers);
    if (length->name != last_length_) last_length_unit_ = kilometres_of(*length);
    last_length_ = length->name;
    const std::optional<rational>& unit = own_unit ? own_unit : last_length_unit_;
    if (!unit && longest_bare_length_ < amount) longest_bare_length_ = amount;
    rate.events =
        fraction_product({rate.events, amount, unit ? *unit : bare_length_}, {rate.kilometres}).reduced();
    rate.kilometres = 0;
    has_used_a_length_ = true;
    return rate;
  }

  /// Its unit is in brackets, or is the last word of its name. None if it names none.
  [[nodiscard]] std::optional<rational> kilometres_of(const attribute& length) const {
    const attribute_name name(length.name);
    const std::string last_word =
        name.key == "lengthkm" ? "km" : lower_case(length.name.substr(length.name.find_last_of(" _") + 1));
    if (std::optional<rational> known = kilometres_in(name.unit.empty() ? last_word : name.unit))
      return known;
    if (!name.unit.empty())
      source_.fail(length.offset, "the unit of ", quote(length.name), " is not known; give km, m, mi or ft");
    return std::nullopt;
  }

  [[nodiscard]] const std::string& unit_of(const mean_time& time) const {
    return time.unit.empty() ? named_unit_ : time.unit;
  }

  stated_failure from_cycle(const mean_time& working, const mean_time& repair, std::size_t offset) {
    const std::optional<rational> scale = time_ratio(unit_of(repair), unit_of(working));
    if (!scale)
      source_.fail(offset, quote(working.name), " and ", quote(repair.name),
                   " must be in the same unit, or each in one of s, min, h, days, weeks, months and years");
    if (unit_of(working).empty() && working.is_rate && !repair.is_rate)
      doubted_.add(source_, offset,
                   "no unit is given, so the failure rate and the repair time are taken to share one; ",
                   "say otherwise as in \"failure rate (1/year)\" and \"repair time (h)\"");
    const fraction_product odds({working.time, repair.events}, {repair.time, *scale, working.events});
    if (odds.top == 0 && odds.bottom == 0) source_.fail(offset, "MTBF and MTTR are both 0, or both endless");
    return {rational(odds.top, big_int(odds.top + odds.bottom)), rate_of(working, offset)};
  }

  std::optional<rational> rate_of(const mean_time& working, std::size_t offset) {
    if (working.time.is_zero()) return std::nullopt;
    if (!time_unit_) time_unit_ = working.unit;
    if (const std::optional<rational> scale = time_ratio(unit_of(working), *time_unit_))
      return fraction_product({working.events}, {working.time, *scale}).reduced();
    doubted_.add(
        source_, offset,
        "only some times have a unit, so a failure rate is left out; {.time_unit} gives the others one: ",
        quote(working.name));
    return std::nullopt;
  }

  /// Beside a probability, either time gives the rate, and neither is a reason to refuse the file.
  stated_failure with_rate(const rational& up, const by_meaning& found, const attribute* failing,
                           const attribute* repair) {
    try {
      if (!times_are_readable_) return {up};
      const attribute& first = failing != nullptr ? *failing : *repair;
      const std::size_t offset = first.offset;
      const mean_time time =
          over_length(time_of(first, found, other_numbers_), found, other_numbers_, offset);
      if (failing == nullptr)
        return {up, rate_of({time.time * up, time.events * (1 - up), time.unit, time.name}, offset)};
      if (repair == nullptr) return {up, rate_of(time, offset)};
      const stated_failure cycle = from_cycle(time, time_of(*repair, found, other_numbers_), offset);
      if (abs(rational(cycle.up.value_or(up) - up)) * 20 > 1 - up)
        doubted_.add(source_, offset,
                     "the stated probability does not follow from MTBF and MTTR; it is taken, with the MTBF");
      return {up, cycle.rate};
    } catch (const input_error& problem) {
      times_are_readable_ = false;
      doubted_.add(source_, doubts::whole_file, "the failure rates are left out: ", problem.what());
      return {up};
    }
  }

  const source_text& source_;
  number_reader numbers_;
  number_reader other_numbers_;  // apart, so that what they show of the decimal mark refuses no probability
  std::optional<std::string>& time_unit_;
  const std::string& named_unit_;
  doubts& doubted_;
  std::optional<mean_time> last_rate_;
  std::string last_length_;
  std::optional<rational> last_length_unit_;
  std::optional<rational> longest_bare_length_;
  rational bare_length_ = 1;
  bool times_are_readable_ = true;
  bool has_used_a_length_ = false;
};

}  // namespace netrel::detail
