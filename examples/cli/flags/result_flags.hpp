#pragma once

#include "flags/command.hpp"
#include "numbers/number_format.hpp"

namespace netrel::cli {

/// --number, --json and --csv.
class result_flags {
 public:
  explicit result_flags(command line,
                        const char* csv_help = "The result's tables, or else its one row, as CSV");

  [[nodiscard]] number_format number() const { return number_format(number_.text("double")); }
  [[nodiscard]] bool is_json() const { return static_cast<bool>(json_); }

  [[nodiscard]] bool is_csv() const { return static_cast<bool>(csv_); }
  /// For people, who want the most important rows first, and not all of them.
  [[nodiscard]] bool is_table() const { return !json_ && !csv_; }

  /// One graph's record, as a line of JSON, as CSV or as tables.
  void print(value result) const;

 private:
  flag number_;
  flag json_;
  flag csv_;
};

}  // namespace netrel::cli
