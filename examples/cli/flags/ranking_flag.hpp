#pragma once

#include <functional>
#include <vector>

#include "flags/result_flags.hpp"
#include "output/value.hpp"

// Lists that people read from the worst down and only in part, and that programs take whole and in order.

namespace netrel::cli {

/// --top.
class ranking_flag {
 public:
  ranking_flag(command line, const result_flags& output);

  /// Adds the list `key`, with a row for each item. A table has those with the highest `badness`, and says
  /// so.
  void add_rows(value& result, const std::string& key, const std::vector<double>& badness,
                const std::function<void(value&, std::size_t)>& fill) const;

 private:
  const result_flags* output_;
  flag top_;
};

/// For a table: the unavailability, and that as nines and as minutes in a year of 365 days.
void add_down_time(value& row, double unavailability, value exactly);

/// For a table, a `double` shows with six digits.
[[nodiscard]] value brief(value number);

}  // namespace netrel::cli
