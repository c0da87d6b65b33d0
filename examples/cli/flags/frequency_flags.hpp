#pragma once

#include <optional>

#include <netrel/graph/network.hpp>
#include <netrel/service/frequency.hpp>

#include "flags/command.hpp"

namespace netrel::cli {

/// --frequency. The command must have --up, --down, --node-up and --node-down, which it
/// excludes.
class frequency_flags {
 public:
  explicit frequency_flags(command line);

  explicit operator bool() const { return static_cast<bool>(wanted_); }

  /// Throws `input_error`, which names it, if a link or node can be down and has no rate.
  template <field T>
  [[nodiscard]] failure_rates<T> rates(const network& net) const;

 private:
  flag wanted_;
};

/// None if the network's unit of time is not known.
[[nodiscard]] std::optional<rational> hours_in_unit(const network& net);

/// `count` of them, with 0 for those that are not given; none if none is.
template <field T>
[[nodiscard]] std::vector<T> numbers_of(const std::vector<std::optional<rational>>& given, std::size_t count);

void require_no_negative_load(const network& net);

/// None if the file gives none, and each node then has 1.
template <field T>
[[nodiscard]] std::vector<T> demands_of(const network& net) {
  require_no_negative_load(net);
  return numbers_of<T>(net.demands, net.topology.vertex_count());
}

}  // namespace netrel::cli
