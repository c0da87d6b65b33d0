#pragma once

#include "flags/command.hpp"
#include "numbers/number_format.hpp"

namespace netrel::cli {

/// --number and --json.
class result_flags {
 public:
  explicit result_flags(command line);

  [[nodiscard]] number_format number() const { return number_format(number_.text("double")); }
  [[nodiscard]] bool is_json() const { return static_cast<bool>(json_); }

  /// One graph's record, as a line of JSON or as tables.
  void print(value result) const;

 private:
  flag number_;
  flag json_;
};

/// After a result that is less precise than asked: the exit status tells a script so.
void require_convergence(bool converged);

}  // namespace netrel::cli
