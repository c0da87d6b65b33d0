#pragma once

#include <functional>

#include <netrel/service/enclosure.hpp>

#include "flags/command.hpp"
#include "numbers/number_format.hpp"

namespace netrel::cli {

/// --exact and --tolerance, and the choice between them where neither is given.
class method_flags {
 public:
  explicit method_flags(command line);

  [[nodiscard]] const flag& tolerance() const { return tolerance_; }

  /// Calls `exactly` if it is asked for or cheap, and else `within`. Returns whether the result converged.
  bool run(const number_format& number, const options& limits,
           const std::function<void(const options&)>& exactly,
           const std::function<bool(const service_options&)>& within) const;

 private:
  flag exact_;
  flag tolerance_;
};

}  // namespace netrel::cli
