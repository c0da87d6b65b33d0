#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <netrel/model/network.hpp>

// From what users call a device, and the time that they give it, to what it does.

namespace netrel::detail {

inline std::string usual_kind(std::string_view kind) {
  const std::string name = lower_case(trim(kind));
  return name == "circuit breaker" ? "breaker"
         : name == "isolator"      ? "disconnector"
         : name == "tie switch"    ? "tie"
                                   : name;
}

inline bool needs_a_time(std::string_view kind) { return is_one_of(kind, " switch disconnector tie "); }

/// Puts switching times into a network's unit of time. A network without rates takes that of the first.
class switching_times {
 public:
  /// `bare_unit` is that of times which name none, if the user has said so.
  switching_times(const network& net, const std::string& bare_unit)
      : unit_(net.time_unit),
        bare_unit_(bare_unit.empty() ? "" : parse_time("1 " + bare_unit, "{.time_unit}").unit),
        is_settled_(!unit_.empty() || !net.link_failure_rate.empty() || !net.node_failure_rate.empty()) {}

  [[nodiscard]] const std::string& unit() const { return unit_; }

  /// From its `kind`. Throws `input_error`, without a place.
  void complete(named_device& one, const std::optional<timed_amount>& time) {
    if (!needs_a_time(one.kind) && !is_one_of(one.kind, " breaker recloser fuse valve "))
      reject("the kind ", quote(one.kind),
             " is not breaker, recloser, fuse, valve, switch, disconnector or tie");
    if (!time && needs_a_time(one.kind))
      reject("the ", one.kind, " has no time, and no {.switching_time} is given");
    one.is_tie = one.kind == "tie";
    one.switching_time = time ? converted(*time) : 0;
  }

  /// That of an option, which `place` names.
  rational of_option(const std::string& text, const std::string& place) {
    const timed_amount time = parse_time(text, place);
    try {
      return converted(time);
    } catch (const input_error& problem) {
      reject(place, ": ", problem.what());
    }
  }

 private:
  rational converted(const timed_amount& time) {
    if (time.amount == 0) return 0;
    const std::string& own = time.unit.empty() ? bare_unit_ : time.unit;
    if (!std::exchange(is_settled_, true)) unit_ = own;
    if (const std::optional<rational> scale = time_ratio(own, unit_)) return time.amount * *scale;
    if (own.empty())
      reject("a switching time has no unit, and other times have one; write it as \"1 h\" or \"20 min\"");
    reject("a switching time is in ", own,
           "s, and other times have no unit that is known; {.time_unit} gives them one");
  }

  std::string unit_;
  std::string bare_unit_;
  bool is_settled_;
};

}  // namespace netrel::detail
