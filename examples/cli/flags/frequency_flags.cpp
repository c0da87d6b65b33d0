#include <netrel/io/detail/meaning/attributes.hpp>

#include "flags/frequency_flags.hpp"

namespace netrel::cli {

frequency_flags::frequency_flags(command line)
    : wanted_(line.toggle("--frequency", "Also how often, and for how long, from MTBF and MTTR")) {
  wanted_.excludes({"--up", "--down", "--node-up", "--node-down", "--down-per-length"});
}

std::optional<rational> hours_in_unit(const network& net) {
  const detail::time_unit* const known =
      net.time_unit.empty() ? nullptr : detail::find_time_unit(net.time_unit);
  return known == nullptr ? std::nullopt : std::optional(rational(known->seconds, 3600));
}

}  // namespace netrel::cli
