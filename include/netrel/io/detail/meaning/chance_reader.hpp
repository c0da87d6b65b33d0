#pragma once

#include <optional>
#include <span>
#include <string>
#include <utility>

#include <netrel/io/detail/meaning/doubts.hpp>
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

  /// Two attributes that mean the same must agree.
  by_meaning sort_out(std::span<const attribute> attributes, meaning_cache& meanings, bool lengths_count) {
    by_meaning found;
    for (std::size_t i = 0; i < attributes.size(); ++i) {
      const attribute& a = attributes[i];
      const meaning meant = meanings(a.name, i);
      if (meant == meaning::none || trim(a.value).empty()) continue;
      const attribute*& first = found.first[static_cast<std::size_t>(meant)];
      if (first == nullptr) {
        first = &a;
      } else if (meant == meaning::up || meant == meaning::down) {
        require_agreement(numbers_.as_probability(*first) == numbers_.as_probability(a), *first, a);
      } else if (meant == meaning::cost || (meant == meaning::length && lengths_count) ||
                 ((meant == meaning::mtbf || meant == meaning::mttr) && unit_of(*first) == unit_of(a))) {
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

  /// A stated probability comes first. `mtbf` and `mttr`, if given, stand in for the attributes.
  stated_failure read(const by_meaning& found, const std::optional<timed_amount>& mtbf = {},
                      const std::optional<timed_amount>& mttr = {}) {
    const attribute* const failing = found.either(meaning::mtbf, meaning::failure_rate);
    const attribute* const repair = found.either(meaning::mttr, meaning::repair_rate);
    const std::optional<rational> stated = mtbf || mttr ? std::nullopt : stated_probability(found);
    if (failing == nullptr && repair == nullptr && !mtbf && !mttr) return {stated};
    const std::size_t offset =
        failing != nullptr ? failing->offset : (repair != nullptr ? repair->offset : 0);
    if (stated) return with_rate(*stated, found, failing, repair);
    if ((failing == nullptr && !mtbf) || (repair == nullptr && !mttr)) {
      const attribute* const lone = failing != nullptr ? failing : repair;
      if (mtbf || mttr || is_one_of(attribute_name(lone->name).key, " mtbf mttf mttr "))
        source_.fail(offset,
                     "an availability needs both MTBF and MTTR, and only one is given; {.mtbf} or {.mttr} "
                     "gives the other for all links");
      doubted_.add(source_, offset,
                   "a probability needs a failure rate and a repair time, and there is only ",
                   quote(lone->name));
      return {};
    }
    return from_cycle(
        mtbf ? mean_time{mtbf->amount, 1, mtbf->unit, "{.mtbf}"} : time_of(*failing, found, numbers_),
        mttr ? mean_time{mttr->amount, 1, mttr->unit, "{.mttr}"} : time_of(*repair, found, numbers_), offset);
  }

  /// For a lifetime, which needs no repair time.
  std::optional<rational> lone_rate(const by_meaning& found) {
    const attribute* const failing = found.either(meaning::mtbf, meaning::failure_rate);
    if (failing == nullptr) return std::nullopt;
    std::optional<rational> rate = rate_of(time_of(*failing, found, numbers_), failing->offset);
    if (!rate)
      source_.fail(failing->offset, quote(failing->name), " ", quote(failing->value),
                   " gives no rate in the unit of the others");
    return rate;
  }

 private:
  /// So much time for so many events, of which either may be 0.
  struct mean_time {
    rational time;
    rational events;
    std::string unit;
    std::string_view name;
    bool is_rate = false;
  };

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
    if (fails == nullptr)
      return works == nullptr ? std::nullopt : std::optional(numbers_.as_probability(*works));
    rational result = 1 - numbers_.as_probability(*fails);
    // A spreadsheet's 1 - x is rounded, so the two may differ in the last digits of a double.
    if (works != nullptr)
      require_agreement(abs(rational(result - numbers_.as_probability(*works))) * 1'000'000'000'000 < 1,
                        *works, *fails);
    return result;
  }

  /// A rate's unit may be like "1/yr", "f/km/yr", "per km year" or "FIT".
  mean_time time_of(const attribute& a, const by_meaning& found, number_reader& numbers) const {
    std::string unit = unit_of(a);
    if (&a == found[meaning::mtbf] || &a == found[meaning::mttr]) {
      const time_unit* const known = find_time_unit(unit.starts_with("in") ? unit.substr(2) : unit);
      return {numbers.as_amount(a), 1, known != nullptr ? std::string(known->name) : unit, a.name};
    }
    mean_time result{1, numbers.as_amount(a), "", a.name, true};
    if (unit == "fit") return {1'000'000'000, result.events, "hour", a.name, true};
    if (unit.empty()) return result;
    for (std::size_t at = 0; (at = unit.find("per")) != std::string::npos;) unit.replace(at, 3, "/");
    unit.erase(0, unit.find('/') + 1);
    if (const std::size_t at = unit.find("km"); at != std::string::npos) {
      const attribute* const length = found[meaning::length];
      if (length == nullptr ||
          (!attribute_name(length->name).unit.empty() && attribute_name(length->name).unit != "km"))
        source_.fail(a.offset, quote(a.name), " needs the link's length in km");
      result.events *= numbers.as_amount(*length);
      unit.erase(at, 2);
    }
    std::erase_if(unit, [](char c) { return c == '/' || c == '*' || c == '-' || c == '.' || c == '_'; });
    const time_unit* const known = find_time_unit(unit);
    if (known == nullptr)
      source_.fail(a.offset, "the unit of ", quote(a.name),
                   " is not known; give one such as (1/year), (1/h), (1/km/year) or (FIT)");
    result.unit = known->name;
    return result;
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
    const rational time_up = working.time * repair.events;
    const rational cycle = time_up + repair.time * *scale * working.events;
    if (cycle == 0) source_.fail(offset, "MTBF and MTTR are both 0, or both endless");
    return {rational(time_up / cycle), rate_of(working, offset)};
  }

  std::optional<rational> rate_of(const mean_time& working, std::size_t offset) {
    if (working.time == 0) return std::nullopt;
    if (!time_unit_) time_unit_ = working.unit;
    if (const std::optional<rational> scale = time_ratio(unit_of(working), *time_unit_))
      return rational(working.events / (working.time * *scale));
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
      mean_time time = time_of(failing != nullptr ? *failing : *repair, found, other_numbers_);
      const std::size_t offset = (failing != nullptr ? failing : repair)->offset;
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
  bool times_are_readable_ = true;
};

}  // namespace netrel::detail
