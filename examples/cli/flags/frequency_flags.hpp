#pragma once

#include <optional>

#include <netrel/model/network.hpp>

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
  [[nodiscard]] failure_rates<T> rates(const network& net) const {
    try {
      if (net.link_failure_rate.empty() && net.node_failure_rate.empty() && net.risks.empty())
        throw input_error("the file gives no failure rates");
      return net.rates<T>();
    } catch (const input_error& problem) {
      detail::reject(
          problem.what(),
          "; --frequency needs `mtbf` and `mttr`, or `failure_rate` and `repair_time`, or --mtbf and --mttr");
    }
  }

 private:
  flag wanted_;
};

/// None if the network's unit of time is not known.
[[nodiscard]] std::optional<rational> hours_in_unit(const network& net);

}  // namespace netrel::cli
